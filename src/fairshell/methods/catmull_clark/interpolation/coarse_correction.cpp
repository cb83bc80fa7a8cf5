#include "fairshell/methods/catmull_clark/interpolation/coarse_correction.hpp"

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/interpolation/fairness.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"

namespace fairshell::interpolation {
namespace {

/// About what it costs to bring the subdivided surface back to a vertex from a unit away.
constexpr double pin_stiffness = 4;
/// Round the gaps. So far out the interpolated vertices have damped any correction, and it can be
/// held at zero.
constexpr int overlap_rings = 3;

/// Keeps the matrix definite where nothing is pinned.
constexpr double coarse_shift = 1e-9;

}  // namespace

LinearMap coarse_correction(const Solution& solution, const Cage& mesh,
                            const FairOptions& weights) {
  const ControlNet& net = solution.net;
  const Topology& topology = net.base().topology;
  const auto is_pinned = [&](VertexId v) { return solution.feasible.locks().is_held(v); };
  std::vector<FaceId> gaps;
  for (const FaceId f : topology.faces()) {
    const FaceList::Loop loop = topology.vertices(f);
    if (std::none_of(loop.begin(), loop.end(), is_pinned)) gaps.push_back(f);
  }
  if (gaps.empty()) return {};

  std::vector<int> unknowns;
  std::vector<int> pins;
  for (const VertexId v : widened(topology, vertices_of(topology, gaps), overlap_rings)) {
    unknowns.push_back(v.index());
    if (is_pinned(v)) pins.push_back(v.index());
  }
  const SparseMatrix pick = selection_matrix(unknowns, topology.vertex_count());
  SparseMatrix up = sparse_transpose(pick);
  const SparseMatrix at_pins =
      sparse_product(selection_matrix(pins, topology.vertex_count()),
                     sparse_product(ExactLimit(net.base()).position_matrix(), up));
  const FairOptions over_base{weights.membrane, std::ldexp(weights.bending, -2 * net.levels())};
  const SparseMatrix bending =
      sparse_product(Fairness(ControlNet(net.base(), 0), mesh, over_base).assembled(), up);
  const Cholesky factor(sparse_sum(sparse_product(pick, bending), pin_stiffness,
                                   sparse_product(sparse_transpose(at_pins), at_pins)),
                        {coarse_shift});

  for (const Cage& level : net.coarser) up = sparse_product(refinement_matrix(level), up);
  return [factor, up, down = sparse_transpose(up)](const Eigen::VectorXd& forces,
                                                   Eigen::VectorXd& change) {
    PointMatrix coarse = multiply(down, as_points(forces));
    factor.solve_points(coarse);
    as_points(change) += multiply(up, coarse);
  };
}

}  // namespace fairshell::interpolation
