#include <random>

#include <BRepAdaptor_Surface.hxx>
#include <BRepOffset_MakeOffset.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <gmock/gmock.h>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

PatchSurface g1_surface(const Mesh& mesh) {
  return Model(mesh, {}).surface();
}

Mesh placed(const Mesh& mesh, double scale, const Vector& shift = Vector::Zero()) {
  return transformed(mesh, Eigen::Translation3d(shift) * Eigen::Scaling(scale));
}

/// The same surface with pieces cut in two at random, which leaves T-junctions of every kind.
PatchSurface shattered(PatchSurface surface) {
  std::mt19937 random(5);
  for (std::vector<Piece>& pieces : surface.pieces) {
    for (int cut = 0; cut < 3; ++cut) {
      Piece& first = pieces[random() % pieces.size()];
      Piece second = first;
      const double share = (2 + random() % 4) / 7.0;
      if (random() % 2 == 0) {
        first.domain.u1 = second.domain.u0 =
            mirror_exact(first.domain.u0 + share * first.domain.width());
        first.patch = first.patch.restricted({0, share, 0, 1});
        second.patch = second.patch.restricted({share, 1, 0, 1});
      } else {
        first.domain.v1 = second.domain.v0 =
            mirror_exact(first.domain.v0 + share * first.domain.height());
        first.patch = first.patch.restricted({0, 1, 0, share});
        second.patch = second.patch.restricted({0, 1, share, 1});
      }
      pieces.push_back(second);
    }
  }
  return surface;
}

Handle(Geom_BSplineSurface) spline_under(const TopoDS_Shape& face) {
  return Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(face)));
}

class EveryLayout : public testing::TestWithParam<Layout> {};

INSTANTIATE_TEST_SUITE_P(Shell, EveryLayout,
                         testing::Values(Layout::bezier, Layout::quad, Layout::packed),
                         [](const auto& row) { return layout_name(row.param); });

TEST_P(EveryLayout, ClosedMeshesBecomeSmoothSolids) {
  for (const Mesh& mesh : {cube(), torus(), uv_sphere(5, 3), capped_cylinder(5), spindle(6)}) {
    for (const PatchSurface& surface : {g1_surface(mesh), shattered(g1_surface(mesh))}) {
      const ShellBuilder builder(surface, GetParam());
      EXPECT_EQ(builder.shape().ShapeType(), TopAbs_SOLID);
      EXPECT_EQ(shape_faults(builder.shape()), "");
      const EdgeFacts edges = edge_facts(builder.shape());
      EXPECT_EQ(edges.free + edges.sharp, 0);
      EXPECT_EQ(count_of(builder.shape(), TopAbs_FACE), count_faces(surface, GetParam()));
      EXPECT_NEAR(volume_of(builder.shape()) / volume(surface), 1, 1e-8);
      EXPECT_LT(farthest_from(mesh.points, face_points(builder.shape(), {0, 1})), 1e-12);
    }
  }
}

TEST_P(EveryLayout, PatchesOfTheHighestDegreeKeepTheirShape) {
  PatchSurface surface = g1_surface(cube());
  for (std::vector<Piece>& pieces : surface.pieces) {
    for (Piece& piece : pieces) {
      piece.patch = piece.patch.elevated(max_degree, max_degree);
      // A bump that no lower degree holds, too far inside to change the joins.
      piece.patch.pole(3, 3) *= 1.1;
    }
  }
  const ShellBuilder builder(surface, GetParam());
  EXPECT_EQ(shape_faults(builder.shape()), "");
  for (const TopoDS_Shape& face : subshapes_of(builder.shape(), TopAbs_FACE)) {
    const BRepAdaptor_Surface under(TopoDS::Face(face));
    EXPECT_EQ(std::min(under.UDegree(), under.VDegree()), max_degree);
  }
  const ScratchFolder folder;
  for (const char* name : {"a.step", "a.iges"}) {
    write_shape(builder.shape(), folder / name);
    const Inspection found = inspect_shape(read_shape(folder / name));
    EXPECT_TRUE(found.valid) << name;
    EXPECT_NEAR(found.volume / volume(surface), 1, 1e-6) << name;
  }
}

TEST_P(EveryLayout, HolesThatTouchAtACornerLeaveAValidShell) {
  Mesh mesh = grid(5, 4, [](double x, double y) { return std::sin(x) * y / 4; });
  mesh.holes = {FaceId(6), FaceId(12)};
  const Converted open(mesh, GetParam());
  EXPECT_EQ(open.shape().ShapeType(), TopAbs_SHELL);
  EXPECT_EQ(shape_faults(open.shape()), "");
  EXPECT_EQ(open.builder.open_shell_count(), 1);
  EXPECT_EQ(open.builder.solid_count(), 0);
  EXPECT_TRUE(open.builder.faces(FaceId(6)).empty());
  if (GetParam() != Layout::quad) return;
  EXPECT_EQ(edge_facts(open.shape()).free, 18 + 8);
}

TEST_P(EveryLayout, AShellWithAFanOnItsBoundaryCanBeThickened) {
  // The middle one of the three quads at vertex 0 comes last.
  Mesh fan;
  fan.points.add(Point::Zero());
  for (int k = 0; k < 7; ++k) {
    const double reach = k % 2 == 0 ? 1 : 1.5;
    fan.points.add({reach * std::cos(k * pi / 6), reach * std::sin(k * pi / 6), reach * reach / 9});
  }
  for (const int first : {1, 5, 3}) fan.faces.add({0, first, first + 1, first + 2});
  BRepOffset_MakeOffset thickener;
  thickener.Initialize(Converted(fan, GetParam()).shape(), 0.02, 1e-6, BRepOffset_Skin, false,
                       false, GeomAbs_Arc, true);
  thickener.MakeOffsetShape();
  ASSERT_TRUE(thickener.IsDone());
  EXPECT_TRUE(is_valid(thickener.Shape()));
}

TEST_P(EveryLayout, OnlySmoothEdgesAreFlagged) {
  Mesh mesh = grid(4, 4, [](double x, double y) { return std::abs(x - 2) + y * y / 9; });
  mesh.creases = {{VertexId(2), VertexId(7)}, {VertexId(7), VertexId(12)}};
  const Converted dart(mesh, GetParam());
  EXPECT_EQ(shape_faults(dart.shape()), "");
  EXPECT_THAT(edge_facts(dart.shape()).sharp, testing::AllOf(testing::Ge(1), testing::Le(4)));
}

TEST_P(EveryLayout, AnInwardSurfaceIsTurnedOutward) {
  for (const Mesh& mesh : {cube(), quad_ball(5)}) {
    PatchSurface surface = g1_surface(mesh);
    for (std::vector<Piece>& pieces : surface.pieces) {
      for (Piece& piece : pieces) {
        for (Point& pole : piece.patch) pole.x() = -pole.x();
      }
    }
    EXPECT_NEAR(volume_of(ShellBuilder(surface, GetParam()).shape()) / volume(surface), -1, 1e-8);
  }
}

TEST_P(EveryLayout, MapsLeadBothWays) {
  const Converted solid(uv_sphere(6, 5), GetParam());
  const PatchSurface& surface = solid.model.surface();
  for (const FaceId f : surface.topology.faces()) {
    ASSERT_FALSE(solid.builder.faces(f).empty());
    for (const TopoDS_Face& face : solid.builder.faces(f)) {
      EXPECT_THAT(solid.builder.origins(face), testing::Contains(f));
    }
  }
  for (const VertexId v : surface.topology.vertices()) {
    const TopoDS_Vertex vertex = solid.builder.vertex(v);
    if (vertex.IsNull() && GetParam() == Layout::packed) continue;
    EXPECT_LT(BRep_Tool::Pnt(vertex).Distance(to_occt(frame_at(surface, v).position)), 1e-14);
  }
  if (GetParam() == Layout::packed) return;
  for (const EdgeId e : surface.topology.edges()) {
    const HalfedgeId h = surface.topology.halfedge(e);
    TopoDS_Vertex reached = solid.builder.vertex(surface.topology.from(h));
    for (const TopoDS_Edge& edge : solid.builder.edges(e)) {
      const bool forward = TopExp::FirstVertex(edge).IsSame(reached);
      EXPECT_TRUE(forward || TopExp::LastVertex(edge).IsSame(reached));
      reached = forward ? TopExp::LastVertex(edge) : TopExp::FirstVertex(edge);
    }
    EXPECT_TRUE(reached.IsSame(solid.builder.vertex(surface.topology.to(h))));
  }
}

TEST_P(EveryLayout, ToleranceGrowsOnlyAsRoundingDemands) {
  const Converted on_a_map(placed(torus(), 1, {4e5, 5e6, 100}), GetParam());
  EXPECT_TRUE(is_valid(on_a_map.shape()));
  EXPECT_EQ(max_tolerance(on_a_map.shape()), 1e-7);

  const Converted huge(placed(torus(), 1e9), GetParam());
  EXPECT_TRUE(is_valid(huge.shape()));
  EXPECT_LT(max_tolerance(huge.shape()), 1e-4);
  EXPECT_LT(edge_facts(huge.shape()).gap, max_tolerance(huge.shape()) / 2);

  EXPECT_EQ(shape_faults(Converted(placed(torus(), 1e-4), GetParam()).shape()), "");
  EXPECT_THAT(error_message(ErrorCode::invalid_mesh,
                            [&] { const Converted tiny(placed(cube(), 1e-8), GetParam()); }),
              HasSubstr("scale the mesh up"));
}

/// Lifts the poles inside a block of a flat grid, and leaves the two outer rows of poles alone.
std::vector<FaceId> lift_block(PatchSurface& surface, double height) {
  std::vector<FaceId> changed;
  for (const FaceId f : surface.topology.faces()) {
    bool moved = false;
    for (Piece& piece : surface.pieces[surface.charts.of(f)[0]]) {
      for (Point& pole : piece.patch) {
        if (std::max(std::abs(pole.x() - 1), std::abs(pole.y() - 1)) > 0.8) continue;
        pole.z() = std::max(std::abs(pole.x() - 1), std::abs(pole.y() - 1)) < 0.7 ? height : 0;
        moved = true;
      }
    }
    if (moved) changed.push_back(f);
  }
  return changed;
}

PatchSurface flat_sheet() {
  const Mesh mesh = grid(4, 3);
  const Cage cage = cage_of(mesh);
  PatchSurface surface(cage.topology, cage.provenance);
  for (const FaceId f : cage.topology.faces()) {
    BezierPatch patch(1, 1);
    const FaceList::Loop corners = cage.topology.vertices(f);
    for (int k = 0; k < 4; ++k) patch.pole((k + 1) / 2 % 2, k / 2) = cage.points[corners[k]];
    surface.pieces[surface.charts.of(f)[0]] = {{Rect(), patch.elevated(4, 4)}};
  }
  for (const EdgeId e : cage.topology.edges()) {
    const HalfedgeId h = cage.topology.halfedge(e);
    const double x = (cage.points[cage.topology.from(h)] + cage.along(h) / 2).x();
    if (!cage.topology.is_boundary(e) && x != 2) surface.joins[e] = Join::parametric;
  }
  return surface;
}

TEST_P(EveryLayout, AnUpdateReplacesOnlyWhatChanged) {
  PatchSurface surface = flat_sheet();
  ShellBuilder builder(surface, GetParam());
  const TopoDS_Shape before = builder.shape();
  const std::vector<Point> points_before = face_points(before, {0.3});
  const TopoDS_Face neighbour = builder.faces(FaceId(2))[0];
  const TopoDS_Face changed = builder.faces(FaceId(1))[0];

  builder.update(lift_block(surface, 0.5));
  EXPECT_EQ(shape_faults(builder.shape()), "");
  EXPECT_EQ(face_points(builder.shape(), {0.3}),
            face_points(ShellBuilder(surface, GetParam()).shape(), {0.3}));
  EXPECT_EQ(count_of(builder.shape(), TopAbs_EDGE), count_of(before, TopAbs_EDGE));
  EXPECT_EQ(count_of(builder.shape(), TopAbs_VERTEX), count_of(before, TopAbs_VERTEX));
  EXPECT_TRUE(builder.faces(FaceId(2))[0].IsEqual(neighbour));
  EXPECT_TRUE(builder.origins(changed).empty());
  EXPECT_NEAR(BRep_Tool::Surface(builder.faces(FaceId(0))[0])->Value(1, 1).Z(), 0.5, 1e-14);

  builder.update(lift_block(surface, 0.2));
  EXPECT_EQ(shape_faults(before), "");
  EXPECT_EQ(face_points(before, {0.3}), points_before);
}

TEST_P(EveryLayout, DraggingLeavesNothingBehind) {
  PatchSurface surface = flat_sheet();
  ShellBuilder builder(surface, GetParam());
  for (int step = 1; step < 10; ++step) builder.update(lift_block(surface, 0.1 * step));
  for (const TopoDS_Shape& edge : subshapes_of(builder.shape(), TopAbs_EDGE)) {
    // A curve, two pcurves and a continuity.
    EXPECT_LE(static_cast<const BRep_TEdge&>(*edge.TShape()).Curves().Size(), 4);
  }
}

TEST_P(EveryLayout, ThreadsChangeNothing) {
  const PatchSurface surface = g1_surface(quad_ball(6));
  std::vector<Point> alone;
  with_threads(1, [&] { alone = face_points(ShellBuilder(surface, GetParam()).shape(), {0.3}); });
  EXPECT_EQ(face_points(ShellBuilder(surface, GetParam()).shape(), {0.3}), alone);
}

TEST(Shell, TheLayoutsAreOneSurface) {
  const std::vector<double> fractions{0.1, 0.45, 0.55, 0.9};
  for (const Mesh& mesh : {jittered(torus(), 0.1, 1), uv_sphere(6, 6), quad_ball(5)}) {
    const PatchSurface surface = shattered(g1_surface(mesh));
    std::vector<Point> wanted;
    for (const ChartId chart : surface.charts.ids()) {
      for (int k = 0; k < 16; ++k) {
        wanted.push_back(surface.frame({chart, fractions[k % 4], fractions[k / 4]}).position);
      }
    }
    for (const Layout layout : {Layout::quad, Layout::packed}) {
      const std::vector<Point> found =
          face_points(ShellBuilder(surface, layout).shape(), fractions);
      EXPECT_EQ(found.size(), wanted.size());
      EXPECT_LT(farthest_from(wanted, found), 1e-12);
    }
  }
}

TEST(Shell, BezierFacesAreBezierSurfaces) {
  const Converted solid(cube());
  EXPECT_EQ(solid.builder.face_count(), 24);
  for (const TopoDS_Shape& face : subshapes_of(solid.shape(), TopAbs_FACE)) {
    EXPECT_TRUE(BRep_Tool::Surface(TopoDS::Face(face))->IsKind(STANDARD_TYPE(Geom_BezierSurface)));
  }
}

TEST(Shell, SplinesHaveNoKnotsOrDegreesToSpare) {
  const PatchSurface pieces = shattered(g1_surface(jittered(cube(), 0.2, 3)));
  for (const TopoDS_Shape& face :
       subshapes_of(ShellBuilder(pieces, Layout::packed).shape(), TopAbs_FACE)) {
    EXPECT_EQ(spline_under(face)->NbUPoles() * spline_under(face)->NbVPoles(), 8 * 8);
    EXPECT_EQ(spline_under(face)->Continuity(), GeomAbs_C1);
  }
  const PatchSurface flat = flat_sheet();
  const Handle(Geom_BSplineSurface) plane =
      spline_under(ShellBuilder(flat, Layout::packed).faces(FaceId(0))[0]);
  EXPECT_EQ(plane->NbUPoles() * plane->NbVPoles(), 4);
}

/// For each solid, its number of shells.
std::vector<int> shells_of_solids(const Mesh& mesh) {
  const Converted result(mesh, Layout::packed);
  EXPECT_EQ(shape_faults(result.shape()), "");
  std::vector<int> counts;
  for (const TopoDS_Shape& solid : subshapes_of(result.shape(), TopAbs_SOLID)) {
    counts.push_back(count_of(solid, TopAbs_SHELL));
  }
  EXPECT_EQ(result.builder.solid_count(), static_cast<int>(counts.size()));
  return counts;
}

TEST(Shell, AClosedShellInsideAnotherIsAVoid) {
  const Converted hollow(combined(placed(cube(), 0.5), cube()));
  EXPECT_EQ(hollow.shape().ShapeType(), TopAbs_SOLID);
  EXPECT_NEAR(volume_of(hollow.shape()), volume(g1_surface(cube())) * 7 / 8, 1e-7);
  EXPECT_THAT(shells_of_solids(combined(cube(), placed(cube(), 0.999))), ElementsAre(2));

  Mesh onion = cube();
  for (const double scale : {0.4, 0.8, 0.2, 0.6}) onion = combined(onion, placed(cube(), scale));
  EXPECT_THAT(shells_of_solids(onion), ElementsAre(2, 1, 2));
}

TEST(Shell, WhatIsNotWhollyInsideStaysASolid) {
  const Mesh small = placed(cube(), 0.2);
  EXPECT_THAT(shells_of_solids(combined(torus(), small)), ElementsAre(1, 1));
  EXPECT_THAT(shells_of_solids(combined(cube(), placed(small, 1, {0, 0, 1.5}))), ElementsAre(1, 1));
  EXPECT_THAT(shells_of_solids(combined(cube(), placed(small, 1, {0, 0, -1.5}))),
              ElementsAre(1, 1));
  const Mesh crossing = combined(small, placed(small, 1, {0.1, 0, 0}));
  EXPECT_THAT(shells_of_solids(combined(cube(), crossing)), ElementsAre(1, 1, 1));
}

TEST(Shell, PartsKeepTheirNamesAndTheirSolids) {
  Mesh mesh = combined(combined(cube(), placed(cube(), 0.5)), placed(grid(1, 1), 1, {5, 0, 0}));
  mesh.parts = {{"case", FaceId(0)}, {"", FaceId(6)}};
  const Converted result(mesh);
  const std::vector<NamedShape> parts = result.builder.named_parts("rest");
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(parts[0].name, "case");
  EXPECT_EQ(count_of(parts[0].shape, TopAbs_SHELL), 1);
  EXPECT_EQ(parts[1].name, "rest");
  EXPECT_EQ(count_of(parts[1].shape, TopAbs_SHELL), 2);
  EXPECT_EQ(count_of(parts[1].shape, TopAbs_SOLID), 1);
}

TEST(Shell, CanBeCancelled) {
  const PatchSurface surface = g1_surface(cube());
  const ProgressCallback stop = [](std::string_view, double fraction) { return fraction < 0.5; };
  EXPECT_EQ(
      error_message(ErrorCode::cancelled,
                    [&] { const ShellBuilder builder(surface, Layout::quad, {}, Progress(stop)); }),
      "cancelled");
}

}  // namespace
}  // namespace fairshell::test
