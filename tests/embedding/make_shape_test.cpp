#include "fairshell/occt/make_shape.hpp"

#include <future>
#include <sstream>

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Message_ProgressIndicator.hxx>
#include <StdFail_NotDone.hxx>
#include <TopExp.hxx>
#include <gmock/gmock.h>

#include "fairshell/occt/detail/inspection.hpp"
#include "support/errors.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Options in_layout(Layout layout) {
  Options options;
  options.layout = layout;
  return options;
}

Point position_of(const TopoDS_Vertex& vertex) {
  const gp_Pnt point = BRep_Tool::Pnt(vertex);
  return {point.X(), point.Y(), point.Z()};
}

std::string brep_text(const TopoDS_Shape& shape) {
  std::ostringstream text;
  BRepTools::Write(shape, text);
  return text.str();
}

/// Breaks off once the work has passed a fraction.
struct Indicator : Message_ProgressIndicator {
  explicit Indicator(double fraction) : limit(fraction) {}
  void Show(const Message_ProgressScope&, bool) override { positions.push_back(GetPosition()); }
  bool UserBreak() override { return GetPosition() > limit; }

  double limit;
  std::vector<double> positions;
};

TEST(MakeShape, TakesMeshesArraysAndTriangulations) {
  const double coordinates[] = {1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1};
  const int sizes[] = {3, 3, 3, 3};
  const int corners[] = {0, 1, 2, 0, 2, 3, 0, 3, 1, 1, 3, 2};
  Mesh mesh;
  Poly_Triangulation triangulation(4, 4, false);
  for (int i = 0; i < 4; ++i) {
    const double* xyz = coordinates + 3 * i;
    const int* face = corners + 3 * i;
    mesh.points.emplace_back(xyz);
    mesh.faces.add({face[0], face[1], face[2]});
    triangulation.SetNode(i + 1, {xyz[0], xyz[1], xyz[2]});
    triangulation.SetTriangle(i + 1, {face[0] + 1, face[1] + 1, face[2] + 1});
  }
  const TopoDS_Shape shape = MakeShape(mesh);
  EXPECT_EQ(shape.ShapeType(), TopAbs_SOLID);
  EXPECT_EQ(brep_text(MakeShape(MeshArrays{coordinates, 4, sizes, 4, corners, 12})),
            brep_text(shape));
  EXPECT_EQ(brep_text(MakeShape(triangulation)), brep_text(shape));
  EXPECT_TRUE(inspect_shape(shape).valid);

  const MeshArrays short_of_corners{coordinates, 4, sizes, 4, corners, 11};
  EXPECT_THAT(error_message(ErrorCode::invalid_mesh, [&] { MakeShape maker(short_of_corners); }),
              HasSubstr("do not add up"));
}

TEST(MakeShape, FailsInOpenCascadesManner) {
  Mesh mesh = cube();
  mesh.faces.add({0, 1, 99});
  MakeShape maker(mesh);
  maker.Build();
  EXPECT_FALSE(maker.IsDone());
  ASSERT_TRUE(maker.Failure());
  EXPECT_EQ(maker.Failure()->code(), ErrorCode::invalid_mesh);
  EXPECT_THROW(maker.Shape(), StdFail_NotDone);
  EXPECT_THROW(maker.BuildOrThrow(), Error);
  EXPECT_THROW(maker.MoveVertex(VertexId(8), {}), Error);
}

TEST(MakeShape, ReportsProgressAndCanBeCancelledAndRunAgain) {
  MakeShape maker(torus());
  const opencascade::handle<Indicator> impatient = new Indicator(0.1);
  maker.Build(impatient->Start());
  ASSERT_FALSE(maker.IsDone());
  EXPECT_EQ(maker.Failure()->code(), ErrorCode::cancelled);

  const opencascade::handle<Indicator> patient = new Indicator(2);
  maker.Build(patient->Start());
  EXPECT_TRUE(maker.IsDone());
  EXPECT_FALSE(maker.Failure());
  EXPECT_GT(patient->positions.size(), 4U);
  EXPECT_TRUE(std::is_sorted(patient->positions.begin(), patient->positions.end()));
  EXPECT_NEAR(patient->positions.back(), 1, 1e-9);
}

TEST(MakeShape, MapsTheInputsElementsBothWaysAcrossRepairs) {
  // An unused vertex and a repeated face put the input's numbers apart from the surface's.
  Mesh mesh;
  mesh.points.emplace_back(9, 9, 9);
  mesh = combined(mesh, cube());
  const FaceList faces = std::exchange(mesh.faces, {});
  mesh.faces.add(faces[FaceId(0)]);
  for (const FaceId f : faces.ids()) mesh.faces.add(faces[f]);

  MakeShape maker(mesh);
  EXPECT_TRUE(maker.Vertices(VertexId(0)).empty());
  EXPECT_TRUE(maker.Faces(FaceId(7)).empty());
  for (const FaceId f : IdRange<FaceId>(2, 7)) {
    ASSERT_EQ(maker.Faces(f).size(), 4U);
    for (const TopoDS_Face& face : maker.Faces(f))
      EXPECT_THAT(maker.MeshFaces(face), ElementsAre(f));

    const VertexId a = mesh.faces[f][0];
    const VertexId b = mesh.faces[f][1];
    ASSERT_EQ(maker.Vertices(a).size(), 1U);
    EXPECT_TRUE(position_of(maker.Vertices(a).front()).isApprox(mesh.points[a]));
    EXPECT_EQ(maker.MeshVertex(maker.Vertices(a).front()), a);
    ASSERT_EQ(maker.Edges(a, b).size(), 2U);
    for (const TopoDS_Edge& edge : maker.Edges(a, b)) {
      EXPECT_THAT(maker.MeshEdges(edge), ElementsAre(std::minmax({a, b})));
      const VertexId end = std::max(maker.MeshVertex(TopExp::FirstVertex(edge)),
                                    maker.MeshVertex(TopExp::LastVertex(edge)));
      EXPECT_TRUE(end == a || end == b);
    }
  }
}

TEST(MakeShape, MovingAVertexReplacesOnlyFacesNearIt) {
  Mesh mesh = torus(40, 12);
  MakeShape maker(mesh, in_layout(Layout::quad));
  const TopoDS_Shape before = maker.Shape();
  const double volume_before = inspect_shape(before).volume;
  std::vector<TopoDS_Face> old_faces;
  for (const FaceId f : mesh.faces.ids()) old_faces.push_back(maker.Faces(f).front());

  const VertexId v(0);
  mesh.points[v] *= 1.02;
  maker.MoveVertex(v, {mesh.points[v].x(), mesh.points[v].y(), mesh.points[v].z()});
  EXPECT_FALSE(maker.IsDone());
  EXPECT_TRUE(position_of(maker.Vertices(v).front()).isApprox(mesh.points[v]));

  int replaced = 0;
  for (const FaceId f : mesh.faces.ids()) {
    const TopoDS_Face& old = old_faces[f.index()];
    const auto& successors = maker.Modified(old);
    replaced += successors.Size();
    ASSERT_FALSE(maker.IsDeleted(old));
    EXPECT_TRUE(maker.Faces(f).front().IsSame(successors.IsEmpty() ? old : successors.First()));
  }
  EXPECT_GE(replaced, 4);
  EXPECT_LT(replaced, mesh.faces.count() / 2);

  const Inspection after = inspect_shape(maker.Shape());
  EXPECT_TRUE(after.valid);
  EXPECT_LT(after.max_normal_jump->size, 1e-8);
  EXPECT_GT(after.volume, volume_before);
  EXPECT_DOUBLE_EQ(inspect_shape(before).volume, volume_before);
}

TEST(MakeShape, SetsAndFreesANormal) {
  const Mesh mesh = grid(4, 4);
  MakeShape maker(mesh, in_layout(Layout::packed));
  const auto normal_in_the_middle = [&] {
    const TopoDS_Face face = maker.Faces(FaceId(0)).front();
    double u0 = 0, u1 = 0, v0 = 0, v1 = 0;
    BRepTools::UVBounds(face, u0, u1, v0, v1);
    gp_Pnt point;
    gp_Vec du, dv;
    BRep_Tool::Surface(face)->D1((u0 + u1) / 2, (v0 + v1) / 2, point, du, dv);
    return gp_Dir(du ^ dv);
  };
  const gp_Dir tilted(0.3, 0, 1);
  maker.Build();
  maker.SetNormal(VertexId(12), tilted);
  EXPECT_LT(normal_in_the_middle().Angle(tilted), 1e-8);
  maker.SetNormal(VertexId(12), std::nullopt);
  EXPECT_LT(normal_in_the_middle().Angle(gp::DZ()), 1e-3);
}

TEST(MakeShape, RecoversFromAnEditThatFails) {
  MakeShape maker(cube());
  const double volume = inspect_shape(maker.Shape()).volume;
  const Point place = cube().points[VertexId(0)];
  maker.MoveVertex(VertexId(0), {std::nan(""), 0, 0});
  maker.Build();
  EXPECT_FALSE(maker.IsDone());
  maker.MoveVertex(VertexId(0), {place.x(), place.y(), place.z()});
  EXPECT_NEAR(inspect_shape(maker.Shape()).volume / volume, 1, 1e-9);
}

void move_to(MakeShape& maker, int vertex, const Point& place) {
  maker.MoveVertex(VertexId(vertex), {place.x(), place.y(), place.z()});
}

TEST(MakeShape, ARefusedEditChangesNothing) {
  for (const Method method : {Method::g1, Method::limit}) {
    Options options;
    options.method = method;
    MakeShape maker(cube(), options);
    const TopoDS_Shape before = maker.Shape();
    for (const Point& place :
         {cube().points[VertexId(1)], cube().points[VertexId(1)], Point(1e300, 0, 0)}) {
      move_to(maker, 7, {2, 2, 2});
      move_to(maker, 0, place);
      maker.Build();
      EXPECT_FALSE(maker.IsDone());
      EXPECT_THROW(maker.Shape(), StdFail_NotDone);
      maker.Build();
      EXPECT_TRUE(maker.Shape().IsSame(before));
      EXPECT_FALSE(maker.IsDeleted(before));
    }
    MakeShape untroubled(cube(), options);
    untroubled.Build();
    for (MakeShape* each : {&maker, &untroubled})
      move_to(*each, 3, 1.5 * cube().points[VertexId(3)]);
    EXPECT_TRUE(brep_text(maker.Shape()) == brep_text(untroubled.Shape()));
  }
}

TEST(MakeShape, AnEditThatOnlyTheShapeRefusesChangesNothing) {
  const Mesh mesh = cube();
  for (const Method method : {Method::g1, Method::direct}) {
    Options options = in_layout(Layout::quad);
    options.method = method;
    MakeShape maker(mesh, options);
    maker.Build();
    move_to(maker, 7, {2, 2, 2});
    const double volume = inspect_shape(maker.Shape()).volume;
    for (int attempt = 0; attempt < 2; ++attempt) {
      // The surface is sound, but its edges are too short for Open CASCADE.
      for (const VertexId v : mesh.points.ids()) move_to(maker, v.index(), 1e-8 * mesh.points[v]);
      maker.Build();
      ASSERT_FALSE(maker.IsDone());
      EXPECT_THAT(maker.Failure()->what(), HasSubstr("too short"));
    }
    move_to(maker, 0, mesh.points[VertexId(1)]);
    maker.Build();
    ASSERT_FALSE(maker.IsDone());
    EXPECT_THAT(maker.Failure()->what(), HasSubstr("cannot move onto"));
    maker.Build();
    EXPECT_DOUBLE_EQ(inspect_shape(maker.Shape()).volume, volume);
  }
}

TEST(MakeShape, AnEditThatFailsTheFirstBuildIsDropped) {
  MakeShape maker(cube());
  move_to(maker, 0, {std::nan(""), 0, 0});
  maker.Build();
  EXPECT_FALSE(maker.IsDone());
  maker.Build();
  EXPECT_TRUE(brep_text(maker.Shape()) == brep_text(MakeShape(cube()).Shape()));
}

TEST(MakeShape, ACancelledEditWaitsForTheNextBuild) {
  for (const double last_fraction : {-1.0, 0.3, 0.85}) {
    Options options;
    options.method = Method::fair;
    MakeShape maker(cube(), options);
    maker.Build();
    move_to(maker, 0, {-2, -2, -2});
    const auto until = [&](std::string_view /*stage*/, double done) {
      return done < last_fraction;
    };
    EXPECT_THROW(maker.BuildOrThrow(until), Error);
    maker.Build();
    EXPECT_LT((position_of(maker.Vertices(VertexId(0)).at(0)) - Point(-2, -2, -2)).norm(), 1e-9);
  }
}

TEST(MakeShape, KeepsWeldedVerticesTogetherThroughACancelledBuild) {
  const Mesh whole = cube();
  Mesh loose;
  for (const FaceId f : whole.faces.ids()) {
    std::vector<VertexId> loop;
    for (const VertexId v : whole.faces[f]) loop.push_back(loose.points.add(whole.points[v]));
    loose.faces.add(loop);
  }
  MakeShape maker(loose);
  maker.Build();
  maker.MoveVertex(VertexId(0), gp_Pnt(-2, -2, -2));
  EXPECT_THROW(
      maker.BuildOrThrow([](std::string_view /*stage*/, double /*done*/) { return false; }), Error);
  maker.Build();
  EXPECT_EQ(maker.GetReport().solids, 1);
  EXPECT_EQ(maker.GetReport().repairs.welded_vertices, 16);
}

TEST(MakeShape, RunsInSeveralThreadsAtOnce) {
  const auto build = [](int size) { return brep_text(MakeShape(quad_ball(size)).Shape()); };
  std::vector<std::future<std::string>> results;
  for (int size = 1; size <= 4; ++size)
    results.push_back(std::async(std::launch::async, build, size));
  for (int size = 1; size <= 4; ++size) EXPECT_TRUE(results[size - 1].get() == build(size));
}

}  // namespace
}  // namespace fairshell::test
