"""What the tests of both add-ons share."""

import faulthandler
import os
import subprocess
import sys
import traceback
import unittest
from pathlib import Path

HERE = Path(__file__).parent
# Only a test that fails waits this long.
PATIENCE_IN_SECONDS = 180
# A name that a shell, an option parser or an OBJ reader could take for something else.
AWKWARD_NAME = "-o $(touch oops); 'Größe' \"#1\""


class _WatchedResult(unittest.TextTestResult):
    """Ends a test that hangs, as in a dialog that nobody closes, and shows where it was."""

    def startTest(self, test):
        faulthandler.dump_traceback_later(2 * PATIENCE_IN_SECONDS, file=2, exit=True)
        super().startTest(test)


def run_tests_and_exit():
    """ADDON_TEST_NAMES may choose among the tests, as in Features.test_undo."""
    passed = False
    try:
        module = os.environ["ADDON_TEST_MODULE"]
        names = [f"{module}.{name}" for name in os.environ.get("ADDON_TEST_NAMES", "").split()]
        tests = unittest.defaultTestLoader.loadTestsFromNames(names or [module])
        runner = unittest.TextTestRunner(sys.__stderr__, verbosity=2, resultclass=_WatchedResult)
        result = runner.run(tests)
        passed = result.wasSuccessful() and result.testsRun > 0
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    finish(passed)


def finish(passed):
    if passed:
        Path("passed").touch()
    sys.__stderr__.flush()
    os._exit(0 if passed else 1)


def needs(verb, text=""):
    """Skips a test unless the command has this verb, with this text in its help."""
    answer = subprocess.run(["fairshell", verb, "--help"], capture_output=True, text=True)
    return unittest.skipUnless(answer.returncode == 0 and text in answer.stdout,
                               f"this fairshell lacks {verb} {text}")


def script(name, body):
    """A stand-in for the command."""
    path = Path(name).absolute()
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def endless_command():
    """A stand-in that stays at 40%, and the file in which it leaves its process id."""
    id_file = Path("process-id").absolute()
    id_file.unlink(missing_ok=True)
    return script("endless", f"echo $$ >'{id_file}'\n"
                  "printf '\\r[########............] 40%% solving' >&2\n"
                  "exec sleep 1000"), id_file


def is_running(id_file):
    try:
        os.kill(int(id_file.read_text()), 0)
    except ProcessLookupError:
        return False
    return True


def xdotool(*arguments):
    return subprocess.run(["xdotool", *map(str, arguments)], check=True, capture_output=True,
                          text=True).stdout


def screenshot(name):
    """Takes the manual's pictures, if ADDON_PICTURES names a folder for them."""
    if "ADDON_PICTURES" in os.environ:
        subprocess.run(["import", "-window", "root", "-strip", "+dither", "-colors", "192",
                        f"PNG8:{os.environ['ADDON_PICTURES']}/{name}.png"], check=True)
