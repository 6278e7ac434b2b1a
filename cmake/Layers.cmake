# Applies the project's warnings to a target.
function(cptrace_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                         $<$<BOOL:${CPTRACE_WERROR}>:-Werror>)
  # GCC 12 sees an overlap that is not there in `"text" + std::string` (GCC bug 105651).
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# Declares the library `cptrace::<name>` from sources in the current folder.
#
# Its headers are included as <cptrace/FOLDER/file.hpp>, through an include root that holds a link
# to this folder alone. A target that does not link the library cannot see them, so an include
# against the direction of the dependencies fails to build.
function(cptrace_layer name)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/cptrace/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/cptrace/${folder} SYMBOLIC)

  add_library(cptrace_${name} STATIC ${ARGN})
  add_library(cptrace::${name} ALIAS cptrace_${name})
  set_target_properties(cptrace_${name} PROPERTIES EXPORT_NAME ${name}
                        POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(cptrace_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(cptrace_${name} PUBLIC $<BUILD_INTERFACE:${root}>)
  target_compile_features(cptrace_${name} PUBLIC cxx_std_20)
  cptrace_warnings(cptrace_${name})
endfunction()

# Adds the sources of these subfolders to a target. Each folder is compiled as one unit, which
# saves reading the same headers for each file. So the private names of a folder must differ.
function(cptrace_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# Compiles all the sources of a target as one unit, but for those that are named.
function(cptrace_one_unit target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  foreach(source IN LISTS ARGN)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
endfunction()
