#include "fairshell/remesh/reference.hpp"

#include "fairshell/numerics/closest_point.hpp"
#include "fairshell/remesh/features.hpp"
#include "fairshell/remesh/holes.hpp"

namespace fairshell::remesh {
namespace {

/// In tolerances: room for a few quads.
constexpr double rounded_radius = 7;

/// Long edges are split, so that the rest of a crease stays.
void remove_creases_near(const Point& spot, double radius, Reference& reference) {
  TriangleMesh& mesh = reference.mesh;
  const auto is_near = [&](HalfedgeId h) {
    const double t = closest_on_segment(spot, mesh.start(h), mesh.points[mesh.to(h)]);
    return (mesh.start(h) + t * mesh.along(h) - spot).norm() < radius;
  };
  for (int index = 0; index < mesh.halfedges.count(); ++index) {
    const HalfedgeId h(index);
    if (!mesh.is_feature(h) || !mesh.twin(h).valid()) continue;
    while (is_near(h) && mesh.along(h).norm() > radius / 2) {
      for (const FaceId f : {mesh.face(h), mesh.face(mesh.twin(h))}) {
        reference.input_face.add(reference.input_face[f]);
        reference.flats.of_face.add(reference.flats.of_face[f]);
      }
      mesh.split(h, mesh.middle(h));
    }
    if (is_near(h)) mesh.set_line(h, Line::none);
  }
}

}  // namespace

TriangleMesh triangulate(const Cage& cage) {
  const Topology& topology = cage.topology;
  TriangleMesh mesh;
  for (const Point& point : cage.points) mesh.add_vertex(point);
  IdVector<HalfedgeId, HalfedgeId> made;
  made.reserve(topology.halfedge_count());
  std::vector<VertexId> loop;
  for (const FaceId f : topology.faces()) {
    loop.assign(topology.vertices(f).begin(), topology.vertices(f).end());
    for (const HalfedgeId side : add_polygon(mesh, loop)) made.add(side);
  }
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    const bool inner = !topology.is_boundary(e);
    if (inner) mesh.join(made[h], made[topology.twin(h)]);
    if (!inner || cage.edge_sharpness[e] >= infinitely_sharp) mesh.set_line(made[h], Line::feature);
  }
  mesh.find_fans();
  return mesh;
}

Reference make_reference(const Cage& cage, const ReferenceOptions& options) {
  Reference reference;
  TriangleMesh& mesh = reference.mesh = triangulate(cage);
  reference.diagonal = cage.diagonal();
  for (const FaceId f : cage.topology.faces()) {
    reference.input_face.insert(reference.input_face.end(), cage.topology.side_count(f) - 2,
                                cage.provenance.input_face[f]);
  }
  if (options.fill_holes) {
    for (const std::vector<HalfedgeId>& hole : find_holes(mesh, *options.fill_holes)) {
      const FaceId beside = reference.input_face[mesh.face(hole[0])];
      fill_hole(mesh, hole);
      reference.input_face.resize(mesh.faces().size(), beside);
      ++reference.filled_holes;
    }
  }
  for (const FaceId f : mesh.faces()) reference.area += mesh.area_vector(f).norm();

  reference.flats = find_planar_regions(mesh, reference.diagonal, options.tolerance);
  if (options.sharp_edges == SharpEdges::found) {
    // A large tolerance must not make the whole part look like roughness.
    const double scale = std::min(options.tolerance, reference.diagonal / 40);
    find_sharp_edges(mesh, reference.flats, scale);
  }
  const double radius = rounded_radius * options.tolerance;
  for (const Point& spot : options.rounded_spots) remove_creases_near(spot, radius, reference);
  if (!options.rounded_spots.empty()) drop_stubs(mesh, 2 * radius);
  find_corners(mesh, options.tolerance);
  for (const VertexId v : mesh.vertices()) {
    if (mesh.kinds[v] != VertexKind::corner || mesh.twin(mesh.outgoing[v]).valid()) continue;
    for (const Point& spot : options.rounded_spots) {
      if ((mesh.points[v] - spot).norm() < radius) mesh.kinds[v] = VertexKind::on_feature;
    }
  }
  keep_true_flats(reference.flats, mesh, reference.diagonal);
  for (const HalfedgeId h : mesh.halfedges.ids()) mesh.halfedges[h].origin = h;
  return reference;
}

}  // namespace fairshell::remesh
