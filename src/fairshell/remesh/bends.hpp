// The signs that one edge of a triangle mesh is meant to be sharp.
#pragma once

#include "fairshell/remesh/flats.hpp"
#include "fairshell/remesh/triangle_mesh.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {

/// An edge that bends by less is never sharp.
inline constexpr double fading_bend = radians(12);
/// In tolerances. Seen over this distance, noise and the steps of voxels are no bends.
inline constexpr double viewing_distance = 4;

inline double turn_between(const Point& before, const Point& at, const Point& after) {
  return angle_between(at - before, after - at);
}

/// The edges that are no lines yet and bend enough to be considered, in ascending order.
std::vector<HalfedgeId> bent_edges(const TriangleMesh& mesh);

/// Whether the edge bends strongly, also between points at the viewing distance to either side.
bool is_strong(const TriangleMesh& mesh, HalfedgeId h, double tolerance);

/// `regions` are those of find_planar_regions().
bool is_between_wide_planes(const TriangleMesh& mesh, HalfedgeId h, const Flats& regions,
                            double tolerance);

/// Whether the bend is slight, but the surface has no other like it for some way to either side.
bool is_lone(const TriangleMesh& mesh, HalfedgeId h, const Flats& regions, double tolerance);

/// Whether the edge bends much more than the others of its faces. On a coarse mesh of something
/// round, they all bend alike.
bool stands_out(const TriangleMesh& mesh, HalfedgeId h);

}  // namespace fairshell::remesh
