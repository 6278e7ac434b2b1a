cptrace_layer(analyzers analyzer.cpp)
target_link_libraries(cptrace_analyzers PUBLIC cptrace::tracer PRIVATE fmt::fmt)

# One line for each analyzer.
target_sources(cptrace_analyzers PRIVATE
  check/check.cpp
  dump/event_lister.cpp
  info/info.cpp
  profile/profiler.cpp profile/rows.cpp profile/variable_costs.cpp)
