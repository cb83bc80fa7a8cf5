"""File > Export > STEP and IGES, by way of the fairshell command."""

import bpy

from .operators import ExportIges, ExportStep
from .preferences import Preferences

# Packing fills in the version.
bl_info = {
    "name": "Fairshell STEP and IGES",
    "description": "Export subdivision surfaces and meshes as smooth CAD solids",
    "author": "The Fairshell authors",
    "version": (0, 0, 0),
    "blender": (3, 4, 0),
    "location": "File > Export",
    "category": "Import-Export",
}

_CLASSES = Preferences, ExportStep, ExportIges


def _draw_menu_entries(menu: bpy.types.Menu, context: bpy.types.Context) -> None:
    menu.layout.operator(ExportStep.bl_idname, text="STEP (.step)")
    menu.layout.operator(ExportIges.bl_idname, text="IGES (.iges)")


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    bpy.types.TOPBAR_MT_file_export.append(_draw_menu_entries)


def unregister() -> None:
    bpy.types.TOPBAR_MT_file_export.remove(_draw_menu_entries)
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)
