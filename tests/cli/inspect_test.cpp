#include "cli/program.hpp"

namespace fairshell::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

using Inspect = Program;

TEST_F(Inspect, TellsOfAMesh) {
  EXPECT_THAT(run("fairshell inspect samples/vase.obj").out,
              AllOf(HasSubstr("closed, genus 2"), HasSubstr("to repair     nothing")));
  folder.write("a.obj", text_in("samples/cube.obj") + "v 9 9 9\n");
  const auto mesh = json_from("fairshell inspect a.obj --crease-angle 30 --report -");
  EXPECT_EQ(mesh["input_vertices"], 9);
  EXPECT_EQ(mesh["repairs"]["unused_vertices"], 1);
  EXPECT_EQ(mesh["inner_valences"]["3"], 8);
  EXPECT_EQ(mesh["sharp_edges"], 12);
}

TEST_F(Inspect, TellsOfAShape) {
  ASSERT_EQ(run("fairshell convert samples/cube.obj --crease-angle 30 --unit cm -o a.stp").status,
            0);
  EXPECT_THAT(run("fairshell inspect a.stp --report r.json").out,
              AllOf(HasSubstr("a valid shape"), HasSubstr("8000 mm^3")));
  const auto shape = json_from("cat r.json");
  EXPECT_EQ(shape["solids"], 1);
  EXPECT_EQ(shape["free_edges"], 0);
  EXPECT_NEAR(shape["max_normal_jump"].get<double>(), std::acos(0.0), 1e-9);
  EXPECT_LT(shape["max_smooth_normal_jump"].get<double>(), 1e-9);
}

TEST_F(Inspect, TellsG2FromG1AsTheReportDoes) {
  const std::string convert =
      "fairshell convert samples/cube.obj --method limit --faces packed -o a.step --report - "
      "--continuity ";
  for (const std::string continuity : {"g1", "g2"}) {
    const double reported = json_from(convert + continuity)["max_curvature_jump"];
    const double found = json_from("fairshell inspect a.step --report -")["max_curvature_jump"];
    EXPECT_NEAR(found, reported, 0.3 * reported + 1e-9);
    EXPECT_EQ(found < 1e-9, continuity == "g2");
  }
}

TEST_F(Inspect, RefusesWhatItCannotRead) {
  for (const std::string name : {"a.step", "a.igs", "a.brep", "a.obj"}) {
    expect_failure("fairshell inspect " + name, 1, name);
    folder.write(name, "Dear reader,\n");
    expect_failure("fairshell inspect " + name, 1, name);
  }
  expect_failure("fairshell inspect a.step --no-weld", 2, "is for meshes");
}

}  // namespace
}  // namespace fairshell::test
