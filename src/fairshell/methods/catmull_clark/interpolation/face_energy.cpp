// A regular quad is one bicubic, whose energy is known. Any other face is subdivided, and its
// energy is that of its children. At an irregular vertex that never ends, but one child is then
// like its parent, and the other three form a ring. Ring j has the energy of the first in the
// control points S^j p, with S the subdivision matrix, so the whole is a geometric series of
// matrices.
#include "fairshell/methods/catmull_clark/interpolation/face_energy.hpp"

#include "fairshell/numerics/lu.hpp"
#include "fairshell/numerics/quadratic_forms.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell::interpolation {
namespace {

using Eigen::MatrixXd;

/// From here the saddle modes shrink too slowly for rings that count 4^j times.
constexpr int least_divergent_valence = 8;

/// The energy of the children from one corner on, over their parent's control points.
MatrixXd children_energy(const Neighbourhood& face, int first_corner, const FairOptions& weights) {
  const FairOptions halved{weights.membrane, 4 * weights.bending};
  MatrixXd sum = MatrixXd::Zero(face.size(), face.size());
  for (int corner = first_corner; corner < face.topology().side_count(FaceId(0)); ++corner) {
    sum += congruent_form(face_energy(*face.child(corner).neighbourhood, halved),
                          face.child_matrix(corner));
  }
  return sum;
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
    without_position_.resize(quad.size(), quad.size());
    for (int j = 0; j < quad.size(); ++j) {
      for (int i = 0; i < quad.size(); ++i)
        without_position_(i, j) = (i == j ? 1 : 0) - modes_(0, j);
    }
  }

  MatrixXd membrane() const { return sum({1, 0}, without_position_, 1); }

  MatrixXd thin_plate() const {
    const int valence = quad_.topology().face_count(VertexId(0));
    const VertexRule rule = final_rule(quad_.topology(), quad_.sharpness(), VertexId(0));
    if (rule != VertexRule::smooth || valence == 2) return sum({0, 1}, without_position_, 2);

    // The tangents are left eigenvectors. This solves for the right ones that are dual to them.
    const MatrixXd tangents = modes_.bottomRows(2);
    const double lambda =
        times(tangents, step_).cwiseProduct(tangents).sum() / tangents.squaredNorm();
    const MatrixXd columns = tangents.transpose();
    MatrixXd system = step_ + times(columns, tangents);
    for (int i = 0; i < quad_.size(); ++i) system(i, i) -= lambda;
    const MatrixXd plane = DenseLu(system).solve(columns);
    return sum({0, 1}, without_position_ - times(plane, tangents),
               valence < least_divergent_valence ? 4 : 1 / (lambda * lambda));
  }

 private:
  /// Of the part of the control points that `projection` keeps, with ring j counting factor^j
  /// times.
  MatrixXd sum(const FairOptions& weights, const MatrixXd& projection, double factor) const {
    return stein_sum(congruent_form(children_energy(quad_, 1, weights), projection),
                     std::sqrt(factor) * times(projection, step_));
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
    return congruent_form(
        energy_matrix(3, 3, {membrane, membrane, thin_plate, thin_plate, thin_plate}),
        face.bezier_stencils());
  }
  if (!face.is_self_similar()) return children_energy(face, 0, weights);

  const RingSeries rings(face);
  MatrixXd energy = MatrixXd::Zero(face.size(), face.size());
  if (membrane > 0) energy += membrane * rings.membrane();
  if (thin_plate > 0) energy += thin_plate * rings.thin_plate();
  return energy;
}

}  // namespace fairshell::interpolation
