// Subdividing x, y and z alike treats the points as evenly spaced. Over its tangent plane the
// surface is locally a paraboloid, and a rule that would reproduce it from a regular lattice misses
// it from an uneven one, by the paraboloid's quadratic part averaged with the rule's weights. So
// for each new point a paraboloid is fitted to the old points round it, and the point is moved
// along the normal by that amount.
#include "fairshell/methods/thin_plate/tangent_planes.hpp"

#include <Eigen/Geometry>

#include "fairshell/numerics/quadratic_forms.hpp"

namespace fairshell::thin_plate {
namespace {

/// Of the largest angle between a cell's normal and the mean. From about 66° the cells are no
/// height field over the tangent plane, and there is no correction.
constexpr double untrusted_cosine = 0.4;
/// The correction fades in over this range of the cosine, so that it makes no step. It is whole
/// below about 45°.
constexpr double trust_ramp = 0.3;
/// Keeps the fit definite where the points lie on one conic of the tangent plane.
constexpr double paraboloid_shift = 1e-12;

/// Along one axis: the three or four old knots round a new one, and their weights in the polynomial
/// through them.
struct Window {
  int first = 0;
  int count = 0;
  Eigen::Vector4d weights = Eigen::Vector4d::Ones();
};

Window window(int fine_index, int coarse_count) {
  Window near;
  near.count = std::min(3 + fine_index % 2, coarse_count);
  near.first = std::clamp(fine_index / 2 - 1, 0, coarse_count - near.count);
  const double t = fine_index / 2.0 - near.first;
  for (int k = 0; k < near.count; ++k) {
    for (int other = 0; other < near.count; ++other) {
      if (other != k) near.weights[k] *= (t - other) / (k - other);
    }
  }
  return near;
}

class Neighbourhood {
 public:
  Neighbourhood(const Net& coarse, int i, int j)
      : net_(coarse), u_(window(i, coarse.rows())), v_(window(j, coarse.columns())) {}

  Vector correction() const {
    Vector area = Vector::Zero();
    for_cells([&](const Vector& cell_area) { area += cell_area; });
    const Vector normal = area.normalized();
    // Fades out as the neighbourhood ceases to be a height field over its tangent plane.
    double least_cosine = 1;
    for_cells([&](const Vector& cell_area) {
      least_cosine = std::min(least_cosine, cell_area.normalized().dot(normal));
    });
    const double trust = std::min(1.0, (least_cosine - untrusted_cosine) / trust_ramp);
    if (!(trust > 0)) return Vector::Zero();
    return trust * lift(normal, std::sqrt(area.norm())) * normal;
  }

 private:
  Point point(int k, int l) const { return net_.point(u_.first + k, v_.first + l); }

  template <class Visit>
  void for_points(const Visit& visit) const {
    for (int l = 0; l < v_.count; ++l) {
      for (int k = 0; k < u_.count; ++k) visit(point(k, l), u_.weights[k] * v_.weights[l]);
    }
  }

  template <class Visit>
  void for_cells(const Visit& visit) const {
    for (int l = 1; l < v_.count; ++l) {
      for (int k = 1; k < u_.count; ++k) {
        visit((point(k, l) - point(k - 1, l - 1)).cross(point(k - 1, l) - point(k, l - 1)));
      }
    }
  }

  /// Fits a paraboloid over the tangent plane. Slid along it onto a regular lattice, the neighbours
  /// would put the new point on it; where they are, they miss it by the opposite of this.
  double lift(const Vector& normal, double size) const {
    Point origin = Point::Zero();
    for_points([&](const Point& p, double weight) { origin += weight * p; });
    const Vector x_axis = normal.unitOrthogonal() / size;
    const Vector y_axis = normal.cross(x_axis);

    Eigen::Matrix<double, 6, 6> products;
    Eigen::Matrix<double, 6, 1> fit;
    for (int a = 0; a < 6; ++a) {
      for (int b = 0; b < 6; ++b) products(a, b) = a == b ? paraboloid_shift : 0;
      fit[a] = 0;
    }
    std::array<double, 6> averaged{};
    for_points([&](const Point& p, double weight) {
      const double x = x_axis.dot(p - origin);
      const double y = y_axis.dot(p - origin);
      const double height = normal.dot(p - origin);
      const std::array<double, 6> terms{1, x, y, x * x, std::sqrt(2.0) * x * y, y * y};
      for (int b = 0; b < 6; ++b) {
        for (int a = b; a < 6; ++a) products(a, b) += terms[a] * terms[b];
        fit[b] += height * terms[b];
        averaged[b] += weight * terms[b];
      }
    });
    solve_normal_equations(products, fit);
    return -(fit[3] * averaged[3] + fit[4] * averaged[4] + fit[5] * averaged[5]);
  }

  const Net& net_;
  Window u_;
  Window v_;
};

}  // namespace

void reparameterise(const Net& coarse, Net& fine) {
  // A single row of quads does not determine a paraboloid.
  if (std::min(coarse.rows(), coarse.columns()) < 3) return;
  for_columns(16 * fine.rows(), fine.columns(), [&](int j) {
    for (int i = 0; i < fine.rows(); ++i) {
      if (i % 2 == 0 && j % 2 == 0) continue;
      fine.set(i, j, fine.point(i, j) + Neighbourhood(coarse, i, j).correction());
    }
  });
}

}  // namespace fairshell::thin_plate
