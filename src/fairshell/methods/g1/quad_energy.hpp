// The thin-plate and membrane energy of one quad, as a quadratic form in its poles.
#pragma once

#include <array>

#include "fairshell/methods/g1/quarters.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell::g1 {

/// Whether the face degrees of freedom keep their values or take those of least energy.
enum class Interior { fixed, relaxed };

enum class Derivatives {
  second,
  /// Also the third along u and along v, which makes each patch nearly biquadratic.
  second_and_third,
};

struct QuadWeights {
  EnergyWeights terms;
  Derivatives derivatives = Derivatives::second;
};

/// The energy is the same in a mirror, so it does not couple the parts of a net that are even or
/// odd in u and in v. Its 64 x 64 matrix thus falls into four of 16 x 16, one in each lane.
/// Building those is cheaper than reading them from memory, so nothing is stored for a quad but its
/// weights.
class QuadEnergy {
 public:
  explicit QuadEnergy(const QuadWeights& of_quad) {
    const EnergyWeights& weights = of_quad.terms;
    const auto& [along_u, along_v] = half_grams(of_quad.derivatives);
    for (int row = 0; row < 16; ++row) {
      const int i = row % 4;
      const int j = row / 4;
      for (int k = 0; k < 4; ++k) {
        const Lanes with_value = weights.uu * along_u[2][i][k] + weights.u * along_u[1][i][k];
        const Lanes with_slope = 2 * weights.uv * along_u[1][i][k] + weights.v * along_u[0][i][k];
        const Lanes with_bend = weights.vv * along_u[0][i][k];
        for (int l = 0; l < 4; ++l) {
          matrix_[row][4 * l + k] = with_value * along_v[0][j][l] + with_slope * along_v[1][j][l] +
                                    with_bend * along_v[2][j][l];
        }
      }
    }
    invert_interior();
  }

  /// Half the energy's gradient in the poles.
  Quarters force(const Quarters& poles, Interior interior) const {
    Quarters parts = by_parity(poles);
    if (interior == Interior::relaxed) relax(parts);
    Quarters force;
    for (int row = 0; row < 16; ++row) force[row] = row_times(row, parts);
    return by_parity(force);
  }

  /// The same rim round the interior of least energy.
  Quarters relaxed(const Quarters& poles) const {
    Quarters parts = by_parity(poles);
    relax(parts);
    return by_parity(parts);
  }

 private:
  /// For each axis and order of derivative, the Gram matrix of four poles over half a side.
  using HalfGrams = std::array<std::array<std::array<std::array<Lanes, 4>, 4>, 3>, 2>;
  static const HalfGrams& half_grams(Derivatives derivatives);

  /// Lane k becomes the part that is odd along the axes on which corner k is at 1. Its own inverse.
  static Quarters by_parity(const Quarters& poles) {
    Quarters parts;
    for (int i = 0; i < 16; ++i) {
      const Lanes in_u = across(axis_u, poles[i]) + lanes(1, -1, -1, 1) * poles[i];
      parts[i] = 0.5 * (across(axis_v, in_u) + lanes(1, 1, -1, -1) * in_u);
    }
    return parts;
  }

  Lanes row_times(int row, const Quarters& parts) const {
    std::array<Lanes, 4> sums{};
#pragma GCC unroll 16
    for (int k = 0; k < 16; ++k) sums[k % 4] += matrix_[row][k] * parts[k];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  void relax(Quarters& parts) const {
    std::array<Lanes, 4> force;
    for (int i = 0; i < 4; ++i) force[i] = row_times(inner_poles[i], parts);
    for (int i = 0; i < 4; ++i) {
      for (int k = 0; k < 4; ++k) parts[inner_poles[i]] -= compliance_[i][k] * force[k];
    }
  }

  void invert_interior() {
    auto& inverse = compliance_;
    for (int i = 0; i < 4; ++i) {
      for (int k = 0; k < 4; ++k) inverse[i][k] = matrix_[inner_poles[i]][inner_poles[k]];
    }
    for (int k = 0; k < 4; ++k) {
      const Lanes scale = 1 / inverse[k][k];
      inverse[k][k] = lanes(1, 1, 1, 1);
      for (Lanes& entry : inverse[k]) entry = scale * entry;
      for (int i = 0; i < 4; ++i) {
        if (i == k) continue;
        const Lanes factor = inverse[i][k];
        inverse[i][k] = Lanes{};
        for (int j = 0; j < 4; ++j) inverse[i][j] -= factor * inverse[k][j];
      }
    }
  }

  std::array<Quarters, 16> matrix_;
  std::array<std::array<Lanes, 4>, 4> compliance_;
};

}  // namespace fairshell::g1
