# Builds against an installed cptrace.
cmake_minimum_required(VERSION 3.25)
project(embedding LANGUAGES C CXX)

find_package(cptrace REQUIRED COMPONENTS c analyzers gecode reference workflows)

add_executable(tiny_solver tiny_solver.c)
target_link_libraries(tiny_solver PRIVATE cptrace::c)

add_executable(gecode_queens gecode_queens.cpp)
target_link_libraries(gecode_queens PRIVATE cptrace::gecode)

add_executable(deepest_failure deepest_failure.cpp)
target_link_libraries(deepest_failure PRIVATE cptrace::analyzers)

add_executable(retraction retraction.cpp)
target_link_libraries(retraction PRIVATE cptrace::reference)

add_executable(find_conflict find_conflict.cpp)
target_link_libraries(find_conflict PRIVATE cptrace::workflows)
target_compile_definitions(find_conflict PRIVATE CPTRACE_PREFIX="${cptrace_PREFIX}")

add_executable(strategy strategy.cpp)
target_link_libraries(strategy PRIVATE cptrace::reference)
