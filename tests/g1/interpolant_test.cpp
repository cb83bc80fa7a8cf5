#include <algorithm>
#include <numeric>
#include <random>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"
#include "g1/interpolants.hpp"

namespace fairshell::test {
namespace {

constexpr Freedoms no_freedoms{false, false, false, false};

void expect_reference(const Mesh& mesh, double membrane, int unknowns, double energy,
                      double enclosed) {
  const g1::Interpolant interpolant(cage_of(mesh), {}, {{}, Weighting::uniform, 1, membrane});
  EXPECT_EQ(interpolant.problem().space.size() - mesh.points.count(), unknowns);
  EXPECT_NEAR(interpolant.energy() / energy, 1, 1e-8);
  EXPECT_NEAR(volume(interpolant.surface()) / enclosed, 1, 1e-8);
}

TEST(Interpolant, MatchesAnIndependentImplementation) {
  expect_reference(cube(), 0, 184, 202.8512803, 17.62764741);
  expect_reference(cube(), 10, 184, 808.9373495, 12.73019929);
  expect_reference(torus(), 0, 992, 202.8018935, 23.57185532);
}

TEST(Interpolant, DefaultsReproduceARegularGridAndItsParameters) {
  const PatchSurface surface = g1_surface(grid(3, 2), {no_freedoms});
  for (const FaceId f : surface.topology.faces()) {
    const Point expected(f.index() % 3 + 0.3, std::floor(f.index() / 3.0) + 0.9, 0);
    EXPECT_LT((surface.frame({ChartId(f.index()), 0.3, 0.9}).position - expected).norm(), 1e-14);
  }
}

TEST(Interpolant, TensionScalesTheDefaultTangents) {
  const PatchSurface surface = g1_surface(grid(2, 2), {no_freedoms, Weighting::length, 0.4});
  EXPECT_NEAR(frame_at(surface, VertexId(4)).du.norm(), 0.4, 1e-14);
}

TEST(Interpolant, ApproachesASphere) {
  const PatchSurface surface = g1_surface(uv_sphere(16, 8));
  EXPECT_NEAR(volume(surface), 4 * pi / 3, 0.01);
}

TEST(Interpolant, IterationsDoNotGrowWithTheMesh) {
  EXPECT_LE(g1::Interpolant(cage_of(quad_ball(4)), {}, {}).iterations(), 40);
  EXPECT_LE(g1::Interpolant(cage_of(quad_ball(24)), {}, {}).iterations(), 40);
}

TEST(Interpolant, IsTheSameOnAnyNumberOfThreads) {
  const Cage cage = cage_of(quad_ball(12));
  std::vector<Vector> on_one;
  with_threads(1, [&] { on_one = g1::Interpolant(cage, {}, {}).values(); });
  EXPECT_TRUE(g1::Interpolant(cage, {}, {}).values() == on_one);
}

TEST(Interpolant, NetMatrixAgreesWithTheNet) {
  const g1::Interpolant interpolant(cage_of(jittered(spindle(5), 0.05, 1)), {}, {});
  const g1::Space& space = interpolant.problem().space;
  for (const FaceId f : space.topology().faces()) {
    const PointMatrix product = space.net_matrix(f) * as_matrix(interpolant.values());
    const g1::Net net = space.net(f, interpolant.values());
    for (int i = 0; i < 64; ++i) EXPECT_LT((product.row(i).transpose() - net[i]).norm(), 1e-13);
  }
}

/// Random meshes with a vertex of the given valence: closed or open, quads or mixed.
class RandomMesh : public testing::TestWithParam<int> {
 protected:
  static Mesh random_mesh() {
    const int valence = GetParam();
    Mesh mesh = valence % 2 == 0 ? spindle(valence) : uv_sphere(valence, 4);
    if (valence % 3 == 0) {
      FaceList faces;
      for (const FaceId f : mesh.faces.ids()) {
        if (f.index() != 1) faces.add(mesh.faces[f]);
      }
      mesh.faces = faces;
    }
    return jittered(mesh, 0.3 / valence, valence);
  }

  const Mesh mesh = random_mesh();
};

TEST_P(RandomMesh, IsG1AndInterpolates) {
  expect_g1_through_vertices(mesh, g1_surface(mesh));
  expect_g1_through_vertices(mesh, g1_surface(mesh, {no_freedoms}));
}

TEST_P(RandomMesh, FollowsRigidMotionAndScale) {
  const double scale = GetParam() % 2 == 0 ? 1e-3 : 1e4;
  const Eigen::Affine3d map = Eigen::Scaling(scale) * Eigen::Translation3d(30, -20, 5) *
                              Eigen::AngleAxisd(GetParam(), Vector(1, 2, 3).normalized());
  const G1Options options{{}, Weighting::length, 1, 2};
  EXPECT_LT(distance(g1_surface(mesh, options), g1_surface(transformed(mesh, map), options),
                     [&](const Point& p) { return map * p; }),
            1e-8 * scale);
}

TEST_P(RandomMesh, DoesNotDependOnTheNumbering) {
  std::mt19937 random(GetParam());
  const auto permutation = [&](int size) {
    std::vector<int> order(size);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    return order;
  };
  const std::vector<int> new_vertex = permutation(mesh.points.count());
  const std::vector<int> old_face = permutation(mesh.faces.count());
  Mesh shuffled;
  shuffled.points = mesh.points;
  for (const VertexId v : mesh.points.ids()) {
    shuffled.points[VertexId(new_vertex[v.index()])] = mesh.points[v];
  }
  for (const int f : old_face) {
    std::vector<int> loop;
    for (const VertexId v : mesh.faces[FaceId(f)]) loop.push_back(new_vertex[v.index()]);
    std::rotate(loop.begin(), loop.begin() + 1, loop.end());
    shuffled.faces.add(loop);
  }

  for (const Freedoms& freedoms : {Freedoms{}, no_freedoms, Freedoms{true, false, false, true}}) {
    const PatchSurface a = g1_surface(mesh, {freedoms});
    const PatchSurface b = g1_surface(shuffled, {freedoms});
    for (const FaceId f : shuffled.faces.ids()) {
      const HalfedgeId in_a = a.topology.halfedges(FaceId(old_face[f.index()]))[1];
      const Frame on_a = a.frame(a.charts.on_halfedge(a.topology, in_a, 0.3));
      const Frame on_b = b.frame(b.charts.on_halfedge(b.topology, b.topology.halfedges(f)[0], 0.3));
      ASSERT_LT((on_a.position - on_b.position).norm(), 1e-7);
      ASSERT_LT(angle_between(on_a.normal(), on_b.normal()), 1e-5);
    }
    EXPECT_NEAR(volume(a), volume(b), 1e-7);
  }
}

TEST_P(RandomMesh, MoreFreedomNeverRaisesTheEnergy) {
  std::array<double, 16> energies{};
  for (int set = 0; set < 16; ++set) {
    const Freedoms freedoms{(set & 1) != 0, (set & 2) != 0, (set & 4) != 0, (set & 8) != 0};
    energies[set] =
        g1::Interpolant(cage_of(mesh), {}, {freedoms, Weighting::length, 1, 0, Fairing::parametric})
            .energy();
    for (int freedom = 1; freedom < 16; freedom *= 2) {
      if ((set & freedom) != 0) {
        EXPECT_LT(energies[set], energies[set - freedom]) << set << " without " << freedom;
      }
    }
  }
}

TEST_P(RandomMesh, TakesPrescribedNormals) {
  std::vector<VertexNormal> normals;
  for (int v = 0; v < mesh.points.count(); v += 3) {
    normals.push_back({VertexId(v), (mesh.points[VertexId(v)] + Vector(0.1, 0, 0.1)).normalized()});
  }
  const PatchSurface surface = g1_surface(mesh, {}, normals);
  expect_g1_through_vertices(mesh, surface);
  for (const auto& [v, normal] : normals) {
    EXPECT_LT(angle_between(frame_at(surface, v).normal(), normal), 1e-11);
  }
}

TEST_P(RandomMesh, APlaneStaysAPlane) {
  const Vector normal = Vector(1, -2, GetParam()).normalized();
  Mesh flat = mesh;
  for (Point& point : flat.points) point -= (point.dot(normal) - 3) * normal;
  const PatchSurface surface = g1_surface(flat);
  for (const FaceId f : surface.topology.faces()) {
    EXPECT_LT(
        max_over_poles(surface, f, [&](const Point& p) { return std::abs(p.dot(normal) - 3); }),
        1e-11);
  }
}

TEST_P(RandomMesh, WithDefaultsAVertexMovesOnlyThePatchesNearIt) {
  const VertexId moved(mesh.points.count() - 1);
  Mesh other = mesh;
  other.points[moved] *= 1.05;
  const PatchSurface a = g1_surface(mesh, {no_freedoms});
  const PatchSurface b = g1_surface(other, {no_freedoms});
  const std::vector<FaceId> near = faces_round(a.topology, widened(a.topology, {moved}, 1));
  for (const FaceId f : a.topology.faces()) {
    const ChartPoint inside{a.charts.of(f)[0], 0.4, 0.4};
    const double shift = (a.frame(inside).position - b.frame(inside).position).norm();
    if (!std::binary_search(near.begin(), near.end(), f)) {
      EXPECT_EQ(shift, 0);
    } else if (f == a.topology.face(a.topology.halfedge(moved))) {
      EXPECT_GT(shift, 1e-4);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Valences, RandomMesh, testing::Values(3, 4, 5, 6, 7, 8, 12, 17, 32));

}  // namespace
}  // namespace fairshell::test
