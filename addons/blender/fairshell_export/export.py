"""Turns parts into one STEP or IGES file, by one run of the command or several.

One run has one method, but a selection may mix subdivided objects with others. So each of the
others first becomes the control mesh of its surface. Then every part is a Catmull-Clark cage, and
a last run writes their limits together.
"""

from __future__ import annotations

import enum
import tempfile
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .common.cage import Cage, obj_text, parse_control_mesh
from .common.command import CommandError, Progress, Run, option
from .common.report import Message, Report, Severity
from .parts import Part

_MESH_FILE = "mesh.obj"
_CONTROL_MESH_FILE = "control.obj"


class Surface(enum.Enum):
    """What an object without a Subdivision Surface modifier becomes."""
    THROUGH_VERTICES = "THROUGH_VERTICES"
    FIT = "FIT"


@dataclass(frozen=True)
class Settings:
    """Lengths are in the file's unit, and 0 leaves them to the command."""
    output: Path
    unit: str
    layout: str
    continuity: str
    tolerance: float
    surface: Surface
    crease_degrees: float
    fit_tolerance: float


class Export:
    """Proceeds only within `advance`, and must be closed."""

    def __init__(self, command: Path, parts: Sequence[Part], settings: Settings) -> None:
        self.messages: list[Message] = []
        self.summary = ""
        self.progress = Progress()
        self._command = command
        self._settings = settings
        self._scratch = tempfile.TemporaryDirectory(prefix="fairshell-")
        self._folder = Path(self._scratch.name)
        self._runs_done = 0
        self._run_count = 1 if len(parts) == 1 else 1 + sum(not p.is_subdivided for p in parts)
        self._work = self._export(parts)

    def advance(self, seconds: float) -> bool:
        """Waits for about this long, and tells whether the file is written."""
        run = next(self._work, None)
        if run is None:
            return True
        run.wait(seconds)
        fraction = (self._runs_done + run.progress.fraction) / self._run_count
        self.progress = Progress(fraction, run.progress.stage)
        return False

    def close(self) -> None:
        """Cancels what is unfinished."""
        self._work.close()
        self._scratch.cleanup()

    def _export(self, parts: Sequence[Part]) -> Generator[Run, None, None]:
        settings = self._settings
        output = [f"--output={settings.output}", f"--unit={settings.unit}",
                  f"--faces={settings.layout}", f"--continuity={settings.continuity}"]
        if len(parts) == 1 and not parts[0].is_subdivided:
            arguments = self._surface_arguments() + output + [f"--name={parts[0].name}"]
            report = yield from self._run({parts[0].name: parts[0].cage}, arguments)
        else:
            cages = {}
            for part in parts:
                cages[part.name] = yield from self._control_mesh(part)
            # Blender does not weld either, and a seam shows on the screen.
            limit = ["convert", _MESH_FILE, "--method=limit", "--no-weld",
                     *option("tolerance", settings.tolerance)]
            report = yield from self._run(cages, limit + output)
        self.summary = report.summary()

    def _surface_arguments(self) -> list[str]:
        settings = self._settings
        if settings.surface is Surface.FIT:
            return ["fit", _MESH_FILE, *option("tolerance", settings.fit_tolerance)]
        return ["convert", _MESH_FILE, "--method=fair", *option("tolerance", settings.tolerance),
                f"--crease-angle={settings.crease_degrees!r}"]

    def _control_mesh(self, part: Part) -> Generator[Run, None, Cage]:
        if part.is_subdivided:
            return part.cage
        yield from self._run({part.name: part.cage}, self._surface_arguments() + [
            f"--control-mesh={_CONTROL_MESH_FILE}", "--output=unused.brep", "--faces=packed"])
        return parse_control_mesh((self._folder / _CONTROL_MESH_FILE).read_text("utf-8"))

    def _run(self, cages: dict[str, Cage], arguments: list[str]) -> Generator[Run, None, Report]:
        (self._folder / _MESH_FILE).write_text(obj_text(cages), "utf-8")
        subject = f"'{next(iter(cages))}': " if len(cages) == 1 else ""
        with Run(self._command, arguments, self._folder) as run:
            while not run.wait(0):
                yield run
            try:
                report = run.report()
            except CommandError as error:
                raise CommandError(subject + str(error)) from None
        self._runs_done += 1
        self.messages += [Message(subject + each.text, each.severity) for each in report.messages]
        if len(cages) > 1:
            self.messages += _folded_parts(cages, report)
        return report


def _folded_parts(cages: dict[str, Cage], report: Report) -> list[Message]:
    """The command numbers faces from 1 through all the parts, which tells a user little."""
    messages = []
    folded_faces = report.folded_faces
    first_face = 1
    for name, cage in cages.items():
        if any(first_face <= face < first_face + len(cage.faces) for face in folded_faces):
            messages.append(Message(f"'{name}' has folds", Severity.SURFACE))
        first_face += len(cage.faces)
    return messages
