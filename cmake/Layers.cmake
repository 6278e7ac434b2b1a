# Applies the project's warnings to a target.
function(cptrace_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                         $<$<BOOL:${CPTRACE_WERROR}>:-Werror>)
  # GCC 12 sees an overlap that is not there in `"text" + std::string` (GCC bug 105651).
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  # GCC 14 takes the unused bytes of an empty std::variant for a value that is read.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 14)
    target_compile_options(${target} PRIVATE -Wno-maybe-uninitialized)
  endif()
endfunction()

# Declares the library `cptrace::<name>` from sources in the current folder.
#
# Its headers are included as <cptrace/FOLDER/file.hpp>, through an include root that holds a link
# to this folder alone. A target that does not link the library cannot see them, so an include
# against the direction of the dependencies fails to build. With HEADERS, only those are linked.
function(cptrace_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" HEADERS)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  if(layer_HEADERS)
    file(MAKE_DIRECTORY ${root}/cptrace/${folder})
    foreach(header IN LISTS layer_HEADERS)
      file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${root}/cptrace/${folder}/${header} SYMBOLIC)
    endforeach()
  else()
    cmake_path(GET folder PARENT_PATH parent)
    file(MAKE_DIRECTORY ${root}/cptrace/${parent})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/cptrace/${folder} SYMBOLIC)
  endif()

  add_library(cptrace_${name} STATIC ${layer_UNPARSED_ARGUMENTS})
  add_library(cptrace::${name} ALIAS cptrace_${name})
  set_target_properties(cptrace_${name} PROPERTIES EXPORT_NAME ${name}
                        POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(cptrace_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(cptrace_${name} PUBLIC $<BUILD_INTERFACE:${root}>)
  # A project that builds cptrace inside its own may use a header's old path. Our code may not.
  if(NOT PROJECT_IS_TOP_LEVEL)
    target_include_directories(cptrace_${name} INTERFACE $<BUILD_INTERFACE:${cptrace_forwarding_root}>)
  endif()
  target_compile_features(cptrace_${name} PUBLIC cxx_std_20)
  cptrace_warnings(cptrace_${name})
endfunction()

# Adds the sources of these folders to a target. In a unity build each folder is compiled as one
# unit, which saves reading the same headers for each file. So the private names of a folder must
# differ.
function(cptrace_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CPTRACE_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    cmake_path(SET pattern NORMALIZE ${folder}/*.cpp)
    file(GLOB sources CONFIGURE_DEPENDS ${pattern})
    target_sources(${target} PRIVATE ${sources})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# The same for the current folder and each of its subfolders.
function(cptrace_every_folder target)
  file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
  list(TRANSFORM folders REPLACE "/.*" "")
  list(REMOVE_DUPLICATES folders)
  cptrace_folders(${target} . ${folders})
endfunction()

# In a unity build, compiles all the sources of a target as one unit, but for those that are named.
function(cptrace_one_unit target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CPTRACE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  foreach(source IN LISTS ARGN)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
endfunction()

# Writes FILE.cpp from the template FILE.cpp.in. Its @declarations@ and @entries@ get one copy of
# `declaration` and of `entry` for each of the names, in place of NAME.
function(cptrace_generate_list template names declaration entry)
  foreach(name IN LISTS names)
    string(REPLACE NAME ${name} text "${declaration}")
    string(APPEND declarations "${text}\n")
    string(REPLACE NAME ${name} text "${entry}")
    string(APPEND entries "${text}, ")
  endforeach()
  cmake_path(GET template STEM LAST_ONLY file)
  configure_file(${template} ${file} @ONLY)
endfunction()
