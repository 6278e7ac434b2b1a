cptrace_layer(flatzinc
  compiler.cpp compiler_messages.cpp departures.cpp description.cpp expressions.cpp fingerprints.cpp
  handover.cpp instance.cpp labeller.cpp lexer.cpp line_lender.cpp minizinc.cpp
  minizinc_arguments.cpp model.cpp model_editor.cpp model_facts.cpp model_files.cpp
  model_outline.cpp optionals.cpp parser.cpp path_matching.cpp process.cpp run_log.cpp solution.cpp
  solution_printer.cpp source_paths.cpp source_tokens.cpp stored_arguments.cpp stored_instance.cpp
  half_reification.cpp variable_names.cpp wider_types.cpp without_paths.cpp)
cptrace_one_unit(cptrace_flatzinc)
target_link_libraries(cptrace_flatzinc
  PUBLIC cptrace::tracer
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

# The program looks for the relay and the solver library relative to itself.
add_executable(cptrace_relay relay.cpp)
target_include_directories(cptrace_relay PRIVATE ${PROJECT_BINARY_DIR}/include/flatzinc)
set_target_properties(cptrace_relay PROPERTIES OUTPUT_NAME relay
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/cptrace)
cptrace_warnings(cptrace_relay)
add_dependencies(cptrace_flatzinc cptrace_relay)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cptrace)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mznlib ${PROJECT_BINARY_DIR}/share/cptrace/mznlib
     SYMBOLIC)
