// Layout::cad: planes, lines, whole rims, and splines with fewer knots.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS.hxx>
#include <gmock/gmock.h>

#include "fairshell/files.hpp"
#include "fairshell/layout/face_layout.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/make_shape.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

Options cad_options(Method method, std::optional<double> crease_angle = 40) {
  Options options;
  options.method = method;
  options.layout = Layout::cad;
  options.creases.angle = crease_angle;
  return options;
}

int count_planes(const TopoDS_Shape& shape) {
  int count = 0;
  for (const TopoDS_Shape& face : subshapes_of(shape, TopAbs_FACE)) {
    count += BRepAdaptor_Surface(TopoDS::Face(face), false).GetType() == GeomAbs_Plane ? 1 : 0;
  }
  return count;
}

int count_lines(const TopoDS_Shape& shape) {
  int count = 0;
  for (const TopoDS_Shape& edge : subshapes_of(shape, TopAbs_EDGE)) {
    count += BRepAdaptor_Curve(TopoDS::Edge(edge)).GetType() == GeomAbs_Line ? 1 : 0;
  }
  return count;
}

int count_spline_poles(const TopoDS_Shape& shape) {
  int count = 0;
  for (const TopoDS_Shape& face : subshapes_of(shape, TopAbs_FACE)) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face), false);
    if (surface.GetType() != GeomAbs_Plane) count += surface.NbUPoles() * surface.NbVPoles();
  }
  return count;
}

/// Walls from z = 0 to 1 along a loop of points, which faces outward if it runs counter-clockwise.
/// Returns the number of the first point. Each is followed by the one above it.
int add_walls(Mesh& mesh, const std::vector<Eigen::Vector2d>& loop) {
  const int first = mesh.points.count();
  const int count = static_cast<int>(loop.size());
  for (int i = 0; i < count; ++i) {
    for (const double z : {0, 1}) mesh.points.add({loop[i].x(), loop[i].y(), z});
    const int here = first + 2 * i;
    const int next = first + 2 * ((i + 1) % count);
    mesh.faces.add({here, next, next + 1, here + 1});
  }
  return first;
}

/// Its volume is 5, and the centre of its ends' corners lies outside it.
Mesh l_shaped_prism() {
  Mesh mesh;
  add_walls(mesh, {{0, 0}, {3, 0}, {3, 1}, {1, 1}, {1, 3}, {0, 3}});
  mesh.faces.add({10, 8, 6, 4, 2, 0});
  mesh.faces.add({1, 3, 5, 7, 9, 11});
  return mesh;
}

/// 6 by 6 by 1, round a hole of radius 1. Its top and bottom are fans of triangles.
Mesh plate_with_hole() {
  constexpr int sides = 16;
  Mesh mesh;
  add_walls(mesh, {{3, 3}, {-3, 3}, {-3, -3}, {3, -3}});
  std::vector<Eigen::Vector2d> circle;
  circle.reserve(sides);
  for (int i = 0; i < sides; ++i) {
    circle.emplace_back(std::cos(2 * pi * i / sides), -std::sin(2 * pi * i / sides));
  }
  const int hole = add_walls(mesh, circle);
  const auto on_hole = [&](int i) { return hole + 2 * ((sides - i) % sides); };
  const auto add_both = [&](int a, int b, int c) {
    mesh.faces.add({c, b, a});
    mesh.faces.add({a + 1, b + 1, c + 1});
  };
  for (int i = 0; i < sides; ++i) {
    const int corner = 4 * i / sides;
    add_both(2 * corner, on_hole(i + 1), on_hole(i));
    if (4 * i % sides == 0) add_both(2 * ((corner + 3) % 4), 2 * corner, on_hole(i));
  }
  return mesh;
}

void expect_planes_read_back(const TopoDS_Shape& shape) {
  const ScratchFolder folder;
  for (const char* name : {"a.step", "a.igs", "a.brep"}) {
    SCOPED_TRACE(name);
    write_shape(shape, folder / name);
    const TopoDS_Shape found = read_shape(folder / name);
    EXPECT_TRUE(is_valid(found));
    EXPECT_EQ(count_of(found, TopAbs_SOLID), 1);
    EXPECT_EQ(count_of(found, TopAbs_FACE), count_of(shape, TopAbs_FACE));
    EXPECT_EQ(count_planes(found), count_planes(shape));
    EXPECT_NEAR(volume_of(found) / volume_of(shape), 1, 1e-6);
  }
}

/// Rounds each wire of each plane. All of their edges must be convex and square.
void expect_rims_take_fillets(const TopoDS_Shape& shape) {
  constexpr double radius = 0.05;
  for (const TopoDS_Shape& face : subshapes_of(shape, TopAbs_FACE)) {
    if (count_planes(face) == 0) continue;
    for (const TopoDS_Shape& wire : subshapes_of(face, TopAbs_WIRE)) {
      BRepFilletAPI_MakeFillet fillet(shape);
      for (const TopoDS_Shape& edge : subshapes_of(wire, TopAbs_EDGE)) {
        if (fillet.Contour(TopoDS::Edge(edge)) == 0) fillet.Add(radius, TopoDS::Edge(edge));
      }
      double length = 0;
      for (int i = 1; i <= fillet.NbContours(); ++i) length += fillet.Length(i);
      fillet.Build();
      ASSERT_TRUE(fillet.IsDone());
      EXPECT_TRUE(is_valid(fillet.Shape()));
      const double loss = (1 - pi / 4) * radius * radius * length;
      EXPECT_NEAR(volume_of(shape) - volume_of(fillet.Shape()), loss, 0.1 * loss);
    }
  }
}

class CadLayout : public testing::TestWithParam<Method> {
 protected:
  static Converted convert(const Mesh& mesh) {
    return Converted(mesh, Layout::cad, cad_options(GetParam()));
  }
};

INSTANTIATE_TEST_SUITE_P(Methods, CadLayout,
                         testing::Values(Method::g1, Method::limit, Method::fair, Method::similar,
                                         Method::direct),
                         [](const auto& row) { return std::string(name_of(row.param)); });

TEST_P(CadLayout, ACubeIsSixPlanesAndTwelveLines) {
  const Converted solid = convert(cube());
  EXPECT_EQ(shape_faults(solid.shape()), "");
  EXPECT_EQ(solid.builder.face_count(), 6);
  EXPECT_EQ(count_planes(solid.shape()), 6);
  EXPECT_EQ(count_lines(solid.shape()), 12);
  EXPECT_NEAR(volume_of(solid.shape()), 8, 1e-12);
  if (GetParam() != Method::g1) return;
  expect_planes_read_back(solid.shape());
  expect_rims_take_fillets(solid.shape());
}

TEST_P(CadLayout, ACylinderIsTwoPlanesAndTwoHalves) {
  const Converted solid = convert(capped_cylinder(12));
  EXPECT_EQ(shape_faults(solid.shape()), "");
  EXPECT_EQ(count_of(solid.shape(), TopAbs_FACE), 4);
  EXPECT_EQ(count_of(solid.shape(), TopAbs_EDGE), 6);
  EXPECT_EQ(count_planes(solid.shape()), 2);
  EXPECT_EQ(count_faces(solid.model.surface(), Layout::cad, leeway_of(solid.model)), 4);
  EXPECT_NEAR(volume_of(solid.shape()) / volume(solid.model.surface()), 1, 1e-3);
  if (GetParam() == Method::limit) {
    EXPECT_EQ(count_lines(solid.shape()), 2);
  }
  expect_planes_read_back(solid.shape());
  expect_rims_take_fillets(solid.shape());
}

TEST_P(CadLayout, APlateKeepsItsHoleInOnePlane) {
  const Converted solid = convert(plate_with_hole());
  EXPECT_EQ(shape_faults(solid.shape()), "");
  EXPECT_EQ(count_of(solid.shape(), TopAbs_FACE), 8);
  EXPECT_EQ(count_of(solid.shape(), TopAbs_WIRE), 10);
  EXPECT_EQ(count_planes(solid.shape()), 6);
  EXPECT_NEAR(volume_of(solid.shape()), 36 - pi, GetParam() == Method::limit ? 0.2 : 0.01);
  if (GetParam() != Method::g1 && GetParam() != Method::limit) return;
  expect_planes_read_back(solid.shape());
  expect_rims_take_fillets(solid.shape());
}

TEST_P(CadLayout, LightFacesStayWithinTheToleranceAndSmooth) {
  Options options = cad_options(GetParam(), std::nullopt);
  options.tolerance = 2e-3;
  const Mesh mesh = quad_ball(5);
  const Converted light(mesh, Layout::cad, options);
  const ShellBuilder exact(light.model.surface(), Layout::cad);
  EXPECT_EQ(shape_faults(light.shape()), "");
  EXPECT_EQ(count_creased_splines(light.shape()), 0);
  EXPECT_LT(count_spline_poles(light.shape()), count_spline_poles(exact.shape()));

  const std::vector<double> fractions{0, 0.1, 0.3, 0.5, 0.7, 0.9};
  const std::vector<Point> wanted = face_points(exact.shape(), fractions);
  const std::vector<Point> found = face_points(light.shape(), fractions);
  ASSERT_EQ(found.size(), wanted.size());
  double distance = 0;
  for (std::size_t i = 0; i < found.size(); ++i) {
    distance = std::max(distance, (found[i] - wanted[i]).norm());
  }
  const double reported = light.builder.deviation().value_or(HUGE_VAL);
  EXPECT_LE(distance + light.model.report().max_deviation.value_or(0), reported);
  EXPECT_LE(reported, *options.tolerance);
  if (GetParam() == Method::limit) return;
  EXPECT_LT(farthest_from(mesh.points, face_points(light.shape(), {0, 1})), 1e-9);
}

TEST(CadFlats, FoldsWithinAFlatVanishWithIt) {
  Options options = cad_options(Method::limit);
  const Converted solid(l_shaped_prism(), Layout::cad, options);
  EXPECT_EQ(shape_faults(solid.shape()), "");
  EXPECT_EQ(count_planes(solid.shape()), 8);
  EXPECT_EQ(count_lines(solid.shape()), 18);
  EXPECT_NEAR(volume_of(solid.shape()), 5, 1e-12);
  EXPECT_THAT(solid.model.report().folds, testing::IsEmpty());
  options.layout = Layout::packed;
  EXPECT_EQ(Model(l_shaped_prism(), options).report().folds.size(), 2);
}

TEST(CadFlats, AnOutlineThatCrossesItselfIsNoPlane) {
  Mesh mesh = grid(3, 2);
  mesh.points[VertexId(1)].y() = 6;
  const Converted sheet(mesh, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(count_planes(sheet.shape()), 0);
  EXPECT_THAT(sheet.model.report().folds, testing::Not(testing::IsEmpty()));
}

TEST(CadFlats, AFlatRunsTangentiallyIntoABump) {
  const Mesh mesh = grid(8, 8, [](double x, double y) { return x == 4 && y == 4 ? 1 : 0; });
  const Converted sheet(mesh, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(shape_faults(sheet.shape()), "");
  EXPECT_EQ(count_of(sheet.shape(), TopAbs_FACE), 2);
  EXPECT_EQ(count_planes(sheet.shape()), 1);
  EXPECT_EQ(count_lines(sheet.shape()), 8);
  EXPECT_EQ(edge_facts(sheet.shape()).smooth, 4);
}

TEST(CadFlats, ASmoothBoundaryIsOneEdge) {
  Mesh mesh = grid(4, 4);
  mesh.holes = {FaceId(5)};
  for (Point& p : mesh.points) p.y() += 0.1 * p.x() * p.x();
  const Converted holed(mesh, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(shape_faults(holed.shape()), "");
  EXPECT_EQ(count_of(holed.shape(), TopAbs_FACE), 1);
  EXPECT_EQ(count_of(holed.shape(), TopAbs_EDGE), 8);
  EXPECT_EQ(count_lines(holed.shape()), 4);

  Mesh disc;
  disc.points = {{0, 0, 0}};
  for (int i = 0; i < 7; ++i) {
    disc.points.add({std::cos(2 * pi * i / 7), std::sin(2 * pi * i / 7), 0});
    disc.faces.add({0, 1 + i, 1 + (i + 1) % 7});
  }
  const Converted round(disc, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(shape_faults(round.shape()), "");
  EXPECT_EQ(count_planes(round.shape()), 1);
  EXPECT_EQ(count_of(round.shape(), TopAbs_EDGE), 1);
}

TEST(CadFlats, BumpsThatTouchAtACornerLeaveAValidPlane) {
  const Mesh mesh =
      grid(12, 12, [](double x, double y) { return x == y && (x == 4 || x == 8) ? 1 : 0; });
  const Converted sheet(mesh, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(shape_faults(sheet.shape()), "");
  EXPECT_EQ(count_of(sheet.shape(), TopAbs_FACE), 3);
}

TEST(CadFlats, HolesThatTouchAtACornerLeaveAValidPlane) {
  Mesh mesh = grid(4, 4);
  mesh.holes = {FaceId(5), FaceId(10)};
  const Converted sheet(mesh, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(shape_faults(sheet.shape()), "");
  EXPECT_EQ(count_planes(sheet.shape()), 1);
}

TEST(CadFlats, APlaneMayBeAsUnevenAsSixDigitsLeaveIt) {
  const Eigen::Affine3d turn(Eigen::AngleAxisd(0.7, Vector(1, 2, 3).normalized()));
  Mesh mesh = transformed(plate_with_hole(), turn);
  EXPECT_EQ(shape_faults(Converted(mesh, Layout::cad, cad_options(Method::limit)).shape()), "");

  for (Point& p : mesh.points) p = (p * 1e6).array().round() / 1e6;
  for (const Method method : {Method::g1, Method::limit}) {
    const Converted solid(mesh, Layout::cad, cad_options(method));
    EXPECT_TRUE(is_valid(solid.shape()));
    EXPECT_EQ(count_planes(solid.shape()), 6);
    EXPECT_GE(count_lines(solid.shape()), 12);
    EXPECT_LT(max_tolerance(solid.shape()), 1e-5);
    expect_planes_read_back(solid.shape());
  }
}

TEST(CadFlats, ALineFollowsAFaceThatRunsUnevenly) {
  Mesh mesh = grid(3, 4, [](double x, double) { return x * x / 4; });
  for (Point& p : mesh.points) p.y() += p.y() * p.y();
  const Converted sheet(mesh, Layout::cad, cad_options(Method::limit, std::nullopt));
  EXPECT_EQ(count_lines(sheet.shape()), 2);
  EXPECT_EQ(shape_faults(sheet.shape()), "");
}

TEST(CadFlats, TheBlockUnderHeightsHasFivePlanes) {
  HeightSamples samples;
  for (const Point& p : grid(3, 3, [](double x, double y) { return std::sin(x + y * y); }).points) {
    samples.points.push_back({p});
  }
  HeightOptions options;
  options.layout = Layout::cad;
  options.base = -5;
  MakeHeightField maker(samples, options);
  EXPECT_EQ(shape_faults(maker.Shape()), "");
  EXPECT_EQ(count_planes(maker.Shape()), 5);
  EXPECT_EQ(count_lines(maker.Shape()), 8);
  expect_planes_read_back(maker.Shape());
}

TEST(CadMaps, LeadThroughPlanesAndWholeRims) {
  MakeShape maker(plate_with_hole(), cad_options(Method::g1));
  const FaceId triangle(20);
  ASSERT_EQ(maker.Faces(triangle).size(), 1);
  EXPECT_EQ(maker.MeshFaces(maker.Faces(triangle)[0]).size(), 20);
  EXPECT_THAT(maker.Edges(VertexId(0), VertexId(8)), testing::IsEmpty());
  const std::vector<TopoDS_Edge> rim = maker.Edges(VertexId(8), VertexId(10));
  ASSERT_EQ(rim.size(), 1);
  EXPECT_EQ(maker.MeshEdges(rim[0]).size(), 8);
  ASSERT_EQ(maker.Vertices(VertexId(3)).size(), 1);
  EXPECT_EQ(maker.MeshVertex(maker.Vertices(VertexId(3))[0]), VertexId(3));
  EXPECT_LT(BRep_Tool::Pnt(maker.Vertices(VertexId(3))[0]).Distance({-3, 3, 1}), 1e-12);
}

TEST(CadEdits, MoveBendAndRestorePlanes) {
  MakeShape maker(cube(), cad_options(Method::g1));
  const TopoDS_Shape before = maker.Shape();
  const Point corner = cube().points[VertexId(0)];
  maker.MoveVertex(VertexId(0), to_occt(corner + Vector(0, 0, 0.2 * corner.z())));
  EXPECT_EQ(shape_faults(maker.Shape()), "");
  EXPECT_EQ(count_planes(maker.Shape()), 5);
  EXPECT_NEAR(volume_of(maker.Shape()), 8.2, 0.02);
  EXPECT_TRUE(maker.IsDeleted(before));

  const TopoDS_Shape bent = maker.Shape();
  maker.MoveVertex(VertexId(0), to_occt(corner + Vector(0, 0, 0.4 * corner.z())));
  EXPECT_EQ(shape_faults(maker.Shape()), "");
  EXPECT_NEAR(volume_of(maker.Shape()), 8.4, 0.04);
  EXPECT_FALSE(maker.IsDeleted(bent));
  EXPECT_EQ(shape_faults(bent), "");
}

TEST(CadEdits, LeaveDistantLightFacesAlone) {
  Options options = cad_options(Method::g1, std::nullopt);
  options.tolerance = 2e-3;
  Mesh mesh = quad_ball(8);
  MakeShape maker(mesh, options);
  for (const VertexId v : {VertexId(40), VertexId(3), VertexId(100)}) {
    const std::vector<TopoDS_Shape> before = subshapes_of(maker.Shape(), TopAbs_FACE);
    maker.MoveVertex(v, to_occt(mesh.points[v] *= 1.02));
    EXPECT_EQ(shape_faults(maker.Shape()), "");
    EXPECT_LT(farthest_from(mesh.points, face_points(maker.Shape(), {0, 1})), 1e-9);
    EXPECT_TRUE(std::any_of(before.begin(), before.end(), [&](const TopoDS_Shape& face) {
      return maker.Modified(face).IsEmpty() && !maker.IsDeleted(face);
    }));
  }
}

TEST(CadEdits, APrescribedNormalIsKeptExactly) {
  Options options = cad_options(Method::g1, std::nullopt);
  options.tolerance = 2e-3;
  MakeShape maker(quad_ball(5), options);
  const int light = count_spline_poles(maker.Shape());
  maker.SetNormal(VertexId(20), gp_Dir(to_occt(quad_ball(5).points[VertexId(20)]).XYZ()));
  EXPECT_GT(count_spline_poles(maker.Shape()), light);
  EXPECT_EQ(maker.GetReport().max_deviation.value_or(0), 0);
}

TEST(CadFiles, RealCagesAreLight) {
  SKIP_WITHOUT_CORPUS();
  for (const auto& [name, bytes] : {std::pair("cages/spot_quadrangulated.obj", 4'500'000),
                                    std::pair("cages/bob_quad.obj", 2'500'000)}) {
    MakeShape maker(read_mesh(corpus_file(name)), cad_options(Method::limit, std::nullopt));
    EXPECT_EQ(shape_faults(maker.Shape()), "") << name;
    EXPECT_LE(maker.FaceCount(Layout::cad), maker.FaceCount(Layout::packed)) << name;
    const ScratchFolder folder;
    write_shape(maker.Shape(), folder / "a.step");
    EXPECT_LE(std::filesystem::file_size(folder / "a.step"), bytes) << name;
  }
}

}  // namespace
}  // namespace fairshell::test
