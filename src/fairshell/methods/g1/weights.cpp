#include "fairshell/methods/g1/weights.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fairshell/methods/g1/features.hpp"
#include "fairshell/support/disjoint_sets.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g1 {
namespace {

/// A tube loses about (turn * aspect)^4 / 77 of its radius halfway between rings: here a
/// thousandth.
constexpr double largest_turn_times_aspect = 0.5;
/// A sliver would otherwise outweigh its neighbours by more than the solver can handle.
constexpr double largest_ratio = 8;

double length_along(const Cage& cage, FaceId f, int axis) {
  const IdRange<HalfedgeId> sides = cage.topology.halfedges(f);
  return (cage.along(sides[axis]).norm() + cage.along(sides[axis + 2]).norm()) / 2;
}

/// From a side of a quad to the opposite one.
Vector across_from(const Cage& cage, HalfedgeId h) {
  return cage.along(cage.topology.next(h)) - cage.along(cage.topology.previous(h));
}

}  // namespace

LengthScale::LengthScale(const Cage& cage) : strips_(2 * cage.topology.face_count()) {
  const Topology& topology = cage.topology;
  const int count = 2 * topology.face_count();
  const auto crossing = [&](HalfedgeId h) {
    return 2 * topology.face(h).index() + 1 - topology.side(h) % 2;
  };
  struct Sums {
    int sides = 0;
    double length = 0;
    double turn = 0;
    double squared_turn = 0;
  };
  DisjointSets sets(count);
  std::vector<double> turns(topology.halfedge_count(), 0.0);
  for (const EdgeId e : topology.edges()) {
    if (topology.is_boundary(e) || cage.edge_sharpness[e] >= least_sharpness) continue;
    const HalfedgeId h = topology.halfedge(e);
    const HalfedgeId twin = topology.twin(h);
    sets.unite(crossing(h), crossing(twin));
    turns[h.index()] = angle_between(across_from(cage, h), -across_from(cage, twin));
  }

  std::vector<Sums> sums(count);
  for (const HalfedgeId h : topology.halfedges()) {
    Sums& strip = sums[sets.find(crossing(h))];
    const double length = cage.along(topology.next(h)).norm();
    strip.sides += 1;
    strip.length += length;
    strip.turn += turns[h.index()];
    strip.squared_turn += turns[h.index()] * turns[h.index()];
    mean_length_ += length / topology.halfedge_count();
  }
  for (int i = 0; i < count; ++i) {
    const Sums& strip = sums[sets.find(i)];
    strips_[i] = {strip.length / strip.sides, strip.turn > 0 ? strip.squared_turn / strip.turn : 0};
  }
}

EnergyWeights LengthScale::weights(const Cage& cage, FaceId f, const EnergyWeights& unit) const {
  const Strip* strips = &strips_[2 * f.index()];
  std::array<double, 2> extents{};
  std::array<double, 2> stiffening{};
  for (int axis = 0; axis < 2; ++axis) {
    const Strip& strip = strips[axis];
    const double largest_aspect =
        strip.turn > 0 ? std::clamp(largest_turn_times_aspect / strip.turn, 1.0, largest_ratio)
                       : largest_ratio;
    const double typical =
        std::max(strip.length, strips[1 - axis].length / (largest_aspect * largest_aspect));
    const double ratio =
        std::clamp(length_along(cage, f, axis) / strip.length, 1 / largest_ratio, largest_ratio);
    extents[axis] = std::sqrt(ratio * typical / mean_length_);
    stiffening[axis] = ratio < 1 ? 1 / (ratio * std::sqrt(ratio)) : 1;
  }
  EnergyWeights weights = unit.over(extents[0], extents[1]);
  weights.uu *= stiffening[1];
  weights.uv *= stiffening[0] * stiffening[1];
  weights.vv *= stiffening[0];
  return weights;
}

}  // namespace fairshell::g1
