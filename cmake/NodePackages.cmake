# A script that installs the packages of package-lock.json, unless they are installed already.
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH root)
if(${root}/package-lock.json IS_NEWER_THAN ${root}/node_modules/.package-lock.json)
  execute_process(COMMAND ${NPM} ci --ignore-scripts --no-audit --no-fund --loglevel=error
                  WORKING_DIRECTORY ${root} COMMAND_ERROR_IS_FATAL ANY)
endif()
