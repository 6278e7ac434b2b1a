cptrace_layer(workflows)
cptrace_every_folder(cptrace_workflows)
target_link_libraries(cptrace_workflows
  PUBLIC cptrace::analyzers cptrace::backends cptrace::rules PRIVATE fmt::fmt PkgConfig::xxhash)
target_compile_definitions(cptrace_workflows PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")

# The program runs a Python script through its own copy of the package.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/src ${PROJECT_BINARY_DIR}/share/cptrace/python SYMBOLIC)
