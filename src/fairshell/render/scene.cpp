#include "fairshell/render/scene.hpp"

#include <limits>

#include <Eigen/Geometry>

namespace fairshell {
namespace {

/// Edges show through `depth` times their length.
void add_wires(Scene& scene, const Cage& cage, double depth) {
  // With more vertices, dots and bold lines would hide the faces.
  constexpr int most_dots = 1000;
  const bool is_dense = cage.points.count() > most_dots;
  const Topology& topology = cage.topology;
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    scene.strokes.push_back({cage.points[topology.from(h)], cage.points[topology.to(h)],
                             is_dense ? Mark::face_edge : Mark::cage_edge,
                             depth * cage.along(h).norm()});
  }
  if (is_dense) return;
  for (const Point& point : cage.points) scene.strokes.push_back({point, point, Mark::cage_vertex});
}

}  // namespace

Scene cage_scene(const Cage& cage) {
  const Topology& topology = cage.topology;
  Scene scene;
  for (const Point& point : cage.points) scene.vertices.push_back({point, {0, 0}});
  std::vector<Vector> normals;
  for (const FaceId f : topology.faces()) {
    normals.push_back(cage.area_vector(f).stableNormalized());
    if (cage.holes[f]) continue;
    const int centre = static_cast<int>(scene.vertices.size());
    scene.vertices.push_back({cage.centre(f), {0, 0}});
    for (const HalfedgeId h : topology.halfedges(f)) {
      scene.triangles.push_back(
          {{centre, topology.from(h).index(), topology.to(h).index()}, f.index()});
    }
  }
  scene.finishes.assign(normals.size(), Finish::matt);
  scene.normal = [normals = std::move(normals)](const SheetPoint& at) { return normals[at.sheet]; };
  scene.curvatures = [](const SheetPoint&) { return Curvatures{}; };
  add_wires(scene, cage, 0);
  return scene;
}

void add_cage(Scene& scene, const Cage& cage) {
  add_wires(scene, cage, 0.4);
}

void add_faults(Scene& scene, const Report& report) {
  const auto ring = [&](const Point& at) {
    scene.strokes.push_back({at, at, Mark::fault, std::numeric_limits<double>::infinity()});
  };
  for (const Fold& fold : report.folds) ring(fold.position);
  for (const Intersection& intersection : report.intersections) ring(intersection.position);
  for (const Intersection& intersection : report.mesh_intersections) ring(intersection.position);
}

}  // namespace fairshell
