"""Changes to a cage. Each gives a new one, in which vertices and faces keep their numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from FreeCAD import Vector

from .cage_storage import CageError
from .common.cage import Cage, Edge, Point, edge_between, sides

_Key = TypeVar("_Key")
# Unit normals whose sum is shorter than this cancel, and leave only rounding for a direction.
_LEAST_NORMAL_SUM = 1e-6


@dataclass(frozen=True)
class Selection:
    vertices: frozenset[int] = frozenset()
    edges: frozenset[Edge] = frozenset()
    faces: frozenset[int] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.vertices or self.edges or self.faces)

    def includes(self, other: Selection) -> bool:
        return (other.vertices <= self.vertices and other.edges <= self.edges
                and other.faces <= self.faces)

    def toggled(self, other: Selection) -> Selection:
        return Selection(self.vertices ^ other.vertices, self.edges ^ other.edges,
                         self.faces ^ other.faces)

    def within(self, cage: Cage) -> Selection:
        """What is left of it in another cage, as after an undo."""
        return Selection(self.vertices.intersection(range(len(cage.points))),
                         self.edges.intersection(cage.edges()),
                         self.faces.intersection(range(len(cage.faces))))

    def all_vertices(self, cage: Cage) -> frozenset[int]:
        return self.vertices.union(*self.edges, *(cage.faces[face] for face in self.faces))

    def all_edges(self, cage: Cage) -> frozenset[Edge]:
        """The edges, and the outline of the faces."""
        return self.edges.union(edge_between(*side) for side in _outline(cage, self.faces))


def centre(cage: Cage, vertices: Collection[int]) -> Vector:
    return sum((Vector(cage.points[vertex]) for vertex in vertices), Vector()) / len(vertices)


def normal(cage: Cage, selection: Selection) -> Vector | None:
    """The mean direction of the selected faces, or else of the faces round what is selected."""
    vertices = selection.all_vertices(cage)
    return _mean_normal(cage, selection.faces or [
        number for number, face in enumerate(cage.faces) if not vertices.isdisjoint(face)])


def moved(cage: Cage, vertices: Iterable[int], shift: Vector) -> Cage:
    points = list(cage.points)
    for vertex in vertices:
        points[vertex] = _shifted(points[vertex], shift)
    return replace(cage, points=points)


def sharpened(cage: Cage, selection: Selection, sharpness: float) -> Cage:
    """Edges become creases and vertices corners. A sharpness of 0 makes them smooth again."""
    return replace(cage, creases=_tagged(cage.creases, selection.all_edges(cage), sharpness),
                   corners=_tagged(cage.corners, selection.vertices, sharpness))


def extruded(cage: Cage, faces: Collection[int], distance: float) -> Cage:
    """Lifts the faces along their normals, and joins their outline to its old place by quads."""
    outline = _outline(cage, faces)
    if not outline or distance == 0:
        raise CageError("To extrude, select some faces, but not all, and give a distance.")
    lifted = {start: len(cage.points) + number for number, (start, _) in enumerate(outline)}
    if len(lifted) < len(outline):
        raise CageError("Faces that touch only at a vertex must be extruded one at a time.")

    points = [*cage.points, *(cage.points[vertex] for vertex in lifted)]
    faces_round: dict[int, list[int]] = {}
    for face in faces:
        for vertex in cage.faces[face]:
            faces_round.setdefault(vertex, []).append(face)
    for vertex, neighbours in faces_round.items():
        direction = _mean_normal(cage, neighbours)
        if direction is None:
            raise CageError(f"The selected faces have no direction at vertex {vertex + 1}.")
        points[lifted.get(vertex, vertex)] = _shifted(cage.points[vertex], direction * distance)

    new_faces = list(cage.faces)
    creases = dict(cage.creases)
    on_outline = set(outline)
    for face in faces:
        new_faces[face] = tuple(lifted.get(vertex, vertex) for vertex in cage.faces[face])
        for side, new_side in zip(sides(cage.faces[face]), sides(new_faces[face])):
            edge = edge_between(*side)
            if edge in cage.creases:
                if side not in on_outline:
                    creases.pop(edge, None)
                creases[edge_between(*new_side)] = cage.creases[edge]
    new_faces += [(a, b, lifted[b], lifted[a]) for a, b in outline]
    return replace(cage, points=points, faces=new_faces, creases=creases)


def _outline(cage: Cage, faces: Iterable[int]) -> list[tuple[int, int]]:
    all_sides = {side for face in faces for side in sides(cage.faces[face])}
    return sorted((a, b) for a, b in all_sides if (b, a) not in all_sides)


def _mean_normal(cage: Cage, faces: Iterable[int]) -> Vector | None:
    total = Vector()
    for face in faces:
        middle = centre(cage, cage.faces[face])
        area = sum(((Vector(cage.points[a]) - middle).cross(Vector(cage.points[b]) - middle)
                    for a, b in sides(cage.faces[face])), Vector())
        if area.Length > 0:
            total += area / area.Length
    return total / total.Length if total.Length > _LEAST_NORMAL_SUM else None


def _shifted(point: Point, shift: Vector) -> Point:
    return point[0] + shift.x, point[1] + shift.y, point[2] + shift.z


def _tagged(tags: Mapping[_Key, float], keys: Iterable[_Key], value: float) -> dict[_Key, float]:
    merged = {**tags, **dict.fromkeys(keys, value)}
    return {key: sharpness for key, sharpness in merged.items() if sharpness > 0}
