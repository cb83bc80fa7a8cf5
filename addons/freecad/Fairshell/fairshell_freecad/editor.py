"""Selects and drags parts of a cage in the 3D view.

The document's Cage property is the only state that lasts. Each change writes it in one step of
undo, and the editor reloads whenever it changes, by whatever cause. A drag moves only the overlay
until the button is released. The mouse is taken from Qt before FreeCAD's navigation sees it, so
the editor acts alike in every navigation style.
"""

from __future__ import annotations

import enum
from collections.abc import Callable
from dataclasses import dataclass

import FreeCAD
import FreeCADGui
from FreeCAD import Vector
from PySide import QtCore, QtGui

from . import cage_edits
from .cage_edits import Selection
from .cage_storage import CageError
from .common.cage import Cage
from .features import cage_of, set_cage, undoable
from .overlay import Overlay
from .picking import Camera, Pixel, pick

# A hand moves the mouse this far in a mere click.
_CLICK_PIXELS = 4


class Direction(enum.Enum):
    VIEW_PLANE = "View plane"
    X = "X"
    Y = "Y"
    Z = "Z"
    NORMAL = "Normal"


_AXES = {Direction.X: (1, 0, 0), Direction.Y: (0, 1, 0), Direction.Z: (0, 0, 1)}


@dataclass
class _Drag:
    start: Pixel
    grabbed: Selection
    along: Vector | None
    has_moved: bool = False


class Editor(QtCore.QObject):
    def __init__(self, feature: FreeCAD.DocumentObject, on_change: Callable[[], None]) -> None:
        super().__init__()
        self.cage = cage_of(feature)
        self.selection = Selection()
        self.direction = Direction.VIEW_PLANE
        self._feature = feature
        self._on_change = on_change
        self._drag: _Drag | None = None
        self._is_grabbing = False
        self._view = FreeCADGui.getDocument(feature.Document.Name).ActiveView
        if not hasattr(self._view, "getCameraNode"):
            raise CageError("A cage is edited in a 3D view. Switch to one first.")
        self._overlay = Overlay(self._view.getSceneGraph())
        self._viewport = active_viewport()
        self._viewport.installEventFilter(self)
        self._draw()

    def close(self) -> None:
        self._overlay.remove()
        try:
            self._viewport.removeEventFilter(self)
        except RuntimeError:  # The view has been closed already.
            pass

    def reload(self) -> None:
        self._drag = None
        self.cage = cage_of(self._feature)
        self.select(self.selection.within(self.cage))

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self._draw()
        self._on_change()

    def move(self, shift: Vector) -> None:
        self._commit("Move in cage", self._moved(shift))

    def sharpen(self, sharpness: float) -> None:
        self._commit("Crease cage" if sharpness else "Smooth cage",
                     cage_edits.sharpened(self.cage, self.selection, sharpness))

    def extrude(self, distance: float) -> None:
        self._commit("Extrude cage", cage_edits.extruded(self.cage, self.selection.faces, distance))

    def eventFilter(self, watched: QtCore.QObject, event: QtCore.QEvent) -> bool:
        """Takes the left button from its press on the cage to its release, and nothing else."""
        kind = event.type()
        if kind in (QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonDblClick):
            if event.buttons() == QtCore.Qt.LeftButton:
                self._is_grabbing = self._press(_pixel(event), event.modifiers())
            return self._is_grabbing
        if not self._is_grabbing:
            return False
        if kind == QtCore.QEvent.MouseMove:
            self._follow(_pixel(event))
            return True
        if kind == QtCore.QEvent.MouseButtonRelease:
            if event.button() == QtCore.Qt.LeftButton:
                self._is_grabbing = False
                self._release(_pixel(event))
            return True
        return False

    def _press(self, pixel: Pixel, modifiers: QtCore.Qt.KeyboardModifiers) -> bool:
        if modifiers not in (QtCore.Qt.NoModifier, QtCore.Qt.ControlModifier):
            return False
        grabbed = pick(self.cage, self._camera(), pixel)
        if modifiers == QtCore.Qt.ControlModifier:
            self.select(self.selection.toggled(grabbed))
        elif grabbed:
            self.select(self.selection if self.selection.includes(grabbed) else grabbed)
            self._drag = _Drag(pixel, grabbed, self._axis())
        else:
            self.select(Selection())
        return bool(grabbed)

    def _follow(self, pixel: Pixel) -> None:
        drag = self._drag
        if drag is None:
            return
        drag.has_moved |= max(abs(a - b) for a, b in zip(pixel, drag.start)) > _CLICK_PIXELS
        if drag.has_moved:
            self._overlay.show_points(self._moved(self._shift(drag, pixel)))

    def _release(self, pixel: Pixel) -> None:
        self._follow(pixel)
        drag, self._drag = self._drag, None
        if drag is not None and drag.has_moved:
            self.move(self._shift(drag, pixel))
        elif drag is not None:
            self.select(drag.grabbed)

    def _axis(self) -> Vector | None:
        if self.direction is Direction.NORMAL:
            return cage_edits.normal(self.cage, self.selection)
        return Vector(_AXES[self.direction]) if self.direction in _AXES else None

    def _shift(self, drag: _Drag, pixel: Pixel) -> Vector:
        anchor = cage_edits.centre(self.cage, drag.grabbed.all_vertices(self.cage))
        return self._camera().shift(anchor, drag.start, pixel, drag.along)

    def _moved(self, shift: Vector) -> Cage:
        return cage_edits.moved(self.cage, self.selection.all_vertices(self.cage), shift)

    def _commit(self, name: str, cage: Cage) -> None:
        if cage != self.cage:
            with undoable(self._feature.Document, name):
                set_cage(self._feature, cage)
        self.reload()

    def _camera(self) -> Camera:
        return Camera.of(self._view.getCameraNode(), self._viewport.width(),
                         self._viewport.height(), self._feature.getGlobalPlacement())

    def _draw(self) -> None:
        self._overlay.show(self.cage, self.selection, self._feature.getGlobalPlacement())


def active_viewport() -> QtGui.QWidget:
    """The widget that gets the mouse events of the active 3D view."""
    window = FreeCADGui.getMainWindow().findChild(QtGui.QMdiArea).currentSubWindow()
    return window.findChild(QtGui.QGraphicsView).viewport()


def _pixel(event: QtGui.QMouseEvent) -> Pixel:
    return event.pos().x(), event.pos().y()
