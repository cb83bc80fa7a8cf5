// The bounds of all pieces cut the tile into a grid of cells. The spline's degrees are the highest
// orders at which some piece's differences exceed rounding, and each grid line becomes a knot whose
// multiplicity follows from how many derivatives agree across it. Each pole is then a blossom of
// one cell's polynomial, so nothing is solved. Last, the spline is cut into cells again and
// compared with the pieces. Derivatives can only be compared to rounding, so if that check fails,
// less continuity is assumed.
#include "fairshell/layout/spline.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "fairshell/layout/offset_net.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// In roundings of a coordinate: what the methods leave in a pole, and what a spline may add to it
/// and still count as exact.
constexpr double pole_noise = 8;
constexpr double spline_noise = 128;
/// Of the kernel's tolerance. The rest is left for the edges and for the neighbouring face.
constexpr double kernel_share = 0.25;
/// Enough work to be worth handing to a thread.
constexpr int cells_per_block = 256;

OffsetNet net_of(const TilePiece& piece, const Point& origin) {
  return {origin, piece.degree, [&](int i, int j) -> const Point& { return piece.pole(i, j); }};
}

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
    FAIRSHELL_ASSERT(std::count(cells_.begin(), cells_.end(), nullptr) == 0);
  }

  int count(int axis) const { return static_cast<int>(breaks[axis].size()) - 1; }
  const TilePiece& piece(const ByAxis<int>& cell) const {
    return *cells_[std::size_t{1} * cell[1] * count(0) + cell[0]];
  }

  /// Whether a piece reaches no further along an axis than its cell.
  bool fills(const TilePiece& piece, int axis, int cell) const {
    return piece.from[axis] == breaks[axis][cell] && piece.to[axis] == breaks[axis][cell + 1];
  }

  /// Makes a piece's net that of its part in a cell along an axis, in the given degree.
  void cut_to_cell(OffsetNet& net, const TilePiece& piece, int axis, int cell, int degree) const {
    net.change_degree(axis, degree);
    if (fills(piece, axis, cell)) return;
    net.map(axis, bezier_to_part(degree, piece.from[axis], piece.to[axis], breaks[axis][cell],
                                 breaks[axis][cell + 1]));
  }

  /// Calls visit(cell) for all cells, rows in parallel.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    parallel_blocks(count(1), 1 + cells_per_block / count(0), [&](int first, int last) {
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
  return pole_noise * precision.rounding * (1 << order);
}

/// Takes a curve's poles to their differences of each order at one end: its derivatives there, as
/// seen at `scale` times its width.
PoleMap end_differences(int degree, bool at_start, double scale) {
  PoleMap map = PoleMap::Zero(degree + 1, degree + 1);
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

int least_degree(const CellGrid& grid, int axis, const Precision& precision) {
  int degree = 1;
  for (const TilePiece& piece : grid.pieces) {
    if (piece.degree[axis] <= degree) continue;
    OffsetNet differences = net_of(piece, *piece.origin);
    differences.map(axis, end_differences(piece.degree[axis], true, 1));
    const BernsteinWeights sizes = differences.sizes_along(axis);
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
    const auto differentiate = [&](OffsetNet& net, const TilePiece& piece) {
      net.change_degree(axis, degree[axis]);
      net.map(axis, end_differences(degree[axis], &piece == &after, width / piece.width(axis)));
      grid.cut_to_cell(net, piece, across, k, degree[across]);
    };
    OffsetNet ending = net_of(before, *after.origin);
    OffsetNet starting = net_of(after, *after.origin);
    differentiate(ending, before);
    differentiate(starting, after);
    ending.subtract(starting);
    const BernsteinWeights jumps = ending.sizes_along(axis);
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
        double gain = 0;
        for (int i = 0; i <= knots.degree; ++i) gain += std::abs(from_bezier.back()(k, i));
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
  const auto cut_to_cell = [&](OffsetNet& net, const ByAxis<int>& cell) {
    for (const int axis : {0, 1})
      grid.cut_to_cell(net, grid.piece(cell), axis, cell[axis], degree[axis]);
  };

  grid.for_each_cell([&](const ByAxis<int>& cell) {
    OffsetNet net = net_of(grid.piece(cell), *grid.piece(cell).origin);
    cut_to_cell(net, cell);
    net.map(0, u.from_bezier[cell[0]]);
    net.map(1, v.from_bezier[cell[1]]);
    for (int j = 0, row = v.first[cell[1]]; j <= degree[1]; ++j, ++row) {
      for (int i = 0, column = u.first[cell[0]]; i <= degree[0]; ++i, ++column) {
        if (u.source[column] != cell[0] || v.source[row] != cell[1]) continue;
        spline.pole(column, row) = net.pole(i, j);
      }
    }
  });

  std::atomic<bool> holds = true;
  grid.for_each_cell([&](const ByAxis<int>& cell) {
    OffsetNet wanted = net_of(grid.piece(cell), *grid.piece(cell).origin);
    cut_to_cell(wanted, cell);
    OffsetNet net(wanted.origin(), degree, [&](int i, int j) -> const Point& {
      return spline.pole(u.first[cell[0]] + i, v.first[cell[1]] + j);
    });
    net.map(0, u.to_bezier[cell[0]]);
    net.map(1, v.to_bezier[cell[1]]);
    net.subtract(wanted);
    const BernsteinWeights errors = net.sizes_along(0);
    if (*std::max_element(errors.begin(), errors.end()) > limit) holds = false;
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

/// With every knot C2 and no more, in the highest degree of the pieces. Each pole then lies within
/// or next to its cell, and so has the least rounding, which curvature over a thin span magnifies.
std::optional<Spline> c2_spline(const CellGrid& grid, double limit) {
  const auto along = [&](int axis) {
    int degree = 3;
    for (const TilePiece& piece : grid.pieces) degree = std::max(degree, piece.degree[axis]);
    return knots_at(grid.breaks[axis], degree, [](int) { return 2; });
  };
  return fit_spline(grid, {along(0), along(1)}, limit);
}

}  // namespace

Spline spline_of(const PatchSurface& surface, const Tile& tile, const Precision& precision) {
  const CellGrid grid(surface, tile);
  ByAxis<int> degree{least_degree(grid, 0, precision), least_degree(grid, 1, precision)};
  const auto fit = [&](double limit, const auto& most_continuity) {
    return fit_spline(grid, measured_knots(grid, degree, precision, most_continuity), limit);
  };
  const double kernel_limit = kernel_share * precision.tolerance;
  const double rounding_limit = std::min(spline_noise * precision.rounding, kernel_limit);
  const bool is_g2 = surface.continuity == Continuity::g2;
  if (is_g2 && std::max(degree[0], degree[1]) > 3) {
    if (auto spline = c2_spline(grid, rounding_limit)) return std::move(*spline);
  }
  if (auto spline = fit(rounding_limit, [](int d) { return d; })) return std::move(*spline);

  // Jumps that each pass for rounding can add up over a run of dropped knots, so keep them all.
  for (int axis : {0, 1}) {
    if (grid.count(axis) == 1 && degree[axis] == 1) continue;
    for (const TilePiece& piece : grid.pieces) {
      degree[axis] = std::max({2, degree[axis], piece.degree[axis]});
    }
  }
  if (auto spline = fit(rounding_limit, [](int d) { return d - 1; })) return std::move(*spline);
  if (auto spline = is_g2 ? fit(kernel_limit, [](int) { return 2; }) : std::nullopt)
    return std::move(*spline);
  if (auto spline = fit(kernel_limit, [](int) { return 1; })) return std::move(*spline);
  if (auto spline = fit(kernel_limit, [](int) { return 0; })) return std::move(*spline);
  throw Error(ErrorCode::kernel_failed,
              "the surface has a gap near " + to_text(*grid.pieces[0].origin));
}

}  // namespace fairshell
