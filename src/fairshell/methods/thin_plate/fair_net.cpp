// The surface is a thin-plate limit through the points, taken one coordinate at a time, with the
// points of its first level corrected for their uneven spacing (tangent_planes.hpp). CAD needs a
// spline, so the bicubic through that limit at the knots of level 0 is compared with the limit at
// the next level, and so on through the levels until one is within the tolerance.
#include "fairshell/methods/thin_plate/fair_net.hpp"

#include <Eigen/Geometry>

#include "fairshell/methods/thin_plate/limit.hpp"

namespace fairshell::thin_plate {
namespace {

/// A cell's doubled area over its squared diagonal. A thinner one has no reliable normal.
constexpr double least_cell_shape = 1e-3;
/// A distance within the surface counts this many times less than one along the normal.
constexpr double sliding_discount = 16;
/// Of the tolerance, for the limit itself, which leaves nearly all of it to the spline.
constexpr double limit_error_share = 1.0 / 16;

/// Orthonormal directions at an origin.
struct Axes {
  Point origin;
  Vector x = Vector::UnitX();
  Vector y = Vector::UnitY();
  Vector z = Vector::UnitZ();

  Point to_local(const Point& point) const {
    const Vector offset = point - origin;
    return {x.dot(offset), y.dot(offset), z.dot(offset)};
  }
  Point to_world(const Point& local) const {
    return origin + (local.x() * x + local.y() * y + local.z() * z);
  }
};

/// Axes that turn with the net. The solves are iterative, so only in these does a flat net stay
/// exactly flat, and a turned copy give exactly the turned surface.
Axes own_axes(const Net& net) {
  const int last_u = net.rows() - 1;
  const int last_v = net.columns() - 1;
  const int i = last_u / 2;
  const int j = last_v / 2;
  const Vector diagonal = net.point(i + 1, j + 1) - net.point(i, j);
  const Vector normal = diagonal.cross(net.point(i, j + 1) - net.point(i + 1, j));
  if (!(normal.norm() > least_cell_shape * diagonal.squaredNorm())) return {net.point(i, j)};
  return {net.point(i, j), diagonal.normalized(), normal.cross(diagonal).normalized(),
          normal.normalized()};
}

template <class Map>
void transform(Net& net, const Map& map) {
  for (int j = 0; j < net.columns(); ++j) {
    for (int i = 0; i < net.rows(); ++i) net.set(i, j, map(net.point(i, j)));
  }
}

Net net_limit(const Net& points, ThinPlateScheme scheme, int level, double precision,
              const Progress& progress) {
  double done = 0;
  return points.mapped([&](const Grid& values) {
    ++done;
    return limit_through(values, scheme, level, precision, progress.part((done - 1) / 3, done / 3))
        .values;
  });
}

/// Sliding within the surface changes no shape, and so counts for little, except across the
/// boundary.
double distance_to_limit(const Net& spline, const Net& limit) {
  const Net surface =
      spline.mapped([&](const Grid& grid) { return values_at_knots(grid, limit.rows()); });
  const int last_u = limit.rows() - 1;
  const int last_v = limit.columns() - 1;
  Eigen::ArrayXd worst = Eigen::ArrayXd::Zero(limit.columns());
  for_columns(limit.rows(), limit.columns(), [&](int j) {
    for (int i = 0; i <= last_u; ++i) {
      const Vector offset = surface.point(i, j) - limit.point(i, j);
      double distance = offset.norm();
      if (i > 0 && j > 0 && i < last_u && j < last_v) {
        const Vector area = (limit.point(i + 1, j) - limit.point(i - 1, j))
                                .cross(limit.point(i, j + 1) - limit.point(i, j - 1));
        distance = std::abs(offset.dot(area.normalized())) + distance / sliding_discount;
      }
      worst[j] = std::max(worst[j], distance);
    }
  });
  return sampling_allowance * worst.maxCoeff();
}

/// The spline of a level through the limit, which is given at a finer one, and through the points.
FairNet follow_limit(const Net& points, const Net& limit, int limit_level, int level) {
  FairNet fair{{}, level};
  for (int axis = 0; axis < 3; ++axis) {
    Grid values = old_knots(limit.coordinates[axis], limit_level - level);
    set_old_knots(values, points.coordinates[axis], level);
    fair.spline.coordinates[axis] = spline_through(std::move(values));
  }
  fair.deviation = distance_to_limit(fair.spline, limit);
  return fair;
}

}  // namespace

Net reparameterised_level(const Net& points, ThinPlateScheme scheme, double precision,
                          const Progress& progress) {
  Net fine = net_limit(points, scheme, 1, precision, progress);
  for (int axis = 0; axis < 3; ++axis)
    set_old_knots(fine.coordinates[axis], points.coordinates[axis]);
  reparameterise(points, fine);
  return fine;
}

FairNet fair_net(Net points, ThinPlateScheme scheme, double tolerance, const Progress& progress) {
  check_subdivided_size(points.coordinates[0], 2, tolerance);
  const Axes axes = own_axes(points);
  transform(points, [&](const Point& point) { return axes.to_local(point); });
  const double precision = limit_error_share * tolerance;
  const Net first = reparameterised_level(points, scheme, precision, progress.part(0, 0.2));

  Net limit = net_limit(first, scheme, 1, precision, progress.part(0.2, 0.8));
  FairNet fair = follow_limit(points, limit, 2, 0);
  while (!(fair.deviation <= tolerance)) {
    const int level = fair.level + 1;
    if (level > 1) {
      check_subdivided_size(points.coordinates[0], level + levels_needed(fair.deviation, tolerance),
                            tolerance);
      limit = net_limit(first, scheme, level, precision,
                        progress.part(1 - 0.2 / (level - 1), 1 - 0.2 / level));
    }
    fair = follow_limit(points, limit, level + 1, level);
  }
  transform(fair.spline, [&](const Point& point) { return axes.to_world(point); });
  return fair;
}

}  // namespace fairshell::thin_plate
