// Finding points by walking over a mesh. Unlike a search in space, a walk never jumps to the other
// side of a thin wall.
#pragma once

#include <functional>

#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

/// A point of a mesh, in the face of the half-edge or on the half-edge itself.
struct Foot {
  HalfedgeId halfedge;
  Point point = Point::Zero();
};

/// Descends from the face of `start` to a locally nearest point, without crossing a feature.
Foot nearest_on_surface(const TriangleMesh& mesh, HalfedgeId start, const Point& point);

/// The same along the feature of `start`, without passing a corner.
Foot nearest_on_feature(const TriangleMesh& mesh, HalfedgeId start, const Point& point);

/// The one of the two that suits a vertex of this kind.
inline Foot nearest_for(VertexKind kind, const TriangleMesh& mesh, HalfedgeId start,
                        const Point& point) {
  return kind == VertexKind::smooth ? nearest_on_surface(mesh, start, point)
                                    : nearest_on_feature(mesh, start, point);
}

/// Where one arrives by going this far over the surface from the middle of `h`, to its left, in the
/// plane that is normal to it. The boundary ends the way early. So does `may_cross`, which is asked
/// at each edge, with the distance gone.
Point walk_across(const TriangleMesh& mesh, HalfedgeId h, double distance,
                  const std::function<bool(HalfedgeId, double)>& may_cross = {});

}  // namespace fairshell::remesh
