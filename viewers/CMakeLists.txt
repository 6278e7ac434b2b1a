cptrace_layer(viewers)
cptrace_folders(cptrace_viewers export json terminal)
target_link_libraries(cptrace_viewers
  PUBLIC cptrace::analyzers
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
