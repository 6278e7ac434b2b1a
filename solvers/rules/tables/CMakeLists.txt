cptrace_layer(rule_tables)
cptrace_every_folder(cptrace_rule_tables)
target_link_libraries(cptrace_rule_tables PUBLIC cptrace::tracer PRIVATE fmt::fmt)
