# Writes what find_package(cptrace) gives to package.txt, for cmake_package.py.
cmake_minimum_required(VERSION 3.25)
project(probe LANGUAGES C CXX)

set(report ${PROJECT_BINARY_DIR}/package.txt)
file(WRITE ${report} "")
find_package(cptrace 0.1 REQUIRED)

get_directory_property(targets IMPORTED_TARGETS)
list(FILTER targets INCLUDE REGEX "^cptrace::")
foreach(target IN LISTS targets)
  get_target_property(links ${target} INTERFACE_LINK_LIBRARIES)
  file(APPEND ${report} "target;${target};${links}\n")
endforeach()

get_directory_property(components VARIABLES)
list(FILTER components INCLUDE REGEX "^cptrace_.+_FOUND$")
list(TRANSFORM components REPLACE "^cptrace_(.+)_FOUND$" "\\1")
foreach(component IN LISTS components)
  find_package(cptrace QUIET COMPONENTS ${component})
  if(cptrace_FOUND)
    file(APPEND ${report} "component;${component}\n")
  endif()
endforeach()
