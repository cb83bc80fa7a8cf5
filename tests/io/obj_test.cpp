#include "fairshell/io/meshes/obj.hpp"

#include <clocale>
#include <cstdlib>

#include "fairshell/files.hpp"
#include "io/reading.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

const std::string three_vertices = "v 0 0 0\nv 1.5 0 0\nv 0 -2 0\n";
const std::string triangle = three_vertices + "f 1 2 3\n";

Mesh obj(const std::string& text) {
  return parse_mesh("a.obj", text);
}

TEST(Obj, ReadsEverySpellingOfATriangle) {
  for (const std::string& text : {
           three_vertices + "vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1",
           three_vertices + "f 1// 2/1/ 3/7/9\n",
           three_vertices + "f -3 -2 -1 # remark\n",
           three_vertices + "f 1 \\\r\n 2\\\n3\n",
           three_vertices + "# C:\\maps\\\nusemtl wood\\\nmtllib D:\\lost\\\nf 1 2 3\n",
           three_vertices + "vn -nan(ind) 1.#QNAN inf\nl 1 2\ns off\nF\t1\t2\t3\t\n",
           "f 1 2 3\n" + three_vertices,
           std::string("v 0 0 0 1\nv +15E-1 .0 0. 1 0.5 0\nv 0 \u22120.2D1 0\nf 1 2 3\n"),
       }) {
    EXPECT_EQ(as_obj(obj(text)), triangle) << text;
  }
}

TEST(Obj, IgnoresTheProcessLocale) {
  const std::string before = std::setlocale(LC_ALL, nullptr);
  setenv("LOCPATH", FAIRSHELL_LOCALES, 0);
  if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) GTEST_SKIP() << "no German locale";
  const std::string text = obj_text(obj(triangle));
  std::setlocale(LC_ALL, before.c_str());
  EXPECT_THAT(text, StartsWith(triangle));
}

TEST(Obj, NamesTheLineOfEachFault) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"v 0,5 1,0 2,0", "\"0,5\" has a comma"},
      {"v 1\u00A0234.5 0 0", "\"1\u00A0234.5\" is not"},
      {"v 1 nan 2", "\"nan\" is not a finite number"},
      {"v 1 1e999 2", "\"1e999\" is not a finite number"},
      {"v 1 2", "a number is missing"},
      {"v 1 2 3v 4 5 6", "\"3v\" is not"},
      {"v1 2 3", "\"v1\" is not an OBJ statement"},
      {"f 1 2", "a face needs at least three"},
      {"f 1 2 4", "a face uses vertex 4, which is out of range"},
      {"f 0 1 2", "a face uses vertex 0"},
      {"f -4 1 2", "a face uses vertex -4"},
      {"f 1 2 4294967299", "a face uses vertex 4294967299"},
      {"f 1 2 2.5", "\"2.5\" is not a whole number"},
      {"f 1 2 3 \\", "the file ends after a backslash"},
      {"t crease 2/1/0 0 1", "a number is missing"},
      {"t crease 3/1/0 0 1 2 5", "a crease tag needs pairs"},
      {"t creasemethod 0/0/1 other", "a creasemethod tag needs"},
      {std::string("v 1\0 2 3", 8), "found binary data"}};
  for (const auto& [line, message] : faults) {
    EXPECT_THAT(refusal("a.obj", triangle + line + "\n"), StartsWith("a.obj:5: " + message));
  }
  EXPECT_EQ(refusal("a.obj", "\r\n"), "a.obj: the file is empty");
  EXPECT_THAT(refusal("a.obj", three_vertices), HasSubstr("3 vertices but no faces"));
}

TEST(Obj, NoticesAFileThatStopsAmongItsFaces) {
  const std::string text = as_obj(torus(12, 6));
  const std::string half = text.substr(0, text.find("f 30 36 31 25") + 12);
  EXPECT_THAT(refusal("a.obj", half), testing::ContainsRegex("a.obj:102: .* seems cut short"));
  EXPECT_EQ(obj(half + "\n").faces.count(), 30);
}

TEST(Obj, TakesPartsFromObjectsOrElseFromGroups) {
  const std::string face = "f 1 2 3\n";
  EXPECT_THAT(parts_of(obj("o empty\no left #1\ng a\n" + triangle + "g b\n" + face +
                           "o Gr\xF6\xDF"
                           "e \x80\n" +
                           face + "o last\n")),
              ElementsAre("left #1@0", "Gr\u00F6\u00DFe \u20AC@2"));
  EXPECT_THAT(parts_of(obj("g default\n" + three_vertices + "g a\n" + face + "g default\ng a\n" +
                           face + "g b\n" + face)),
              ElementsAre("a@0", "b@2"));
}

TEST(Obj, ReadsTagsThatCountFromZero) {
  const Mesh mesh = obj(triangle +
                        "t crease 4/2/0 0 1 1 2 0.5 3\nt corner 2/1/0 0 2 7\nt hole 1/0/0 0\n"
                        "t interpolateboundary 1/0/0 2\nt creasemethod 0/0/1 chaikin\n"
                        "t facevaryinginterpolateboundary 1/0/0 1\n");
  EXPECT_THAT(creases_of(mesh), ElementsAre(Vector(0, 1, 0.5), Vector(1, 2, 3)));
  ASSERT_EQ(mesh.corners.size(), 2U);
  EXPECT_EQ(mesh.corners[1].vertex, VertexId(2));
  EXPECT_EQ(mesh.corners[1].sharpness, 7);
  EXPECT_THAT(mesh.holes, ElementsAre(FaceId(0)));
  EXPECT_EQ(mesh.boundary_rule, BoundaryRule::round_corners);
  EXPECT_EQ(mesh.crease_rule, CreaseRule::chaikin);
}

TEST(Obj, GivesBackWhatWasWrittenToTheLastDigit) {
  Mesh mesh = jittered(cube(), 0.1, 1);
  for (int i = 0; i < 24; ++i) mesh.corner_normals.emplace_back(i / 7.0, 1, 0);
  mesh.creases = {{VertexId(0), VertexId(1), 1 / 3.0}};
  mesh.parts = {{"two\nlines", FaceId(2)}};
  const ScratchFolder folder;
  write_obj(mesh, folder / "W\u00FCrfel 1.obj");
  const Mesh read = read_mesh(folder / "W\u00FCrfel 1.obj");
  EXPECT_EQ(as_obj(read), as_obj(mesh));
  EXPECT_EQ(read.corner_normals, mesh.corner_normals);
  EXPECT_EQ(creases_of(read), creases_of(mesh));
  EXPECT_THAT(parts_of(read), ElementsAre("two lines@2"));
  EXPECT_EQ(read.name, "W\u00FCrfel 1");
}

}  // namespace
}  // namespace fairshell::test
