// What the limit round a smooth vertex is like for any control points, given only the valence.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/rings.hpp"

namespace fairshell {

using SampleParameters =
    std::array<std::array<Eigen::Vector2d, cap_sample_count>, cap_sample_count>;

/// The control points (1, 0), (1, 1), (2, 0), (2, 1), (2, 2) and (1, 2) of a quad at the vertex.
/// With the vertex, all quads' own points are those of the fan.
inline constexpr int own_count = 6;
using OwnPoints = std::array<VertexId, own_count>;

/// A flat, regular fan whose limit is the characteristic map: the shape that any fan tends to in
/// its tangent plane, up to an affine map (Reif 1995). It lies in the plane z = 0, about the
/// origin.
class SmoothFan {
 public:
  /// The valence is at least 3.
  explicit SmoothFan(int valence);

  int valence() const { return static_cast<int>(quads_.size()); }
  const std::vector<LocalCage>& quads() const { return quads_; }

  /// Over the first quad, which all that follows is about.
  Rings& map() { return map_; }
  /// Where the map reaches a point, starting from a guess.
  Eigen::Vector2d parameters_of(const Point& point, double u, double v);

  int point_count() const { return quads_[0].neighbourhood->size(); }
  /// The limit of one control point alone, as the x coordinate.
  Rings basis_function(int control_point) const;
  /// Those of the quad so many turns on. One that does not shape the first quad is invalid.
  const OwnPoints& own_points(int turns) const { return own_points_[turns]; }

 private:
  NeighbourhoodTable table_;
  std::vector<LocalCage> quads_;
  Rings map_;
  std::vector<OwnPoints> own_points_;
};

/// The own points of each quad as offsets from the vertex. They run twice round it, so that each
/// quad finds a whole turn that starts with its own.
std::vector<Vector> own_offsets(const std::vector<Rings>& limit, const OwnPoints& own);

}  // namespace fairshell
