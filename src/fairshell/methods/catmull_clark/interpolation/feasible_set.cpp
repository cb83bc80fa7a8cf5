// Three kinds of requirement are kept in three ways, the cheapest first. A lock is a 3 x 3
// projection of one point's move. An interpolated vertex is eliminated: its point moves so as to
// cancel its neighbours' effect on its limit. All other equations are rewritten over the points
// that are left, with the locks applied, so that projecting onto them disturbs neither of the first
// two.
#include "fairshell/methods/catmull_clark/interpolation/feasible_set.hpp"

#include <map>

#include "fairshell/methods/catmull_clark/interpolation/conflict.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {
namespace {

/// In sizes of the mesh and of the misses. Equations that need more all but contradict each other.
constexpr double furthest_move = 100;
/// Of the mesh's size. A larger residual after refinement is a contradiction.
constexpr double equation_precision = 1e-10;
/// Of the distance from the origin: what the coordinates of a distant mesh have lost.
constexpr double position_rounding = 1e-14;

/// Each makes up for most of what the shift in the factors left of the residual.

constexpr int refinement_steps = 4;

/// The rows of `matrix` that `ids` name, `stride` for each, transposed and without empty rows.
/// `used` gets the column of `matrix` that each row of the result was.
SparseMatrix compact_transpose(const SparseMatrix& matrix, const std::vector<VertexId>& ids,
                               int stride, std::vector<int>& used) {
  std::map<int, int> rows;
  Triplets entries;
  const int columns = stride * static_cast<int>(ids.size());
  for (int column = 0; column < columns; ++column) {
    const int source = stride * ids[column / stride].index() + column % stride;
    for (SparseMatrix::InnerIterator entry(matrix, source); entry; ++entry) {
      const auto [row, is_new] = rows.try_emplace(entry.index(), static_cast<int>(used.size()));
      if (is_new) used.push_back(entry.index());
      entries.emplace_back(row->second, column, entry.value());
    }
  }
  return sparse_matrix(static_cast<int>(used.size()), columns, entries);
}

}  // namespace

FeasibleSet::FeasibleSet(const ControlNet& net, Requirements requirements)
    : requirements_(std::move(requirements)),
      locks_(net, requirements_),
      following_(following_matrix()),
      followers_(sparse_transpose(following_)),
      equations_(rows_over_unknowns(), {dependent_rows_shift}),
      columns_(sparse_transpose(equations_.rows())) {}

SparseMatrix FeasibleSet::following_matrix() const {
  SparseMatrix following = requirements_.limits;
  for (int row = 0; row < following.rows(); ++row) {
    const double own = following.coeff(row, requirements_.vertices[row].index());
    FAIRSHELL_ASSERT(own > 0);
    for (SparseMatrix::InnerIterator entry(following, row); entry; ++entry)
      entry.valueRef() /= -own;
  }
  following.prune(
      [&](int /*row*/, int column, double) { return !locks_.is_held(VertexId(column)); });
  return following;
}

SparseMatrix FeasibleSet::rows_over_unknowns() const {
  const SparseMatrix& rows = requirements_.rows;
  const std::vector<VertexId>& vertices = requirements_.vertices;
  Triplets entries;
  for (int row = 0; row < rows.rows(); ++row) {
    std::map<VertexId, Vector> terms;
    const auto add = [&](int point, int axis, double weight) {
      terms.try_emplace(VertexId(point), Vector::Zero()).first->second[axis] += weight;
    };
    for (SparseMatrix::InnerIterator entry(rows, row); entry; ++entry) {
      const VertexId v(entry.index() / 3);
      add(v.index(), entry.index() % 3, entry.value());
      const auto found = std::lower_bound(vertices.begin(), vertices.end(), v);
      if (found == vertices.end() || *found != v) continue;
      for (SparseMatrix::InnerIterator lead(following_, found - vertices.begin()); lead; ++lead) {
        add(lead.index(), entry.index() % 3, entry.value() * lead.value());
      }
    }
    for (const auto& [v, term] : terms) {
      const Vector allowed = locks_.allowed(v, term);
      for (int axis = 0; axis < 3; ++axis) {
        if (allowed[axis] != 0) entries.emplace_back(row, 3 * v.index() + axis, allowed[axis]);
      }
    }
  }
  return sparse_matrix(static_cast<int>(rows.rows()), static_cast<int>(rows.cols()), entries);
}

void FeasibleSet::project(Eigen::VectorXd& change) const {
  parallel_for(
      IdRange<VertexId>(0, static_cast<int>(change.size() / 3)),
      [&](VertexId v) {
        if (locks_.is_free(v)) return;
        const Vector move = change.segment<3>(3 * v.index());
        change.segment<3>(3 * v.index()) = locks_.allowed(v, move);
      },
      points_per_task);
  equations_.project(change);
}

void FeasibleSet::follow(Eigen::VectorXd& change) const {
  const PointMatrix moves = multiply(following_, as_points(change));
  for (int row = 0; row < moves.rows(); ++row) {
    as_points(change).row(requirements_.vertices[row].index()) = moves.row(row);
  }
}

void FeasibleSet::allow(Eigen::VectorXd& change) const {
  project(change);
  follow(change);
}

void FeasibleSet::reduce(Eigen::VectorXd& forces) const {
  for (int row = 0; row < following_.rows(); ++row) {
    const Vector force = forces.segment<3>(3 * requirements_.vertices[row].index());
    for (SparseMatrix::InnerIterator lead(following_, row); lead; ++lead) {
      forces.segment<3>(3 * lead.index()) += lead.value() * force;
    }
  }
  project(forces);
}

void FeasibleSet::meet_vertices(const PointMatrix& first_misses, Eigen::VectorXd& change) const {
  const SparseMatrix& limits = requirements_.limits;
  const PointMatrix misses = first_misses - multiply(limits, as_points(change));
  for (int row = 0; row < misses.rows(); ++row) {
    const VertexId v = requirements_.vertices[row];
    if (locks_.is_outside(v)) continue;
    as_points(change).row(v.index()) += misses.row(row) / limits.coeff(row, v.index());
  }
}

void FeasibleSet::satisfy(ControlNet& net) const {
  Eigen::VectorXd start = offsets_from(requirements_.origin, net.cage.points);
  const PointMatrix vertex_misses =
      requirements_.targets - multiply(requirements_.limits, as_points(start));
  const Eigen::VectorXd row_misses = requirements_.values - apply_rows(requirements_.rows, start);
  // On a large net, fresh pages for a second vector would cost more than the work.
  Eigen::VectorXd change = std::move(start);
  change.setZero();
  meet_vertices(vertex_misses, change);

  if (requirements_.rows.rows() > 0) {
    const auto residual = [&]() -> Eigen::VectorXd {
      return row_misses - apply_rows(requirements_.rows, change);
    };
    const double size = net.base().diagonal();
    const double furthest = furthest_move * (size + residual().lpNorm<Eigen::Infinity>());
    const Eigen::VectorXd first_multipliers = equations_.multipliers(residual());
    for (int step = 0; step < refinement_steps; ++step) {
      change += equations_.least_change(residual());
      meet_vertices(vertex_misses, change);
    }
    const double rounding =
        equation_precision * size + position_rounding * requirements_.origin.norm();
    if (!(residual().lpNorm<Eigen::Infinity>() <= rounding) ||
        change.lpNorm<Eigen::Infinity>() > furthest) {
      throw Error(ErrorCode::invalid_constraint,
                  describe_conflict(net, requirements_, locks_, first_multipliers));
    }
  }
  add_change(change, net.cage.points);
}

FeasibleMoves FeasibleSet::among(const std::vector<VertexId>& unknowns) const {
  const int count = static_cast<int>(unknowns.size());
  FAIRSHELL_ASSERT(std::none_of(unknowns.begin(), unknowns.end(),
                                [&](VertexId v) { return locks_.is_held(v); }));
  std::vector<int> followers;
  const SparseMatrix following = compact_transpose(followers_, unknowns, 1, followers);
  Triplets spread;
  spread.reserve(count + following.nonZeros());
  for (int row = 0; row < count; ++row) spread.emplace_back(row, row, 1);
  for (int row = 0; row < following.rows(); ++row) {
    for (SparseMatrix::InnerIterator entry(following, row); entry; ++entry)
      spread.emplace_back(count + row, entry.index(), entry.value());
  }
  FeasibleMoves local{
      unknowns, sparse_matrix(count + static_cast<int>(followers.size()), count, spread), {}};
  for (const int row : followers) local.moved.push_back(requirements_.vertices[row]);

  std::vector<int> rows;
  local.project = [this, unknowns,
                   equations = ConstraintProjection(compact_transpose(columns_, unknowns, 3, rows),
                                                    {dependent_rows_shift})](PointMatrix& change) {
    for (int row = 0; row < change.rows(); ++row)
      change.row(row) = locks_.allowed(unknowns[row], change.row(row));
    equations.project(Eigen::VectorXd::Map(change.data(), change.size()));
  };
  return local;
}

Eigen::VectorXd offsets_from(const Point& origin, const std::vector<Point>& points) {
  Eigen::VectorXd offsets(3 * points.size());
  for (std::size_t i = 0; i < points.size(); ++i) offsets.segment<3>(3 * i) = points[i] - origin;
  return offsets;
}

void add_change(const Eigen::VectorXd& change, IdVector<VertexId, Point>& points) {
  for (const VertexId v : points.ids()) {
    // Adding zero would still turn -0 into 0.
    const Vector move = change.segment<3>(3 * v.index());
    if (move != Vector::Zero()) points[v] += move;
  }
}

}  // namespace fairshell::interpolation
