#include "fairshell/methods/catmull_clark/conversion/cap_goal.hpp"

#include "fairshell/numerics/dense.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell {
namespace {

using NetGram = Eigen::Matrix<double, 8, 8>;

/// left * grid * left^T
template <class Left, class Grid>
Eigen::Matrix<double, Left::RowsAtCompileTime, Left::RowsAtCompileTime> on_both_sides(
    const Left& left, const Grid& grid) {
  return left.lazyProduct(grid).eval().lazyProduct(left.transpose());
}

Eigen::MatrixXd inverse_of(Eigen::MatrixXd matrix) {
  invert_in_place(matrix);
  return matrix;
}

NetGram sampled_gram() {
  return sampled_net_basis().transpose().lazyProduct(sampled_net_basis());
}

/// As bernstein_gram(), for the net's basis.
NetGram derivative_gram(int order) {
  Eigen::Matrix<double, 5, 8> first_half = Eigen::Matrix<double, 5, 8>::Identity();
  first_half(4, 3) = first_half(4, 4) = 0.5;
  const Eigen::Matrix<double, 5, 5> bezier = bernstein_gram(4, order) * std::pow(4.0, order) / 2;
  const NetGram half = on_both_sides(first_half.transpose().eval(), bezier);
  return half + half.reverse();
}

/// The quadratic form over the poles, in pole_order, of a product of forms in u and in v.
Eigen::MatrixXd product_form(const NetGram& in_u, const NetGram& in_v) {
  Eigen::MatrixXd form(64, 64);
  for (int a = 0; a < 64; ++a) {
    for (int b = 0; b < 64; ++b) {
      form(a, b) = in_u(pole_order[a].i, pole_order[b].i) * in_v(pole_order[a].j, pole_order[b].j);
    }
  }
  return form;
}

const PoleForm& thin_plate_form() {
  static const PoleForm form = [] {
    const std::array<NetGram, 3> gram{derivative_gram(0), derivative_gram(1), derivative_gram(2)};
    return PoleForm(product_form(gram[2], gram[0]) + 2 * product_form(gram[1], gram[1]) +
                    product_form(gram[0], gram[2]));
  }();
  return form;
}

}  // namespace

PoleForm::PoleForm(Eigen::MatrixXd form) : form_(std::move(form)), inner_inverse_(form_) {
  constexpr int outer_size = rim_size - seam_size;
  inner_inverse_.middleRows(seam_size, outer_size).setZero();
  inner_inverse_.middleCols(seam_size, outer_size).setZero();
  inner_inverse_.diagonal().segment(seam_size, outer_size).setOnes();
  invert_in_place(inner_inverse_);
}

Eigen::Matrix<double, 8, 8> PoleForm::least(Eigen::Matrix<double, 8, 8> outer,
                                            Eigen::Matrix<double, 64, 1> pull) const {
  const auto pole = [&](int place) -> double& {
    return outer(pole_order[place].i, pole_order[place].j);
  };
  for (int place = seam_size; place < rim_size; ++place) pull -= pole(place) * form_.col(place);
  for (int place = 0; place < 64; ++place) {
    if (place < seam_size || place >= rim_size) pole(place) = inner_inverse_.col(place).dot(pull);
  }
  return outer;
}

SeamChange PoleForm::seam_change() const {
  const Eigen::Matrix<double, 16, seam_size> coupling = form_.bottomLeftCorner(16, seam_size);
  SeamChange change;
  change.response = -inverse_of(form_.bottomRightCorner(16, 16)).lazyProduct(coupling);
  change.cost =
      form_.topLeftCorner(seam_size, seam_size) + coupling.transpose().lazyProduct(change.response);
  return change;
}

NetGrid outer_rows(const Rings::Ring& ring) {
  const std::array<BezierPatch, 3> quartics{ring[0].elevated(4, 4), ring[1].elevated(4, 4),
                                            ring[2].elevated(4, 4)};
  NetGrid net;
  for (auto& coordinate : net.xyz) coordinate.setZero();
  for (int place = seam_size; place < rim_size; ++place) {
    const auto [i, j] = pole_order[place];
    const BezierPatch& patch = quartics[j < 4 ? 0 : (i < 4 ? 2 : 1)];
    net.set(i, j, patch.pole(i < 4 ? i : i - 3, j < 4 ? j : j - 3));
  }
  return net;
}

NetGrid nearest_net(NetGrid outer, const SampleGrid& samples) {
  static const Eigen::Matrix<double, 6, cap_sample_count> from_samples =
      inverse_of(sampled_gram().topLeftCorner<6, 6>())
          .lazyProduct(sampled_net_basis().leftCols<6>().transpose());
  static const Eigen::Matrix<double, 6, 8> from_poles =
      from_samples.lazyProduct(sampled_net_basis());
  for (int c = 0; c < 3; ++c) {
    outer.xyz[c].topLeftCorner<6, 6>() =
        on_both_sides(from_samples, samples.xyz[c]) - on_both_sides(from_poles, outer.xyz[c]);
  }
  return outer;
}

NetGrid smoothest_net(NetGrid outer) {
  for (auto& coordinate : outer.xyz) {
    coordinate = thin_plate_form().least(coordinate, Eigen::Matrix<double, 64, 1>::Zero());
  }
  return outer;
}

const SeamChange& seam_change(CapGoal goal) {
  if (goal == CapGoal::smoothness) {
    static const SeamChange smooth = thin_plate_form().seam_change();
    return smooth;
  }
  static const SeamChange near =
      PoleForm(product_form(sampled_gram(), sampled_gram())).seam_change();
  return near;
}

}  // namespace fairshell
