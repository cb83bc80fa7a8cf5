// Seen along a sample's normal, each corner of the grid round it must keep most of its area. That
// fails where the grid turns over in its plane, and where it bends sharply. The remedy is the same:
// to widen the corner across that normal. So a knife edge of the mesh is rounded by thickening it,
// where smoothing would thin it further.
#include "fairshell/methods/catmull_clark/fit/fold_barrier.hpp"

#include <algorithm>

#include "fairshell/support/parallel.hpp"

namespace fairshell::fit {
namespace {

/// Far above the heaviest samples, since it acts through differences between neighbouring ones.
constexpr double barrier_weight = 1000;
/// By how much the cosine between a sample's normal and its quads' may fall below 1. Neighbouring
/// quads of the grid may then differ by about 70 degrees.
constexpr double leeway = 0.2;
/// A corner with a smaller sine counts as if it had this one.
constexpr double least_sine = 0.05;
/// And likewise one that has shrunk below this share of its first area.
constexpr double least_share = 0.1;
/// In tolerances. A barrier that cannot be satisfied must not tear the surface from the mesh.
constexpr double longest_step = 0.06;

using Gradient = std::vector<std::pair<int, Vector>>;

/// From a gradient over the rows of the stencils to one over their columns.
Gradient pulled_back(const Gradient& gradient, const SparseMatrix& stencils) {
  Gradient result;
  for (const auto& [row, vector] : gradient) {
    for (SparseMatrix::InnerIterator entry(stencils, row); entry; ++entry) {
      const auto is_there = [&](const auto& term) { return term.first == entry.index(); };
      auto term = std::find_if(result.begin(), result.end(), is_there);
      if (term == result.end()) term = result.emplace(term, entry.index(), Vector::Zero());
      term->second += entry.value() * vector;
    }
  }
  return result;
}

}  // namespace

FoldBarrier::FoldBarrier(const Cage& cage, const Residuals& residuals, const SparseMatrix& halving,
                         double tolerance)
    : cage_(cage),
      residuals_(residuals),
      halving_(halving),
      tolerance_(tolerance),
      first_areas_(residuals.grid().topology.halfedge_count(), 0.0F) {}

/// The mean of the corners' normals, unless they have turned over on a smooth part of the
/// reference.
Vector FoldBarrier::normal_of(const std::vector<Corner>& sector, VertexId sample) const {
  constexpr double least_agreement = 0.3;
  constexpr double least_smoothness = 0.95;
  Vector own = Vector::Zero();
  for (const Corner& corner : sector) own += corner.a.cross(corner.b).normalized();
  own /= static_cast<double>(sector.size());
  const auto is_smooth = [&](VertexId v) {
    return residuals_.kind(v) == remesh::VertexKind::smooth;
  };
  if (is_smooth(sample) && own.dot(residuals_.samples()[sample].axis) > least_agreement)
    return own.normalized();
  Vector of_mesh = Vector::Zero();
  int count = 0;
  for (const Corner& corner : sector) {
    const Topology& topology = residuals_.grid().topology;
    for (const VertexId v : {corner.last, topology.to(topology.next(corner.halfedge))}) {
      if (!is_smooth(v)) continue;
      of_mesh += residuals_.samples()[v].axis;
      ++count;
    }
  }
  const bool turned_over =
      of_mesh.norm() > least_smoothness * count && own.dot(of_mesh) < least_agreement * count;
  return (turned_over ? of_mesh : own).normalized();
}

void FoldBarrier::inspect(const std::vector<Corner>& sector, VertexId sample, Findings& findings) {
  const Vector normal = normal_of(sector, sample);
  for (const auto& [halfedge, first, last, a, b] : sector) {
    const Vector area = a.cross(b);
    float& first_area = first_areas_[halfedge];
    if (first_area == 0) first_area = static_cast<float>(area.norm());
    const double whole =
        std::max(least_share * first_area,
                 std::sqrt(std::max(area.squaredNorm(),
                                    least_sine * least_sine * a.squaredNorm() * b.squaredNorm())));
    const double lost = whole - area.dot(normal);
    // A corner that is near the barrier is held, or it would swing to and fro across it.
    if (lost <= 0.6 * leeway * whole) continue;
    findings.breached = findings.breached || lost > 2 * leeway * whole;
    const Vector by_first = b.cross(normal);
    const Vector by_last = normal.cross(a);
    const double length = std::sqrt(by_first.squaredNorm() + by_last.squaredNorm());
    if (length == 0) continue;
    findings.rows.push_back(
        {{{first.index(), by_first / length},
          {last.index(), by_last / length},
          {sample.index(), -(by_first + by_last) / length}},
         std::clamp((lost - 0.8 * leeway * whole) / length, 0.0, longest_step * tolerance_)});
  }
}

/// Here the cage's own edges are the tangents. Those of a cusp must be held apart.
void FoldBarrier::inspect_sharp_vertex(VertexId v) {
  // The cage's points have about four times the effect of samples.
  constexpr double leverage = 4;
  constexpr double sine = 2 * least_sine;
  const Topology& grid = residuals_.grid().topology;
  for (const HalfedgeId fine : grid.fan(v)) {
    const HalfedgeId h(fine.index() / 16);
    const Vector& normal = residuals_.samples()[grid.to(grid.next(fine))].axis;
    const Vector a = cage_.along(h);
    const Vector b = -cage_.along(cage_.topology.previous(h));
    const double lost = sine * a.norm() * b.norm() - a.cross(b).dot(normal);
    // Only turning counts, or the edges would grow.
    const Vector first = -b.norm() * normal.cross(a.normalized());
    const Vector last = a.norm() * normal.cross(b.normalized());
    if (lost < -0.3 * sine * a.norm() * b.norm() || a.dot(b) <= 0) continue;
    const double length = leverage * std::sqrt(first.squaredNorm() + last.squaredNorm());
    if (length == 0) continue;
    rows_.push_back({{{cage_.topology.to(h).index(), first / length},
                      {cage_.topology.from(cage_.topology.previous(h)).index(), last / length}},
                     std::clamp(lost / length, 0.0, longest_step * tolerance_)});
  }
}

void FoldBarrier::update() {
  constexpr int block_size = 2048;
  const Cage& grid = residuals_.grid();
  const Topology& topology = grid.topology;
  const IdVector<VertexId, Point>& places = residuals_.places();
  std::vector<Findings> blocks(places.size() / block_size + 1);
  parallel_blocks(places.count(), block_size, [&](int start, int end) {
    Findings& block = blocks[start / block_size];
    // The two sides of a crease have a normal each.
    std::array<std::vector<Corner>, 2> sectors;
    for (const VertexId v : IdRange<VertexId>(start, end)) {
      if (residuals_.kind(v) == remesh::VertexKind::corner) continue;
      const bool on_feature = residuals_.kind(v) == remesh::VertexKind::on_feature;
      int side = 0;
      for (const HalfedgeId h : topology.fan(v)) {
        if (on_feature && grid.edge_sharpness[topology.edge(h)] > 0) side = 1 - side;
        const VertexId first = topology.to(h);
        const VertexId last = topology.from(topology.previous(h));
        sectors[side].push_back(
            {h, first, last, places[first] - places[v], places[last] - places[v]});
      }
      for (std::vector<Corner>& sector : sectors) {
        if (!sector.empty()) inspect(sector, v, block);
        sector.clear();
      }
    }
    for (Row& row : block.rows) {
      row.gradient = pulled_back(
          pulled_back(pulled_back(row.gradient, residuals_.sampling()), residuals_.refinement()),
          halving_);
    }
  });
  rows_.clear();
  breached_ = false;
  for (Findings& block : blocks) {
    std::move(block.rows.begin(), block.rows.end(), std::back_inserter(rows_));
    breached_ = breached_ || block.breached;
  }
  for (const VertexId v : cage_.points.ids()) {
    if (cage_.vertex_sharpness[v] > 0) inspect_sharp_vertex(v);
  }
}

void FoldBarrier::add_force(Eigen::VectorXd& force) const {
  for (const Row& row : rows_) {
    for (const auto& [v, vector] : row.gradient)
      force.segment<3>(3 * v) += barrier_weight * row.shortfall * vector;
  }
}

void FoldBarrier::add_stiffness_times(const Eigen::VectorXd& move, Eigen::VectorXd& image) const {
  for (const Row& row : rows_) {
    double change = 0;
    for (const auto& [v, vector] : row.gradient) change += vector.dot(move.segment<3>(3 * v));
    for (const auto& [v, vector] : row.gradient)
      image.segment<3>(3 * v) += barrier_weight * change * vector;
  }
}

void FoldBarrier::add_diagonal(std::vector<Eigen::Matrix3d>& blocks) const {
  for (const Row& row : rows_) {
    for (const auto& [v, vector] : row.gradient)
      blocks[v] += (barrier_weight * vector) * vector.transpose();
  }
}

}  // namespace fairshell::fit
