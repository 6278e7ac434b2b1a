# Finds what each group of targets needs. The installed package uses this file too.
# `mode` is REQUIRED or QUIET, and each macro sets cptrace_<group>_FOUND.

macro(cptrace_find_emitter mode)
  find_package(Threads ${mode})
  find_package(PkgConfig ${mode})
  find_package(fmt ${mode})
  if(PKG_CONFIG_FOUND)
    # Debian's CMake package for Cap'n Proto gives wrong paths for its compiler.
    pkg_check_modules(capnp ${mode} IMPORTED_TARGET GLOBAL capnp)
    pkg_check_modules(zstd ${mode} IMPORTED_TARGET GLOBAL libzstd)
    pkg_check_modules(xxhash ${mode} IMPORTED_TARGET GLOBAL libxxhash)
  endif()
  if(Threads_FOUND AND fmt_FOUND AND capnp_FOUND AND zstd_FOUND AND xxhash_FOUND)
    set(cptrace_emitter_FOUND TRUE)
  endif()
endmacro()

macro(cptrace_find_analyzers mode)
  find_package(nlohmann_json ${mode})
  find_package(SQLite3 3.38 ${mode})
  find_package(EXPAT ${mode})
  if(cptrace_emitter_FOUND AND EXPAT_FOUND AND nlohmann_json_FOUND AND SQLite3_FOUND)
    set(cptrace_analyzers_FOUND TRUE)
  endif()
endmacro()

# These two need nothing that the analyzers do not.
macro(cptrace_find_flatzinc mode)
  set(cptrace_flatzinc_FOUND ${cptrace_analyzers_FOUND})
endmacro()

macro(cptrace_find_reference mode)
  set(cptrace_reference_FOUND ${cptrace_analyzers_FOUND})
endmacro()

# Gecode installs neither a CMake package nor a pkg-config file.
macro(cptrace_find_gecode mode)
  string(REPLACE QUIET "" cptrace_required ${mode})
  find_path(GECODE_INCLUDE_DIR gecode/flatzinc.hh ${cptrace_required})
  if(GECODE_INCLUDE_DIR AND NOT TARGET cptrace::gecode_libraries)
    add_library(cptrace::gecode_libraries INTERFACE IMPORTED GLOBAL)
    target_include_directories(cptrace::gecode_libraries SYSTEM INTERFACE ${GECODE_INCLUDE_DIR})
    foreach(part flatzinc search minimodel set float int kernel support)
      find_library(GECODE_${part}_LIBRARY gecode${part} ${cptrace_required})
      target_link_libraries(cptrace::gecode_libraries INTERFACE ${GECODE_${part}_LIBRARY})
    endforeach()
  endif()
  if(cptrace_analyzers_FOUND AND GECODE_INCLUDE_DIR)
    set(cptrace_gecode_FOUND TRUE)
  endif()
endmacro()
