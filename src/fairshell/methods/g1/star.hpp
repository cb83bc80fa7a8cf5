// The control points round one vertex, as stencils over that vertex's unknowns: the solutions of
// Bonneau and Hahmann's equations (9) and (10), extended to sharp edges.
#pragma once

#include <array>
#include <tuple>
#include <vector>

#include <Eigen/Core>

namespace fairshell::g1 {

/// The faces between two sharp edges, over which the surface has one tangent plane.
struct Sector {
  /// The place of its first face in the vertex's fan.
  int first = 0;
  int faces = 0;
  /// The opening angle. Exactly pi makes the two bounding curves continue one another, and exactly
  /// 2 pi makes them leave together. A curve may be tied so to only one other.
  double angle = 0;

  bool operator<(const Sector& other) const {
    return std::tie(first, faces, angle) < std::tie(other.first, other.faces, other.angle);
  }
};

enum class Tip {
  blunt,    ///< Each sector has a tangent plane.
  pointed,  ///< All tangents vanish, and the surface comes to a point like a pyramid.
  conical,  ///< The same, but round up to the point. The vertex has no sharp edge.
};

struct StarShape {
  int faces = 0;
  /// One more than the faces on the boundary.
  int edges = 0;
  /// In fan order. Empty where no edge is sharp.
  std::vector<Sector> sectors = {};
  Tip tip = Tip::blunt;

  bool operator<(const StarShape& other) const {
    return std::tie(faces, edges, sectors, tip) <
           std::tie(other.faces, other.edges, other.sectors, other.tip);
  }
};

/// A control point's offset from the vertex, as a weighted sum of the vertex's unknowns.
struct Stencil {
  struct Term {
    int unknown;
    double weight;
  };
  std::array<Term, 4> terms{};
  int size = 0;

  const Term* begin() const { return terms.data(); }
  const Term* end() const { return terms.data() + size; }
};

/// The start of the curve along one edge.
struct Spoke {
  Stencil tangent;  ///< b1 - b0
  Stencil bend;     ///< b2 - b0
  double phi = 0;   ///< The paper's Phi at this end; zero on a sharp edge.
};

struct Star {
  explicit Star(const StarShape& of_shape);

  StarShape shape;

  /// Unknown 0 is the vertex's position, the next `tangent_count` span its tangent planes, and the
  /// rest set second derivatives.
  int size = 1;
  int tangent_count = 0;

  /// Face i of the fan lies between spokes i and i + 1.
  std::vector<Spoke> spokes;
  /// c1 - b0, for each face.
  std::vector<Stencil> twists;
  const Spoke& spoke_after(int face) const { return spokes[(face + 1) % spokes.size()]; }

  /// In columns, the paper's alternating twists t: unit changes of the unknowns that move no curve.
  Eigen::MatrixXd twist_modes;
  /// Takes the tangents wanted along the edges to the tangent unknowns that come nearest.
  Eigen::MatrixXd tangent_fit;
  /// Takes those unknowns and then the mesh's edge vectors to default values for the rest.
  Eigen::MatrixXd default_rest;
};

}  // namespace fairshell::g1
