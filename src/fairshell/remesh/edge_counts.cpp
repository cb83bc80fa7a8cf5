// Counts are in pairs of edges, so every patch has an even perimeter. They minimise a sum of convex
// costs: for each arc's distance from the count it wants, and for each patch's mismatch, which
// takes irregular vertices to absorb. That is a flow problem on a bidirected graph (Heistermann,
// Warnett and Bommes 2023). It is solved roughly, by adding or removing one strip of quads at a
// time along the cheapest way through the patches.
#include <algorithm>
#include <limits>
#include <queue>

#include "fairshell/remesh/arcs.hpp"
#include "fairshell/remesh/filling.hpp"

namespace fairshell::remesh {
namespace {

/// An arc that has twice the edges it wants costs about 0.5.
constexpr double mismatch_cost = 1.5;
constexpr double shortage_weight = 4;
constexpr double forbidden = 1e9;

class StripSolver {
 public:
  explicit StripSolver(const ArcGraph& graph)
      : graph_(graph), beside_(graph.arcs.size()), visits_(4 * graph.arcs.size()) {
    for (const ArcId a : graph.arcs.ids()) {
      pairs_.add(std::max(least(a), static_cast<int>(graph.arcs[a].wanted / 2 + 0.7)));
    }
    for (int p = 0; p < static_cast<int>(graph.outlines.size()); ++p) {
      for (int s = 0; s < static_cast<int>(graph.outlines[p].size()); ++s) {
        for (const ArcUse& use : graph.outlines[p][s])
          beside_[use.arc][use.reversed ? 1 : 0] = {p, s};
      }
    }
  }

  IdVector<ArcId, int> solve() {
    constexpr int most_sweeps = 30;
    bool changed = true;
    for (int sweep = 0; changed && sweep < most_sweeps; ++sweep) {
      changed = false;
      for (const ArcId a : graph_.arcs.ids()) changed |= try_strip(a, 1) || try_strip(a, -1);
    }
    while (lengthen_short_sides()) {
    }
    for (int& count : pairs_) count *= 2;
    return pairs_;
  }

 private:
  struct Side {
    int patch = -1;
    int side = 0;
  };

  /// A strip crosses an arc into the patch on one of its two sides, and changes its count by one.
  struct Crossing {
    ArcId arc;
    int into;
    int change;

    int index() const { return 4 * arc.index() + 2 * into + (change > 0 ? 1 : 0); }
    static Crossing at(int index) { return {ArcId(index / 4), index / 2 % 2, index % 2 * 2 - 1}; }
  };

  struct Visit {
    int search = 0;
    int parent = -1;
    double cost = 0;
  };

  int least(ArcId a) const { return graph_.arcs[a].is_closed ? 3 : 1; }

  double arc_cost(ArcId a, int pairs) const {
    if (pairs < least(a)) return forbidden;
    const double excess = std::log(pairs / std::max(1.0, graph_.arcs[a].wanted / 2));
    return (excess < 0 ? shortage_weight : 1) * excess * excess;
  }

  double change_cost(ArcId a, int change) const {
    return arc_cost(a, pairs_[a] + change) - arc_cost(a, pairs_[a]);
  }

  /// In pairs of edges, if one side were changed.
  double mismatch(Side changed, int change) const {
    const Outline& outline = graph_.outlines[changed.patch];
    std::vector<double>& sides = scratch_;
    sides.assign(outline.size(), 0);
    for (std::size_t s = 0; s < outline.size(); ++s) {
      for (const ArcUse& use : outline[s]) sides[s] += pairs_[use.arc];
    }
    sides[changed.side] += change;
    if (sides.size() == 4) return std::abs(sides[0] - sides[2]) + std::abs(sides[1] - sides[3]);
    double lacking = 0;
    for (const double spoke : spokes_for(sides)) lacking += std::max(0.0, 1 - 2 * spoke);
    return 2 * lacking;
  }

  /// Changes a count, and returns what that costs.
  double apply(ArcId a, int change) {
    const auto total = [&] {
      const auto [left, right] = beside_[a];
      const bool two = right.patch >= 0 && right.patch != left.patch;
      return arc_cost(a, pairs_[a]) +
             mismatch_cost * (mismatch(left, 0) + (two ? mismatch(right, 0) : 0));
    };
    const double before = total();
    pairs_[a] += change;
    made_.emplace_back(a, change);
    return total() - before;
  }

  /// Continues a strip whose first crossing has been applied, to where it is cheapest to end.
  double extend(const Crossing& first) {
    std::priority_queue<std::pair<double, int>> queue;
    visits_[first.index()] = {++search_, -1, 0};
    queue.emplace(0, first.index());
    int best = first.index();
    double best_cost = forbidden;
    // An end that mends a mismatch pays this much back.
    for (; !queue.empty() && -queue.top().first < best_cost + mismatch_cost; queue.pop()) {
      const auto [negated, index] = queue.top();
      if (-negated > visits_[index].cost) continue;
      const Crossing here = Crossing::at(index);
      const Side entry = beside_[here.arc][here.into];
      const int applied = index == first.index() ? here.change : 0;
      const double cost =
          visits_[index].cost + (entry.patch < 0
                                     ? 0
                                     : mismatch_cost * (mismatch(entry, here.change - applied) -
                                                        mismatch(entry, -applied)));
      if (cost < best_cost) std::tie(best, best_cost) = std::pair(index, cost);
      if (entry.patch >= 0) visit_exits(index, queue);
    }
    double total = 0;
    for (int index = best; index != first.index(); index = visits_[index].parent) {
      total += apply(Crossing::at(index).arc, Crossing::at(index).change);
    }
    return total;
  }

  /// A strip goes on through a side that does not adjoin its entry, or takes another's place.
  void visit_exits(int index, std::priority_queue<std::pair<double, int>>& queue) {
    constexpr double least_step = 0.004;
    const Crossing here = Crossing::at(index);
    const Side entry = beside_[here.arc][here.into];
    const Outline& outline = graph_.outlines[entry.patch];
    const int n = static_cast<int>(outline.size());
    for (int turn = 0; turn < n; ++turn) {
      if (n > 3 && (turn == 1 || turn == n - 1)) continue;
      for (const ArcUse& use : outline[(entry.side + turn) % n]) {
        if (turn == 0 && use.arc == here.arc) continue;
        const Crossing next{use.arc, use.reversed ? 0 : 1, turn == 0 ? -here.change : here.change};
        const double cost =
            visits_[index].cost + std::max(least_step, change_cost(next.arc, next.change));
        Visit& visit = visits_[next.index()];
        if (cost > 2 * mismatch_cost || (visit.search == search_ && visit.cost <= cost)) continue;
        visit = {search_, index, cost};
        queue.emplace(-cost, next.index());
      }
    }
  }

  bool try_strip(ArcId a, int change) {
    if (pairs_[a] + change < least(a)) return false;
    bool promising = change_cost(a, change) < 0;
    for (const Side side : beside_[a]) {
      promising = promising || (side.patch >= 0 && mismatch(side, change) < mismatch(side, 0));
    }
    if (!promising) return false;
    made_.clear();
    double cost = apply(a, change);
    for (const int into : {0, 1}) cost += extend({a, into, change});
    if (cost < -1e-6) return true;
    for (const auto& [arc, made] : made_) pairs_[arc] -= made;
    return false;
  }

  /// A patch with a mismatch round its centre needs two pairs on each side.
  bool lengthen_short_sides() {
    bool changed = false;
    for (int p = 0; p < static_cast<int>(graph_.outlines.size()); ++p) {
      for (const std::vector<ArcUse>& side : graph_.outlines[p]) {
        if (graph_.outlines[p].size() == 4 || side.size() > 1 || pairs_[side[0].arc] > 1) continue;
        if (mismatch({p, 0}, 0) == 0) continue;
        pairs_[side[0].arc] = 2;
        changed = true;
      }
    }
    return changed;
  }

  const ArcGraph& graph_;
  IdVector<ArcId, int> pairs_;
  /// On the left of each arc, and on its right.
  IdVector<ArcId, std::array<Side, 2>> beside_;
  std::vector<Visit> visits_;
  int search_ = 0;
  std::vector<std::pair<ArcId, int>> made_;
  mutable std::vector<double> scratch_;
};

}  // namespace

IdVector<ArcId, int> count_edges(const ArcGraph& graph) {
  return StripSolver(graph).solve();
}

}  // namespace fairshell::remesh
