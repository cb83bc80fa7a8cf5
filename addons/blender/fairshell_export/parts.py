"""Takes cages from Blender's objects.

An object's cage is its mesh as the last Subdivision Surface modifier receives it. Blender offers
only the result of the whole stack, so that modifier and those after it are switched off for a
moment. Sharpness is then worked out as Blender does it for OpenSubdiv.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace

import bpy
from mathutils import Matrix

from .common.cage import SHARP, Boundary, Cage, Edge, edge_between
from .common.report import Message, Severity

# These change shading or other data, and leave the surface where it is.
_MODIFIERS_THAT_KEEP_THE_SHAPE = {
    "COLLISION", "DATA_TRANSFER", "EDGE_SPLIT", "NORMAL_EDIT", "TRIANGULATE",
    "UV_PROJECT", "UV_WARP", "VERTEX_WEIGHT_EDIT", "VERTEX_WEIGHT_MIX", "VERTEX_WEIGHT_PROXIMITY",
    "WEIGHTED_NORMAL"}


@dataclass(frozen=True)
class Part:
    name: str
    cage: Cage
    is_subdivided: bool


def collect_parts(context: bpy.types.Context, objects: Sequence[bpy.types.Object],
                  scale: float) -> tuple[list[Part], list[Message]]:
    """A part for each object and for each instance that it makes, in scaled world coordinates."""
    parts: list[Part] = []
    with _object_mode(context), ExitStack() as switched_off:
        sources = {mesh.object.original for mesh in _meshes_of(context, objects)}
        subdivisions = {source: _last_subdivision(source) for source in sources}
        messages = []
        for source, subdivision in subdivisions.items():
            if subdivision is not None:
                messages += _modifiers_left_out(source, subdivision)
                for modifier in [subdivision, *_shown_after(source, subdivision)]:
                    switched_off.enter_context(_hidden(modifier))

        names: set[str] = set()
        exported = set()
        for mesh in _meshes_of(context, objects):
            source = mesh.object.original
            subdivision = subdivisions.get(source)
            cage = _cage_of(mesh.object.data, mesh.matrix_world, scale, subdivision)
            parts.append(Part(_claim_name(source.name, names), cage, subdivision is not None))
            exported.add(_owner(mesh))
    messages += [Message(f"'{each.name}' has no faces, and was left out", Severity.NOTE)
                 for each in objects if each not in exported]
    return parts, messages


def _owner(instance: bpy.types.DepsgraphObjectInstance) -> bpy.types.Object:
    return (instance.parent if instance.is_instance else instance.object).original


def _meshes_of(context: bpy.types.Context,
               objects: Sequence[bpy.types.Object]) -> Iterator[bpy.types.DepsgraphObjectInstance]:
    """Each is valid until the next. Curves and text appear here as instances of meshes."""
    owners = set(objects)
    for instance in context.evaluated_depsgraph_get().object_instances:
        if instance.object.type == "MESH" and _owner(instance) in owners:
            if instance.show_self and instance.object.data.polygons:
                yield instance


@contextmanager
def _object_mode(context: bpy.types.Context) -> Iterator[None]:
    """Other modes hold changes that the mesh lacks, and evaluate other modifiers."""
    mode = context.object.mode if context.object else "OBJECT"
    if mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield
    finally:
        if mode != "OBJECT":
            bpy.ops.object.mode_set(mode=mode)


@contextmanager
def _hidden(modifier: bpy.types.Modifier) -> Iterator[None]:
    modifier.show_viewport = False
    try:
        yield
    finally:
        modifier.show_viewport = True


def _last_subdivision(source: bpy.types.Object) -> bpy.types.SubsurfModifier | None:
    for modifier in reversed(source.modifiers):
        if modifier.type == "SUBSURF" and modifier.show_viewport and modifier.levels > 0:
            return modifier
    return None


def _shown_after(source: bpy.types.Object,
                 subdivision: bpy.types.SubsurfModifier) -> list[bpy.types.Modifier]:
    later = source.modifiers[source.modifiers.find(subdivision.name) + 1:]
    return [modifier for modifier in later if modifier.show_viewport]


def _modifiers_left_out(source: bpy.types.Object,
                        subdivision: bpy.types.SubsurfModifier) -> list[Message]:
    return [Message(f"'{source.name}': the modifier '{modifier.name}' was left out, because it "
                    f"comes after '{subdivision.name}'", Severity.INPUT)
            for modifier in _shown_after(source, subdivision)
            if modifier.type not in _MODIFIERS_THAT_KEEP_THE_SHAPE]


def _claim_name(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted} ({number})"
    taken.add(name)
    return name


def _cage_of(mesh: bpy.types.Mesh, to_world: Matrix, scale: float,
             subdivision: bpy.types.SubsurfModifier | None) -> Cage:
    # Not by mathutils, whose single precision would roughen a small object far from the origin.
    rows = [[scale * entry for entry in row] for row in to_world[:3]]
    points = []
    for vertex in mesh.vertices:
        x, y, z = vertex.co
        u, v, w = (a * x + b * y + c * z + d for a, b, c, d in rows)
        points.append((u, v, w))
    direction = -1 if to_world.is_negative else 1
    cage = Cage(points, [tuple(polygon.vertices)[::direction] for polygon in mesh.polygons])

    if subdivision is None:
        marked = {_ends(edge): SHARP for edge in mesh.edges if edge.use_edge_sharp}
        cage = _with_creases(cage, mesh)
        return _without_loose_tags(replace(cage, creases={**cage.creases, **marked}))
    if subdivision.subdivision_type == "SIMPLE":
        return _without_loose_tags(replace(cage, creases=dict.fromkeys(cage.edges(), SHARP),
                                           corners=dict.fromkeys(range(len(points)), SHARP)))
    if subdivision.use_creases:
        cage = _with_creases(cage, mesh)
    keeps_corners = subdivision.boundary_smooth == "PRESERVE_CORNERS"
    return _without_loose_tags(replace(
        cage, corners=_corners_as_subdivided(cage, mesh),
        boundary=Boundary.KEEP_CORNERS if keeps_corners else Boundary.ROUND_CORNERS))


def _ends(edge: bpy.types.MeshEdge) -> Edge:
    return edge_between(*edge.vertices)


def _with_creases(cage: Cage, mesh: bpy.types.Mesh) -> Cage:
    if bpy.app.version >= (4, 0):
        layers = [mesh.attributes.get(name) for name in ("crease_edge", "crease_vert")]
    else:
        layers = [next(iter(each), None) for each in (mesh.edge_creases, mesh.vertex_creases)]
    of_edges, of_vertices = (_sharpness_in(layer) for layer in layers)
    creases = {_ends(mesh.edges[edge]): sharpness for edge, sharpness in of_edges.items()}
    return replace(cage, creases=creases, corners=of_vertices)


def _sharpness_in(layer: bpy.types.FloatAttribute | None) -> dict[int, float]:
    """A crease runs from 0 to 1, and Blender squares it."""
    return {index: SHARP * min(crease.value, 1) ** 2
            for index, crease in enumerate(layer.data if layer else []) if crease.value > 0}


def _corners_as_subdivided(cage: Cage, mesh: bpy.types.Mesh) -> dict[int, float]:
    """Blender sharpens a vertex between just two creases, and pins the ends of loose edges."""
    edges = set(cage.edges())
    sharpness_round: dict[int, list[float]] = {}
    for edge in edges:
        for vertex in edge:
            sharpness_round.setdefault(vertex, []).append(cage.creases.get(edge, 0))
    corners = dict(cage.corners)
    for vertex, sharpness in sharpness_round.items():
        if len(sharpness) == 2 and min(sharpness) > 0:
            corners[vertex] = min(corners.get(vertex, 0) + min(sharpness), SHARP)
    for loose_edge in {_ends(edge) for edge in mesh.edges} - edges:
        corners.update(dict.fromkeys(loose_edge, SHARP))
    return corners


def _without_loose_tags(cage: Cage) -> Cage:
    """Drops the tags of what belongs to no face, of which the command would warn."""
    edges = set(cage.edges()) if cage.creases else set()
    vertices = {vertex for face in cage.faces for vertex in face}
    return replace(cage, creases={e: s for e, s in cage.creases.items() if e in edges},
                   corners={v: s for v, s in cage.corners.items() if v in vertices})
