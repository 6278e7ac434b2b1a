# Without CPTRACE_FUZZ the targets are still declared, so that the linter knows their flags.
function(add_fuzzer name)
  if(NOT CPTRACE_FUZZ)
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}.cpp)
  else()
    add_executable(fuzz_${name} ${name}.cpp)
    target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_test(NAME fuzz/${name}
             COMMAND ${PROJECT_SOURCE_DIR}/scripts/fuzz ${name} -seed=1 -runs=2000)
    set_tests_properties(fuzz/${name} PROPERTIES ENVIRONMENT CPTRACE_BUILD=${PROJECT_BINARY_DIR})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  cptrace_warnings(fuzz_${name})
endfunction()

foreach(name binary cpprofiler flatzinc jsonl outline parameters plug_in request solution sqlite text xml)
  add_fuzzer(${name} cptrace::flatzinc cptrace::viewers)
endforeach()
add_fuzzer(changes cptrace::workflows fmt::fmt)
add_fuzzer(chr cptrace::rules)
add_fuzzer(result cptrace::viewers cptrace::workflows)
add_fuzzer(solver cptrace::analyzers cptrace::external)
add_fuzzer(table cptrace::rule_tables)

# These two readers belong to programs, so their sources are compiled in.
set(systems ${PROJECT_SOURCE_DIR}/examples/systems)
add_fuzzer(systems systems_common)
if(CPTRACE_FUZZ)
  target_sources(fuzz_systems PRIVATE ${systems}/modal/formula.cpp ${systems}/modal/parser.cpp
                 ${systems}/gestures/model_text.cpp ${systems}/gestures/script.cpp ${systems}/gestures/terms.cpp)
  cptrace_one_unit(fuzz_systems)
endif()
