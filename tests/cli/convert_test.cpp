#include "cli/program.hpp"

namespace fairshell::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

using Convert = Program;

TEST_F(Convert, WritesEveryFormatAndReportsWhatTheFilesHold) {
  const auto report = json_from(
      "fairshell convert samples/cube.obj -o a.step -o a.IGS -o a.brep -o a.stl --report -");
  EXPECT_THAT(files(), ElementsAre("a.IGS", "a.brep", "a.step", "a.stl"));
  EXPECT_EQ(report["faces"], 24);
  EXPECT_EQ(report["solids"], 1);
  EXPECT_LT(report["max_vertex_distance"].get<double>(), 1e-12);
  EXPECT_LT(report["max_normal_jump"].get<double>(), 1e-8);
  EXPECT_TRUE(report.at("max_deviation").is_null());
  EXPECT_EQ(report["folds"], nlohmann::json::array());
  EXPECT_EQ(report["warnings"], nlohmann::json::array());
  EXPECT_EQ(report["repairs"]["flipped_faces"], 0);
  EXPECT_GT(report["seconds"]["write"].get<double>(), 0);

  const double volume = shape_in("a.brep").volume;
  EXPECT_GT(volume, 8);
  for (const char* file : {"a.step", "a.IGS"}) {
    const Inspection shape = shape_in(file);
    EXPECT_TRUE(shape.valid) << file;
    EXPECT_EQ(shape.solids, 1) << file;
    EXPECT_EQ(shape.faces, 24) << file;
    EXPECT_NEAR(shape.volume, volume, 1e-6 * volume) << file;
  }
  EXPECT_THAT(text_in("a.step"), HasSubstr("PRODUCT('cube'"));
  EXPECT_THAT(text_in("a.step"), Not(HasSubstr(".fairshell-")));
}

TEST_F(Convert, SummarisesOnStandardErrorAndSuggestsPacking) {
  const ShellResult result = run("fairshell convert samples/vase.obj -o vase.brep");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err, HasSubstr("1 solid of "));
  EXPECT_THAT(result.err, Not(HasSubstr("\r")));

  const ShellResult packed =
      run("fairshell convert samples/vase.obj -o vase.brep --faces packed --report r.json");
  const std::string faces = nlohmann::json::parse(text_in("r.json"))["faces"].dump();
  EXPECT_THAT(result.err,
              HasSubstr("--faces packed gives the same surface in " + faces + " faces"));
  EXPECT_THAT(result.err, HasSubstr("--faces cad gives "));
  EXPECT_THAT(packed.err, Not(HasSubstr("hint")));
}

TEST_F(Convert, IsSilentOnRequest) {
  const ShellResult result = run("fairshell convert -q samples/cube.obj -o a.step -o a.igs");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out + result.err, "");
}

TEST_F(Convert, ShowsProgressOnATerminal) {
  const ShellResult result =
      run("script -qec 'fairshell convert samples/cube.obj -o a.step' /dev/null");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("\r[##########..........] 50% "));
  EXPECT_THAT(result.out, HasSubstr(" \rsamples/cube.obj: "));
}

TEST_F(Convert, StatesTheUnitAndTheName) {
  ASSERT_EQ(run("fairshell convert samples/cube.obj -o mm.step &&"
                "fairshell convert samples/cube.obj -o in.step --unit in --name 'Lid 2'")
                .status,
            0);
  EXPECT_NEAR(shape_in("in.step").volume / shape_in("mm.step").volume, 25.4 * 25.4 * 25.4, 1e-2);
  EXPECT_THAT(text_in("in.step"), HasSubstr("PRODUCT('Lid 2'"));
}

TEST_F(Convert, MakesAShellOfAnOpenMesh) {
  const auto report =
      json_from("fairshell convert samples/saddle.obj -o a.brep --faces packed --report -");
  EXPECT_EQ(report["solids"], 0);
  EXPECT_EQ(report["open_shells"], 1);
  EXPECT_EQ(shape_in("a.brep").free_edges, 4);
}

TEST_F(Convert, WritesTheSameForAnyNumberOfThreads) {
  EXPECT_EQ(run("for n in 1 4; do fairshell convert samples/vase.obj -o $n.brep --threads $n; done;"
                "cmp 1.brep 4.brep")
                .status,
            0);
}

TEST_F(Convert, TakesAwkwardNames) {
  EXPECT_EQ(run("cp samples/cube.obj './-würfel 1.obj' &&"
                "fairshell convert -o 'würfel 1.step' -- '-würfel 1.obj'")
                .status,
            0);
  EXPECT_EQ(shape_in("würfel 1.step").solids, 1);
}

TEST_F(Program, AnswersHelpAndVersion) {
  EXPECT_THAT(run("fairshell --version").out, HasSubstr("Open CASCADE "));
  EXPECT_THAT(run("fairshell --help").out, HasSubstr("fairshell convert MESH -o OUT"));
  EXPECT_THAT(run("fairshell help convert").out, HasSubstr("--crease-angle DEG"));
  EXPECT_EQ(run("fairshell convert --help").status, 0);
}

}  // namespace
}  // namespace fairshell::test
