"""Runs the command for FreeCAD: with its preference, its progress dialog and its report view."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import FreeCAD

from .common.command import CommandError, Run, find_command
from .common.report import Report, Severity

PREFERENCES = "User parameter:BaseApp/Preferences/Mod/Fairshell"
# Most runs end sooner, and a dialog would only flicker.
_SECONDS_BEFORE_DIALOG = 0.5
_SECONDS_BETWEEN_UPDATES = 0.05


class Cancelled(CommandError):
    def __init__(self) -> None:
        super().__init__("Cancelled. Recompute to try again.")


def preferred_command() -> Path:
    return find_command(FreeCAD.ParamGet(PREFERENCES).GetString("Command"))


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fairshell-") as name:
        yield Path(name)


def run_command(subject: str, arguments: Sequence[str], folder: Path) -> Report:
    """Returns when the command has ended. Raises CommandError if it fails or is cancelled."""
    with Run(preferred_command(), arguments, folder) as run:
        while not run.wait(_SECONDS_BEFORE_DIALOG):
            if FreeCAD.GuiUp:
                _wait_with_dialog(subject, run)
        return run.report()


def show_messages(subject: str, report: Report) -> None:
    for message in report.messages:
        is_note = message.severity is Severity.NOTE
        show = FreeCAD.Console.PrintMessage if is_note else FreeCAD.Console.PrintWarning
        show(f"{subject}: {message.text}\n")


def _wait_with_dialog(subject: str, run: Run) -> None:
    import FreeCADGui
    from PySide import QtCore, QtGui

    dialog = QtGui.QProgressDialog(subject, "Cancel", 0, 100, FreeCADGui.getMainWindow())
    dialog.setWindowTitle("Fairshell")
    dialog.setMinimumWidth(360)
    dialog.setAutoReset(False)
    # The document is in the middle of a recompute, and must not be changed meanwhile.
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.show()
    try:
        while not run.wait(_SECONDS_BETWEEN_UPDATES):
            dialog.setLabelText(f"{subject}: {run.progress.stage}")
            dialog.setValue(round(100 * run.progress.fraction))
            QtGui.QApplication.processEvents()
            if dialog.wasCanceled():
                raise Cancelled()
    finally:
        dialog.reset()
        dialog.hide()
        dialog.deleteLater()
