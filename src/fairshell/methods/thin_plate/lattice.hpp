// Sparse sets on the unbounded grid of unit cells.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "fairshell/numerics/sparse.hpp"

namespace fairshell::thin_plate {

/// Measured in cells.
using Place = Eigen::Vector2d;
using Places = std::vector<Place>;

/// A knot, or the cell that starts at it.
struct Knot {
  std::int64_t i = 0;
  std::int64_t j = 0;

  friend bool operator==(Knot a, Knot b) { return a.i == b.i && a.j == b.j; }
  friend bool operator<(Knot a, Knot b) { return a.j != b.j ? a.j < b.j : a.i < b.i; }
};

inline Knot cell_of(const Place& place) {
  return {std::llround(std::floor(place.x())), std::llround(std::floor(place.y()))};
}

/// The same places, measured in the cells of so many subdivisions later.
Places subdivided(Places places, int levels);

template <class T>
std::vector<T> chosen(const std::vector<T>& all, const std::vector<int>& indices) {
  std::vector<T> some;
  some.reserve(indices.size());
  for (const int k : indices) some.push_back(all[k]);
  return some;
}

/// Knots, numbered in order.
class KnotSet {
 public:
  KnotSet() = default;
  explicit KnotSet(std::vector<Knot> knots);

  /// With those up to `before` steps before and `after` steps after, along both axes.
  KnotSet widened(int before, int after) const;

  const std::vector<Knot>& knots() const { return knots_; }
  int count() const { return static_cast<int>(knots_.size()); }
  /// -1 if it is not in the set.
  int index(Knot knot) const;

 private:
  std::vector<Knot> knots_;
};

/// The knots whose spline coefficients bear on these places, and `margin` more all round.
KnotSet knots_round(const Places& places, int margin = 0);

/// Row k evaluates at place k the spline whose coefficients belong to these knots, the rest being
/// 0.
SparseMatrix spline_rows(const Places& places, const KnotSet& knots);
/// The same for a whole grid, whose boundary cells hold no place.
SparseMatrix spline_rows(const Places& places, Eigen::Index rows, Eigen::Index columns);

/// Finds places by their cells.
class Buckets {
 public:
  explicit Buckets(const Places& places);

  /// The number of places in the cells at most `radius` steps from this one.
  int count(Knot cell, int radius) const;

  /// Calls visit(index) for each of those places.
  template <class Visit>
  void visit(Knot cell, int radius, const Visit& visit) const {
    for (std::int64_t j = cell.j - radius; j <= cell.j + radius; ++j) {
      const int end = position({cell.i + radius + 1, j});
      for (int k = position({cell.i - radius, j}); k < end; ++k) visit(entries_[k].second);
    }
  }

  /// The places of each set of occupied cells that touch, by index.
  std::vector<std::vector<int>> clusters() const;

 private:
  int position(Knot cell) const;

  std::vector<std::pair<Knot, int>> entries_;
};

}  // namespace fairshell::thin_plate
