set(CPTRACE_MODELS ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "The folder that holds corpus/ and cases/ (see docs/development.md)")

set(answers ${CPTRACE_MODELS}/corpus/answers.tsv)
if(NOT EXISTS ${answers})
  add_test(NAME corpus COMMAND ${CMAKE_COMMAND} -E echo "no corpus at ${CPTRACE_MODELS}")
  set_tests_properties(corpus PROPERTIES LABELS corpus SKIP_REGULAR_EXPRESSION "no corpus")
  return()
endif()

function(add_corpus_test name case)
  add_test(NAME corpus/${name} COMMAND cptrace_tests ${case})
  set_tests_properties(corpus/${name} PROPERTIES LABELS corpus TIMEOUT 600
                       ENVIRONMENT "CPTRACE_MODELS=${CPTRACE_MODELS};CPTRACE_INSTANCE=${name}")
endfunction()

file(STRINGS ${answers} rows REGEX "\\.mzn\t")
foreach(row IN LISTS rows)
  string(REGEX MATCH "^[^\t]+" model "${row}")
  add_corpus_test(${model} "corpus instance")
endforeach()
add_corpus_test(idle.mzn "a redundant line that wakes all the time ranks first")
add_corpus_test(idle.mzn-diff "diff charges the saving to the line that was deleted")
add_corpus_test(thrash.mzn "why blames no decision that has nothing to do with the failure")
add_corpus_test(cases "each planted fault gets its finding and its conflict")
foreach(problem alpha carseq costas-array debruijn_binary eq fillomino jobshop langford maximum-dag
                nonogram open_stacks quasigroup7 queens roster schur_numbers still_life
                talent_scheduling trucking)
  add_corpus_test(conflict/${problem}/
                  "a contradiction that is planted in a corpus model gives a minimal conflict")
endforeach()
add_corpus_test(causes "each file of faults/causes gives its right result")
add_corpus_test(captures "each capture has its counts from a file and over a socket")
add_corpus_test(gnu-prolog "the GNU Prolog trace has the states that are written in it")

# These depend on MiniZinc's version, so scripts/test-minizinc runs them.
foreach(table corpus/answers.tsv challenge/instances.tsv)
  if(EXISTS ${CPTRACE_MODELS}/${table})
    add_test(NAME instances/${table}
             COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/instances.py $<TARGET_FILE:cptrace>
                     ${CPTRACE_MODELS}/${table} --time-limit 500 --compile-limit 20 --jobs 1)
    set_tests_properties(instances/${table} PROPERTIES LABELS instances TIMEOUT 3600 COST 200)
  endif()
endforeach()
if(TEST instances/challenge/instances.tsv)
  set_property(TEST instances/challenge/instances.tsv APPEND PROPERTY LABELS corpus)
endif()

function(add_outside_test solver)
  add_test(NAME instances/${solver}
           COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/outside_solvers.py $<TARGET_FILE:cptrace>
                   ${answers} --solver ${solver} --jobs 1 ${ARGN})
  set_tests_properties(instances/${solver} PROPERTIES LABELS instances TIMEOUT 3600 COST 200
                       SKIP_RETURN_CODE 77 ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}")
endfunction()

add_outside_test(chuffed --time-limit 600 --least 25)
add_outside_test(coin-bc --time-limit 20000 --least 5
                 --only "/(curriculum|fast-food|maximum-dag|radiation|roster|shortest_path|trucking)/")

add_test(NAME corpus/questions
         COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/real_questions.py $<TARGET_FILE:cptrace> ${answers}
                 --only "^(carseq|costas|eq/)" --least 2)
set_tests_properties(corpus/questions PROPERTIES LABELS corpus TIMEOUT 600)
