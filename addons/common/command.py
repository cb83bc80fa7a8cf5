"""Finds the fairshell command, and runs it without blocking the host's window.

The command draws its progress only on a terminal, so its standard error is a pseudo-terminal.
Its report goes to an unnamed file, which cannot fill up as a pipe would. Arguments are passed as
a list, and no shell sees them.
"""

from __future__ import annotations

import os
import re
import select
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .report import Report

HOW_TO_GET = ("Install Fairshell's Debian package, which './dev package' builds in its source "
              "folder, or give the command's place in the add-on's preferences.")

# A program started from a desktop menu often lacks these on its path.
_USUAL_FOLDERS = ("~/.local/bin", "/usr/local/bin")
# Time for a cancelled command to remove its unfinished files, before it is killed.
_SECONDS_TO_CLEAR_UP = 5
_PROGRESS_LINE = re.compile(rb"\[[#.]+\] (\d+)% ([^\r\n]*)")
_ERROR_PREFIX = "fairshell: "


class CommandError(Exception):
    """The command is missing or has failed. The text is meant for the user."""


@dataclass(frozen=True)
class Progress:
    fraction: float = 0
    stage: str = "starting"


def find_command(preference: str = "") -> Path:
    """The command that the preference names, itself or by its folder, or else the one on the path.

    A preference that names no program is an error: another version must not run in its stead.
    """
    if os.name != "posix":
        raise CommandError("Fairshell needs Linux or another POSIX system.")
    if preference:
        place = Path(os.path.expanduser(preference))
        found = shutil.which(str(place / "fairshell" if place.is_dir() else place))
        problem = f"The preferences name '{preference}', which is not a program."
    else:
        folders = os.get_exec_path() + [os.path.expanduser(name) for name in _USUAL_FOLDERS]
        found = shutil.which("fairshell", path=os.pathsep.join(folders))
        problem = "The fairshell command was not found."
    if found is None:
        raise CommandError(f"{problem} {HOW_TO_GET}")
    return Path(found).absolute()


def option(name: str, value: float) -> list[str]:
    """A numeric option, or nothing for 0, which leaves the choice to the command."""
    return [f"--{name}={value!r}"] if value else []


class Run:
    """One run of the command, in a working folder. Leaving a `with` block closes it."""

    def __init__(self, command: Path, arguments: Sequence[str], folder: Path) -> None:
        self.progress = Progress()
        self._command = command
        self._folder = folder
        self._printed = b""
        self._report_file = tempfile.TemporaryFile()
        self._terminal, terminal_of_command = os.openpty()
        try:
            # In a process group of its own, so that a cancel reaches through a wrapper script.
            self._process = subprocess.Popen(
                [str(command), *arguments, "--report=-"], cwd=folder, stdin=subprocess.DEVNULL,
                stdout=self._report_file, stderr=terminal_of_command, start_new_session=True)
        except OSError as error:
            self._close_files()
            raise CommandError(f"Cannot run '{command}': {error.strerror}.") from None
        finally:
            os.close(terminal_of_command)

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def wait(self, seconds: float) -> bool:
        """Follows the progress for about this long. Tells whether the command has ended."""
        try:
            self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            pass
        self._read_terminal()
        return self._process.returncode is not None

    def report(self) -> Report:
        """The result of a run that has ended. Raises CommandError if it failed."""
        if self._process.returncode != 0:
            raise CommandError(self._failure())
        self._report_file.seek(0)
        try:
            return Report.parse(self._report_file.read())
        except ValueError:
            raise CommandError(
                f"'{self._command}' gave no report. Is it the fairshell command?") from None

    def close(self) -> None:
        """Cancels the command if it still runs. Existing output files then stay as they were."""
        if self._process.poll() is None:
            os.killpg(self._process.pid, signal.SIGTERM)
            if not self.wait(_SECONDS_TO_CLEAR_UP):
                os.killpg(self._process.pid, signal.SIGKILL)
                self._process.wait()
        self._close_files()

    def _close_files(self) -> None:
        if not self._report_file.closed:
            self._report_file.close()
            os.close(self._terminal)

    def _read_terminal(self) -> None:
        while select.select([self._terminal], [], [], 0)[0]:
            try:
                text = os.read(self._terminal, 4096)
            except OSError:  # Linux's way to say that the other end is closed.
                break
            if not text:
                break
            self._printed += text
        lines = _PROGRESS_LINE.findall(self._printed)
        if lines:
            percent, stage = lines[-1]
            self.progress = Progress(int(percent) / 100, stage.decode("utf-8", "replace").strip())

    def _failure(self) -> str:
        status = self._process.returncode
        if status < 0:
            return f"The fairshell command was ended by a signal: {signal.strsignal(-status)}."
        _, _, message = self._printed.decode("utf-8", "replace").partition(_ERROR_PREFIX)
        if not message:
            last_words = _PROGRESS_LINE.sub(b"", self._printed).decode("utf-8", "replace").strip()
            return f"'{self._command}' failed with status {status}. {last_words}".strip()
        # The name of a file that the add-on wrote for this run would mean nothing to the user.
        subject, _, rest = message.partition(": ")
        if subject in os.listdir(self._folder):
            message = rest
        lines = [line for line in message.splitlines() if not line.startswith("See 'fairshell")]
        return "\n".join(lines).strip()
