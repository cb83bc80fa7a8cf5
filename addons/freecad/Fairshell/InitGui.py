"""FreeCAD runs this file when its window opens."""

from fairshell_freecad import workbench

workbench.register()
