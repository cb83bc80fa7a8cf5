// To evaluate at (u, v), the point is followed down through the children that hold it, until one is
// a spline. That child's B-spline weights are then carried back up through the transposed
// refinement matrices. Only the irregular vertex itself never reaches a spline; it takes its limit
// masks.
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"

#include <cmath>

namespace fairshell {
namespace {

template <int Count>
using WeightRows = Eigen::Matrix<double, Count, Eigen::Dynamic>;

/// A way down through children.
class Descent {
 public:
  explicit Descent(const Neighbourhood& start) : current_(&start) {}

  const Neighbourhood& current() const { return *current_; }
  int depth() const { return static_cast<int>(steps_.size()); }

  void enter(int corner) {
    steps_.emplace_back(current_, corner);
    current_ = current_->child(corner).neighbourhood;
  }

  /// Turns weights over the current control points into weights over those at the start.
  template <int Count>
  WeightRows<Count> lifted(WeightRows<Count> weights) const {
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      const auto [parent, corner] = *step;
      const std::vector<VertexId>& rows = parent->child(corner).vertices;
      const SparseMatrix& matrix = parent->refinement();
      WeightRows<Count> above = WeightRows<Count>::Zero(Count, parent->size());
      for (Eigen::Index i = 0; i < weights.cols(); ++i) {
        for (SparseMatrix::InnerIterator entry(matrix, rows[i].index()); entry; ++entry) {
          above.col(entry.index()) += entry.value() * weights.col(i);
        }
      }
      // Derivatives shrink with each step, but rounding error in their sum would not.
      Eigen::Matrix<double, Count, 1> sums = above.col(0);
      for (Eigen::Index i = 1; i < above.cols(); ++i) sums += above.col(i);
      for (int row = 1; row < Count; ++row) above(row, 0) -= sums[row];
      weights.swap(above);
    }
    return weights;
  }

 private:
  const Neighbourhood* current_;
  std::vector<std::pair<const Neighbourhood*, int>> steps_;
};

/// A row for each order of derivative, over the curve's four control points.
Eigen::Matrix4d curve_weights(const std::vector<Span>& spans, double t) {
  const Span& span = *std::find_if(spans.begin(), spans.end() - 1,
                                   [&](const Span& candidate) { return t < candidate.to; });
  const double length = span.to - span.from;
  Eigen::Matrix4d weights;
  double scale = 1;
  for (int order = 0; order < 4; ++order, scale /= length) {
    const BernsteinWeights basis = bernstein(3, (t - span.from) / length, order);
    for (int i = 0; i < 4; ++i) {
      double sum = 0;
      for (int k = 0; k < 4; ++k) sum += basis[k] * span.poles(k, i);
      weights(order, i) = scale * sum;
    }
  }
  return weights;
}

Eigen::Matrix<double, jet_size, 16> grid_weights(const SplineQuad& quad, double u, double v) {
  const Eigen::Matrix4d along_u = curve_weights(quad.spans_u(), u);
  const Eigen::Matrix4d along_v = curve_weights(quad.spans_v(), v);
  Eigen::Matrix<double, jet_size, 16> weights;
  for (int i = 0; i < 16; ++i) {
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; a + b < 4; ++b) {
        weights(jet_row(a, b), i) = along_u(a, i % 4) * along_v(b, i / 4);
      }
    }
  }
  return weights;
}

/// The same stencils with one column for each control point of the neighbourhood.
template <class Vertices, class Weights>
WeightRows<Weights::RowsAtCompileTime> scattered(const Vertices& vertices, const Weights& weights,
                                                 const Neighbourhood& neighbourhood) {
  WeightRows<Weights::RowsAtCompileTime> result(weights.rows(), neighbourhood.size());
  result.setZero();
  for (Eigen::Index i = 0; i < weights.cols(); ++i) {
    result.col(vertices[i].index()) += weights.col(i);
  }
  return result;
}

WeightRows<3> corner_limit_weights(const Descent& descent) {
  const VertexLimit& limit = descent.current().corner_limit();
  WeightRows<3> weights = scattered(limit.vertices, limit.weights, descent.current());
  weights.bottomRows<2>() *= std::ldexp(1.0, descent.depth());
  return descent.lifted<3>(std::move(weights));
}

/// From the parameters of a descendant, `depth` steps down and turned, to those of its ancestor.
JetWeights in_ancestor_parameters(const JetWeights& weights, int depth, int quarter_turns) {
  JetWeights result(jet_size, weights.cols());
  const bool u_reversed = quarter_turns == 1 || quarter_turns == 2;
  const bool v_reversed = quarter_turns >= 2;
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; a + b < 4; ++b) {
      const int reversals = (u_reversed ? a : 0) + (v_reversed ? b : 0);
      result.row(jet_row(a, b)) =
          std::ldexp(reversals % 2 == 0 ? 1.0 : -1.0, depth * (a + b)) *
          weights.row(quarter_turns % 2 == 0 ? jet_row(a, b) : jet_row(b, a));
    }
  }
  return result;
}

}  // namespace

JetWeights jet_weights(const Neighbourhood& quad, double u, double v) {
  FAIRSHELL_ASSERT(quad.topology().side_count(FaceId(0)) == 4);
  // Nearer to a vertex than this, third derivatives would overflow.
  constexpr double at_vertex = 1e-60;
  Descent descent(quad);
  int turns = 0;
  for (;;) {
    if (const std::optional<SplineQuad>& spline = descent.current().spline()) {
      const JetWeights weights =
          scattered(spline->grid, grid_weights(*spline, u, v), descent.current());
      return in_ancestor_parameters(descent.lifted<jet_size>(weights), descent.depth(), turns);
    }
    if (std::max(u, v) < at_vertex && descent.current().is_self_similar()) {
      JetWeights weights = JetWeights::Zero(jet_size, quad.size());
      weights.topRows<3>() = corner_limit_weights(descent);
      return in_ancestor_parameters(weights, 0, turns);
    }
    const int corner = v < 0.5 ? (u < 0.5 ? 0 : 1) : (u < 0.5 ? 3 : 2);
    const std::array<double, 5> from_side{u, v, 1 - u, 1 - v, u};
    u = 2 * from_side[corner];
    v = 2 * from_side[corner + 1];
    turns = (turns + corner) % 4;
    descent.enter(corner);
  }
}

ExactLimit::ExactLimit(const Cage& cage)
    : cage_(cage), sharpness_(sharpness_of(cage)), charts_(cage.topology) {}

JetStencils ExactLimit::stencils(const ChartPoint& at) const {
  const FaceId f = charts_.face(at.chart);
  const double u = std::clamp(at.u, 0.0, 1.0);
  const double v = std::clamp(at.v, 0.0, 1.0);
  if (const std::optional<SplineQuad> quad = spline_quad(cage_.topology, sharpness_, f)) {
    return {{quad->grid.begin(), quad->grid.end()}, grid_weights(*quad, u, v)};
  }
  Surroundings face = around(f);
  Descent descent(*face.neighbourhood);
  if (charts_.of(f).size() > 1) descent.enter(at.chart.index() - charts_.of(f)[0].index());
  return {std::move(face.vertices), descent.lifted<jet_size>(jet_weights(descent.current(), u, v))};
}

Frame ExactLimit::frame(const ChartPoint& at) const {
  const Jet values = jet(at);
  return {values.row(0), values.row(1), values.row(2)};
}

VertexLimit ExactLimit::at_vertex(HalfedgeId h) const {
  const Topology& topology = cage_.topology;
  if (has_stationary_ring(topology, sharpness_, topology.from(h))) {
    return vertex_limit(topology, sharpness_, h);
  }
  Surroundings face = around(topology.face(h));
  Descent descent(*face.neighbourhood);
  descent.enter(topology.side(h));
  while (!descent.current().is_self_similar()) descent.enter(0);
  return {{std::move(face.vertices), corner_limit_weights(descent)},
          descent.current().corner_limit().has_tangent_plane};
}

SparseMatrix ExactLimit::position_matrix() const {
  const Topology& topology = cage_.topology;
  Triplets entries;
  entries.reserve(topology.vertex_count() + 2 * topology.halfedge_count());
  for (const VertexId v : topology.vertices()) {
    const VertexLimit limit = at_vertex(topology.halfedge(v));
    for (Eigen::Index i = 0; i < limit.weights.cols(); ++i) {
      const double weight = limit.weights(0, i);
      if (weight != 0) entries.emplace_back(v.index(), limit.vertices[i].index(), weight);
    }
  }
  return sparse_matrix(topology.vertex_count(), topology.vertex_count(), entries);
}

}  // namespace fairshell
