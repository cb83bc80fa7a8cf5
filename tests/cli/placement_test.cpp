#include "cli/program.hpp"

namespace fairshell::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Placement : public Program {
 protected:
  /// A sheet over x from 10 to 12 and z from 0 to 6, at y = 5 but for one corner.
  Placement() { folder.write("sheet.obj", "v 10 5 0\nv 10 5 6\nv 12 6 6\nv 12 5 0\nf 1 2 3 4\n"); }
};

TEST_F(Placement, TurnsAndCentresAndReportsTheShift) {
  const auto report = json_from("fairshell convert sheet.obj -o a.brep --up y --centre --report -");
  EXPECT_EQ(report["shift"], nlohmann::json({-11, 3, -5.5}));
  const Inspection shape = shape_in("a.brep");
  EXPECT_LT((shape.box_max - Point(1, 3, 0.5)).norm(), 1e-3);
  EXPECT_LT((shape.box_min + Point(1, 3, 0.5)).norm(), 1e-3);
  EXPECT_THAT(run("fairshell convert sheet.obj -o a.brep --up x --centre").err,
              HasSubstr("by (3, -5.5, -11) mm"));
}

TEST_F(Placement, ConstraintsAndTheReferenceFollow) {
  folder.write("other.obj", "v 10 5 0\nv 10 7 6\nv 12 4 6\nv 13 5 0\nf 1 2 3 4\n");
  folder.write("c.json", R"({"version": 1,
    "positions": [{"face": 1, "u": 0.5, "v": 0.5, "position": [11, 6.5, 3]}],
    "normals": [{"face": 1, "u": 0.5, "v": 0.5, "normal": [0.1, 1, 0.2]}]})");
  const std::string convert =
      "fairshell convert sheet.obj -q --method similar --reference other.obj --constraints c.json ";
  ASSERT_EQ(run(convert + "-o a.brep").status, 0);
  ASSERT_EQ(run(convert + "-o b.brep --up y --centre").status, 0);
  const Inspection plain = shape_in("a.brep");
  const Inspection moved = shape_in("b.brep");
  EXPECT_GT(plain.box_max.y(), 6.5);
  EXPECT_NEAR(moved.box_max.z(), plain.box_max.y() - 5.5, 1e-4);
  EXPECT_NEAR(moved.box_min.y(), 3 - plain.box_max.z(), 1e-4);
}

TEST_F(Placement, EachHintGoesOnceItIsFollowed) {
  folder.write("maya.obj",
               "# This file uses centimeters as units for non-parametric coordinates.\n" +
                   text_in("sheet.obj"));
  folder.write(
      "maya.usda",
      "#usda 1.0\n(upAxis = \"Y\")\ndef Mesh \"a\" {\nint[] faceVertexCounts = [3]\n"
      "int[] faceVertexIndices = [0, 1, 2]\npoint3f[] points = [(0,0,0), (1,0,0), (0,1,0)]\n}\n");
  folder.write("map.xyz",
               "500000 5400000 10\n500040 5400000 12\n500000 5400040 10\n500040 5400040 12\n");
  for (const auto& [command, option] :
       {std::pair<std::string, std::string>("convert maya.obj", "--unit cm"),
        {"convert maya.usda", "--up y"},
        {"heights map.xyz --unit m --base 0", "--centre"}}) {
    const std::string start = "fairshell " + command + " -o a.brep --strict ";
    const ShellResult hinted = run(start);
    EXPECT_EQ(hinted.status, 0);
    EXPECT_THAT(hinted.err, HasSubstr("give " + option));
    EXPECT_THAT(run(start + option).err, Not(HasSubstr("give --")));
  }
  const Inspection block = shape_in("a.brep");
  EXPECT_NEAR(block.volume, 40 * 40 * 11, 1e-3);
  EXPECT_LT((block.box_max - Point(20, 20, 1)).norm(), 1e-3);
}

TEST_F(Placement, AnOpenShellStandsAloneInIges) {
  ASSERT_EQ(run("fairshell convert sheet.obj -o a.igs").status, 0);
  const std::string text = text_in("a.igs");
  const std::size_t entry = text.find("\n     514") + 1;
  EXPECT_EQ(text.substr(entry + 66, 2), "00") << "the subordinate switch";
  EXPECT_EQ(text.substr(entry + 81 + 32, 8), "       2") << "the form";
  EXPECT_EQ(shape_in("a.igs").shells, 1);
}

}  // namespace
}  // namespace fairshell::test
