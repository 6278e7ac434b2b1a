cptrace_layer(rule_tables
  chr_text.cpp csv.cpp decimal_commas.cpp generate.cpp redundancy.cpp scheduler.cpp table.cpp)
cptrace_one_unit(cptrace_rule_tables)
target_link_libraries(cptrace_rule_tables PUBLIC cptrace::tracer PRIVATE fmt::fmt)
