#include <algorithm>
#include <numeric>
#include <random>

#include <gmock/gmock.h>

#include "fairshell/quality/triangle_tree.hpp"
#include "fairshell/remesh/cutting.hpp"
#include "fairshell/remesh/features.hpp"
#include "fairshell/remesh/filling.hpp"
#include "fairshell/remesh/isotropic.hpp"
#include "fairshell/remesh/quad_mesh.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

using namespace remesh;

int euler_of(const Topology& topology) {
  return topology.vertex_count() - topology.edge_count() + topology.face_count();
}

/// Throws unless the triangles are a manifold.
Topology topology_of(const TriangleMesh& mesh) {
  FaceList faces;
  for (const auto& corners : triangles_of(mesh).corners) faces.add(corners);
  return {faces, mesh.points.count()};
}

int irregular_vertices(const Topology& topology) {
  int count = 0;
  for (const VertexId v : topology.vertices())
    count += !topology.is_boundary(v) && topology.valence(v) != 4 ? 1 : 0;
  return count;
}

Topology filled(const std::vector<int>& sides) {
  const Filling filling = fill_polygon(sides);
  FaceList faces;
  for (const auto& quad : filling.quads) faces.add(quad);
  Topology topology(faces, filling.vertex_count);
  const int perimeter = std::accumulate(sides.begin(), sides.end(), 0);
  EXPECT_EQ(euler_of(topology), 1);
  for (const VertexId v : topology.vertices()) {
    EXPECT_EQ(topology.is_boundary(v), v.index() < perimeter);
    if (v.index() < perimeter) {
      EXPECT_EQ(topology.to(topology.halfedge(v)).index(), (v.index() + 1) % perimeter);
    } else {
      EXPECT_GE(topology.valence(v), 3);
    }
  }
  return topology;
}

TEST(Filling, HasOnlyTheIrregularVerticesThatTheSidesDemand) {
  EXPECT_EQ(irregular_vertices(filled({6, 4, 6, 4})), 0);
  EXPECT_EQ(irregular_vertices(filled({8, 6, 6, 6})), 2);
  EXPECT_EQ(irregular_vertices(filled({4, 6, 8})), 1);
  EXPECT_EQ(irregular_vertices(filled({4, 6, 6, 4, 6})), 1);
}

TEST(Filling, IsADiscForAnySides) {
  std::minstd_rand random(1);
  for (int trial = 0; trial < 600; ++trial) {
    std::vector<int> sides(3 + trial % 3);
    for (int& side : sides) side = (sides.size() == 4 ? 2 : 4) + 2 * static_cast<int>(random() % 7);
    SCOPED_TRACE(testing::PrintToString(sides));
    filled(sides);
  }
}

TEST(TriangleMesh, StaysAManifoldOfItsGenusUnderAnyEdits) {
  for (const Mesh& start : {torus(), grid(4, 4), cube()}) {
    TriangleMesh mesh = triangulate(cage_of(start));
    find_corners(mesh, 0.01);
    std::minstd_rand random(1);
    for (int edit = 0; edit < 3000; ++edit) {
      const HalfedgeId h(static_cast<int>(random() % mesh.halfedges.size()));
      if (edit % 4 == 0) {
        mesh.split(h, mesh.middle(h));
      } else if (edit % 4 == 1 && mesh.can_flip(h)) {
        mesh.flip(h);
      } else if (mesh.can_collapse(h)) {
        mesh.kinds[mesh.to(h)] = std::max(mesh.kinds[mesh.to(h)], mesh.kinds[mesh.from(h)]);
        mesh.collapse(h);
        mesh.compact();
      }
    }
    EXPECT_EQ(euler_of(topology_of(mesh)), euler_of(cage_of(start).topology));
  }
}

TEST(TriangleTree, FindsWhatTryingAllTrianglesFinds) {
  const TriangleTree tree(triangles_of(triangulate(cage_of(jittered(torus(20, 10), 0.1, 1)))));
  const IndexedTriangles& all = tree.triangles();
  for (const Point& point : jittered(quad_ball(4), 2, 2).points) {
    double least = 1e9;
    for (int t = 0; t < static_cast<int>(all.corners.size()); ++t) {
      for (int k = 0; k < 21 * 21; ++k) {
        const int i = k / 21;
        const int j = k % 21;
        if (i + j <= 20)
          least = std::min(least, (all.at(t, Vector(i, j, 20 - i - j) / 20) - point).norm());
      }
    }
    EXPECT_THAT(tree.nearest(point).distance,
                testing::AllOf(testing::Le(least + 1e-12), testing::Gt(least - 0.03)));
  }
}

int count_creases(const TriangleMesh& mesh) {
  int count = 0;
  for (const HalfedgeId h : mesh.halfedges.ids())
    count += mesh.stands_for_edge(h) && mesh.is_feature(h) ? 1 : 0;
  return count;
}

TEST(Reference, HasTheRimsAndEndsOfACylinderButNotItsFacets) {
  const Reference reference = make_reference(cage_of(capped_cylinder(32)), {0.003});
  EXPECT_EQ(count_creases(reference.mesh), 64);
  EXPECT_THAT(reference.mesh.kinds, testing::Each(VertexKind::on_feature));
  EXPECT_EQ(reference.flats.all.size(), 2U);
}

TEST(Reference, TakesNoRingOfFacetsForAFlat) {
  EXPECT_TRUE(make_reference(cage_of(torus(60, 30)), {0.004}).flats.all.empty());
}

TEST(Reference, TakesNoWideFacetsOfABallForSharpEdges) {
  EXPECT_EQ(count_creases(make_reference(cage_of(uv_sphere(16, 8)), {0.0035}).mesh), 0);
}

TEST(Reference, TakesNoNoiseForSharpEdges) {
  const Cage rough = cage_of(jittered(torus(160, 80), 0.02, 1));
  EXPECT_EQ(count_creases(make_reference(rough, {0.03}).mesh), 0);
}

Partition partition_of(const Mesh& mesh, double tolerance) {
  return {isotropic_mesh(make_reference(cage_of(mesh), {tolerance}), tolerance), tolerance};
}

TEST(Quadrangulation, HasOnlyTheEightIrregularVerticesThatAPrismNeeds) {
  for (const Mesh& mesh : {cube(), capped_cylinder(48)}) {
    Partition partition = partition_of(mesh, 0.004);
    cut_into_patches(partition);
    QuadMesh quads = quadrangulate(partition);
    relax(quads, partition);
    EXPECT_EQ(euler_of(quads.cage.topology), euler_of(cage_of(mesh).topology));
    EXPECT_EQ(irregular_vertices(quads.cage.topology), 8);
  }
}

TEST(Quadrangulation, KeepsTheGenusWhateverTheField) {
  Partition partition = partition_of(torus(60, 30), 0.004);
  std::minstd_rand random(1);
  for (Cross& cross : partition.guide()) {
    cross.direction =
        Eigen::AngleAxisd(static_cast<double>(random() % 100), cross.normal) * cross.direction;
  }
  cut_into_patches(partition);
  EXPECT_EQ(euler_of(quadrangulate(partition).cage.topology), 0);
}

TEST(Quadrangulation, CutsAWedgeWhoseOppositeSidesDiffer) {
  Mesh kite;
  for (const Point& corner :
       {Point(-1, 0, 0), Point(0, -1.2, 0), Point(20, 0, 0), Point(0, 1.2, 0)})
    kite.points.add(corner);
  kite.faces.add({0, 1, 2, 3});
  Partition partition = partition_of(kite, 0.02);
  for (Cross& cross : partition.guide()) cross.density_along = cross.density_across = 4;
  cut_into_patches(partition);
  const Topology topology = quadrangulate(partition).cage.topology;
  // Uncut, it takes one grid of three times the quads that its area calls for.
  constexpr double wanted = 25.2 * 4 * 4;
  EXPECT_GT(topology.face_count(), wanted);
  EXPECT_LT(topology.face_count(), 2 * wanted);
  EXPECT_LE(irregular_vertices(topology), 4);
}

TEST(Quadrangulation, CoversAPatchThatWasShattered) {
  Partition partition(triangulate(cage_of(torus())), 0.1);
  partition.shatter(partition.patches().front());
  EXPECT_EQ(euler_of(quadrangulate(partition).cage.topology), 0);
}

}  // namespace
}  // namespace fairshell::test
