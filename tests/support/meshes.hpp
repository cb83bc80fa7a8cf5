// Generated meshes for tests and benchmarks. All face outward, or up.
#pragma once

#include <functional>

#include <Eigen/Geometry>

#include "fairshell/mesh/cage.hpp"

namespace fairshell::test {

/// Vertices at (±1, ±1, ±1).
Mesh cube();

/// Radii 2 and 0.8, with its vertices on the surface.
Mesh torus(int around = 8, int across = 4);

/// Quads over [0, columns] x [0, rows], at the given heights or flat. Vertices are numbered by row.
Mesh grid(int columns, int rows, const std::function<double(double, double)>& height = {});

/// The unit sphere, with a fan of `segments` triangles at each pole.
Mesh uv_sphere(int segments, int rings);

/// Radius 1, from z = -1 to 1, closed by two polygons.
Mesh capped_cylinder(int sides);

/// Radius 1 at z = -1 and its tip at z = 1, with this many rings of faces.
Mesh cone(int sides, int rings = 1);

/// A rounded closed quad mesh with two vertices of this valence, at least 3, and others of 3 and 4.
Mesh spindle(int valence);

/// A bumpy ball of 6 n² quads, with eight vertices of valence 3.
Mesh quad_ball(int n);

/// Each vertex moved at random by up to `amount` along each axis.
Mesh jittered(Mesh mesh, double amount, unsigned seed);

Mesh transformed(Mesh mesh, const Eigen::Affine3d& map);

/// The points and faces of both.
Mesh combined(Mesh mesh, const Mesh& other);

/// An edge between the two, or an invalid id.
EdgeId find_edge(const Topology& topology, VertexId a, VertexId b);

/// The cage of a mesh that needs no repair, with its tags.
Cage cage_of(const Mesh& mesh);

}  // namespace fairshell::test
