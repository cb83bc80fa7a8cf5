#include "fairshell/remesh/filling.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "fairshell/support/assert.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell::remesh {
namespace {

/// The vertices along a side, with both ends.
using Row = std::vector<int>;
/// Bottom, right, top and left, counter-clockwise.
using Rim = std::array<Row, 4>;

int edges_of(const Row& row) {
  return static_cast<int>(row.size()) - 1;
}

struct Lattice {
  int columns;
  int rows;

  int size() const { return (columns + 1) * (rows + 1); }
  int at(int i, int j) const { return j * (columns + 1) + i; }
  int side_length(int side) const { return side % 2 == 0 ? columns : rows; }
  int on_side(int side, int k) const {
    return std::array{at(k, 0), at(columns, k), at(columns - k, rows), at(0, rows - k)}[side];
  }
  std::array<int, 4> cell(int i, int j) const {
    return {at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)};
  }
};

void fill_grid(const Rim& rim, Filling& filling) {
  const Lattice lattice{edges_of(rim[0]), edges_of(rim[1])};
  std::vector<int> vertices(lattice.size(), -1);
  for (int side = 0; side < 4; ++side) {
    for (int k = 0; k < edges_of(rim[side]); ++k) vertices[lattice.on_side(side, k)] = rim[side][k];
  }
  for (int& v : vertices) v = v < 0 ? filling.vertex_count++ : v;
  for (int j = 0; j < lattice.rows; ++j) {
    for (int i = 0; i < lattice.columns; ++i) {
      for (int& v : filling.quads.emplace_back(lattice.cell(i, j))) v = vertices[v];
    }
  }
}

/// Narrows the strips that the shorter of two opposite sides has no edge for, each in a triangle.
DisjointSets close_surplus_strips(const Lattice& lattice, const Rim& rim) {
  std::array<std::vector<int>, 2> surplus;
  std::array<std::vector<int>, 2> whole;
  for (const int axis : {0, 1}) {
    const int strips = lattice.side_length(axis);
    const int count = std::abs(edges_of(rim[axis]) - edges_of(rim[axis + 2])) / 2;
    for (int strip = 0; strip < strips; ++strip) {
      const int k = static_cast<int>(surplus[axis].size());
      const bool ends = k < count && strip == (2 * k + 1) * strips / (2 * count);
      (ends ? surplus : whole)[axis].push_back(strip);
    }
  }
  DisjointSets merged(lattice.size());
  for (const int axis : {0, 1}) {
    const auto at = [&](int a, int b) { return axis == 0 ? lattice.at(a, b) : lattice.at(b, a); };
    const bool narrows_onward = (edges_of(rim[axis]) > edges_of(rim[axis + 2])) == (axis == 0);
    const std::vector<int>& crossing = whole[1 - axis];
    double place = 0.5;
    for (const int strip : surplus[axis]) {
      const int triangle =
          crossing[static_cast<int>((0.15 + 0.7 * place) * static_cast<double>(crossing.size()))];
      // Steps of the golden ratio keep the triangles of neighbouring strips apart.
      place = std::fmod(place + 0.618, 1.0);
      for (int line = 0; line <= lattice.side_length(1 - axis); ++line) {
        if ((line > triangle) == narrows_onward) merged.unite(at(strip, line), at(strip + 1, line));
      }
    }
  }
  return merged;
}

/// Makes quads and triangles of twice the size, and splits each about its centre.
void fill_tapering(const Rim& rim, Filling& filling) {
  const Lattice lattice{std::max(edges_of(rim[0]), edges_of(rim[2])) / 2,
                        std::max(edges_of(rim[1]), edges_of(rim[3])) / 2};
  DisjointSets merged = close_surplus_strips(lattice, rim);
  std::vector<int> vertices(lattice.size(), -1);
  std::map<std::pair<int, int>, int> middles;
  for (int side = 0; side < 4; ++side) {
    const Row& row = rim[side];
    for (int k = 0, next = 0; k < lattice.side_length(side); ++k) {
      const int from = merged.find(lattice.on_side(side, k));
      if (from == merged.find(lattice.on_side(side, k + 1))) continue;
      vertices[from] = row[next];
      middles[std::minmax(row[next], row[next + 2])] = row[next + 1];
      next += 2;
    }
  }
  const auto vertex_in = [&](int& slot) { return slot < 0 ? slot = filling.vertex_count++ : slot; };
  const auto middle = [&](int a, int b) {
    return vertex_in(middles.try_emplace(std::minmax(a, b), -1).first->second);
  };
  for (int j = 0; j < lattice.rows; ++j) {
    for (int i = 0; i < lattice.columns; ++i) {
      Row face;
      for (const int corner : lattice.cell(i, j)) {
        const int v = vertex_in(vertices[merged.find(corner)]);
        if (std::find(face.begin(), face.end(), v) == face.end()) face.push_back(v);
      }
      const int n = static_cast<int>(face.size());
      if (n < 3) continue;
      const int centre = filling.vertex_count++;
      for (int k = 0; k < n; ++k) {
        filling.quads.push_back({face[k], middle(face[k], face[(k + 1) % n]), centre,
                                 middle(face[k], face[(k + n - 1) % n])});
      }
    }
  }
}

void fill_rectangle(const Rim& rim, Filling& filling) {
  if (rim[0].size() == rim[2].size() && rim[1].size() == rim[3].size())
    return fill_grid(rim, filling);
  fill_tapering(rim, filling);
}

void fill_round_centre(const std::vector<Row>& sides, Filling& filling) {
  const int n = static_cast<int>(sides.size());
  std::vector<double> lengths;
  lengths.reserve(n);
  for (const Row& side : sides) lengths.push_back(edges_of(side));
  const std::vector<double> exact = spokes_for(lengths);
  const bool match = *std::min_element(exact.begin(), exact.end()) > 0;
  const auto even = [](double length) {
    return 2 * std::max(1, static_cast<int>(std::lround(length / 2)));
  };

  const int centre = filling.vertex_count++;
  std::vector<Row> spokes(n);
  std::vector<int> feet(n);
  for (int i = 0; i < n; ++i) {
    const double before = exact[(i + n - 1) % n];
    FAIRSHELL_ASSERT(match || edges_of(sides[i]) >= 4);
    feet[i] = match ? static_cast<int>(before) : std::min(even(before), edges_of(sides[i]) - 2);
    spokes[i].push_back(sides[i][feet[i]]);
    const int length = match ? static_cast<int>(exact[i]) : even(exact[i]);
    for (int k = 1; k < length; ++k) spokes[i].push_back(filling.vertex_count++);
    spokes[i].push_back(centre);
  }
  for (int i = 0; i < n; ++i) {
    const int before = (i + n - 1) % n;
    fill_rectangle({Row(sides[i].begin(), sides[i].begin() + feet[i] + 1), spokes[i],
                    Row(spokes[before].rbegin(), spokes[before].rend()),
                    Row(sides[before].begin() + feet[before], sides[before].end())},
                   filling);
  }
}

}  // namespace

// Each side is as long as the spokes of its two neighbours together.
std::vector<double> spokes_for(const std::vector<double>& sides) {
  const std::size_t n = sides.size();
  std::vector<double> spokes(n, 0.0);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k)
      spokes[i] += (k % 2 == 0 ? 0.5 : -0.5) * sides[(i + 1 + 2 * k) % n];
  }
  return spokes;
}

double quads_within(const std::vector<double>& sides) {
  if (sides.size() == 4) return (sides[0] + sides[2]) * (sides[1] + sides[3]) / 4;
  const std::vector<double> spokes = spokes_for(sides);
  double quads = 0;
  for (std::size_t i = 0; i < spokes.size(); ++i) {
    quads += std::max(1.0, spokes[i]) * std::max(1.0, spokes[(i + 1) % spokes.size()]);
  }
  return quads;
}

Filling fill_polygon(const std::vector<int>& sides) {
  Filling filling;
  std::vector<Row> rows;
  for (const int edges : sides) {
    Row& row = rows.emplace_back();
    for (int k = 0; k <= edges; ++k) row.push_back(filling.vertex_count + k);
    filling.vertex_count += edges;
  }
  rows.back().back() = 0;
  if (rows.size() == 4) {
    fill_rectangle({rows[0], rows[1], rows[2], rows[3]}, filling);
  } else {
    fill_round_centre(rows, filling);
  }
  return filling;
}

}  // namespace fairshell::remesh
