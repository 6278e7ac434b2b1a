file(GLOB tests CONFIGURE_DEPENDS *.test.mjs)
foreach(test IN LISTS tests)
  cmake_path(GET test STEM name)
  add_test(NAME browser/${name} COMMAND ${NODE_PROGRAM} --test ${test})
  set_tests_properties(browser/${name} PROPERTIES LABELS browser TIMEOUT 600 COST 50
                       ENVIRONMENT
    "CPTRACE_PROGRAM=$<TARGET_FILE:cptrace>;CPTRACE_RECIPE=$<TARGET_FILE:cptrace_recipe>")
endforeach()
set_tests_properties(browser/solvers PROPERTIES LABELS minizinc
                     SKIP_REGULAR_EXPRESSION "needs a later MiniZinc")
