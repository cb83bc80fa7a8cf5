#include "fairshell/subdivision/cap_goal.hpp"

#include "fairshell/g1/dense.hpp"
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
  g1::invert_in_place(matrix);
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

Eigen::MatrixXd thin_plate_form() {
  const std::array<NetGram, 3> gram{derivative_gram(0), derivative_gram(1), derivative_gram(2)};
  return product_form(gram[2], gram[0]) + 2 * product_form(gram[1], gram[1]) +
         product_form(gram[0], gram[2]);
}

SeamChange seam_change_under(const Eigen::MatrixXd& form) {
  const Eigen::Matrix<double, 16, seam_size> coupling = form.bottomLeftCorner(16, seam_size);
  SeamChange change;
  change.response = -inverse_of(form.bottomRightCorner(16, 16)).lazyProduct(coupling);
  change.cost =
      form.topLeftCorner(seam_size, seam_size) + coupling.transpose().lazyProduct(change.response);
  return change;
}

/// All poles of the smoothest net from all of a net's, of which only the outer rows count.
Eigen::MatrixXd smoothest_continuation() {
  Eigen::MatrixXd form = thin_plate_form();
  Eigen::MatrixXd pull = Eigen::MatrixXd::Zero(64, 64);
  for (int outer = seam_size; outer < rim_size; ++outer) pull.col(outer) = -form.col(outer);
  for (int outer = seam_size; outer < rim_size; ++outer) {
    form.row(outer).setZero();
    form.col(outer).setZero();
    pull.row(outer).setZero();
    form(outer, outer) = pull(outer, outer) = 1;
  }
  return inverse_of(form).lazyProduct(pull);
}

}  // namespace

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
  static const Eigen::MatrixXd continuation = smoothest_continuation();
  for (int place = 0; place < 64; ++place) {
    if (seam_size <= place && place < rim_size) continue;
    Point sum = Point::Zero();
    for (int given = seam_size; given < rim_size; ++given) {
      sum += continuation(place, given) * outer(pole_order[given].i, pole_order[given].j);
    }
    outer.set(pole_order[place].i, pole_order[place].j, sum);
  }
  return outer;
}

const SeamChange& seam_change(CapGoal goal) {
  if (goal == CapGoal::smoothness) {
    static const SeamChange smooth = seam_change_under(thin_plate_form());
    return smooth;
  }
  static const SeamChange near = seam_change_under(product_form(sampled_gram(), sampled_gram()));
  return near;
}

}  // namespace fairshell
