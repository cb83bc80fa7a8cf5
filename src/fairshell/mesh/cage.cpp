#include "fairshell/mesh/cage.hpp"

#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {

Cage::Cage(Topology connectivity, IdVector<VertexId, Point> positions)
    : topology(std::move(connectivity)),
      points(std::move(positions)),
      edge_sharpness(topology.edge_count(), 0.0),
      vertex_sharpness(topology.vertex_count(), 0.0),
      holes(topology.face_count(), false) {
  FAIRSHELL_ASSERT(points.count() == topology.vertex_count());
  for (const VertexId v : topology.vertices()) provenance.input_vertex.add(v);
  for (const FaceId f : topology.faces()) provenance.input_face.add(f);
}

Point Cage::centre(FaceId f) const {
  Point sum = Point::Zero();
  for (const VertexId v : topology.vertices(f)) sum += points[v];
  return sum / topology.side_count(f);
}

Vector Cage::area_vector(FaceId f) const {
  const Point& origin = points[topology.vertices(f)[0]];
  Vector sum = Vector::Zero();
  for (const HalfedgeId h : topology.halfedges(f)) {
    sum += (points[topology.from(h)] - origin).cross(along(h));
  }
  return sum / 2;
}

double Cage::diagonal() const {
  return bounding_box(points).diagonal().norm();
}

std::string Cage::describe(VertexId v) const {
  const VertexId input = provenance.input_vertex[v];
  if (!input.valid()) return "a point of " + describe(topology.face(topology.halfedge(v)));
  return "vertex " + std::to_string(input.index() + provenance.first_number) + " at " +
         to_text(points[v]);
}

std::string Cage::describe(EdgeId e) const {
  const HalfedgeId h = topology.halfedge(e);
  return "the edge from " + describe(topology.from(h)) + " to " + describe(topology.to(h));
}

std::string Cage::describe(FaceId f) const {
  return "face " + std::to_string(provenance.input_face[f].index() + provenance.first_number) +
         " near " + to_text(centre(f));
}

}  // namespace fairshell
