#include "fairshell/methods/catmull_clark/interpolation/similarity.hpp"

#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {
namespace {

/// The h of the sum: light beside the first term, whose weight is about 1, yet enough to be
/// definite.
constexpr double length_weight = 0.02;

/// By order, so that the first derivatives come first.
Eigen::MatrixXd derivative_stencils(const Neighbourhood& quad) {
  Eigen::MatrixXd stencils(54, quad.size());
  int row = 0;
  for (const double v : {0.0, 0.5, 1.0}) {
    for (const double u : {0.0, 0.5, 1.0}) {
      const JetWeights jet = jet_weights(quad, u, v);
      for (int order = 1; order <= 3; ++order) {
        stencils.row(18 * (order - 1) + row) = jet.row(jet_row(order, 0));
        stencils.row(18 * (order - 1) + row + 1) = jet.row(jet_row(0, order));
      }
      row += 2;
    }
  }
  return stencils;
}

}  // namespace

Similarity::Similarity(const ControlNet& net)
    : elements_(net.cage.topology, hinges_of(net), net.real_faces),
      kinds_(elements_.kinds().size()),
      references_(net.real_faces.size()) {
  parallel_for(
      kinds_.ids(),
      [&](KindId kind) {
        const Eigen::MatrixXd stencils = derivative_stencils(*elements_.kinds()[kind]);
        kinds_[kind] = {stencils, PackedMatrix(stencils), PackedMatrix(stencils.transpose())};
      },
      1);
  parallel_for(net.real_faces, [&](FaceId f) {
    const std::vector<VertexId> vertices = elements_.vertices(f);
    std::vector<Vector> offsets;
    offsets.reserve(vertices.size());
    for (const VertexId v : vertices)
      offsets.emplace_back(net.cage.points[v] - net.cage.points[vertices[0]]);
    std::array<Vector, derivative_count + PackedMatrix::lanes> derivatives;
    kinds_[elements_.kind(f)].forward.apply(offsets.data(), derivatives.data());

    double squares = 0;
    for (int i = 0; i < 2 * samples; ++i) squares += derivatives[i].squaredNorm();
    const double inverse_length = squares > 0 ? std::sqrt(2 * samples / squares) : 0;
    for (int i = 0; i < derivative_count; ++i) references_[f][i] = inverse_length * derivatives[i];
  });
}

void Similarity::apply(const Eigen::VectorXd& offsets, Eigen::VectorXd& forces) const {
  elements_.add_up(
      [&](FaceId f, const Vector* local, Vector* image) {
        const Kind& kind = kinds_[elements_.kind(f)];
        std::array<Vector, derivative_count + PackedMatrix::lanes> changes;
        kind.forward.apply(local, changes.data());
        for (int i = 0; i < derivative_count; ++i) {
          const Vector& reference = references_[f][i];
          changes[i] = (reference.squaredNorm() + length_weight) * changes[i] -
                       reference.dot(changes[i]) * reference;
        }
        kind.backward.apply(changes.data(), image);
      },
      offsets, forces);
}

Eigen::VectorXd Similarity::diagonal() const {
  return elements_.add_up([&](FaceId f, int point) {
    const auto weights = kinds_[elements_.kind(f)].stencils.col(point);
    double sum = 0;
    for (int i = 0; i < derivative_count; ++i) {
      sum += weights[i] * weights[i] * (references_[f][i].squaredNorm() * 2 / 3 + length_weight);
    }
    return sum;
  });
}

}  // namespace fairshell::interpolation
