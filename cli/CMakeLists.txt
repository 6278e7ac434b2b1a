cptrace_layer(cli)
cptrace_folders(cptrace_cli commands support)
set_source_files_properties(support/command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(cptrace_cli
  PUBLIC cptrace::viewers cptrace::workflows
  PRIVATE CLI11::CLI11 fmt::fmt)
target_compile_definitions(cptrace_cli PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")
# It only passes arguments on, so optimising it would gain nothing and lengthen the build.
target_compile_options(cptrace_cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(cptrace main.cpp)
target_link_libraries(cptrace PRIVATE cptrace::cli)
set_target_properties(cptrace PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
cptrace_warnings(cptrace)
