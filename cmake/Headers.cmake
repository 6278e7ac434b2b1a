# Reads public_headers.txt, and makes the headers that forward from old paths to new ones.
set(table ${CMAKE_CURRENT_LIST_DIR}/public_headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
set(cptrace_forwarding_root ${PROJECT_BINARY_DIR}/include/forwarding)
set(cptrace_public_headers)

file(STRINGS ${table} rows REGEX "^[a-z]")
foreach(row IN LISTS rows)
  string(REPLACE " " ";" paths ${row})
  list(GET paths 0 public)
  list(GET paths -1 present)
  list(APPEND cptrace_public_headers ${present})
  if(NOT public STREQUAL present)
    file(CONFIGURE OUTPUT ${cptrace_forwarding_root}/cptrace/${public}
         CONTENT "#pragma once\n\n#include <cptrace/${present}>\n")
  endif()
endforeach()
