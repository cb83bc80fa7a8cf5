// Where a quad finds its unknowns.
#pragma once

#include <array>

#include "fairshell/methods/g1/quarters.hpp"
#include "fairshell/methods/g1/star.hpp"
#include "fairshell/types.hpp"

namespace fairshell::g1 {

/// The x, y and z of a quad's handles or poles.
using QuadHandles = std::array<Handles, 3>;
using QuadPoles = std::array<Quarters, 3>;

template <class Coordinates>
Vector lane_vector(const Coordinates& xyz, int index, int lane) {
  return {xyz[0][index][lane], xyz[1][index][lane], xyz[2][index][lane]};
}

template <class Coordinates>
void set_lane_vector(Coordinates& xyz, int index, int lane, const Vector& vector) {
  for (int c = 0; c < 3; ++c) xyz[c][index].set(lane, vector[c]);
}

/// Stands for the index of unknowns that are held at zero.
inline constexpr int absent = -1;

struct CornerMap {
  /// The two of an edge's unknowns that lie at this end of it.
  struct Side {
    int near = absent;
    int far = absent;
    double sign = 1;
  };

  /// The first of the vertex's unknowns.
  int vertex = absent;
  const Stencil* twist = nullptr;
  /// By axis.
  std::array<const Spoke*, 2> spokes{};
  std::array<Side, 2> sides;

  /// Calls visit(handle, stencil) for the handles that are offsets from the vertex.
  template <class Visit>
  void for_each_stencil(const Visit& visit) const {
    visit(handle::twist, *twist);
    for (const Axis axis : both_axes) {
      visit(handle::tangent + axis, spokes[axis]->tangent);
      visit(handle::bend + axis, spokes[axis]->bend);
    }
  }
};

struct QuadMap {
  std::array<CornerMap, 4> corners;

  Phis phis() const {
    Phis phi;
    for (const Axis axis : both_axes) {
      const auto at = [&](int corner) { return corners[corner].spokes[axis]->phi; };
      phi[axis] = lanes(at(0), at(1), at(2), at(3));
    }
    return phi;
  }

  /// `unknown(i)` gives the value of unknown i.
  template <class Unknowns>
  void gather(const Unknowns& unknown, QuadHandles& handles) const {
    for (int lane = 0; lane < 4; ++lane) {
      const CornerMap& corner = corners[lane];
      const auto put = [&](int index, const Vector& value) {
        set_lane_vector(handles, index, lane, value);
      };
      const bool has_vertex = corner.vertex != absent;
      put(handle::position, has_vertex ? Vector(unknown(corner.vertex)) : Vector::Zero());
      corner.for_each_stencil([&](int index, const Stencil& stencil) {
        Vector sum = Vector::Zero();
        if (has_vertex) {
          for (const auto [offset, weight] : stencil)
            sum += weight * unknown(corner.vertex + offset);
        }
        put(index, sum);
      });
      for (const Axis axis : both_axes) {
        const auto [near, far, sign] = corner.sides[axis];
        put(handle::near + axis, near == absent ? Vector::Zero() : Vector(sign * unknown(near)));
        put(handle::far + axis, far == absent ? Vector::Zero() : Vector(sign * unknown(far)));
      }
    }
  }
};

}  // namespace fairshell::g1
