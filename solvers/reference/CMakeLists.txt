cptrace_layer(reference)
cptrace_folders(cptrace_reference . constraints flatzinc kernel search)
target_link_libraries(cptrace_reference
  PUBLIC cptrace::flatzinc cptrace::backend cptrace::carriers cptrace::coordination cptrace::rule_tables
  PRIVATE fmt::fmt)
target_compile_definitions(cptrace_reference PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")

# Its library also has the reified globals that MiniZinc lacks, which need nothing of Gecode's.
file(GLOB library CONFIGURE_DEPENDS mznlib/*.mzn)
foreach(name circuit regular regular_set value_precede_chain_int value_precede_int value_precede_set)
  list(APPEND library ../gecode/mznlib/fzn_${name}_reif.mzn)
endforeach()
foreach(file IN LISTS library)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${PROJECT_BINARY_DIR}/share/cptrace/reference/${name} COPYONLY)
endforeach()
