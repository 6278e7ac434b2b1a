add_subdirectory(tables)

file(GLOB sources CONFIGURE_DEPENDS terms/*.cpp program/*.cpp engine/*.cpp)
cptrace_layer(rules ${sources} run.cpp)
cptrace_one_unit(cptrace_rules)
target_link_libraries(cptrace_rules PUBLIC cptrace::rule_tables PkgConfig::gmp PRIVATE fmt::fmt)
target_compile_definitions(cptrace_rules PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/library ${PROJECT_BINARY_DIR}/share/cptrace/rules SYMBOLIC)
