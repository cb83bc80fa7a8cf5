// The curvature-continuous caps at a smooth vertex of valence n.
//
// Over each quad lies a spline of degree 7 with one knot each way, at which it is C2. Its three
// outer rows of poles continue the rings C2. Let f and g be those on the two sides of a spoke, with
// u along it from the vertex and v away from it. They meet G2 if, at v = 0,
//
//     f = g,    f_v + g_v = b f_u,    f_vv - g_vv = b (f_uv - g_uv).
//
// The shear b(u) starts at 2 cos(2π/n), as a flat and regular fan has it, and must fade out C2 at
// the rim. Its slope at the vertex must be zero, or else the equations have no solution at valence
// 3, and at high valences only one that doubles back. The uniform cubic B-spline has just that
// shape.
//
// A cap is a sum of waves, in which each quad's net is the one before it times exp(2πi j/n). A wave
// meets the equations by itself, so the whole fan is never solved for at once.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/rings.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::g2 {

inline constexpr int degree = 7;
inline constexpr int side = 2 * degree - 1;
inline constexpr int pole_count = side * side;

/// The poles over one quad, which has the vertex at (0, 0), with u running fastest.
using Net = std::array<Point, pole_count>;

/// The four patches, all in the quad's own directions.
std::array<Piece, 4> pieces_of(const Net& net);

/// The weight of each pole in a derivative at a point.
Eigen::RowVectorXd pole_weights(double u, double v, int order_u, int order_v);

/// The three outer rows, which have the second derivatives of a ring at its rim. The rest is zero.
Net rim_of(const Rings::Ring& ring);

/// The poles of the first quad in some waves of one frequency: a column for each.
using Waves = Eigen::MatrixXcd;

/// The poles that are given: the rim and the vertex, and perhaps the two beside the vertex.
enum class Held { point, tangents };

/// The waves that keep the held poles of `given`, meet G2, and minimise x* form x / 2 - Re(x* load)
/// over the first quad. The form must treat u and v alike.
Waves least_waves(int valence, int frequency, const Eigen::MatrixXd& form, const Waves& loads,
                  const Waves& given, Held held);

}  // namespace fairshell::g2
