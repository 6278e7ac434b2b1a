cptrace_layer(flatzinc_language)
cptrace_folders(cptrace_flatzinc_language .)
target_link_libraries(cptrace_flatzinc_language PUBLIC cptrace::schema PRIVATE fmt::fmt)
