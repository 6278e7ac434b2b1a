cmake_minimum_required(VERSION 3.25)
project(cptrace VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A profiler and time-travel debugger for constraint solvers")

option(CPTRACE_TOOLS "Build the solvers, analyzers, viewers and the cptrace program"
       ${PROJECT_IS_TOP_LEVEL})
option(CPTRACE_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(CPTRACE_WERROR "Treat compiler warnings as errors" OFF)
option(CPTRACE_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(CPTRACE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(cmake/Layers.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(schema)
add_subdirectory(tracer)
if(CPTRACE_TOOLS)
  add_subdirectory(solvers)
  add_subdirectory(analyzers)
  add_subdirectory(viewers)
  add_subdirectory(cli)
  if(CPTRACE_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
