# Gives cptrace::c, and each group of C++ targets whose own dependencies are installed.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/c.cmake)
set(cptrace_c_FOUND TRUE)

foreach(cptrace_group emitter analyzers flatzinc reference rules gecode)
  if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/${cptrace_group}.cmake)
    cmake_language(CALL cptrace_find_${cptrace_group} QUIET)
  endif()
  if(cptrace_${cptrace_group}_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/${cptrace_group}.cmake)
  endif()
endforeach()

foreach(cptrace_group IN LISTS cptrace_FIND_COMPONENTS)
  if(cptrace_FIND_REQUIRED_${cptrace_group} AND NOT cptrace_${cptrace_group}_FOUND)
    set(cptrace_FOUND FALSE)
    set(cptrace_NOT_FOUND_MESSAGE
        "The component ${cptrace_group} is unknown, or lacks a library that embedding.md lists.")
  endif()
endforeach()
