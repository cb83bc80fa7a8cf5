#include <csignal>

#include "cli/program.hpp"
#include "fairshell/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

using Failure = Program;

TEST_F(Failure, WrongUsageHasStatusTwo) {
  const std::string convert = "fairshell convert samples/cube.obj ";
  expect_failure("fairshell", 2, "Usage:");
  expect_failure("fairshell samples/cube.obj", 2, "is no command");
  expect_failure("fairshell convert -o a.step", 2, "MESH is missing");
  expect_failure(convert, 2, "-o OUT is missing");
  expect_failure(convert + "-o a.dxf", 2, "must end in .step");
  expect_failure(convert + "-o a.step -o ./a.step", 2, "written twice");
  expect_failure(convert + "-o a.step --method limit --tension 2", 2, "is for --method g1");
  expect_failure(convert + "-o a.step --control-mesh c.obj", 2, "not g1");
  expect_failure(convert + "-o a.brep --pcurves", 2, "no STEP file");
  EXPECT_THAT(files(), IsEmpty());
}

TEST_F(Failure, BadInputIsLocatedAndLeavesTheOldOutput) {
  const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
  const std::string moebius =
      "v 2 0 -1\nv 2 0 1\nv -1 2 -1\nv -1 1 1\nv -1 -3 0\nv -1 -1 0\n"
      "f 1 3 4 2\nf 3 5 6 4\nf 5 2 1 6\n";
  const std::string convert = "fairshell convert in.obj -o old.step -o new.igs --report r.json";
  folder.write("old.step", "old");
  expect_failure(convert, 1, "in.obj");
  for (const auto& [contents, place] : std::vector<std::pair<std::string, std::string>>{
           {"", "in.obj"},
           {triangle + "v 1 1", "in.obj:4:"},
           {triangle + "f 1 2", "in.obj:4:"},
           {triangle + "f 1 2 4\n", "in.obj:4:"},
           {"v 0 nan 0\n" + triangle + "f 1 2 3\n", "in.obj:1:"},
           {moebius, "edge "}}) {
    folder.write("in.obj", contents);
    expect_failure(convert, 1, place);
  }
  EXPECT_THAT(files(), ElementsAre("in.obj", "old.step"));
  EXPECT_EQ(text_in("old.step"), "old");
}

TEST_F(Failure, OutputsAreCheckedBeforeTheInputIsRead) {
  expect_failure("fairshell convert none.obj -o a.step -o no/b.step", 1, "cannot write no/b.step");
  expect_failure("fairshell convert none.obj -o a.step --report samples", 1,
                 "cannot write samples");
  EXPECT_THAT(files(), IsEmpty());
}

TEST_F(Failure, AnInputIsNeverOverwritten) {
  ASSERT_EQ(run("cp samples/cube.obj in.stl && ln -s in.stl link.stl").status, 0);
  for (const std::string output : {"-o in.stl", "-o link.stl", "-o a.step --report ./in.stl"}) {
    expect_failure("fairshell convert in.stl " + output, 1, "also an input");
  }
  EXPECT_EQ(text_in("in.stl"), text_in("samples/cube.obj"));
}

TEST_F(Failure, OneOutputThatDoesNotFitLeavesAllAsTheyWere) {
  folder.write("small.stl", "old");
  expect_failure(
      "ulimit -f 40; fairshell convert samples/cube.obj --stl-deflection 1 "
      "-o small.stl -o large.step",
      1, "cannot write large.step");
  expect_failure("fairshell convert samples/cube.obj -o small.stl --report - >/dev/full", 1,
                 "standard output");
  EXPECT_THAT(files(), ElementsAre("small.stl"));
  EXPECT_EQ(text_in("small.stl"), "old");
}

TEST_F(Failure, ASignalDuringWritingLeavesAllAsTheyWere) {
  folder.write("a.brep", "old");
  for (const int signal : {SIGINT, SIGTERM}) {
    // Nobody reads the pipe, so the run cannot end before the signal comes.
    const ShellResult result =
        run("set -m; mkfifo pipe\n"
            "env --default-signal fairshell convert samples/vase.obj -o a.brep -o b.step --report "
            "pipe &\n"
            "while kill -0 $! && [[ -z $(find . -name '.*.brep' -size +0) ]]; do sleep 0.02; done\n"
            "kill -" +
            std::to_string(signal) + " $!; wait $!; echo $?; rm pipe");
    EXPECT_EQ(result.out, std::to_string(128 + signal) + "\n") << result.err;
    EXPECT_THAT(files(), ElementsAre("a.brep"));
    EXPECT_EQ(text_in("a.brep"), "old");
  }
}

TEST_F(Failure, AnOutputBeyondTheLimitsIsRefusedWithTheWayOut) {
  write_obj(torus(400, 100), folder / "large.obj");
  expect_failure("fairshell convert large.obj -o a.igs", 1, "in one IGES file; use --faces packed");
}

#ifndef __SANITIZE_ADDRESS__
TEST_F(Failure, RunningOutOfMemoryIsAMessage) {
  write_obj(torus(400, 200), folder / "large.obj");
  expect_failure("ulimit -d 100000; fairshell convert large.obj -o a.brep --threads 1", 1,
                 "out of memory");
  EXPECT_THAT(files(), ElementsAre("large.obj"));
}
#endif

}  // namespace
}  // namespace fairshell::test
