#include "cli/program.hpp"

namespace fairshell::test {
namespace {

class Render : public Program {
 protected:
  /// The PNG file's bytes.
  std::string picture(const std::string& arguments) const {
    const ShellResult result = run("fairshell render -o a.png --size 96x64 " + arguments);
    EXPECT_EQ(result.status, 0) << arguments << '\n' << result.err;
    return text_in("a.png");
  }
};

TEST_F(Render, WritesAPngOfTheSizeAskedFor) {
  const std::string png = picture("samples/cube.obj --unit cm --strict --report r.json");
  EXPECT_EQ(png.substr(1, 3), "PNG");
  EXPECT_EQ(png.substr(16, 8), std::string("\0\0\0\x60\0\0\0\x40", 8));
  EXPECT_EQ(json_from("cat r.json")["patches"], 24);
}

TEST_F(Render, EveryFlagChangesThePicture) {
  std::set<std::string> seen;
  for (const std::string flags :
       {"", "--style zebra", "--style zebra --stripes 3", "--style isophotes", "--style curvature",
        "--style curvature --curvature gaussian", "--style curvature --curvature-range 9",
        "--edges", "--edges --faces packed", "--cage", "--cage-only", "--view top", "--view -20,5",
        "--up y", "--focus 2,0,0,1", "--optimise none"}) {
    EXPECT_TRUE(seen.insert(picture("samples/torus.obj " + flags)).second) << flags;
  }
}

TEST_F(Render, DrawsThePlanesOfTheCadLayout) {
  const std::string sharp = "samples/cube.obj --crease-angle 30 --faces cad";
  EXPECT_NE(picture(sharp), picture(sharp + " --edges"));
  EXPECT_NE(picture(sharp), picture("samples/cube.obj --faces cad"));
}

TEST_F(Render, DrawsShapeFiles) {
  ASSERT_EQ(run("fairshell convert samples/cube.obj -o a.step").status, 0);
  EXPECT_NE(picture("a.step"), picture("a.step --edges"));
  expect_failure("fairshell render a.step -o a.png --method fair", 2, "is for meshes");
}

TEST_F(Render, RefusesWrongUsage) {
  const std::string render = "fairshell render samples/cube.obj ";
  expect_failure(render + "-o a.jpg", 2, "must end in .png");
  expect_failure(render + "-o a.png --size 1000000", 2, "--size");
  expect_failure(render + "-o a.png --view 1,2,3", 2, "2 numbers");
  expect_failure(render + "-o a.png --stripes 3", 2, "--style zebra");
  EXPECT_THAT(files(), ::testing::IsEmpty());
}

}  // namespace
}  // namespace fairshell::test
