file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX /main.cpp$)
cptrace_layer(cli ${sources})
cptrace_one_unit(cptrace_cli command_line.cpp)
target_link_libraries(cptrace_cli
  PUBLIC cptrace::viewers cptrace::workflows cptrace::rules
  PRIVATE CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(cptrace_cli PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")

add_executable(cptrace main.cpp)
target_link_libraries(cptrace PRIVATE cptrace::cli)
set_target_properties(cptrace PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
cptrace_warnings(cptrace)

# The paths in a solver configuration are relative to the file.
set(msc_executable ./cptrace)
set(msc_library share/cptrace/mznlib)
configure_file(cptrace.msc.in ${PROJECT_BINARY_DIR}/cptrace.msc @ONLY)
