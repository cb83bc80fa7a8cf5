#include <Eigen/IterativeLinearSolvers>

#include "bench/ratios.hpp"
#include "fairshell/methods/g1/defaults.hpp"
#include "fairshell/methods/g1/interpolant.hpp"
#include "fairshell/methods/g1/solver.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

PatchSurface patches_of(const Cage& cage) {
  return g1::Interpolant(cage, {}, {}).surface();
}

/// Takes the 64 poles of a net to the 25 of one of its pieces.
std::array<Eigen::MatrixXd, 4> piece_matrices() {
  std::array<Eigen::MatrixXd, 4> matrices;
  matrices.fill(Eigen::MatrixXd(25, 64));
  for (int column = 0; column < 64; ++column) {
    g1::Net net;
    net.fill(Point::Zero());
    net[column].x() = 1;
    const std::array<Piece, 4> pieces = g1::pieces_of(net);
    for (int k = 0; k < 4; ++k) {
      for (int row = 0; row < 25; ++row)
        matrices[k](row, column) = pieces[k].patch.begin()[row].x();
    }
  }
  return matrices;
}

/// The energy's matrix over a net, for each of the three thin-plate terms.
std::array<Eigen::MatrixXd, 3> net_energies() {
  const std::array<EnergyWeights, 3> terms{{{0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 0, 1}}};
  std::array<Eigen::MatrixXd, 3> energies;
  for (int i = 0; i < 3; ++i) {
    energies[i].setZero(64, 64);
    for (const Eigen::MatrixXd& piece : piece_matrices()) {
      energies[i] += piece.transpose() * energy_matrix(4, 4, terms[i].over(0.5, 0.5)) * piece;
    }
  }
  return energies;
}

/// The usual way: assemble the normal equations in all degrees of freedom, and give them to Eigen.
/// It starts from the same defaults, and reduces the residual by the same factor.
std::vector<Vector> solve_assembled(const g1::Problem& problem) {
  const g1::Space& space = problem.space;
  std::vector<Vector> values(space.size());
  for (const g1::Region& region : g1::separate_regions(space.topology())) {
    g1::set_defaults(problem, region, values);
  }
  std::vector<bool> given(space.size(), false);
  for (const VertexId v : space.topology().vertices()) given[space.unknowns(v).first] = true;

  const std::array<Eigen::MatrixXd, 3> terms = net_energies();
  Triplets entries;
  Eigen::MatrixX3d descent = Eigen::MatrixX3d::Zero(space.size(), 3);
  for (const FaceId f : space.topology().faces()) {
    const SparseMatrix net = space.net_matrix(f);
    std::vector<int> columns(net.innerIndexPtr(), net.innerIndexPtr() + net.nonZeros());
    sort_unique(columns);
    const int count = static_cast<int>(columns.size());
    Eigen::MatrixXd local(64, count);
    for (int i = 0; i < local.size(); ++i) local(i) = net.coeff(i % 64, columns[i / 64]);
    const EnergyWeights w = problem.weights(f);
    const Eigen::MatrixXd block =
        local.transpose() * (w.uu * terms[0] + w.uv * terms[1] + w.vv * terms[2]) * local;
    for (int i = 0; i < count; ++i) {
      for (int j = 0; j < count && !given[columns[i]]; ++j) {
        descent.row(columns[i]) -= block(i, j) * values[columns[j]];
        if (!given[columns[j]]) entries.emplace_back(columns[i], columns[j], block(i, j));
      }
    }
  }
  const SparseMatrix matrix = sparse_matrix(space.size(), space.size(), entries);
  Eigen::ConjugateGradient<SparseMatrix, Eigen::Lower | Eigen::Upper> solver(matrix);
  solver.setTolerance(g1::full_stop.reduction);
  as_matrix(values) += Eigen::MatrixX3d(solver.solve(descent));
  return values;
}

void g1_against_eigen(benchmark::State& state) {
  const Cage cage = cage_of(quad_ball(58));
  std::vector<Vector> assembled;
  compare_times(
      state, [&] { patches_of(cage); },
      [&] { assembled = solve_assembled(g1::Problem(cage, cage.points.count(), {}, {}, {})); });
  // Shows that both solved the same problem.
  const g1::Interpolant ours(cage, {}, {});
  state.counters["difference"] =
      (as_matrix(assembled) - as_matrix(ours.values())).cwiseAbs().maxCoeff();
  state.counters["iterations"] = ours.iterations();
}
BENCHMARK(g1_against_eigen)->Iterations(1)->UseRealTime()->Unit(benchmark::kMillisecond);

void g1_on_two_threads(benchmark::State& state) {
  const Cage cage = cage_of(quad_ball(58));
  const auto solve = [&] { benchmark::DoNotOptimize(g1::Interpolant(cage, {}, {}).iterations()); };
  compare_times(
      state, [&] { with_threads(2, solve); }, [&] { with_threads(1, solve); });
}
BENCHMARK(g1_on_two_threads)->Apply(three_rounds);

void g1_growth(benchmark::State& state) {
  const Cage small = cage_of(quad_ball(41));
  const Cage large = cage_of(quad_ball(129));
  compare_growth(
      state, [&] { patches_of(small); }, [&] { patches_of(large); });
}
BENCHMARK(g1_growth)->Apply(three_rounds);

}  // namespace
}  // namespace fairshell::test
