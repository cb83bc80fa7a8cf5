"""Exports, as FreeCAD reads them back, against the surfaces that Blender itself evaluates."""

import ctypes
import json
import math
import os
import random
import subprocess
import sys
import unittest
from pathlib import Path

import bmesh
import bpy

import blender_scenes as scenes
from support import AWKWARD_NAME, HERE, needs

SAMPLES_OF_A_PART = 300
TOLERANCE = 4e-4  # In Blender's units, in which the objects have diagonals of 3 to 5.


def shown_mesh(target):
    """What Blender shows of an object, in world coordinates."""
    mesh = bmesh.new()
    mesh.from_object(target, bpy.context.evaluated_depsgraph_get())
    mesh.transform(target.matrix_world)
    return mesh


def shown_points(target, millimetres):
    """A sample, with all the vertices where the surface is hardest: the irregular ones."""
    mesh = shown_mesh(target)
    vertices = [vertex for vertex in mesh.verts if vertex.link_faces]
    chosen = random.Random(1).sample(vertices, min(len(vertices), SAMPLES_OF_A_PART))
    chosen += [vertex for vertex in vertices if len(vertex.link_edges) != 4][:SAMPLES_OF_A_PART]
    return [[millimetres * x for x in vertex.co] for vertex in chosen]


def export(file="out.step", **settings):
    operators = bpy.ops.export_scene
    operator = operators.fairshell_iges if file.endswith(".igs") else operators.fairshell_step
    return operator(filepath=os.path.abspath(file), **settings)


def measure(file="out.step", points=None):
    Path("answer.json").unlink(missing_ok=True)
    Path("question.json").write_text(json.dumps({"file": file, "points": points or {}}))
    subprocess.run(["freecadcmd", HERE / "measure_in_freecad.py"], check=True,
                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    return json.loads(Path("answer.json").read_text())


def printed_by(action):
    """Blender prints what an operator reports to a script, below the level of Python."""
    flush = ctypes.CDLL(None).fflush
    flush(None)
    saved = os.dup(1)
    with open("printed.txt", "w") as file:
        os.dup2(file.fileno(), 1)
        try:
            action()
        finally:
            sys.stdout.flush()
            flush(None)
            os.dup2(saved, 1)
            os.close(saved)
    return Path("printed.txt").read_text()


class ExportTest(unittest.TestCase):
    def setUp(self):
        scenes.clear()

    def assert_exported_as_shown(self, objects, millimetres=1000, file="out.step", **settings):
        self.assertEqual(export(file, tolerance=TOLERANCE, **settings), {"FINISHED"})
        parts = measure(file, {each.name: shown_points(each, millimetres) for each in objects})
        self.assertCountEqual(parts, [each.name for each in objects])
        for each in objects:
            part = parts[each.name]
            print(f"{each.name}: within {part['distance'] / millimetres:.2g}", file=sys.stderr)
            with self.subTest(each.name):
                self.assertTrue(part["valid"])
                self.assertLess(part["distance"], TOLERANCE * millimetres)
        return parts

    def assert_same_area(self, part, target, millimetres=1000):
        """With the distances, this shows that the part holds nothing besides."""
        target.modifiers["Subdivision"].levels = 4
        mesh = shown_mesh(target)
        area = sum(face.calc_area() for face in mesh.faces) * millimetres ** 2
        self.assertAlmostEqual(part["area"] / area, 1, delta=0.003)


class Subdivided(ExportTest):
    def test_mirrored_creased_model(self):
        model = scenes.add_mirrored("Model")
        model.modifiers["Subdivision"].levels = 3
        model.location, model.rotation_euler, model.scale = (1, 2, 3), (0.3, 0, 1), (-1, 0.7, 1.2)
        part = self.assert_exported_as_shown([model])["Model"]
        self.assertEqual(part["solids"], 1)
        self.assertGreater(part["volume"], 0)
        self.assert_same_area(part, model)
        self.assertTrue(all(modifier.show_viewport for modifier in model.modifiers))

    def test_suzanne(self):
        suzanne = scenes.add("Suzanne", scenes.suzanne)
        self.assert_same_area(self.assert_exported_as_shown([suzanne])["Suzanne"], suzanne)

    def test_each_object_keeps_its_own_rules(self):
        def creased_rim(mesh):
            layer, _ = scenes.crease_layers(mesh)
            scenes.sheet(mesh)
            for edge in mesh.edges:
                edge[layer] = 0.4 if edge.is_boundary else 0

        def whiskered(mesh):
            scenes.cube(mesh)
            mesh.edges.new([next(iter(mesh.verts)), mesh.verts.new((-2, -2, -2))])

        builds = {"Round": scenes.sheet, "Kept": scenes.sheet, "Rim": creased_rim,
                  "Uncreased": scenes.creased_half, "Simple": scenes.cube, "Twice": scenes.cube,
                  "Whisker": whiskered, AWKWARD_NAME: scenes.cube}
        objects = {name: scenes.add(name, build, location=(0, 3 * number, 0))
                   for number, (name, build) in enumerate(builds.items())}
        objects["Kept"].modifiers[0].boundary_smooth = "PRESERVE_CORNERS"
        objects["Uncreased"].modifiers[0].use_creases = False
        objects["Simple"].modifiers[0].subdivision_type = "SIMPLE"
        objects["Twice"].modifiers[0].levels = 1
        scenes.subdivide(objects["Twice"])
        scenes.add("Not selected", scenes.cube).select_set(False)
        parts = self.assert_exported_as_shown(list(objects.values()))
        for name in "Round", "Kept", "Rim":
            self.assert_same_area(parts[name], objects[name])

    def test_the_scenes_unit_gives_the_size(self):
        cube = scenes.add("Cube", scenes.cube)
        units = bpy.context.scene.unit_settings
        for system, unit, scale, file, stated in (
                ("METRIC", "MILLIMETERS", 0.001, "mm.step", "SI_UNIT(.MILLI.,.METRE.)"),
                ("METRIC", "CENTIMETERS", 1, "cm.igs", "2HCM"),
                ("IMPERIAL", "FEET", 0.3048, "feet.stp", "'INCH'")):
            with self.subTest(unit):
                units.system, units.scale_length = system, scale
                units.length_unit = unit
                self.assert_exported_as_shown([cube], 1000 * scale, file)
                self.assertIn(stated, Path(file).read_text())

    def test_edits_in_edit_mode_count(self):
        cube = scenes.add("Cube", scenes.cube)
        bpy.ops.object.mode_set(mode="EDIT")
        next(iter(bmesh.from_edit_mesh(cube.data).verts)).co *= 2
        export(tolerance=TOLERANCE)
        self.assertEqual(cube.mode, "EDIT")
        bpy.ops.object.mode_set(mode="OBJECT")
        part = measure(points={"Cube": shown_points(cube, 1000)})["Cube"]
        self.assertLess(part["distance"], TOLERANCE * 1000)

    def test_instances_of_a_collection(self):
        cube = scenes.add("Cube", scenes.cube)
        points = shown_points(cube, 1000)
        collection = bpy.data.collections.new("Library")
        collection.objects.link(cube)
        instancer = bpy.data.objects.new("Instancer", None)
        instancer.instance_type, instancer.instance_collection = "COLLECTION", collection
        instancer.location.x = 5
        bpy.context.scene.collection.objects.link(instancer)
        export(use_selection=False, tolerance=TOLERANCE)
        parts = measure(points={"Cube": points,
                                "Cube (2)": [[x + 5000, y, z] for x, y, z in points]})
        self.assertCountEqual(parts, ["Cube", "Cube (2)"])
        self.assertLess(max(part["distance"] for part in parts.values()), TOLERANCE * 1000)

    @needs("convert", "|cad")
    def test_cad_faces(self):
        self.assert_exported_as_shown([scenes.add_mirrored("Model")], faces="cad")

    def test_curvature_continuity(self):
        self.assert_exported_as_shown([scenes.add("Cube", scenes.cube)], continuity="g2")
        found = subprocess.check_output(["fairshell", "inspect", "out.step", "--report=-"])
        self.assertLess(json.loads(found)["max_curvature_jump"], 1e-6)


class NotSubdivided(ExportTest):
    def test_alone_it_passes_through_the_vertices(self):
        cube = scenes.add("Cube", scenes.cube, subdivided=False)
        self.assertGreater(self.assert_exported_as_shown([cube])["Cube"]["volume"], 12e9)
        part = self.assert_exported_as_shown([cube], crease_angle=math.radians(30))["Cube"]
        self.assertAlmostEqual(part["volume"] / 8e9, 1, places=6)

    def test_beside_a_subdivided_object(self):
        marked = scenes.add("Marked", scenes.cube, subdivided=False)
        for edge in marked.data.edges:
            edge.use_edge_sharp = True
        hidden = scenes.add("Modifier off", scenes.sheet, location=(3, 0, 0))
        hidden.modifiers[0].show_viewport = False
        subdivided = scenes.add("Subdivided", scenes.sheet, location=(6, 0, 0))
        parts = self.assert_exported_as_shown([marked, hidden, subdivided])
        self.assertAlmostEqual(parts["Marked"]["volume"] / 8e9, 1, places=6)

    @needs("fit")
    def test_fit_alone_and_beside_another(self):
        ball = scenes.add("Ball", lambda mesh: bmesh.ops.create_icosphere(
            mesh, subdivisions=4, radius=1), subdivided=False)
        for names in ["Ball"], ["Ball", "Cube"]:
            export(surface="FIT", fit_tolerance=0.01)
            parts = measure(points={"Ball": shown_points(ball, 1000)})
            self.assertCountEqual(parts, names)
            self.assertLess(parts["Ball"]["distance"], 10)
            self.assertAlmostEqual(parts["Ball"]["volume"] / (4e9 * math.pi / 3), 1, delta=0.03)
            scenes.add("Cube", scenes.cube, location=(3, 0, 0))


class Messages(ExportTest):
    def test_what_is_left_out_is_named(self):
        cube = scenes.add("Cube", scenes.cube)
        cube.modifiers.new("Thickness", "SOLIDIFY")
        cube.modifiers.new("Shading", "WEIGHTED_NORMAL")
        scenes.add("Void", lambda mesh: None)
        printed = printed_by(export)
        self.assertRegex(printed, "Warning: 'Cube'.*'Thickness' was left out")
        self.assertNotIn("'Shading'", printed)
        self.assertIn("'Void' has no faces", printed)
        self.assertIn("Wrote 1 solid", printed)

    def test_a_fold_is_reported_with_its_object(self):
        scenes.add("Sound", scenes.cube, location=(4, 0, 0))
        scenes.add("Bent", scenes.sheet).data.vertices[5].co = 3, 3, 0.1
        for vertex in bpy.data.objects["Bent"].data.vertices:
            vertex.co.z = 0
        printed = printed_by(export)
        self.assertIn("Warning: 'Bent' has folds", printed)
        self.assertNotIn("Sound", printed)

    def test_errors_leave_the_file_and_the_scene_alone(self):
        Path("out.step").write_text("old")
        with self.assertRaisesRegex(RuntimeError, "no selected object has faces"):
            export()
        cube = scenes.add("Cube", scenes.cube)
        with self.assertRaisesRegex(RuntimeError, "'Cube': .*tolerance"):
            export(tolerance=1e-20)
        with self.assertRaisesRegex(RuntimeError, "no-folder"):
            export("no-folder/out.step")
        scenes.preferences().command = "/no/fairshell"
        self.addCleanup(setattr, scenes.preferences(), "command", "")
        with self.assertRaisesRegex(RuntimeError, "/no/fairshell.*Debian package"):
            export()
        self.assertEqual(Path("out.step").read_text(), "old")
        self.assertTrue(cube.modifiers[0].show_viewport)
        self.assertEqual(list(Path(os.environ["TMPDIR"]).glob("fairshell-*")), [])
