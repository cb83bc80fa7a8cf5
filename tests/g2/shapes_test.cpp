// G2 shapes as Open CASCADE finds them after reading STEP, by its own curvatures.
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <GeomLProp_SLProps.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopExp.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <gmock/gmock.h>

#include "fairshell/files.hpp"
#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/exchange.hpp"
#include "fairshell/occt/make_shape.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/limit/cages.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"

namespace fairshell::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Options g2_by(Method method) {
  Options options;
  options.method = method;
  options.continuity = Continuity::g2;
  return options;
}

/// Calls visit(edge, face, other face) for the inner edges.
template <class Visit>
void for_each_inner_edge(const TopoDS_Shape& shape, const Visit& visit) {
  NCollection_IndexedDataMap<TopoDS_Shape, NCollection_List<TopoDS_Shape>, TopTools_ShapeMapHasher>
      faces;
  TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces);
  for (int i = 1; i <= faces.Extent(); ++i) {
    if (faces(i).Extent() != 2) continue;
    visit(TopoDS::Edge(faces.FindKey(i)), TopoDS::Face(faces(i).First()),
          TopoDS::Face(faces(i).Last()));
  }
}

/// A face at a point of its edge.
class EdgePoint {
 public:
  EdgePoint(const TopoDS_Edge& edge, const TopoDS_Face& face, double t)
      : at_(BRep_Tool::Surface(face), 2, 1e-12),
        sign_(face.Orientation() == TopAbs_REVERSED ? -1 : 1) {
    double first = 0;
    double last = 0;
    const gp_Pnt2d uv = BRep_Tool::CurveOnSurface(edge, face, first, last)->Value(t);
    at_.SetParameters(uv.X(), uv.Y());
  }

  gp_Vec normal() { return gp_Vec(at_.Normal()) * sign_; }
  double largest_curvature() {
    return std::max(std::abs(at_.MinCurvature()), std::abs(at_.MaxCurvature()));
  }

  double normal_curvature(const gp_Vec& tangent) {
    const gp_Vec area = at_.D1U().Crossed(at_.D1V());
    const double a = tangent.Crossed(at_.D1V()).Dot(area) / area.SquareMagnitude();
    const double b = at_.D1U().Crossed(tangent).Dot(area) / area.SquareMagnitude();
    return normal().Dot(at_.D2U() * (a * a) + at_.DUV() * (2 * a * b) + at_.D2V() * (b * b));
  }

 private:
  GeomLProp_SLProps at_;
  double sign_;
};

/// Across the edges that are tangent: along each, across it, and halfway between.
double worst_jump_across_edges(const TopoDS_Shape& shape, double diagonal) {
  double worst = 0;
  for_each_inner_edge(
      shape, [&](const TopoDS_Edge& edge, const TopoDS_Face& left, const TopoDS_Face& right) {
        const BRepAdaptor_Curve curve(edge);
        const int spans = curve.NbIntervals(GeomAbs_CN);
        NCollection_Array1<double> knots(1, spans + 1);
        curve.Intervals(knots, GeomAbs_CN);
        for (int step = 0; step <= 3 * spans; ++step) {
          const int span = std::min(step / 3, spans - 1);
          const double t =
              knots(span + 1) + (knots(span + 2) - knots(span + 1)) * (step - 3 * span) / 3;
          EdgePoint a(edge, left, t);
          EdgePoint b(edge, right, t);
          if (a.normal().Angle(b.normal()) > 1e-6) continue;
          const gp_Vec along = curve.DN(t, 1).Normalized();
          const gp_Vec across = a.normal().Crossed(along);
          for (const gp_Vec& tangent : {along, across, (along + across).Normalized()}) {
            worst = std::max(worst,
                             std::abs(a.normal_curvature(tangent) - b.normal_curvature(tangent)) /
                                 (a.largest_curvature() + 1 / diagonal));
          }
        }
      });
  return worst;
}

TopoDS_Shape through_step(const TopoDS_Shape& shape) {
  const ScratchFolder folder;
  write_shape(shape, folder / "shape.step");
  return read_shape(folder / "shape.step");
}

int count_faces_below_c2(const TopoDS_Shape& shape) {
  int count = 0;
  for (const TopoDS_Shape& face : subshapes_of(shape, TopAbs_FACE)) {
    count += BRep_Tool::Surface(TopoDS::Face(face))->Continuity() < GeomAbs_C2 ? 1 : 0;
  }
  return count;
}

int count_edges_flagged(const TopoDS_Shape& shape, GeomAbs_Shape flag) {
  int count = 0;
  for_each_inner_edge(
      shape, [&](const TopoDS_Edge& edge, const TopoDS_Face& left, const TopoDS_Face& right) {
        count += BRep_Tool::Continuity(edge, left, right) == flag ? 1 : 0;
      });
  return count;
}

void expect_g2(const Mesh& mesh, Method method, Layout layout) {
  SCOPED_TRACE(std::string(name_of(method)) + ", " + layout_name(layout));
  const Converted made(mesh, layout, g2_by(method));
  EXPECT_LT(made.model.report().max_curvature_jump, 1e-6);
  EXPECT_TRUE(made.model.report().g1_points.empty());
  EXPECT_EQ(shape_faults(made.shape()), "");
  EXPECT_EQ(count_edges_flagged(made.shape(), GeomAbs_G1), 0);
  EXPECT_EQ(count_edges_flagged(made.shape(), GeomAbs_G2), edge_facts(made.shape()).smooth);
  const TopoDS_Shape read = through_step(made.shape());
  EXPECT_EQ(count_faces_below_c2(read), 0);
  EXPECT_LT(worst_jump_across_edges(read, made.model.mesh().cage.diagonal()), 1e-6);
}

TEST(G2Shapes, OfEveryValence) {
  for (int valence = 3; valence <= 32; ++valence) {
    if (valence > 8 && valence != 17 && valence != 32 && !long_tests()) continue;
    SCOPED_TRACE(valence);
    const Mesh sheet =
        star_sheet(valence, [](double x, double y) { return 0.1 * x * y - 0.05 * x * x; });
    expect_g2(jittered(sheet, 0.3 / valence, valence), Method::limit, Layout::packed);
  }
}

TEST(G2Shapes, OfEveryMethodAndLayout) {
  // Triangles, quads and pentagons.
  const Mesh mesh = jittered(
      combined(capped_cylinder(5),
               transformed(uv_sphere(6, 3), Eigen::Affine3d(Eigen::Translation3d(4, 0, 0)))),
      0.05, 3);
  for (const Layout layout : {Layout::bezier, Layout::quad, Layout::packed, Layout::cad})
    expect_g2(mesh, Method::limit, layout);
  for (const Method method : {Method::direct, Method::fair, Method::similar}) {
    for (const Layout layout : {Layout::packed, Layout::cad})
      expect_g2(jittered(quad_ball(2), 0.05, 1), method, layout);
  }
}

TEST(G2Shapes, OfAConeAsBlenderMakesIt) {
  expect_g2(cone(32), Method::limit, Layout::cad);
}

TEST(G2Shapes, WithRoundedCreases) {
  for (const double last : {5.0, 1.0}) {
    Cage cage = creased(cage_of(cube()), 5);
    cage.edge_sharpness.back() = last;
    for (const Layout layout : {Layout::packed, Layout::cad})
      expect_g2(to_mesh(cage), Method::limit, layout);
  }
}

TEST(G2Shapes, OfTheSamples) {
  for (const char* name : {"cube.obj", "saddle.obj", "torus.obj", "tripod.obj", "vase.obj"}) {
    SCOPED_TRACE(name);
    expect_g2(read_mesh(sample(name)), Method::limit, Layout::cad);
  }
}

TEST(G2Shapes, OfAFit) {
  const Mesh scan = quad_ball(24);
  expect_g2(scan, Method::fit, Layout::cad);
  EXPECT_LE(Model(scan, g2_by(Method::fit)).report().max_deviation.value_or(1),
            1e-3 * bounding_box(scan.points).diagonal().norm());
}

TEST(G2Shapes, OfRealCages) {
  SKIP_WITHOUT_CORPUS();
  expect_g2(read_mesh(corpus_file("cages/spot_control_mesh.obj")), Method::limit, Layout::packed);
  expect_g2(read_mesh(corpus_file("cages/monsterfrog.obj")), Method::limit, Layout::cad);
}

TEST(G2Shapes, LoseKnotsInCadWithinTheTolerance) {
  const Mesh mesh = quad_ball(12);
  for (const Method method : {Method::limit, Method::direct}) expect_g2(mesh, method, Layout::cad);
  const auto count_poles = [&](Layout layout) {
    int count = 0;
    for (const TopoDS_Shape& face :
         subshapes_of(Converted(mesh, layout, g2_by(Method::limit)).shape(), TopAbs_FACE)) {
      const auto spline =
          Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(face)));
      count += spline->NbUPoles() * spline->NbVPoles();
    }
    return count;
  };
  EXPECT_LT(count_poles(Layout::cad), count_poles(Layout::packed) / 2);
  const Converted light(mesh, Layout::cad, g2_by(Method::limit));
  const Converted exact(mesh, Layout::packed, g2_by(Method::limit));
  const std::vector<double> fractions{0.1, 0.5, 0.8};
  const double found =
      farthest_from(face_points(light.shape(), fractions), face_points(exact.shape(), fractions));
  EXPECT_LE(found, light.builder.deviation().value_or(0));
  EXPECT_LE(light.builder.deviation().value_or(1), 1e-4 * light.model.mesh().cage.diagonal());
}

TEST(G2Shapes, TheMeasuresSeeTheJumpsOfG1) {
  Options options;
  options.method = Method::limit;
  const Converted made(spindle(6), Layout::bezier, options);
  const double found = worst_jump_across_edges(made.shape(), made.model.mesh().cage.diagonal());
  EXPECT_GT(found, 0.05);
  EXPECT_NEAR(made.model.report().max_curvature_jump, found, 0.3 * found);
  EXPECT_EQ(count_edges_flagged(made.shape(), GeomAbs_G2), 0);
}

TEST(G2Shapes, ADartIsNamedAndItsEdgesAreNotFlagged) {
  Mesh mesh = cube();
  const VertexId from = mesh.faces[FaceId(0)][0];
  const VertexId to = mesh.faces[FaceId(0)][1];
  mesh.creases = {{from, to}};
  const Converted made(mesh, Layout::quad, g2_by(Method::limit));
  const Report& report = made.model.report();
  ASSERT_EQ(report.g1_points.size(), 2U);
  EXPECT_EQ(report.g1_points[0].vertex, std::min(from, to));
  EXPECT_EQ(report.g1_points[1].vertex, std::max(from, to));
  EXPECT_THAT(report.warnings.back().message,
              HasSubstr("G1 but not G2 round 2 vertices, such as vertex"));
  EXPECT_GT(report.max_curvature_jump, 1e-3);
  EXPECT_EQ(count_edges_flagged(made.shape(), GeomAbs_G1), 4);
  EXPECT_EQ(count_edges_flagged(made.shape(), GeomAbs_G2), 7);
}

bool warns_of_rounding(const Report& report) {
  return std::any_of(report.warnings.begin(), report.warnings.end(), [](const Warning& warning) {
    return warning.message.find("rounding leaves the curvatures") != std::string::npos;
  });
}

TEST(G2Shapes, RoundingIsReportedAlsoBesideADart) {
  Mesh far = transformed(spindle(7), Eigen::Affine3d(Eigen::Translation3d(1e7, 0, 0)));
  EXPECT_TRUE(warns_of_rounding(Model(far, g2_by(Method::limit)).report()));
  far.creases = {{far.faces[FaceId(0)][0], far.faces[FaceId(0)][1]}};
  EXPECT_TRUE(warns_of_rounding(Model(far, g2_by(Method::limit)).report()));
}

TEST(G2Shapes, TheReportHasTheJumpOfTheFaces) {
  Options options = g2_by(Method::limit);
  options.layout = Layout::packed;
  options.tolerance = 1e-7;
  const Mesh mesh = read_mesh(sample("tripod.obj"));
  EXPECT_FALSE(warns_of_rounding(Model(mesh, options).report()));
  MakeShape maker(mesh, options);
  EXPECT_TRUE(warns_of_rounding(maker.GetReport()));
  const double found =
      worst_jump_across_edges(maker.Shape(), bounding_box(mesh.points).diagonal().norm());
  EXPECT_NEAR(std::log2(maker.GetReport().max_curvature_jump / found), 0, 1);
}

TEST(G2Shapes, OtherMethodsRefuse) {
  EXPECT_THAT(error_message(ErrorCode::invalid_option, [] { Model(cube(), g2_by(Method::g1)); }),
              AllOf(HasSubstr("g1 has no option for G2"), HasSubstr("limit")));
}

}  // namespace
}  // namespace fairshell::test
