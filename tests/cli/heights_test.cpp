#include "cli/program.hpp"

namespace fairshell::test {
namespace {

class Heights : public Program {
 protected:
  /// The plane z = 1 + x over [0, 2] x [0, 3], which has a volume of 18 above z = -1.
  Heights() { folder.write("ramp.csv", "top;b;a\n1;0;0\n3;0;2\n1;3;0\n3;3;2\n1,5;1;0,5\n2;2;1\n"); }
};

TEST_F(Heights, GiveOneFaceOrASolid) {
  const std::string heights = "fairshell heights ramp.csv --columns a,b,top --report - ";
  const auto sheet = json_from(heights + "-o sheet.brep --scheme local");
  EXPECT_EQ(sheet["faces"], 1);
  EXPECT_EQ(sheet["open_shells"], 1);
  EXPECT_LT(sheet["max_vertex_distance"].get<double>(), 1e-9);

  EXPECT_EQ(json_from(heights + "-o solid.step --base -1 --unit cm")["solids"], 1);
  const Inspection solid = shape_in("solid.step");
  EXPECT_TRUE(solid.valid);
  EXPECT_NEAR(solid.volume, 18000, 1e-3);

  const auto pieces = json_from(heights + "-o pieces.brep --faces bezier");
  EXPECT_EQ(pieces["faces"], pieces["patches"]);
}

TEST_F(Heights, TakeATensionThatIsNotThatOfG1) {
  folder.write("step.xyz", "0 0 0\n5 0 0\n5.2 0 1\n9 0 1\n0 5 0\n5 5 0\n5.2 5 1\n9 5 1\n");
  const std::string heights = "fairshell heights step.xyz -o a.brep -q --strict ";
  EXPECT_EQ(run(heights).status, 3);
  EXPECT_EQ(run(heights + "--tension 0.9").status, 0);
  expect_failure(heights + "--tension 1", 2, "from 0 to below 1");
  expect_failure(heights + "--tension 0.5 --scheme local", 2, "no effect with --tension");

  const std::string render = "fairshell render --size 32 -o a.png --tension ";
  EXPECT_EQ(run(render + "2 samples/cube.obj").status, 0);
  EXPECT_EQ(run(render + "0 step.xyz").status, 0);
  expect_failure(render + "2 step.xyz", 2, "from 0 to below 1");
}

TEST_F(Heights, AreDrawnWithTheirOwnFlags) {
  const std::string render = "fairshell render ramp.csv --size 64 --columns 3,2,1 ";
  EXPECT_EQ(run(render + "-o a.png --scheme local --tolerance 0.01 --threads 1").status, 0);
  EXPECT_EQ(run(render + "-o b.png --scheme local --base -1").status, 0);
  EXPECT_NE(text_in("a.png"), text_in("b.png"));
  expect_failure(render + "-o a.png --method fair", 2, "is for meshes");
  expect_failure("fairshell render samples/cube.obj -o a.png --base 0", 2, "is for heights");
  expect_failure("fairshell render samples/cube.obj -o a.png --scheme local", 2, "thin-plate");
}

TEST_F(Heights, ThatCannotBeUsedAreNamedByTheirLines) {
  folder.write("a.xyz", "0 0 0\n1 0 0\n0 1 0\n1 0 5\n");
  expect_failure("fairshell heights a.xyz -o a.step", 1, "lines 2 and 4");
  expect_failure("fairshell heights a.xyz -o a.step --columns 1,2", 2, "three names");
  EXPECT_THAT(files(), ::testing::ElementsAre("a.xyz", "ramp.csv"));
}

}  // namespace
}  // namespace fairshell::test
