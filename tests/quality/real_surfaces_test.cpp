// The checks on what the methods make, against sampling and triangles.
#include <set>

#include <gtest/gtest.h>

#include "fairshell/files.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

Model as_published(const Mesh& mesh) {
  Options options;
  options.folds = FoldPolicy::keep;
  options.g1.weighting = Weighting::uniform;
  options.check_intersections = true;
  return {mesh, options};
}

using FacePairs = std::set<std::pair<int, int>>;
using Facet = std::array<Point, 3>;

bool pierces(const Facet& a, const Facet& b) {
  const auto above = [](const Point& p, const Point& q, const Point& r, const Point& s) {
    return (q - p).cross(r - p).dot(s - p) > 0;
  };
  for (int k = 0; k < 3; ++k) {
    const Point& p = a[k];
    const Point& q = a[(k + 1) % 3];
    const bool side = above(p, q, b[0], b[1]);
    if (above(b[0], b[1], b[2], p) != above(b[0], b[1], b[2], q) &&
        above(p, q, b[1], b[2]) == side && above(p, q, b[2], b[0]) == side) {
      return true;
    }
  }
  return false;
}

std::vector<Facet> facets_of(const PatchSurface& surface, FaceId face) {
  constexpr double n = 12;
  std::vector<Facet> facets;
  const auto at = [&](int i, int j) {
    return surface.frame({surface.charts.of(face)[0], i / n, j / n}).position;
  };
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      facets.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
      facets.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return facets;
}

/// Pairs of quads, one before `split` and one not, whose triangulations cross.
FacePairs crossing_facets(const PatchSurface& surface, int split) {
  FacePairs pairs;
  for (int a = 0; a < split; ++a) {
    const std::vector<Facet> ours = facets_of(surface, FaceId(a));
    for (int b = split; b < surface.topology.face_count(); ++b) {
      for (const Facet& theirs : facets_of(surface, FaceId(b))) {
        for (const Facet& facet : ours) {
          if (pierces(facet, theirs)) pairs.emplace(a, b);
        }
      }
    }
  }
  return pairs;
}

TEST(RealSurfaces, TheSamplesAreSound) {
  for (const std::string name : {"cube", "torus", "saddle", "tripod", "vase"}) {
    const Model model = as_published(read_mesh(sample(name + ".obj")));
    EXPECT_TRUE(model.report().folds.empty()) << name;
    EXPECT_TRUE(model.report().intersections.empty()) << name;
    EXPECT_LT(model.report().max_normal_jump, 1e-10) << name;
  }
}

TEST(RealSurfaces, AVertexPushedThroughACubeIsReportedWithItsPlace) {
  for (const Point& pushed : {Point(0, 0, -3), Point(1, 1, -3), Point(-0.3, 0.2, -2.2)}) {
    Mesh mesh = cube();
    mesh.points[VertexId(7)] = pushed;
    Options options;
    options.check_intersections = true;
    const Model model(mesh, options);
    const std::vector<Intersection>& found = model.report().intersections;
    ASSERT_FALSE(found.empty()) << pushed;
    for (const Intersection& crossing : found) {
      for (const FaceId face : {crossing.face, crossing.other_face}) {
        double nearest = 1;
        for (const Facet& facet : facets_of(model.surface(), face)) {
          nearest = std::min(nearest, bounding_box(facet).exteriorDistance(crossing.position));
        }
        EXPECT_LT(nearest, 0.05);
      }
    }
  }
}

TEST(RealSurfaces, IntersectionsAreThoseOfAFineTriangulation) {
  const Eigen::Affine3d move =
      Eigen::Translation3d(1.3, 0.8, 0.5) * Eigen::AngleAxisd(0.7, Vector(1, 2, 3).normalized());
  const Model model = as_published(combined(cube(), transformed(cube(), move)));
  FacePairs found;
  for (const Intersection& crossing : model.report().intersections) {
    found.emplace(crossing.face.index(), crossing.other_face.index());
  }
  EXPECT_GE(found.size(), 6U);
  EXPECT_EQ(found, crossing_facets(model.surface(), 6));
}

TEST(RealSurfaces, EveryChartThatSamplingFindsFoldedIsFound) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name : {"cages/spot_control_mesh.obj", "cages/bob_controlmesh.obj",
                           "cages/suzanne.obj", "cages/monsterfrog.obj"}) {
    PatchSurface surface = as_published(read_mesh(corpus_file(name))).surface();
    const std::vector<ChartFold> folds = find_folds(surface);
    const int sampled = folded_charts(surface);
    EXPECT_GT(sampled, 0) << name;
    EXPECT_LE(static_cast<int>(folds.size()), sampled * 3 / 2 + 2) << name;
    for (const ChartFold& fold : folds) surface.pieces[fold.at.chart].clear();
    EXPECT_EQ(folded_charts(surface), 0) << name;
    if (surface.charts.count() < 300) {
      EXPECT_EQ(folded_charts(surface, 201), 0) << name;
    }
  }
}

}  // namespace
}  // namespace fairshell::test
