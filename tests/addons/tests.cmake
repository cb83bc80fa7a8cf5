# The add-ons, installed from their zip files and driven in the real programs.
set(folder ${CMAKE_CURRENT_LIST_DIR})
add_script_test(addons.common env PYTHONPATH=${PROJECT_SOURCE_DIR}/addons
  python3 -B ${folder}/common_test.py)
foreach(program freecad blender)
  set(launch ${folder}/in_${program}.sh ${PROJECT_BINARY_DIR}/fairshell-${program}.zip)
  add_script_test(addons.${program} ${launch} ${program}_test)
  add_script_test(addons.${program}_window ${launch} ${program}_window_test --window)
endforeach()
