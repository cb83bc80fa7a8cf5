#include "fairshell/methods/catmull_clark/interpolation/freedom.hpp"

#include <map>

#include "fairshell/methods/catmull_clark/interpolation/conflict.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {
namespace {

/// Rows that are independent by less than the root of this count as dependent.
constexpr double gram_shift = 1e-13;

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

Equations::Equations(const SparseMatrix& rows) : rows_(rows) {
  gram_ = Cholesky(rows_ * SparseMatrix(rows_.transpose()), {gram_shift});
}

Eigen::VectorXd Equations::multipliers(const Eigen::VectorXd& residual) const {
  return gram_.solve(residual);
}

void Equations::project(Eigen::Ref<Eigen::VectorXd> change) const {
  if (rows_.rows() > 0) change.noalias() -= rows_.transpose() * multipliers(rows_ * change);
}

Freedom::Freedom(const ControlNet& net, Requirements requirements)
    : requirements_(std::move(requirements)),
      locks_(net, requirements_),
      following_(following_matrix()),
      followers_(following_.transpose()),
      equations_(rows_over_unknowns()),
      columns_(equations_.rows().transpose()) {}

SparseMatrix Freedom::following_matrix() const {
  SparseMatrix following = requirements_.limits;
  for (int row = 0; row < following.rows(); ++row) {
    following.row(row) /= -following.coeff(row, requirements_.vertices[row].index());
  }
  following.prune(
      [&](int /*row*/, int column, double) { return !locks_.is_held(VertexId(column)); });
  return following;
}

SparseMatrix Freedom::rows_over_unknowns() const {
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
      const Vector allowed = locks_[v] * term;
      for (int axis = 0; axis < 3; ++axis) {
        if (allowed[axis] != 0) entries.emplace_back(row, 3 * v.index() + axis, allowed[axis]);
      }
    }
  }
  return sparse_matrix(static_cast<int>(rows.rows()), static_cast<int>(rows.cols()), entries);
}

void Freedom::project(Eigen::VectorXd& change) const {
  parallel_for(
      IdRange<VertexId>(0, static_cast<int>(change.size() / 3)),
      [&](VertexId v) {
        auto move = change.segment<3>(3 * v.index());
        if (!locks_.is_free(v)) move = locks_[v] * move;
      },
      16384);
  equations_.project(change);
}

void Freedom::follow(Eigen::VectorXd& change) const {
  const PointMatrix moves = multiply(following_, as_points(change));
  for (int row = 0; row < moves.rows(); ++row) {
    as_points(change).row(requirements_.vertices[row].index()) = moves.row(row);
  }
}

void Freedom::allow(Eigen::VectorXd& change) const {
  project(change);
  follow(change);
}

void Freedom::unborne(Eigen::VectorXd& forces) const {
  for (int row = 0; row < following_.rows(); ++row) {
    const Vector force = forces.segment<3>(3 * requirements_.vertices[row].index());
    for (SparseMatrix::InnerIterator lead(following_, row); lead; ++lead) {
      forces.segment<3>(3 * lead.index()) += lead.value() * force;
    }
  }
  project(forces);
}

void Freedom::meet_vertices(const PointMatrix& first_misses, Eigen::VectorXd& change) const {
  const SparseMatrix& limits = requirements_.limits;
  const PointMatrix misses = first_misses - multiply(limits, as_points(change));
  for (int row = 0; row < misses.rows(); ++row) {
    const VertexId v = requirements_.vertices[row];
    if (locks_.is_outside(v)) continue;
    as_points(change).row(v.index()) += misses.row(row) / limits.coeff(row, v.index());
  }
}

void Freedom::satisfy(ControlNet& net) const {
  const auto points = as_matrix(net.cage.points);
  Eigen::VectorXd start(points.size());
  as_points(start) = points.rowwise() - requirements_.origin.transpose();
  const PointMatrix vertex_misses =
      requirements_.targets - multiply(requirements_.limits, as_points(start));
  const Eigen::VectorXd row_misses = requirements_.values - requirements_.rows * start;
  // On a large net, fresh pages for a second vector would cost more than the work.
  Eigen::VectorXd change = std::move(start);
  change.setZero();
  meet_vertices(vertex_misses, change);

  if (requirements_.rows.rows() > 0) {
    const auto residual = [&]() -> Eigen::VectorXd {
      return row_misses - requirements_.rows * change;
    };
    const double size = net.base().diagonal();
    const double furthest = 100 * (size + residual().lpNorm<Eigen::Infinity>());
    const Eigen::VectorXd first_multipliers = equations_.multipliers(residual());
    for (int step = 0; step < refinement_steps; ++step) {
      change += equations_.rows().transpose() * equations_.multipliers(residual());
      meet_vertices(vertex_misses, change);
    }
    const double rounding = 1e-10 * size + 1e-14 * requirements_.origin.norm();
    if (!(residual().lpNorm<Eigen::Infinity>() <= rounding) ||
        change.lpNorm<Eigen::Infinity>() > furthest) {
      throw Error(ErrorCode::invalid_constraint,
                  describe_conflict(net, requirements_, locks_, first_multipliers));
    }
  }
  add_change(change, net.cage.points);
}

LocalFreedom Freedom::among(const std::vector<VertexId>& unknowns) const {
  const int count = static_cast<int>(unknowns.size());
  std::vector<int> followers;
  const SparseMatrix following = compact_transpose(followers_, unknowns, 1, followers);
  LocalFreedom local{unknowns, SparseMatrix(count + following.rows(), count), {}};
  for (const int row : followers) local.moved.push_back(requirements_.vertices[row]);
  SparseMatrix identity(count, count);
  identity.setIdentity();
  local.spread.topRows(count) = identity;
  local.spread.bottomRows(following.rows()) = following;

  std::vector<int> rows;
  local.project =
      [this, unknowns,
       equations = Equations(compact_transpose(columns_, unknowns, 3, rows))](PointMatrix& change) {
        for (int row = 0; row < change.rows(); ++row) change.row(row) *= locks_[unknowns[row]];
        equations.project(Eigen::VectorXd::Map(change.data(), change.size()));
      };
  return local;
}

void add_change(const Eigen::VectorXd& change, IdVector<VertexId, Point>& points) {
  for (const VertexId v : points.ids()) {
    // Adding zero would still turn -0 into 0.
    const Vector move = change.segment<3>(3 * v.index());
    if (move != Vector::Zero()) points[v] += move;
  }
}

}  // namespace fairshell::interpolation
