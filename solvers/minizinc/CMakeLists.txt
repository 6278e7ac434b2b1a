cptrace_layer(minizinc)
cptrace_folders(cptrace_minizinc . cache naming profiling rewriting source values)
target_link_libraries(cptrace_minizinc
  PUBLIC cptrace::flatzinc_language cptrace::tracer
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json PkgConfig::xxhash)

# The package offers the language and the compiler as one target.
add_library(cptrace_flatzinc INTERFACE)
add_library(cptrace::flatzinc ALIAS cptrace_flatzinc)
set_target_properties(cptrace_flatzinc PROPERTIES EXPORT_NAME flatzinc)
target_link_libraries(cptrace_flatzinc INTERFACE cptrace::minizinc)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cptrace)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/library ${PROJECT_BINARY_DIR}/share/cptrace/include SYMBOLIC)

# The program looks for the relay relative to itself.
add_executable(cptrace_relay relay/relay.cpp)
target_include_directories(cptrace_relay PRIVATE ${PROJECT_BINARY_DIR}/include/tracer)
set_target_properties(cptrace_relay PROPERTIES OUTPUT_NAME relay
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/cptrace)
cptrace_warnings(cptrace_relay)
add_dependencies(cptrace_minizinc cptrace_relay)
