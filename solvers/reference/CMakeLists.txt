cptrace_layer(reference solve.cpp)
cptrace_folders(cptrace_reference constraints flatzinc kernel search)
target_link_libraries(cptrace_reference PUBLIC cptrace::flatzinc cptrace::carriers PRIVATE fmt::fmt)
target_compile_definitions(cptrace_reference PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mznlib ${PROJECT_BINARY_DIR}/share/cptrace/reference
     SYMBOLIC)
