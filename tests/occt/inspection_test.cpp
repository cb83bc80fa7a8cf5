#include "fairshell/occt/detail/inspection.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS.hxx>
#include <gmock/gmock.h>

#include "fairshell/support/numbers.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"

namespace fairshell::test {
namespace {

using testing::HasSubstr;
using Knots = NCollection_Array1<double>;
using Counts = NCollection_Array1<int>;

TEST(Inspection, MeasuresACylinder) {
  const Inspection found = inspect_shape(BRepPrimAPI_MakeCylinder(2, 5).Shape());
  EXPECT_TRUE(found.valid);
  EXPECT_EQ(found.solids, 1);
  EXPECT_EQ(found.faces, 3);
  EXPECT_EQ(found.free_edges, 0);
  EXPECT_EQ(found.sharp_edges, 2);
  EXPECT_NEAR(found.volume, 20 * pi, 1e-8);
  const Jump rim = found.max_normal_jump.value_or(Jump());
  EXPECT_NEAR(rim.size, pi / 2, 1e-12);
  EXPECT_NEAR(rim.position.head<2>().norm(), 2, 1e-12);
  EXPECT_LT(found.max_smooth_normal_jump.value_or(rim).size, 1e-12);
  EXPECT_LT((found.box_max - Point(2, 2, 5)).norm(), 1e-6);
}

TEST(Inspection, VolumesOfTrimmedAndRationalFaces) {
  const gp_Ax2 slanted(gp_Pnt(0, 0, 0).Translated(gp_Vec(1, 2, 2) * -1), gp_Dir(1, 2, 2));
  const TopoDS_Shape bead = BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(1).Shape(),
                                            BRepPrimAPI_MakeCylinder(slanted, 0.6, 6).Shape())
                                .Shape();
  const double height = 1.6;
  EXPECT_NEAR(inspect_shape(bead).volume, pi * height * height * height / 6, 1e-6);
  const TopoDS_Shape rational =
      BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeCone(1, 0, 3).Shape()).Shape();
  EXPECT_NEAR(inspect_shape(rational).volume, pi, 1e-8);
}

TEST(Inspection, PolesAndTipsAreNoFreeEdges) {
  EXPECT_EQ(inspect_shape(BRepPrimAPI_MakeSphere(1).Shape()).free_edges, 0);
  EXPECT_EQ(inspect_shape(BRepPrimAPI_MakeCone(1, 0, 1).Shape()).sharp_edges, 1);
}

TEST(Inspection, AnInsideOutSolidIsInvalid) {
  const Inspection found = inspect_shape(BRepPrimAPI_MakeSphere(1).Shape().Reversed());
  EXPECT_FALSE(found.valid);
  EXPECT_NEAR(found.volume, -4 * pi / 3, 1e-8);
}

TEST(Inspection, FindsFreeEdgesAndAFaintKink) {
  Mesh creased = grid(2, 1, [](double x, double) { return x == 2 ? 1e-3 : 0; });
  creased.creases = {{VertexId(1), VertexId(4)}};
  const Inspection found = inspect_shape(Converted(creased, Layout::quad).shape());
  EXPECT_EQ(found.free_edges, 6);
  EXPECT_EQ(found.solids, 0);
  const Jump kink = found.max_smooth_normal_jump.value_or(Jump());
  EXPECT_NEAR(kink.size, 1e-3, 1e-6);
  EXPECT_NEAR(kink.position.x(), 1, 1e-6);
}

TEST(Inspection, CurvatureJumpsWhereAFilletMeetsAPlane) {
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(2, 3, 6).Shape();
  EXPECT_FALSE(inspect_shape(box).max_curvature_jump);
  BRepFilletAPI_MakeFillet fillet(box);
  fillet.Add(0.5, TopoDS::Edge(subshapes_of(box, TopAbs_EDGE)[0]));
  gp_Trsf turn;
  turn.SetRotation(gp::OZ(), pi / 2);
  for (const TopoDS_Shape& shape : {fillet.Shape(), fillet.Shape().Moved(turn)}) {
    EXPECT_NEAR(inspect_shape(shape).max_curvature_jump.value_or(Jump()).size, 2 / (2 + 1.0 / 7),
                1e-6);
  }
}

TEST(Inspection, KnotsOfCirclesAreNoJumps) {
  const TopoDS_Shape sphere =
      BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeSphere(1).Shape()).Shape();
  EXPECT_LT(inspect_shape(sphere).max_curvature_jump.value_or(Jump{1}).size, 1e-6);
}

TEST(Inspection, FindsAJumpAtAKnotOnlyWithinTheFace) {
  // z = 0 up to x = 1, and z = (x - 1)² beyond.
  NCollection_Array2<gp_Pnt> poles(1, 4, 1, 2);
  const std::array<double, 4> x{0, 0.5, 1.5, 2};
  for (int i = 0; i < 4; ++i) {
    for (const int y : {0, 1}) poles(i + 1, y + 1) = gp_Pnt(x[i], y, i == 3 ? 1 : 0);
  }
  const std::array<double, 3> knots{0, 1, 2};
  const std::array<int, 5> multiplicities{3, 1, 3, 2, 2};
  const Handle(Geom_Surface) surface = new Geom_BSplineSurface(
      poles, Knots(knots[0], 1, 3), Knots(knots[0], 1, 2), Counts(multiplicities[0], 1, 3),
      Counts(multiplicities[3], 1, 2), 2, 1);
  const Jump jump = inspect_shape(BRepBuilderAPI_MakeFace(surface, 1e-7).Shape())
                        .max_curvature_jump.value_or(Jump());
  EXPECT_NEAR(jump.size, 2 / (2 + 1 / std::sqrt(6)), 1e-6);
  EXPECT_NEAR(jump.position.x(), 1, 1e-6);
  EXPECT_FALSE(inspect_shape(BRepBuilderAPI_MakeFace(surface, 1.2, 2, 0, 1, 1e-7).Shape())
                   .max_curvature_jump);
}

TEST(Inspection, FindsKinksAcrossTheEndOfAPeriod) {
  // The four sides of a square tube, as one periodic surface of degree 1.
  NCollection_Array2<gp_Pnt> poles(1, 4, 1, 2);
  for (int i = 0; i < 4; ++i) {
    for (const int z : {0, 1})
      poles(i + 1, z + 1) = gp_Pnt(std::cos(i * pi / 2), std::sin(i * pi / 2), z);
  }
  const std::array<double, 5> knots{0, 1, 2, 3, 4};
  const std::array<int, 7> counts{1, 1, 1, 1, 1, 2, 2};
  const Handle(Geom_Surface) tube =
      new Geom_BSplineSurface(poles, Knots(knots[0], 1, 5), Knots(knots[0], 1, 2),
                              Counts(counts[0], 1, 5), Counts(counts[5], 1, 2), 1, 1, true);
  for (const double middle : {0.0, 1.0, 4.0}) {
    const Inspection found = inspect_shape(
        BRepBuilderAPI_MakeFace(tube, middle - 0.5, middle + 0.5, 0, 1, 1e-7).Shape());
    EXPECT_NEAR(found.max_normal_jump.value_or(Jump()).size, pi / 2, 1e-9) << middle;
  }
}

TEST(Inspection, DamagedFilesAreNamed) {
  const ScratchFolder folder;
  const Converted solid(cube(), Layout::quad);
  for (const std::string name : {"a.step", "a.iges", "a.brep"}) {
    const auto fault = [&](ErrorCode code) {
      return error_message(code, [&] { read_shape(folder / name); });
    };
    EXPECT_THAT(fault(ErrorCode::unreadable_file), HasSubstr(name));
    write_shape(solid.shape(), folder / name);
    const std::string whole = contents_of(folder / name);
    for (const double share : {0.0, 0.01, 0.3, 0.7, 0.98}) {
      folder.write(name, whole.substr(0, static_cast<std::size_t>(share * whole.size())));
      EXPECT_THAT(fault(ErrorCode::malformed_file), HasSubstr(name)) << share;
    }
    folder.write(name, "v 0 0 0\n");
    EXPECT_THAT(fault(ErrorCode::malformed_file), HasSubstr(name));
  }
}

}  // namespace
}  // namespace fairshell::test
