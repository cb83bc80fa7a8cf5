"""Objects for the tests of the exporter."""

import bmesh
import bpy


def preferences():
    (addon,) = [a for a in bpy.context.preferences.addons if a.module.endswith("fairshell_export")]
    return addon.preferences


def clear():
    for each in list(bpy.data.objects):
        bpy.data.objects.remove(each)
    units = bpy.context.scene.unit_settings
    units.system, units.scale_length = "METRIC", 1
    units.length_unit = "METERS"


def add(name, build, subdivided=True, location=(0, 0, 0)):
    """A selected object, whose mesh `build` makes in a BMesh."""
    mesh = bpy.data.meshes.new(name)
    editable = bmesh.new()
    build(editable)
    editable.to_mesh(mesh)
    editable.free()
    added = bpy.data.objects.new(name, mesh)
    added.location = location
    bpy.context.scene.collection.objects.link(added)
    added.select_set(True)
    bpy.context.view_layer.objects.active = added
    if subdivided:
        subdivide(added)
    return added


def subdivide(target):
    modifier = target.modifiers.new("Subdivision", "SUBSURF")
    modifier.levels, modifier.quality = 2, 10
    return modifier


def crease_layers(mesh):
    """Those of edges and of vertices. Adding one spoils the elements already in hand."""
    if bpy.app.version >= (4, 0):
        return (mesh.edges.layers.float.new("crease_edge"),
                mesh.verts.layers.float.new("crease_vert"))
    return mesh.edges.layers.crease.verify(), mesh.verts.layers.crease.verify()


def cube(mesh):
    bmesh.ops.create_cube(mesh, size=2)


def suzanne(mesh):
    bmesh.ops.create_monkey(mesh)


def sheet(mesh):
    bmesh.ops.create_grid(mesh, x_segments=3, y_segments=3, size=1)
    for vertex in mesh.verts:
        vertex.co.z = vertex.co.x * vertex.co.y / 2


def creased_half(mesh):
    """Half a box, open at x = 0, with sharp and semi-sharp creases and vertices."""
    edge_creases, vertex_creases = crease_layers(mesh)
    cube(mesh)
    bmesh.ops.translate(mesh, verts=mesh.verts, vec=(1, 0, 0))
    bmesh.ops.delete(mesh, context="FACES_ONLY",
                     geom=[face for face in mesh.faces if face.calc_center_median().x == 0])
    for edge in mesh.edges:
        a, b = (vertex.co for vertex in edge.verts)
        if a.z == b.z and a.x + b.x > 0:
            edge[edge_creases] = 1 if a.z < 0 else 0.35
    for vertex in mesh.verts:
        if vertex.co[:] == (2, 1, 1):
            vertex[vertex_creases] = 1
        if vertex.co[:] == (2, -1, 1):
            vertex[vertex_creases] = 0.5


def add_mirrored(name):
    mirrored = add(name, creased_half, subdivided=False)
    mirrored.modifiers.new("Mirror", "MIRROR")
    subdivide(mirrored)
    return mirrored
