cptrace_layer(viewers)
cptrace_folders(cptrace_viewers debugger export json terminal tools tools/framework)
add_subdirectory(tools)
target_link_libraries(cptrace_viewers
  PUBLIC cptrace::analyzers nlohmann_json::nlohmann_json
  PRIVATE fmt::fmt)

# The page is bundled with the packages of package-lock.json, which npm puts in the source tree.
find_program(NODE_PROGRAM node REQUIRED)
find_program(NPM_PROGRAM npm REQUIRED)
file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS web/*)
add_custom_command(OUTPUT page_bundle.cpp
  COMMAND ${CMAKE_COMMAND} -DNPM=${NPM_PROGRAM} -P ${PROJECT_SOURCE_DIR}/cmake/NodePackages.cmake
  COMMAND ${NODE_PROGRAM} ${CMAKE_CURRENT_SOURCE_DIR}/web/bundle.mjs page_bundle.cpp
  DEPENDS ${page_sources} ${PROJECT_SOURCE_DIR}/package-lock.json VERBATIM)
cptrace_folders(cptrace_viewers http server)
target_sources(cptrace_viewers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page_bundle.cpp)
target_include_directories(cptrace_viewers SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
set_source_files_properties(http/server.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>
                            SKIP_UNITY_BUILD_INCLUSION ON)
