"""Cages to start from, all of quads that face outward. They are placed as Part's primitives are."""

from __future__ import annotations

import itertools
import math

from .cage_storage import CageError
from .common.cage import Cage, Face, Point


def box(size: Point = (40, 40, 40), divisions: tuple[int, int, int] = (2, 2, 2)) -> Cage:
    if min(size) <= 0 or min(divisions) < 1:
        raise CageError("A box needs sides longer than 0, and at least one division of each.")
    numbers: dict[tuple[int, ...], int] = {}
    faces: list[Face] = []
    for axis, is_far in itertools.product(range(3), (False, True)):
        u, v = (axis + 1) % 3, (axis + 2) % 3
        for i, j in itertools.product(range(divisions[u]), range(divisions[v])):
            face = []
            for a, b in (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1):
                node = {axis: divisions[axis] if is_far else 0, u: a, v: b}
                face.append(numbers.setdefault((node[0], node[1], node[2]), len(numbers)))
            faces.append(tuple(face if is_far else reversed(face)))
    return Cage([(size[0] * i / divisions[0], size[1] * j / divisions[1],
                  size[2] * k / divisions[2]) for i, j, k in numbers], faces)


def cylinder(radius: float = 20, height: float = 40, around: int = 8, along: int = 2) -> Cage:
    """Each end is a fan of quads, which takes the sides in pairs."""
    if min(radius, height) <= 0 or around < 6 or around % 2 or along < 1:
        raise CageError("A cylinder needs a radius and a height above 0, an even number of sides "
                        "from 6, and at least one division along it.")
    profile = [(radius, height * ring / along) for ring in range(along + 1)]
    points = _revolved(profile, around) + [(0.0, 0.0, 0.0), (0.0, 0.0, float(height))]
    faces = [face for ring in range(along) for face in _band(ring, ring + 1, around)]
    bottom_centre, top_centre, top_ring = len(points) - 2, len(points) - 1, along * around
    for first in range(0, around, 2):
        rim = [(first + step) % around for step in range(3)]
        faces.append((bottom_centre, *reversed(rim)))
        faces.append((top_centre, *(top_ring + vertex for vertex in rim)))
    return Cage(points, faces)


def torus(radius: float = 30, tube_radius: float = 10, around: int = 8, across: int = 4) -> Cage:
    if not 0 < tube_radius < radius or min(around, across) < 3:
        raise CageError("A torus needs a tube radius between 0 and its radius, and at least three "
                        "divisions each way.")
    profile = [(radius + tube_radius * cos, tube_radius * sin) for cos, sin in _circle(across)]
    faces = [face for ring in range(across) for face in _band(ring, (ring + 1) % across, around)]
    return Cage(_revolved(profile, around), faces)


def _circle(count: int) -> list[tuple[float, float]]:
    return [(math.cos(math.tau * k / count), math.sin(math.tau * k / count)) for k in range(count)]


def _revolved(profile: list[tuple[float, float]], around: int) -> list[Point]:
    return [(r * cos, r * sin, z) for r, z in profile for cos, sin in _circle(around)]


def _band(lower: int, upper: int, around: int) -> list[Face]:
    steps = [(k, (k + 1) % around) for k in range(around)]
    return [(lower * around + a, lower * around + b, upper * around + b, upper * around + a)
            for a, b in steps]
