#include "fairshell/methods/g1/local_space.hpp"

#include <algorithm>

namespace fairshell::g1 {
namespace {

std::vector<int> free_unknowns(const Problem& problem, const Region& region) {
  std::vector<int> unknowns;
  const auto add = [&](const Block& block, int skipped = 0) {
    for (int i = skipped; i < block.size; ++i) unknowns.push_back(block.first + i);
  };
  for (const VertexId v : region.vertices)
    add(problem.space.unknowns(v), problem.is_given(v) ? 1 : 0);
  for (const EdgeId e : region.edges) add(problem.space.unknowns(e));
  for (const FaceId f : region.quads) add(problem.space.unknowns(f));
  return unknowns;
}

/// The place of an unknown in a sorted list, or `absent`.
int column_of(const std::vector<int>& unknowns, int unknown) {
  const auto found = std::lower_bound(unknowns.begin(), unknowns.end(), unknown);
  return found != unknowns.end() && *found == unknown ? static_cast<int>(found - unknowns.begin())
                                                      : absent;
}

/// Pushes each column of the quad's net through the same steps that make its pieces.
void add_pole_rows(const Space& space, const PlacedQuad& placed, const std::vector<int>& unknowns,
                   int first_row, Triplets& entries) {
  const SparseMatrix matrix = space.net_matrix(placed.quad);
  std::map<int, Net> nets;
  Net zero;
  zero.fill(Point::Zero());
  for (int row = 0; row < matrix.rows(); ++row) {
    for (SparseMatrix::InnerIterator term(matrix, row); term; ++term) {
      const int column = column_of(unknowns, static_cast<int>(term.col()));
      if (column != absent) nets.try_emplace(column, zero).first->second[row].x() = term.value();
    }
  }
  for (const auto& [column, net] : nets) {
    int row = first_row;
    for (const Piece& piece : pieces_of(net)) {
      for (const Point& pole : piece.patch.turned(placed.quarter_turns)) {
        if (pole.x() != 0) entries.emplace_back(row, column, pole.x());
        ++row;
      }
    }
  }
}

void project(const Problem& problem, const Region& region, const std::vector<VertexLock>& locks,
             const std::vector<int>& unknowns, PointMatrix& change) {
  const Space& space = problem.space;
  std::vector<Vector> block;
  for (std::size_t i = 0; i < locks.size(); ++i) {
    if (locks[i].empty()) continue;
    const int held = problem.is_given(region.vertices[i]) ? 1 : 0;
    const auto [first, size] = space.unknowns(region.vertices[i]);
    auto rows = change.middleRows(column_of(unknowns, first + held), size - held);
    block.assign(size, Vector::Zero());
    as_matrix(block).bottomRows(size - held) = rows;
    locks[i].project(block.front().data());
    rows = as_matrix(block).bottomRows(size - held);
  }
  for (const FaceId f : region.quads) {
    const Vector& flat = problem.flats[f];
    if (flat.isZero()) continue;
    const auto flatten = [&](int unknown) {
      const int row = column_of(unknowns, unknown);
      if (row != absent) change.row(row) -= change.row(row).dot(flat) * flat.transpose();
    };
    for (const CornerMap& corner : space.map(f).corners) {
      for (const CornerMap::Side& side : corner.sides) {
        flatten(side.near);
        flatten(side.far);
      }
    }
    for (int i = 0; i < space.unknowns(f).size; ++i) flatten(space.unknowns(f).first + i);
  }
}

}  // namespace

LocalSpace local_space_of(const Problem& problem, const Region& region,
                          const std::vector<PlacedQuad>& quads,
                          const std::map<VertexId, std::vector<PlaneLock>>& curve_locks,
                          std::vector<Vector>& values) {
  constexpr int poles_per_quad = 100;
  const std::vector<int> unknowns = free_unknowns(problem, region);
  std::vector<VertexLock> locks;
  for (const VertexId v : region.vertices) {
    const auto of_curves = curve_locks.find(v);
    locks.push_back(of_curves == curve_locks.end() ? problem.locks[v]
                                                   : problem.lock_at(v, of_curves->second));
  }
  Triplets entries;
  int rows = 0;
  for (const PlacedQuad& placed : quads) {
    if (problem.cage.holes[placed.quad]) continue;
    add_pole_rows(problem.space, placed, unknowns, rows, entries);
    rows += poles_per_quad;
  }
  return {sparse_matrix(rows, static_cast<int>(unknowns.size()), entries),
          [&problem, region, locks, unknowns](PointMatrix& change) {
            project(problem, region, locks, unknowns, change);
          },
          [&values, unknowns](const PointMatrix& change) {
            for (int row = 0; row < change.rows(); ++row) values[unknowns[row]] += change.row(row);
          }};
}

}  // namespace fairshell::g1
