"""The workbench in FreeCAD's window, worked by real mouse and key events from the X server."""

import os
import shutil
import subprocess
import time
import unittest
from pathlib import Path

import FreeCAD
import FreeCADGui
import Mesh
import Points
from FreeCAD import Placement, Rotation, Vector
from pivy import coin
from PySide import QtCore, QtGui

from fairshell_freecad import RESOURCES, features, primitives
from fairshell_freecad.cage_edits import Selection
from fairshell_freecad.common.cage import SHARP, edge_between
from fairshell_freecad.editor import active_viewport
from fairshell_freecad.features import cage_of
from fairshell_freecad.running import PREFERENCES
from fairshell_freecad.view_provider import ViewProvider
from freecad_models import drill, hole_depth
from support import (HERE, PATIENCE_IN_SECONDS, endless_command, is_running, needs, screenshot,
                     xdotool)

window = FreeCADGui.getMainWindow()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_IN_SECONDS
    while True:
        QtGui.QApplication.processEvents()
        QtGui.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
        result = condition()
        if result:
            return result
        if time.monotonic() > deadline:
            screenshot("timeout")
            raise TimeoutError(f"line {condition.__code__.co_firstlineno} never came true")
        time.sleep(0.01)


def on_dialog(action, is_ready=lambda dialog: True):
    """A modal dialog blocks its caller, so this acts on the next one from a timer."""
    timer = QtCore.QTimer(window)

    def look():
        dialog = QtGui.QApplication.activeModalWidget()
        if dialog is not None and dialog.windowHandle().isExposed() and is_ready(dialog):
            timer.stop()
            action(dialog)

    timer.timeout.connect(look)
    timer.start(20)


def click(widget):
    at = widget.mapToGlobal(widget.rect().center())
    xdotool("mousemove", at.x(), at.y(), "click", 1)


def shown(kind, name):
    """Waits for a widget to be usable."""
    return wait_until(lambda: next((each for each in window.findChildren(kind, name)
                                    if each.isVisible() and each.isEnabled()), None))


def type_keys(widget, *keys):
    window.activateWindow()
    widget.setFocus()
    wait_until(widget.hasFocus)
    xdotool("key", *keys)


def edit_by_command(solid):
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(solid)
    FreeCADGui.runCommand("Fairshell_Edit")


def edit_by_double_click(solid):
    def place_in_tree():
        for tree in window.findChildren(QtGui.QTreeWidget):
            model = tree.model()
            for index in model.match(model.index(0, 0), QtCore.Qt.DisplayRole, solid.Label, 1,
                                     QtCore.Qt.MatchExactly | QtCore.Qt.MatchRecursive):
                if tree.isVisible() and tree.visualRect(index).isValid():
                    return tree.viewport().mapToGlobal(tree.visualRect(index).center())

    at = wait_until(place_in_tree)
    xdotool("mousemove", at.x(), at.y(), "click", "--repeat", 2, "--delay", 1, 1)


def setUpModule():
    FreeCADGui.activateWorkbench("FairshellWorkbench")
    for dock in window.findChildren(QtGui.QDockWidget):
        dock.setVisible(dock.objectName() in ("Combo View", "Model", "Tasks"))
    # A loaded machine may pause between the two clicks.
    QtGui.QApplication.setDoubleClickInterval(1000 * PATIENCE_IN_SECONDS)
    window.showNormal()
    window.setGeometry(0, 0, 1200, 750)
    wait_until(lambda: window.windowHandle().isExposed() and window.width() == 1200)


class WindowTest(unittest.TestCase):
    def setUp(self):
        self.document = FreeCAD.newDocument("Model")
        self.gui = FreeCADGui.getDocument(self.document.Name)
        self.view = self.gui.ActiveView
        self.view.setAnimationEnabled(False)

    def tearDown(self):
        for name in FreeCAD.listDocuments():
            FreeCAD.closeDocument(name)
        wait_until(lambda: not FreeCADGui.Control.activeDialog())
        FreeCAD.ParamGet(PREFERENCES).RemString("Command")

    def run_and_accept(self, command):
        on_dialog(lambda dialog: dialog.accept())
        FreeCADGui.runCommand(command)
        return self.document.ActiveObject


class Editing(WindowTest):
    def edit(self, solid, begin):
        self.document.recompute()
        self.solid = solid
        begin(solid)
        self.editor = wait_until(lambda: solid.ViewObject.Proxy._panel).editor
        shown(QtGui.QComboBox, "direction")
        self.view.setCameraOrientation(Rotation(0.52, 0.14, 0.22, 0.81).Q)
        self.view.fitAll(1.3)
        self.viewport = active_viewport()
        wait_until(lambda: tuple(self.view.getSize()) == self.viewport.size().toTuple())

    def pixel(self, point):
        """On the screen, by Coin's own projection."""
        width, height = self.view.getSize()
        volume = self.view.getCameraNode().getViewVolume(width / height)
        if width < height:
            volume.scale(height / width)
        clip = [sum(x * row[column] for x, row in zip(
            (*self.solid.Placement.multVec(Vector(point)), 1), volume.getMatrix().getValue()))
            for column in range(4)]
        corner = self.viewport.mapToGlobal(QtCore.QPoint(0, 0))
        return (corner.x() + round((1 + clip[0] / clip[3]) * width / 2),
                corner.y() + round((1 - clip[1] / clip[3]) * height / 2))

    def select(self, point, expected, control=False):
        keys = (["keydown", "ctrl"], ["keyup", "ctrl"]) if control else ([], [])
        xdotool("mousemove", *self.pixel(point), *keys[0], "click", 1, *keys[1])
        wait_until(lambda: self.editor.selection == expected and not self.editor._is_grabbing)

    def changed_by(self, action):
        before = self.solid.Cage
        action()
        wait_until(lambda: self.solid.Cage != before)
        return cage_of(self.solid)

    def drag(self, start, end):
        (x, y), (to_x, to_y) = self.pixel(start), self.pixel(end)
        return self.changed_by(lambda: xdotool(
            "mousemove", x, y, "mousedown", 1, "mousemove", (x + to_x) // 2, (y + to_y) // 2,
            "mousemove", to_x, to_y, "mouseup", 1))

    def press(self, name):
        return self.changed_by(lambda: click(shown(QtGui.QPushButton, name)))

    def test_drag_undo_crease_and_extrude_under_a_cut(self):
        solid = self.run_and_accept("Fairshell_Box")
        cut = drill(solid)
        self.edit(solid, edit_by_command)
        box, depth, steps = cage_of(solid), hole_depth(cut), self.document.UndoCount
        number = box.points.index

        shown(QtGui.QComboBox, "direction").setCurrentText("Z")
        dragged = self.drag((20, 20, 40), (23, 20, 52))
        x, y, z = dragged.points[number((20, 20, 40))]
        self.assertEqual((x, y), (20, 20))
        self.assertAlmostEqual(z, 51.3, delta=0.6)
        self.assertEqual(sum(a != b for a, b in zip(box.points, dragged.points)), 1)
        self.assertGreater(hole_depth(cut), depth + 3)
        self.assertEqual(self.document.UndoCount, steps + 1)

        self.assertEqual(self.changed_by(lambda: type_keys(self.viewport, "ctrl+z")), box)
        self.assertEqual((self.editor.cage, hole_depth(cut)), (box, depth))
        self.assertEqual(self.changed_by(lambda: FreeCADGui.runCommand("Std_Redo")), dragged)

        a, b, c = number((0, 0, 0)), number((20, 0, 0)), number((40, 0, 0))
        edges = [edge_between(a, b), edge_between(b, c)]
        self.select((9, 0, 0), Selection(edges=frozenset(edges[:1])))
        self.select((31, 0, 0), Selection(edges=frozenset(edges)), control=True)
        self.assertEqual(self.press("Crease").creases, dict.fromkeys(edges, SHARP))

        (face,) = [n for n, face in enumerate(box.faces)
                   if {number((40, 20, 20)), number((40, 40, 40))} <= set(face)]
        self.select((40, 31, 29), Selection(faces=frozenset([face])))
        self.assertFalse(FreeCADGui.Selection.getPreselection().ObjectName)
        extruded = self.press("Extrude")
        self.assertEqual({round(extruded.points[v][0]) for v in extruded.faces[face]}, {60})
        field = shown(QtGui.QAbstractSpinBox, "X")
        typed = self.changed_by(lambda: type_keys(field, "ctrl+a", "5", "5", "Return"))
        self.assertEqual({typed.points[v][0] for v in typed.faces[face]}, {55})
        self.assertTrue(cut.isValid() and cut.Shape.isValid())
        self.assertEqual(self.document.UndoCount, steps + 4)
        self.picture(cut)

        (close,) = [each for each in window.findChildren(QtGui.QPushButton)
                    if each.isVisible() and each.text().replace("&", "") == "Close"]
        click(close)
        wait_until(lambda: not FreeCADGui.Control.activeDialog())
        self.assertIsNone(self.gui.getInEdit())
        self.assertEqual(cage_of(solid), typed)
        xdotool("mousemove", *self.pixel((10, 0, 30)), "mousemove_relative", 1, 1)
        wait_until(lambda: FreeCADGui.Selection.getPreselection().ObjectName == "Cut")

    def picture(self, cut):
        if "ADDON_PICTURES" in os.environ:
            cut.ViewObject.Deviation = 0.05
            cut.touch()
            self.document.recompute()
            self.view.fitAll(0.85)
            end = time.monotonic() + 3
            wait_until(lambda: time.monotonic() > end)
            screenshot("freecad")

    def test_a_vertex_follows_the_mouse_in_perspective_on_a_placed_solid(self):
        solid = features.make_smooth_solid(self.document, primitives.box(divisions=(1, 1, 1)))
        solid.Placement = Placement(Vector(100, -30, 7), Rotation(Vector(1, 2, 3), 25))
        self.view.setCameraType("Perspective")
        self.view.setNavigationType("Gui::GestureNavigationStyle")
        self.edit(solid, edit_by_double_click)
        vertex = cage_of(solid).points.index((40, 0, 40))
        target = self.pixel((46, -4, 47))
        dragged = self.drag((40, 0, 40), (46, -4, 47))
        arrived = self.pixel(dragged.points[vertex])
        self.assertLessEqual(max(abs(a - b) for a, b in zip(arrived, target)), 1)
        self.drag((0, 0, 0), (-5, 0, -5))
        self.assertEqual(self.changed_by(lambda: FreeCADGui.runCommand("Std_Undo")), dragged)
        self.assertIsNotNone(self.gui.getInEdit())  # The document now closes in mid-edit.


class Commands(WindowTest):
    def test_the_toolbar_has_icons(self):
        actions = shown(QtGui.QToolBar, "Fairshell").actions()
        self.assertEqual(len(actions), 7)
        images = {bytes(each.icon().pixmap(24).toImage().constBits()) for each in actions}
        self.assertEqual(len(images), 7)

    def test_each_makes_its_feature_in_one_step_of_undo(self):
        cloud = self.document.addObject("Points::Feature", "Cloud")
        cloud.Points = Points.Points([Vector(x, y, x * y / 9) for x in range(4) for y in range(4)])
        for command in "Cylinder", "Torus", "Heights":
            FreeCADGui.Selection.clearSelection()
            FreeCADGui.Selection.addSelection(cloud)
            self.assertGreater(self.run_and_accept(f"Fairshell_{command}").Shape.Area, 9)
            self.document.undo()
            self.assertEqual(self.document.Objects, [cloud])

    def test_from_a_file(self):
        def choose(dialog):
            dialog.findChild(QtGui.QLineEdit).setText(os.path.abspath("samples/torus.obj"))
            QtCore.QMetaObject.invokeMethod(dialog, "accept")

        on_dialog(choose)
        FreeCADGui.runCommand("Fairshell_File")
        solid = self.document.ActiveObject
        self.assertEqual((solid.Label, solid.Shape.ShapeType), ("torus", "Solid"))

    @needs("fit")
    def test_fit(self):
        mesh = self.document.addObject("Mesh::Feature", "Ring")
        mesh.Mesh = Mesh.createTorus(10, 4, 50)
        FreeCADGui.Selection.addSelection(mesh)
        fit = self.run_and_accept("Fairshell_Fit")
        self.assertAlmostEqual(fit.Shape.Volume / mesh.Mesh.Volume, 1, delta=0.02)
        self.assertFalse(mesh.Visibility)
        self.document.undo()
        self.assertEqual((self.document.Objects, mesh.Visibility), ([mesh], True))

    def test_a_missing_command_is_explained(self):
        FreeCAD.ParamGet(PREFERENCES).SetString("Command", "/no/fairshell")
        texts = []
        on_dialog(lambda dialog: (texts.append(dialog.text()), dialog.accept()))
        FreeCADGui.runCommand("Fairshell_Box")
        self.assertRegex(texts[0], "Debian package")
        self.assertEqual(self.document.Objects, [])

    def test_the_page_of_preferences_stores_the_command(self):
        page = FreeCADGui.UiLoader().load(str(RESOURCES / "preferences.ui"))
        chooser = page.findChild(QtGui.QWidget, "command")
        self.assertEqual(chooser.metaObject().className(), "Gui::PrefFileChooser")
        self.assertEqual([bytes(chooser.property(name)) for name in ("prefPath", "prefEntry")],
                         [PREFERENCES.split("Preferences/")[1].encode(), b"Command"])

    def test_a_long_recompute_shows_its_progress_and_can_be_cancelled(self):
        solid = self.run_and_accept("Fairshell_Box")
        volume = solid.Shape.Volume
        command, id_file = endless_command()
        FreeCAD.ParamGet(PREFERENCES).SetString("Command", str(command))
        solid.Method = "limit"
        on_dialog(lambda dialog: click(dialog.findChild(QtGui.QPushButton)),
                  lambda dialog: dialog.property("value") == 40)
        FreeCADGui.runCommand("Std_Refresh")
        self.assertFalse(is_running(id_file))
        self.assertRegex(solid.getStatusString(), "Cancelled")
        self.assertEqual(solid.Shape.Volume, volume)


class OtherDocuments(WindowTest):
    def test_one_that_was_made_without_a_window_can_be_shown(self):
        Path("make.py").write_text(
            "import FreeCAD\n"
            "from fairshell_freecad import features, primitives\n"
            "document = FreeCAD.newDocument()\n"
            "features.make_smooth_solid(document, primitives.torus())\n"
            "document.recompute()\n"
            "document.saveAs('made.FCStd')\n")
        subprocess.run(["freecadcmd", "make.py"], check=True, capture_output=True)
        view_object = FreeCAD.openDocument("made.FCStd").SmoothSolid.ViewObject
        view_object.show()
        count = coin.SoGetPrimitiveCountAction()
        count.apply(view_object.RootNode)
        self.assertGreater(count.getTriangleCount(), 100)
        self.assertIsInstance(view_object.Proxy, ViewProvider)

    def test_one_shows_its_shapes_without_the_workbench(self):
        Path("bare").mkdir()
        shutil.copy(HERE / "freecad_user.cfg", "bare/user.cfg")
        Path("without.py").write_text(
            "import os, FreeCAD\n"
            "from pivy import coin\n"
            f"surface = FreeCAD.openDocument({str(HERE / 'format-1.FCStd')!r}).SurfaceFromPoints\n"
            "count = coin.SoGetPrimitiveCountAction()\n"
            "count.apply(surface.ViewObject.RootNode)\n"
            "os._exit(40 + bool(surface.Proxy) + 2 * (count.getTriangleCount() == 0))\n")
        bare = os.path.abspath("bare")
        result = subprocess.run(["xvfb-run", "--auto-servernum", "freecad", "without.py"],
                                env={**os.environ, "FREECAD_USER_HOME": bare, "HOME": bare},
                                capture_output=True, timeout=PATIENCE_IN_SECONDS)
        self.assertEqual(result.returncode, 40, result.stderr)
