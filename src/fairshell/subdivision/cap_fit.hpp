// Filling the hole inside a ring of bicubics from the G1 space, by least squares.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <tuple>

#include "fairshell/subdivision/cap_net.hpp"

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

/// The net that continues the surface round the quad, starts at the limit point and is otherwise
/// nearest to the samples, whatever its neighbours in the fan do.
NetGrid nearest_net(const Rings::Ring& outer_ring, const SampleGrid& samples);

/// What fitting needs to know of a shape, whatever the points.
class CapFit {
 public:
  explicit CapFit(const CapShape& shape);
  CapFit(const CapFit&) = delete;
  CapFit& operator=(const CapFit&) = delete;
  ~CapFit();

  /// Changes the nets by the least that makes them G1, as measured at the samples. The vertex, the
  /// two outer rows and the bounding curves of an open fan stay. A `normal` that is not zero
  /// becomes the normal at the vertex.
  void join(std::vector<NetGrid>& nets, const Vector& normal) const;

  /// How the nets then meet one another.
  Join inner_join() const;

 private:
  struct System;
  std::unique_ptr<const System> system_;
};

/// Makes each fit once. Safe to share between threads.
class CapFits {
 public:
  const CapFit& of(const CapShape& shape);

 private:
  std::mutex mutex_;
  std::map<CapShape, CapFit> known_;
};

}  // namespace fairshell
