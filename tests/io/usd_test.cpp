#include "fairshell/files.hpp"
#include "io/reading.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

/// Its first point is (1, 2, 3).
Mesh usd_quad() {
  return transformed(grid(1, 1), Eigen::Affine3d(Eigen::Translation3d(1, 2, 3)));
}

std::string quad_with(const std::string& attributes) {
  return as_usd_prim(usd_quad(), "quad", attributes);
}

Mesh usd(const std::string& prims) {
  return parse_mesh("a.usd", "#usda 1.0\n" + prims);
}

std::string operation(const std::string& name, const std::string& value) {
  return "double3 xformOp:" + name + " = " + value +
         "\nuniform token[] xformOpOrder = [\"xformOp:" + name + "\"]\n";
}

Point first_point(const std::string& prims) {
  return (usd(prims).points[VertexId(0)] * 1e9).array().round() / 1e9;
}

TEST(Usd, AppliesEachKindOfTransform) {
  const std::vector<std::tuple<std::string, std::string, Point>> cases{
      {"translate:offset", "(10, 20, 30)", {11, 22, 33}},
      {"translateY", "5", {1, 7, 3}},
      {"scale", "(2, 3, 4)", {2, 6, 12}},
      {"rotateZ", "90", {-2, 1, 3}},
      {"rotateXYZ", "(90, 0, 90)", {3, 1, 2}},
      {"rotateZYX", "(90, 0, 180)", {-1, -3, -2}},
      {"orient", "(0.70710678118655, 0, 0, 0.70710678118655)", {-2, 1, 3}},
      {"transform", "((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (10, 0, 0, 1))", {8, 1, 3}}};
  for (const auto& [name, value, expected] : cases) {
    EXPECT_EQ(first_point(quad_with(operation(name, value))), expected) << name;
  }
}

TEST(Usd, ComposesTransformsInwardFromTheRoot) {
  const std::string parent = "def Xform \"p\" {\n" + operation("translate", "(100, 0, 0)");
  const std::string about_pivot =
      "float3 xformOp:translate:pivot.timeSamples = { 1: (1, 0, 0), }\n"
      "float3 xformOp:scale = (2, 2, 2)\ntoken[] xformOpOrder = [\"xformOp:translate:pivot\", "
      "\"xformOp:scale\", \"!invert!xformOp:translate:pivot\"]";
  EXPECT_EQ(first_point(parent + quad_with(about_pivot) + "}"), Point(101, 4, 6));
  EXPECT_EQ(first_point(parent +
                        quad_with(replaced(about_pivot, "= [", "= ['!resetXformStack!',")) + "}"),
            Point(1, 4, 6));
}

TEST(Usd, KeepsTheOutsideOfMirroredAndLeftHandedMeshes) {
  const std::string mirror = operation("scale", "(-1, 1, 1)");
  const std::string left = "token orientation = \"leftHanded\"\n";
  const std::string normals =
      "normal3f[] normals = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, -1, 0)] (\n"
      "interpolation = \"faceVarying\"\n)\n";
  const Mesh mirrored = usd(quad_with(mirror + normals));
  EXPECT_THAT(as_obj(mirrored), HasSubstr("f 1 3 4 2"));
  EXPECT_THAT(mirrored.corner_normals,
              ElementsAre(Vector(-1, 0, 0), Vector(0, -1, 0), Vector(0, 0, 1), Vector(0, 1, 0)));
  EXPECT_THAT(as_obj(usd(quad_with(left))), HasSubstr("f 1 3 4 2"));
  EXPECT_THAT(as_obj(usd(quad_with(left + mirror))), HasSubstr("f 1 2 4 3"));
}

TEST(Usd, NumbersTheTagsOfAllMeshesThrough) {
  const std::string chains =
      "int[] creaseIndices = [0, 1, 3, 2, 0]; int[] creaseLengths = [3, 2]\n";
  const Mesh mesh =
      usd(quad_with(chains + "float[] creaseSharpnesses = [1, 2]") +
          as_usd_prim(usd_quad(), "second",
                      chains + "float[] creaseSharpnesses = [3, 4, 5]\nint[] holeIndices = [0]\n" +
                          "int[] cornerIndices = [2]\nfloat[] cornerSharpnesses = [6]"));
  EXPECT_THAT(creases_of(mesh), ElementsAre(Vector(0, 1, 1), Vector(1, 3, 1), Vector(2, 0, 2),
                                            Vector(4, 5, 3), Vector(5, 7, 4), Vector(6, 4, 5)));
  EXPECT_EQ(mesh.corners.at(0).vertex, VertexId(6));
  EXPECT_THAT(mesh.holes, ElementsAre(FaceId(1)));
  EXPECT_THAT(parts_of(mesh), ElementsAre("quad@0", "second@1"));
}

TEST(Usd, GivesEachMeshItsOwnBoundaryRule) {
  const Mesh mesh = usd(quad_with("token interpolateBoundary = \"edgeOnly\"") + quad_with(""));
  EXPECT_EQ(mesh.boundary_rule, BoundaryRule::round_corners);
  ASSERT_EQ(mesh.corners.size(), 4U);
  EXPECT_EQ(mesh.corners[0].vertex, VertexId(4));
}

TEST(Usd, ReadsTheUnit) {
  EXPECT_EQ(usd(quad_with("")).unit, Unit::centimetre);
  EXPECT_EQ(usd("(metersPerUnit = 0.009999999776)" + quad_with("")).unit, Unit::centimetre);
  const std::string feet = "(\n\"\"\"in (feet\n\"\"\"\nmetersPerUnit = 0.3048\n)\n" + quad_with("");
  EXPECT_EQ(usd(feet).unit, Unit::metre);
  EXPECT_EQ(first_point(feet), Point(0.3048, 0.6096, 0.9144));
}

TEST(Usd, PassesOverWhatIsNotShown) {
  const std::string quad = quad_with("");
  const Mesh mesh = usd(
      "class \"c\" {" + quad + "}\ndef \"off\" (active = false) {" + quad + "}\n" +
      quad_with("token visibility = \"invisible\"") + quad_with("token purpose = \"proxy\"") +
      "def Material \"m\" (references = @wood.usd@</a>) {}\n" + "def Xform \"rig\" {\n" +
      operation("translate.timeSamples", "{1: (0,0,0), 2: (1,1,1)}") + "def Camera \"c\" {}}\n" +
      "over \"o\" (customData = {dictionary d = {string s = \"}\"}}) {" +
      quad_with("rel material:binding = </m> # }\n/* } */ int[] holeIndices = None") + "}");
  EXPECT_EQ(as_obj(mesh), as_obj(usd_quad()));
}

TEST(Usd, RefusesByNameWhatItDoesNotCompose) {
  const std::vector<std::pair<std::string, std::string>> features{
      {"(subLayers = [@b.usda@])", "the layer uses subLayers"},
      {"def \"a\" (prepend references = @b.usda@</b> (offset = 1)) {}", "\"a\" uses references"},
      {"def \"a\" (payload = @b.usda@) {}", "\"a\" uses payload"},
      {"def \"a\" { variantSet \"v\" = { \"x\" {} } }", "\"a\" uses variantSet"},
      {"def Sphere \"a\" {}", "\"a\" is a Sphere"},
      {"def Mesh \"a\" { point3f[] points.timeSamples = { 0: [(0,0,0)], 1: [(1,1,1)] } }",
       "points.timeSamples of \"a\" are animation"}};
  for (const auto& [text, message] : features) {
    EXPECT_THAT(refusal("a.usda", "#usda 1.0\n" + text + "\n" + quad_with(""),
                        ErrorCode::unsupported_feature),
                StartsWith("a.usda:2: " + message));
  }
}

TEST(Usd, PlacesEachInstanceAndNotItsPrototype) {
  const std::string moved = operation("translate", "(10, 0, 0)");
  const Mesh mesh =
      usd("over \"p\" {" + quad_with("") + "}\n" +
          "def Xform \"a\" (instanceable = true; add references = </p>) {}\n" +
          "def \"b\" (prepend references = [</a>]) {" + moved + "}\n" +
          "def \"c\" (references = </b/quad>) {" + operation("scale", "(-1, 1, 1)") + "}\n" +
          "def \"d\" (inherits = [</none>, </b>]) { over \"quad\" {" + moved + "}}\n" +
          "def \"e\" (references = </p>) { over \"quad\" (active = false) {}}");
  EXPECT_THAT(parts_of(mesh), ElementsAre("a@0", "b@1", "c@2", "d@3"));
  std::vector<double> first_x;
  for (const int v : {0, 4, 8, 12}) first_x.push_back(mesh.points[VertexId(v)].x());
  EXPECT_THAT(first_x, ElementsAre(1, 11, -1, 21));
}

TEST(Usd, PlacesTheVisiblePointsOfAnInstancer) {
  const Mesh mesh =
      usd("def PointInstancer \"i\" {\nrel prototypes = [</i/all/quad>]\nint[] protoIndices = [0, "
          "0, 0]\n"
          "point3f[] positions = [(0, 0, 0), (5, 0, 0), (10, 0, 0)]\nint64[] invisibleIds = [1]\n"
          "quath[] orientations = [(1, 0, 0, 0), (1, 0, 0, 0), (0, 0, 0, 1)]\n"
          "float3[] scales = [(1, 1, 1), (1, 1, 1), (2, 1, 1)]\ndef \"all\" {" +
          quad_with("") + "}}");
  EXPECT_THAT(parts_of(mesh), ElementsAre("quad@0", "quad_2@1"));
  EXPECT_EQ(mesh.points[VertexId(4)], Point(8, -2, 3));
}

TEST(Usd, RefusesReferencesThatDangleCycleOrMultiply) {
  const auto fault = [](const std::string& prims, ErrorCode code = ErrorCode::malformed_file) {
    return refusal("a.usda", "#usda 1.0\n" + prims, code);
  };
  EXPECT_THAT(fault("def \"a\" (references = </b>) {}"), HasSubstr("not in the file"));
  EXPECT_THAT(fault("def \"a\" (references = </b>) {}\ndef \"b\" (references = </a>) {}"),
              HasSubstr("refers to itself"));
  EXPECT_THAT(fault("def \"a\" { def \"b\" (references = </a>) {}}"),
              HasSubstr("refers to itself"));
  std::string doubling = "def \"n0\" {" + quad_with("") + "}\n";
  for (int i = 1; i < 60; ++i) {
    const std::string use = "\" (references = </n" + std::to_string(i - 1) + ">) {}\n";
    doubling += "def \"n" + std::to_string(i) + "\" { def \"l";
    doubling.append(use).append("def \"r").append(use).append("}\n");
  }
  EXPECT_THAT(fault(doubling, ErrorCode::limit_exceeded), HasSubstr("objects and instances"));
}

TEST(Usd, NamesPartsAfterBlendersObjects) {
  const std::string objects = "def Xform \"root\" { def Xform \"Case\" {" + quad_with("") +
                              "}\ndef Xform \"Core\" {" + quad_with("") + "}}";
  EXPECT_THAT(parts_of(usd("(doc = \"Blender v4.4.0\")\n" + objects)),
              ElementsAre("Case@0", "Core@1"));
  EXPECT_THAT(parts_of(usd(objects)), ElementsAre("quad@0", "quad_2@1"));
}

TEST(Usd, ReadsTheCreasesOfEachVersionOfBlender) {
  const auto from = [](const std::string& doc, const std::string& tags) {
    return usd("(doc = \"" + doc + "\")\n" + quad_with(tags));
  };
  const std::string creases =
      "int[] creaseIndices = [0, 1, 3]\nint[] creaseLengths = [3]\nfloat[] creaseSharpnesses = "
      "[0.5, 10]\n";
  for (const char* old :
       {"Blender 2.93.1", "Blender v3.6.0", "Generated from a.usd  Blender v4.3.2"}) {
    EXPECT_THAT(creases_of(from(old, creases)), ElementsAre(Vector(0, 1, 2.5), Vector(1, 3, 10)));
  }
  for (const char* other :
       {"Blender v4.4.0", "Blender v4.10.0", "Blender v5.0.0 Alpha", "Maya 3.1"}) {
    EXPECT_EQ(creases_of(from(other, creases))[0], Vector(0, 1, 0.5));
  }
  const Mesh corner =
      from("Blender v4.2.0", "int[] cornerIndices = [3]\nfloat[] cornerSharpnesses = []");
  EXPECT_EQ(corner.corners.at(0).sharpness, infinitely_sharp);
  EXPECT_THAT(corner.warnings.back().message, HasSubstr("vertex creases"));
}

TEST(Usd, NamesTheLineOfEachFault) {
  const std::string text = "#usda 1.0\n" + quad_with("");
  EXPECT_THAT(refusal("a", replaced(text, "3, 2]", "4, 2]")),
              StartsWith("a:5: faceVertexIndices of \"quad\" has the value 4"));
  EXPECT_THAT(refusal("a", replaced(text, "[4]", "[3]")), HasSubstr("a:5: faceVertexIndices"));
  EXPECT_THAT(refusal("a", replaced(text, "(1, 2", "(nan, 2")), HasSubstr("a:6: points"));
}

TEST(Usd, ReadsWhatMayaAndHoudiniWrite) {
  SKIP_WITHOUT_CORPUS();
  const Mesh cube = read_mesh(corpus_file("formats/maya_creased_cube.usda"));
  EXPECT_EQ(cube.creases.size(), 8U);
  EXPECT_EQ(creases_of(cube).back(), Vector(0, 6, 7));
  const Mesh ball = read_mesh(corpus_file("formats/shaderball_subdiv.usda"));
  EXPECT_EQ(ball.unit, Unit::centimetre);
  EXPECT_THAT(parts_of(ball), ElementsAre("material_surface@0"));
}

}  // namespace
}  // namespace fairshell::test
