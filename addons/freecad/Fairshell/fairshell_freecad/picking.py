"""Between the pixels of a 3D view and a cage.

The cage is drawn over the solid, which often hides it, so it is picked in the picture's plane and
not by FreeCAD's rays. Pixels are Qt's, counted from the top left.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Tuple

from FreeCAD import Placement, Rotation, Vector
from pivy import coin

from .cage_edits import Selection
from .common.cage import Cage, Face, sides

Pixel = Tuple[float, float]

_VERTEX_REACH_IN_PIXELS = 10
_EDGE_REACH_IN_PIXELS = 6
# What is drawn this close together looks like one thing, of which the nearest is meant.
_SAME_PLACE_IN_PIXELS = 2
# Along a line within about 6 degrees of the line of sight, a pixel would be a leap.
_LEAST_SINE_TO_LINE_OF_SIGHT = 0.1


@dataclass(frozen=True)
class Camera:
    """A view's camera in the cage's coordinates. It looks along its own -z."""
    placement: Placement
    middle: Pixel
    is_perspective: bool
    # In perspective, at a depth of 1.
    pixels_per_unit: float

    @staticmethod
    def of(node: coin.SoCamera, width: int, height: int, cage_placement: Placement) -> Camera:
        placement = Placement(Vector(*node.position.getValue().getValue()),
                              Rotation(*node.orientation.getValue().getValue()))
        is_perspective = bool(node.isOfType(coin.SoPerspectiveCamera.getClassTypeId()))
        extent = (2 * math.tan(node.heightAngle.getValue() / 2) if is_perspective
                  else node.height.getValue())
        # Coin fits the camera's height to the shorter side of the view.
        return Camera(cage_placement.inverse().multiply(placement), (width / 2, height / 2),
                      is_perspective, min(width, height) / extent)

    def project(self, points: Sequence[Vector]) -> list[Vector | None]:
        """Each point's pixel, with its depth for z, or None if it is behind the eye."""
        to_camera = self.placement.inverse()
        images: list[Vector | None] = []
        for x, y, z in map(to_camera.multVec, points):
            if self.is_perspective and z >= 0:
                images.append(None)
                continue
            scale = self.pixels_per_unit / (-z if self.is_perspective else 1)
            images.append(Vector(self.middle[0] + scale * x, self.middle[1] - scale * y, -z))
        return images

    def shift(self, anchor: Vector, start: Pixel, end: Pixel, along: Vector | None) -> Vector:
        """How a point moves to follow the mouse: in the view's plane, or along a unit vector."""
        local = self.placement.inverse().multVec(anchor)
        scale = (-local.z if self.is_perspective else 1) / self.pixels_per_unit
        turn = self.placement.Rotation
        shift = turn.multVec(Vector(end[0] - start[0], start[1] - end[1], 0) * scale)
        if along is None:
            return shift
        # The point of the line that is nearest to the line of sight through the shifted anchor.
        sight = (anchor + shift - self.placement.Base if self.is_perspective
                 else turn.multVec(Vector(0, 0, -1))).normalize()
        across = along - sight * along.dot(sight)
        if across.Length < _LEAST_SINE_TO_LINE_OF_SIGHT:
            return Vector()
        return along * (shift.dot(across) / across.dot(across))


def pick(cage: Cage, camera: Camera, pixel: Pixel) -> Selection:
    """The vertex at a pixel, or else the edge, or else the nearest face, or nothing."""
    projected = camera.project([Vector(point) for point in cage.points])
    images = {vertex: image - Vector(*pixel, 0)
              for vertex, image in enumerate(projected) if image is not None}

    vertex = _chosen(images, _VERTEX_REACH_IN_PIXELS)
    if vertex is not None:
        return Selection(vertices=frozenset([vertex]))

    edges = [(a, b) for a, b in cage.edges() if a in images and b in images]
    nearest_points = (_nearest_on_segment(images[a], images[b]) for a, b in edges)
    edge = _chosen(dict(enumerate(nearest_points)), _EDGE_REACH_IN_PIXELS)
    if edge is not None:
        return Selection(edges=frozenset([edges[edge]]))

    depths = {number: sum(images[vertex].z for vertex in face) / len(face)
              for number, face in enumerate(cage.faces)
              if all(vertex in images for vertex in face) and _surrounds_origin(face, images)}
    return Selection(faces=frozenset(sorted(depths, key=depths.__getitem__)[:1]))


def _chosen(images: dict[int, Vector], reach: float) -> int | None:
    distances = {key: math.hypot(image.x, image.y) for key, image in images.items()}
    least = min(distances.values(), default=math.inf)
    if least > reach:
        return None
    rivals = [key for key in images if distances[key] <= least + _SAME_PLACE_IN_PIXELS]
    return min(rivals, key=lambda key: float(images[key].z))


def _nearest_on_segment(start: Vector, end: Vector) -> Vector:
    step = end - start
    square = step.x ** 2 + step.y ** 2
    share = -(start.x * step.x + start.y * step.y) / square if square else 0
    return start + step * min(max(share, 0), 1)


def _surrounds_origin(face: Face, images: dict[int, Vector]) -> bool:
    """By the number of sides that cross the positive x axis."""
    ends = [(images[a], images[b]) for a, b in sides(face)]
    crossings = [a.x + (b.x - a.x) * a.y / (a.y - b.y) for a, b in ends if (a.y > 0) != (b.y > 0)]
    return len([x for x in crossings if x > 0]) % 2 == 1
