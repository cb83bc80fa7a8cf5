"""FreeCAD runs this file, which runs the tests and ends the program."""

import os
import sys

import FreeCAD

sys.dont_write_bytecode = True
sys.path.insert(0, os.environ["ADDON_TESTS"])


def run():
    import support
    support.run_tests_and_exit()


if FreeCAD.GuiUp:
    from PySide import QtCore
    QtCore.QTimer.singleShot(0, run)
else:
    run()
