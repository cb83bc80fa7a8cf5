#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/support/parallel.hpp"
#include "interpolation/solved.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

using ::testing::HasSubstr;

Mesh with_sharpness(const Mesh& mesh, double sharpness) {
  return to_mesh(creased(cage_of(mesh), sharpness));
}

Mesh round_cornered(Mesh mesh) {
  mesh.boundary_rule = BoundaryRule::round_corners;
  return mesh;
}

std::vector<Mesh> varied_meshes() {
  const Eigen::Affine3d aside(Eigen::Translation3d(9, 0, 0) * Eigen::Scaling(0.1));
  return {jittered(torus(), 0.1, 1),
          uv_sphere(7, 4),
          round_cornered(wavy_sheet()),
          quad_fan(5, 4),
          combined(wavy_sheet(), transformed(spindle(5), aside)),
          to_mesh(randomly_creased(cage_of(quad_ball(3)), {0.5, 1.5, 3.25, 10}, 0.15, 3))};
}

TEST(Interpolation, OpenSubdivPassesThroughTheVerticesGivenTheWrittenControlMesh) {
  const ScratchFolder folder;
  for (const Mesh& mesh : varied_meshes()) {
    for (const Method method : interpolating_methods) {
      SCOPED_TRACE(::testing::Message()
                   << mesh.faces.count() << " faces, method " << static_cast<int>(method));
      const Solved solved(mesh, method);
      EXPECT_LT(solved.worst_miss(), 1e-11);
      const Seams found = seams(solved.surface);
      EXPECT_LT(found.gap, 1e-11);

      write_obj(to_mesh(solved.control), folder / "control.obj");
      const Cage control = cage_of(read_mesh(folder / "control.obj"));
      OpenSubdivLimit oracle(control);
      const Sharpness sharpness = sharpness_of(control);
      for (const VertexId v : mesh.points.ids()) {
        if (final_rule(control.topology, sharpness, v) == VertexRule::dart) continue;
        const Point limit = oracle.frame_at(control.topology.halfedge(v)).position;
        // OpenSubdiv blends semi-sharp rules in single precision.
        EXPECT_LT((limit - mesh.points[v]).norm(), (mesh.creases.empty() ? 1e-11 : 1e-7));
      }
    }
  }
}

TEST(Interpolation, FollowsTheMeshWhereverItIsPut) {
  const Eigen::Affine3d map = Eigen::Translation3d(1e6, -2e6, 3e5) *
                              Eigen::AngleAxisd(0.7, Vector(1, 2, 3).normalized()) *
                              Eigen::Scaling(40.0);
  for (const Mesh& mesh : {jittered(torus(), 0.2, 2), wavy_sheet()}) {
    for (const Method method : interpolating_methods) {
      const Solved moved(transformed(mesh, map), method);
      EXPECT_LT(moved.worst_miss(), 1e-10);
      EXPECT_LT(distance(Solved(mesh, method).surface, moved.surface,
                         [&](const Point& p) { return map * p; }),
                1e-7 * moved.mesh.cage.diagonal());
    }
  }
}

TEST(Interpolation, IsTheSameForAnyNumberOfThreads) {
  const Mesh mesh = quad_ball(8);
  for (const Method method : interpolating_methods) {
    Cage serial;
    with_threads(1, [&] { serial = Solved(mesh, method).control; });
    EXPECT_TRUE(serial.points == Solved(mesh, method).control.points);
  }
}

TEST(Interpolation, KeepsAFlatMeshFlat) {
  Mesh mesh = jittered(grid(5, 4), 0.2, 5);
  for (Point& point : mesh.points) point.z() = 0.3 * point.x() - 0.2 * point.y();
  for (const Method method : interpolating_methods) {
    const Solved solved(mesh, method);
    EXPECT_LT(solved.worst_miss(), 1e-12);
    for (const Point& point : solved.control.points) {
      ASSERT_NEAR(point.z(), 0.3 * point.x() - 0.2 * point.y(), 1e-11);
    }
  }
}

TEST(Direct, WarnsOfTheVerticesThatASingularSystemMisses) {
  Mesh mesh = cube();
  mesh.points[VertexId(0)] *= 1.5;
  const Solved solved(mesh, Method::direct);
  EXPECT_THAT(solved.warnings(), HasSubstr("singular, so the surface misses 8 vertices"));
  // The residual is the mesh's part along the alternating vector, shared by all eight.
  EXPECT_NEAR(solved.worst_miss() * solved.mesh.cage.diagonal(), std::sqrt(0.75) / 8, 1e-10);
}

TEST(Similar, InterpolatesHoweverEarlyItStops) {
  const Mesh mesh = jittered(torus(), 0.2, 2);
  for (const int iterations : {0, 1}) {
    Options options = unaltered(Method::similar);
    options.similar.max_iterations = iterations;
    const Solved early(mesh, options);
    EXPECT_LT(early.worst_miss(), 1e-13);
    EXPECT_GT(distance(early.surface, Solved(mesh, Method::similar).surface), 1e-2);
  }
}

TEST(Similar, RingsAnOpenMeshWithDummyFaces) {
  const Solved solved(wavy_sheet(5, 4), Method::similar);
  EXPECT_EQ(solved.control.topology.face_count(), 12 * 10);
  EXPECT_EQ(std::count(solved.control.holes.begin(), solved.control.holes.end(), false), 10 * 8);
  EXPECT_EQ(solved.surface.topology.face_count(), 5 * 4);
  // Under the boundary rules, the second derivative across the boundary would be zero.
  const Piece& piece = solved.surface.piece_at({ChartId(1), 0.5, 0});
  EXPECT_GT(piece.patch.derivative(0.5, 0, 0, 2).norm(), 1e-4);
  EXPECT_LT(seams(Solved(quad_fan(5, 4), Method::similar).surface).normal_jump, 1e-8);
}

TEST(Similar, ImitatesAReferenceAtAnyScale) {
  // The direct control mesh has a limit through the vertices, so it can be imitated exactly.
  const Mesh mesh = jittered(torus(), 0.2, 2);
  const Solved direct(mesh, Method::direct);
  Options options = unaltered(Method::similar);
  options.similar.reference = std::make_shared<Mesh>(
      transformed(to_mesh(direct.control), Eigen::Translation3d(5, 6, 7) * Eigen::Scaling(3.0)));
  EXPECT_LT(distance(Solved(mesh, options).surface, direct.surface), 1e-9);
  EXPECT_GT(distance(Solved(mesh, Method::similar).surface, direct.surface), 1e-2);

  EXPECT_THAT(error_message(ErrorCode::invalid_option, [&] { Solved(cube(), options); }),
              HasSubstr("the reference has 32 vertices and 32 faces, but the mesh has 8 and 6"));
}

TEST(Fair, NamesAPoleThatIsTooLarge) {
  EXPECT_THAT(
      error_message(ErrorCode::limit_exceeded, [] { Solved(capped_cylinder(300), Method::fair); }),
      HasSubstr("more than the limit of 256"));
}

TEST(SharpEdges, ACreasedCubeIsExact) {
  for (const Method method : interpolating_methods) {
    const Solved solved(with_sharpness(cube(), infinitely_sharp), method);
    EXPECT_NEAR(volume(solved.surface), 8, 1e-12);
    for (const Point& point : solved.control.points) {
      ASSERT_NEAR(point.cwiseAbs().maxCoeff(), 1, 1e-13);
    }
  }
}

TEST(SharpEdges, SemiSharpOnesAreRoundedAndNotIronedOut) {
  for (const Method method : constrained_methods) {
    double rounder = volume(Solved(cube(), method).surface);
    for (const double sharpness : {2.0, 3.5, 6.0}) {
      const Solved solved(with_sharpness(cube(), sharpness), method);
      EXPECT_LT(solved.worst_miss(), 1e-12);
      EXPECT_LT(volume(solved.surface), rounder);
      rounder = volume(solved.surface);
    }
    EXPECT_NEAR(rounder, 8.13, 0.1);
  }
}

Options creased_at_30_degrees(Method method) {
  Options options = unaltered(method);
  options.creases.angle = 30;
  return options;
}

TEST(SharpEdges, ACappedCylinderIsRoundWithFlatCaps) {
  for (const Method method : interpolating_methods) {
    const Solved solved(capped_cylinder(12), creased_at_30_degrees(method));
    // The facets are up to 0.034 inside the circle.
    for (const FaceId f : solved.surface.topology.faces()) {
      const IdRange<ChartId> charts = solved.surface.charts.of(f);
      for (int i = 0; charts.size() == 1 && i < 25; ++i) {
        const int row = i / 5;
        const Point point = solved.surface.frame({charts[0], i % 5 / 4.0, row / 4.0}).position;
        ASSERT_NEAR(point.head<2>().norm(), 1, 0.004);
      }
    }
    for (const Point& point : solved.control.points) ASSERT_LT(std::abs(point.z()), 1 + 1e-12);
  }
}

TEST(SharpEdges, AFlatRegionStaysFlatBesideCurvedOnes) {
  Mesh mesh = jittered(capped_cylinder(8), 0.1, 4);
  for (Point& point : mesh.points) point.z() = point.z() < 0 ? -1 : point.z();
  for (const Method method : interpolating_methods) {
    Options options = unaltered(method);
    options.creases.angle = 70;
    const Solved solved(mesh, options);
    int bottom_poles = 0;
    for (const FaceId f : mesh.faces.ids()) {
      if (solved.mesh.cage.centre(f).z() > -0.9) continue;
      for (const ChartId chart : solved.surface.charts.of(f)) {
        for (const Piece& piece : solved.surface.pieces[chart]) {
          for (const Point& pole : piece.patch) ASSERT_NEAR(pole.z(), -1, 1e-11);
          bottom_poles += piece.patch.pole_count();
        }
      }
    }
    EXPECT_GT(bottom_poles, 0);
  }
}

/// A sheet in which a very short strip of quads lies between long ones.
Mesh uneven_sheet() {
  Mesh mesh = wavy_sheet(7, 6);
  const std::array<double, 8> columns{0, 1, 2, 3, 3.06, 4, 5, 6};
  for (Point& point : mesh.points) {
    point.x() = columns[static_cast<int>(point.x())];
    point.z() = 0.4 * std::sin(point.x()) * std::cos(point.y());
  }
  return mesh;
}

TEST(Folds, AreRemovedWithinTheConstraints) {
  const Vector normal = Vector(0.4, 0, 1).normalized();
  Constraints constraints;
  constraints.vertex_normals = {{VertexId(3), normal}};
  const Solved kept(uneven_sheet(), unaltered(Method::fair, constraints));
  EXPECT_GT(folded_charts(kept.surface), 0);
  EXPECT_EQ(kept.report.untangled_faces, 0);

  Options options = unaltered(Method::fair, constraints);
  options.folds = FoldPolicy::remove;
  const Solved mended(uneven_sheet(), options);
  EXPECT_EQ(folded_charts(mended.surface, 101), 0);
  EXPECT_GT(mended.report.untangled_faces, 0);
  EXPECT_GT(mended.report.energy, kept.report.energy);
  EXPECT_LT(mended.worst_miss(), 1e-12);
  EXPECT_LT(angle_between(frame_at(mended.surface, VertexId(3)).normal(), normal), 1e-10);
}

void expect_no_folds(const std::filesystem::path& file) {
  SCOPED_TRACE(file.filename().string());
  Options options;
  options.method = Method::fair;
  const Solved solved(read_mesh(file), options);
  EXPECT_LT(solved.worst_miss(), 1e-11);
  EXPECT_EQ(find_folds(solved.surface).size(), 0U);
  EXPECT_EQ(folded_charts(solved.surface, long_tests() ? 101 : 25), 0);
}

TEST(Folds, NoneIsLeftOnTheSamples) {
  for (const char* name : {"cube.obj", "saddle.obj", "torus.obj", "tripod.obj", "vase.obj"}) {
    expect_no_folds(sample(name));
  }
}

TEST(Folds, NoneIsLeftOnRealCages) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name :
       {"cages/spot_control_mesh.obj", "cages/bob_controlmesh.obj", "cages/suzanne.obj"}) {
    expect_no_folds(corpus_file(name));
  }
  if (!long_tests()) return;
  for (const char* name : {"cages/monsterfrog.obj", "opensubdiv/catmark_car.obj",
                           "opensubdiv/catmark_pawn.obj", "remeshed/gargoyle_quadriflow.obj"}) {
    expect_no_folds(corpus_file(name));
  }
}

}  // namespace
}  // namespace fairshell::test
