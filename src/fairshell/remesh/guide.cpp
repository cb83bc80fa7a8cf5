// A cross is the fourth power of its direction, as a complex number in the vertex's tangent plane
// (Knöppel, Crane, Pinkall and Schröder 2013). The field minimises its Dirichlet energy plus its
// distance from the wanted directions. Diffusing and normalising in turn (Viertel and Osting 2019)
// then lets opposite singularities that lie close together cancel.
#include "fairshell/remesh/guide.hpp"

#include <algorithm>
#include <complex>
#include <set>

#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/numerics/closest_point.hpp"
#include "fairshell/remesh/curvature.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

using Complex = std::complex<double>;

/// A vector in the tangent plane of the cross, whose direction is the real axis.
Complex in_plane(const Cross& frame, const Vector& vector) {
  return {vector.dot(frame.direction), vector.dot(frame.normal.cross(frame.direction))};
}

Complex unit(Complex z) {
  const double length = std::sqrt(std::norm(z));
  return length > 0 ? z / length : 1;
}

Complex fourth_power(Complex z) {
  return unit(z * z) * unit(z * z);
}

/// Takes a cross at `from` to the parallel one at `to`.
Complex transport(const Cross& from, const Cross& to, const Vector& edge) {
  return fourth_power(in_plane(to, edge) * std::conj(in_plane(from, edge)));
}

struct Alignment {
  double weight = 0;
  /// The weighted sum of the wanted crosses.
  Complex pull = 0;

  void add(double strength, Complex cross) {
    weight += strength;
    pull += strength * cross;
  }
};

Alignment alignment_at(const TriangleMesh& mesh, const Guide& frames, VertexId v,
                       const Eigen::Matrix3d& shape) {
  constexpr double curvature_weight = 0.5;
  constexpr double feature_weight = 3;
  const Cross& frame = frames[v];
  const Vector second = frame.normal.cross(frame.direction);
  // Twice the angle of a principal direction, as long as the difference of the curvatures.
  const Complex principal(frame.direction.dot(shape * frame.direction) - second.dot(shape * second),
                          2 * second.dot(shape * frame.direction));
  double area = 0;
  Alignment alignment;
  for (const HalfedgeId h : mesh.fan(v)) {
    area += mesh.area_vector(mesh.face(h)).norm() / 3;
    if (mesh.kinds[mesh.to(h)] == VertexKind::on_feature) {
      alignment.add(feature_weight, fourth_power(in_plane(frame, frames[mesh.to(h)].direction)));
    }
  }
  alignment.add(curvature_weight * area * std::norm(principal), unit(principal * principal));
  return alignment;
}

/// Turns the direction of each smooth vertex into the field's.
void solve_cross_field(const TriangleMesh& mesh, Guide& guide) {
  constexpr int diffusions = 16;
  // Beside a Laplacian of about 3.5, this diffuses over some ten edges in each step.
  constexpr double inertia = 0.01;
  const IdVector<VertexId, Eigen::Matrix3d> shapes = shape_operators(mesh, 5);
  const int rows = 2 * mesh.points.count();
  Triplets entries;
  const auto add = [&](VertexId row, VertexId column, Complex z) {
    const int i = 2 * row.index();
    const int j = 2 * column.index();
    entries.insert(
        entries.end(),
        {{i, j, z.real()}, {i, j + 1, -z.imag()}, {i + 1, j, z.imag()}, {i + 1, j + 1, z.real()}});
  };
  IdVector<VertexId, Complex> pulls(mesh.points.size());
  for (const VertexId v : mesh.vertices()) {
    double diagonal = inertia;
    if (mesh.is_smooth(v)) {
      const Alignment alignment = alignment_at(mesh, guide, v, shapes[v]);
      pulls[v] = alignment.pull;
      diagonal += alignment.weight;
      for (const HalfedgeId h : mesh.fan(v)) {
        if (!mesh.is_smooth(mesh.to(h))) continue;
        const double weight = std::min(mesh.cotangent_weight(h), 3.0);
        diagonal += weight;
        add(v, mesh.to(h), -weight * transport(guide[mesh.to(h)], guide[v], mesh.along(h)));
      }
    }
    add(v, v, diagonal);
  }
  const Cholesky solver(sparse_matrix(rows, rows, entries), {});

  Eigen::MatrixXd field = Eigen::MatrixXd::Zero(rows, 1);
  const auto at = [&](VertexId v) {
    return Complex(field(2 * v.index()), field(2 * v.index() + 1));
  };
  for (int step = 0; step < diffusions; ++step) {
    for (const VertexId v : mesh.vertices()) {
      // The first step has only a trace of a start, for a part on which nothing pulls.
      const Complex source = pulls[v] + (step == 0 ? 1e-9 : inertia) * unit(at(v));
      field(2 * v.index()) = source.real();
      field(2 * v.index() + 1) = source.imag();
    }
    field = solver.solve(field);
  }
  for (const VertexId v : mesh.vertices()) {
    if (!mesh.is_smooth(v)) continue;
    Cross& cross = guide[v];
    const double angle = std::arg(at(v)) / 4;
    cross.direction =
        std::cos(angle) * cross.direction + std::sin(angle) * cross.normal.cross(cross.direction);
  }
}

void count_singularities(const TriangleMesh& mesh, Guide& guide) {
  for (const FaceId f : mesh.faces()) {
    const Cross plane{mesh.normal(f), mesh.along(mesh.sides(f)[0]).normalized()};
    const auto cross = [&](VertexId v) {
      return fourth_power(in_plane(plane, guide[v].direction));
    };
    double turn = 0;
    VertexId inner;
    bool at_corner = false;
    for (const HalfedgeId h : mesh.sides(f)) {
      turn += std::arg(cross(mesh.to(h)) * std::conj(cross(mesh.from(h))));
      if (mesh.is_smooth(mesh.from(h))) inner = mesh.from(h);
      at_corner = at_corner || mesh.kinds[mesh.from(h)] == VertexKind::corner;
    }
    if (inner.valid() && !at_corner && std::abs(turn) > pi) ++guide[inner].singularities;
  }
}

void choose_densities(const TriangleMesh& mesh, double tolerance, Guide& guide) {
  // A spline misses a change of curvature k by about k h² / 14, where h is its spacing.
  constexpr double spline_accuracy = 14;
  constexpr double most_turn = 0.7;
  constexpr double most_aspect = 5;
  double area = 0;
  for (const FaceId f : mesh.faces()) area += mesh.area_vector(f).norm();
  const double least = std::min(std::sqrt(100 / area), 1 / (2 * tolerance));
  const auto density = [&](double curvature) {
    return std::max(
        {least, std::sqrt(curvature / (spline_accuracy * tolerance)), curvature / most_turn});
  };
  const IdVector<VertexId, Eigen::Matrix3d> shapes = shape_operators(mesh, 1);
  for (const VertexId v : mesh.vertices()) {
    Cross& cross = guide[v];
    const double along = (shapes[v] * cross.direction).norm();
    const double across = std::sqrt(std::max(0.0, shapes[v].squaredNorm() - along * along));
    const double own = mesh.is_smooth(v) ? 0 : feature_shape(mesh, v).curvature;
    const double most = 1 / (2 * tolerance);
    cross.density_along = std::min(density(std::max(along, own)), std::max(most, 4 * least));
    cross.density_across = std::min(density(across), std::max(most, 4 * least));
    const double floor = std::max(cross.density_along, cross.density_across) / most_aspect;
    cross.density_along = std::max(cross.density_along, floor);
    cross.density_across = std::max(cross.density_across, floor);
  }
}

/// How far it is from the reflex corner that `line` leaves to the nearest feature across its face,
/// or `reach` if that is less.
double room_at_corner(const TriangleMesh& mesh, HalfedgeId line, double reach) {
  // With the corner's own features. Anything at a smaller angle lies beside it.
  constexpr double most_cosine = 0.2;
  const Point& corner = mesh.start(line);
  const Vector ahead = mesh.along(line).normalized();
  const Vector behind = -mesh.along(mesh.previous_line(line)).normalized();
  std::set<FaceId> reached{mesh.face(line)};
  for (std::vector<FaceId> pending{mesh.face(line)}; !pending.empty();) {
    const FaceId f = pending.back();
    pending.pop_back();
    for (const HalfedgeId h : mesh.sides(f)) {
      const double t = closest_on_segment(corner, mesh.start(h), mesh.points[mesh.to(h)]);
      const Vector way = mesh.start(h) + t * mesh.along(h) - corner;
      if (way.norm() >= reach) continue;
      if (!mesh.is_feature(h)) {
        if (reached.insert(mesh.face(mesh.twin(h))).second)
          pending.push_back(mesh.face(mesh.twin(h)));
      } else if (mesh.from(h) != mesh.from(line) && mesh.to(h) != mesh.from(line) &&
                 std::max(way.dot(ahead), way.dot(behind)) < most_cosine * way.norm()) {
        reach = way.norm();
      }
    }
  }
  return reach;
}

/// The limit folds at a reflex corner unless the quads there are about square, so on the rim of a
/// thin wall they must be as short as it is wide.
void make_room_at_corners(const TriangleMesh& mesh, double tolerance, Guide& guide) {
  constexpr double quads_across = 1.2;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (!mesh.is_feature(h) || mesh.halfedges[h].right_angles <= 2) continue;
    Cross& cross = guide[mesh.from(h)];
    const double size = 1 / std::min(cross.density_along, cross.density_across);
    const double room = room_at_corner(mesh, h, quads_across * size);
    for (double* density : {&cross.density_along, &cross.density_across})
      *density = std::max(*density, std::min(quads_across / room, 1 / tolerance));
  }
}

}  // namespace

void grade_densities(const TriangleMesh& mesh, Guide& guide) {
  // Each quad may be this much larger than its neighbour.
  constexpr double growth = 0.35;
  constexpr int most_passes = 30;
  const auto raise = [](double& density, double neighbour, double distance) {
    const double least = 1 / (1 / neighbour + growth * distance);
    const bool matters = least > 1.02 * density;
    density = std::max(density, least);
    return matters;
  };
  bool changed = true;
  for (int pass = 0; changed && pass < most_passes; ++pass) {
    changed = false;
    for (const VertexId v : mesh.vertices()) {
      Cross& own = guide[v];
      mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
        const auto [along, across] = guide[w].densities_as(own);
        const double distance = mesh.along(h).norm();
        changed |= raise(own.density_along, along, distance);
        changed |= raise(own.density_across, across, distance);
      });
    }
  }
}

Guide make_guide(const TriangleMesh& mesh, double tolerance) {
  Guide guide;
  for (const VertexId v : mesh.vertices()) {
    Vector normal = mesh.normal(v);
    if (normal.isZero()) normal = Vector::UnitZ();
    guide.add(
        {normal, mesh.is_smooth(v) ? normal.unitOrthogonal() : feature_shape(mesh, v).tangent});
  }
  solve_cross_field(mesh, guide);
  count_singularities(mesh, guide);
  choose_densities(mesh, tolerance, guide);
  make_room_at_corners(mesh, tolerance, guide);
  grade_densities(mesh, guide);
  return guide;
}

}  // namespace fairshell::remesh
