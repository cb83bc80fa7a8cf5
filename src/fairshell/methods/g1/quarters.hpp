// The four Bézier patches of a quad, computed side by side in the lanes of one SIMD register.
//
// Lane k is the patch at the quad's corner k, mirrored so that this corner is its origin. All four
// then obey the same formulas. Everything here is inline, for the sake of FAIRSHELL_VECTORISED.
#pragma once

#include <array>

namespace fairshell::g1 {

struct alignas(32) Lanes {
  using Register = double __attribute__((vector_size(32)));
  Register value;

  double operator[](int lane) const { return value[lane]; }
  void set(int lane, double x) { value[lane] = x; }
  double sum() const { return value[0] + value[1] + value[2] + value[3]; }
  void operator+=(const Lanes& other) { value += other.value; }
  void operator-=(const Lanes& other) { value -= other.value; }

  friend Lanes operator+(const Lanes& a, const Lanes& b) { return {a.value + b.value}; }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return {a.value - b.value}; }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return {a.value * b.value}; }
  friend Lanes operator*(double a, const Lanes& b) { return {a * b.value}; }
  friend Lanes operator/(double a, const Lanes& b) { return {a / b.value}; }
};

inline Lanes lanes(double a, double b, double c, double d) {
  return {Lanes::Register{a, b, c, d}};
}

inline Lanes lanes(double all) {
  return lanes(all, all, all, all);
}

enum Axis { axis_u, axis_v };
inline constexpr std::array<Axis, 2> both_axes{axis_u, axis_v};

/// The axis along which a corner's own half-edge runs. The previous one runs along the other.
constexpr Axis outgoing_axis(int corner) {
  return corner % 2 == 0 ? axis_u : axis_v;
}

/// Gives each lane the value of the patch beside it along an axis.
inline Lanes across(Axis axis, const Lanes& x) {
  return axis == axis_u ? lanes(x[1], x[0], x[3], x[2]) : lanes(x[3], x[2], x[1], x[0]);
}

/// One coordinate of the poles (i, j), i and j below 4, at index 4 j + i. The fifth row and column
/// follow from C1 continuity: they lie halfway between the fourth and its mirror image.
using Quarters = std::array<Lanes, 16>;

/// The index of the pole that lies `along` an axis, in the row `inward` from that side.
constexpr int pole_index(Axis axis, int along, int inward) {
  return axis == axis_u ? 4 * inward + along : 4 * along + inward;
}

/// The paper's face degrees of freedom.
inline constexpr std::array<int, 4> inner_poles{10, 11, 14, 15};

/// Indices into Handles. Add an Axis to any but the first two.
namespace handle {
inline constexpr int position = 0;  ///< b0
inline constexpr int twist = 1;     ///< c1 - b0
inline constexpr int tangent = 2;   ///< b1 - b0
inline constexpr int bend = 4;      ///< b2 - b0
inline constexpr int near = 6;      ///< (c2 - d2) / 2
inline constexpr int far = 8;       ///< (c3 - d3) / 2
inline constexpr int count = 10;
}  // namespace handle

/// One coordinate of all that the vertices and edges decide, from which the two outer rows follow.
using Handles = std::array<Lanes, handle::count>;

/// The paper's Phi at each corner, for its side along each axis.
using Phis = std::array<Lanes, 2>;

/// Sets the two outer rows by equations (3) and (6) to (8).
inline void set_rim(const Handles& handles, const Phis& phi, Quarters& poles) {
  const Lanes& b0 = handles[handle::position];
  poles[0] = b0;
  poles[5] = b0 + handles[handle::twist];
  for (const Axis axis : both_axes) {
    const Lanes b1 = b0 + handles[handle::tangent + axis];
    const Lanes b2 = b0 + handles[handle::bend + axis];
    const Lanes reach = 6 * b2 - 4 * b1 + b0;
    const Lanes b4 = (1.0 / 6) * (reach + across(axis, reach));
    const Lanes b3 = 0.25 * (b4 + reach);
    poles[pole_index(axis, 1, 0)] = b1;
    poles[pole_index(axis, 2, 0)] = b2;
    poles[pole_index(axis, 3, 0)] = b3;
    // The paper prints this term with the wrong sign.
    poles[pole_index(axis, 2, 1)] =
        b2 + (1.0 / 6) * phi[axis] * (b4 - b3) + handles[handle::near + axis];
    poles[pole_index(axis, 3, 1)] = b3 + handles[handle::far + axis];
  }
}

/// The transpose of set_rim(): carries a gradient from the poles back to the handles.
inline void pull_back_rim(const Quarters& poles, const Phis& phi, Handles& handles) {
  handles[handle::twist] = poles[5];
  handles[handle::position] = poles[0] + poles[5];
  for (const Axis axis : both_axes) {
    const Lanes& c2 = poles[pole_index(axis, 2, 1)];
    const Lanes& c3 = poles[pole_index(axis, 3, 1)];
    const Lanes slant = (1.0 / 6) * phi[axis] * c2;
    const Lanes b3 = poles[pole_index(axis, 3, 0)] + c3 - slant;
    const Lanes b4 = 0.25 * b3 + slant;
    const Lanes reach = 0.25 * b3 + (1.0 / 6) * (b4 + across(axis, b4));
    const Lanes b2 = poles[pole_index(axis, 2, 0)] + c2 + 6 * reach;
    const Lanes b1 = poles[pole_index(axis, 1, 0)] - 4 * reach;
    handles[handle::near + axis] = c2;
    handles[handle::far + axis] = c3;
    handles[handle::bend + axis] = b2;
    handles[handle::tangent + axis] = b1;
    handles[handle::position] += reach + b1 + b2;
  }
}

}  // namespace fairshell::g1
