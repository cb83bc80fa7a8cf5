#pragma once

#include "fairshell/repair/polygon_soup.hpp"
#include "fairshell/report.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {

/// A mesh under repair. Each step counts what it does in the report.
struct RepairState {
  PolygonSoup soup;
  /// Input vertices that have become one. The first of each set stands for it.
  DisjointSets merged;
  Report& report;

  /// False if the two were one already. The soup follows on apply_merges().
  bool merge(VertexId a, VertexId b) { return merged.unite(a.index(), b.index()); }
  VertexId survivor(VertexId v) { return VertexId(merged.find(v.index())); }
  void apply_merges() {
    soup.relabel([this](VertexId v) { return survivor(v); });
  }
};

}  // namespace fairshell
