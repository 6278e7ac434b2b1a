# Builds as a part of cptrace, or on its own against an installed cptrace.
cmake_minimum_required(VERSION 3.25)
project(systems LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(cptrace REQUIRED COMPONENTS reference workflows)
endif()

function(add_system name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE systems_common)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS common/*.cpp)
add_library(systems_common STATIC ${sources})
set_target_properties(systems_common PROPERTIES UNITY_BUILD ON)
target_include_directories(systems_common PUBLIC .)
target_link_libraries(systems_common PUBLIC cptrace::reference cptrace::workflows fmt::fmt)
target_compile_definitions(systems_common PRIVATE CPTRACE_PREFIX="${cptrace_PREFIX}")

add_system(fold folding)
add_system(gestures gestures)
add_system(modal modal)
add_system(puzzle puzzles)
target_compile_definitions(fold PRIVATE FOLDING_MODELS="${CMAKE_CURRENT_SOURCE_DIR}/folding")
