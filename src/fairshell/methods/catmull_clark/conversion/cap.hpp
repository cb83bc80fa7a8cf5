// The cap at one irregular vertex, as large as the tolerance allows.
#pragma once

#include <optional>

#include "fairshell/methods/catmull_clark/conversion/cap_distance.hpp"
#include "fairshell/methods/catmull_clark/conversion/cap_tables.hpp"
#include "fairshell/methods/catmull_clark/rules/sectors.hpp"

namespace fairshell {

/// An irregular vertex, or the centre of a face that is not a quad.
struct CapSite {
  VertexRule rule = VertexRule::smooth;
  bool on_boundary = false;
  /// The quads that have it at their corner 0, sector by sector and counter-clockwise.
  std::vector<std::vector<LocalCage>> sectors;
};

struct CapDemands {
  /// A cap that is further from the limit than `most` is made smaller.
  DistanceRange distance;
  int least_depth = 0;
  /// No piece is made shorter than this to meet these demands.
  double shortest_side = 0;
  /// Only a smooth vertex can be given g2.
  Continuity continuity = Continuity::g1;
};

struct SectorCap {
  /// One of these has a net for each quad, unless the limit is regular and needs no cap.
  std::vector<g1::Net> nets;
  std::vector<g2::Net> g2_nets;
  Join inner_join = Join::parametric;

  bool exists() const { return !nets.empty() || !g2_nets.empty(); }
  /// Whether curvature may jump within the cap or at its rim. It cannot in a plane.
  bool is_only_g1() const;
  /// Over one of the quads, whose parameters are turned as by BezierPatch::turned().
  std::array<Piece, 4> pieces(int quad, int turns) const;
};

struct Cap {
  /// How often the site's quads are halved toward the vertex to give the cap's.
  int depth = 0;
  std::vector<SectorCap> sectors;
  /// As cap_distance().
  double distance = 0;
  Point limit_point = Point::Zero();
  bool limit_has_tangent_plane = true;
  /// Whether du x dv vanishes at the vertex.
  bool is_degenerate = false;
};

/// Nothing if the demands cannot be met.
std::optional<Cap> make_cap(CapSite site, const CapDemands& demands, CapTables& tables);

}  // namespace fairshell
