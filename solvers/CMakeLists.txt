# One line for each back end. The first is the default. Its folder must make the library
# cptrace::NAME, which defines `const Backend& cptrace::NAME::backend()`.
set(backends
  gecode
  reference
)

add_subdirectory(coordination)
add_subdirectory(flatzinc)
add_subdirectory(minizinc)
add_subdirectory(rules)

cptrace_layer(backend backend.cpp HEADERS backend.hpp)
target_link_libraries(cptrace_backend PUBLIC cptrace::minizinc)

# Every other solver that MiniZinc knows.
add_subdirectory(external)

cptrace_generate_list(backend_list.cpp.in "${backends}"
                      "namespace NAME { const Backend& backend(); }" "&NAME::backend()")
cptrace_layer(backends backends.cpp ${CMAKE_CURRENT_BINARY_DIR}/backend_list.cpp HEADERS backends.hpp)
cptrace_one_unit(cptrace_backends)
target_link_libraries(cptrace_backends PUBLIC cptrace::backend PRIVATE cptrace::external fmt::fmt)
foreach(backend IN LISTS backends)
  add_subdirectory(${backend})
  # Privately, so that a user of the list cannot include a solver's own headers.
  target_link_libraries(cptrace_backends PRIVATE cptrace::${backend})
endforeach()
set(cptrace_backend_names ${backends} PARENT_SCOPE)
