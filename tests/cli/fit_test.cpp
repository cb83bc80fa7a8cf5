#include "cli/program.hpp"

namespace fairshell::test {
namespace {

using FitCommand = Program;

TEST_F(FitCommand, WritesASolidAndACageWithTheSameSurface) {
  const auto report = json_from(
      "fairshell fit samples/scan.obj -o a.step --tolerance 0.6 --faces packed --control-mesh "
      "cage.obj --report -");
  EXPECT_EQ(report["solids"], 1);
  EXPECT_LT(report["faces"], 150);
  EXPECT_LE(report["max_deviation"].get<double>(), 0.6);
  EXPECT_LT(report["rms_deviation"].get<double>(), 0.2);
  EXPECT_EQ(report["max_deviation_at"].size(), 3U);
  EXPECT_TRUE(report["warnings"].empty());
  const Inspection solid = shape_in("a.step");
  EXPECT_TRUE(solid.valid);

  ASSERT_EQ(run("fairshell convert cage.obj -o b.brep --method limit --faces packed").status, 0);
  EXPECT_NEAR(shape_in("b.brep").volume, solid.volume, 1e-4 * solid.volume);
}

TEST_F(FitCommand, KeepsCreasesInTheCage) {
  const ShellResult result =
      run("fairshell fit samples/cube.obj -o a.brep --faces packed --control-mesh cage.obj");
  EXPECT_THAT(result.err, testing::HasSubstr("1 solid of 6 faces"));
  EXPECT_THAT(result.err, testing::HasSubstr("of the mesh"));
  EXPECT_THAT(text_in("cage.obj"), testing::HasSubstr("t crease"));
}

TEST_F(FitCommand, RefusesFlagsThatWouldHaveNoEffect) {
  expect_failure("fairshell fit samples/cube.obj -o a.step --method g1", 2, "--method");
  expect_failure("fairshell fit samples/cube.obj -o a.step --fill-holes 0", 2, "--fill-holes");
  expect_failure("fairshell convert samples/cube.obj -o a.step --fill-holes 1", 2,
                 "is for --method fit");
  expect_failure("fairshell render samples/cube.obj -o a.png --distance-range 1", 2,
                 "is for --style distance");
  EXPECT_TRUE(files().empty());
}

TEST_F(FitCommand, IsDrawnWithItsDistances) {
  const std::string render =
      "fairshell render samples/scan.obj --method fit --tolerance 1 --size 96 --style distance ";
  ASSERT_EQ(run(render + "-o near.png").status, 0);
  ASSERT_EQ(run(render + "-o far.png --distance-range 100").status, 0);
  EXPECT_NE(text_in("near.png"), text_in("far.png"));
}

TEST_F(FitCommand, IsSuggestedForDenseTriangles) {
  const ShellResult result = run("fairshell inspect samples/scan.obj");
  EXPECT_THAT(result.out + result.err, testing::HasSubstr("'fairshell fit'"));
}

}  // namespace
}  // namespace fairshell::test
