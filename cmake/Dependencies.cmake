find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
# Debian's CMake package for Cap'n Proto gives wrong paths for its compiler.
pkg_check_modules(capnp REQUIRED IMPORTED_TARGET GLOBAL capnp)
find_program(CAPNP_COMPILER capnp REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET GLOBAL libxxhash)

if(CPTRACE_TOOLS)
  find_package(CLI11 REQUIRED)
  find_package(nlohmann_json REQUIRED)

  # Gecode installs neither a CMake package nor a pkg-config file.
  find_path(GECODE_INCLUDE_DIR gecode/flatzinc.hh REQUIRED)
  add_library(Gecode INTERFACE IMPORTED GLOBAL)
  target_include_directories(Gecode SYSTEM INTERFACE ${GECODE_INCLUDE_DIR})
  foreach(part flatzinc search minimodel set float int kernel support)
    find_library(GECODE_${part}_LIBRARY gecode${part} REQUIRED)
    target_link_libraries(Gecode INTERFACE ${GECODE_${part}_LIBRARY})
  endforeach()
endif()
