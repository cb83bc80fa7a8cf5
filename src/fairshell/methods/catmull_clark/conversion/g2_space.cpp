// Split a wave's net into its parts S and A that are symmetric and antisymmetric in u and v, as
// S + iA. The equations and the form are then real in the poles of S + A, so the real and the
// imaginary part of that are two real problems with one matrix.
#include "fairshell/methods/catmull_clark/conversion/g2_space.hpp"

#include <complex>

#include "fairshell/numerics/constrained_minimum.hpp"
#include "fairshell/numerics/gauss_legendre.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g2 {
namespace {

constexpr int rim_rows = 3;
/// Of the shear times a derivative along the spoke.
constexpr int equation_degree = degree + 2;

/// Pole `i` of a spline's first Bézier half. `pole(k)` gives the spline's, from the same end.
template <class Pole>
auto bezier_pole(int i, const Pole& pole) -> std::decay_t<decltype(pole(0))> {
  if (i < degree - 1) return pole(i);
  if (i == degree - 1) return (pole(degree - 2) + pole(degree - 1)) / 2;
  return (pole(degree - 2) + 2 * pole(degree - 1) + pole(degree)) / 4;
}

/// The same for either half, counted along the parameter.
template <class Pole>
auto bezier_pole(int half, int i, const Pole& pole) {
  return bezier_pole(half == 0 ? i : degree - i,
                     [&](int k) { return pole(half == 0 ? k : side - 1 - k); });
}

std::array<double, side> curve_weights(double t, int order) {
  const int half = t < 0.5 ? 0 : 1;
  const BernsteinWeights bezier = bernstein(degree, 2 * t - half, order);
  std::array<double, side> weights{};
  for (int k = 0; k < side; ++k) {
    for (int i = 0; i <= degree; ++i) {
      weights[k] += (1 << order) * bezier[i] *
                    bezier_pole(half, i, [k](int pole) { return pole == k ? 1.0 : 0.0; });
    }
  }
  return weights;
}

double shear(int valence, double u) {
  const double b_spline = u < 0.5 ? 1 - 6 * u * u * (1 - u) : 2 * std::pow(1 - u, 3);
  return 2 * std::cos(2 * pi / valence) * b_spline;
}

/// The same pole with u and v exchanged.
int mirror(int pole) {
  return side * (pole % side) + pole / side;
}

/// Over the poles of S + A. Seen from the first spoke, f is the wave's net times exp(iω/2) and g is
/// the conjugate of that, so f + g is its real part and f - g its imaginary part.
Eigen::MatrixXd spoke_equations(int valence, int frequency) {
  const std::complex<double> turn = std::polar(1.0, pi * frequency / valence);
  const auto of_f = [&](const Eigen::RowVectorXd& weights) {
    Eigen::RowVectorXcd row(pole_count);
    for (int pole = 0; pole < pole_count; ++pole) {
      const double mirrored = weights[mirror(pole)];
      row[pole] = turn * std::complex(weights[pole] + mirrored, weights[pole] - mirrored);
    }
    return row;
  };
  // As many places on each half as make a polynomial vanish.
  const std::vector<GaussPoint> places = gauss_legendre(2 * equation_degree + 1);
  // Each derivative makes the weights about this much larger.
  constexpr double growth = 2 * degree;
  Eigen::MatrixXd equations(6 * places.size(), pole_count);
  int row = 0;
  for (const int half : {0, 1}) {
    for (const GaussPoint& point : places) {
      const double u = (half + point.place) / 2;
      const double b = shear(valence, u);
      const auto d = [u](int order_u, int order_v) { return pole_weights(u, 0, order_u, order_v); };
      equations.row(row++) = of_f(d(0, 0)).imag();
      equations.row(row++) = of_f((2 * d(0, 1) - b * d(1, 0)) / growth).real();
      equations.row(row++) = of_f((d(0, 2) - b * d(1, 1)) / (growth * growth)).imag();
    }
  }
  return equations;
}

/// Multiplies the antisymmetric part by a factor.
Waves with_antisymmetric_part_times(std::complex<double> factor, const Waves& waves) {
  Waves result(waves.rows(), waves.cols());
  for (int pole = 0; pole < pole_count; ++pole) {
    result.row(pole) =
        (1.0 + factor) / 2.0 * waves.row(pole) + (1.0 - factor) / 2.0 * waves.row(mirror(pole));
  }
  return result;
}

/// The real parts of S + A, and then the imaginary parts.
Eigen::MatrixXd real_problems(const Waves& waves) {
  const Waves sums = with_antisymmetric_part_times({0, -1}, waves);
  Eigen::MatrixXd parts(pole_count, 2 * waves.cols());
  parts << sums.real(), sums.imag();
  return parts;
}

std::vector<int> free_poles(Held held) {
  std::vector<int> poles;
  for (int j = 0; j < side - rim_rows; ++j) {
    for (int i = 0; i < side - rim_rows; ++i) {
      if (i + j > (held == Held::tangents ? 1 : 0)) poles.push_back(side * j + i);
    }
  }
  return poles;
}

}  // namespace

std::array<Piece, 4> pieces_of(const Net& net) {
  const auto quarter = [&](int half_u, int half_v) {
    Piece piece{{half_u / 2.0, (half_u + 1) / 2.0, half_v / 2.0, (half_v + 1) / 2.0},
                {degree, degree}};
    for (int j = 0; j <= degree; ++j) {
      for (int i = 0; i <= degree; ++i) {
        piece.patch.pole(i, j) = bezier_pole(half_v, j, [&](int row) {
          return bezier_pole(half_u, i, [&](int column) { return net[side * row + column]; });
        });
      }
    }
    return piece;
  };
  return {quarter(0, 0), quarter(1, 0), quarter(1, 1), quarter(0, 1)};
}

Eigen::RowVectorXd pole_weights(double u, double v, int order_u, int order_v) {
  const std::array<double, side> along_u = curve_weights(u, order_u);
  const std::array<double, side> along_v = curve_weights(v, order_v);
  Eigen::RowVectorXd weights(pole_count);
  for (int pole = 0; pole < pole_count; ++pole)
    weights[pole] = along_u[pole % side] * along_v[pole / side];
  return weights;
}

Net rim_of(const Rings::Ring& ring) {
  const std::array<BezierPatch, 3> patches{ring[0].elevated(degree, degree),
                                           ring[1].elevated(degree, degree),
                                           ring[2].elevated(degree, degree)};
  // The spline's middle pole alone is no Bézier pole.
  const auto spline_pole = [](int k, const auto& bezier) -> Point {
    if (k == degree - 1) return 2 * bezier(0, k) - bezier(0, k - 1);
    return k < degree ? bezier(0, k) : bezier(1, k - (side - 1 - degree));
  };
  Net net;
  net.fill(Point::Zero());
  for (int pole = 0; pole < pole_count; ++pole) {
    if (std::max(pole % side, pole / side) < side - rim_rows) continue;
    net[pole] = spline_pole(pole / side, [&](int half_v, int j) {
      return spline_pole(pole % side, [&](int half_u, int i) {
        return patches[half_v == 0 ? 0 : 2 - half_u].pole(i, j);
      });
    });
  }
  return net;
}

Waves least_waves(int valence, int frequency, const Eigen::MatrixXd& form, const Waves& loads,
                  const Waves& given, Held held) {
  const std::vector<int> free = free_poles(held);
  const Eigen::MatrixXd equations = spoke_equations(valence, frequency);
  Eigen::MatrixXd poles = real_problems(given);
  poles(free, Eigen::all).setZero();
  const Eigen::MatrixXd rest = real_problems(loads) - times(form, poles);
  poles(free, Eigen::all) =
      constrained_minima(form(free, free), rest(free, Eigen::all), equations(Eigen::all, free),
                         -times(equations, poles));

  Waves sums(pole_count, given.cols());
  sums.real() = poles.leftCols(given.cols());
  sums.imag() = poles.rightCols(given.cols());
  return with_antisymmetric_part_times({0, 1}, sums);
}

}  // namespace fairshell::g2
