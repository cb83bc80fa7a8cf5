#include <random>

#include "fairshell/files.hpp"
#include "fairshell/mesh/reach.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/support/numbers.hpp"
#include "g1/interpolants.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

double from_sphere(const Point& p) {
  return p.norm() - 1;
}

double from_torus(const Point& p) {
  return std::hypot(p.head<2>().norm() - 2, p.z()) - 0.8;
}

Mesh on_sphere(Mesh mesh) {
  for (Point& point : mesh.points) point.normalize();
  return mesh;
}

/// `place(i, j)` says where in the regular grid each vertex lies.
Mesh torus_at(int across, const std::function<Eigen::Vector2d(int, int)>& place) {
  Mesh mesh = torus(2 * across, across);
  for (const VertexId v : mesh.points.ids()) {
    const Eigen::Vector2d at = place(v.index() / across, v.index() % across) * 2 * pi / across;
    const double radius = 2 + 0.8 * std::cos(at.y());
    mesh.points[v] << radius * std::cos(at.x() / 2), radius * std::sin(at.x() / 2),
        0.8 * std::sin(at.y());
  }
  return mesh;
}

/// Each vertex is up to a fifth of an edge from its place.
Mesh scattered_torus(int across) {
  std::mt19937 random(across);
  const auto shift = [&] {
    return 0.4 * static_cast<double>(random()) / std::mt19937::max() - 0.2;
  };
  return torus_at(across, [&](int i, int j) { return Eigen::Vector2d{i + shift(), j + shift()}; });
}

/// Its quads are sheared, and up to twice as long as others.
Mesh warped_torus(int across) {
  const double turn = 2 * pi / across;
  return torus_at(across, [&](int i, int j) -> Eigen::Vector2d {
    return {i + 0.35 / turn * std::sin(turn * (i + j)), j + 0.35 / turn * std::cos(turn * (j - i))};
  });
}

TEST(Fairing, UnevenPointsOfASphereGiveASphere) {
  for (const unsigned seed : {1, 2, 3}) {
    const Mesh mesh = on_sphere(jittered(quad_ball(8), 0.03, seed));
    const PatchSurface surface = g1_surface(mesh);
    expect_g1_through_vertices(mesh, surface);
    EXPECT_LT(largest_on(surface, from_sphere), 1e-4);
    EXPECT_GT(largest_on(g1_surface(mesh, with(Fairing::parametric)), from_sphere), 3e-3);
  }
}

TEST(Fairing, TrianglesAndPolesMakeNoLumps) {
  EXPECT_LT(largest_on(g1_surface(uv_sphere(16, 8)), from_sphere), 5e-5);
  EXPECT_LT(largest_on(g1_surface(uv_sphere(32, 16)), from_sphere), 3e-5);
}

TEST(Fairing, CurvatureCarriesOnToABoundary) {
  Mesh bowl;
  const Mesh whole = uv_sphere(16, 8);
  bowl.points = whole.points;
  for (const FaceId f : whole.faces.ids()) {
    const auto is_low = [&](VertexId v) { return whole.points[v].z() < 0.01; };
    if (std::all_of(whole.faces[f].begin(), whole.faces[f].end(), is_low))
      bowl.faces.add(whole.faces[f]);
  }
  EXPECT_LT(largest_on(Model(bowl, {}).surface(), from_sphere), 5e-5);
}

TEST(Fairing, TheErrorFallsFasterThanTheSquareOfTheEdges) {
  const auto error = [](const Mesh& mesh) { return largest_on(g1_surface(mesh), from_torus); };
  EXPECT_GT(error(warped_torus(12)) / error(warped_torus(24)), 8);
  // Scattered points leave an error in h², because the curves along the edges are only cubic.
  EXPECT_LT(error(scattered_torus(10)), 2.5e-3);
  EXPECT_LT(error(scattered_torus(20)), 3.5e-4);
}

TEST(Fairing, CoarseMeshesKeepTheParametricSurface) {
  for (const Mesh& mesh : {cube(), torus(), capped_cylinder(12)}) {
    EXPECT_EQ(distance(g1_surface(mesh), g1_surface(mesh, with(Fairing::parametric))), 0);
  }
}

TEST(Fairing, ACoarseRegionIsLeftAloneBesideAFineOne) {
  Mesh mesh = on_sphere(jittered(quad_ball(6), 0.03, 1));
  const VertexId spike(100);
  mesh.points[spike] *= 2;
  const PatchSurface faired = g1_surface(mesh);
  const PatchSurface plain = g1_surface(mesh, with(Fairing::parametric));
  for (const FaceId f : faces_round(faired.topology, {spike})) {
    const ChartPoint inside{faired.charts.of(f)[0], 0.3, 0.6};
    EXPECT_EQ(faired.frame(inside).position, plain.frame(inside).position);
  }
  EXPECT_GT(distance(faired, plain), 1e-3);
}

TEST(Fairing, SidesBetweenBevelsDoNotBulgeMore) {
  const std::vector<Eigen::Vector2d> profile{{2, -0.9}, {2, 0.9}, {1.97, 0.97}, {1.9, 1},
                                             {1, 1},    {1, -1},  {1.9, -1},    {1.97, -0.97}};
  Mesh mesh = torus(24, static_cast<int>(profile.size()));
  for (const VertexId v : mesh.points.ids()) {
    const Eigen::Vector2d& place = profile[v.index() % profile.size()];
    mesh.points[v] << place.x() * mesh.points[v].head<2>().normalized().eval(), place.y();
  }
  const auto radius = [](const Point& p) { return p.head<2>().norm(); };
  EXPECT_LE(largest_on(g1_surface(mesh), radius),
            largest_on(g1_surface(mesh, with(Fairing::parametric)), radius));
}

TEST(Fairing, OnRequestEvenACubeBecomesASphere) {
  EXPECT_LT(largest_on(g1_surface(on_sphere(cube()), with(Fairing::geometric)), from_sphere), 2e-3);
}

TEST(Fairing, ThePapersOptionsChooseThePapersEnergy) {
  const Mesh mesh = scattered_torus(10);
  for (G1Options options :
       {G1Options{{}, Weighting::uniform}, G1Options{{}, Weighting::length, 0.5},
        G1Options{{}, Weighting::length, 1, 2}, G1Options{{true, false, true, true}}}) {
    const PatchSurface automatic = g1_surface(mesh, options);
    options.fairing = Fairing::parametric;
    EXPECT_EQ(distance(automatic, g1_surface(mesh, options)), 0);
  }
  Options contradictory;
  contradictory.g1 = {{}, Weighting::length, 1, 2, Fairing::geometric};
  EXPECT_NE(error_message(ErrorCode::invalid_option, [&] { Model(mesh, contradictory); })
                .find("membrane"),
            std::string::npos);
}

TEST(Fairing, KeepsAMirrorSymmetry) {
  const int columns = 8;
  Mesh mesh = jittered(
      grid(columns, 6, [](double x, double y) { return std::cos(x / 2) * std::sin(y / 2); }), 0.15,
      4);
  const auto mirrored = [&](Point p) { return Point(columns - p.x(), p.y(), p.z()); };
  for (const VertexId v : mesh.points.ids()) {
    const int i = v.index() % (columns + 1);
    if (2 * i == columns) mesh.points[v].x() = columns / 2.0;
    if (2 * i > columns)
      mesh.points[v] = mirrored(mesh.points[VertexId(v.index() + columns - 2 * i)]);
  }
  const PatchSurface surface = g1_surface(mesh);
  EXPECT_GT(distance(surface, g1_surface(mesh, with(Fairing::parametric))), 0.01);
  for (const ChartId chart : surface.charts.ids()) {
    const ChartId image(chart.index() + columns - 1 - 2 * (chart.index() % columns));
    EXPECT_LT((mirrored(surface.frame({chart, 0.25, 0.625}).position) -
               surface.frame({image, 0.75, 0.625}).position)
                  .norm(),
              1e-10);
  }
}

TEST(Fairing, AddsNoFold) {
  for (const unsigned seed : {1, 2, 3, 4}) {
    const Mesh mesh = jittered(quad_ball(4), 0.22, seed);
    const PatchSurface plain = g1_surface(mesh, with(Fairing::parametric));
    const std::vector<FaceId> all = all_faces(plain.topology);
    EXPECT_LE(folded_faces(g1_surface(mesh, with(Fairing::geometric)), all).size(),
              folded_faces(plain, all).size());
  }
}

TEST(Fairing, OtherPolygonsThanQuadsTakeFewIterations) {
  for (const Mesh& mesh :
       {uv_sphere(64, 16), capped_cylinder(48), jittered(uv_sphere(12, 8), 0.05, 1)}) {
    EXPECT_LE(g1::Interpolant(cage_of(mesh), {}, with(Fairing::parametric)).iterations(), 60);
  }
}

TEST(Fairing, ALargeMeshShowsNoSeamsBetweenItsParts) {
  if (!long_tests()) GTEST_SKIP() << "FAIRSHELL_LONG_TESTS is not set";
  // The parametric surface is 2e-4 off.
  EXPECT_LT(largest_on(g1_surface(scattered_torus(165)), from_torus), 5e-6);
}

TEST(Fairing, RealCagesTakeFewIterations) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name : {"cages/suzanne.obj", "opensubdiv/catmark_car.obj",
                           "opensubdiv/catmark_pole64.obj", "triangles/angle_block_binary.STL"}) {
    Options options;
    options.folds = FoldPolicy::keep;
    const Model model(read_mesh(corpus_file(name)), options);
    EXPECT_LE(g1::Interpolant(model.mesh().cage, {}, {}).iterations(), 80) << name;
  }
}

}  // namespace
}  // namespace fairshell::test
