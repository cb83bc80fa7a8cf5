"""Adds the workbench to FreeCAD. The rest is loaded when it is first chosen."""

import FreeCADGui

from . import RESOURCES, icon


class FairshellWorkbench(FreeCADGui.Workbench):
    MenuText = "Fairshell"
    ToolTip = "Smooth solids from cages, meshes and points"
    Icon = icon("preferences-fairshell")

    def Initialize(self) -> None:
        from .commands import COMMANDS
        for command in COMMANDS:
            FreeCADGui.addCommand(command.name, command)
        names = [command.name for command in COMMANDS]
        self.appendToolbar("Fairshell", names)
        self.appendMenu("Fairshell", names)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(FairshellWorkbench())
    # FreeCAD finds the icon of a page of preferences by the name of its group.
    FreeCADGui.addIconPath(str(RESOURCES))
    FreeCADGui.addPreferencePage(str(RESOURCES / "preferences.ui"), "Fairshell")
