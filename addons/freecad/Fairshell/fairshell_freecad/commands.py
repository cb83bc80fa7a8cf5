"""The buttons of the toolbar."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

from . import features, icon, primitives
from .cage_storage import CageError
from .common.cage import Cage
from .common.command import CommandError
from .forms import ask, outcome_of
from .running import Cancelled, preferred_command

_MESH_FILES = ("Meshes (*.obj *.ply *.off *.stl *.usda *.usd *.glb *.gltf *.fbx *.3mf);;"
               "All files (*)")
# A smooth surface through the vertices of a flat side must dip between them.
_METHOD_FOR_FLAT_SIDES = "limit"


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    tip: str
    action: Callable[[], None]
    # What the one selected object must be, for a command that needs one.
    accepts: Callable[[FreeCAD.DocumentObject], bool] | None = None

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tip,
                "Pixmap": icon(self.name.lower().replace("_", "-"))}

    def IsActive(self) -> bool:
        if FreeCADGui.Control.activeDialog():
            return False
        selected = FreeCADGui.Selection.getSelection()
        return self.accepts is None or (len(selected) == 1 and self.accepts(selected[0]))

    def Activated(self) -> None:
        try:
            preferred_command()
            self.action()
        except Cancelled:
            pass
        except (CommandError, CageError) as error:
            _warn(str(error))


def _warn(text: str) -> None:
    QtGui.QMessageBox.warning(FreeCADGui.getMainWindow(), "Fairshell", text)


def _selected() -> FreeCAD.DocumentObject:
    return FreeCADGui.Selection.getSelection()[0]


def _present(feature: FreeCAD.DocumentObject) -> None:
    """Selects a new feature, which shows its properties, and tells of any trouble with it."""
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(feature)
    if not feature.isValid():
        _warn(outcome_of(feature))


def _add_smooth_solid(cage: Cage, label: str, method: str = "g1") -> None:
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    is_first = not document.Objects
    with features.undoable(document, "Smooth solid"):
        feature = features.make_smooth_solid(document, cage)
        feature.Label, feature.Method = label, method
    if is_first:
        FreeCADGui.SendMsgToActiveView("ViewFit")
    _present(feature)


def _box() -> None:
    answer = ask("Smooth box", {"Length": 40, "Width": 40, "Height": 40},
                 {"Divisions in x": 2, "Divisions in y": 2, "Divisions in z": 2})
    if answer:
        (length, width, height), (in_x, in_y, in_z) = answer
        cage = primitives.box((length, width, height), (in_x, in_y, in_z))
        _add_smooth_solid(cage, "Smooth box", _METHOD_FOR_FLAT_SIDES)


def _cylinder() -> None:
    answer = ask("Smooth cylinder", {"Radius": 20, "Height": 40}, {"Sides": 8, "Divisions": 2})
    if answer:
        (radius, height), (around, along) = answer
        cage = primitives.cylinder(radius, height, around, along)
        _add_smooth_solid(cage, "Smooth cylinder", _METHOD_FOR_FLAT_SIDES)


def _torus() -> None:
    answer = ask("Smooth torus", {"Radius": 30, "Tube radius": 10},
                 {"Divisions of the ring": 8, "Divisions of the tube": 4})
    if answer:
        (radius, tube_radius), (around, across) = answer
        _add_smooth_solid(primitives.torus(radius, tube_radius, around, across), "Smooth torus")


def _from_file() -> None:
    file, _ = QtGui.QFileDialog.getOpenFileName(
        FreeCADGui.getMainWindow(), "Smooth solid from a cage file", "", _MESH_FILES)
    if file:
        _add_smooth_solid(features.read_cage(file), Path(file).stem)


def _edit() -> None:
    feature = _selected()
    FreeCADGui.getDocument(feature.Document.Name).setEdit(feature)


def _fit() -> None:
    mesh = _selected()
    tolerance = float(f"{mesh.Mesh.BoundBox.DiagonalLength / 1000:.2g}")
    answer = ask("Fit", {"Tolerance": tolerance, "Fill holes up to": 0}, {})
    if answer:
        with features.undoable(mesh.Document, "Fit"):
            feature = features.make_fit(mesh)
            feature.Tolerance, feature.FillHoles = answer[0]
        mesh.Visibility = not feature.isValid()
        _present(feature)


def _surface_from_points() -> None:
    cloud = _selected()
    answer = ask("Surface from points", {"Smooth ripples shorter than": 0}, {})
    if answer:
        with features.undoable(cloud.Document, "Surface from points"):
            feature = features.make_surface_from_points(cloud)
            (feature.Smoothing,) = answer[0]
        _present(feature)


COMMANDS = [
    Command("Fairshell_Box", "Smooth box", "Makes a smooth solid from a box cage", _box),
    Command("Fairshell_Cylinder", "Smooth cylinder", "Makes a smooth solid from a cylinder cage",
            _cylinder),
    Command("Fairshell_Torus", "Smooth torus", "Makes a smooth solid from a torus cage", _torus),
    Command("Fairshell_File", "Smooth solid from file",
            "Makes a smooth solid from the cage in a mesh file", _from_file),
    Command("Fairshell_Edit", "Edit cage",
            "Drags, creases and extrudes the cage of the selected smooth solid", _edit,
            features.is_smooth_solid),
    Command("Fairshell_Fit", "Fit", "Fits a smooth solid or shell to the selected mesh", _fit,
            features.is_mesh),
    Command("Fairshell_Heights", "Surface from points",
            "Makes a smooth face through the selected point cloud", _surface_from_points,
            features.is_point_cloud),
]
