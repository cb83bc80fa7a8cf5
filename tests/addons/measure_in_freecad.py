"""FreeCAD runs this file for the tests of Blender, to read their exports independently.

For each part of the file in question.json, answer.json tells its measures in millimetres, and the
greatest distance to it from the points given under its name.
"""

import json
import re
from pathlib import Path

import FreeCAD
import Import
import Part


def greatest_distance(shape, points):
    faces = [(face.BoundBox, face.Surface, face.ParameterRange) for face in shape.Faces]
    for box, _, _ in faces:
        box.enlarge(shape.BoundBox.DiagonalLength / 1000)

    def distances(point):
        for box, surface, bounds in faces:
            if box.isInside(point):
                u, v = surface.parameter(point)
                u, v = min(max(u, bounds[0]), bounds[1]), min(max(v, bounds[2]), bounds[3])
                yield surface.value(u, v).distanceToPoint(point)

    # The quick projection may stop short of the nearest point, so the worst are done with care.
    greatest = 0
    estimates = [(min(distances(FreeCAD.Vector(*p)), default=float("inf")), p) for p in points]
    for estimate, point in sorted(estimates, reverse=True):
        if estimate <= greatest:
            break
        exact = Part.Vertex(*point).distToShape(Part.Compound(shape.Faces))[0]
        greatest = max(greatest, min(estimate, exact))
    return greatest


question = json.loads(Path("question.json").read_text())
document = FreeCAD.newDocument()
# FreeCAD 0.20 without its window crashes when it merges several parts, even those of its own files.
Import.insert(question["file"], document.Name, merge=False, useLinkGroup=False)
# It makes an object of each body of a part, and numbers their names.
bodies = {}
for body in document.findObjects("Part::Feature"):
    bodies.setdefault(re.sub(r"\d{3}$", "", body.Label), []).append(body.Shape)
answer = {}
for name, shapes in bodies.items():
    shape = Part.Compound(shapes)
    answer[name] = {
        "valid": shape.isValid(), "solids": len(shape.Solids), "volume": shape.Volume,
        "area": shape.Area, "distance": greatest_distance(shape, question["points"].get(name, []))}
Path("answer.json").write_text(json.dumps(answer))
