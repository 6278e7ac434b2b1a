find_package(Catch2 REQUIRED)
include(Catch)

add_library(cptrace_test_support STATIC
  support/chr.cpp support/listening.cpp support/plain_gecode.cpp
  support/random_model.cpp support/random_search.cpp support/random_trace.cpp support/script.cpp
  support/stored_trace.cpp support/workspace.cpp)
target_include_directories(cptrace_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(cptrace_test_support PRIVATE
  CPTRACE_BUILD_FOLDER="${PROJECT_BINARY_DIR}" CPTRACE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
target_link_libraries(cptrace_test_support
  PUBLIC cptrace::flatzinc cptrace::rules cptrace::analyzers nlohmann_json::nlohmann_json fmt::fmt
  PRIVATE gecodedriver cptrace::gecode_libraries)
cptrace_one_unit(cptrace_test_support support/plain_gecode.cpp)
target_compile_options(cptrace_test_support PRIVATE -O0)
set_source_files_properties(support/plain_gecode.cpp
                            PROPERTIES COMPILE_OPTIONS "-DNDEBUG;-fno-sanitize=vptr")
cptrace_warnings(cptrace_test_support)

add_executable(cptrace_tests
  analyzers/conflict_test.cpp analyzers/doctor_test.cpp
  analyzers/diff_test.cpp analyzers/network_test.cpp analyzers/profile_test.cpp
  analyzers/slice_test.cpp analyzers/sql_test.cpp analyzers/state_test.cpp analyzers/tree_test.cpp
  analyzers/why_test.cpp analyzers/zoom_test.cpp
  cli/bad_input_test.cpp cli/convert_test.cpp cli/live_test.cpp cli/reading_test.cpp cli/recording_test.cpp
  cli/verdicts_test.cpp cli/versions_test.cpp solvers/flatzinc/labels_test.cpp
  corpus/captures_test.cpp corpus/corpus_test.cpp corpus/diagnosis_test.cpp
  schema/range_set_test.cpp schema/rules_test.cpp schema/state_test.cpp
  solvers/flatzinc/naming_test.cpp solvers/flatzinc/outline_test.cpp
  solvers/flatzinc/parser_test.cpp
  solvers/gecode/adapter_test.cpp solvers/gecode/search_test.cpp
  support/conflict_oracle.cpp support/gecode_oracle.cpp support/path_oracle.cpp
  support/replay_oracle.cpp
  tracer/binary_test.cpp tracer/c_test.cpp tracer/carriers_test.cpp tracer/emitter_test.cpp
  tracer/foreign_test.cpp tracer/sample_weights_test.cpp solvers/swipl/swipl_test.cpp
  tracer/golden_test.cpp tracer/jsonl_test.cpp tracer/sqlite_test.cpp tracer/text_file_test.cpp
  viewers/api_test.cpp viewers/export_test.cpp
  analyzers/audit_test.cpp support/flatzinc_run.cpp support/random_constraint.cpp
  solvers/reference/explaining_test.cpp solvers/reference/flatzinc_test.cpp
  solvers/reference/propagators_test.cpp solvers/reference/published_test.cpp
  solvers/rules/engine_test.cpp solvers/rules/library_test.cpp solvers/rules/tables_test.cpp
  solvers/rules/trace_test.cpp)
target_link_libraries(cptrace_tests
  PRIVATE cptrace_test_support cptrace::c cptrace::gecode cptrace::reference cptrace::viewers
          Catch2::Catch2WithMain)
# The test cases take longer to optimise than to run, and their headers longer still to read. Each
# file has a namespace of its own, so that several can be compiled as one.
set_target_properties(cptrace_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 15)
target_compile_options(cptrace_tests PRIVATE -O0)
target_compile_definitions(cptrace_tests PRIVATE CPTRACE_CATCH_VERSION=${Catch2_VERSION_MAJOR}
                           $<$<BOOL:${CPTRACE_FUZZ}>:CPTRACE_SANITIZED>)
cptrace_warnings(cptrace_tests)
add_dependencies(cptrace_tests cptrace)
catch_discover_tests(cptrace_tests TEST_SPEC "~[minizinc]~[.]" PROPERTIES TIMEOUT 600)
catch_discover_tests(cptrace_tests TEST_SPEC "[minizinc]" PROPERTIES TIMEOUT 600 LABELS minizinc
                     SKIP_REGULAR_EXPRESSION "needs a later MiniZinc")

add_test(NAME "the solver library has the solutions of the standard decompositions"
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/solvers/flatzinc/mznlib/compare.sh
                 $<TARGET_FILE:cptrace> gecode)
set_tests_properties("the solver library has the solutions of the standard decompositions"
                     PROPERTIES LABELS library COST 100)

# The cases of the constraints that its library defines, or that it has natively.
set(cases cumulative disjunctive power regular sets table)
list(TRANSFORM cases REPLACE .+ ${CMAKE_CURRENT_SOURCE_DIR}/solvers/flatzinc/mznlib/cases/test_\\0.mzn)
add_test(NAME "the reference solver has the solutions of the standard decompositions"
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/solvers/flatzinc/mznlib/compare.sh
                 $<TARGET_FILE:cptrace> reference ${cases})
set_tests_properties("the reference solver has the solutions of the standard decompositions"
                     PROPERTIES LABELS library)

# scripts/test-package builds these against the installed package. Here the linter finds their flags.
file(GLOB examples ${PROJECT_SOURCE_DIR}/examples/embedding/*.c*)
add_library(cptrace_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(cptrace_examples PRIVATE cptrace::c cptrace::gecode cptrace::reference cptrace::analyzers)

if(NOT CPTRACE_FUZZ)
  add_subdirectory(bench)
endif()
add_subdirectory(browser)
add_subdirectory(corpus)
add_subdirectory(fuzz)
