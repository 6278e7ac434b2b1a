cptrace_layer(analyzers)
target_link_libraries(cptrace_analyzers
  PUBLIC cptrace::carriers
  PRIVATE fmt::fmt SQLite::SQLite3 PkgConfig::xxhash)

# Each folder is an analyzer.
target_include_directories(cptrace_analyzers SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})

cptrace_every_folder(cptrace_analyzers)
