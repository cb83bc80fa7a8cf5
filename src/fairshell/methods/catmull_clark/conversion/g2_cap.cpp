#include "fairshell/methods/catmull_clark/conversion/g2_cap.hpp"

#include <algorithm>
#include <complex>

#include "fairshell/numerics/binomial.hpp"
#include "fairshell/numerics/chain_rule.hpp"
#include "fairshell/numerics/gauss_legendre.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g2 {
namespace {

/// The limit's spike of curvature grows sharper with the valence. Above 8, the cap therefore leaves
/// the vertex more slowly, by this factor, which gathers its poles there. At valence 32 that brings
/// it six times nearer to the limit, and saves three rings. Slower still, its curvature dips at the
/// vertex.
double slowing(int valence) {
  return std::clamp(8.0 / valence, 0.3, 1.0);
}

/// Of a spoke's length: about how far the limit's curvature is blurred. With none, the cap has
/// waves round the spike; with twice as much, its curvature dips near the rim.
double blur(int valence) {
  return std::max(0.07 * slowing(valence), 0.03);
}

/// Among the partial_orders.
constexpr int first_of_order_2 = 2;
constexpr int first_of_order_3 = 5;

struct QuadraturePoint {
  double u;
  double v;
  double weight;
};

std::vector<QuadraturePoint> quadrature() {
  std::vector<GaussPoint> line;
  for (const int half : {0, 1}) {
    for (const auto [place, weight] : gauss_legendre(2 * degree))
      line.push_back({(half + place) / 2, weight / 2});
  }
  std::vector<QuadraturePoint> points;
  for (const GaussPoint& v : line) {
    for (const GaussPoint& u : line) points.push_back({u.place, v.place, u.weight * v.weight});
  }
  return points;
}

/// The root of how often a partial derivative occurs in the tensor of its order.
double tensor_weight(int partial) {
  const auto [u, v] = partial_orders[partial];
  return std::sqrt(binomial(u + v, u));
}

/// A row for each of the partial_orders.
Eigen::MatrixXd partials_of_poles(double u, double v) {
  Eigen::MatrixXd rows(partial_count, pole_count);
  for (int k = 0; k < partial_count; ++k)
    rows.row(k) = pole_weights(u, v, partial_orders[k].u, partial_orders[k].v);
  return rows;
}

Eigen::MatrixXd partials_of(Rings& limit, const Eigen::Vector2d& at) {
  Eigen::MatrixXd rows(partial_count, 3);
  for (int k = 0; k < partial_count; ++k)
    rows.row(k) = limit.derivative(at.x(), at.y(), partial_orders[k].u, partial_orders[k].v);
  return rows;
}

/// The cap's map into the plane of the fan: the x and y of each pole of the first quad.
Eigen::MatrixXd planar_map(SmoothFan& fan) {
  const std::vector<QuadraturePoint> points = quadrature();
  Eigen::MatrixXd rows((partial_count - first_of_order_3) * points.size(), pole_count);
  int row = 0;
  for (const auto [u, v, weight] : points) {
    for (int k = first_of_order_3; k < partial_count; ++k) {
      rows.row(row++) = std::sqrt(weight) * tensor_weight(k) *
                        pole_weights(u, v, partial_orders[k].u, partial_orders[k].v);
    }
  }
  const Net rim = rim_of(fan.map().ring(0));
  Waves given(pole_count, 1);
  for (int pole = 0; pole < pole_count; ++pole) given(pole) = {rim[pole].x(), rim[pole].y()};
  const Eigen::MatrixXd form = transposed_times(rows, rows);
  const auto smoothest = [&](Held held) {
    return least_waves(fan.valence(), 1, form, Waves::Zero(pole_count, 1), given, held);
  };
  const Waves unheld = smoothest(Held::point);
  for (const int pole : {1, side}) given(pole) = slowing(fan.valence()) * unheld(pole);
  const Waves wave = smoothest(Held::tangents);
  Eigen::MatrixXd map(pole_count, 2);
  map << wave.real(), wave.imag();
  return map;
}

Point in_plane(const Eigen::MatrixXd& map, double u, double v) {
  const Eigen::RowVectorXd weights = pole_weights(u, v, 0, 0);
  return {weights.dot(map.col(0)), weights.dot(map.col(1)), 0};
}

/// The least-squares problem of one quad, with a column for each control point that shapes it.
struct QuadProblem {
  Eigen::MatrixXd form;
  Eigen::MatrixXd loads;
  Eigen::MatrixXd given;
};

// Errors count in proportion to their distance from the vertex. No polynomial can follow the limit
// there, and without this the attempt would leave waves further out.
void set_energy(SmoothFan& fan, const Eigen::MatrixXd& map, std::vector<Rings>& basis,
                QuadProblem& problem) {
  const double spoke = map.row(side - 1).norm();
  const std::vector<QuadraturePoint> points = quadrature();
  const int count = (partial_count - first_of_order_2) * static_cast<int>(points.size());
  Eigen::MatrixXd rows(count, pole_count);
  Eigen::MatrixXd wanted = Eigen::MatrixXd::Zero(count, fan.point_count());
  int row = 0;
  for (const auto [u, v, weight] : points) {
    const Point place = in_plane(map, u, v);
    const Eigen::Vector2d below = fan.parameters_of(place, u, v);
    Eigen::MatrixXd of_limit(partial_count, fan.point_count());
    for (int k = 0; k < fan.point_count(); ++k)
      of_limit.col(k) = partials_of(basis[k], below).col(0);
    of_limit = partials_in_plane(partials_of(fan.map(), below).leftCols(2) / spoke, of_limit);

    const Eigen::MatrixXd of_poles = partials_of_poles(u, v);
    const Eigen::MatrixXd of_map = times(of_poles, map) / spoke;
    const Eigen::MatrixXd of_cap = partials_in_plane(of_map, of_poles);
    const double area = weight * (of_map(0, 0) * of_map(1, 1) - of_map(0, 1) * of_map(1, 0));
    FAIRSHELL_ASSERT(area > 0);
    for (int k = first_of_order_2; k < partial_count; ++k, ++row) {
      const double scale = tensor_weight(k) * std::sqrt(area * place.norm() / spoke);
      rows.row(row) = (k < first_of_order_3 ? scale : blur(fan.valence()) * scale) * of_cap.row(k);
      if (k < first_of_order_3) wanted.row(row) = scale * of_limit.row(k);
    }
  }
  problem.form = transposed_times(rows, rows);
  problem.loads = transposed_times(rows, wanted);
}

// The poles beside the vertex lie along the limit's tangents, as far out as in the planar map.
void set_given_poles(SmoothFan& fan, const Eigen::MatrixXd& map, std::vector<Rings>& basis,
                     QuadProblem& problem) {
  const auto frame_of = [](const Rings& limit) {
    return limit.quad().neighbourhood->corner_limit().apply(limit.quad().points);
  };
  const double reach = map.row(1).norm() / frame_of(fan.map()).row(1).norm();
  const double angle = 2 * pi / fan.valence();
  problem.given.resize(pole_count, fan.point_count());
  for (int k = 0; k < fan.point_count(); ++k) {
    const Net rim = rim_of(basis[k].ring(0));
    for (int pole = 0; pole < pole_count; ++pole) problem.given(pole, k) = rim[pole].x();
    const Eigen::Vector2d tangents = reach * frame_of(basis[k]).col(0).tail<2>();
    problem.given(1, k) = tangents[0];
    problem.given(side, k) = std::cos(angle) * tangents[0] + std::sin(angle) * tangents[1];
  }
}

QuadProblem quad_problem(SmoothFan& fan, const Eigen::MatrixXd& map) {
  std::vector<Rings> basis;
  basis.reserve(fan.point_count());
  for (int k = 0; k < fan.point_count(); ++k) basis.push_back(fan.basis_function(k));
  QuadProblem problem;
  set_energy(fan, map, basis, problem);
  set_given_poles(fan, map, basis, problem);
  return problem;
}

/// Solves for a wave of each own point at each frequency, and adds the waves up again.
Eigen::MatrixXd stencils_of(const SmoothFan& fan, const QuadProblem& problem) {
  const int valence = fan.valence();
  Eigen::MatrixXd stencils = Eigen::MatrixXd::Zero(pole_count, own_count * valence);
  for (int frequency = 0; 2 * frequency <= valence; ++frequency) {
    const auto phase = [&](int turns) {
      return std::polar(1.0, 2 * pi * (frequency * turns % valence) / valence);
    };
    const auto waves_of = [&](const Eigen::MatrixXd& columns) {
      Waves waves = Waves::Zero(pole_count, own_count);
      for (int k = 0; k < own_count * valence; ++k) {
        const VertexId point = fan.own_points(k / own_count)[k % own_count];
        if (point.valid())
          waves.col(k % own_count) += phase(k / own_count) * columns.col(point.index());
      }
      return waves;
    };
    const Waves caps = least_waves(valence, frequency, problem.form, waves_of(problem.loads),
                                   waves_of(problem.given), Held::tangents);
    // The wave of the opposite frequency is the conjugate, unless it is the same wave.
    const double share = (2 * frequency % valence == 0 ? 1.0 : 2.0) / valence;
    for (int turns = 0; turns < valence; ++turns) {
      stencils.middleCols<own_count>(own_count * turns) +=
          share * (std::conj(phase(turns)) * caps).real();
    }
  }
  return stencils;
}

}  // namespace

Cap::Cap(int valence) {
  SmoothFan fan(valence);
  const Eigen::MatrixXd map = planar_map(fan);
  for (int i = 0; i < cap_sample_count; ++i) {
    for (int j = 0; j < cap_sample_count; ++j) {
      const double u = cap_samples[i];
      const double v = cap_samples[j];
      limit_parameters_[i][j] = fan.parameters_of(in_plane(map, u, v), u, v);
    }
  }
  own_points_ = fan.own_points(0);
  stencils_ = PackedMatrix(stencils_of(fan, quad_problem(fan, map)));
}

std::vector<Net> Cap::nets(const std::vector<Rings>& limit) const {
  const std::vector<Vector> offsets = own_offsets(limit, own_points_);
  std::vector<Net> nets(limit.size());
  std::array<Point, pole_count + PackedMatrix::lanes> padded;
  for (std::size_t i = 0; i < nets.size(); ++i) {
    stencils_.apply(&offsets[own_count * i], padded.data());
    std::copy_n(padded.begin(), pole_count, nets[i].begin());
  }
  return nets;
}

}  // namespace fairshell::g2
