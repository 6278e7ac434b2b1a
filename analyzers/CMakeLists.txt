cptrace_layer(analyzers analyzer.cpp halves.cpp)
set_source_files_properties(analyzer.cpp halves.cpp PROPERTIES UNITY_GROUP base)
target_link_libraries(cptrace_analyzers
  PUBLIC cptrace::carriers
  PRIVATE fmt::fmt SQLite::SQLite3 PkgConfig::xxhash)

# One line for each analyzer.
cptrace_folders(cptrace_analyzers
  audit
  check
  conflict
  diff
  doctor
  dump
  info
  network
  nogoods
  path
  picture
  profile
  slice
  sql
  state
  timeline
  tree
  why
  zoom)
