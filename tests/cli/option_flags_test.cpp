#include "commands/option_flags.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

Options options_from(const std::string& flags) {
  SurfaceSettings settings;
  parse_arguments({"test", "", {}, surface_flags(settings)}, list_items(flags, ' '));
  Mesh mesh = cube();
  mesh.first_number = 1;
  return settings.options_for(mesh);
}

TEST(OptionFlags, ReachTheSharedOptions) {
  const Options options = options_from(
      "--faces=quad -tolerance 1e-3 --normals --keep-folds --check-intersections --threads 3 "
      "--crease-angle 30 --crease-normals --ignore-creases --boundary round-corners "
      "--weld-tolerance 0.5 --join-triangles");
  EXPECT_EQ(options.layout, Layout::quad);
  EXPECT_EQ(options.tolerance, 1e-3);
  EXPECT_TRUE(options.use_mesh_normals);
  EXPECT_EQ(options.folds, FoldPolicy::keep);
  EXPECT_TRUE(options.check_intersections);
  EXPECT_EQ(options.threads, 3);
  EXPECT_EQ(options.creases.angle, 30);
  EXPECT_TRUE(options.creases.from_normals);
  EXPECT_FALSE(options.creases.from_tags);
  EXPECT_EQ(options.creases.boundary_rule, BoundaryRule::round_corners);
  EXPECT_EQ(options.repair.weld_tolerance, 0.5);
  EXPECT_TRUE(options.repair.join_triangles);
  EXPECT_FALSE(options_from("--no-weld").repair.weld);
}

TEST(OptionFlags, ReachEachMethodsOptions) {
  const G1Options g1 =
      options_from("-optimise twist,face --weighting uniform --tension 2 --membrane 3").g1;
  EXPECT_TRUE(!g1.optimised.vertex && g1.optimised.twist && !g1.optimised.edge &&
              g1.optimised.face);
  EXPECT_EQ(g1.weighting, Weighting::uniform);
  EXPECT_EQ(g1.tension, 2);
  EXPECT_EQ(g1.membrane, 3);

  const FairOptions fair = options_from("--membrane 2 --bending 3 --method fair").fair;
  EXPECT_EQ(fair.membrane, 2);
  EXPECT_EQ(fair.bending, 3);

  SurfaceSettings settings;
  parse_arguments({"test", "", {}, surface_flags(settings)},
                  {"--method=similar", "--max-iterations=4", "--reference", sample("cube.obj")});
  EXPECT_EQ(settings.options.similar.max_iterations, 4);
  EXPECT_EQ(settings.options_for(cube()).similar.reference->faces.count(), 6);

  const ThinPlateOptions plate =
      options_from("--method thin-plate --scheme local-wide --region 1-2,6").thin_plate;
  EXPECT_EQ(plate.scheme, ThinPlateScheme::local_wide);
  EXPECT_EQ(plate.region, (std::vector<FaceId>{FaceId(0), FaceId(1), FaceId(5)}));
}

TEST(Syntax, TakesValuesInEverySpelling) {
  for (const char* words : {"in -q -o -1", "-qo -1 in", "-qo-1 in", "--quiet in --output=-1",
                            "-quiet -output -1 -- in"}) {
    std::string input;
    std::string output;
    bool quiet = false;
    std::vector<Flag> flags{text_flag("output", "OUT", "", output),
                            switch_flag("quiet", "", quiet, true)};
    flags[0].letter = "o";
    flags[1].letter = "q";
    parse_arguments({"test", "", {{"IN", &input}}, {{"", flags}}}, list_items(words, ' '));
    EXPECT_TRUE(input == "in" && output == "-1" && quiet) << words;
  }
}

TEST(OptionFlags, RefuseWhatCannotBeMeant) {
  for (const auto& wrong : std::vector<std::pair<std::string, std::string>>{
           {"--method cubic", "g1, fair, similar, direct, limit, thin-plate or fit"},
           {"--method", "--method"},
           {"--method g1 --method fair", "more than once"},
           {"--tolerance 0", "above 0"},
           {"--tolerance -1", "above 0"},
           {"--tolerance nan", "above 0"},
           {"--tolerance 0,5", "above 0"},
           {"--crease-angle 181", "0 to 180"},
           {"--threads 1.5", "whole number"},
           {"--optimise vertex,", "vertex, twist, edge or face"},
           {"--normals=false", "normals"},
           {"--colour red", "no option --colour"},
           {"extra", "too many"},
           {"--method limit --normals", "g1, fair or similar, not limit"},
           {"--continuity g2", "limit or fit, not g1"},
           {"--continuity g3", "g1 or g2"},
           {"--bending 1", "--method fair"},
           {"--no-weld --weld-tolerance 1", "no effect"},
           {"--method thin-plate --region 3-2", "from 3"},
           {"--method thin-plate --region 0-2", "from 1 to 6"}}) {
    EXPECT_THAT(error_message(ErrorCode::invalid_option, [&] { options_from(wrong.first); }),
                ::testing::HasSubstr(wrong.second))
        << wrong.first;
  }
}

}  // namespace
}  // namespace fairshell::test
