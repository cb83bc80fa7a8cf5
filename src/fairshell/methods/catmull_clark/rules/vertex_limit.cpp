// One step maps the ring round a vertex to a smaller ring. The left eigenvector of that map for the
// eigenvalue 1 gives the limit point, and those for the next two give the tangents. They have
// closed forms at smooth vertices, creases and corners. At a dart they are found by inverse
// iteration.
#include "fairshell/methods/catmull_clark/rules/vertex_limit.hpp"

#include <cmath>

#include "fairshell/numerics/lu.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

// The ring of a sector lists the vertex, then for each quad the tip of its first edge and its far
// corner, and last the tip of the closing edge, unless the sector is a full turn.

constexpr int tip_column(int quad) {
  return 1 + 2 * quad;
}

constexpr int far_column(int quad) {
  return 2 + 2 * quad;
}

using RingWeights = Eigen::Matrix<double, 3, Eigen::Dynamic>;

/// The larger eigenvalue of a wave whose phase advances by `angle` with each quad.
double wave_eigenvalue(double angle) {
  const double cosine = std::cos(angle);
  return (5 + cosine + std::cos(angle / 2) * std::sqrt(18 + 2 * cosine)) / 16;
}

RingWeights smooth_weights(int n) {
  RingWeights weights = RingWeights::Zero(3, 2 * n + 1);
  weights(0, 0) = n / (n + 5.0);
  const double angle = 2 * pi / n;
  const auto wave = [&](int i) { return std::array{std::cos(i * angle), std::sin(i * angle)}; };
  for (int i = 0; i < n; ++i) {
    weights(0, tip_column(i)) = 4 / (n * (n + 5.0));
    weights(0, far_column(i)) = 1 / (n * (n + 5.0));
    if (n == 2) {
      weights(1, tip_column(i)) = weights(2, far_column(i)) = 0.5 - i;
      continue;
    }
    const std::array<double, 2> here = wave(i);
    const std::array<double, 2> next = wave(i + 1);
    for (const int k : {0, 1}) {
      weights(1 + k, tip_column(i)) = 4 * here[k] / (3 * n);
      weights(1 + k, far_column(i)) =
          (here[k] + next[k]) / ((4 * wave_eigenvalue(angle) - 1) * 3 * n);
    }
  }
  return weights;
}

/// The step of a ring whose first edge is its only sharp one.
Eigen::MatrixXd dart_step(int n) {
  Eigen::MatrixXd step = Eigen::MatrixXd::Zero(2 * n + 1, 2 * n + 1);
  for (int i = 0; i < n; ++i) {
    for (const int corner : {0, tip_column(i), far_column(i), tip_column((i + 1) % n)}) {
      step(far_column(i), corner) += 0.25;
    }
  }
  step(0, 0) = (n - 2.0) / n;
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k <= 2 * n; ++k) {
      step(0, k) += step(far_column(i), k) / (n * n);
      if (i > 0) step(tip_column(i), k) = (step(far_column(i - 1), k) + step(far_column(i), k)) / 4;
    }
    step(0, tip_column(i)) += 1.0 / (n * n);
    for (const int end : {0, tip_column(i)}) step(tip_column(i), end) += i > 0 ? 0.25 : 0.5;
  }
  return step;
}

/// Replaces a row of weights by the left eigenvector whose eigenvalue is nearest to `shift`, among
/// those that are symmetric about the first edge. It keeps its length. A tangent's sums to zero.
void iterate_to_eigenvector(const Eigen::MatrixXd& step, double shift, RingWeights& weights,
                            int row) {
  // Convergence slows as the valence grows, since the eigenvalues crowd together.
  constexpr int most_iterations = 300;
  constexpr double settled_change = 1e-15;
  const Eigen::Index size = step.rows();
  Eigen::MatrixXd shifted(size, size);
  Eigen::VectorXd guess(size);
  for (Eigen::Index i = 0; i < size; ++i) {
    guess[i] = weights(row, i);
    for (Eigen::Index j = 0; j < size; ++j) shifted(j, i) = (i == j ? shift : 0) - step(i, j);
  }
  const DenseLu inverse(std::move(shifted));
  const double length = guess.norm();
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    Eigen::VectorXd next = inverse.solve(guess);
    for (Eigen::Index i = 2, j = size - 1; i < j; ++i, --j)
      next[i] = next[j] = (next[i] + next[j]) / 2;
    if (row > 0) next[0] -= next.sum();
    next *= length / next.norm();
    guess.swap(next);
    next -= guess;
    if (next.norm() < settled_change * length) break;
  }
  for (Eigen::Index i = 0; i < size; ++i) weights(row, i) = guess[i];
}

/// The wave that vanishes on the sharp edge is that of a smooth vertex. The others have no closed
/// form.
RingWeights dart_weights(int n) {
  RingWeights weights = smooth_weights(n);
  const Eigen::MatrixXd step = dart_step(n);
  // Near the eigenvalue 1, at which the shifted matrix would be singular.
  constexpr double position_shift = 1.001;
  iterate_to_eigenvector(step, position_shift, weights, 0);
  weights.row(0) /= weights.row(0).sum();
  iterate_to_eigenvector(step, wave_eigenvalue(0), weights, 1);
  return weights;
}

RingWeights crease_weights(int k) {
  RingWeights weights = RingWeights::Zero(3, 2 * k + 2);
  const int first = tip_column(0);
  const int last = tip_column(k);
  weights(0, 0) = 2.0 / 3;
  weights(0, first) = weights(0, last) = 1.0 / 6;
  weights(1, first) = 0.5;
  weights(1, last) = -0.5;
  if (k == 1) {
    weights(2, first) = weights(2, last) = 0.5;
    weights(2, 0) = -1;
    return weights;
  }

  // Half a sine wave over the inner points. The crease's own weights follow from what it feeds in.
  const double angle = pi / k;
  const double lambda = wave_eigenvalue(angle);
  double from_vertex = 0;
  for (int i = 0; i < k; ++i) {
    const double tip = 4 * std::sin(i * angle);
    const double far = (std::sin(i * angle) + std::sin((i + 1) * angle)) / (4 * lambda - 1);
    weights(2, tip_column(i)) = tip;
    weights(2, far_column(i)) = far;
    from_vertex += tip + far;
  }
  const double from_end = weights(2, far_column(0)) / 4 + weights(2, tip_column(1)) / 16;
  weights(2, first) = weights(2, last) = (from_end - from_vertex / 8) / (lambda - 0.25);
  weights(2, 0) = -weights.row(2).sum();
  weights.row(2) /= 3 * k;
  return weights;
}

RingWeights corner_weights(int k) {
  RingWeights weights = RingWeights::Zero(3, 2 * k + 2);
  weights(0, 0) = 1;
  weights(1, 0) = weights(2, 0) = -1;
  weights(1, tip_column(0)) = weights(2, tip_column(k)) = 1;
  return weights;
}

/// A corner at which at most one edge is sharp gets the mean plane of its ring.
RingWeights tip_weights(int n) {
  RingWeights weights = smooth_weights(n);
  weights.row(0).setZero();
  weights(0, 0) = 1;
  return weights;
}

}  // namespace

bool has_stationary_ring(const Topology& topology, const Sharpness& sharpness, VertexId v) {
  for (const HalfedgeId h : topology.fan(v)) {
    if (topology.side_count(topology.face(h)) != 4) return false;
  }
  return is_settled(topology, sharpness, v);
}

VertexLimit vertex_limit(const Topology& topology, const Sharpness& sharpness, HalfedgeId h) {
  const std::vector<HalfedgeId> sector = sector_of(topology, sharpness, h);
  const int k = static_cast<int>(sector.size());
  const bool full_turn = topology.rotated(sector.back()) == sector.front();
  VertexLimit limit;
  limit.vertices.reserve(2 * k + 2);
  limit.vertices.push_back(topology.from(h));
  for (const HalfedgeId side : sector) {
    limit.vertices.push_back(topology.to(side));
    limit.vertices.push_back(topology.to(topology.next(side)));
  }
  if (!full_turn) limit.vertices.push_back(spoke_before(topology, sector.back()).tip);

  const VertexRule rule = final_rule(topology, sharpness, topology.from(h));
  if (rule == VertexRule::corner) {
    limit.weights = full_turn ? tip_weights(k) : corner_weights(k);
    limit.has_tangent_plane = k == 1;
  } else if (rule == VertexRule::crease) {
    limit.weights = crease_weights(k);
    limit.has_tangent_plane = k <= 4;
  } else {
    limit.weights = rule == VertexRule::dart ? dart_weights(k) : smooth_weights(k);
    limit.has_tangent_plane = k > 2;
  }
  FAIRSHELL_ASSERT(limit.weights.cols() == static_cast<int>(limit.vertices.size()));
  return limit;
}

}  // namespace fairshell
