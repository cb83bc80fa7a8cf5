"""Input fields, and the small dialog in which a command asks for its numbers."""

from __future__ import annotations

from collections.abc import Mapping

import FreeCAD
import FreeCADGui
from PySide import QtGui

_LONGEST_IN_MILLIMETRES = 1e12
_MOST_DIVISIONS = 200
_LEAST_WIDTH_IN_PIXELS = 110


def length_field(millimetres: float, least: float = -_LONGEST_IN_MILLIMETRES) -> QtGui.QWidget:
    """It shows and accepts the user's units."""
    field = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
    field.setProperty("unit", "mm")
    field.setProperty("minimum", float(least))
    field.setProperty("maximum", _LONGEST_IN_MILLIMETRES)
    # It would otherwise insist on room for its greatest value.
    field.setMinimumWidth(_LEAST_WIDTH_IN_PIXELS)
    set_length(field, millimetres)
    return field


def length_in(field: QtGui.QWidget) -> float:
    return float(field.property("rawValue"))


def set_length(field: QtGui.QWidget, millimetres: float) -> None:
    field.setProperty("rawValue", float(millimetres))


def ask(title: str, lengths: Mapping[str, float],
        counts: Mapping[str, int]) -> tuple[list[float], list[int]] | None:
    """The values that the user gives for these labels and defaults, or None after Cancel."""
    dialog = QtGui.QDialog(FreeCADGui.getMainWindow())
    dialog.setWindowTitle(title)
    form = QtGui.QFormLayout(dialog)
    length_fields = [length_field(value, least=0) for value in lengths.values()]
    count_fields = [QtGui.QSpinBox(minimum=1, maximum=_MOST_DIVISIONS) for _ in counts]
    for field, count in zip(count_fields, counts.values()):
        field.setValue(count)
    for label, field in zip([*lengths, *counts], length_fields + count_fields):
        form.addRow(label, field)
    buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form.addRow(buttons)
    try:
        if not dialog.exec_():
            return None
        return [length_in(each) for each in length_fields], [each.value() for each in count_fields]
    finally:
        dialog.deleteLater()


def outcome_of(feature: FreeCAD.DocumentObject) -> str:
    """The error of the last recompute, or what it made and its warnings."""
    if not feature.isValid():
        return str(feature.getStatusString())
    return "\n\n".join([feature.Summary, *feature.Messages])
