// The G2 caps against OpenSubdiv's limit.
#include <gmock/gmock.h>

#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"
#include "fairshell/patches/curvature.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/seams.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"
#include "support/files.hpp"
#include "support/limit/cages.hpp"
#include "support/limit/deviation.hpp"
#include "support/limit/opensubdiv.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

LimitPatches limit_patches(const Cage& cage, double share, Continuity continuity = Continuity::g2) {
  return convert_to_patches(
      cage, {share * cage.diagonal(), SemiSharpCreases::keep_round, {}, continuity});
}

double dome(double x, double y) {
  return -0.1 * (x * x + y * y);
}

double saddle(double x, double y) {
  return 0.1 * (x * x - y * y);
}

TEST(G2Caps, KeepThePointTheNormalAndTheTolerance) {
  for (const int valence : {3, 5, 6, 7, 12, 32}) {
    const Cage cage = cage_of(jittered(star_sheet(valence, saddle), 0.4 / valence, valence));
    const Frame exact = OpenSubdivLimit(cage).frame_at(cage.topology.halfedge(VertexId(0)));
    for (const double share : {1e-3, 1e-4}) {
      SCOPED_TRACE(std::to_string(valence) + " at " + std::to_string(share));
      const double tolerance = share * cage.diagonal();
      const LimitPatches made = limit_patches(cage, share);
      const Frame found = frame_at(made.surface, VertexId(0));
      EXPECT_LT((found.position - exact.position).norm(), 1e-13);
      // OpenSubdiv's normal has only some six digits at valence 3. The G1 cap's is the
      // eigenvectors'.
      EXPECT_LT(angle_between(found.normal(), exact.normal()), 1e-6);
      const Frame of_g1 = frame_at(limit_patches(cage, share, Continuity::g1).surface, VertexId(0));
      EXPECT_LT(angle_between(found.normal(), of_g1.normal()), 1e-11);
      const double measured = deviation_from_opensubdiv(cage, made.surface, 1e-3 * tolerance);
      EXPECT_LE(made.max_deviation, tolerance);
      EXPECT_LE(measured, 1.03 * made.max_deviation + 1e-3 * tolerance);
      EXPECT_LT(max_curvature_jump(made.surface, cage.diagonal()), 1e-8);
      EXPECT_EQ(folded_charts(made.surface), 0);
    }
  }
}

/// The root mean square of the principal curvatures along the spoke, the diagonal and a line
/// between them, from a twentieth of the cap to its rim.
std::vector<std::vector<double>> curvature_sizes(const std::function<Jet(double, double)>& jet_at) {
  std::vector<std::vector<double>> lines;
  for (const double slope : {0.0, 0.5, 1.0}) {
    std::vector<double>& line = lines.emplace_back();
    for (int step = 4; step <= 80; ++step) {
      const CurvatureTensor at(jet_at(step / 160.0, slope * step / 160.0));
      line.push_back(std::sqrt(2 * at.mean() * at.mean() - at.gaussian()));
    }
  }
  return lines;
}

/// How much further the curvature goes up and down than it must to get from end to end.
double ripples(const std::vector<std::vector<double>>& lines) {
  double sum = 0;
  for (const std::vector<double>& line : lines) {
    for (std::size_t k = 1; k < line.size(); ++k) sum += std::abs(line[k] - line[k - 1]);
    sum -= std::abs(line.back() - line.front());
  }
  return sum;
}

double least_of(const std::vector<std::vector<double>>& lines) {
  double least = HUGE_VAL;
  for (const std::vector<double>& line : lines)
    least = std::min(least, *std::min_element(line.begin(), line.end()));
  return least;
}

TEST(G2Caps, HaveNoRippleOrFlatSpotThatTheLimitLacks) {
  for (const int valence : {3, 5, 6, 8}) {
    for (const auto shape : {dome, saddle}) {
      SCOPED_TRACE(std::to_string(valence) + (shape == dome ? " convex" : " saddle"));
      const Cage cage = cage_of(star_sheet(valence, shape));
      OpenSubdivLimit limit(cage);
      const auto exact = curvature_sizes([&](double u, double v) {
        const SecondOrderFrame at = limit.frame({ChartId(0), u, v});
        return Jet{at.du, at.dv, at.duu, at.duv, at.dvv};
      });
      const auto of_cap = [&](Continuity continuity) {
        // So loose a tolerance gives the largest cap.
        const PatchSurface surface = limit_patches(cage, 1, continuity).surface;
        return curvature_sizes([&](double u, double v) {
          const auto& [part, patch] = surface.piece_at({ChartId(0), u, v});
          return jet_of(patch, (u - part.u0) / part.width(), (v - part.v0) / part.height());
        });
      };
      const auto found = of_cap(Continuity::g2);
      // Over three lines, a hundredth of the curvature is less than a picture can show.
      EXPECT_LT(ripples(found), ripples(exact) + 0.01 * least_of(exact));
      EXPECT_LT(ripples(found), ripples(of_cap(Continuity::g1)));
      EXPECT_GT(least_of(found), 0.95 * least_of(exact));
    }
  }
}

TEST(G2Caps, AreG2EverywhereButAtThePointsNamed) {
  int named = 0;
  for (const auto& [name, cage] : generated_cages()) {
    SCOPED_TRACE(name);
    const LimitPatches made = limit_patches(cage, 1e-3);
    const PatchSurface& surface = made.surface;
    std::vector<FaceId> faces;
    for (const FaceId f : cage.topology.faces()) {
      if (surface.continuity_within(f) == Continuity::g2) faces.push_back(f);
    }
    EXPECT_LT(max_curvature_jump(surface, cage.diagonal(), faces), 1e-6);
    EXPECT_LT(max_normal_jump(surface), 1e-8);
    EXPECT_LE(find_folds(surface).size(),
              find_folds(limit_patches(cage, 1e-3, Continuity::g1).surface).size());
    ASSERT_EQ(made.g1_points.size(), surface.g1_vertices.size());
    for (std::size_t k = 0; k < made.g1_points.size(); ++k, ++named) {
      EXPECT_LT(
          (made.g1_points[k].position - frame_at(surface, surface.g1_vertices[k]).position).norm(),
          1e-12 * cage.diagonal());
    }
  }
  EXPECT_GT(named, 0);
}

TEST(G2Caps, AddNoFoldToCrumpledCages) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    const Cage cage = cage_of(jittered(spindle(5 + static_cast<int>(seed) % 4), 0.3, seed));
    if (!find_folds(limit_patches(cage, 1e-6, Continuity::g1).surface).empty()) continue;
    EXPECT_TRUE(find_folds(limit_patches(cage, 1e-2).surface).empty()) << seed;
  }
}

TEST(G2Caps, DoNotDependOnTheThreads) {
  const Cage cage = cage_of(jittered(uv_sphere(10, 4), 0.05, 1));
  PatchSurface alone;
  with_threads(1, [&] { alone = limit_patches(cage, 1e-4).surface; });
  EXPECT_EQ(distance(alone, limit_patches(cage, 1e-4).surface), 0);
}

}  // namespace
}  // namespace fairshell::test
