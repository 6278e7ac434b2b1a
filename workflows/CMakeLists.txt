cptrace_layer(workflows
  second_opinion.cpp set_meanings.cpp solution_check.cpp ticker.cpp verdict.cpp)
cptrace_one_unit(cptrace_workflows)
target_link_libraries(cptrace_workflows
  PUBLIC cptrace::analyzers cptrace::gecode cptrace::reference PRIVATE fmt::fmt)
