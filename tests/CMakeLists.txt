find_package(Catch2 REQUIRED)
include(Catch)

add_library(cptrace_test_support STATIC
  support/chr.cpp support/flatzinc_cache.cpp support/listening.cpp support/plain_gecode.cpp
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

file(GLOB_RECURSE test_files CONFIGURE_DEPENDS *_test.cpp)
add_executable(cptrace_tests ${test_files}
  support/conflict_oracle.cpp support/flatzinc_run.cpp support/gecode_oracle.cpp
  support/path_oracle.cpp support/random_constraint.cpp support/replay_oracle.cpp)
target_link_libraries(cptrace_tests
  PRIVATE cptrace_test_support cptrace::c cptrace::external cptrace::gecode cptrace::reference
          cptrace::viewers cptrace::workflows Catch2::Catch2WithMain)
# The test cases take longer to optimise than to run, and their headers longer still to read. Each
# file has a namespace of its own, so that several can be compiled as one.
set_target_properties(cptrace_tests PROPERTIES UNITY_BUILD ${CPTRACE_UNITY} UNITY_BUILD_BATCH_SIZE 15)
target_compile_options(cptrace_tests PRIVATE -O0)
target_compile_definitions(cptrace_tests PRIVATE CPTRACE_CATCH_VERSION=${Catch2_VERSION_MAJOR}
                           $<$<BOOL:${CPTRACE_FUZZ}>:CPTRACE_SANITIZED>)
cptrace_warnings(cptrace_tests)
add_dependencies(cptrace_tests cptrace fold gestures modal puzzle)
catch_discover_tests(cptrace_tests TEST_SPEC "~[minizinc]~[.]" PROPERTIES TIMEOUT 600)
catch_discover_tests(cptrace_tests TEST_SPEC "[minizinc]" PROPERTIES TIMEOUT 600 LABELS minizinc
                     SKIP_REGULAR_EXPRESSION "needs a later MiniZinc")

set(cache CPTRACE_TEST_CACHE=${CMAKE_CURRENT_BINARY_DIR}/cache)
add_test(NAME "the solver library has the solutions of the standard decompositions"
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/solvers/minizinc/mznlib/compare.sh
                 $<TARGET_FILE:cptrace> gecode)
set_tests_properties("the solver library has the solutions of the standard decompositions"
                     PROPERTIES LABELS library COST 100 ENVIRONMENT ${cache})

# The cases of the constraints that its library defines, or that it has natively.
set(cases cumulative disjunctive power regular sets table)
list(TRANSFORM cases REPLACE .+ ${CMAKE_CURRENT_SOURCE_DIR}/solvers/minizinc/mznlib/cases/test_\\0.mzn)
add_test(NAME "the reference solver has the solutions of the standard decompositions"
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/solvers/minizinc/mznlib/compare.sh
                 $<TARGET_FILE:cptrace> reference ${cases})
set_tests_properties("the reference solver has the solutions of the standard decompositions"
                     PROPERTIES LABELS library ENVIRONMENT ${cache})

# scripts/test-package builds these against the installed package. Here the linter finds their flags.
file(GLOB examples ${PROJECT_SOURCE_DIR}/examples/embedding/*.c*)
add_library(cptrace_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(cptrace_examples PRIVATE cptrace::c cptrace::gecode cptrace::reference
                      cptrace::workflows)
target_compile_definitions(cptrace_examples PRIVATE CPTRACE_PREFIX="${PROJECT_BINARY_DIR}")

if(NOT CPTRACE_FUZZ)
  add_subdirectory(bench)
  add_subdirectory(browser)
  add_subdirectory(recipe)
endif()
add_subdirectory(corpus)
add_subdirectory(fuzz)
