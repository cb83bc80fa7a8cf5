#include "fairshell/methods/catmull_clark/conversion/cap_goal.hpp"

#include "fairshell/numerics/dense.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell {
namespace {

/// The weights of `Size` values in each of the six inner poles of a curve, column by column.
template <int Size>
using InnerPoleWeights = std::array<std::array<double, 6>, Size>;

template <int Size>
InnerPoleWeights<Size> inner_pole_weights(const Eigen::MatrixXd& matrix) {
  FAIRSHELL_ASSERT(matrix.rows() == 6 && matrix.cols() == Size);
  InnerPoleWeights<Size> weights;
  for (int k = 0; k < Size; ++k) std::copy_n(&matrix(0, k), 6, weights[k].begin());
  return weights;
}

/// Adds sign * weights * grid * weights' to the inner 6 x 6 of a net.
template <int Size>
void add_in_both_directions(const InnerPoleWeights<Size>& weights,
                            const Eigen::Matrix<double, Size, Size>& grid, double sign,
                            Eigen::Matrix<double, 8, 8>& net) {
  for (int l = 0; l < Size; ++l) {
    std::array<double, 6> curve{};
    for (int k = 0; k < Size; ++k) {
#pragma GCC unroll 6
      for (int i = 0; i < 6; ++i) curve[i] += weights[k][i] * grid(k, l);
    }
    for (int j = 0; j < 6; ++j) {
      const double weight = sign * weights[l][j];
#pragma GCC unroll 6
      for (int i = 0; i < 6; ++i) net(i, j) += weight * curve[i];
    }
  }
}

Eigen::MatrixXd part_of(const Eigen::MatrixXd& matrix, int row, int column, int rows, int columns) {
  return matrix.block(row, column, rows, columns);
}

Eigen::MatrixXd inverse_of(Eigen::MatrixXd matrix) {
  invert_in_place(matrix);
  return matrix;
}

Eigen::MatrixXd sampled_gram() {
  const Eigen::MatrixXd basis = sampled_net_basis();
  return transposed_times(basis, basis);
}

/// As bernstein_gram(), for the net's basis.
Eigen::MatrixXd derivative_gram(int order) {
  Eigen::MatrixXd first_half = Eigen::MatrixXd::Zero(5, 8);
  for (int i = 0; i < 4; ++i) first_half(i, i) = 1;
  first_half(4, 3) = first_half(4, 4) = 0.5;
  const Eigen::MatrixXd half =
      transposed_times(first_half, times(bernstein_gram(4, order), first_half));
  Eigen::MatrixXd gram(8, 8);
  for (int k = 0; k < 64; ++k) gram(k) = (half(k) + half(63 - k)) * std::pow(4.0, order) / 2;
  return gram;
}

/// The quadratic form over the poles, in pole_order, of a product of forms in u and in v.
Eigen::MatrixXd product_form(const Eigen::MatrixXd& in_u, const Eigen::MatrixXd& in_v) {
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
    const std::array<Eigen::MatrixXd, 3> gram{derivative_gram(0), derivative_gram(1),
                                              derivative_gram(2)};
    Eigen::MatrixXd sum = product_form(gram[2], gram[0]);
    sum += 2 * product_form(gram[1], gram[1]);
    sum += product_form(gram[0], gram[2]);
    return PoleForm(std::move(sum));
  }();
  return form;
}

}  // namespace

PoleForm::PoleForm(Eigen::MatrixXd form) : form_(std::move(form)), inner_inverse_(form_) {
  for (int outer = seam_size; outer < rim_size; ++outer) {
    for (int k = 0; k < 64; ++k)
      inner_inverse_(outer, k) = inner_inverse_(k, outer) = k == outer ? 1 : 0;
  }
  invert_in_place(inner_inverse_);
}

Eigen::Matrix<double, 8, 8> PoleForm::least(Eigen::Matrix<double, 8, 8> outer,
                                            Eigen::MatrixXd b) const {
  const auto pole = [&](int place) -> double& {
    return outer(pole_order[place].i, pole_order[place].j);
  };
  for (int place = seam_size; place < rim_size; ++place) {
    const double given = pole(place);
#pragma omp simd
    for (int k = 0; k < 64; ++k) b(k) -= given * form_(k, place);
  }
  const Eigen::MatrixXd solution = transposed_times(inner_inverse_, b);
  for (int place = 0; place < 64; ++place) {
    if (place < seam_size || place >= rim_size) pole(place) = solution(place);
  }
  return outer;
}

SeamChange PoleForm::seam_change() const {
  const Eigen::MatrixXd coupling = part_of(form_, rim_size, 0, free_size, seam_size);
  SeamChange change;
  change.response =
      times(inverse_of(part_of(form_, rim_size, rim_size, free_size, free_size)), coupling);
  change.response *= -1;
  change.cost = part_of(form_, 0, 0, seam_size, seam_size);
  change.cost += transposed_times(coupling, change.response);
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
  static const auto weights = [] {
    const Eigen::MatrixXd basis = sampled_net_basis();
    Eigen::MatrixXd inner(6, cap_sample_count);
    for (int k = 0; k < inner.size(); ++k) inner(k) = basis(k / 6, k % 6);
    const Eigen::MatrixXd fit = times(inverse_of(part_of(sampled_gram(), 0, 0, 6, 6)), inner);
    return std::pair(inner_pole_weights<cap_sample_count>(fit),
                     inner_pole_weights<8>(times(fit, basis)));
  }();
  // The fit to what the given poles leave of the samples.
  const NetGrid given = outer;
  for (int c = 0; c < 3; ++c) {
    add_in_both_directions<cap_sample_count>(weights.first, samples.xyz[c], 1, outer.xyz[c]);
    add_in_both_directions<8>(weights.second, given.xyz[c], -1, outer.xyz[c]);
  }
  return outer;
}

NetGrid smoothest_net(NetGrid outer) {
  for (auto& coordinate : outer.xyz) {
    coordinate = thin_plate_form().least(coordinate, Eigen::MatrixXd::Zero(64, 1));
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
