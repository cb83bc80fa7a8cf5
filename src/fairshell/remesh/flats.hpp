// The regions of a mesh that are meant to be planes.
#pragma once

#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

using FlatId = Id<struct FlatTag>;

struct Flat {
  Point origin;
  Vector normal;
  double area = 0;
  double perimeter = 0;
  int triangles = 0;
  /// How far its vertices may lie from the plane.
  double thickness = 0;

  double height(const Point& point) const { return (point - origin).dot(normal); }
  /// That of a long strip, or the radius of a disc.
  double width() const { return 2 * area / perimeter; }
};

struct Flats {
  IdVector<FlatId, Flat> all;
  /// Invalid for a face that lies in none.
  IdVector<FaceId, FlatId> of_face;
};

/// Puts each face into a connected region that is planar to the digits of a file, if only by
/// itself.
Flats find_planar_regions(const TriangleMesh& mesh, double diagonal, double tolerance);

/// Drops the regions that are mere facets of a curved surface. Those stay that features surround,
/// and those that are wide and much larger than their smooth neighbours.
void keep_true_flats(Flats& flats, const TriangleMesh& mesh, double diagonal);

}  // namespace fairshell::remesh
