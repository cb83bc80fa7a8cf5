"""Models for the tests of the workbench."""

import Part
from FreeCAD import Vector

DRILL_AXIS = Vector(17, 22, 0)
DRILL_RADIUS = 4


def faces_at_height(cage, z):
    return [number for number, face in enumerate(cage.faces)
            if all(abs(cage.points[vertex][2] - z) < 1e-9 for vertex in face)]


def drill(solid):
    """A cut with an upright hole through the default box."""
    tool = solid.Document.addObject("Part::Cylinder", "Drill")
    tool.Radius, tool.Height = DRILL_RADIUS, 200
    tool.Placement.Base = DRILL_AXIS - Vector(0, 0, 50)
    cut = solid.Document.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = solid, tool
    return cut


def hole_depth(feature):
    """The length of the seam of the hole's wall."""
    (wall,) = [face for face in feature.Shape.Faces if isinstance(face.Surface, Part.Cylinder)]
    heights = [vertex.Z for vertex in wall.Vertexes]
    return max(heights) - min(heights)
