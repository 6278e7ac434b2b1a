# libcptrace.so holds the emitter, and exports the C functions alone.
add_library(cptrace_c SHARED cptrace.cpp)
add_library(cptrace::c ALIAS cptrace_c)
set_target_properties(cptrace_c PROPERTIES OUTPUT_NAME cptrace EXPORT_NAME c SOVERSION 1
                      CXX_VISIBILITY_PRESET hidden LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(cptrace_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_definitions(cptrace_c PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")
target_link_libraries(cptrace_c PRIVATE cptrace::tracer)
target_link_options(cptrace_c PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
cptrace_warnings(cptrace_c)
