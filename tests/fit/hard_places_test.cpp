// Small meshes, each with one kind of place at which a fit tends to fold, cross or lose its edges.
#include <gmock/gmock.h>

#include "fairshell/methods/catmull_clark/fit/draft.hpp"
#include "fairshell/quality/triangle_tree.hpp"
#include "fairshell/support/numbers.hpp"
#include "fit/scans.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using Outline = std::vector<Eigen::Vector2d>;

double crease_length(const Model& model) {
  const Cage cage = cage_of(model.control_mesh().value_or(Mesh()));
  double length = 0;
  for (const EdgeId e : cage.topology.edges())
    length += cage.edge_sharpness[e] > 0 ? cage.along(cage.topology.halfedge(e)).norm() : 0;
  return length;
}

/// The rings, joined in a circle.
Mesh ring_through(const std::vector<std::vector<Point>>& rings) {
  const int count = static_cast<int>(rings.size());
  const int n = static_cast<int>(rings[0].size());
  Mesh mesh;
  for (int i = 0; i < count; ++i) {
    const int next = (i + 1) % count;
    for (int k = 0; k < n; ++k) {
      mesh.points.add(rings[i][k]);
      mesh.faces.add({i * n + k, i * n + (k + 1) % n, next * n + (k + 1) % n, next * n + k});
    }
  }
  return mesh;
}

/// At equal angles about the z axis, the first of them `start`.
std::vector<Point> ring_of(int count, double start, double z,
                           const std::function<double(double)>& radius) {
  std::vector<Point> ring;
  for (int k = 0; k < count; ++k) {
    const double angle = start + 2 * pi * k / count;
    ring.emplace_back(radius(angle) * std::cos(angle), radius(angle) * std::sin(angle), z);
  }
  return ring;
}

std::vector<Point> circle(double radius, double z, int count = 48) {
  return ring_of(count, 0, z, [&](double) { return radius; });
}

std::vector<Point> square(int count, double half_side, double z) {
  return ring_of(count, count == 4 ? pi / 4 : 0, z, [&](double angle) {
    return half_side / std::max(std::abs(std::cos(angle)), std::abs(std::sin(angle)));
  });
}

TEST(HardPlaces, ACrackFarThinnerThanTheToleranceIsEntered) {
  // It is 0.02 tolerances wide and 5 deep.
  const Outline outline{{0, 0},       {4, 0},       {4, 3},     {2.001, 3},
                        {2.001, 2.5}, {1.999, 2.5}, {1.999, 3}, {0, 3}};
  for (const std::optional<double> crease_angle : {std::optional<double>(), std::optional(180.0)}) {
    Options options = fit_options(0.1);
    options.creases.angle = crease_angle;
    const Model model(prism(outline, 2), options);
    expect_sound(model, 2);
    EXPECT_LE(distance_by_opensubdiv(model, 0.15), 0.105);
  }
}

TEST(HardPlaces, TheRimOfAThinWallKeepsItsCorners) {
  const Model model(
      ring_through({square(4, 20, 0), square(4, 20, 30), square(4, 19.6, 30), square(4, 19.6, 0)}),
      fit_options(0.06));
  expect_sound(model, 0);
  EXPECT_LT(model.surface().topology.face_count(), 5000);
  EXPECT_NEAR(volume(model.surface()), 30 * (40 * 40 - 39.2 * 39.2), 1e-6);
}

TEST(HardPlaces, ABossMayAlmostTouchTheSidesOfItsBase) {
  const Model model(ring_through({square(48, 10, 0), square(48, 10, 4), circle(9.99, 4),
                                  circle(9.99, 10), circle(5, 10), circle(5, 0)}),
                    fit_options(0.06));
  expect_sound(model, 0);
  EXPECT_LE(distance_by_opensubdiv(model, 0.09), 0.063);
}

TEST(HardPlaces, ALedgeThatNarrowsToNothingIsRoundedThereWithANote) {
  const auto upper = [](double z) {
    std::vector<Point> ring = square(4, 9.999, z);
    for (const int wide : {0, 2}) ring[wide] = square(4, 9, z)[wide];
    return ring;
  };
  const Model model(ring_through({square(4, 10, 0), square(4, 10, 5), upper(5), upper(10),
                                  square(4, 5, 10), square(4, 5, 0)}),
                    fit_options(0.1));
  expect_sound(model, 0);
  EXPECT_THAT(
      warnings_of(model),
      testing::ContainsRegex(R"(edges were rounded.* near \((-9\.[0-9]+, 9|9\.[0-9]+, -9)\.)"));
  EXPECT_LE(distance_by_opensubdiv(model, 0.15), 0.105);
}

TEST(HardPlaces, ABoreNarrowerThanTheToleranceStaysOpen) {
  const Model model(ring_through({circle(10, 0), circle(10, 3), circle(0.4, 3), circle(0.4, 0)}),
                    fit_options(0.5));
  expect_sound(model, 0);
  EXPECT_GT(crease_length(model), 2 * 2 * pi * (10 + 0.3));
  EXPECT_LE(distance_by_opensubdiv(model, 0.75), 0.525);
}

TEST(HardPlaces, ChamfersKeepAllTheirEdges) {
  constexpr double chamfer = 1;
  const Vector half(15, 10, 6);
  // Each corner of the block leaves a vertex in each of its three faces.
  const auto vertex = [](int corner, int axis) { return 3 * corner + axis; };
  Mesh mesh;
  for (int corner = 0; corner < 8; ++corner) {
    const Vector signs(2 * (corner & 1) - 1, (corner & 2) - 1, (corner & 4) == 0 ? -1 : 1);
    mesh.faces.add({vertex(corner, 0), vertex(corner, 1), vertex(corner, 2)});
    for (int axis = 0; axis < 3; ++axis) {
      mesh.points.add(signs.cwiseProduct(half - chamfer * (Vector::Ones() - Vector::Unit(axis))));
      const int u = (axis + 1) % 3;
      const int v = (axis + 2) % 3;
      const int far = corner | 1 << axis;
      if (far != corner)
        mesh.faces.add({vertex(corner, u), vertex(corner, v), vertex(far, v), vertex(far, u)});
      if ((corner & (1 << u | 1 << v)) != 0) continue;
      mesh.faces.add({vertex(corner, axis), vertex(corner | 1 << u, axis),
                      vertex(corner | 1 << u | 1 << v, axis), vertex(corner | 1 << v, axis)});
    }
  }
  const Model model(mesh, fit_options(0.08));
  expect_sound(model, 2);
  const double straight = 2 * (half.sum() - 3 * chamfer);
  EXPECT_NEAR(crease_length(model), 8 * straight + 24 * std::sqrt(2.0) * chamfer, 1e-6);
  EXPECT_NEAR(volume(model.surface()), 8 * half.prod() - 2 * straight - 8 * 5.0 / 6, 1e-6);
}

TEST(HardPlaces, ShallowChamfersAndShouldersKeepTheirRims) {
  // Radii and heights round a bored shaft. Four of its rims bend by only 17 to 30 degrees.
  const Outline profile{{9, 0},  {10, 1.73}, {10, 20}, {7, 30},
                        {7, 40}, {5.27, 41}, {3, 41},  {3, 0}};
  std::vector<std::vector<Point>> rings;
  double rims = 0;
  for (const Eigen::Vector2d& at : profile) {
    rings.push_back(circle(at.x(), at.y()));
    rims += 2 * pi * at.x();
  }
  const Model model(ring_through(rings), fit_options(0.06));
  expect_sound(model, 0);
  // The cage lies a little outside its surface. The shortest rim is a twentieth of all.
  EXPECT_NEAR(crease_length(model), rims, 0.03 * rims);
}

TEST(HardPlaces, AChamferedNutKeepsItsFlats) {
  constexpr int count = 96;
  const double across = 10 * std::cos(pi / 6);
  const auto hexagon = [&](double angle) {
    return across / std::cos(std::remainder(angle - pi / 6, pi / 3));
  };
  // Cones at 20 degrees to the axis cut off the corners, and run out onto the flats.
  const double slope = 1 / std::tan(radians(20));
  const auto outline = [&](double z) {
    std::vector<Point> ring = ring_of(count, 0, z, hexagon);
    for (Point& point : ring) point.z() -= std::copysign(slope * (point.head<2>().norm() - 8), z);
    return ring;
  };
  const Model model(ring_through({circle(8, -9, count), outline(-9), outline(9),
                                  circle(8, 9, count), circle(5, 9, count), circle(5, -9, count)}),
                    fit_options(0.03));
  expect_sound(model, 0);
  const Cage cage = cage_of(model.control_mesh().value_or(Mesh()));
  double flat_area = 0;
  for (const FaceId f : cage.topology.faces()) {
    const Point centre = cage.centre(f);
    if (std::abs(centre.head<2>().norm() - hexagon(std::atan2(centre.y(), centre.x()))) < 1e-9)
      flat_area += cage.area_vector(f).norm();
  }
  const double mean_radius = 5 + across * across * std::asinh(5 / across) / 10;
  const double meant = 6 * 10 * 2 * (9 - slope * (mean_radius - 8));
  EXPECT_NEAR(flat_area, meant, 0.03 * meant);
}

TEST(HardPlaces, ANoisyScanWithOutliersIsSound) {
  Mesh scan = jittered(torus(80, 40), 0.006, 1);
  for (int i = 0; i < scan.points.count(); i += 401) scan.points[VertexId(i)].z() += 0.2;
  // The quads at an outlier are too warped to have one shape.
  const IndexedTriangles triangles = triangles_of(remesh::triangulate(cage_of(scan)));
  scan.faces = {};
  for (const std::array<int, 3>& corners : triangles.corners) scan.faces.add(corners);
  const Model model(scan, fit_options(0.025));
  expect_sound(model, 0);
  EXPECT_LE(distance_by_opensubdiv(model, 0.04), 0.0263);
}

Mesh two_balls(double apart) {
  const Mesh ball = uv_sphere(16, 8);
  return combined(ball, transformed(ball, Eigen::Affine3d(Eigen::Translation3d(apart, 0, 0))));
}

TEST(Parts, ThatAlmostTouchDoNotCross) {
  expect_sound(Model(two_balls(2.0001), fit_options(0.04)), 4);
}

TEST(Parts, ThatOverlapAreReportedAndKeepTheirShapes) {
  const Model model(two_balls(1.4), fit_options(0.04));
  EXPECT_THAT(warnings_of(model, Severity::surface), testing::HasSubstr("passes through itself"));
  EXPECT_TRUE(model.report().folds.empty());
  EXPECT_LE(distance_by_opensubdiv(model, 0.06), 0.042);
}

TEST(Parts, DoNotChangeOneAnothersCages) {
  const Mesh ball = quad_ball(8);
  const Mesh ring = transformed(torus(40, 20), Eigen::Affine3d(Eigen::Translation3d(9, 0, 0)));
  const auto cage = [](const Mesh& mesh) {
    return Model(mesh, fit_options(0.02)).control_mesh().value_or(Mesh()).points;
  };
  const IdVector<VertexId, Point> alone = cage(ball);
  IdVector<VertexId, Point> together = cage(combined(ball, ring));
  ASSERT_GT(together.size(), alone.size());
  together.resize(alone.size());
  EXPECT_TRUE(together == alone);
}

TEST(Draft, IsDividedLocallyAndAgainWithoutGapsOrIrregularBorders) {
  fit::Draft draft{cage_of(grid(12, 12)), IdVector<FaceId, fit::Draft::Quad>(144)};
  FaceId quad(13);
  for (int times = 1; times <= 4; ++times) {
    const IdVector<FaceId, FaceId> former = divide(draft, {quad});
    ASSERT_EQ(std::count(former.begin(), former.end(), quad), 4);
    quad = FaceId(static_cast<int>(std::find(former.begin(), former.end(), quad) - former.begin()));
  }
  const Topology& topology = draft.cage.topology;
  EXPECT_LT(topology.face_count(), 2 * 144);
  EXPECT_EQ(euler_characteristic(topology), 1);
  double area = 0;
  for (const FaceId f : topology.faces()) area += std::abs(draft.cage.area_vector(f).z());
  EXPECT_NEAR(area, 144, 1e-9);
  for (const VertexId v : topology.vertices())
    EXPECT_TRUE(!topology.is_boundary(v) || topology.face_count(v) <= 2);
}

}  // namespace
}  // namespace fairshell::test
