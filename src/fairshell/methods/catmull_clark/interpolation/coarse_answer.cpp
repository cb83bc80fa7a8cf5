#include "fairshell/methods/catmull_clark/interpolation/coarse_answer.hpp"

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/interpolation/fairness.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/numerics/cholesky.hpp"

namespace fairshell::interpolation {
namespace {

/// About what it costs to bring the subdivided surface back to a vertex from a unit away.
constexpr double pin_stiffness = 4;

/// Keeps the matrix definite where nothing is pinned.
constexpr double coarse_shift = 1e-9;

}  // namespace

LinearMap coarse_answer(const Solution& solution, const Cage& mesh, const FairOptions& weights) {
  const ControlNet& net = solution.net;
  const Topology& topology = net.base().topology;
  const auto is_pinned = [&](VertexId v) { return solution.freedom.locks().is_held(v); };
  std::vector<FaceId> gaps;
  for (const FaceId f : topology.faces()) {
    const FaceList::Loop loop = topology.vertices(f);
    if (std::none_of(loop.begin(), loop.end(), is_pinned)) gaps.push_back(f);
  }
  if (gaps.empty()) return {};

  std::vector<int> unknowns;
  std::vector<int> pins;
  for (const VertexId v : widened(topology, vertices_of(topology, gaps), 3)) {
    unknowns.push_back(v.index());
    if (is_pinned(v)) pins.push_back(v.index());
  }
  const SparseMatrix pick = selection_matrix(unknowns, topology.vertex_count());
  SparseMatrix up = pick.transpose();
  const SparseMatrix at_pins = selection_matrix(pins, topology.vertex_count()) *
                               SparseMatrix(ExactLimit(net.base()).position_matrix() * up);
  const FairOptions over_base{weights.membrane, std::ldexp(weights.bending, -2 * net.levels())};
  const SparseMatrix bending =
      Fairness(ControlNet(net.base(), 0), mesh, over_base).assembled() * up;
  const Cholesky factor(
      SparseMatrix(pick * bending) +
          pin_stiffness * SparseMatrix(SparseMatrix(at_pins.transpose()) * at_pins),
      {coarse_shift});

  for (const Cage& level : net.coarser) up = refinement_matrix(level) * up;
  return [factor, up, down = SparseMatrix(up.transpose())](const Eigen::VectorXd& forces,
                                                           Eigen::VectorXd& change) {
    const PointMatrix answer = factor.solve(multiply(down, as_points(forces)));
    as_points(change) += multiply(up, answer);
  };
}

}  // namespace fairshell::interpolation
