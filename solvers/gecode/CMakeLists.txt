cptrace_layer(gecode
  branching.cpp completion.cpp domain_mirror.cpp fixpoint.cpp heuristics.cpp model_space.cpp
  poster.cpp recorder.cpp search.cpp signatures.cpp solver.cpp)
target_link_libraries(cptrace_gecode PUBLIC cptrace::flatzinc PRIVATE Gecode fmt::fmt)
# Gecode's inline code must match its library, which is built without assertions.
target_compile_definitions(cptrace_gecode PRIVATE NDEBUG)

# The one file that reaches into Gecode's kernel; its opening comment says why.
set_source_files_properties(fixpoint.cpp PROPERTIES COMPILE_OPTIONS -fno-access-control)
# Gecode's library hides the type information that this one of UBSan's checks needs.
target_compile_options(cptrace_gecode PRIVATE -fno-sanitize=vptr)
