#include "fairshell/layout/spline.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "fairshell/layout/blossom.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// One value for u and one for v.
template <class T>
using ByAxis = std::array<T, 2>;

/// The poles of one polynomial, as offsets that keep their digits far from the origin.
struct Net {
  /// Reads pole(i, j) up to the degrees.
  template <class Poles>
  Net(const Point& base, const ByAxis<int>& degree, const Poles& pole) : origin(base) {
    for (PoleMap& coordinate : offsets) coordinate.setZero();
    for (int j = 0; j <= degree[1]; ++j) {
      for (int i = 0; i <= degree[0]; ++i) {
        const Vector offset = pole(i, j) - origin;
        for (int c = 0; c < 3; ++c) offsets[c](i, j) = offset[c];
      }
    }
  }

  Net(const Point& base, const TilePiece& piece)
      : Net(base, piece.degree, [&](int i, int j) -> const Point& { return piece.pole(i, j); }) {}

  void map(const ByAxis<PoleMap>& maps) {
    for (PoleMap& coordinate : offsets) {
      const PoleMap along_u = maps[0].lazyProduct(coordinate);
      coordinate = along_u.lazyProduct(maps[1].transpose());
    }
  }

  Point pole(int i, int j) const {
    return origin + Vector(offsets[0](i, j), offsets[1](i, j), offsets[2](i, j));
  }

  Point origin;
  std::array<PoleMap, 3> offsets;
};

/// The grid that the bounds of all pieces draw on a tile. Each cell lies within one piece.
class CellGrid {
 public:
  CellGrid(const PatchSurface& surface, const Tile& tile)
      : pieces(pieces_of(surface, tile)), breaks{breaks_of(pieces, 0), breaks_of(pieces, 1)} {
    cells_.resize(std::size_t{1} * count(0) * count(1));
    for (const TilePiece& piece : pieces) {
      const int first = index(0, piece.from[0]);
      const int length = index(0, piece.to[0]) - first;
      for (int j = index(1, piece.from[1]); breaks[1][j] < piece.to[1]; ++j) {
        std::fill_n(cells_.begin() + std::size_t{1} * j * count(0) + first, length, &piece);
      }
    }
  }

  int count(int axis) const { return static_cast<int>(breaks[axis].size()) - 1; }
  const TilePiece& piece(const ByAxis<int>& cell) const {
    return *cells_[std::size_t{1} * cell[1] * count(0) + cell[0]];
  }

  /// Whether a piece reaches no further along an axis than its cell.
  bool fills(const TilePiece& piece, int axis, int cell) const {
    return piece.from[axis] == breaks[axis][cell] && piece.to[axis] == breaks[axis][cell + 1];
  }

  /// From a piece's poles along an axis to those of its part in a cell, in the given degree.
  PoleMap to_cell(const TilePiece& piece, int axis, int cell, int degree) const {
    const PoleMap& change = degree_change(piece.degree[axis], degree);
    if (fills(piece, axis, cell)) return change;
    return bezier_to_part(degree, piece.from[axis], piece.to[axis], breaks[axis][cell],
                          breaks[axis][cell + 1]) *
           change;
  }

  /// Calls visit(cell) for all cells, rows in parallel.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    parallel_blocks(count(1), 1 + 256 / count(0), [&](int first, int last) {
      for (int j = first; j < last; ++j) {
        for (int i = 0; i < count(0); ++i) visit(ByAxis<int>{i, j});
      }
    });
  }

  const std::vector<TilePiece> pieces;
  const ByAxis<std::vector<double>> breaks;

 private:
  int index(int axis, double t) const {
    return std::lower_bound(breaks[axis].begin(), breaks[axis].end(), t) - breaks[axis].begin();
  }

  std::vector<const TilePiece*> cells_;
};

/// What rounding alone can leave in a difference of poles of some order.
double difference_noise(const Precision& precision, int order) {
  return 8 * precision.rounding * (1 << order);
}

/// Takes a curve's poles to their differences of each order at one end: its derivatives there, as
/// seen at `scale` times its width.
PoleMap end_differences(int degree, bool at_start, double scale) {
  PoleMap map = PoleMap::Zero();
  map(0, at_start ? 0 : degree) = 1;
  for (int order = 1; order <= degree; ++order) {
    for (int i = 0; i <= degree; ++i) {
      const int source = at_start ? i - 1 : i + 1;
      const double shifted = source >= 0 && source <= degree ? map(order - 1, source) : 0;
      map(order, i) = (at_start ? scale : -scale) * (shifted - map(order - 1, i));
    }
  }
  return map;
}

/// The size of each row, or each column, of a net.
Eigen::Matrix<double, max_degree + 1, 1> sizes_along(const std::array<PoleMap, 3>& net, int axis) {
  const PoleMap sizes = net[0].cwiseAbs().cwiseMax(net[1].cwiseAbs()).cwiseMax(net[2].cwiseAbs());
  if (axis == 0) return sizes.rowwise().maxCoeff();
  return sizes.colwise().maxCoeff().transpose();
}

std::array<PoleMap, 3> operator-(const Net& a, const Net& b) {
  return {a.offsets[0] - b.offsets[0], a.offsets[1] - b.offsets[1], a.offsets[2] - b.offsets[2]};
}

int least_degree(const CellGrid& grid, int axis, const Precision& precision) {
  int degree = 1;
  for (const TilePiece& piece : grid.pieces) {
    if (piece.degree[axis] <= degree) continue;
    ByAxis<PoleMap> maps{PoleMap::Identity(), PoleMap::Identity()};
    maps[axis] = end_differences(piece.degree[axis], true, 1);
    Net differences(*piece.origin, piece);
    differences.map(maps);
    const auto sizes = sizes_along(differences.offsets, axis);
    for (int order = degree + 1; order <= piece.degree[axis]; ++order) {
      if (sizes[order] > difference_noise(precision, order)) degree = order;
    }
  }
  return degree;
}

/// How many derivatives, from one to the degree, agree all along the start of a line of cells.
int continuity_at(const CellGrid& grid, int axis, int line, const ByAxis<int>& degree,
                  const Precision& precision) {
  const int across = 1 - axis;
  int continuity = degree[axis];
  for (int k = 0; k < grid.count(across) && continuity > 1; ++k) {
    ByAxis<int> cell{k, k};
    cell[axis] = line;
    const TilePiece& after = grid.piece(cell);
    --cell[axis];
    const TilePiece& before = grid.piece(cell);
    if (&before == &after) continue;
    const double width = std::min(before.width(axis), after.width(axis));
    const auto derivatives = [&](const TilePiece& piece) {
      ByAxis<PoleMap> maps;
      maps[axis] = end_differences(degree[axis], &piece == &after, width / piece.width(axis)) *
                   degree_change(piece.degree[axis], degree[axis]);
      maps[across] = grid.to_cell(piece, across, k, degree[across]);
      Net net(*after.origin, piece);
      net.map(maps);
      return net;
    };
    const auto jumps = sizes_along(derivatives(before) - derivatives(after), axis);
    for (int order = continuity; order > 1; --order) {
      if (jumps[order] > difference_noise(precision, order)) continuity = order - 1;
    }
  }
  return continuity;
}

/// `continuity(line)` is that of each inner break.
template <class Continuity>
Knots knots_at(const std::vector<double>& breaks, int degree, const Continuity& continuity) {
  Knots knots{degree, std::vector<double>(degree + 1, breaks.front())};
  for (int line = 1; line + 1 < static_cast<int>(breaks.size()); ++line) {
    knots.values.insert(knots.values.end(), degree - continuity(line), breaks[line]);
  }
  knots.values.insert(knots.values.end(), degree + 1, breaks.back());
  return knots;
}

/// How the cells along one axis relate to the poles.
struct CellPoles {
  CellPoles(const std::vector<double>& breaks, const Knots& knots) : source(knots.pole_count()) {
    std::vector<double> least_gain(knots.pole_count(), HUGE_VAL);
    for (int cell = 0, pole = 0; cell + 1 < static_cast<int>(breaks.size()); ++cell) {
      while (knots.values[pole + knots.degree + 1] <= breaks[cell]) ++pole;
      first.push_back(pole);
      const double* near = &knots.values[pole + 1];
      to_bezier.push_back(spline_to_bezier(knots.degree, near, breaks[cell], breaks[cell + 1]));
      from_bezier.push_back(bezier_to_spline(knots.degree, breaks[cell], breaks[cell + 1], near));
      for (int k = 0; k <= knots.degree; ++k) {
        const double gain = from_bezier.back().row(k).lpNorm<1>();
        if (gain >= least_gain[pole + k]) continue;
        least_gain[pole + k] = gain;
        source[pole + k] = cell;
      }
    }
  }

  /// For each cell, the first of the poles that shape it, and the maps from and to those poles.
  std::vector<int> first;
  std::vector<PoleMap> to_bezier;
  std::vector<PoleMap> from_bezier;
  /// Any cell that a pole shapes determines it. This one magnifies rounding least.
  std::vector<int> source;
};

/// The spline with these knots, unless some piece lies further from it than `limit`.
std::optional<Spline> fit_spline(const CellGrid& grid, ByAxis<Knots> knots, double limit) {
  const ByAxis<int> degree{knots[0].degree, knots[1].degree};
  const CellPoles u(grid.breaks[0], knots[0]);
  const CellPoles v(grid.breaks[1], knots[1]);
  Spline spline{std::move(knots), std::vector<Point>(u.source.size() * v.source.size())};
  const auto bezier_in = [&](const ByAxis<int>& cell) {
    const TilePiece& piece = grid.piece(cell);
    Net net(*piece.origin, piece);
    if (piece.degree != degree || !grid.fills(piece, 0, cell[0]) ||
        !grid.fills(piece, 1, cell[1])) {
      net.map(
          {grid.to_cell(piece, 0, cell[0], degree[0]), grid.to_cell(piece, 1, cell[1], degree[1])});
    }
    return net;
  };

  grid.for_each_cell([&](const ByAxis<int>& cell) {
    Net net = bezier_in(cell);
    net.map({u.from_bezier[cell[0]], v.from_bezier[cell[1]]});
    for (int j = 0, row = v.first[cell[1]]; j <= degree[1]; ++j, ++row) {
      for (int i = 0, column = u.first[cell[0]]; i <= degree[0]; ++i, ++column) {
        if (u.source[column] != cell[0] || v.source[row] != cell[1]) continue;
        spline.pole(column, row) = net.pole(i, j);
      }
    }
  });

  std::atomic<bool> holds = true;
  grid.for_each_cell([&](const ByAxis<int>& cell) {
    const Net wanted = bezier_in(cell);
    Net net(wanted.origin, degree, [&](int i, int j) -> const Point& {
      return spline.pole(u.first[cell[0]] + i, v.first[cell[1]] + j);
    });
    net.map({u.to_bezier[cell[0]], v.to_bezier[cell[1]]});
    if (sizes_along(net - wanted, 0).maxCoeff() > limit) holds = false;
  });
  if (!holds) return {};
  return spline;
}

/// `most_continuity(degree)` caps the continuity that is measured.
template <class Cap>
ByAxis<Knots> measured_knots(const CellGrid& grid, const ByAxis<int>& degree,
                             const Precision& precision, const Cap& most_continuity) {
  const auto along = [&](int axis) {
    return knots_at(grid.breaks[axis], degree[axis], [&](int line) {
      const int most = most_continuity(degree[axis]);
      return most <= 1 ? most : std::min(most, continuity_at(grid, axis, line, degree, precision));
    });
  };
  return {along(0), along(1)};
}

}  // namespace

Spline spline_of(const PatchSurface& surface, const Tile& tile, const Precision& precision) {
  const CellGrid grid(surface, tile);
  ByAxis<int> degree{least_degree(grid, 0, precision), least_degree(grid, 1, precision)};
  const auto fit = [&](double limit, const auto& most_continuity) {
    return fit_spline(grid, measured_knots(grid, degree, precision, most_continuity), limit);
  };
  const double kernel_limit = precision.tolerance / 4;
  const double rounding_limit = std::min(128 * precision.rounding, kernel_limit);
  if (auto spline = fit(rounding_limit, [](int d) { return d; })) return std::move(*spline);

  // Jumps that each pass for rounding can add up over a run of dropped knots, so keep them all.
  for (int axis : {0, 1}) {
    if (grid.count(axis) == 1 && degree[axis] == 1) continue;
    for (const TilePiece& piece : grid.pieces) {
      degree[axis] = std::max({2, degree[axis], piece.degree[axis]});
    }
  }
  if (auto spline = fit(rounding_limit, [](int d) { return d - 1; })) return std::move(*spline);
  if (auto spline = fit(kernel_limit, [](int) { return 1; })) return std::move(*spline);
  if (auto spline = fit(kernel_limit, [](int) { return 0; })) return std::move(*spline);
  throw Error(ErrorCode::kernel_failed,
              "the surface has a gap near " + to_text(*grid.pieces[0].origin));
}

}  // namespace fairshell
