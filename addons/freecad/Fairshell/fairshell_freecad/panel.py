"""The task panel that is open while a cage is edited."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import cage_edits, icon
from .cage_storage import CageError
from .common.cage import SHARP
from .editor import Direction, Editor
from .forms import length_field, length_in, outcome_of, set_length

# QDialogButtonBox.Close, as the plain number that FreeCAD takes with both Qt 5 and Qt 6.
_CLOSE_BUTTON = 0x00200000
_HINT = "Click or drag a vertex, an edge or a face. Ctrl+click selects several."


class EditPanel:
    def __init__(self, feature: FreeCAD.DocumentObject) -> None:
        self._feature = feature
        self.editor = Editor(feature, self._refresh)
        self.form = QtGui.QWidget()
        self.form.setWindowTitle("Edit cage")
        self.form.setWindowIcon(QtGui.QIcon(icon("fairshell-edit")))
        layout = QtGui.QFormLayout(self.form)
        layout.addRow(QtGui.QLabel(_HINT, wordWrap=True))

        direction = QtGui.QComboBox(objectName="direction")
        direction.addItems([each.value for each in Direction])
        direction.currentTextChanged.connect(self._set_direction)
        layout.addRow("Drag along", direction)

        self._position = [length_field(0) for _ in "XYZ"]
        self._shown_position = [""] * 3
        for axis, field in enumerate(self._position):
            field.setObjectName("XYZ"[axis])
            field.editingFinished.connect(partial(self._set_coordinate, axis))
            layout.addRow("XYZ"[axis], field)

        sharpness = QtGui.QDoubleSpinBox(minimum=0.1, maximum=SHARP, decimals=1)
        sharpness.setValue(SHARP)
        sharpness.setToolTip("10 is sharp. Less gives a rounded edge, except with the method g1")
        self._crease = self._button("Crease", lambda: self.editor.sharpen(sharpness.value()))
        self._smooth = self._button("Smooth", lambda: self.editor.sharpen(0))
        layout.addRow(self._crease, sharpness)
        layout.addRow(self._smooth, QtGui.QWidget())

        distance = length_field(self._mean_edge_length())
        self._extrude = self._button("Extrude", lambda: self.editor.extrude(length_in(distance)))
        layout.addRow(self._extrude, distance)

        self._outcome = QtGui.QLabel(objectName="outcome", wordWrap=True)
        self._outcome.setTextFormat(QtCore.Qt.PlainText)
        layout.addRow(self._outcome)
        self._refresh()

    def getStandardButtons(self) -> int:
        return _CLOSE_BUTTON

    def isAllowedAlterDocument(self) -> bool:
        return True

    def accept(self) -> bool:
        """Enter ends a number, and not the editing."""
        return False

    def reject(self) -> bool:
        FreeCADGui.getDocument(self._feature.Document.Name).resetEdit()
        return True

    def _button(self, text: str, edit: Callable[[], None]) -> QtGui.QPushButton:
        def on_click() -> None:
            try:
                edit()
            except CageError as error:
                self._outcome.setText(str(error))

        button = QtGui.QPushButton(text, objectName=text)
        button.clicked.connect(on_click)
        return button

    def _mean_edge_length(self) -> float:
        """Rounded to two digits."""
        cage = self.editor.cage
        lengths = [FreeCAD.Vector(cage.points[a]).distanceToPoint(FreeCAD.Vector(cage.points[b]))
                   for a, b in cage.edges()]
        return float(f"{sum(lengths) / max(len(lengths), 1):.2g}")

    def _selection_centre(self) -> FreeCAD.Vector:
        cage, selection = self.editor.cage, self.editor.selection
        if not selection:
            return FreeCAD.Vector()
        return cage_edits.centre(cage, selection.all_vertices(cage))

    def _set_direction(self, text: str) -> None:
        self.editor.direction = Direction(text)

    def _set_coordinate(self, axis: int) -> None:
        field = self._position[axis]
        # Merely leaving a field must not round the coordinate to the digits that it shows.
        if self.editor.selection and field.property("text") != self._shown_position[axis]:
            self._shown_position[axis] = field.property("text")
            shift = FreeCAD.Vector()
            shift[axis] = length_in(field) - self._selection_centre()[axis]
            self.editor.move(shift)

    def _refresh(self) -> None:
        selection = self.editor.selection
        for axis, coordinate in enumerate(self._selection_centre()):
            set_length(self._position[axis], coordinate)
            self._shown_position[axis] = self._position[axis].property("text")
        for widget in (*self._position, self._crease, self._smooth):
            widget.setEnabled(bool(selection))
        self._extrude.setEnabled(bool(selection.faces))
        self._outcome.setText(outcome_of(self._feature))
