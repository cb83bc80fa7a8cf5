// Each quad comes with the net that is best for it alone. The cap must lie in the G1 space over the
// fan, so its seams have to move, at a cost that is a quadratic form. The unknowns of that space
// which the given poles determine are found by least squares, and the others minimise the cost. A
// prescribed normal is a linear condition on the tangents at the vertex, and is met by a correction
// of low rank. The free poles then follow the seam. Both systems depend on the fan's shape alone.
#include "fairshell/methods/catmull_clark/conversion/cap_fit.hpp"

#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/numerics/dense.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

bool is_given(const CapShape& shape, int face, int place) {
  const auto [i, j] = pole_order[place];
  if (place >= seam_size || i + j == 0) return true;
  return shape.fan == CapShape::Fan::open &&
         ((face == 0 && j == 0) || (face == shape.faces - 1 && i == 0));
}

/// The poles of a net's side for the cubic that leaves zero along the tangent and has these last
/// two.
std::array<Point, 8> cubic_side(const Vector& tangent, const Point& last_but_one,
                                const Point& last) {
  BezierPatch curve(3, 0);
  curve.pole(0, 0) = Point::Zero();
  curve.pole(1, 0) = tangent / 3;
  curve.pole(2, 0) = last + (last_but_one - last) * 8 / 3;
  curve.pole(3, 0) = last;
  const BezierPatch first = curve.restricted({0, 0.5, 0, 1}).elevated(4, 0);
  const BezierPatch second = curve.restricted({0.5, 1, 0, 1}).elevated(4, 0);
  std::array<Point, 8> poles;
  std::copy(first.begin(), first.end() - 1, poles.begin());
  std::copy(second.begin() + 1, second.end(), poles.begin() + 4);
  return poles;
}

std::vector<Point> rims_of(const std::vector<NetGrid>& nets) {
  std::vector<Point> rims(rim_size * nets.size());
  for (std::size_t row = 0; row < rims.size(); ++row) {
    const auto [i, j] = pole_order[row % rim_size];
    rims[row] = nets[row / rim_size](i, j);
  }
  return rims;
}

std::vector<Point> solved_by(const Cholesky& solver, std::vector<Point> points) {
  PointMatrix matrix(points.size(), 3);
  std::copy_n(as_matrix(points).data(), matrix.size(), matrix.data());
  solver.solve_points(matrix);
  std::copy_n(matrix.data(), matrix.size(), as_matrix(points).data());
  return points;
}

/// The rims, with the given poles of the seam in their places.
std::vector<Point> with_given_poles(std::vector<Point> rims, const CapShape& shape,
                                    const std::vector<NetGrid>& nets,
                                    const BoundingTangents& tangents) {
  for (int face = 0; face < shape.faces; ++face) rims[rim_size * face].setZero();
  if (shape.fan != CapShape::Fan::open) return rims;
  const auto first = cubic_side(tangents.first, nets.front()(6, 0), nets.front()(7, 0));
  const auto last = cubic_side(tangents.last, nets.back()(0, 6), nets.back()(0, 7));
  for (int place = 1; place < seam_size; ++place) {
    const auto [i, j] = pole_order[place];
    if (j == 0) rims[place] = first[i];
    if (i == 0) rims[rim_size * (shape.faces - 1) + place] = last[j];
  }
  return rims;
}

}  // namespace

Topology fan_topology(int faces, CapShape::Fan fan) {
  const int tips = faces + (fan == CapShape::Fan::open ? 1 : 0);
  FaceList quads;
  for (int i = 0; i < faces; ++i) quads.add({0, 1 + 2 * i, 2 + 2 * i, 1 + 2 * ((i + 1) % tips)});
  return {std::move(quads), 1 + faces + tips};
}

/// The space's unknowns fall into those that the given poles determine, and the rest.
struct CapFit::System {
  System(const CapShape& cap_shape, const SeamChange& seam);

  void factorise(const g1::Space& space, const Triplets& rim, const SeamChange& seam);

  CapShape shape;
  PackedMatrix seam_cost;
  PackedMatrix seam_response;
  Join inner_join = Join::tangent;
  /// The rim poles of all faces, over each kind of unknown; and those of them that are given.
  SparseMatrix from_fixed;
  SparseMatrix from_free;
  SparseMatrix given_from_fixed;
  Cholesky fixed_solver;
  Cholesky free_solver;
  /// The free tangents at the vertex come first among the free unknowns. A column for each: the
  /// cheapest change that moves it by one and leaves the others.
  Eigen::MatrixXd tangent_moves;
};

CapFit::System::System(const CapShape& cap_shape, const SeamChange& seam)
    : shape(cap_shape), seam_cost(seam.cost), seam_response(seam.response) {
  const Topology fan = fan_topology(shape.faces, shape.fan);
  IdVector<EdgeId, bool> sharp(fan.edge_count(), false);
  sharp[fan.edge(HalfedgeId(0))] = shape.fan == CapShape::Fan::dart;
  const g1::Space space(fan, sharp, [&](VertexId v, g1::StarShape& star) {
    if (v != VertexId(0)) {
      for (g1::Sector& sector : star.sectors) sector.angle = sector.faces * pi / 2;
    } else if (shape.fan == CapShape::Fan::open) {
      star.sectors[0].angle = shape.angle;
      star.tip = shape.tip;
    }
  });
  inner_join = space.join(fan.edge(HalfedgeId(3)));

  Triplets rim;
  for (const FaceId f : fan.faces()) {
    const SparseMatrix net = space.net_matrix(f);
    for (int place = 0; place < rim_size; ++place) {
      const auto [i, j] = pole_order[place];
      for (SparseMatrix::InnerIterator entry(net, 8 * j + i); entry; ++entry) {
        rim.emplace_back(rim_size * f.index() + place, entry.index(), entry.value());
      }
    }
  }
  factorise(space, rim, seam);
}

void CapFit::System::factorise(const g1::Space& space, const Triplets& rim,
                               const SeamChange& seam) {
  const auto in_given_row = [&](const auto& entry) {
    return is_given(shape, entry.row() / rim_size, entry.row() % rim_size);
  };
  std::vector<bool> is_fixed(space.unknowns(FaceId(0)).first, false);
  for (const auto& entry : rim) {
    if (in_given_row(entry)) is_fixed[entry.col()] = true;
  }
  std::vector<int> column;
  column.reserve(is_fixed.size());
  int fixed_count = 0;
  int free_count = 0;
  for (const bool fixed : is_fixed) column.push_back(fixed ? fixed_count++ : free_count++);

  Triplets fixed;
  Triplets free;
  Triplets given;
  for (const auto& entry : rim) {
    Triplets& kind = is_fixed[entry.col()] ? fixed : free;
    kind.emplace_back(entry.row(), column[entry.col()], entry.value());
    if (in_given_row(entry)) given.push_back(kind.back());
  }
  const int rows = rim_size * shape.faces;
  sparse_matrix(rows, fixed_count, fixed).swap(from_fixed);
  sparse_matrix(rows, free_count, free).swap(from_free);
  sparse_matrix(rows, fixed_count, given).swap(given_from_fixed);
  fixed_solver = Cholesky(transposed_times(given_from_fixed, given_from_fixed), {});

  Triplets cost;
  for (int first = 0; first < rows; first += rim_size) {
    for (int a = 0; a < seam_size; ++a) {
      for (int b = 0; b < seam_size; ++b) {
        cost.emplace_back(first + a, first + b, seam.cost(a, b));
      }
    }
  }
  const SparseMatrix weighted = transposed_times(sparse_matrix(rows, rows, cost), from_free);
  free_solver = Cholesky(transposed_times(from_free, weighted), {});

  const auto tangents = is_fixed.begin() + 1;
  const Eigen::Index count =
      std::count(tangents, tangents + space.star(VertexId(0)).tangent_count, false);
  Eigen::MatrixXd units = Eigen::MatrixXd::Zero(free_count, count);
  for (Eigen::Index k = 0; k < count; ++k) units(k, k) = 1;
  const Eigen::MatrixXd moves = free_solver.solve(units);
  Eigen::MatrixXd to_unit = moves.block(0, 0, count, count);
  if (count > 0) invert_in_place(to_unit);
  tangent_moves = times(moves, to_unit);
}

CapFit::CapFit(const CapShape& shape, const SeamChange& seam)
    : system_(std::make_unique<System>(shape, seam)) {}

CapFit::~CapFit() = default;

Join CapFit::inner_join() const {
  return system_->inner_join;
}

void CapFit::join(std::vector<NetGrid>& nets, const CapConstraints& constraints) const {
  const System& system = *system_;
  const int faces = system.shape.faces;
  FAIRSHELL_ASSERT(static_cast<int>(nets.size()) == faces);
  const Vector& normal = constraints.normal;
  const std::vector<Point> wanted = rims_of(nets);
  const std::vector<Point> given =
      with_given_poles(wanted, system.shape, nets, constraints.tangents);
  std::vector<Point> rim =
      times(system.from_fixed,
            solved_by(system.fixed_solver, transposed_times(system.given_from_fixed, given)));
  // Applies a matrix to how far one face's seam is from where it is wanted.
  const auto from_seam_change = [&](const PackedMatrix& matrix, int face, Vector* image) {
    std::array<Vector, seam_size> change;
    for (int k = 0; k < seam_size; ++k)
      change[k] = rim[rim_size * face + k] - wanted[rim_size * face + k];
    matrix.apply(change.data(), image);
  };

  std::vector<Vector> gradient(rim.size(), Vector::Zero());
  for (int face = 0; face < faces; ++face)
    from_seam_change(system.seam_cost, face, &gradient[rim_size * face]);
  // The Newton step, which is subtracted.
  std::vector<Vector> step =
      solved_by(system.free_solver, transposed_times(system.from_free, gradient));
  for (Eigen::Index k = 0; k < system.tangent_moves.cols(); ++k) {
    const Vector off_plane = step[k].dot(normal) * normal;
    for (Eigen::Index i = 0; i < system.tangent_moves.rows(); ++i)
      step[i] -= system.tangent_moves(i, k) * off_plane;
  }
  const std::vector<Vector> rim_step = times(system.from_free, step);
  for (std::size_t i = 0; i < rim.size(); ++i) rim[i] -= rim_step[i];

  for (int face = 0; face < faces; ++face) {
    static_assert(free_size % PackedMatrix::lanes == 0);
    std::array<Vector, free_size> response;
    from_seam_change(system.seam_response, face, response.data());
    for (int place = 0; place < 64; ++place) {
      const auto [i, j] = pole_order[place];
      nets[face].set(i, j,
                     place < rim_size ? rim[rim_size * face + place]
                                      : Vector(nets[face](i, j) + response[place - rim_size]));
    }
  }
}

}  // namespace fairshell
