"""Blender runs this file, which installs the exporter, runs the tests and ends the program."""

import importlib
import os
import sys

import bpy

sys.dont_write_bytecode = True
sys.path.insert(0, os.environ["ADDON_TESTS"])

# Between them, the two runs try both ways in which a newer Blender installs the zip file.
if bpy.app.version >= (4, 2) and bpy.app.background:
    bpy.ops.extensions.package_install_files(
        filepath=os.environ["ADDON_ZIP"], repo="user_default", enable_on_install=True)
else:
    bpy.ops.preferences.addon_install(filepath=os.environ["ADDON_ZIP"])
    bpy.ops.preferences.addon_enable(module="fairshell_export")

if bpy.app.background:
    importlib.import_module("support").run_tests_and_exit()
else:
    importlib.import_module(os.environ["ADDON_TEST_MODULE"]).start()
