cptrace_layer(gecode
  adapter.cpp adapter_search.cpp backend.cpp branching.cpp census.cpp completion.cpp copier.cpp
  copy_policy.cpp domain_mirror.cpp fixpoint.cpp heuristics.cpp later_constraints.cpp
  model_space.cpp open_variables.cpp parallel.cpp posted_model.cpp poster.cpp recipe.cpp
  recorder.cpp replay.cpp search.cpp search_saving.cpp signatures.cpp solver.cpp step_propagation.cpp
  team.cpp team_search.cpp whole_solution.cpp workarounds.cpp)
cptrace_one_unit(cptrace_gecode census.cpp fixpoint.cpp)
target_link_libraries(cptrace_gecode
  PUBLIC cptrace::flatzinc cptrace::backend cptrace::carriers cptrace::gecode_libraries PRIVATE fmt::fmt)
# Gecode's inline code must match its library, which is built without assertions.
target_compile_definitions(cptrace_gecode PRIVATE NDEBUG)

# The files that reach into Gecode's kernel; their opening comments say why.
set_source_files_properties(census.cpp fixpoint.cpp PROPERTIES COMPILE_OPTIONS -fno-access-control)
# Gecode's library hides the type information that this one of UBSan's checks needs.
target_compile_options(cptrace_gecode PUBLIC $<BUILD_INTERFACE:-fno-sanitize=vptr>)

# The program looks for the solver library relative to itself.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mznlib ${PROJECT_BINARY_DIR}/share/cptrace/mznlib SYMBOLIC)

# The paths in a solver configuration are relative to the file.
# minizinc-python takes a solver's program only if it needs no arguments.
set(fzn_program ../../cptrace)
configure_file(fzn.in ${PROJECT_BINARY_DIR}/libexec/cptrace/fzn @ONLY)
set(msc_executable ./libexec/cptrace/fzn)
set(msc_library share/cptrace/mznlib)
configure_file(cptrace.msc.in ${PROJECT_BINARY_DIR}/cptrace.msc @ONLY)
