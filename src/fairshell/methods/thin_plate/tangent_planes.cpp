#include "fairshell/methods/thin_plate/tangent_planes.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Geometry>

namespace fairshell::thin_plate {
namespace {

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
    const double trust = std::min(1.0, (least_cosine - 0.4) / 0.3);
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
    using Monomials = Eigen::Matrix<double, 6, 1>;
    Point origin = Point::Zero();
    for_points([&](const Point& p, double weight) { origin += weight * p; });
    const Vector x_axis = normal.unitOrthogonal() / size;
    const Vector y_axis = normal.cross(x_axis);

    Eigen::Matrix<double, 6, 6> products = 1e-12 * Eigen::Matrix<double, 6, 6>::Identity();
    Monomials sums = Monomials::Zero();
    Monomials averaged = Monomials::Zero();
    for_points([&](const Point& p, double weight) {
      const double x = x_axis.dot(p - origin);
      const double y = y_axis.dot(p - origin);
      const Monomials terms{1, x, y, x * x, std::sqrt(2.0) * x * y, y * y};
      products += terms * terms.transpose();
      sums += normal.dot(p - origin) * terms;
      averaged += weight * terms;
    });
    return -products.llt().solve(sums).tail<3>().dot(averaged.tail<3>());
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
