#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>

#include "bench/ratios.hpp"
#include "fairshell/files.hpp"
#include "fairshell/methods/g1/defaults.hpp"
#include "fairshell/methods/g1/interpolant.hpp"
#include "fairshell/methods/g1/solver.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

constexpr G1Options parametric{{}, Weighting::length, 1, 0, Fairing::parametric};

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

/// The usual way: assemble the normal equations in all degrees of freedom, and give them to one
/// of Eigen's solvers. It starts from the same defaults.
template <class Solve>
std::vector<Vector> solve_assembled(const g1::Problem& problem, const Solve& solve) {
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
  for (const VertexId v : space.topology().vertices()) {
    entries.emplace_back(space.unknowns(v).first, space.unknowns(v).first, 1);
  }
  as_matrix(values) += solve(sparse_matrix(space.size(), space.size(), entries), descent);
  return values;
}

Eigen::MatrixX3d by_conjugate_gradients(const SparseMatrix& matrix, const Eigen::MatrixX3d& sides) {
  Eigen::ConjugateGradient<SparseMatrix, Eigen::Lower | Eigen::Upper> solver(matrix);
  return solver.setTolerance(g1::full_stop.reduction).solve(sides);
}

Eigen::MatrixX3d by_cholesky(const SparseMatrix& matrix, const Eigen::MatrixX3d& sides) {
  return Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(sides);
}

/// Both sides minimise the parametric energy over 5,046 quads, on one thread.
template <class Solve>
void g1_against_eigen(benchmark::State& state, const Solve& solve) {
  const Cage cage = cage_of(quad_ball(29));
  std::vector<Vector> ours;
  std::vector<Vector> theirs;
  with_threads(1, [&] {
    compare_times(
        state, [&] { ours = g1::Interpolant(cage, {}, parametric).values(); },
        [&] {
          theirs =
              solve_assembled(g1::Problem(cage, cage.points.count(), {}, {}, parametric), solve);
        });
  });
  // Shows that both solved the same problem.
  state.counters["difference"] = (as_matrix(theirs) - as_matrix(ours)).cwiseAbs().maxCoeff();
}
BENCHMARK_CAPTURE(g1_against_eigen, iterative, by_conjugate_gradients)->Apply(three_rounds);
BENCHMARK_CAPTURE(g1_against_eigen, direct, by_cholesky)->Iterations(1)->UseRealTime();

void g1_fairing_on_bob(benchmark::State& state) {
  if (!has_corpus()) return state.SkipWithError("FAIRSHELL_CORPUS is not set");
  const Mesh bob = read_mesh(corpus_file("cages/bob_quad.obj"));
  Options published;
  published.g1 = parametric;
  compare_times(
      state, [&] { Model(bob, published); }, [&] { Model(bob, {}); }, Heap::emptied);
}
BENCHMARK(g1_fairing_on_bob)->Apply(three_rounds);

/// The ratio is that of the seconds. `per_quad` is that of the seconds for each quad after the
/// split.
void g1_beside_bob(benchmark::State& state, const char* name) {
  if (!has_corpus()) return state.SkipWithError("FAIRSHELL_CORPUS is not set");
  const Mesh bob = read_mesh(corpus_file("cages/bob_quad.obj"));
  const Mesh other = read_mesh(corpus_file(name));
  int quads = 0;
  compare_times(
      state, [&] { Model(bob, {}); },
      [&] {
        const Model model(other, {});
        const Topology& topology = model.surface().topology;
        quads = topology.all_quads() ? topology.face_count() : topology.halfedge_count();
      });
  state.counters["per_quad"] = state.counters["ratio"] * bob.faces.count() / quads;
}
BENCHMARK_CAPTURE(g1_beside_bob, angle_block, "triangles/angle_block_binary.STL")
    ->Apply(three_rounds);
BENCHMARK_CAPTURE(g1_beside_bob, armorguy, "cages/armorguy.obj")->Apply(three_rounds);
BENCHMARK_CAPTURE(g1_beside_bob, oloid, "cages/oloid64_quad.obj")->Apply(three_rounds);
BENCHMARK_CAPTURE(g1_beside_bob, spot, "cages/spot_control_mesh.obj")->Apply(three_rounds);
BENCHMARK_CAPTURE(g1_beside_bob, zbrush, "formats/zbrush_cut_sphere.obj")->Apply(three_rounds);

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
