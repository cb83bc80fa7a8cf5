#include "fairshell/methods/catmull_clark/interpolation/face_energy.hpp"

#include <Eigen/LU>

#include "fairshell/patches/energy.hpp"

namespace fairshell::interpolation {
namespace {

using Eigen::MatrixXd;

constexpr int least_divergent_valence = 8;

/// The energy of the children from one corner on, over their parent's control points.
MatrixXd children_energy(const Neighbourhood& face, int first_corner, const FairOptions& weights) {
  const FairOptions halved{weights.membrane, 4 * weights.bending};
  MatrixXd sum = MatrixXd::Zero(face.size(), face.size());
  for (int corner = first_corner; corner < face.topology().side_count(FaceId(0)); ++corner) {
    const MatrixXd step = face.child_matrix(corner);
    sum += step.transpose() * face_energy(*face.child(corner).neighbourhood, halved) * step;
  }
  return sum;
}

/// The sum over all j of (step^j)' term step^j: the solution X of X = term + step' X step. Each
/// pass doubles the number of terms, and unlike eigenvectors it cannot fail to exist.
MatrixXd geometric_series(MatrixXd term, MatrixXd step) {
  for (int pass = 0; pass < 60 && step.squaredNorm() > 1e-18; ++pass) {
    term += (step.transpose() * term * step).eval();
    step = (step * step).eval();
  }
  return term;
}

/// The rings round corner 0 of a self-similar quad.
class RingSeries {
 public:
  explicit RingSeries(const Neighbourhood& quad)
      : quad_(quad), step_(quad.child_matrix(0)), modes_(MatrixXd::Zero(3, quad.size())) {
    const VertexLimit& limit = quad.corner_limit();
    for (Eigen::Index i = 0; i < limit.weights.cols(); ++i) {
      modes_.col(limit.vertices[i].index()) += limit.weights.col(i);
    }
    without_position_ = MatrixXd::Identity(quad.size(), quad.size()).rowwise() - modes_.row(0);
  }

  MatrixXd membrane() const { return sum({1, 0}, without_position_, 1); }

  MatrixXd thin_plate() const {
    const int valence = quad_.topology().face_count(VertexId(0));
    const VertexRule rule = final_rule(quad_.topology(), quad_.sharpness(), VertexId(0));
    if (rule != VertexRule::smooth || valence == 2) return sum({0, 1}, without_position_, 2);

    // The tangents are left eigenvectors. This solves for the right ones that are dual to them.
    const MatrixXd tangents = modes_.bottomRows(2);
    const double lambda = (tangents * step_).cwiseProduct(tangents).sum() / tangents.squaredNorm();
    MatrixXd system = step_ + tangents.transpose() * tangents;
    system.diagonal().array() -= lambda;
    const MatrixXd plane = system.partialPivLu().solve(MatrixXd(tangents.transpose()));
    return sum({0, 1}, without_position_ - plane * tangents,
               valence < least_divergent_valence ? 4 : 1 / (lambda * lambda));
  }

 private:
  /// Of the part of the control points that `projection` keeps, with ring j counting factor^j
  /// times.
  MatrixXd sum(const FairOptions& weights, const MatrixXd& projection, double factor) const {
    return geometric_series(
        projection.transpose() * children_energy(quad_, 1, weights) * projection,
        std::sqrt(factor) * projection * step_);
  }

  const Neighbourhood& quad_;
  MatrixXd step_;
  /// The limit point and the two tangents.
  MatrixXd modes_;
  MatrixXd without_position_;
};

}  // namespace

MatrixXd face_energy(const Neighbourhood& face, const FairOptions& weights) {
  const auto [membrane, thin_plate] = weights;
  if (face.is_regular()) {
    const MatrixXd poles = face.bezier_stencils();
    return poles.transpose() *
           energy_matrix(3, 3, {membrane, membrane, thin_plate, thin_plate, thin_plate}) * poles;
  }
  if (!face.is_self_similar()) return children_energy(face, 0, weights);

  const RingSeries rings(face);
  MatrixXd energy = MatrixXd::Zero(face.size(), face.size());
  if (membrane > 0) energy += membrane * rings.membrane();
  if (thin_plate > 0) energy += thin_plate * rings.thin_plate();
  return energy;
}

}  // namespace fairshell::interpolation
