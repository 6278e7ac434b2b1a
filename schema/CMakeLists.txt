cptrace_layer(schema
  catalog.cpp compile_profile.cpp explanation_ledger.cpp file_names.cpp header.cpp naming.cpp
  nogoods.cpp outside_solver.cpp ports.cpp profile_rules.cpp range_set.cpp rules.cpp rule_checker.cpp
  source_lines.cpp state.cpp tally.cpp tree_walker.cpp)
cptrace_one_unit(cptrace_schema)
target_link_libraries(cptrace_schema PRIVATE fmt::fmt)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated}/trace.capnp.c++ ${generated}/trace.capnp.h
  COMMAND ${CAPNP_COMPILER} compile -o c++:${generated}
          --src-prefix=${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/trace.capnp
  DEPENDS trace.capnp VERBATIM)
add_library(cptrace_wire STATIC ${generated}/trace.capnp.c++)
add_library(cptrace::wire ALIAS cptrace_wire)
set_target_properties(cptrace_wire PROPERTIES EXPORT_NAME wire POSITION_INDEPENDENT_CODE ON)
target_include_directories(cptrace_wire SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
target_link_libraries(cptrace_wire PUBLIC PkgConfig::capnp)
