#include "fairshell/methods/thin_plate/lattice.hpp"

#include <algorithm>

#include "fairshell/methods/thin_plate/grid.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell::thin_plate {
namespace {

template <class Index>
SparseMatrix indexed_spline_rows(const Places& places, Eigen::Index knot_count,
                                 const Index& index) {
  const int count = static_cast<int>(places.size());
  SparseMatrix rows(count, knot_count);
  rows.reserve(16 * rows.rows());
  for (int row = 0; row < count; ++row) {
    const Knot cell = cell_of(places[row]);
    const Eigen::Vector4d along_u = spline_weights(places[row].x() - cell.i);
    const Eigen::Vector4d along_v = spline_weights(places[row].y() - cell.j);
    rows.startVec(row);
    for (int l = 0; l < 4; ++l) {
      for (int k = 0; k < 4; ++k) {
        const Eigen::Index column = index(Knot{cell.i - 1 + k, cell.j - 1 + l});
        if (column >= 0) rows.insertBack(row, column) = along_u[k] * along_v[l];
      }
    }
  }
  rows.finalize();
  return rows;
}

}  // namespace

Places subdivided(Places places, int levels) {
  for (Place& place : places) place *= std::ldexp(1.0, levels);
  return places;
}

KnotSet::KnotSet(std::vector<Knot> knots) : knots_(std::move(knots)) {
  std::sort(knots_.begin(), knots_.end());
  knots_.erase(std::unique(knots_.begin(), knots_.end()), knots_.end());
}

KnotSet KnotSet::widened(int before, int after) const {
  const auto swept = [&](const KnotSet& set, Knot step) {
    std::vector<Knot> knots;
    for (int k = -before; k <= after; ++k) {
      for (const Knot knot : set.knots_)
        knots.push_back({knot.i + k * step.i, knot.j + k * step.j});
    }
    return KnotSet(std::move(knots));
  };
  return swept(swept(*this, {1, 0}), {0, 1});
}

int KnotSet::index(Knot knot) const {
  const auto found = std::lower_bound(knots_.begin(), knots_.end(), knot);
  return found != knots_.end() && *found == knot ? static_cast<int>(found - knots_.begin()) : -1;
}

KnotSet knots_round(const Places& places, int margin) {
  std::vector<Knot> cells(places.size());
  std::transform(places.begin(), places.end(), cells.begin(), cell_of);
  return KnotSet(std::move(cells)).widened(1 + margin, 2 + margin);
}

SparseMatrix spline_rows(const Places& places, const KnotSet& knots) {
  return indexed_spline_rows(places, knots.count(), [&](Knot knot) { return knots.index(knot); });
}

SparseMatrix spline_rows(const Places& places, Eigen::Index rows, Eigen::Index columns) {
  return indexed_spline_rows(places, rows * columns,
                             [&](Knot knot) { return knot.i + knot.j * rows; });
}

Buckets::Buckets(const Places& places) {
  entries_.reserve(places.size());
  for (const Place& place : places) entries_.emplace_back(cell_of(place), entries_.size());
  std::sort(entries_.begin(), entries_.end());
}

int Buckets::position(Knot cell) const {
  const auto before = [&](const auto& entry) { return entry.first < cell; };
  return static_cast<int>(std::partition_point(entries_.begin(), entries_.end(), before) -
                          entries_.begin());
}

int Buckets::count(Knot cell, int radius) const {
  int total = 0;
  for (std::int64_t j = cell.j - radius; j <= cell.j + radius; ++j) {
    total += position({cell.i + radius + 1, j}) - position({cell.i - radius, j});
  }
  return total;
}

std::vector<std::vector<int>> Buckets::clusters() const {
  const int size = static_cast<int>(entries_.size());
  DisjointSets sets(size);
  for (int k = 0; k < size; ++k) {
    const Knot cell = entries_[k].first;
    for (const Knot step : {Knot{0, 0}, Knot{1, 0}, Knot{-1, 1}, Knot{0, 1}, Knot{1, 1}}) {
      const Knot neighbour{cell.i + step.i, cell.j + step.j};
      const int other = position(neighbour);
      if (other < size && entries_[other].first == neighbour) sets.unite(k, other);
    }
  }
  std::vector<std::vector<int>> result(size);
  for (int k = 0; k < size; ++k) result[sets.find(k)].push_back(entries_[k].second);
  const auto is_empty = [](const std::vector<int>& members) { return members.empty(); };
  result.erase(std::remove_if(result.begin(), result.end(), is_empty), result.end());
  return result;
}

}  // namespace fairshell::thin_plate
