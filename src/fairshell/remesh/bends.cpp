#include "fairshell/remesh/bends.hpp"

#include <algorithm>

#include "fairshell/remesh/walk.hpp"

namespace fairshell::remesh {
namespace {

constexpr double strong_bend = radians(40);
/// A bend stands out if it is this many times those beside it.
constexpr double crisp_contrast = 2.5;

/// Between faces this wide, no arc through their far edges comes within two tolerances of the edge.
double telling_width(const TriangleMesh& mesh, HalfedgeId h, double tolerance) {
  return 16 * tolerance / std::abs(mesh.bend(h));
}

bool is_beside_wide_plane(const TriangleMesh& mesh, HalfedgeId h, const Flats& regions,
                          double tolerance) {
  const Flat& region = regions.all[regions.of_face[mesh.face(h)]];
  return region.triangles >= 2 && region.width() > telling_width(mesh, h, tolerance);
}

/// What the surface beside a bend does within the telling width.
enum class Course : std::uint8_t { bends_alike, meets_line, runs_on };

/// To the left of the edge. The facets of a coarse round may have the telling width, so the way
/// must also pass several of them, or be much longer than the edge.
Course course_beside(const TriangleMesh& mesh, HalfedgeId h, const Flats& regions,
                     double tolerance) {
  constexpr int several_facets = 4;
  constexpr double edge_lengths = 2.5;
  if (is_beside_wide_plane(mesh, h, regions, tolerance)) return Course::runs_on;
  const double width = telling_width(mesh, h, tolerance);
  const double bend = std::abs(mesh.bend(h));
  Course course = Course::runs_on;
  int facets = 0;
  const auto may_cross = [&](HalfedgeId crossed, double gone) {
    if (gone > width && facets >= several_facets) return false;
    if (mesh.is_line(crossed)) {
      course = Course::meets_line;
    } else if (crisp_contrast * std::abs(mesh.bend(crossed)) >= bend) {
      course = Course::bends_alike;
    } else if (regions.of_face[mesh.face(crossed)] !=
               regions.of_face[mesh.face(mesh.twin(crossed))]) {
      ++facets;
    }
    return course == Course::runs_on;
  };
  walk_across(mesh, h, std::max(width, edge_lengths * mesh.along(h).norm()), may_cross);
  return course;
}

}  // namespace

std::vector<HalfedgeId> bent_edges(const TriangleMesh& mesh) {
  std::vector<HalfedgeId> edges;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (mesh.stands_for_edge(h) && !mesh.is_line(h) && std::abs(mesh.bend(h)) >= fading_bend)
      edges.push_back(h);
  }
  return edges;
}

bool is_between_wide_planes(const TriangleMesh& mesh, HalfedgeId h, const Flats& regions,
                            double tolerance) {
  return is_beside_wide_plane(mesh, h, regions, tolerance) &&
         is_beside_wide_plane(mesh, mesh.twin(h), regions, tolerance);
}

bool is_strong(const TriangleMesh& mesh, HalfedgeId h, double tolerance) {
  if (std::abs(mesh.bend(h)) < strong_bend) return false;
  const double reach = viewing_distance * tolerance;
  return turn_between(walk_across(mesh, h, reach), mesh.middle(h),
                      walk_across(mesh, mesh.twin(h), reach)) > 0.8 * strong_bend;
}

bool is_lone(const TriangleMesh& mesh, HalfedgeId h, const Flats& regions, double tolerance) {
  if (std::abs(mesh.bend(h)) >= strong_bend) return false;
  const Course left = course_beside(mesh, h, regions, tolerance);
  if (left == Course::bends_alike) return false;
  const Course right = course_beside(mesh, mesh.twin(h), regions, tolerance);
  // A chamfer is narrow, but an edge between two narrow faces may be one of many facets.
  return right == Course::runs_on || (right == Course::meets_line && left == Course::runs_on);
}

bool stands_out(const TriangleMesh& mesh, HalfedgeId h) {
  double beside = 0;
  for (const HalfedgeId side : {h, mesh.twin(h)}) {
    for (const HalfedgeId other : {mesh.next(side), mesh.previous(side)}) {
      // The short end of a long facet says nothing about its sides.
      if (mesh.is_line(other) || mesh.along(other).norm() < mesh.along(h).norm() / 4) continue;
      beside = std::max(beside, std::abs(mesh.bend(other)));
    }
  }
  return std::abs(mesh.bend(h)) > crisp_contrast * beside;
}

}  // namespace fairshell::remesh
