// What a cap minimises in one quad, before the G1 conditions tie it to its neighbours.
//
// Of a net's 8 x 8 poles, the two outer rows continue the surface round the cap. Of the other 6 x
// 6, the 20 in the two rows along the fan's edges (the seam) are bound by those conditions, and 16
// are free.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/cap_net.hpp"

namespace fairshell {

enum class CapGoal {
  nearness,    ///< The least squared distance from given samples.
  smoothness,  ///< The least thin-plate energy.
};

inline constexpr int seam_size = 20;
/// The seam and the outer rows.
inline constexpr int rim_size = 48;
inline constexpr int free_size = 16;

struct PoleIndex {
  int i;
  int j;
};

/// The seam, starting at the vertex; then the outer rows; then the free poles.
inline constexpr std::array<PoleIndex, 64> pole_order = [] {
  std::array<PoleIndex, 64> order{};
  std::array<int, 3> next{0, seam_size, rim_size};
  for (int j = 0; j < 8; ++j) {
    for (int i = 0; i < 8; ++i) {
      const int kind = std::max(i, j) >= 6 ? 1 : (std::min(i, j) < 2 ? 0 : 2);
      order[next[kind]++] = {i, j};
    }
  }
  return order;
}();

/// The outer rows of the net that the ring would fill. The other poles are zero.
NetGrid outer_rows(const Rings::Ring& ring);

NetGrid nearest_net(NetGrid outer, const SampleGrid& samples);
NetGrid smoothest_net(NetGrid outer);

/// For a change to the seam of such a best net.
struct SeamChange {
  /// How the free poles best follow: a row for each, and a column for each pole of the seam.
  Eigen::MatrixXd response;
  /// The quadratic form by which the goal is then missed.
  Eigen::MatrixXd cost;
};

const SeamChange& seam_change(CapGoal goal);

/// A positive quadratic form K over one coordinate of the poles, in pole_order.
class PoleForm {
 public:
  explicit PoleForm(Eigen::MatrixXd form);

  /// The net x with these outer rows for which x' K x - 2 x' b is least, given the column b.
  Eigen::Matrix<double, 8, 8> least(Eigen::Matrix<double, 8, 8> outer, Eigen::MatrixXd b) const;
  SeamChange seam_change() const;

 private:
  Eigen::MatrixXd form_;
  /// Of the form without the outer rows.
  Eigen::MatrixXd inner_inverse_;
};

}  // namespace fairshell
