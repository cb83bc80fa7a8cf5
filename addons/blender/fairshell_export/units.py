"""The unit in which a scene is written."""

from __future__ import annotations

from dataclasses import dataclass

import bpy

_METRES_IN = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254}
_METRIC_UNITS = {"MICROMETERS": "mm", "MILLIMETERS": "mm", "CENTIMETERS": "cm"}


@dataclass(frozen=True)
class FileUnit:
    name: str
    per_blender_unit: float


def file_unit(scene: bpy.types.Scene) -> FileUnit:
    """The scene's unit of length, or the nearest that the command writes."""
    settings = scene.unit_settings
    if settings.system == "NONE":
        return FileUnit("m", 1.0)
    name = "in" if settings.system == "IMPERIAL" else _METRIC_UNITS.get(settings.length_unit, "m")
    # Blender keeps the scale in single precision. Its seven digits are what the user typed.
    metres = float(f"{settings.scale_length:.7g}")
    return FileUnit(name, metres / _METRES_IN[name])
