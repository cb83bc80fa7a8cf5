#include "solved.hpp"

namespace fairshell::test {
namespace {

/// A coarse, uneven sheet with the vertices of one row in a slanted plane.
struct SheetWithPlanarRow {
  explicit SheetWithPlanarRow(int planar_row, double jitter = 0.25)
      : mesh(jittered(wavy_sheet(4, 4), jitter, 3)), row(planar_row) {
    for (int i = 0; i <= 4; ++i) {
      Point& point = mesh.points[VertexId(5 * row + i)];
      point -= (normal.dot(point) - offset()) * normal;
      if (row > 0 && i < 4)
        mesh.creases.push_back({VertexId(5 * row + i), VertexId(5 * row + i + 1)});
    }
  }

  double offset() const { return normal.dot(Vector(2, row, 0)); }
  double distance_from_plane(const PatchSurface& surface) const {
    double worst = 0;
    for (int i = 0; i < 4; ++i) {
      for (int k = 0; k <= 16; ++k) {
        const Point point = surface.frame({ChartId(4 * row + i), k / 16.0, 0}).position;
        worst = std::max(worst, std::abs(normal.dot(point) - offset()));
      }
    }
    return worst;
  }

  Mesh mesh;
  int row;
  Vector normal = Vector(0.1, 1, 0.3).normalized();
};

TEST(PlanarCurves, ABoundaryOrACreaseStaysInItsPlane) {
  for (const Method method : constrained_methods) {
    for (const int row : {0, 2}) {
      const SheetWithPlanarRow sheet(row);
      const Solved solved(sheet.mesh, method);
      EXPECT_LT(sheet.distance_from_plane(solved.surface), 1e-11) << row;
      EXPECT_LT(solved.worst_miss(), 1e-12);
    }
  }
}

TEST(PlanarCurves, StayInTheirPlanesWhileFoldsAreRemoved) {
  for (const Method method : constrained_methods) {
    SheetWithPlanarRow sheet(0, 0.05);
    sheet.mesh.points[VertexId(7)] = {1.15, 0.25, 0.4};
    Options options;
    options.method = method;
    const Solved solved(sheet.mesh, options);
    EXPECT_GT(solved.report.untangled_faces, 0);
    EXPECT_LT(sheet.distance_from_plane(solved.surface), 1e-11);
  }
}

TEST(PlanarCurves, GiveWayToAPrescribedPosition) {
  const SheetWithPlanarRow sheet(0);
  Constraints constraints;
  constraints.positions = {{{FaceId(1), 0, 0.4, 0}, {1.4, -0.5, 0.3}}};
  for (const Method method : constrained_methods) {
    const Solved solved(sheet.mesh, unaltered(method, constraints));
    EXPECT_LT((solved.surface.frame({ChartId(1), 0.4, 0}).position - Point(1.4, -0.5, 0.3)).norm(),
              1e-9);
  }
}

}  // namespace
}  // namespace fairshell::test
