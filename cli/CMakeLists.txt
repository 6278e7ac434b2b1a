cptrace_layer(cli
  command_line.cpp copying.cpp interrupts.cpp moment_arguments.cpp parent_request.cpp
  picture_arguments.cpp reading.cpp recording.cpp slice_arguments.cpp solve_arguments.cpp ticker.cpp
  check.cpp completion.cpp convert.cpp diff.cpp dump.cpp fzn.cpp info.cpp manual.cpp network.cpp
  profile.cpp record.cpp recover.cpp run.cpp sql.cpp state.cpp tree.cpp why.cpp)
target_link_libraries(cptrace_cli
  PUBLIC cptrace::viewers cptrace::gecode
  PRIVATE CLI11::CLI11 fmt::fmt)
target_compile_definitions(cptrace_cli PRIVATE CPTRACE_VERSION="${PROJECT_VERSION}")

add_executable(cptrace main.cpp)
target_link_libraries(cptrace PRIVATE cptrace::cli)
set_target_properties(cptrace PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
cptrace_warnings(cptrace)

# The paths in a solver configuration are relative to the file.
set(msc_executable ./cptrace)
set(msc_library share/cptrace/mznlib)
configure_file(cptrace.msc.in ${PROJECT_BINARY_DIR}/cptrace.msc @ONLY)
