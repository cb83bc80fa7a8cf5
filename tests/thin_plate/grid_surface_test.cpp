#include <gmock/gmock.h>

#include "fairshell/methods/thin_plate/fair_net.hpp"
#include "fairshell/methods/thin_plate/limit.hpp"
#include "grid_jobs.hpp"
#include "support/errors.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using thin_plate::Grid;
using thin_plate::Net;

Mesh wavy_sheet(int columns = 5, int rows = 4) {
  return jittered(
      grid(columns, rows, [](double x, double y) { return 0.5 * std::sin(x) * std::cos(y); }), 0.1,
      3);
}

double vertex_miss(const Faired& faired) {
  double worst = 0;
  for (const VertexId v : faired.prepared.cage.topology.vertices()) {
    worst = std::max(
        worst, (frame_at(faired.surface, v).position - faired.prepared.cage.points[v]).norm());
  }
  return worst;
}

/// On the unit sphere, with gaps that are by turns 1 - unevenness and 1 + unevenness as wide.
Net sphere_net(double unevenness) {
  const auto angle = [&](int k) { return 0.12 * (k - 5 + unevenness * (k % 2)); };
  Net net;
  net.coordinates.fill(Grid::Zero(11, 11));
  for (int j = 0; j < 11; ++j) {
    for (int i = 0; i < 11; ++i) net.set(i, j, Point(angle(i), angle(j), 1).normalized());
  }
  return net;
}

std::string grid_refusal(ErrorCode code, const Mesh& mesh, const Options& options = {}) {
  return error_message(code, [&] { Faired(mesh, options); });
}

TEST(GridSurface, IsSmoothAndPassesThroughTheVertices) {
  for (const auto scheme :
       {ThinPlateScheme::exact, ThinPlateScheme::local, ThinPlateScheme::local_wide}) {
    for (const auto& [columns, rows] : {std::pair(1, 1), {4, 1}, {2, 2}, {5, 4}}) {
      Options options;
      options.thin_plate.scheme = scheme;
      const Faired faired(wavy_sheet(columns, rows), options);
      EXPECT_LT(vertex_miss(faired), 1e-13);
      EXPECT_LT(seams(faired.surface).gap, 1e-13);
      EXPECT_LT(seams(faired.surface).normal_jump, 1e-11);
      EXPECT_EQ(folded_charts(faired.surface, 7), 0);
      EXPECT_LE(faired.report.max_deviation.value(), 1e-4 * faired.prepared.cage.diagonal());
      const Topology& topology = faired.surface.topology;
      for (const EdgeId e : topology.edges()) {
        EXPECT_EQ(faired.surface.joins[e],
                  topology.is_boundary(e) ? Join::sharp : Join::parametric);
      }
    }
  }
}

TEST(GridSurface, DoesNotDependOnWhereEachFaceStarts) {
  const Mesh mesh = wavy_sheet();
  Mesh shuffled = mesh;
  shuffled.faces = {};
  for (const FaceId f : mesh.faces.ids()) {
    const FaceList::Loop loop = mesh.faces[f];
    const int k = f.index() + 1;
    shuffled.faces.add({loop[k % 4], loop[(k + 1) % 4], loop[(k + 2) % 4], loop[(k + 3) % 4]});
  }
  const Faired plain(mesh);
  const Faired other(shuffled);
  EXPECT_LT(seams(other.surface).normal_jump, 1e-11);
  for (const ChartId chart : plain.surface.charts.ids()) {
    EXPECT_LT((plain.surface.frame({chart, 0.5, 0.5}).position -
               other.surface.frame({chart, 0.5, 0.5}).position)
                  .norm(),
              2e-4);
  }
}

TEST(GridSurface, TurnsWithTheMeshAndKeepsAFlatOneFlat) {
  Options options;
  options.tolerance = 1e-3;
  const Eigen::Affine3d map =
      Eigen::Translation3d(40, -7, 3) * Eigen::AngleAxisd(1, Vector(1, 2, 3).normalized());
  EXPECT_LT(distance(Faired(wavy_sheet(), options).surface,
                     Faired(transformed(wavy_sheet(), map), options).surface,
                     [&](const Point& p) -> Point { return map * p; }),
            1e-9);

  Mesh flat = wavy_sheet();
  for (Point& point : flat.points) point.z() = 0;
  const Faired faired(transformed(flat, map));
  for (const Piece& piece : faired.surface.pieces[ChartId(7)]) {
    for (const Point& pole : piece.patch) EXPECT_NEAR((map.inverse() * pole).z(), 0, 1e-12);
  }
}

TEST(GridSurface, TheReportedDeviationBoundsTheDistanceToAFinerSurface) {
  Options options;
  options.tolerance = 1.5e-4;
  const Faired fine(wavy_sheet(4, 3), options);
  options.tolerance = 5e-3;
  const Faired coarse(wavy_sheet(4, 3), options);
  EXPECT_LT(coarse.surface.piece_count(), fine.surface.piece_count());
  double worst = 0;
  for (const ChartId chart : fine.surface.charts.ids()) {
    for (const Piece& piece : fine.surface.pieces[chart]) {
      const Frame limit = piece.patch.frame(0, 0);
      const Point near = coarse.surface.frame({chart, piece.domain.u0, piece.domain.v0}).position;
      worst = std::max(worst, std::abs((near - limit.position).dot(limit.normal())));
    }
  }
  EXPECT_LE(worst, coarse.report.max_deviation.value());
  EXPECT_GT(worst, coarse.report.max_deviation.value() / 5);
}

TEST(TangentPlanes, BringAnUnevenGridNearerToItsSphere) {
  const Net points = sphere_net(0.4);
  const auto error = [](const Net& net) {
    double worst = 0;
    for (int j = 6; j <= 14; ++j) {
      for (int i = 6; i <= 14; ++i) worst = std::max(worst, std::abs(net.point(i, j).norm() - 1));
    }
    return worst;
  };
  const Net naive = points.mapped([](const Grid& values) {
    return thin_plate::limit_through(values, ThinPlateScheme::exact, 1, 1e-7).values;
  });
  EXPECT_LT(error(reparameterised_level(points, ThinPlateScheme::exact, 1e-7)), error(naive) / 3);
}

TEST(GridSurface, TakesSeveralGridsAndHoles) {
  Mesh mesh =
      combined(wavy_sheet(3, 3),
               transformed(wavy_sheet(2, 3), Eigen::Affine3d(Eigen::Translation3d(9, 0, 0))));
  mesh.holes = {FaceId(4)};
  const Faired faired(mesh);
  EXPECT_TRUE(faired.surface.is_hole(FaceId(4)));
  EXPECT_FALSE(faired.surface.is_hole(FaceId(14)));
  EXPECT_LT((frame_at(faired.surface, VertexId(20)).position - mesh.points[VertexId(20)]).norm(),
            1e-13);
}

TEST(GridSurface, ARegionMeetsTheFacetsRoundItWithoutAGap) {
  for (const Mesh& mesh : {torus(12, 8), uv_sphere(12, 6)}) {
    const auto is_nose = [](const Point& p) {
      return p.x() > 0.1 && p.z() > -0.4 && p.z() < 0.8 && p.head<2>().norm() > 0.6;
    };
    const auto is_outer = [&](const Point& p) {
      return is_nose(p) && (p.norm() < 1 || p.norm() > 2);
    };
    const Faired faired(mesh, region_where(mesh, is_outer));
    EXPECT_LT(vertex_miss(faired), 1e-13);
    EXPECT_LT(seams(faired.surface).gap, 1e-13);
    EXPECT_LT(seams(faired.surface).normal_jump, 1e-11);
    EXPECT_EQ(folded_charts(faired.surface, 7), 0);
    EXPECT_THAT(faired.report.warnings.back().message, HasSubstr("faceted"));
  }
}

TEST(GridSurface, OtherMeshesAreRefusedWithAVertexAndAMethod) {
  const auto fault = [](const Mesh& mesh, const Options& options = {}) {
    return grid_refusal(ErrorCode::invalid_mesh, mesh, options);
  };
  EXPECT_THAT(fault(cube()),
              AllOf(HasSubstr("vertex "), HasSubstr("has 3 edges"), HasSubstr("g1")));
  EXPECT_THAT(fault(torus()), HasSubstr("closed ring"));
  EXPECT_THAT(fault(uv_sphere(6, 4)), HasSubstr("face with 3 sides"));
  const Mesh sheet = grid(2, 2);
  EXPECT_THAT(
      fault(sheet, region_where(sheet, [](const Point& p) { return p.x() < 1 || p.y() < 1; })),
      AllOf(HasSubstr("vertex 4 "), HasSubstr("inward corner")));
  const Mesh ring = torus();
  EXPECT_THAT(fault(ring, region_where(ring, [](const Point& p) { return p.z() > 0; })),
              HasSubstr("closed ring"));

  Options options;
  options.thin_plate.region = {FaceId(4)};
  EXPECT_THAT(grid_refusal(ErrorCode::invalid_option, sheet, options), HasSubstr("face 4"));
}

TEST(GridSurface, RefusesWhatItCannotHonour) {
  Mesh mesh = grid(2, 2);
  Options options;
  options.constraints.vertex_normals = {{VertexId(4), Vector(0, 1, 1)}};
  EXPECT_THAT(grid_refusal(ErrorCode::invalid_constraint, mesh, options),
              HasSubstr("normal at vertex 4"));
  options = {};
  options.constraints.positions = {{{FaceId(0), 0, 0.5, 0.5}, Point(0, 0, 1)}};
  EXPECT_THAT(grid_refusal(ErrorCode::invalid_constraint, mesh, options), HasSubstr("positions"));
  mesh.creases = {{VertexId(0), VertexId(1)}};
  EXPECT_EQ(grid_refusal(ErrorCode::invalid_constraint, mesh), "<no error>");
  mesh.creases = {{VertexId(4), VertexId(1)}};
  EXPECT_THAT(grid_refusal(ErrorCode::invalid_constraint, mesh), HasSubstr("crease"));
}

}  // namespace
}  // namespace fairshell::test
