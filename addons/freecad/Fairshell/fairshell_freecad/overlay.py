"""Draws a cage and its selection over everything else in a 3D view."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from FreeCAD import Placement
from pivy import coin

from .cage_edits import Selection
from .common.cage import Cage

_CAGE_COLOUR = 0.95, 0.5, 0.05
_SHARP_COLOUR = 0.85, 0.05, 0.55
_SELECTED_COLOUR = 0.1, 0.85, 0.1


class Overlay:
    def __init__(self, scene: coin.SoGroup) -> None:
        self._scene = scene
        self._root = coin.SoAnnotation()
        self._transform = coin.SoTransform()
        self._points = coin.SoCoordinate3()
        unpickable = coin.SoPickStyle()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        unlit = coin.SoLightModel()
        unlit.model = coin.SoLightModel.BASE_COLOR
        for node in unpickable, unlit, self._transform, self._points:
            self._root.addChild(node)
        self._selected_faces = self._add(coin.SoIndexedFaceSet(), _SELECTED_COLOUR, 1, 0.6)
        self._edges = self._add(coin.SoIndexedLineSet(), _CAGE_COLOUR, 1.5)
        self._creases = self._add(coin.SoIndexedLineSet(), _SHARP_COLOUR, 4)
        self._selected_edges = self._add(coin.SoIndexedLineSet(), _SELECTED_COLOUR, 3)
        self._vertices = self._add(coin.SoIndexedPointSet(), _CAGE_COLOUR, 7)
        self._corners = self._add(coin.SoIndexedPointSet(), _SHARP_COLOUR, 11)
        self._selected_vertices = self._add(coin.SoIndexedPointSet(), _SELECTED_COLOUR, 10)
        # The view may be closed before the overlay is.
        scene.ref()
        scene.addChild(self._root)
        self._allow_picking_of_shapes(False)

    def remove(self) -> None:
        self._scene.removeChild(self._root)
        self._allow_picking_of_shapes(True)
        self._scene.unref()

    def show(self, cage: Cage, selection: Selection, placement: Placement) -> None:
        self._transform.translation.setValue(*placement.Base)
        self._transform.rotation.setValue(*placement.Rotation.Q)
        self.show_points(cage)
        _set_loops(self._selected_faces, (cage.faces[face] for face in selection.faces))
        _set_loops(self._edges, cage.edges())
        _set_loops(self._creases, cage.creases)
        _set_loops(self._selected_edges, selection.edges)
        _set_indices(self._vertices, range(len(cage.points)))
        _set_indices(self._corners, cage.corners)
        _set_indices(self._selected_vertices, selection.vertices)

    def show_points(self, cage: Cage) -> None:
        """Enough while only positions change."""
        self._points.point.setNum(len(cage.points))
        self._points.point.setValues(0, len(cage.points), cage.points)

    def _allow_picking_of_shapes(self, allowed: bool) -> None:
        """FreeCAD would light up the solid's face under the mouse, though a click is the cage's."""
        for name in "selectionRole", "selectionEnabled":  # In FreeCAD 0.20 and in 1.0.
            field = self._scene.getField(name)
            if field is not None:
                field.setValue(allowed)

    def _add(self, shape: coin.SoIndexedShape, colour: tuple[float, float, float], pixels: float,
             transparency: float = 0) -> coin.SoIndexedShape:
        material = coin.SoMaterial()
        material.diffuseColor = colour
        material.transparency = transparency
        style = coin.SoDrawStyle()
        style.lineWidth = style.pointSize = pixels
        for node in material, style, shape:
            self._root.addChild(node)
        return shape


def _set_loops(shape: coin.SoIndexedShape, loops: Iterable[Sequence[int]]) -> None:
    _set_indices(shape, (index for loop in loops for index in (*loop, -1)))


def _set_indices(shape: coin.SoIndexedShape, indices: Iterable[int]) -> None:
    values = list(indices)
    shape.coordIndex.setNum(len(values))
    if values:
        shape.coordIndex.setValues(0, len(values), values)
