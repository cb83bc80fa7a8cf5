#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"

#include <gtest/gtest.h>

#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/files.hpp"
#include "support/limit/cages.hpp"
#include "support/limit/opensubdiv.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

/// Inside, on sides and close to corners, but off the knots, where second derivatives may jump.
constexpr std::array<std::array<double, 2>, 9> parameters{{{0.3, 0.6},
                                                           {0, 0.37},
                                                           {0.81, 1},
                                                           {0.003, 0.001},
                                                           {0.996, 0.02},
                                                           {0.99, 0.997},
                                                           {0.0007, 0.93},
                                                           {0.47, 0.002},
                                                           {0.9991, 0.55}}};

void expect_agrees_with_opensubdiv(const Cage& cage, int chart_step = 1) {
  const ExactLimit limit(cage);
  OpenSubdivLimit oracle(cage);
  std::array<double, 3> worst{};
  for (int chart = 0; chart < limit.charts().count(); chart += chart_step) {
    for (const auto [u, v] : parameters) {
      const Jet jet = limit.jet({ChartId(chart), u, v});
      const SecondOrderFrame expected = oracle.frame({ChartId(chart), u, v});
      const std::array<Vector, 6> rows{expected.position, expected.du,  expected.dv,
                                       expected.duu,      expected.duv, expected.dvv};
      for (int row = 0; row < 6; ++row) {
        double& entry = worst[row == 0 ? 0 : (row < 3 ? 1 : 2)];
        const double scale = cage.diagonal() + (row == 0 ? 0 : rows[row].norm());
        entry = std::max(entry, (jet.row(row).transpose() - rows[row]).norm() / scale);
      }
    }
  }
  EXPECT_LT(worst[0], 1e-9);
  EXPECT_LT(worst[1], 1e-8);
  EXPECT_LT(worst[2], 1e-7);
}

Vector normal_of(const Eigen::Matrix3d& limit) {
  return Vector(limit.row(1)).cross(Vector(limit.row(2)));
}

TEST(Refine, AgreesWithOpenSubdiv) {
  std::vector<NamedCage> cages = generated_cages();
  // Under Chaikin's rule, sharpness near 1 may run out in one half of an edge only.
  cages.push_back({"fading", randomly_creased(cage_of(torus()), {0.25, 0.875, 1.125, 3}, 0.6, 5)});
  cages.back().cage.crease_rule = CreaseRule::chaikin;
  for (const auto& [name, cage] : cages) {
    const Cage fine = refine(refine(refine(cage)));
    const std::vector<Point> expected = opensubdiv_refined_vertices(cage, 3);
    for (const VertexId v : cage.topology.vertices()) {
      ASSERT_LT((fine.points[v] - expected[v.index()]).norm(), 1e-6) << name;
    }
  }
}

TEST(Refine, MatrixGivesTheSamePoints) {
  for (const auto& [name, cage] : generated_cages()) {
    const Cage fine = refine(cage);
    const PointMatrix points = refinement_matrix(cage) * as_matrix(cage.points);
    EXPECT_LT((points - as_matrix(fine.points)).norm(), 1e-13) << name;
  }
}

TEST(Refine, KeepsTheLimit) {
  std::vector<NamedCage> cages = generated_cages();
  cages.push_back({"fading", randomly_creased(cage_of(torus()), {0.25, 0.875, 1.125, 3}, 0.6, 5)});
  cages.back().cage.crease_rule = CreaseRule::chaikin;
  for (const auto& [name, cage] : cages) {
    const Cage fine = refine(cage);
    const ExactLimit before(cage);
    const ExactLimit after(fine);
    for (const HalfedgeId h : cage.topology.halfedges()) {
      const Point a = before.frame(before.charts().on_halfedge(cage.topology, h, 0.1)).position;
      const Point b = after.frame({ChartId(corner_quad(h).index()), 0.2, 0}).position;
      ASSERT_LT((a - b).norm(), 1e-13) << name;
    }
  }
}

TEST(ExactLimit, AgreesWithOpenSubdivOnGeneratedCages) {
  for (const auto& [name, cage] : generated_cages()) {
    SCOPED_TRACE(name);
    expect_agrees_with_opensubdiv(cage);
  }
}

TEST(ExactLimit, AgreesWithOpenSubdivOnItsOwnShapes) {
  SKIP_WITHOUT_CORPUS();
  for (const auto& [name, cage] : opensubdiv_shapes()) {
    SCOPED_TRACE(name);
    expect_agrees_with_opensubdiv(cage);
  }
}

TEST(ExactLimit, AgreesWithOpenSubdivAtHighValence) {
  for (const int valence : {17, long_tests() ? 360 : 90}) {
    SCOPED_TRACE(valence);
    expect_agrees_with_opensubdiv(cage_of(quad_fan(valence, 2 * pi)), 7);
    expect_agrees_with_opensubdiv(cage_of(quad_fan(valence, pi)), valence / 2);
  }
}

TEST(ExactLimit, ThirdDerivativesAreThoseOfTheSecond) {
  constexpr double step = 1e-4;
  for (const auto& [name, cage] : generated_cages()) {
    const ExactLimit limit(cage);
    for (const ChartId chart : limit.charts().ids()) {
      for (const auto& [u, v] : {std::pair{0.1, 0.2}, std::pair{0.9, 0.3}, std::pair{0.2, 0.8}}) {
        const Jet jet = limit.jet({chart, u, v});
        const Jet by_u = limit.jet({chart, u + step, v}) - limit.jet({chart, u - step, v});
        const Jet by_v = limit.jet({chart, u, v + step}) - limit.jet({chart, u, v - step});
        const double error = (by_u.middleRows<3>(3) / (2 * step) - jet.middleRows<3>(6)).norm() +
                             (by_v.middleRows<3>(3) / (2 * step) - jet.middleRows<3>(7)).norm();
        ASSERT_LT(error, 1e-5 * (1 + jet.norm())) << name;
      }
    }
  }
}

TEST(ExactLimit, VertexStencilsGiveWhatTheSurfaceTendsTo) {
  for (const auto& [name, cage] : generated_cages()) {
    const ExactLimit limit(cage);
    const PointMatrix positions = limit.position_matrix() * as_matrix(cage.points);
    for (const HalfedgeId h : cage.topology.halfedges()) {
      if (cage.topology.side(h) != 0) continue;
      const VertexLimit stencils = limit.at_vertex(h);
      const Eigen::Matrix3d at_vertex = stencils.apply(cage.points);
      const ChartId chart = limit.charts().of(cage.topology.face(h))[0];
      const Frame near = limit.frame({chart, 1e-30, 2e-30});
      ASSERT_LT((near.position - Vector(at_vertex.row(0))).norm(), 1e-12) << name;
      ASSERT_LT((positions.row(cage.topology.from(h).index()) - at_vertex.row(0)).norm(), 1e-12);

      // Beside a crease of one or of four faces the normal converges only logarithmically.
      const std::size_t faces = sector_of(cage.topology, limit.sharpness(), h).size();
      const bool is_slow =
          (faces == 1 || faces == 4) &&
          final_rule(cage.topology, limit.sharpness(), cage.topology.from(h)) == VertexRule::crease;
      if (!stencils.has_tangent_plane || is_slow) continue;
      ASSERT_LT(angle_between(near.normal(), normal_of(at_vertex)), 1e-6) << name;
    }
  }
}

TEST(ExactLimit, VertexStencilsAreEigenvectors) {
  for (const int faces : {1, 2, 3, 4, 5, 12, 360}) {
    std::vector<Mesh> meshes{quad_fan(faces, pi)};
    meshes[0].boundary_rule = BoundaryRule::round_corners;
    if (faces > 2) {
      meshes.insert(meshes.end(), 2, quad_fan(faces, 2 * pi));
      meshes[2].creases.push_back({VertexId(0), VertexId(1)});
    }
    for (const Mesh& mesh : meshes) {
      const Cage cage = cage_of(jittered(mesh, 0.1, 6));
      const Cage fine = refine(cage);
      const Eigen::Matrix3d before = ExactLimit(cage).at_vertex(HalfedgeId(0)).apply(cage.points);
      const Eigen::Matrix3d after = ExactLimit(fine).at_vertex(HalfedgeId(0)).apply(fine.points);
      EXPECT_LT((before.row(0) - after.row(0)).norm(), 1e-12) << faces;
      EXPECT_LT(angle_between(before.row(1), after.row(1)), 1e-10) << faces;
      EXPECT_LT(angle_between(before.row(2), after.row(2)), 1e-10) << faces;
    }
  }
}

TEST(Neighbourhood, IsSharedByFacesThatAreAlike) {
  const Cage cage = refine(cage_of(cube()));
  const ExactLimit limit(cage);
  const Neighbourhood& first = *limit.around(FaceId(0)).neighbourhood;
  for (const FaceId f : cage.topology.faces()) EXPECT_EQ(limit.around(f).neighbourhood, &first);
  EXPECT_EQ(first.size(), 2 * 3 + 8);
  EXPECT_TRUE(first.is_self_similar());
  EXPECT_FALSE(first.is_regular());

  const Neighbourhood& far = *first.child(2).neighbourhood;
  ASSERT_TRUE(far.is_regular());
  const Eigen::RowVectorXd corner_pole = far.bezier_stencils().row(0) * first.child_matrix(2);
  EXPECT_LT((corner_pole - jet_weights(first, 1, 1).row(0)).norm(), 1e-15);
}

}  // namespace
}  // namespace fairshell::test
