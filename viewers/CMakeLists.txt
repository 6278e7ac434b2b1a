cptrace_layer(viewers
  export/chrome.cpp export/csv.cpp export/folded.cpp
  json/json.cpp
  terminal/check_view.cpp terminal/console.cpp terminal/event_view.cpp terminal/info_view.cpp
  terminal/profile_view.cpp terminal/source_view.cpp terminal/table_view.cpp terminal/text.cpp)
target_link_libraries(cptrace_viewers
  PUBLIC cptrace::analyzers
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
