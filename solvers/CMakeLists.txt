add_subdirectory(flatzinc)
add_subdirectory(gecode)
