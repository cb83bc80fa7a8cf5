// Where equations contradict each other, some combination of their rows vanishes while that of
// their right sides does not, and the Lagrange multipliers of the shifted solve grow along just
// that combination. So the largest multiplier lies in a conflict, and the large ones linked to it
// by shared control points are its other members.
#include "fairshell/methods/catmull_clark/interpolation/conflict.hpp"

#include <set>

#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

constexpr std::size_t most_names = 4;
/// Of the face's area. Tangents that span less are parallel but for the solver's error.
constexpr double collapsed_area = 1e-6;
/// Of the diagonal. Demands this near are at one point, though they may name it from different
/// faces.
constexpr double same_place = 1e-7;

/// A part this much smaller than the largest takes no part in a conflict.
constexpr double least_share = 1e-3;

/// The multipliers of the rows that are linked to the worst by common control points.
Eigen::VectorXd worst_conflict(const SparseMatrix& rows, const Eigen::VectorXd& multipliers) {
  const SparseMatrix columns = sparse_transpose(rows);
  int worst = 0;
  const double least = least_share * multipliers.cwiseAbs().maxCoeff(&worst);
  Eigen::VectorXd kept = Eigen::VectorXd::Zero(multipliers.size());
  kept[worst] = multipliers[worst];
  for (std::vector<int> open{worst}; !open.empty();) {
    const int row = open.back();
    open.pop_back();
    for (SparseMatrix::InnerIterator entry(rows, row); entry; ++entry) {
      for (SparseMatrix::InnerIterator other(columns, entry.index()); other; ++other) {
        if (kept[other.index()] != 0 || !(std::abs(multipliers[other.index()]) > least)) continue;
        kept[other.index()] = multipliers[other.index()];
        open.push_back(other.index());
      }
    }
  }
  return kept / std::abs(multipliers[worst]);
}

std::string joined(const std::vector<std::string>& names, std::size_t count) {
  std::string text = names.front();
  for (std::size_t i = 1; i < names.size(); ++i)
    text += (i + 1 == count ? " and " : ", ") + names[i];
  return count > names.size() ? text + " and " + std::to_string(count - names.size()) + " more"
                              : text;
}

struct Tangency {
  const Demand* demand;
  Frame frame;
};

void refuse_if_several(const std::vector<Tangency>& collapsed, double nearness) {
  for (const Tangency& one : collapsed) {
    std::vector<std::string> names;
    std::size_t count = 0;
    for (const Tangency& other : collapsed) {
      if ((other.frame.position - one.frame.position).norm() > nearness) continue;
      if (++count <= most_names) names.push_back(other.demand->name());
    }
    if (count == 1) continue;
    throw Error(
        ErrorCode::invalid_constraint,
        joined(names, count) + " contradict each other, leaving no tangent plane; remove one");
  }
}

}  // namespace

void check_tangents(const ControlNet& net, const std::vector<Demand>& demands, Report& report) {
  if (demands.empty()) return;
  const ExactLimit limit(net.cage);
  std::vector<Tangency> collapsed;
  std::vector<const Demand*> reversed;
  for (const Demand& demand : demands) {
    if (demand.normal.isZero() && demand.direction.isZero()) continue;
    const Frame frame = limit.frame(demand.at);
    const double usual_area = net.cage.area_vector(FaceId(demand.at.chart.index())).norm();
    if (frame.area_vector().norm() < collapsed_area * usual_area)
      collapsed.push_back({&demand, frame});
    if (frame.area_vector().dot(demand.normal) < 0) reversed.push_back(&demand);
  }
  refuse_if_several(collapsed, same_place * net.base().diagonal());
  if (reversed.empty()) return;
  report.warn(Severity::surface, "the surface faces away from " +
                                     counted(reversed.size(), "prescribed normal") + ", first " +
                                     reversed.front()->name() +
                                     "; it has that tangent plane all the same");
}

std::string describe_conflict(const ControlNet& net, const Requirements& requirements,
                              const PointLocks& locks, const Eigen::VectorXd& multipliers) {
  const Eigen::VectorXd conflict = worst_conflict(requirements.rows, multipliers);
  std::set<int> demands;
  for (int row = 0; row < conflict.size(); ++row) {
    if (conflict[row] != 0) demands.insert(requirements.demand_of_row[row]);
  }
  std::vector<std::string> names;
  std::size_t count = 0;
  const auto list = [&](const auto& name) {
    if (++count <= most_names) names.push_back(name());
  };
  for (const int demand : demands) list(requirements.demands[demand].name);

  // Where the rows do not cancel, they push against vertices, or against points that are held.
  const Eigen::VectorXd forces = combine_rows(requirements.rows, conflict);
  bool reaches_outside = false;
  bool reaches_flat = false;
  for (const VertexId v : net.cage.points.ids()) {
    if (forces.segment<3>(3 * v.index()).norm() < least_share) continue;
    if (locks.is_outside(v)) {
      reaches_outside = true;
    } else if (sorted_contains(requirements.vertices, v)) {
      list([&] { return "passing through " + net.base().describe(v); });
    } else if (!locks.is_free(v)) {
      reaches_flat = true;
    }
  }
  if (reaches_outside) {
    return joined(names, count) +
           " cannot be met from within the faired region; enlarge the region";
  }
  if (reaches_flat)
    list([] { return std::string("keeping the flat region or planar curve there in its plane"); });
  if (count == 1) return names.front() + " cannot be met; remove it, or subdivide the mesh there";
  return joined(names, count) + " contradict each other; remove one, or move them further apart";
}

}  // namespace fairshell::interpolation
