# Builds the program again with the tool that docs/architecture.md adds, from the page's own text.
set(page ${PROJECT_SOURCE_DIR}/docs/architecture.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)

# Saves the block of C++ that follows a file's name.
function(save_block name)
  if(NOT text MATCHES "`${name}`:\n\n```cpp\n([^`]*)```")
    message(FATAL_ERROR "${page} does not give ${name}")
  endif()
  file(CONFIGURE OUTPUT cptrace/${name} CONTENT "@CMAKE_MATCH_1@" @ONLY)
endfunction()
save_block(analyzers/suspects/suspects.hpp)
save_block(viewers/tools/suspects.cpp)

# This list takes the place of the library's, as the page's edit of the real one would.
get_directory_property(tools DIRECTORY ${PROJECT_SOURCE_DIR}/viewers/tools DEFINITION tools)
list(APPEND tools suspects)
list(REMOVE_DUPLICATES tools)
cptrace_generate_list(${PROJECT_SOURCE_DIR}/viewers/tools/tool_list.cpp.in "${tools}"
                      "Tool NAME_tool();" "NAME_tool()")

add_executable(cptrace_recipe ${PROJECT_SOURCE_DIR}/cli/main.cpp
               ${CMAKE_CURRENT_BINARY_DIR}/tool_list.cpp
               ${CMAKE_CURRENT_BINARY_DIR}/cptrace/viewers/tools/suspects.cpp)
target_include_directories(cptrace_recipe PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(cptrace_recipe PRIVATE cptrace::cli)
target_compile_options(cptrace_recipe PRIVATE -O0)
cptrace_one_unit(cptrace_recipe)
cptrace_warnings(cptrace_recipe)
