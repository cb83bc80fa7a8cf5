// Filling the hole inside a ring of bicubics from the G1 space.
#pragma once

#include <memory>
#include <tuple>

#include "fairshell/methods/catmull_clark/conversion/cap_goal.hpp"

namespace fairshell {

/// The fan of quads over which a cap lies. Each has the vertex at (0, 0), and its v side is the
/// next one's u side.
struct CapShape {
  enum class Fan {
    closed,
    /// Closed, with a sharp first edge.
    dart,
    /// Between two curves that the caller gives.
    open,
  };

  Fan fan = Fan::closed;
  int faces = 0;
  /// Of an open fan, as in g1::Sector.
  double angle = 0;
  g1::Tip tip = g1::Tip::blunt;

  bool operator<(const CapShape& other) const {
    return std::tie(fan, faces, angle, tip) <
           std::tie(other.fan, other.faces, other.angle, other.tip);
  }
};

/// Vertex 0 is the centre; the tip of each edge and the far corner of each quad follow in turn.
Topology fan_topology(int faces, CapShape::Fan fan);

/// The derivatives at the vertex of the two curves that bound a sector.
struct BoundingTangents {
  Vector first = Vector::Zero();
  Vector last = Vector::Zero();
};

struct CapConstraints {
  /// At the vertex; zero leaves it free.
  Vector normal = Vector::Zero();
  /// For an open fan, whose bounding curves are the cubics that start so.
  BoundingTangents tangents = {};
};

/// What fitting needs to know of a shape, whatever the points.
class CapFit {
 public:
  CapFit(const CapShape& shape, const SeamChange& seam);
  CapFit(const CapFit&) = delete;
  CapFit& operator=(const CapFit&) = delete;
  ~CapFit();

  /// From the best net of each quad alone, makes the best G1 cap that has its vertex at zero.
  void join(std::vector<NetGrid>& nets, const CapConstraints& constraints) const;

  /// How the nets then meet one another.
  Join inner_join() const;

 private:
  struct System;
  std::unique_ptr<const System> system_;
};

}  // namespace fairshell
