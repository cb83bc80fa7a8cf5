#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"

#include <gmock/gmock.h>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/methods/catmull_clark/conversion/method.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/seams.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/limit/cages.hpp"
#include "support/limit/deviation.hpp"
#include "support/limit/opensubdiv.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

LimitPatches converted(const Cage& cage, double share_of_diagonal) {
  return convert_to_patches(cage,
                            {share_of_diagonal * cage.diagonal(), SemiSharpCreases::sharpen, {}});
}

/// Whether a cap is so small that OpenSubdiv approximates the limit over much of it.
bool outruns_opensubdiv(const PatchSurface& surface) {
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) {
      const bool is_cap = piece.patch.degree_u() == 4;
      if (is_cap && piece.domain.width() < 16 * OpenSubdivLimit::approximated) return true;
    }
  }
  return false;
}

void expect_sound(const Cage& cage, double share_of_diagonal) {
  SCOPED_TRACE(share_of_diagonal);
  const double tolerance = share_of_diagonal * cage.diagonal();
  const LimitPatches result = converted(cage, share_of_diagonal);
  const double negligible = 1e-3 * tolerance;
  double measured = deviation_from_opensubdiv(cage, result.surface, negligible);
  if (result.sharpened_edges > 0) {
    // A sharpened edge is further from the rounded limit than that is from the faces.
    const LimitPatches round =
        convert_to_patches(cage, {tolerance / 100, SemiSharpCreases::keep_round, {}});
    measured = std::max(measured, distance_of_sharp_edges(result.surface, round.surface));
  }
  EXPECT_LE(result.max_deviation, tolerance);
  EXPECT_LE(measured, tolerance);
  EXPECT_LE(measured, 1.03 * result.max_deviation + negligible);
  if (!outruns_opensubdiv(result.surface)) {
    EXPECT_LE(result.max_deviation, 1.6 * measured);
  }

  const C1Defect defect = c1_defect(result.surface);
  EXPECT_LT(std::max(defect.gap, seams(result.surface).gap), 1e-13 * cage.diagonal());
  EXPECT_LT(defect.derivative, 1e-9);
  EXPECT_LT(max_normal_jump(result.surface), 1e-8);
  EXPECT_GT(shortest_piece_side(result.surface), 2e-6);
}

void expect_sound(const std::vector<NamedCage>& cages) {
  for (const auto& [name, cage] : cages) {
    SCOPED_TRACE(name);
    for (const double share : {1e-3, 1e-4, 1e-5}) expect_sound(cage, share);
  }
}

int sharp_edge_count(const PatchSurface& surface) {
  return static_cast<int>(std::count(surface.joins.begin(), surface.joins.end(), Join::sharp));
}

TEST(LimitSurface, MeetsTheToleranceOnGeneratedCages) {
  expect_sound(generated_cages());
  expect_sound({{"poles of valence 32", cage_of(uv_sphere(32, 16))}});
}

TEST(LimitSurface, MeetsTheToleranceOnRealCages) {
  SKIP_WITHOUT_CORPUS();
  expect_sound(opensubdiv_shapes());
  expect_sound({corpus_cage("cages/spot_control_mesh.obj"), corpus_cage("cages/suzanne.obj")});
  if (long_tests()) expect_sound({corpus_cage("cages/imrod.obj")});
}

TEST(LimitSurface, ConvertsThousandsOfCreases) {
  SKIP_WITHOUT_CORPUS();
  const LimitPatches result = converted(corpus_cage("cages/armorguy.obj").cage, 1e-3);
  EXPECT_GT(result.sharpened_edges, 4000);
  EXPECT_LT(max_normal_jump(result.surface), 1e-8);
}

TEST(LimitSurface, HasTheKnownVolumes) {
  EXPECT_NEAR(volume(converted(cage_of(cube()), 1e-7).surface), 2.620419, 2e-6);
  const LimitPatches ring = converted(cage_of(torus()), 1e-4);
  EXPECT_NEAR(volume(ring.surface), 8.86635, 1e-5);
  EXPECT_EQ(ring.max_deviation, 0);
  for (const std::vector<Piece>& chart : ring.surface.pieces) {
    ASSERT_EQ(chart.size(), 1U);
    EXPECT_EQ(chart[0].patch.pole_count(), 16);
  }
}

TEST(LimitSurface, CapsAreNoDeeperThanNeeded) {
  const Cage cage = cage_of(cube());
  const LimitPatches coarse = converted(cage, 1);
  EXPECT_EQ(coarse.surface.piece_count(), 24 * 4);
  const double just_enough = coarse.max_deviation / cage.diagonal();
  EXPECT_EQ(converted(cage, 1.01 * just_enough).surface.piece_count(), 24 * 4);
  EXPECT_EQ(converted(cage, 0.99 * just_enough).surface.piece_count(), 24 * (4 + 3));
}

TEST(LimitSurface, HasTheLimitPointAndNormalOfEveryVertex) {
  for (const auto& [name, cage] : generated_cages()) {
    const PatchSurface surface =
        convert_to_patches(cage, {1e-3, SemiSharpCreases::keep_round, {}}).surface;
    const ExactLimit limit(cage);
    for (const HalfedgeId h : cage.topology.halfedges()) {
      const Eigen::Matrix3d exact = limit.at_vertex(h).apply(cage.points);
      const Frame frame = surface.frame(surface.charts.on_halfedge(cage.topology, h, 0));
      ASSERT_LT((frame.position - Vector(exact.row(0))).norm(), 1e-13) << name;
      const std::vector<VertexId>& singular = surface.singular_vertices;
      if (std::binary_search(singular.begin(), singular.end(), cage.topology.from(h))) continue;
      const Vector normal = Vector(exact.row(1)).cross(Vector(exact.row(2)));
      ASSERT_LT(angle_between(frame.normal(), normal), 1e-10) << name;
    }
  }
}

TEST(LimitSurface, IsExactAtListedPoints) {
  const Cage cage = cage_of(capped_cylinder(5));
  const ExactLimit limit(cage);
  ConversionOptions options{1e-2, SemiSharpCreases::keep_round, {}};
  for (const ChartId chart : limit.charts().ids()) {
    options.exact_points.push_back({chart, 0.97, 0.9});
    options.exact_points.push_back({chart, 0.125, 0.01});
  }
  const PatchSurface surface = convert_to_patches(cage, options).surface;
  for (const ChartPoint& at : options.exact_points) {
    EXPECT_LT((surface.frame(at).position - limit.frame(at).position).norm(), 1e-14);
    EXPECT_LT(angle_between(surface.frame(at).normal(), limit.frame(at).normal()), 1e-11);
  }
}

TEST(LimitSurface, CreasesStayRoundUnlessTheToleranceHidesIt) {
  const Cage cage = creased(cage_of(cube()), 7);
  const LimitPatches round = converted(cage, 1e-4);
  EXPECT_EQ(round.sharpened_edges, 0);
  EXPECT_EQ(sharp_edge_count(round.surface), 0);
  // Strips along the creases, where squares would take thousands.
  EXPECT_LT(round.surface.piece_count(), 1500);

  const LimitPatches sharp = converted(cage, 1e-2);
  EXPECT_EQ(sharp.sharpened_edges, 12);
  EXPECT_EQ(sharp_edge_count(sharp.surface), 12);
  EXPECT_EQ(sharp.surface.piece_count(), 6);
  EXPECT_NEAR(volume(sharp.surface), 8, 1e-12);
  const Point corner = OpenSubdivLimit(cage).frame_at(HalfedgeId(0)).position;
  EXPECT_NEAR(sharp.max_deviation, std::sqrt(3.0) - corner.norm(), 1e-9);

  Report report;
  add_to_report(sharp, report);
  ASSERT_EQ(report.warnings.size(), 1U);
  EXPECT_THAT(report.warnings[0].message, HasSubstr("12 semi-sharp edges became sharp"));
}

TEST(LimitSurface, NamesConeTipsButNotFlatCorners) {
  Mesh mesh = cube();
  mesh.corners.push_back({VertexId(5)});
  const LimitPatches tip = converted(cage_of(mesh), 1e-4);
  ASSERT_EQ(tip.singular_points.size(), 1U);
  EXPECT_EQ(tip.singular_points[0].vertex, VertexId(5));
  EXPECT_EQ(tip.singular_points[0].position, mesh.points[VertexId(5)]);

  mesh = grid(4, 4);
  mesh.corners.push_back({VertexId(12)});
  EXPECT_TRUE(converted(cage_of(mesh), 1e-4).singular_points.empty());
}

TEST(LimitSurface, PolesNeitherFoldNorRipple) {
  for (const int valence : {64, 100}) {
    const Cage cage = cage_of(uv_sphere(valence, 4));
    const PatchSurface surface = converted(cage, 1e-3).surface;
    EXPECT_TRUE(find_folds(surface).empty());
    // Near the poles the limit has all but rotational symmetry, so its normals have no part round
    // the axis.
    double worst = 0;
    for (const std::vector<Piece>& chart : surface.pieces) {
      for (const Piece& piece : chart) {
        const Frame frame = piece.patch.frame(0.9, 0.4);
        if (frame.position.head<2>().norm() > 0.24) continue;
        const Vector around = Vector::UnitZ().cross(frame.position).normalized();
        worst = std::max(worst, std::abs(frame.normal().dot(around)));
      }
    }
    EXPECT_LT(worst, 0.1) << valence;
  }
}

TEST(LimitSurface, ValenceOf360DoesNotFold) {
  const LimitPatches result = converted(cage_of(uv_sphere(360, 4)), 1e-3);
  EXPECT_TRUE(find_folds(result.surface).empty());
  EXPECT_LT(max_normal_jump(result.surface), 1e-8);
}

TEST(LimitSurface, HolesShapeTheSurfaceButGetNone) {
  Mesh mesh = cube();
  const PatchSurface whole = converted(cage_of(mesh), 1e-4).surface;
  mesh.holes.emplace_back(2);
  const PatchSurface open = converted(cage_of(mesh), 1e-4).surface;
  EXPECT_TRUE(open.is_hole(FaceId(2)));
  EXPECT_EQ(open.piece_count(), whole.piece_count() * 5 / 6);
  EXPECT_EQ(open.frame({ChartId(3), 0.1, 0.2}).position,
            whole.frame({ChartId(3), 0.1, 0.2}).position);
}

TEST(LimitSurface, OnlyEdgesAtCapsAreLessThanC1) {
  const PatchSurface surface = converted(refine(refine(cage_of(cube()))), 1e-4).surface;
  EXPECT_EQ(std::count(surface.joins.begin(), surface.joins.end(), Join::tangent), 8 * 3);
  EXPECT_EQ(count_faces(surface, Layout::packed), 6);
}

TEST(LimitSurface, RefusesAToleranceThatNeedsSlivers) {
  const Cage cage = cage_of(quad_fan(12, 2 * pi));
  EXPECT_THAT(error_message(ErrorCode::tolerance_not_met, [&] { converted(cage, 1e-13); }),
              AllOf(HasSubstr("vertex 0 at (0, 0, 0.2)"), HasSubstr("use a larger tolerance")));
}

TEST(LimitSurface, DependsOnNeitherThreadsNorScale) {
  const Cage cage =
      randomly_creased(cage_of(jittered(uv_sphere(7, 6), 0.03, 1)), {2.5, 6, 10}, 0.3, 2);
  const LimitPatches expected = converted(cage, 1e-3);
  with_threads(1, [&] {
    const LimitPatches serial = converted(cage, 1e-3);
    EXPECT_EQ(distance(expected.surface, serial.surface), 0);
    EXPECT_EQ(serial.max_deviation, expected.max_deviation);
  });
  for (const double scale : {0x1p-30, 0x1p30}) {
    Cage scaled = cage;
    for (Point& point : scaled.points) point *= scale;
    const auto map = [&](const Point& point) -> Point { return scale * point; };
    EXPECT_LT(distance(expected.surface, converted(scaled, 1e-3).surface, map), 1e-12 * scale);
  }
}

}  // namespace
}  // namespace fairshell::test
