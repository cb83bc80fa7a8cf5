"""The two export operators. From the menu they run in the background, from a script they block."""

import math
import textwrap
from pathlib import Path
from typing import Optional

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy_extras.io_utils import ExportHelper

from .common.command import CommandError
from .common.report import Message, Severity
from .export import Export, Settings, Surface
from .parts import collect_parts
from .preferences import preferred_command
from .units import file_unit

_SECONDS_BETWEEN_UPDATES = 0.1
_LETTERS_IN_A_POPUP_LINE = 90


class _ExportOperator(ExportHelper):
    bl_options = {"PRESET"}
    extensions: tuple[str, ...]

    use_selection: BoolProperty(
        name="Selected Only", default=True,
        description="Export the selected objects, and not all that are visible")
    faces: EnumProperty(name="Faces", default="packed", items=[
        ("packed", "Packed", "A face for each block of quads"),
        ("cad", "CAD", "Faces laid out for further work in a CAD program"),
        ("quad", "Quad", "A face for each quad of the cage"),
        ("bezier", "Bézier", "A face for each polynomial piece")])
    continuity: EnumProperty(name="Continuity", items=[
        ("g1", "Tangent (G1)", "The faces meet without a kink"),
        ("g2", "Curvature (G2)", "Reflections have no kink either, but the file is larger")])
    tolerance: FloatProperty(
        name="Tolerance", subtype="DISTANCE", min=0, precision=5, step=0.01,
        description="How far the faces may lie from the exact surface. "
                    "0 stands for a ten-thousandth of the diagonal of all that is exported")
    surface: EnumProperty(name="Surface", items=[
        (Surface.THROUGH_VERTICES.value, "Through Vertices",
         "A smooth surface through every vertex, for a coarse mesh"),
        (Surface.FIT.value, "Fit", "A smooth surface near the mesh, for a scan or a sculpt")])
    crease_angle: FloatProperty(
        name="Crease Angle", subtype="ANGLE", min=0, max=math.pi, default=math.pi,
        description="Edges whose faces meet at more than this stay sharp, "
                    "as do those that are creased or marked sharp")
    fit_tolerance: FloatProperty(
        name="Fit Within", subtype="DISTANCE", min=0, precision=5, step=0.01,
        description="How far the surface may lie from the mesh. "
                    "0 stands for a thousandth of the object's diagonal")

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        layout.use_property_decorate = False
        for name in "use_selection", "faces", "continuity", "tolerance":
            layout.prop(self, name)
        box = layout.box()
        box.label(text="Without Subdivision Surface")
        box.prop(self, "surface")
        box.prop(self, "fit_tolerance" if self.surface == Surface.FIT.value else "crease_angle")

    def check(self, context: bpy.types.Context) -> bool:
        """Accepts either extension of the format, where Blender would insist on the first."""
        return not self.filepath.lower().endswith(self.extensions) and bool(super().check(context))

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        try:
            preferred_command(context)
        except CommandError as error:
            return self._fail(error)
        return set(super().invoke(context, event))

    def execute(self, context: bpy.types.Context) -> set[str]:
        try:
            self._export = self._begin(context)
        except CommandError as error:
            return self._fail(error)
        self._timer = None
        if self.options.is_invoke and not bpy.app.background:
            manager = context.window_manager
            self._timer = manager.event_timer_add(_SECONDS_BETWEEN_UPDATES, window=context.window)
            manager.modal_handler_add(self)
            return {"RUNNING_MODAL"}
        while True:
            outcome = self._advance(context, _SECONDS_BETWEEN_UPDATES)
            if outcome:
                return outcome

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if event.type == "ESC" and event.value == "PRESS":
            self.cancel(context)
            self.report({"WARNING"}, "The export was cancelled")
            return {"CANCELLED"}
        if event.type == "TIMER":
            outcome = self._advance(context, 0)
            if outcome:
                return outcome
            progress = self._export.progress
            context.workspace.status_text_set(
                f"Exporting {Path(self.filepath).name}: {progress.fraction:.0%}, "
                f"{progress.stage}. Esc cancels.")
        return {"PASS_THROUGH"}

    def cancel(self, context: bpy.types.Context) -> None:
        """Blender calls this too, on loading another file and on leaving the file browser."""
        if not hasattr(self, "_export"):
            return
        self._export.close()
        if self._timer is not None:
            context.window_manager.event_timer_remove(self._timer)
            self._timer = None
            if context.workspace is not None:
                context.workspace.status_text_set(None)

    def _begin(self, context: bpy.types.Context) -> Export:
        command = preferred_command(context)
        unit = file_unit(context.scene)
        objects = context.selected_objects if self.use_selection else context.visible_objects
        parts, self._messages = collect_parts(context, objects, unit.per_blender_unit)
        if not parts:
            which = "selected" if self.use_selection else "visible"
            raise CommandError(f"There is nothing to export: no {which} object has faces.")
        output = bpy.path.abspath(self.filepath)
        if not output.lower().endswith(self.extensions):
            output += self.extensions[0]
        self._output = Path(output).absolute()
        return Export(command, parts, Settings(
            output=self._output, unit=unit.name, layout=self.faces, continuity=self.continuity,
            tolerance=self.tolerance * unit.per_blender_unit, surface=Surface(self.surface),
            crease_degrees=min(math.degrees(self.crease_angle), 180),
            fit_tolerance=self.fit_tolerance * unit.per_blender_unit))

    def _advance(self, context: bpy.types.Context, seconds: float) -> Optional[set[str]]:
        """The operator's result, once there is one."""
        try:
            if not self._export.advance(seconds):
                return None
        except (CommandError, OSError) as error:
            self.cancel(context)
            return self._fail(error)
        self._show_outcome(context)
        self.cancel(context)
        return {"FINISHED"}

    def _show_outcome(self, context: bpy.types.Context) -> None:
        messages = self._messages + self._export.messages
        for message in messages:
            self.report({"INFO" if message.severity is Severity.NOTE else "WARNING"}, message.text)
        self.report({"INFO"}, f"Wrote {self._export.summary} to {self._output.name}")
        warnings = [message for message in messages if message.severity is not Severity.NOTE]
        # The status bar shows only the last report.
        if warnings and self._timer is not None:
            _show_popup(context, f"Wrote {self._output.name}, with warnings", warnings)

    def _fail(self, error: Exception) -> set[str]:
        self.report({"ERROR"}, str(error))
        return {"CANCELLED"}


def _show_popup(context: bpy.types.Context, title: str, messages: list[Message]) -> None:
    def draw(menu: bpy.types.UIPopupMenu, context: bpy.types.Context) -> None:
        for message in messages:
            for number, line in enumerate(textwrap.wrap(message.text, _LETTERS_IN_A_POPUP_LINE)):
                menu.layout.label(text=line, icon="BLANK1" if number else "ERROR")

    context.window_manager.popup_menu(draw, title=title)


class ExportStep(_ExportOperator, bpy.types.Operator):
    """Write objects to STEP as smooth solids and shells"""
    bl_idname = "export_scene.fairshell_step"
    bl_label = "Export STEP"
    extensions = ".step", ".stp"
    filename_ext = ".step"
    filter_glob: StringProperty(default="*.step;*.stp", options={"HIDDEN"})


class ExportIges(_ExportOperator, bpy.types.Operator):
    """Write objects to IGES as smooth solids and shells"""
    bl_idname = "export_scene.fairshell_iges"
    bl_label = "Export IGES"
    extensions = ".iges", ".igs"
    filename_ext = ".iges"
    filter_glob: StringProperty(default="*.iges;*.igs", options={"HIDDEN"})
