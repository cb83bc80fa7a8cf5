// Which way a surface over a face of the cage should face, and how large it should be.
#pragma once

#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// Blends the normals of the face, its edges and its vertices, on this side of any sharp edge.
/// Unlike the normal of a surface made from the cage, this field cannot fold where the cage does
/// not.
class Guide {
 public:
  Guide(const Cage& cage, const PatchSurface& surface, FaceId f);

  /// What du x dv should be like, in the face's chart with this place among its charts.
  Vector area_vector(int chart, double u, double v) const;

  /// That of one of the face's charts, on average.
  double chart_area() const;

 private:
  struct Node {
    Vector normal = Vector::Zero();
    /// The area element, with each quarter of the face as a unit square.
    double area = 0;
  };

  /// In the part of the face that is nearest to one of its vertices.
  Vector in_quarter(int corner, double s, double t) const;

  std::vector<Node> vertices_;
  std::vector<Node> edges_;
  Node centre_;
};

}  // namespace fairshell
