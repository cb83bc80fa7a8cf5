"""The parametric objects. Each recompute writes its input to a file and runs the command on it.

Documents name this module, its classes and their properties, so those names must stay. All state
is in properties of FreeCAD's own types: without the workbench a document still opens, shows its
last shapes, and loses nothing when it is saved again.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import FreeCAD
import Part

from .cage_storage import parse_stored, stored_text
from .common.cage import Cage, obj_text, parse_control_mesh
from .common.command import CommandError, option
from .reattachment import CLASS_PROPERTY
from .running import run_command, scratch_folder, show_messages

_METHODS = ["g1", "fair", "similar", "direct", "limit", "thin-plate"]
_LAYOUTS = ["packed", "cad", "quad", "bezier"]
_AUTO = "auto"
_FAIRINGS = [_AUTO, "geometric", "parametric"]
_CONTINUITIES = ["g1", "g2"]
_NO_CREASE_ANGLE = 180
_MILLIMETRES_IN = {None: 1, "mm": 1, "cm": 10, "m": 1000, "in": 25.4}


class Stateless:
    """A proxy of which a document saves only the class."""

    def dumps(self) -> None:
        pass

    def loads(self, state: None) -> None:
        pass

    # Their names before FreeCAD 0.21.2.
    __getstate__ = dumps
    __setstate__ = loads


class Feature(Stateless):
    icon_name: str

    def __init__(self, feature: FreeCAD.DocumentObject) -> None:
        feature.Proxy = self
        _add(feature, "String", CLASS_PROPERTY, "The kind of feature", type(self).__name__)
        feature.setPropertyStatus(CLASS_PROPERTY, "Hidden")
        for name, kind, tip in (("Summary", "String", "What the last recompute made"),
                                ("Messages", "StringList", "Its warnings and notes")):
            feature.addProperty(f"App::Property{kind}", name, "Result", tip)
            feature.setPropertyStatus(name, ["ReadOnly", "Output"])

    def write_input(self, feature: FreeCAD.DocumentObject, folder: Path) -> list[str]:
        """Returns the command's arguments, but for those of the output."""
        raise NotImplementedError

    def execute(self, feature: FreeCAD.DocumentObject) -> None:
        with scratch_folder() as folder:
            arguments = self.write_input(feature, folder) + ["--output=shape.brep"]
            report = run_command(feature.Label, arguments, folder)
            shape = Part.Shape()
            shape.importBrep(str(folder / "shape.brep"))
        feature.Shape = shape
        feature.Summary = report.summary()
        feature.Messages = [message.text for message in report.messages]
        show_messages(feature.Label, report)

    def complete(self, feature: FreeCAD.DocumentObject) -> None:
        """Adds the properties that a stored document may lack."""

    def onDocumentRestored(self, feature: FreeCAD.DocumentObject) -> None:
        with _leaving_untouched(feature):
            self.complete(feature)
            _provide_view(feature)


class CappedFeature(Feature):
    """One whose surface may have irregular vertices."""

    def __init__(self, feature: FreeCAD.DocumentObject) -> None:
        super().__init__(feature)
        self.complete(feature)

    def complete(self, feature: FreeCAD.DocumentObject) -> None:
        if not hasattr(feature, "Continuity"):
            _add(feature, "Enumeration", "Continuity", "g2 also makes the curvature continuous. "
                 "It is not for the methods g1 and thin-plate", _CONTINUITIES)


class SmoothSolid(CappedFeature):
    icon_name = "preferences-fairshell"

    def __init__(self, feature: FreeCAD.DocumentObject) -> None:
        super().__init__(feature)
        _add(feature, "String", "Cage", "The polygons and their sharpness, as JSON", "")
        feature.setPropertyStatus("Cage", "Hidden")
        _add(feature, "Enumeration", "Method",
             "limit is the subdivision surface within the cage. The others pass through its "
             "vertices", _METHODS)
        _add(feature, "Enumeration", "Layout", "What one face covers", _LAYOUTS)
        _add(feature, "Enumeration", "Fairing", "What the method g1 minimises", _FAIRINGS)
        _add(feature, "Length", "Tolerance", "How far the faces may lie from the exact surface. "
             "0 stands for a ten-thousandth of the diagonal", 0)
        _add(feature, "Angle", "CreaseAngle",
             "Edges whose faces meet at more than this are sharp", _NO_CREASE_ANGLE)

    def write_input(self, feature: FreeCAD.DocumentObject, folder: Path) -> list[str]:
        (folder / "cage.obj").write_text(obj_text({"cage": cage_of(feature)}), "utf-8")
        arguments = ["convert", "cage.obj", "--no-weld", f"--method={feature.Method}",
                     f"--faces={feature.Layout}", *option("tolerance", feature.Tolerance.Value)]
        if feature.CreaseAngle.Value < _NO_CREASE_ANGLE:
            arguments.append(f"--crease-angle={feature.CreaseAngle.Value!r}")
        if feature.Method == "g1":
            arguments += _choice("fairing", feature.Fairing)
        return arguments + _continuity(feature)


class Fit(CappedFeature):
    icon_name = "fairshell-fit"

    def __init__(self, feature: FreeCAD.DocumentObject) -> None:
        super().__init__(feature)
        _add(feature, "Link", "Source", "The mesh", None)
        _add(feature, "Enumeration", "Layout", "What one face covers", [_AUTO, *_LAYOUTS])
        _add(feature, "Length", "Tolerance", "How far the surface may lie from the mesh. "
             "0 stands for a thousandth of the diagonal", 0)
        _add(feature, "Angle", "CreaseAngle", "Edges whose faces meet at more than this are "
             "sharp. 0 finds the sharp edges, and 180 allows none", 0)
        _add(feature, "Length", "FillHoles", "Holes up to this size are closed", 0)

    def write_input(self, feature: FreeCAD.DocumentObject, folder: Path) -> list[str]:
        if not is_mesh(feature.Source):
            raise CommandError("The Source must be a mesh.")
        feature.Source.Mesh.write(str(folder / "mesh.ply"))
        return ["fit", "mesh.ply", *_choice("faces", feature.Layout), *_continuity(feature),
                *option("tolerance", feature.Tolerance.Value),
                *option("crease-angle", feature.CreaseAngle.Value),
                *option("fill-holes", feature.FillHoles.Value)]


class SurfaceFromPoints(Feature):
    icon_name = "fairshell-heights"

    def __init__(self, feature: FreeCAD.DocumentObject) -> None:
        super().__init__(feature)
        _add(feature, "Link", "Source", "The point cloud, whose heights are along z", None)
        _add(feature, "Length", "Smoothing", "Ripples shorter than this are damped. "
             "At 0 the surface passes through every point", 0)
        _add(feature, "FloatConstraint", "Tension",
             "Draws the surface tighter between the points", (0.0, 0.0, 0.99, 0.05))
        _add(feature, "Length", "Tolerance", "How far the face may lie from the exact surface. "
             "0 stands for a ten-thousandth of the diagonal", 0)
        _add(feature, "Bool", "Solid", "Adds walls, and a floor at the height of Base", False)
        _add(feature, "Distance", "Base", "The height of the solid's floor", 0)

    def write_input(self, feature: FreeCAD.DocumentObject, folder: Path) -> list[str]:
        if not is_point_cloud(feature.Source):
            raise CommandError("The Source must be a point cloud.")
        with open(folder / "points.csv", "w", encoding="utf-8") as file:
            file.writelines(f"{x!r},{y!r},{z!r}\n" for x, y, z in feature.Source.Points.Points)
        return ["heights", "points.csv", "--columns=1,2,3",
                *option("smoothing", feature.Smoothing.Value),
                *option("tension", feature.Tension), *option("tolerance", feature.Tolerance.Value),
                *([f"--base={feature.Base.Value!r}"] if feature.Solid else [])]


def is_mesh(source: FreeCAD.DocumentObject | None) -> bool:
    return source is not None and source.isDerivedFrom("Mesh::Feature")


def is_point_cloud(source: FreeCAD.DocumentObject | None) -> bool:
    return source is not None and source.isDerivedFrom("Points::Feature")


def is_smooth_solid(feature: FreeCAD.DocumentObject) -> bool:
    return isinstance(getattr(feature, "Proxy", None), SmoothSolid)


def make_smooth_solid(document: FreeCAD.Document, cage: Cage) -> FreeCAD.DocumentObject:
    feature = _make(document, SmoothSolid, "Smooth solid")
    set_cage(feature, cage)
    return feature


def make_fit(mesh: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    return _make_from(mesh, Fit, "Fit")


def make_surface_from_points(cloud: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    return _make_from(cloud, SurfaceFromPoints, "Surface from points")


def reattach(feature: FreeCAD.DocumentObject) -> None:
    """Restores the class that a feature names, and leaves its properties as they are."""
    for kind in SmoothSolid, Fit, SurfaceFromPoints:
        if kind.__name__ == getattr(feature, CLASS_PROPERTY):
            with _leaving_untouched(feature):
                feature.Proxy = kind.__new__(kind)
                feature.Proxy.onDocumentRestored(feature)


def cage_of(feature: FreeCAD.DocumentObject) -> Cage:
    return parse_stored(feature.Cage)


def set_cage(feature: FreeCAD.DocumentObject, cage: Cage) -> None:
    feature.Cage = stored_text(cage)


def read_cage(file: str | os.PathLike[str]) -> Cage:
    """The repaired cage in any mesh file that the command reads, in millimetres."""
    path = Path(file).absolute()
    with scratch_folder() as folder:
        facts = run_command(path.name, ["inspect", str(path)], folder)
        show_messages(path.name, facts)
        # A cage is the control mesh of its own limit. The shape is not wanted, so it may be rough.
        low, high = map(FreeCAD.Vector, map(tuple, facts.record["box"]))
        run_command(path.name, ["convert", str(path), "--method=limit", "--faces=packed",
                                *option("tolerance", (high - low).Length),
                                "--control-mesh=cage.obj", "--output=unused.brep"], folder)
        cage = parse_control_mesh((folder / "cage.obj").read_text("utf-8"))
    scale = _MILLIMETRES_IN[facts.record["unit"]]
    return replace(cage, points=[(scale * x, scale * y, scale * z) for x, y, z in cage.points])


@contextmanager
def undoable(document: FreeCAD.Document, name: str) -> Iterator[None]:
    """One step of undo, which takes in the recompute so that an undo brings the shapes back."""
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


@contextmanager
def _leaving_untouched(feature: FreeCAD.DocumentObject) -> Iterator[None]:
    was_touched = "Touched" in feature.State
    yield
    if not was_touched:
        feature.purgeTouched()


def _continuity(feature: FreeCAD.DocumentObject) -> list[str]:
    return ["--continuity=g2"] if feature.Continuity == "g2" else []


def _choice(name: str, value: str) -> list[str]:
    return [] if value == _AUTO else [f"--{name}={value}"]


def _add(feature: FreeCAD.DocumentObject, kind: str, name: str, tip: str, value: object) -> None:
    feature.addProperty(f"App::Property{kind}", name, "Fairshell", tip)
    setattr(feature, name, value)


def _make(document: FreeCAD.Document, kind: type[Feature], label: str) -> FreeCAD.DocumentObject:
    feature = document.addObject("Part::FeaturePython", kind.__name__)
    feature.Label = label
    kind(feature)
    _provide_view(feature)
    return feature


def _make_from(source: FreeCAD.DocumentObject, kind: type[Feature],
               label: str) -> FreeCAD.DocumentObject:
    feature = _make(source.Document, kind, label)
    # Beside its source, so that a container's placement moves both.
    container = source.getParentGeoFeatureGroup()
    if container is not None:
        container.addObject(feature)
    feature.Source = source
    return feature


def _provide_view(feature: FreeCAD.DocumentObject) -> None:
    """A document that was saved without a window, or without the workbench, has none."""
    if FreeCAD.GuiUp:
        from .view_provider import ViewProvider
        if not isinstance(feature.ViewObject.Proxy, ViewProvider):
            ViewProvider(feature.ViewObject)
