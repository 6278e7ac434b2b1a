# Without CPTRACE_FUZZ the targets are still declared, so that the linter knows their flags.
function(add_fuzzer name)
  if(NOT CPTRACE_FUZZ)
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}.cpp)
  else()
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_test(NAME fuzz/${name}
             COMMAND ${PROJECT_SOURCE_DIR}/scripts/fuzz ${name} -seed=1 -runs=2000)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE cptrace::flatzinc cptrace::viewers)
  cptrace_warnings(fuzz_${name})
endfunction()

add_fuzzer(binary)
add_fuzzer(flatzinc)
add_fuzzer(jsonl)
add_fuzzer(sqlite)
add_fuzzer(text)
