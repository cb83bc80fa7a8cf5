"""FreeCAD runs this file when it starts, with or without its window."""

from fairshell_freecad import reattachment

reattachment.watch_documents()
