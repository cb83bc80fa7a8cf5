"""The workbench's features, in FreeCAD without its window."""

import json
import math
import os
import shutil
import subprocess
import unittest
from pathlib import Path

import FreeCAD
import Mesh
import Part
import Points
from FreeCAD import Placement, Rotation, Vector

from fairshell_freecad import RESOURCES, cage_edits, features, primitives
from fairshell_freecad.cage_edits import Selection
from fairshell_freecad.cage_storage import CageError
from fairshell_freecad.common.cage import SHARP, sides
from fairshell_freecad.common.command import CommandError
from fairshell_freecad.features import cage_of, set_cage, undoable
from fairshell_freecad.running import PREFERENCES
from freecad_models import DRILL_AXIS, DRILL_RADIUS, drill, faces_at_height, hole_depth
from support import AWKWARD_NAME, HERE, needs


def distance(shape, point):
    return Part.Vertex(Vector(point)).distToShape(Part.Compound(shape.Faces))[0]


class DocumentTest(unittest.TestCase):
    def setUp(self):
        self.document = FreeCAD.newDocument()
        self.document.UndoMode = 1

    def tearDown(self):
        for name in FreeCAD.listDocuments():
            FreeCAD.closeDocument(name)

    def recomputed(self, feature, **properties):
        for name, value in properties.items():
            setattr(feature, name, value)
        feature.Document.recompute()
        self.assertTrue(feature.isValid(), feature.getStatusString())
        self.assertTrue(feature.Shape.isValid())
        return feature

    def solid(self, cage, **properties):
        return self.recomputed(features.make_smooth_solid(self.document, cage), **properties)

    def assert_fails(self, feature, pattern):
        self.document.recompute()
        self.assertFalse(feature.isValid())
        self.assertRegex(feature.getStatusString(), pattern)


class Package(unittest.TestCase):
    def test_it_runs_from_the_zip_and_freecad_reads_its_metadata(self):
        folder = RESOURCES.parent
        self.assertEqual(folder, Path.home() / "Mod" / "Fairshell")
        metadata = FreeCAD.Metadata(str(folder / "package.xml"))
        self.assertRegex(metadata.Version, r"^[1-9]\d*\.\d+\.\d+")
        self.assertTrue((folder / metadata.Icon).exists())


class SmoothSolids(DocumentTest):
    def test_primitives_face_outward_and_their_solids_pass_through_them(self):
        for cage in primitives.box((30, 20, 10), (3, 1, 2)), primitives.cylinder(), \
                primitives.torus():
            solid = self.solid(cage)
            self.assertEqual(solid.Shape.ShapeType, "Solid")
            self.assertLess(max(distance(solid.Shape, p) for p in cage.points[::5]), 1e-6)
            triangles = [[Vector(cage.points[v]) for v in (face[0], *side)]
                         for face in cage.faces for side in sides(face)]
            self.assertGreater(sum(a.dot(b.cross(c)) for a, b, c in triangles), 0)

    def test_impossible_primitives_are_refused(self):
        for make in (lambda: primitives.box((1, 0, 1)), lambda: primitives.cylinder(around=7),
                     lambda: primitives.torus(10, 10)):
            self.assertRaises(CageError, make)

    def test_each_property_acts(self):
        solid = self.solid(primitives.box((10, 10, 10), (1, 1, 1)))
        self.assertEqual(len(solid.Shape.Faces), 6)
        self.assertEqual(len(self.recomputed(solid, Layout="bezier").Shape.Faces), 24)
        coarse = len(self.recomputed(solid, Method="limit", Tolerance=0.1).Shape.Faces)
        # The limit of a cube's corner lies halfway to its centre.
        self.assertLess(distance(solid.Shape, (2.5, 2.5, 2.5)), 1e-6)
        self.assertGreater(len(self.recomputed(solid, Tolerance=0.0005).Shape.Faces), coarse)
        self.assertAlmostEqual(self.recomputed(solid, CreaseAngle=30).Shape.Volume, 1000)
        self.recomputed(solid, Placement=Placement(Vector(5, 0, 0), Rotation()), Layout="quad")
        self.assertAlmostEqual(solid.Shape.BoundBox.XMin, 5)

    @needs("convert", "--fairing")
    def test_fairing(self):
        solid = self.solid(primitives.box((30, 20, 10), (1, 1, 1)), Fairing="parametric")
        volume = solid.Shape.Volume
        self.assertNotAlmostEqual(self.recomputed(solid, Fairing="geometric").Shape.Volume, volume)
        self.recomputed(solid, Method="limit")

    def test_continuity(self):
        solid = self.solid(primitives.box((10, 10, 10), (1, 1, 1)), Method="limit")
        self.assertEqual(solid.Shape.Faces[0].Surface.Continuity, "C1")
        self.recomputed(solid, Continuity="g2")
        self.assertEqual({face.Surface.Continuity for face in solid.Shape.Faces}, {"C2"})

    @needs("convert", "|cad")
    def test_cad_layout(self):
        self.solid(primitives.cylinder(), Method="limit", Layout="cad")

    def test_a_file_gives_polygons_creases_and_size_and_is_not_needed_again(self):
        file = Path(AWKWARD_NAME + ".usda")
        file.write_text("""#usda 1.0
            ( metersPerUnit = 0.01 )
            def Mesh "pyramid" {
              point3f[] points = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (1, 1, 3)]
              int[] faceVertexCounts = [4, 3, 3, 3, 3]
              int[] faceVertexIndices = [3, 2, 1, 0, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]
              int[] creaseIndices = [0, 1]
              int[] creaseLengths = [2]
              float[] creaseSharpnesses = [2.5]
            }""")
        cage = features.read_cage(file)
        file.unlink()
        self.assertEqual(cage_of(self.solid(cage)), cage)
        self.assertEqual([len(face) for face in cage.faces], [4, 3, 3, 3, 3])
        self.assertEqual((cage.points[4], cage.creases), ((10, 10, 30), {(0, 1): 2.5}))
        with self.assertRaisesRegex(CommandError, "hills.csv"):
            features.read_cage("samples/hills.csv")

    def test_warnings_are_shown(self):
        cage = features.read_cage("samples/saddle.obj")
        flat = type(cage)([(x, y, 0) for x, y, _ in cage.points], cage.faces)
        solid = features.make_smooth_solid(
            self.document, cage_edits.moved(flat, [12], Vector(90, 0, 0)))
        solid.Method = "limit"
        self.document.recompute()
        self.assertRegex(" ".join(solid.Messages), "fold")

    def test_a_failure_is_explained_and_keeps_the_last_shape(self):
        solid = self.solid(primitives.box())
        volume, text = solid.Shape.Volume, solid.Cage
        for broken, expected in ((text.replace('"version":1', '"version":2'), "format 2.*newer"),
                                 (text[:50], "damaged"), ("{}", "damaged"),
                                 (text.replace('"faces":[[', '"faces":[[99,'), "vertex 100")):
            solid.Cage = broken
            self.assert_fails(solid, expected)
        solid.Cage, solid.Method = text, "thin-plate"
        self.assert_fails(solid, "^the thin-plate method needs a rectangular grid")
        FreeCAD.ParamGet(PREFERENCES).SetString("Command", "/no/fairshell")
        self.addCleanup(FreeCAD.ParamGet(PREFERENCES).RemString, "Command")
        solid.Method = "g1"
        self.assert_fails(solid, "/no/fairshell.*Debian package")
        self.assertEqual(solid.Shape.Volume, volume)
        self.assertEqual(list(Path(os.environ["TMPDIR"]).glob("fairshell-*")), [])


class Edits(DocumentTest):
    def test_extrusion_adds_the_volume_of_a_prism(self):
        cage = primitives.box()
        top = faces_at_height(cage, 40)
        for faces in top[:1], top[:3], top:
            extruded = cage_edits.extruded(cage, faces, 5)
            solid = self.solid(extruded, CreaseAngle=30, Method="limit", Layout="quad")
            self.assertEqual(solid.Messages, [])
            self.assertEqual({v for face in extruded.faces for v in face},
                             set(range(len(extruded.points))))
            if faces == top:
                self.assertAlmostEqual(solid.Shape.Volume, 40 * 40 * 45, places=3)
            self.assertEqual(len(faces_at_height(extruded, 45)), len(faces))

    def test_creases_go_with_an_extrusion(self):
        cage = primitives.box()
        cage = cage_edits.sharpened(cage, Selection(edges=frozenset(cage.edges())), 2)
        extruded = cage_edits.extruded(cage, faces_at_height(cage, 40), 5)
        self.assertEqual(len(extruded.creases), len(cage.creases) + 8)
        self.assertLessEqual(set(extruded.creases), set(extruded.edges()))

    def test_impossible_extrusions_are_refused(self):
        cage = primitives.box()
        top = faces_at_height(cage, 40)
        for faces, length in ([], 5), (top, 0), (range(24), 5), ([top[0], top[3]], 5):
            self.assertRaises(CageError, cage_edits.extruded, cage, faces, length)

    def test_a_creased_outline_makes_a_flat_end_and_can_be_smoothed_again(self):
        cage = primitives.cylinder()
        top = Selection(faces=frozenset(faces_at_height(cage, 40)))
        creased = cage_edits.sharpened(cage, top, SHARP)
        self.assertEqual(len(creased.creases), 8)
        self.assertLess(distance(self.solid(creased).Shape, (7, 3, 40)), 1e-6)
        self.assertEqual(cage_edits.sharpened(creased, top, 0), cage)


class Downstream(DocumentTest):
    def test_a_hole_outlasts_edits_undo_saving_and_reopening(self):
        solid = self.solid(primitives.box())
        cut = self.recomputed(drill(solid))
        depth = hole_depth(cut)
        top = faces_at_height(cage_of(solid), 40)
        with undoable(self.document, "Extrude"):
            set_cage(solid, cage_edits.extruded(cage_of(solid), top, 20))
        self.assertAlmostEqual(hole_depth(cut), depth + 20, delta=3)
        self.document.undo()
        self.assertEqual((cage_of(solid), hole_depth(cut)), (primitives.box(), depth))
        self.document.redo()
        depth, cage = hole_depth(cut), cage_of(solid)
        self.document.saveAs("drilled.FCStd")
        FreeCAD.closeDocument(self.document.Name)

        document = FreeCAD.openDocument("drilled.FCStd")
        self.assertEqual(cage_of(document.SmoothSolid), cage)
        self.assertAlmostEqual(hole_depth(document.Cut), depth)
        lifted = Selection(faces=frozenset(top)).all_vertices(cage)
        set_cage(document.SmoothSolid, cage_edits.moved(cage, lifted, Vector(0, 0, 10)))
        cut = self.recomputed(document.Cut)
        self.assertAlmostEqual(hole_depth(cut), depth + 10, delta=3)
        in_hole = DRILL_AXIS + Vector(0, 0, 30)
        self.assertFalse(cut.Shape.isInside(in_hole, 1e-7, True))
        self.assertTrue(cut.Shape.isInside(in_hole + Vector(2 * DRILL_RADIUS, 0, 0), 1e-7, True))

    def test_a_fillet_follows_a_moved_vertex(self):
        solid = self.solid(primitives.box())
        cut = self.recomputed(drill(solid))
        fillet = self.document.addObject("Part::Fillet", "Fillet")
        rim = [(number, 1, 1) for number, edge in enumerate(cut.Shape.Edges, 1)
               if edge.BoundBox.ZMin > 35 and edge.BoundBox.DiagonalLength < 4 * DRILL_RADIUS]
        self.recomputed(fillet, Base=cut, Edges=rim)
        depth = hole_depth(fillet)
        self.assertLess(depth, hole_depth(cut) - 0.5)
        cage = cage_of(solid)
        set_cage(solid, cage_edits.moved(cage, [cage.points.index((20, 20, 40))], Vector(0, 0, 5)))
        self.recomputed(fillet)
        self.assertGreater(hole_depth(fillet), depth + 2)
        self.assertGreater(len(fillet.Shape.Faces), len(cut.Shape.Faces))

    def test_it_can_be_the_base_of_a_part_design_body(self):
        solid = self.solid(primitives.torus())
        body = self.document.addObject("PartDesign::Body", "Body")
        self.recomputed(body, BaseFeature=solid)
        self.assertAlmostEqual(body.Shape.Area, solid.Shape.Area)


class StoredDocuments(DocumentTest):
    """format-1.FCStd was written by release 1.1 in FreeCAD 0.20. It must never be written again."""

    def setUp(self):
        shutil.copy(HERE / "format-1.FCStd", "stored.FCStd")

    def test_it_opens_and_recomputes(self):
        document = FreeCAD.openDocument("stored.FCStd")
        solid = document.SmoothSolid
        cage = cage_of(solid)
        self.assertEqual((len(cage.points), len(cage.faces), solid.Method), (8, 6, "limit"))
        self.assertEqual(sorted(cage.creases.values()), [2, 10, 10, 10, 10])
        self.assertEqual((cage.corners, solid.Continuity), ({6: 1}, "g1"))
        depth = hole_depth(document.Cut)
        for feature in solid, document.SurfaceFromPoints:
            area = feature.Shape.Area
            feature.Shape = Part.Shape()
            feature.touch()
            self.assertAlmostEqual(self.recomputed(feature).Shape.Area / area, 1, delta=0.002)
        self.assertAlmostEqual(hole_depth(document.Cut), depth, delta=0.02)
        self.assertIsInstance(document.Fit.Proxy, features.Fit)
        self.assertEqual(document.Fit.Proxy.write_input(document.Fit, Path.cwd()),
                         ["fit", "mesh.ply", "--tolerance=0.5"])

    def test_it_opens_without_a_complaint(self):
        Path("open.py").write_text("import FreeCAD\nFreeCAD.openDocument('stored.FCStd')\n"
                                   "open('opened', 'w').close()\n")
        printed = subprocess.run(["freecadcmd", "open.py"], capture_output=True, text=True)
        self.assertTrue(Path("opened").exists())
        self.assertNotRegex(printed.stdout + printed.stderr, "Error")

    def test_without_the_workbench_it_keeps_its_shape_and_its_cage(self):
        Path("bare").mkdir()
        Path("without.py").write_text(
            "import FreeCAD, json\n"
            "document = FreeCAD.openDocument('stored.FCStd')\n"
            "document.Drill.Radius = 5\n"
            "document.SmoothSolid.touch()\n"
            "document.recompute()\n"
            "document.saveAs('resaved.FCStd')\n"
            "with open('without.json', 'w') as file:\n"
            "    json.dump([bool(document.SmoothSolid.Proxy), document.Cut.Shape.Volume], file)\n")
        subprocess.run(["freecadcmd", "without.py"], check=True, capture_output=True,
                       env={**os.environ, "FREECAD_USER_HOME": os.path.abspath("bare"),
                            "HOME": os.path.abspath("bare")})
        has_proxy, volume = json.loads(Path("without.json").read_text())
        stored = FreeCAD.openDocument("stored.FCStd")
        self.assertFalse(has_proxy)
        self.assertTrue(0.8 < volume / stored.Cut.Shape.Volume < 0.99)
        resaved = FreeCAD.openDocument("resaved.FCStd").SmoothSolid
        self.assertEqual(cage_of(resaved), cage_of(stored.SmoothSolid))
        self.assertTrue(features.is_smooth_solid(resaved))
        self.assertEqual(self.recomputed(resaved, Layout="quad").Summary, "1 solid of 6 faces")


class FromMeshesAndPoints(DocumentTest):
    def cloud(self):
        cloud = self.document.addObject("Points::Feature", "Cloud")
        cloud.Points = Points.Points([Vector(x, y, 5 * math.sin(x / 9) * math.cos(y / 7))
                                      for x in range(0, 41, 10) for y in range(0, 41, 10)])
        cloud.Placement.Base = Vector(100, 0, 20)
        return cloud

    def test_surface_from_points(self):
        cloud = self.cloud()
        surface = self.recomputed(features.make_surface_from_points(cloud))
        self.assertEqual(len(surface.Shape.Faces), 1)
        self.assertLess(distance(surface.Shape, (110, 0, 20 + 5 * math.sin(10 / 9))), 1e-5)
        self.recomputed(surface, Smoothing=30, Solid=True, Base=-10)
        self.assertGreater(distance(surface.Shape, cloud.Points.Points[7]), 0.1)
        self.assertAlmostEqual(surface.Shape.Volume / (40 * 40 * 30), 1, delta=0.05)
        surface.Source = None
        self.assert_fails(surface, "must be a point cloud")

    @needs("heights", "--tension")
    def test_tension_draws_the_surface_tighter(self):
        surface = self.recomputed(features.make_surface_from_points(self.cloud()))
        area = surface.Shape.Area
        self.assertLess(self.recomputed(surface, Tension=0.9).Shape.Area, area)

    @needs("fit")
    def test_fit(self):
        mesh = self.document.addObject("Mesh::Feature", "Ball")
        mesh.Mesh = Mesh.createSphere(10, 40)
        mesh.Placement.Base = Vector(50, 0, 0)
        fit = self.recomputed(features.make_fit(mesh), Tolerance=0.1)
        self.assertEqual(fit.Shape.ShapeType, "Solid")
        self.assertAlmostEqual(fit.Shape.Volume / (4000 * math.pi / 3), 1, delta=0.03)
        self.assertLess(distance(fit.Shape, (60, 0, 0)), 0.1)
