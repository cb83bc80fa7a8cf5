// OpenSubdiv as an oracle and a benchmark peer, in double precision.
#pragma once

#include <memory>
#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/mesh/charts.hpp"
#include "fairshell/patches/bezier.hpp"

namespace fairshell::test {

struct SecondOrderFrame : Frame {
  Vector duu;
  Vector duv;
  Vector dvv;
};

/// The limit surface of a cage. It is exact except within `approximated` of an irregular vertex, in
/// chart parameters; at the vertex itself it is exact again, but for darts and inner valence 2.
/// OpenSubdiv rounds sharpness to single precision. Evaluation is fastest face by face.
class OpenSubdivLimit {
 public:
  static constexpr double approximated = 1.0 / 512;

  explicit OpenSubdivLimit(const Cage& cage);
  ~OpenSubdivLimit();

  /// Holes are evaluated like other faces.
  SecondOrderFrame frame(const ChartPoint& at);
  /// At the vertex that `h` leaves, in h's face.
  Frame frame_at(HalfedgeId h);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The points after uniform refinement that descend from the cage's own vertices.
std::vector<Point> opensubdiv_refined_vertices(const Cage& cage, int levels);

/// Adaptive refinement to a level, the patch table with Gregory caps, and all the patches' points.
class OpenSubdivPatches {
 public:
  OpenSubdivPatches(const Cage& cage, int level);
  ~OpenSubdivPatches();

  Frame frame(const ChartPoint& at);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairshell::test
