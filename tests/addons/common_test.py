"""The code that the add-ons share, with the real command and with stand-ins for it."""

import os
import shutil
import time
import unittest
from pathlib import Path
from unittest import mock

from common.cage import Boundary, Cage, CreaseRule, obj_text, parse_control_mesh
from common.command import CommandError, Progress, Run, find_command
from common.report import Severity
from support import AWKWARD_NAME, PATIENCE_IN_SECONDS, endless_command, is_running, script


def finished(*arguments, command=None):
    with Run(command or find_command(), arguments, Path.cwd()) as run:
        while not run.wait(0.05):
            pass
        return run.report(), run.progress


class Finding(unittest.TestCase):
    def test_the_preference_names_the_command_or_its_folder(self):
        Path("own folder").mkdir()
        own = script("own folder/fairshell", "")
        self.assertEqual(find_command(), Path(shutil.which("fairshell")))
        self.assertEqual(find_command(str(own)), own)
        self.assertEqual(find_command(str(own.parent)), own)

    def test_a_wrong_preference_does_not_fall_back_on_the_path(self):
        with self.assertRaisesRegex(CommandError, "samples/cube.obj.*not a program"):
            find_command("samples/cube.obj")

    def test_a_missing_command_comes_with_advice(self):
        with mock.patch.dict(os.environ, PATH="samples"), \
                mock.patch("common.command._USUAL_FOLDERS", ()), \
                self.assertRaisesRegex(CommandError, "not found.*Debian package"):
            find_command()


class Running(unittest.TestCase):
    def test_progress_and_report(self):
        report, progress = finished("convert", "samples/cube.obj", "-o", "cube.step")
        self.assertEqual(report.summary(), "1 solid of 24 faces")
        self.assertEqual(progress.stage, "writing")
        self.assertGreater(progress.fraction, 0.3)

    def test_warnings(self):
        Path("tag.obj").write_text(Path("samples/cube.obj").read_text() + "t crease 2/1/0 0 7 3\n")
        report, _ = finished("convert", "tag.obj", "-o", "tag.brep")
        self.assertEqual([each.severity for each in report.messages], [Severity.INPUT])

    def test_no_shell_sees_a_name(self):
        output = Path(AWKWARD_NAME + ".brep").absolute()
        finished("convert", "samples/cube.obj", f"--output={output}")
        self.assertTrue(output.exists())
        self.assertFalse(Path("oops").exists())

    def test_an_error_is_the_commands_own_sentence(self):
        with self.assertRaisesRegex(CommandError, r"\Acannot read none.obj: [\w ]+\Z"):
            finished("convert", "none.obj", "-o", "none.brep")
        with self.assertRaisesRegex(CommandError, r"\A--tolerance: .*\Z"):
            finished("convert", "samples/cube.obj", "-o", "none.brep", "--tolerance=-1")

    def test_other_programs_and_crashes_are_told_apart(self):
        for body, expected in (("echo hello", "gave no report"), ("kill -KILL $$", "Killed"),
                               ("echo no library >&2; exit 127", "status 127. no library")):
            with self.subTest(body), self.assertRaisesRegex(CommandError, expected):
                finished(command=script("other", body))

    def test_closing_cancels(self):
        command, id_file = endless_command()
        deadline = time.monotonic() + PATIENCE_IN_SECONDS
        with Run(command, [], Path.cwd()) as run:
            while run.progress != Progress(0.4, "solving"):
                self.assertFalse(run.wait(0.05))
                self.assertLess(time.monotonic(), deadline)
            self.assertTrue(is_running(id_file))
        self.assertFalse(is_running(id_file))


class Cages(unittest.TestCase):
    def test_a_cage_comes_back_from_the_command_as_it_went(self):
        cage = Cage([(0, 0, 0.1), (1, 0, 0), (1, 1, 1 / 3), (0, 1, 0), (2, 0.5, 0)],
                    [(0, 1, 2, 3), (1, 4, 2)], {(1, 2): 2.5}, {1: 3.0}, frozenset([1]),
                    Boundary.ROUND_CORNERS, CreaseRule.CHAIKIN)
        Path("sent.obj").write_text(obj_text({"two\nlines": cage}))
        finished("convert", "sent.obj", "--method=limit", "--control-mesh=back.obj", "-o", "a.brep")
        self.assertEqual(parse_control_mesh(Path("back.obj").read_text()), cage)


if __name__ == "__main__":
    unittest.main(verbosity=2)
