# One line for each tool, in the order of the help. NAME.cpp defines `Tool NAME_tool()`.
set(tools
  doctor
  profile
  compilation
  progress
  tree
  network
  diff
  nogoods
  why
  state
  solutions
  info
  sql
  dump
  check
  audit
)

cptrace_generate_list(tool_list.cpp.in "${tools}" "Tool NAME_tool();" "NAME_tool()")
target_sources(cptrace_viewers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/tool_list.cpp)

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/sql ${PROJECT_BINARY_DIR}/share/cptrace/tools SYMBOLIC)
