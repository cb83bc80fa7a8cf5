#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "interpolation/solved.hpp"
#include "support/errors.hpp"

namespace fairshell::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

Frame frame_at_place(const PatchSurface& surface, const FacePoint& at) {
  return surface.frame({surface.charts.of(at.face)[at.corner], at.u, at.v});
}

std::string conflict(const Mesh& mesh, Method method, const Constraints& constraints) {
  return error_message(ErrorCode::invalid_constraint,
                       [&] { Solved(mesh, unaltered(method, constraints)); });
}

TEST(VertexNormals, AreMetByOpenSubdivAndByThePatches) {
  const Mesh mesh = uv_sphere(7, 4);
  for (const int stride : {1, 11}) {
    Constraints constraints;
    for (int v = 0; v < mesh.points.count(); v += stride) {
      constraints.vertex_normals.push_back(
          {VertexId(v), mesh.points[VertexId(v)] + Vector(0.1, 0.2, 0)});
    }
    for (const Method method : constrained_methods) {
      const Solved solved(mesh, unaltered(method, constraints));
      EXPECT_LT(solved.worst_miss(), 1e-12);
      EXPECT_EQ(folded_charts(solved.surface), 0);
      OpenSubdivLimit oracle(solved.control);
      for (const auto& [v, normal] : constraints.vertex_normals) {
        EXPECT_LT(
            angle_between(oracle.frame_at(solved.control.topology.halfedge(v)).normal(), normal),
            1e-9);
        EXPECT_LT(angle_between(frame_at(solved.surface, v).normal(), normal), 1e-10);
      }
    }
  }
}

TEST(VertexNormals, LiftAFlatSheetAlsoAtItsBoundary) {
  const Vector tilted(0.3, 0.1, 1);
  Constraints constraints;
  constraints.vertex_normals = {
      {VertexId(0), tilted}, {VertexId(2), tilted}, {VertexId(12), -tilted}};
  for (const Method method : constrained_methods) {
    const Solved solved(grid(4, 4), unaltered(method, constraints));
    for (const VertexNormal& given : constraints.vertex_normals) {
      EXPECT_LT(angle_between(frame_at(solved.surface, given.vertex).normal(), tilted), 1e-10);
    }
    EXPECT_THAT(solved.warnings(),
                HasSubstr("faces away from 1 prescribed normal, first the normal at vertex 12"));
  }
}

/// Near what the mesh's free surface has at each place.
Constraints nudged_at(const Mesh& mesh, const std::vector<FacePoint>& places) {
  const Solved free(mesh, Method::fair);
  Constraints constraints;
  for (const FacePoint& at : places) {
    const Frame frame = frame_at_place(free.surface, at);
    const Vector normal = frame.normal() + 0.1 * frame.du.normalized();
    constraints.positions.push_back({at, frame.position + 0.02 * frame.normal()});
    constraints.normals.push_back({at, normal});
    constraints.directions.push_back({at, Parameter::v, normal.cross(frame.du)});
  }
  return constraints;
}

TEST(PointConstraints, HoldOnQuadsAndPolygonsAndWhenRepeated) {
  const Mesh mesh = uv_sphere(5, 4);
  std::vector<FacePoint> places;
  for (const FaceId f : mesh.faces.ids()) {
    if (f.index() % 3 != 0) continue;
    places.push_back(mesh.faces[f].size() == 4 ? FacePoint{f, 0, 0.7, 0.4}
                                               : FacePoint{f, 2, 0.9, 0.8});
  }
  places.push_back(places.front());
  const Constraints constraints = nudged_at(mesh, places);
  for (const Method method : constrained_methods) {
    const Solved solved(mesh, unaltered(method, constraints));
    EXPECT_LT(solved.worst_miss(), 1e-12);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Frame frame = frame_at_place(solved.surface, places[i]);
      EXPECT_LT((frame.position - constraints.positions[i].position).norm(), 1e-11);
      EXPECT_LT(angle_between(frame.normal(), constraints.normals[i].normal), 1e-10);
      EXPECT_LT(angle_between(frame.dv, constraints.directions[i].direction), 1e-10);
    }
  }
}

TEST(PointConstraints, FollowAFaceThatRepairFlipsAndRenumbers) {
  const Mesh clean = capped_cylinder(6);
  for (const FaceId f : {FaceId(1), FaceId(7)}) {
    const int sides = clean.faces[f].size();
    const Constraints expected = nudged_at(clean, {{f, sides == 4 ? 0 : 1, 0.3, 0.6}});
    Mesh messy;
    messy.points = clean.points;
    messy.faces.add({0, 0, 1});
    for (const FaceId face : clean.faces.ids()) {
      std::vector<VertexId> loop(clean.faces[face].begin(), clean.faces[face].end());
      if (face == f) std::reverse(loop.begin() + 1, loop.end());
      messy.faces.add(loop);
    }
    Constraints given = expected;
    given.positions[0].at = given.normals[0].at =
        given.directions[0].at = {FaceId(f.index() + 1), sides == 4 ? 0 : sides - 1, 0.6, 0.3};
    given.directions[0].along = Parameter::u;
    EXPECT_LT(distance(Solved(messy, unaltered(Method::fair, given)).surface,
                       Solved(clean, unaltered(Method::fair, expected)).surface),
              1e-7);

    given.positions[0].at = {FaceId(0), 0, 0.5, 0.5};
    EXPECT_THAT(conflict(messy, Method::fair, given), HasSubstr("a face that repair removed"));
  }
}

TEST(Conflicts, NameTheConstraintsInvolvedAndNoOthers) {
  const FacePoint middle{FaceId(6), 0, 0.5, 0.5};
  for (const Method method : constrained_methods) {
    Constraints twice;
    twice.positions = {{middle, {1.5, 1.5, 1}},
                       {{FaceId(7), 0, 0.5, 0.5}, {2.5, 1.5, 1}},
                       {middle, {1.5, 1.5, 2}}};
    EXPECT_THAT(conflict(wavy_sheet(), method, twice),
                HasSubstr("the position (1.5, 1.5, 1) at (0.5, 0.5) of face 6 and the position "
                          "(1.5, 1.5, 2) at (0.5, 0.5) of face 6 contradict each other"));
    twice.positions[2].at.u += 1e-5;
    EXPECT_THAT(conflict(wavy_sheet(), method, twice),
                AllOf(HasSubstr("contradict"), Not(HasSubstr("face 7"))));

    Constraints at_vertex;
    at_vertex.positions = {{{FaceId(6), 0, 0, 0}, {1, 1, 5}}};
    EXPECT_THAT(conflict(wavy_sheet(), method, at_vertex),
                HasSubstr("and passing through vertex 7 at"));

    Constraints crossed;
    crossed.normals = {{middle, {0, 0, 1}}, {middle, {0, 1, 1}}};
    EXPECT_THAT(conflict(wavy_sheet(), method, crossed),
                AllOf(HasSubstr("the normal (0, 0, 1)"), HasSubstr("the normal (0, 1, 1)")));
    crossed.normals.pop_back();
    crossed.directions = {{middle, Parameter::u, {1, 0, 1}}};
    EXPECT_THAT(conflict(wavy_sheet(), method, crossed),
                AllOf(HasSubstr("the normal (0, 0, 1)"), HasSubstr("the direction (1, 0, 1)")));

    Constraints on_crease;
    on_crease.creases = {{VertexId(7), VertexId(8)}, {VertexId(8), VertexId(9)}};
    on_crease.vertex_normals = {{VertexId(8), Vector::UnitZ()}};
    EXPECT_THAT(conflict(wavy_sheet(), method, on_crease), HasSubstr("contradicts the crease"));
  }
}

TEST(Conflicts, PlacesThatDoNotExistAreRefused) {
  const std::pair<FacePoint, const char*> cases[] = {
      {{FaceId(99), 0, 0, 0}, "a face that the mesh lacks"},
      {{FaceId(0), 0, 1.5, 0}, "outside the face"},
      {{FaceId(0), 2, 0, 0}, "a quad is a single square"}};
  for (const auto& [at, message] : cases) {
    Constraints constraints;
    constraints.normals = {{at, Vector::UnitZ()}};
    EXPECT_THAT(conflict(cube(), Method::fair, constraints), HasSubstr(message));
  }
  Constraints constraints;
  constraints.interpolated = {VertexId(8)};
  EXPECT_THAT(conflict(cube(), Method::similar, constraints),
              HasSubstr("vertex 8 is to be interpolated"));
}

TEST(Subset, FreesAVertexAndLowersTheEnergy) {
  Mesh mesh = wavy_sheet();
  const VertexId spike(14);
  mesh.points[spike].z() += 2;
  Constraints constraints;
  std::vector<VertexId>& chosen = constraints.interpolated.emplace();
  for (const VertexId v : mesh.points.ids()) {
    if (v != spike) chosen.push_back(v);
  }
  for (const Method method : constrained_methods) {
    const Solved solved(mesh, unaltered(method, constraints));
    for (const VertexId v : chosen) EXPECT_LT(solved.miss(v), 1e-12);
    EXPECT_GT(solved.miss(spike), 0.05);
  }
  const Solved fair(mesh, unaltered(Method::fair, constraints));
  EXPECT_LT((frame_at(fair.surface, spike).position - wavy_sheet().points[spike]).norm(), 0.1);
  EXPECT_LT(fair.report.energy, Solved(wavy_sheet(), Method::fair).report.energy);
}

TEST(Subset, SpansAWideGapWithThePlaneThroughThreeCorners) {
  const Mesh mesh = wavy_sheet(20, 20);
  Constraints constraints;
  constraints.interpolated = {VertexId(0), VertexId(20), VertexId(420)};
  const Solved solved(mesh, unaltered(Method::fair, constraints));
  EXPECT_EQ(solved.warnings(), "");
  const double slope = mesh.points[VertexId(20)].z() / 20;
  for (const Point& point : solved.control.points) ASSERT_NEAR(point.z(), slope * point.x(), 1e-5);
}

TEST(Subset, NeverCollapsesAComponent) {
  const Mesh mesh = quad_ball(4);
  const double full = volume(Solved(mesh, Method::fair).surface);
  for (const int count : {0, 1, 3}) {
    Constraints constraints;
    constraints.interpolated.emplace();
    for (int i = 0; i < count; ++i) constraints.interpolated->emplace_back(30 * i);
    for (const Method method : constrained_methods) {
      const Solved solved(mesh, unaltered(method, constraints));
      EXPECT_NEAR(volume(solved.surface) / full, 1, 0.25);
      for (const VertexId v : *constraints.interpolated) EXPECT_LT(solved.miss(v), 1e-12);
      if (method == Method::fair) {
        EXPECT_THAT(solved.warnings(), HasSubstr("too few vertices"));
      }
    }
  }
}

TEST(LocalFairing, LeavesTheRestOfTheDirectSurfaceBitForBit) {
  const Mesh mesh = jittered(torus(), 0.2, 2);
  Constraints constraints;
  std::vector<FaceId>& region = constraints.faired_region.emplace();
  const Solved unfaired(mesh, unaltered(Method::fair, constraints));
  for (int f = 0; f < 12; ++f) region.emplace_back(f);
  Options options = unaltered(Method::fair, constraints);
  options.folds = FoldPolicy::remove;
  const Solved solved(mesh, options);
  EXPECT_LT(solved.worst_miss(), 1e-11);
  EXPECT_LT(solved.report.energy, unfaired.report.energy);
  EXPECT_GT(solved.report.energy, Solved(mesh, Method::fair).report.energy);

  const Solved direct(mesh, Method::direct);
  const Cage before = refine(refine(direct.control));
  for (const FaceId f : before.topology.faces()) {
    if (before.provenance.input_face[f].index() < 12) continue;
    for (const VertexId v : before.topology.vertices(f)) {
      ASSERT_EQ(solved.control.points[v], before.points[v]);
    }
  }
  for (int chart = 12; chart < 32; ++chart) {
    const ChartPoint at{ChartId(chart), 0.02, 0.97};
    EXPECT_LT((solved.surface.frame(at).position - direct.surface.frame(at).position).norm(),
              1e-13);
  }

  constraints.positions = {{{FaceId(20), 0, 0.5, 0.5}, Point::Zero()}};
  EXPECT_THAT(conflict(mesh, Method::fair, constraints),
              HasSubstr("of face 20 cannot be met from within the faired region"));
}

}  // namespace
}  // namespace fairshell::test
