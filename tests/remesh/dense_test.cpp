// Meshes with far more triangles than their shapes need.
#include <algorithm>

#include <gmock/gmock.h>

#include "fairshell/quality/triangle_tree.hpp"
#include "fairshell/remesh/extremes.hpp"
#include "fairshell/remesh/isotropic.hpp"
#include "fairshell/remesh/simplify.hpp"
#include "fairshell/support/parallel.hpp"
#include "support/division.hpp"

namespace fairshell::test {
namespace {

using namespace remesh;

std::vector<std::array<double, 3>> sorted_points(const std::vector<Point>& points) {
  std::vector<std::array<double, 3>> sorted;
  sorted.reserve(points.size());
  for (const Point& p : points) sorted.push_back({p.x(), p.y(), p.z()});
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

/// From the corners, the middles of the sides and the centres of one mesh to the other.
double farthest_of(const IndexedTriangles& from, const IndexedTriangles& to) {
  const TriangleTree tree(to);
  TriangleTree::Nearest nearest;
  double farthest = 0;
  for (int t = 0; t < static_cast<int>(from.corners.size()); ++t) {
    for (int k = 1; k < 8; ++k) {
      const Vector weights(k % 2, k >> 1 & 1, k >> 2);
      nearest = tree.nearest(from.at(t, weights / weights.sum()), nearest.triangle);
      farthest = std::max(farthest, nearest.distance);
    }
  }
  return farthest;
}

TEST(Source, HasDividedFacetsWholeAgain) {
  const Mesh blade =
      transformed(jittered(cube(), 0.3, 3), Eigen::Affine3d(Eigen::Scaling(1.0, 1.0, 0.1)));
  for (const Mesh& coarse : {jittered(torus(12, 6), 0.1, 1), jittered(grid(5, 4), 0.2, 2), blade}) {
    const Source source = make_source(cage_of(with_more_triangles(coarse, 8000)), {0.005});
    EXPECT_EQ(sorted_points(source.mesh.points), sorted_points(coarse.points));
    EXPECT_LT(source.deviation, 1e-12);
    EXPECT_EQ(source.input_face.count(), source.mesh.faces().size());
  }
}

TEST(Source, HasThemWholeAgainAfterRoundingToSinglePrecision) {
  const Mesh coarse = jittered(torus(12, 6), 0.1, 1);
  Mesh dense = with_more_triangles(coarse, 20'000);
  for (Point& point : dense.points) {
    for (const int axis : {0, 1, 2}) point[axis] = std::round(point[axis] * 0x1p22) / 0x1p22;
  }
  EXPECT_EQ(make_source(cage_of(dense), {0.008}).mesh.points.size(), coarse.points.size());
}

TEST(Source, LeavesAMeshAloneThatNeedsMostOfItsTriangles) {
  const Source source = make_source(cage_of(quad_ball(20)), {0.004});
  EXPECT_EQ(source.mesh.faces().size(), 12 * 20 * 20);
  EXPECT_FALSE(source.unsimplified);
}

TEST(Simplify, StaysWithinTheBoundThatItReturns) {
  constexpr double allowance = 0.01;
  // Its border is curved in plan, too.
  Mesh sheet = grid(60, 60, [](double x, double y) { return std::sin(x / 20) * std::cos(y / 15); });
  for (Point& point : sheet.points) point.x() += std::sin(point.y() / 20);
  for (const Mesh& dense : {quad_ball(40), sheet}) {
    TriangleMesh mesh = triangulate(cage_of(dense));
    const IndexedTriangles before = triangles_of(mesh);
    const double bound = simplify(mesh, {allowance, 100});
    mesh.compact();
    const IndexedTriangles after = triangles_of(mesh);
    EXPECT_LT(after.corners.size(), before.corners.size() / 3);
    EXPECT_LE(bound, allowance);
    EXPECT_LE(farthest_of(before, after), bound);
    EXPECT_LE(farthest_of(after, before), bound);
  }
}

TEST(Simplify, KeepsATaggedCreaseWithinAPlane) {
  Cage cage = cage_of(grid(10, 10));
  const auto at = [](int x, int y) { return VertexId(11 * y + x); };
  for (int i = 2; i < 8; ++i) {
    for (const EdgeId e : {find_edge(cage.topology, at(i, 2), at(i + 1, 2)),
                           find_edge(cage.topology, at(8, i), at(8, i + 1))})
      cage.edge_sharpness[e] = infinitely_sharp;
  }
  TriangleMesh mesh = triangulate(cage);
  simplify(mesh, {1e-3, 100});
  mesh.compact();
  std::vector<Point> middles;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (mesh.is_feature(h) && mesh.twin(h).valid() && mesh.stands_for_edge(h))
      middles.push_back(mesh.middle(h));
  }
  EXPECT_EQ(sorted_points(middles), sorted_points({Point(5, 2, 0), Point(8, 5, 0)}));
}

TEST(Simplify, TiltsNoFlatThatRunsIntoACurve) {
  const auto height = [](double x, double y) {
    return 0.002 * std::pow(std::max(0.0, std::hypot(x - 50, y - 50) - 30), 2);
  };
  TriangleMesh mesh = triangulate(cage_of(grid(100, 100, height)));
  simplify(mesh, {0.02, 3});
  mesh.compact();
  EXPECT_LT(mesh.faces().size(), 8000);
  const TriangleTree tree(triangles_of(mesh));
  for (int degrees = 0; degrees < 360; ++degrees) {
    const Point point(50 + 26 * std::cos(radians(degrees)), 50 + 26 * std::sin(radians(degrees)),
                      0);
    ASSERT_LT(tree.nearest(point).distance, 1e-4);
  }
}

TEST(Simplify, DoesNotDependOnTheThreads) {
  const auto simplified = [dense = triangulate(cage_of(quad_ball(100)))](int threads) {
    TriangleMesh mesh = dense;
    with_threads(threads, [&] { simplify(mesh, {1e-3, 1}); });
    mesh.compact();
    return triangles_of(mesh).corners;
  };
  EXPECT_TRUE(simplified(1) == simplified(4));
}

TEST(Extremes, AreFewButIncludeEverySpikeAndPit) {
  const auto height = [](double x, double y) {
    return std::fmod(x, 50) == 25 && std::fmod(y, 50) == 25 ? (x < 300 ? 0.5 : -0.5) : 0;
  };
  Reference reference;
  reference.mesh = triangulate(cage_of(jittered(grid(600, 600, height), 0.05, 1)));
  reference.area = 600 * 600;
  const IdVector<VertexId, bool> marked = extreme_vertices(reference, 4);
  EXPECT_LT(std::count(marked.begin(), marked.end(), true), marked.count() / 5);
  for (const VertexId v : marked.ids())
    ASSERT_TRUE(marked[v] || std::abs(reference.mesh.points[v].z()) < 0.1);
}

TEST(WorkingMesh, HasNoFoldsWhereADenseRegularMeshCameDownToSize) {
  Reference reference;
  TriangleMesh& dense = reference.mesh = triangulate(cage_of(quad_ball(289)));
  for (const HalfedgeId h : dense.halfedges.ids()) dense.halfedges[h].origin = h;
  for (const FaceId f : dense.faces()) reference.area += dense.area_vector(f).norm();
  const TriangleMesh mesh = isotropic_mesh(reference, 0.0037);
  for (const HalfedgeId h : mesh.halfedges.ids()) ASSERT_LT(std::abs(mesh.bend(h)), 0.5);
}

}  // namespace
}  // namespace fairshell::test
