#include "fairshell/methods/catmull_clark/interpolation/face_energy.hpp"
#include "fairshell/methods/catmull_clark/interpolation/fairness.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "interpolation/solved.hpp"

namespace fairshell::test {
namespace {

/// Gauss's four points are exact for a bicubic.
FairOptions ring_by_quadrature(const LocalCage& quad) {
  const std::array<std::pair<double, double>, 4> rule{{{0.0694318442029737, 0.1739274225687269},
                                                       {0.3300094782075719, 0.3260725774312731},
                                                       {0.6699905217924281, 0.3260725774312731},
                                                       {0.9305681557970263, 0.1739274225687269}}};
  FairOptions energy{0, 0};
  for (const auto& [u0, v0] : {std::pair(0.5, 0.0), {0.5, 0.5}, {0.0, 0.5}}) {
    for (const auto& [u, u_weight] : rule) {
      for (const auto& [v, v_weight] : rule) {
        const Jet jet = jet_weights(*quad.neighbourhood, u0 + u / 2, v0 + v / 2)
                            .lazyProduct(as_matrix(quad.points));
        const double weight = u_weight * v_weight / 4;
        energy.membrane += weight * jet.middleRows<2>(1).squaredNorm();
        energy.bending += weight * (jet.middleRows<3>(3).squaredNorm() + jet.row(4).squaredNorm());
      }
    }
  }
  return energy;
}

/// Steps toward the vertex and magnifies by `factor` about its limit point.
void zoom(LocalCage& quad, double factor) {
  quad = quad.child(0);
  const Point centre = quad.neighbourhood->corner_limit().apply(quad.points).row(0);
  for (Point& point : quad.points) point = factor * (point - centre);
}

/// The paper's closed form, from its appendix A.
double subdominant_eigenvalue(int n) {
  const double cosine = std::cos(2 * pi / n);
  return (5 + cosine + std::cos(pi / n) * std::sqrt(2 * (9 + cosine))) / 16;
}

/// The paper's P - P'. The regular part P' is what is left after zooming in for long enough.
LocalCage without_regular_part(LocalCage quad, double lambda) {
  LocalCage regular = quad;
  for (int step = 0; step < 1000; ++step) zoom(regular, 1 / lambda);
  for (std::size_t i = 0; i < quad.points.size(); ++i) quad.points[i] -= regular.points[i];
  return quad;
}

double energy_of(const LocalCage& quad, const FairOptions& weights) {
  const Eigen::MatrixXd matrix = interpolation::face_energy(*quad.neighbourhood, weights);
  return matrix.lazyProduct(as_matrix(quad.points)).cwiseProduct(as_matrix(quad.points)).sum();
}

class ExactEnergy : public ::testing::TestWithParam<int> {};

TEST_P(ExactEnergy, IsTheLimitOfQuadratureOverRings) {
  const int valence = GetParam();
  const Cage cage = refine(refine(cage_of(jittered(quad_fan(valence, 2 * pi), 0.1, 7))));
  const ExactLimit limit(cage);
  const LocalCage quad(limit.around(cage.topology.face(cage.topology.halfedge(VertexId(0)))),
                       cage.points);
  const double lambda = subdominant_eigenvalue(valence);

  LocalCage whole = quad;
  LocalCage rest = without_regular_part(quad, lambda);
  FairOptions sum{0, 0};
  for (int ring = 0; ring < 200; ++ring) {
    sum.membrane += ring_by_quadrature(whole).membrane;
    const double term = ring_by_quadrature(rest).bending;
    sum.bending += term;
    // Any deeper, rounding error in the regular part would take over.
    if (ring > 25 && term < 1e-10 * sum.bending) break;
    zoom(whole, 1);
    zoom(rest, valence < 8 ? 2 : 1 / lambda);
    if (valence == 6 || valence == 7) rest = without_regular_part(rest, lambda);
  }
  EXPECT_NEAR(energy_of(quad, {1, 0}) / sum.membrane, 1, 1e-8);
  EXPECT_NEAR(energy_of(quad, {0, 1}) / sum.bending, 1, 1e-7);
  EXPECT_NEAR(energy_of(quad, {2, 3}) / (2 * sum.membrane + 3 * sum.bending), 1, 1e-7);
}

INSTANTIATE_TEST_SUITE_P(Valences, ExactEnergy, ::testing::Range(3, 17));

TEST(ReferenceValues, Direct) {
  const Solved singular(cube(), Method::direct);
  for (const VertexId v : singular.control.points.ids()) {
    EXPECT_LT((singular.control.points[v] - 2 * cube().points[v]).norm(), 1e-12);
  }
  EXPECT_EQ(singular.warnings(), "");
  EXPECT_NEAR(volume(Solved(torus(), Method::direct).surface) / 24.4996, 1, 1e-5);
}

TEST(ReferenceValues, Fair) {
  const Solved ball(cube(), Method::fair);
  EXPECT_NEAR(ball.report.energy.value_or(0) / 10.000474, 1, 1e-6);
  EXPECT_NEAR(volume(ball.surface) / 17.1902, 1, 1e-5);
  const Solved ring(torus(), Method::fair);
  EXPECT_NEAR(ring.report.energy.value_or(0) / 12.652672, 1, 1e-6);
  EXPECT_NEAR(volume(ring.surface) / 23.4540, 1, 1e-5);
}

TEST(ReferenceValues, DirectAndSimilarDoubleTheCubesLimit) {
  for (const Method method : {Method::direct, Method::similar}) {
    Options options = unaltered(method);
    options.tolerance = 1e-6;
    EXPECT_NEAR(volume(Solved(cube(), options).surface) / 20.96335, 1, 1e-5);
  }
}

/// Of the control mesh, subdivided as far as fair's is.
double bending_energy(const Mesh& mesh, Method method) {
  Options options;
  options.method = method;
  const Solved solved(mesh, options);
  const int levels = method == Method::fair ? 0 : method == Method::similar ? 1 : 2;
  const interpolation::ControlNet net(solved.control, levels);
  return interpolation::Fairness(net, solved.control, {}).value(net.cage.points);
}

void expect_fair_to_bend_least(const Mesh& mesh) {
  const double fair = bending_energy(mesh, Method::fair);
  EXPECT_LT(fair, bending_energy(mesh, Method::direct));
  EXPECT_LT(fair, bending_energy(mesh, Method::similar));
}

TEST(BendingEnergy, IsLeastForFair) {
  expect_fair_to_bend_least(torus());
  for (const char* name : {"cube.obj", "saddle.obj", "torus.obj", "tripod.obj", "vase.obj"}) {
    SCOPED_TRACE(name);
    expect_fair_to_bend_least(read_mesh(sample(name)));
  }
}

TEST(BendingEnergy, IsLeastForFairOnSpot) {
  SKIP_WITHOUT_CORPUS();
  expect_fair_to_bend_least(read_mesh(corpus_file("cages/spot_control_mesh.obj")));
}

TEST(BendingEnergy, MembraneTightensAndOnlyTheRatioOfWeightsShapes) {
  Options options = unaltered(Method::fair);
  options.fair = {2, 1};
  const Solved taut(cube(), options);
  EXPECT_LT(volume(taut.surface), 0.8 * 17.1902);
  options.fair = {6, 3};
  const Solved tripled(cube(), options);
  EXPECT_LT(distance(taut.surface, tripled.surface), 1e-9);
  EXPECT_NEAR(tripled.report.energy.value_or(0) / taut.report.energy.value_or(0), 3, 1e-9);
  options.fair = {1, 0};
  EXPECT_LT(Solved(cube(), options).worst_miss(), 1e-12);
}

}  // namespace
}  // namespace fairshell::test
