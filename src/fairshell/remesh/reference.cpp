#include "fairshell/remesh/reference.hpp"

#include <utility>

#include "fairshell/remesh/features.hpp"
#include "fairshell/remesh/holes.hpp"
#include "fairshell/remesh/simplify.hpp"

namespace fairshell::remesh {
namespace {

Source whole_source(const Cage& cage, const ReferenceOptions& options) {
  Source source;
  TriangleMesh& mesh = source.mesh = triangulate(cage);
  source.diagonal = cage.diagonal();
  source.input_face.reserve(mesh.faces().size());
  for (const FaceId f : cage.topology.faces()) {
    source.input_face.insert(source.input_face.end(), cage.topology.side_count(f) - 2,
                             cage.provenance.input_face[f]);
  }
  if (options.fill_holes) {
    for (const std::vector<HalfedgeId>& hole : find_holes(mesh, *options.fill_holes)) {
      const FaceId beside = source.input_face[mesh.face(hole[0])];
      fill_hole(mesh, hole);
      source.input_face.resize(mesh.faces().size(), beside);
      ++source.filled_holes;
    }
  }
  return source;
}

}  // namespace

TriangleMesh triangulate(const Cage& cage) {
  const Topology& topology = cage.topology;
  TriangleMesh mesh;
  mesh.points = cage.points;
  mesh.kinds.assign(cage.points.size(), VertexKind::smooth);
  mesh.halfedges.reserve(std::size_t{3} * (topology.halfedge_count() - 2 * topology.face_count()));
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

Source make_source(const Cage& cage, const ReferenceOptions& options, const Progress& progress) {
  // The fit must make do with the rest of the tolerance.
  constexpr double share_of_tolerance = 0.06;
  // Of the diagonal. Coarser facets would begin to look like flats and edges.
  constexpr double most_allowance = 6e-5;
  // Of the diagonal, and half the width of the narrowest flat that needs no creases.
  constexpr double long_edge = 0.01;
  // A smaller gain is not worth a second measurement, or any of the tolerance.
  constexpr double most_share_left = 0.5;
  Source source = whole_source(cage, options);
  IndexedTriangles whole = triangles_of(source.mesh);
  const double allowance =
      std::min(share_of_tolerance * options.tolerance, most_allowance * source.diagonal);
  source.deviation = simplify(source.mesh, {allowance, long_edge * source.diagonal}, progress);
  IdVector<FaceId, FaceId> input_face;
  for (const FaceId f : source.mesh.faces()) {
    if (source.mesh.from(source.mesh.sides(f)[0]).valid()) input_face.add(source.input_face[f]);
  }
  if (input_face.count() > most_share_left * source.input_face.count())
    return whole_source(cage, options);
  source.mesh.compact();
  source.input_face = std::move(input_face);
  source.unsimplified = std::move(whole);
  return source;
}

Reference make_reference(const Source& source, const ReferenceOptions& options) {
  Reference reference{source.mesh, source.input_face, {}, source.filled_holes, source.diagonal};
  TriangleMesh& mesh = reference.mesh;
  for (const FaceId f : mesh.faces()) reference.area += mesh.area_vector(f).norm();

  reference.flats = find_planar_regions(mesh, reference.diagonal, options.tolerance);
  if (options.sharp_edges == SharpEdges::found) {
    // A large tolerance must not make the whole part look like roughness.
    const double scale = std::min(options.tolerance, reference.diagonal / 40);
    find_sharp_edges(mesh, reference.flats, scale);
  }
  find_corners(mesh, options.tolerance);
  keep_true_flats(reference.flats, mesh, reference.diagonal);
  for (const HalfedgeId h : mesh.halfedges.ids()) mesh.halfedges[h].origin = h;
  return reference;
}

}  // namespace fairshell::remesh
