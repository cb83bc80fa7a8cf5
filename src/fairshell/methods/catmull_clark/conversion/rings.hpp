// The limit over a quad with one irregular corner: ever smaller rings of three bicubics.
#pragma once

#include <array>
#include <vector>

#include "fairshell/methods/catmull_clark/rules/neighbourhood.hpp"

namespace fairshell {

/// Where caps are fitted and checked, in u and in v. They crowd toward the irregular vertex, as the
/// error does.
inline constexpr std::array<double, 12> cap_samples{0,    0.032, 0.07, 0.126, 0.19, 0.26,
                                                    0.34, 0.43,  0.53, 0.64,  0.76, 0.88};
inline constexpr int cap_sample_count = cap_samples.size();

/// The x, y and z of a square grid of points, with the row counting along u.
template <int Size>
struct PointGrid {
  /// Leaves the points unset, also in a container.
  PointGrid() {}

  std::array<Eigen::Matrix<double, Size, Size>, 3> xyz;

  /// All of x, then y, then z.
  double* data() {
    static_assert(sizeof(xyz) == 3 * sizeof(double) * Size * Size);
    return xyz[0].data();
  }
  Vector operator()(int i, int j) const { return {xyz[0](i, j), xyz[1](i, j), xyz[2](i, j)}; }
  void set(int i, int j, const Vector& point) {
    for (int c = 0; c < 3; ++c) xyz[c](i, j) = point[c];
  }
};

using SampleGrid = PointGrid<cap_sample_count>;

template <class PointAt>
SampleGrid grid_of(const PointAt& point_at) {
  SampleGrid grid;
  for (int j = 0; j < cap_sample_count; ++j) {
    for (int i = 0; i < cap_sample_count; ++i) grid.set(i, j, point_at(i, j));
  }
  return grid;
}

/// Rings are made as they are asked for. All points are offsets from the limit point.
class Rings {
 public:
  /// The patches at corners 1, 2 and 3, in the quad's own directions.
  using Ring = std::array<BezierPatch, 3>;

  /// The quad must be self-similar, with the limit point `origin` at its corner 0.
  Rings(LocalCage quad, const Point& origin);

  /// Leaves out the outer ring, so that the rest fills the unit square.
  void shrink();

  const LocalCage& quad() const { return quad_; }

  /// Counted from the outside. Valid until a ring further in is asked for.
  const Ring& ring(int index);
  Frame frame(double u, double v);
  /// Not at the vertex itself.
  Vector derivative(double u, double v, int order_u, int order_v);
  SampleGrid samples();

 private:
  LocalCage quad_;
  std::vector<Ring> rings_;
  /// What those rings leave, if there are any.
  std::optional<LocalCage> inner_;
};

}  // namespace fairshell
