"""The exporter in Blender's window: its file browser, its work in the background, and Esc.

Blender handles events only between calls of a script. So the test is a generator, which a timer
resumes whenever the condition that it last yielded has come true.
"""

import os
import time
import traceback
from pathlib import Path

import bpy

import blender_scenes as scenes
from support import PATIENCE_IN_SECONDS, endless_command, finish, is_running, screenshot, xdotool


def is_browser_open():
    return any(area.type == "FILE_BROWSER" and area.spaces.active.params is not None
               for area in bpy.context.window_manager.windows[0].screen.areas)


def time_to_draw():
    end = time.monotonic() + 2
    return lambda: time.monotonic() > end


def take_picture(name, *actions):
    if "ADDON_PICTURES" in os.environ:
        for action in actions:
            yield time_to_draw()
            xdotool(*action.split())
        yield time_to_draw()
        screenshot(name)
        for _ in actions:
            xdotool("key", "Escape")
        yield time_to_draw()


def export_through_the_browser(file, picture=None):
    with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
        bpy.ops.export_scene.fairshell_step("INVOKE_DEFAULT", filepath=str(file))
    yield is_browser_open
    if picture:
        yield from take_picture(picture)
    xdotool("mousemove", 500, 400, "mousemove", 510, 410, "key", "Return")
    yield lambda: not is_browser_open()


def no_scratch_files():
    return not list(Path(os.environ["TMPDIR"]).glob("fairshell-*"))


def steps():
    scenes.clear()
    suzanne = scenes.add("Suzanne", scenes.suzanne, location=(2, 2, 0))
    suzanne.scale, suzanne.rotation_euler.z = (3.5, 3.5, 3.5), 0.7
    for polygon in suzanne.data.polygons:
        polygon.use_smooth = True
    file = Path("Suzanne.step").absolute()
    yield from export_through_the_browser(file, "blender-settings")
    yield lambda: file.exists() and no_scratch_files()
    assert "PRODUCT('Suzanne'" in file.read_text()

    command, id_file = endless_command()
    scenes.preferences().command = str(command)
    cancelled = file.with_name("cancelled.step")
    yield from export_through_the_browser(cancelled)
    # That the timer still resumes this test shows that the window is alive.
    yield lambda: id_file.exists() and id_file.read_text()
    assert is_running(id_file)
    yield from take_picture("blender-progress")
    xdotool("mousemove", 500, 400, "key", "Escape")
    yield lambda: not is_running(id_file) and no_scratch_files()
    assert not cancelled.exists()
    yield from take_picture("blender", "mousemove 46 13 click 1", "key e", "key Up Up")

    # A warning opens a popup, before the exporter clears up.
    scenes.preferences().command = ""
    suzanne.modifiers.new("Solidify", "SOLIDIFY")
    warned = file.with_name("warned.step")
    yield from export_through_the_browser(warned)
    yield lambda: warned.exists() and no_scratch_files()
    yield from take_picture("blender-warning")


def start():
    bpy.context.preferences.view.show_splash = False
    bpy.context.preferences.view.show_tooltips = False
    # Without a window manager, a second window would keep the keyboard when it closes.
    bpy.context.preferences.view.filebrowser_display_type = "SCREEN"
    test = steps()
    condition, deadline = None, None

    def resume():
        nonlocal condition, deadline
        try:
            if condition is None or condition():
                condition, deadline = next(test), time.monotonic() + PATIENCE_IN_SECONDS
            assert time.monotonic() < deadline, f"line {condition.__code__.co_firstlineno} failed"
        except StopIteration:
            print("exported, cancelled and warned", flush=True)
            finish(True)
        except BaseException:
            traceback.print_exc()
            screenshot("timeout")
            finish(False)
        return 0.05

    bpy.app.timers.register(resume)
