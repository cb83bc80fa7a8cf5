#include "fairshell/io/constraints/constraint_file.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Numbered from 1, as from an OBJ file. Its first face is the quad.
Mesh pyramid() {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 1}};
  mesh.faces.add({0, 3, 2, 1});
  for (int i = 0; i < 4; ++i) mesh.faces.add({i, (i + 1) % 4, 4});
  mesh.first_number = 1;
  return mesh;
}

Constraints parse(const std::string& text, const Mesh& mesh = pyramid()) {
  return parse_constraints(TextFile("pins.json", text), mesh);
}

std::string constraints_refusal(const std::string& text,
                                ErrorCode code = ErrorCode::malformed_file) {
  return error_message(code, [&] { parse(text); });
}

std::string with_version(const std::string& members) {
  return R"({"version": 1, )" + members + "}";
}

TEST(ConstraintFile, ReadsEveryFieldOfVersion1) {
  const Constraints read =
      read_constraints(test::project_file("tests/io/constraints_version_1.json"), pyramid());
  ASSERT_EQ(read.vertex_normals.size(), 1U);
  EXPECT_EQ(read.vertex_normals[0].vertex, VertexId(4));
  EXPECT_EQ(read.vertex_normals[0].normal, Vector(0, 0, 2.5));
  ASSERT_EQ(read.positions.size(), 1U);
  EXPECT_EQ(read.positions[0].at.face, FaceId(0));
  EXPECT_EQ(read.positions[0].at.u, 0.5);
  EXPECT_EQ(read.positions[0].at.v, 0.25);
  EXPECT_EQ(read.positions[0].position, Point(0.5, 0.25, -0.1));
  ASSERT_EQ(read.normals.size(), 1U);
  EXPECT_EQ(read.normals[0].at.face, FaceId(1));
  EXPECT_EQ(read.normals[0].at.corner, 1);
  EXPECT_EQ(read.normals[0].normal, Vector(0, -1, 1));
  ASSERT_EQ(read.directions.size(), 1U);
  EXPECT_EQ(read.directions[0].along, Parameter::v);
  EXPECT_EQ(read.directions[0].direction, Vector::UnitX());
  EXPECT_EQ(read.interpolated, (std::vector{VertexId(0), VertexId(1), VertexId(4)}));
  EXPECT_EQ(read.faired_region, (std::vector{FaceId(0), FaceId(4)}));

  std::vector<std::tuple<int, int, double>> creases;
  creases.reserve(read.creases.size());
  for (const Crease& c : read.creases)
    creases.emplace_back(c.from.index(), c.to.index(), c.sharpness);
  EXPECT_THAT(creases,
              ElementsAre(std::tuple(0, 1, 10.0), std::tuple(1, 2, 10.0), std::tuple(2, 3, 2.5)));
  ASSERT_EQ(read.corners.size(), 2U);
  EXPECT_EQ(read.corners[0].sharpness, infinitely_sharp);
  EXPECT_EQ(read.corners[1].vertex, VertexId(1));
  EXPECT_EQ(read.corners[1].sharpness, 0);
  ASSERT_EQ(read.cuts.size(), 1U);
  EXPECT_EQ(read.cuts[0].from, VertexId(2));
  EXPECT_EQ(read.cuts[0].to, VertexId(4));
}

TEST(ConstraintFile, NumbersAsTheMeshDoesUnlessTold) {
  Mesh from_zero = pyramid();
  from_zero.first_number = 0;
  const std::string list = R"("interpolated": [1, 2.0])";
  const std::vector second_and_third{VertexId(1), VertexId(2)};
  EXPECT_EQ(parse(with_version(list), from_zero).interpolated, second_and_third);
  EXPECT_EQ(parse(with_version(list + R"(, "numbered_from": 0)")).interpolated, second_and_third);
  EXPECT_EQ(
      constraints_refusal(with_version(R"("interpolated": [1, 0])"), ErrorCode::invalid_constraint),
      "pins.json: interpolated[1] is 0, but the mesh's vertices are numbered from 1 to 5");
}

TEST(ConstraintFile, TellsAnEmptyListFromNone) {
  EXPECT_FALSE(parse(R"({"version": 1})").interpolated);
  EXPECT_EQ(parse(with_version(R"("interpolated": [])")).interpolated, std::vector<VertexId>());
}

TEST(ConstraintFile, ReadsCommentsAndWhatWindowsSaves) {
  const std::string text = "{\r\n// the apex\r\n\"version\": 1, \"interpolated\": [5]}\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) utf16 += {c, '\0'};
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, utf16}) {
    EXPECT_EQ(parse(bytes).interpolated, std::vector{VertexId(4)});
  }
}

TEST(ConstraintFile, RefusesOtherVersions) {
  EXPECT_THAT(
      constraints_refusal(R"({"version": 2, "curves": []})", ErrorCode::unsupported_feature),
      HasSubstr("version 2 is newer than version 1"));
  EXPECT_THAT(constraints_refusal("{}"), HasSubstr(R"(add "version": 1)"));
  EXPECT_THAT(constraints_refusal(R"({"version": "1"})"),
              HasSubstr(R"(a whole number, but is "1")"));
}

TEST(ConstraintFile, NamesThePlaceOfEachFault) {
  const std::pair<const char*, const char*> cases[] = {
      {R"("crease": [])", R"(the file has the unknown key "crease"; the keys here are version,)"},
      {R"("corners": [{"vertex": 1}, {"vertex": 1, "sharp": 2}])",
       R"(corners[1] has the unknown key "sharp")"},
      {R"("corners": [{}])", R"(corners[0] lacks "vertex")"},
      {R"("corners": {"vertex": 1})", "corners must be a list in [ ], but is an object"},
      {R"("corners": [{"vertex": 1.5}])", "corners[0].vertex must be a whole number, but is 1.5"},
      {R"("corners": [{"vertex": 1, "sharpness": -1}])", "sharpness must be 0 or more"},
      {R"("corners": [{"vertex": 1, "vertex": 2}])", R"("vertex" occurs twice)"},
      {R"("cuts": [{"vertices": [1]}])", "cuts[0].vertices must be a list of two or more"},
      {R"("vertex_normals": [{"vertex": 1, "normal": [0, 0, 0]}])", "normal is zero"},
      {R"("vertex_normals": [{"vertex": 1, "normal": [0,5, 0, 1]}])", "but is a list of 4"},
      {R"("vertex_normals": [{"vertex": 1, "normal": [1e999, 0, 1]}])", "number overflow"},
      {R"("normals": [{"face": 1, "u": 2, "v": 0}])", "normals[0].u must be from 0 to 1"},
      {R"("normals": [{"face": 2, "u": 0, "v": 0}])", R"(normals[0] lacks "corner")"},
      {R"("normals": [{"face": 2, "corner": 3}])", "corner must be a vertex of the face"},
      {R"("normals": [{"face": 1, "corner": 1}])", "since the face is a quad"},
      {R"("directions": [{"along": "w"}])", R"(along must be "u" or "v", but is "w")"},
      {"\n\n\"cuts\": [],\n", "pins.json:4: this is not JSON: unexpected '}'"},
  };
  for (const auto& [members, message] : cases) {
    EXPECT_THAT(constraints_refusal(with_version(members)), HasSubstr(message));
  }
  EXPECT_THAT(constraints_refusal(std::string(100000, '[') + std::string(100000, ']')),
              HasSubstr("the file must be an object"));
}

TEST(ConstraintFile, NamesAMissingFile) {
  const ScratchFolder folder;
  EXPECT_THAT(error_message(ErrorCode::unreadable_file,
                            [&] { read_constraints(folder / "absent.json", pyramid()); }),
              HasSubstr("absent.json"));
}

}  // namespace
}  // namespace fairshell::test
