#include "cli/program.hpp"
#include "fairshell/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

using ::testing::HasSubstr;

using Methods = Program;

TEST_F(Methods, AllGiveAValidShell) {
  for (const std::string method : {"g1", "fair", "similar", "direct", "limit", "thin-plate"}) {
    const auto report = json_from(
        "fairshell convert samples/saddle.obj -o a.brep --faces packed --tolerance 0.05 --strict "
        "--report - --method " +
        method);
    EXPECT_TRUE(shape_in("a.brep").valid) << method;
    EXPECT_EQ(report["max_deviation"].is_null(), method == "g1") << method;
    EXPECT_EQ(report["max_vertex_distance"].is_null(), method == "limit") << method;
  }
}

TEST_F(Methods, TheControlMeshHasTheSameLimit) {
  ASSERT_EQ(run("fairshell convert samples/torus.obj -o a.brep --faces packed --method similar "
                "--control-mesh cage.obj &&"
                "fairshell convert cage.obj -o b.brep --faces packed --method limit")
                .status,
            0);
  EXPECT_NEAR(shape_in("a.brep").volume, shape_in("b.brep").volume, 1e-6);
}

TEST_F(Methods, ConstraintsComeFromAFile) {
  const std::string convert = "fairshell convert samples/cube.obj -o a.brep --constraints c.json";
  folder.write("c.json", R"({"version": 1, "cuts": [{"vertices": [1, 2, 4]}]})");
  EXPECT_EQ(json_from(convert + " --report -")["open_shells"], 1);
  folder.write("c.json", "{\n\"version\": 1,,\n}");
  expect_failure(convert, 1, "c.json:2");
}

TEST_F(Methods, AFaultIsAWarningAndUnderStrictStatusThree) {
  Mesh mesh = cube();
  mesh.points[VertexId(0)] = Point(0.3, 0.2, 3);
  write_obj(mesh, folder / "pushed.obj");
  const std::string convert = "fairshell convert pushed.obj -o a.brep --check-intersections -q";
  const ShellResult lenient = run(convert);
  EXPECT_EQ(lenient.status, 0);
  EXPECT_THAT(lenient.err, HasSubstr("warning: "));

  expect_failure("rm a.brep;" + convert + " --strict --report r.json", 3, "warning: ");
  const auto report = json_from("cat r.json");
  EXPECT_EQ(shape_in("a.brep").faces, report["faces"]);
  ASSERT_FALSE(report["folds"].empty() && report["intersections"].empty());
  for (const auto& fault : report[report["folds"].empty() ? "intersections" : "folds"]) {
    EXPECT_THAT(fault["face"].get<int>(), ::testing::AllOf(::testing::Ge(1), ::testing::Le(6)));
    EXPECT_EQ(fault["position"].size(), 3U);
  }
}

TEST_F(Methods, TheFilesUnitHoldsUnlessOneIsGiven) {
  folder.write("a.usda", R"(#usda 1.0
(
  metersPerUnit = 0.01
)
def Mesh "Sheet" {
  int[] faceVertexCounts = [4]
  int[] faceVertexIndices = [0, 1, 2, 3]
  point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
}
)");
  ASSERT_EQ(
      run("fairshell convert a.usda -o own.step && fairshell convert a.usda -o m.step --unit m")
          .status,
      0);
  EXPECT_NEAR(shape_in("own.step").box_max.x(), 10, 1e-3);
  EXPECT_NEAR(shape_in("m.step").box_max.x(), 1000, 1e-3);
}

}  // namespace
}  // namespace fairshell::test
