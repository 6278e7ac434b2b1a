# Builds the programs of examples/systems into the folder `examples` of the build tree.
block()
  set(cptrace_PREFIX ${PROJECT_BINARY_DIR})
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
  add_subdirectory(examples/systems)
  foreach(target systems_common fold gestures modal puzzle)
    cptrace_warnings(${target})
    # Their time goes to the libraries, and a higher level only slows the build.
    target_compile_options(${target} PRIVATE -O1)
  endforeach()
endblock()
