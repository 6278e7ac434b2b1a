# Every installed path is relative to the others, so the tree can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cptrace)

function(install_group group)
  list(TRANSFORM ARGN PREPEND cptrace_)
  install(TARGETS ${ARGN} EXPORT ${group} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${group} NAMESPACE cptrace:: DESTINATION ${package_folder})
endfunction()

# The public headers of these top folders, at their old paths too.
function(install_headers)
  list(JOIN ARGN | folders)
  set(headers ${cptrace_public_headers})
  list(FILTER headers INCLUDE REGEX "^(${folders})/")
  set(destination ${CMAKE_INSTALL_INCLUDEDIR}/cptrace)
  install(CODE "
    cmake_policy(VERSION 3.25)
    set(headers \"${headers}\")
    set(source \"${PROJECT_SOURCE_DIR}\")
    set(destination \"${destination}\")
    if(NOT IS_ABSOLUTE \"\${destination}\")
      set(destination \"\${CMAKE_INSTALL_PREFIX}/\${destination}\")
    endif()
    include(\"${CMAKE_CURRENT_FUNCTION_LIST_DIR}/InstallHeaders.cmake\")")
  foreach(folder IN LISTS ARGN)
    if(EXISTS ${cptrace_forwarding_root}/cptrace/${folder})
      install(DIRECTORY ${cptrace_forwarding_root}/cptrace/${folder} DESTINATION ${destination})
    endif()
  endforeach()
endfunction()

install_group(c c)
install_group(emitter schema wire tracer)
install_headers(schema tracer)
install(FILES schema/trace.capnp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cptrace/schema)
install(FILES tracer/c/cptrace.h TYPE INCLUDE)

write_basic_package_version_file(cptraceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH prefix_from_package ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/cptrace ${CMAKE_INSTALL_PREFIX})
configure_file(cmake/cptraceConfig.cmake.in install/cptraceConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/install/cptraceConfig.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/cptraceConfigVersion.cmake DESTINATION ${package_folder})
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/cptrace.pc.in cptrace.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cptrace.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY docs examples TYPE DOC)
# The manual links to these.
install(FILES schema/trace.capnp DESTINATION ${CMAKE_INSTALL_DOCDIR}/schema)
install(FILES tracer/c/cptrace.h DESTINATION ${CMAKE_INSTALL_DOCDIR}/tracer/c)
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
if(NOT CPTRACE_TOOLS)
  return()
endif()

install_group(analyzers carriers analyzers viewers)
install_group(flatzinc flatzinc_language minizinc flatzinc backend)
install_group(reference coordination rule_tables reference)
install_group(rules rules)
install_group(gecode gecode)
# A back end that has no component of its own comes with the workflows.
list(REMOVE_ITEM cptrace_backend_names gecode reference)
install_group(workflows ${cptrace_backend_names} external backends workflows)
install_headers(analyzers solvers viewers workflows)

# The program looks for the relay and the solver library at these places.
install(TARGETS cptrace DESTINATION bin)
install(TARGETS cptrace_relay DESTINATION libexec/cptrace)
install(DIRECTORY solvers/swipl solvers/gecode/mznlib DESTINATION share/cptrace)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/cptrace/reference DESTINATION share/cptrace)
install(DIRECTORY solvers/minizinc/library/ DESTINATION share/cptrace/include)
install(DIRECTORY solvers/rules/library/ DESTINATION share/cptrace/rules)
install(DIRECTORY viewers/tools/sql/ DESTINATION share/cptrace/tools)
install(DIRECTORY python/src/ DESTINATION share/cptrace/python
        PATTERN __pycache__ EXCLUDE PATTERN *.egg-info EXCLUDE)
set(fzn_program ../../bin/cptrace)
configure_file(solvers/gecode/fzn.in install/fzn @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/install/fzn DESTINATION libexec/cptrace)
set(msc_executable ../../../libexec/cptrace/fzn)
set(msc_library ../../cptrace/mznlib)
configure_file(solvers/gecode/cptrace.msc.in install/cptrace.msc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/install/cptrace.msc DESTINATION share/minizinc/solvers)

# Installs what the program prints with these arguments, so that it cannot fall behind --help.
# The environment is emptied of all that would bring in the builder's own plug-ins.
function(install_printed folder name)
  set(file ${PROJECT_BINARY_DIR}/install/${name})
  add_custom_command(TARGET cptrace_printed POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E env CPTRACE_TOOLS= XDG_CONFIG_HOME= HOME= PATH=
            $<TARGET_FILE:cptrace> ${ARGN} > ${file})
  install(FILES ${file} DESTINATION ${folder})
endfunction()

add_custom_target(cptrace_printed ALL)
add_dependencies(cptrace_printed cptrace)
install_printed(${CMAKE_INSTALL_MANDIR}/man1 cptrace.1 manual)
install_printed(share/bash-completion/completions cptrace completion bash)
install_printed(share/zsh/vendor-completions _cptrace completion zsh)
install_printed(share/fish/vendor_completions.d cptrace.fish completion fish)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cptrace project")
set(CPACK_PACKAGE_DESCRIPTION
    "Solves a MiniZinc model on Gecode, records every propagation step, and shows\nwhich lines of the model cost the time. Other solvers can emit the same traces.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DEPENDS minizinc)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "pkg-config, libcapnp-dev, libzstd-dev, libxxhash-dev, libfmt-dev, nlohmann-json3-dev, libsqlite3-dev, libexpat1-dev, libgmp-dev, libgecode-dev")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
