# A solver's own project, which pulls in the emitter alone.
cmake_minimum_required(VERSION 3.25)
project(fetch LANGUAGES C)

# Looking for any of these is an error.
foreach(package SQLite3 Boost CLI11 nlohmann_json Catch2)
  set(CMAKE_DISABLE_FIND_PACKAGE_${package} ON)
endforeach()

include(FetchContent)
FetchContent_Declare(cptrace GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
FetchContent_MakeAvailable(cptrace)
if(DEFINED GECODE_INCLUDE_DIR)
  message(FATAL_ERROR "The emitter looked for Gecode.")
endif()

add_executable(tiny_solver ${cptrace_SOURCE_DIR}/examples/embedding/tiny_solver.c)
target_link_libraries(tiny_solver PRIVATE cptrace::c)

# A header that has moved is still found at its released path.
enable_language(CXX)
file(WRITE ${CMAKE_BINARY_DIR}/old_path.cpp "#include <cptrace/tracer/sampler.hpp>\n")
add_library(old_path OBJECT ${CMAKE_BINARY_DIR}/old_path.cpp)
target_link_libraries(old_path PRIVATE cptrace::tracer)
