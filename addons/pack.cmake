# Packs one add-on into the zip file that its program installs:
#   cmake -DFOLDER=addons/blender/fairshell_export -DVERSION=1.2.3 -DZIP=out.zip -P addons/pack.cmake
cmake_minimum_required(VERSION 3.21)
cmake_path(ABSOLUTE_PATH FOLDER)
cmake_path(ABSOLUTE_PATH ZIP)
cmake_path(GET FOLDER FILENAME name)
set(stage ${ZIP}.files)
file(REMOVE_RECURSE ${stage})

# The link to the shared code becomes a copy of it.
file(GLOB_RECURSE files FOLLOW_SYMLINKS RELATIVE ${FOLDER} ${FOLDER}/*)
list(FILTER files INCLUDE REGEX "\\.(py|svg|toml|ui|xml)$")
string(REPLACE "." ", " version_tuple ${VERSION})
string(TIMESTAMP today "%Y-%m-%d" UTC)
foreach(file IN LISTS files)
  file(READ ${FOLDER}/${file} text)
  string(REPLACE "\"version\": (0, 0, 0)" "\"version\": (${version_tuple})" text "${text}")
  string(REPLACE "version = \"0.0.0\"" "version = \"${VERSION}\"" text "${text}")
  string(REPLACE "<version>0.0.0<" "<version>${VERSION}<" text "${text}")
  string(REPLACE "<date>2000-01-01<" "<date>${today}<" text "${text}")
  file(WRITE ${stage}/${name}/${file} "${text}")
endforeach()
file(COPY ${CMAKE_CURRENT_LIST_DIR}/../LICENSE DESTINATION ${stage}/${name})

execute_process(COMMAND ${CMAKE_COMMAND} -E tar cf ${ZIP} --format=zip ${name}
  WORKING_DIRECTORY ${stage} COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE_RECURSE ${stage})
