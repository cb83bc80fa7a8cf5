"""A polygon cage with its sharpness, and the OBJ text by which it goes to and from the command."""

from __future__ import annotations

import enum
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Tuple

Point = Tuple[float, float, float]
Edge = Tuple[int, int]
Face = Tuple[int, ...]

# As in OpenSubdiv, this sharpness lasts through every step of subdivision.
SHARP = 10.0


class Boundary(enum.Enum):
    """What becomes of a boundary vertex that has one face."""
    KEEP_CORNERS = "keep-corners"
    ROUND_CORNERS = "round-corners"


class CreaseRule(enum.Enum):
    UNIFORM = "normal"
    CHAIKIN = "chaikin"


def edge_between(a: int, b: int) -> Edge:
    return (a, b) if a < b else (b, a)


def sides(face: Face) -> Iterator[tuple[int, int]]:
    """The ends of each side, in the direction of the face."""
    return zip(face, face[1:] + face[:1])


@dataclass(frozen=True)
class Cage:
    """Vertices and faces are numbered from 0."""
    points: Sequence[Point]
    faces: Sequence[Face]
    creases: Mapping[Edge, float] = field(default_factory=dict)
    corners: Mapping[int, float] = field(default_factory=dict)
    holes: frozenset[int] = frozenset()
    boundary: Boundary = Boundary.KEEP_CORNERS
    crease_rule: CreaseRule = CreaseRule.UNIFORM

    def edges(self) -> list[Edge]:
        return sorted({edge_between(*side) for face in self.faces for side in sides(face)})

    def vertices_with_one_face(self) -> list[int]:
        face_counts = Counter(vertex for face in self.faces for vertex in face)
        return [vertex for vertex, count in face_counts.items() if count == 1]


def obj_text(parts: Mapping[str, Cage]) -> str:
    """One OBJ file of cages by name, which must agree in their crease rule."""
    (crease_rule,) = {cage.crease_rule for cage in parts.values()}
    rounds = any(cage.boundary is Boundary.ROUND_CORNERS for cage in parts.values())
    lines = [f"t interpolateboundary 1/0/0 {2 if rounds else 1}",
             f"t creasemethod 0/0/1 {crease_rule.value}"]
    first_vertex = first_face = 0
    for name, cage in parts.items():
        corners = dict(cage.corners)
        # A file has one boundary rule, so a cage that differs states its corners one by one.
        if rounds and cage.boundary is Boundary.KEEP_CORNERS:
            corners.update(dict.fromkeys(cage.vertices_with_one_face(), SHARP))
        lines.append("o " + "".join(c if c >= " " else " " for c in name))
        lines += [f"v {x!r} {y!r} {z!r}" for x, y, z in cage.points]
        lines += ["f " + " ".join(str(first_vertex + vertex + 1) for vertex in face)
                  for face in cage.faces]
        lines += [f"t crease 2/1/0 {first_vertex + a} {first_vertex + b} {sharpness!r}"
                  for (a, b), sharpness in cage.creases.items()]
        lines += [f"t corner 1/1/0 {first_vertex + vertex} {sharpness!r}"
                  for vertex, sharpness in corners.items()]
        lines += [f"t hole 1/0/0 {first_face + face}" for face in sorted(cage.holes)]
        first_vertex += len(cage.points)
        first_face += len(cage.faces)
    return "\n".join(lines) + "\n"


def parse_control_mesh(text: str) -> Cage:
    """Reads what --control-mesh writes. Any other mesh file is for the command to read."""
    points: list[Point] = []
    faces: list[Face] = []
    tags: dict[str, list[list[str]]] = {}
    for kind, *words in filter(None, map(str.split, text.splitlines())):
        if kind == "v":
            points.append((float(words[0]), float(words[1]), float(words[2])))
        elif kind == "f":
            faces.append(tuple(int(word.partition("/")[0]) - 1 for word in words))
        elif kind == "t":
            tags.setdefault(words[0], []).append(words[2:])
    rounds = ["2"] in tags.get("interpolateboundary", [])
    chaikin = ["chaikin"] in tags.get("creasemethod", [])
    return Cage(
        points, faces,
        creases={edge_between(int(a), int(b)): float(s) for a, b, s in tags.get("crease", [])},
        corners={int(vertex): float(s) for vertex, s in tags.get("corner", [])},
        holes=frozenset(int(face) for face, in tags.get("hole", [])),
        boundary=Boundary.ROUND_CORNERS if rounds else Boundary.KEEP_CORNERS,
        crease_rule=CreaseRule.CHAIKIN if chaikin else CreaseRule.UNIFORM)
