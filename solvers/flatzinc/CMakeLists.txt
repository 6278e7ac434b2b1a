cptrace_layer(flatzinc
  compiler.cpp description.cpp expressions.cpp instance.cpp lexer.cpp minizinc.cpp model.cpp
  model_facts.cpp model_files.cpp parser.cpp process.cpp solution.cpp solution_printer.cpp
  source_paths.cpp temporary_folder.cpp variable_names.cpp)
target_link_libraries(cptrace_flatzinc
  PUBLIC cptrace::tracer
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

# The program looks for the solver library relative to itself.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cptrace)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mznlib ${PROJECT_BINARY_DIR}/share/cptrace/mznlib
     SYMBOLIC)
