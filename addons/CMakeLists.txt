# The target addons packs both add-ons into the top of the build folder.
file(GLOB shared_code CONFIGURE_DEPENDS common/*.py)

function(add_addon program folder)
  set(zip ${PROJECT_BINARY_DIR}/fairshell-${program}.zip)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS
    ${folder}/*.py ${folder}/*.svg ${folder}/*.toml ${folder}/*.ui ${folder}/*.xml)
  add_custom_command(OUTPUT ${zip}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} -DVERSION=${PROJECT_VERSION} -DZIP=${zip}
      -P pack.cmake
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS pack.cmake ${files} ${shared_code} ${PROJECT_SOURCE_DIR}/LICENSE VERBATIM)
  set(zips ${zips} ${zip} PARENT_SCOPE)
endfunction()

add_addon(freecad freecad/Fairshell)
add_addon(blender blender/fairshell_export)
add_custom_target(addons ALL DEPENDS ${zips})
if(FAIRSHELL_INSTALL)
  install(FILES ${zips} DESTINATION ${CMAKE_INSTALL_DATADIR}/fairshell/addons)
endif()
