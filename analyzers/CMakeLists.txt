cptrace_layer(analyzers analyzer.cpp)
target_link_libraries(cptrace_analyzers PUBLIC cptrace::carriers PRIVATE fmt::fmt SQLite::SQLite3)

# One line for each analyzer.
target_sources(cptrace_analyzers PRIVATE
  check/check.cpp
  dump/event_lister.cpp
  info/info.cpp
  profile/profiler.cpp profile/rows.cpp profile/variable_costs.cpp
  sql/query.cpp sql/scan.cpp sql/scanned_table.cpp sql/virtual_table.cpp
  timeline/timeline.cpp)
