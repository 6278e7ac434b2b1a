add_subdirectory(flatzinc)
add_subdirectory(gecode)
add_subdirectory(reference)
add_subdirectory(rules)
