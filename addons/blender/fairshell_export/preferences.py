"""Where the command is."""

import textwrap
from pathlib import Path

import bpy

from .common.command import CommandError, find_command

# A label does not wrap by itself. This many letters fit the window at its first size.
_LETTERS_IN_A_LINE = 80


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    command: bpy.props.StringProperty(
        name="Command", subtype="FILE_PATH",
        description="The fairshell command. Leave this empty to find it on the path")

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.prop(self, "command")
        try:
            self.layout.label(text=f"Using {preferred_command(context)}", icon="CHECKMARK")
        except CommandError as error:
            column = self.layout.column(align=True)
            column.alert = True
            for line in textwrap.wrap(str(error), _LETTERS_IN_A_LINE):
                column.label(text=line)


def preferred_command(context: bpy.types.Context) -> Path:
    preferences = context.preferences.addons[__package__].preferences
    return find_command(bpy.path.abspath(preferences.command))
