// Other people's scans and STL files, at the default tolerance.
#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <gmock/gmock.h>

#include "fairshell/files.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/exchange.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/numbers.hpp"
#include "fit/scans.hpp"
#include "support/division.hpp"
#include "support/files.hpp"
#include "support/occt/shape_checks.hpp"

namespace fairshell::test {
namespace {

enum class When { always, in_long_tests };

struct Scan {
  const char* name;
  const char* file;
  int most_faces;
  When when = When::in_long_tests;
};

void expect_cut_by_box(const TopoDS_Shape& solid, const Box& bounds) {
  const Point low = bounds.min() + bounds.sizes().cwiseProduct(Vector(0.43, 0.37, -0.1));
  const Point high = bounds.max() + bounds.sizes() / 10;
  const TopoDS_Shape box =
      BRepPrimAPI_MakeBox(gp_Pnt(low.x(), low.y(), low.z()), gp_Pnt(high.x(), high.y(), high.z()))
          .Shape();
  const double whole = volume_of(solid);
  const double inside = volume_of(BRepAlgoAPI_Common(solid, box).Shape());
  EXPECT_GT(inside, 0.01 * whole);
  EXPECT_LT(inside, 0.99 * whole);
  EXPECT_NEAR(inside + volume_of(BRepAlgoAPI_Cut(solid, box).Shape()), whole, 1e-4 * whole);
}

class RealScan : public testing::TestWithParam<Scan> {};

TEST_P(RealScan, BecomesAValidShapeWithinTheTolerance) {
  SKIP_WITHOUT_CORPUS();
  if (GetParam().when == When::in_long_tests && !long_tests())
    GTEST_SKIP() << "FAIRSHELL_LONG_TESTS is not set";
  const Converted fitted(read_mesh(corpus_file(GetParam().file)), Layout::packed, fit_options());
  const Model& model = fitted.model;
  const double tolerance = 1e-3 * model.mesh().cage.diagonal();
  EXPECT_LE(model.report().max_deviation.value_or(2 * tolerance), tolerance);
  RecordProperty("faces", count_of(fitted.shape(), TopAbs_FACE));
  RecordProperty("quads", model.surface().topology.face_count());
  RecordProperty("distance", std::to_string(model.report().max_deviation.value_or(0) / tolerance));
  // The caps leave the limit, and the chords of this measure leave it too.
  EXPECT_LE(distance_by_opensubdiv(model, 1.5 * tolerance), 1.05 * tolerance);
  EXPECT_TRUE(model.report().folds.empty());
  EXPECT_TRUE(find_intersections(model.surface()).empty());
  EXPECT_EQ(euler_characteristic(model.surface().topology),
            euler_characteristic(model.mesh().cage.topology));
  EXPECT_LE(count_of(fitted.shape(), TopAbs_FACE), GetParam().most_faces);
  EXPECT_LT(model.report().max_normal_jump, 1e-8);
  EXPECT_TRUE(is_valid(fitted.shape()));
  if (!long_tests() || count_of(fitted.shape(), TopAbs_SOLID) == 0) return;

  const ScratchFolder folder;
  write_shape(fitted.shape(), folder / "fit.step");
  const TopoDS_Shape read = read_shape(folder / "fit.step");
  EXPECT_TRUE(is_valid(read));
  expect_cut_by_box(read, bounding_box(model.input().points));
}

const Scan scans[] = {{"aorta", "scans/aorta.stl", 600, When::always},
                      {"bunny", "scans/bunny.obj", 1000},
                      {"camel", "scans/camelhead.off", 600},
                      {"cantilever", "scans/topopt-cantilever.obj", 600},
                      {"fandisk", "scans/fandisk.obj", 150, When::always},
                      {"fertility", "scans/fertility.off", 600, When::always},
                      {"gunwale", "scans/benchy-gunwale.stl", 600, When::always},
                      {"horse", "scans/horse.ply", 600, When::always},
                      {"pipes", "scans/pipe-assembly.stl", 1500},
                      {"press", "scans/topopt-press.stl", 600},
                      {"sheet", "scans/sheet.stl", 10, When::always},
                      {"spot", "scans/spot.obj", 600, When::always},
                      {"block", "triangles/angle_block_binary.STL", 200, When::always},
                      {"bob", "triangles/bob_small_le.ply", 600},
                      {"cat", "triangles/cat_head.obj", 600},
                      {"sphere", "triangles/sphere_with_hole_ascii.stl", 600}};

TEST(RenumberedScan, IsSoundThoughOneLegFirstLiesInASinglePatch) {
  SKIP_WITHOUT_CORPUS();
  // This divides nothing, but numbers the vertices in the order of the faces.
  const Model model(with_more_triangles(read_mesh(corpus_file("scans/horse.ply")), 0),
                    fit_options());
  expect_sound(model, 2);
  EXPECT_LT(model.surface().topology.face_count(), 15'000);
}

TEST(RealScene, IsSoundThoughItsPartsHaveCracksAndLettering) {
  SKIP_WITHOUT_CORPUS();
  if (!long_tests()) GTEST_SKIP() << "FAIRSHELL_LONG_TESTS is not set";
  for (const char* file : {"scenes/cube_gears_prod.3mf", "scenes/3DBenchy.3mf"}) {
    SCOPED_TRACE(file);
    Mesh mesh;
    try {
      mesh = read_mesh(corpus_file(file));
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported_feature) throw;
      GTEST_SKIP() << error.what();
    }
    const Model model(std::move(mesh), fit_options(0.5));
    expect_sound(model, euler_characteristic(model.mesh().cage.topology));
    EXPECT_LE(distance_by_opensubdiv(model, 0.75), 1.05 * 0.5);
  }
}

INSTANTIATE_TEST_SUITE_P(Corpus, RealScan, testing::ValuesIn(scans),
                         [](const auto& scan) { return scan.param.name; });

}  // namespace
}  // namespace fairshell::test
