#include "fairshell/g1/weights.hpp"

#include <algorithm>
#include <cmath>

#include "fairshell/g1/features.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell::g1 {
namespace {

double length_along(const Cage& cage, FaceId f, int axis) {
  const IdRange<HalfedgeId> sides = cage.topology.halfedges(f);
  return (cage.along(sides[axis]).norm() + cage.along(sides[axis + 2]).norm()) / 2;
}

}  // namespace

LengthScale::LengthScale(const Cage& cage) : strip_means_(2 * cage.topology.face_count(), 0.0) {
  const Topology& topology = cage.topology;
  const int count = 2 * topology.face_count();
  const auto crossing = [&](HalfedgeId h) {
    return 2 * topology.face(h).index() + 1 - topology.side(h) % 2;
  };
  DisjointSets strips(count);
  for (const EdgeId e : topology.edges()) {
    if (topology.is_boundary(e) || cage.edge_sharpness[e] >= least_sharpness) continue;
    strips.unite(crossing(topology.halfedge(e)), crossing(topology.twin(topology.halfedge(e))));
  }

  std::vector<double> totals(count, 0.0);
  std::vector<int> sizes(count, 0);
  for (int i = 0; i < count; ++i) {
    totals[strips.find(i)] += length_along(cage, FaceId(i / 2), i % 2);
    ++sizes[strips.find(i)];
  }
  for (int i = 0; i < count; ++i) strip_means_[i] = totals[strips.find(i)] / sizes[strips.find(i)];
}

double LengthScale::extent(const Cage& cage, FaceId f, int axis) const {
  const double ratio = length_along(cage, f, axis) / strip_means_[2 * f.index() + axis];
  // A sliver would otherwise outweigh its neighbours by more than the solver can bear.
  return std::sqrt(std::clamp(ratio, 1.0 / 8, 8.0));
}

}  // namespace fairshell::g1
