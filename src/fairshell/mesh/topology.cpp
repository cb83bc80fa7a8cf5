// Half-edges are the corners of the face list, so only their twins need finding. They are sorted
// into buckets by the vertex that they leave, and the twin of a -> b is sought among the few that
// leave b. A vertex is manifold if walking its fan reaches all of its corners.
#include "fairshell/mesh/topology.hpp"

#include <numeric>
#include <string>

#include "fairshell/support/assert.hpp"

namespace fairshell {
namespace {

[[noreturn]] void refuse_vertex(VertexId v, const char* fault) {
  throw Error(ErrorCode::invalid_mesh, "vertex " + std::to_string(v.index()) + " " + fault);
}

IdVector<HalfedgeId, HalfedgeId> twins_by_vertex_pair(const FaceList& faces, int vertex_count) {
  struct Outgoing {
    VertexId to;
    HalfedgeId halfedge;
  };
  std::vector<int> starts(vertex_count + 2, 0);
  for (int corner = 0; corner < faces.corner_count(); ++corner) {
    const VertexId v = faces.corner_vertex(corner);
    if (!v.valid() || v.index() >= vertex_count) refuse_vertex(v, "does not exist");
    ++starts[v.index() + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Outgoing> outgoing(faces.corner_count());
  for (const FaceId f : faces.ids()) {
    const FaceList::Loop loop = faces[f];
    for (int i = 0; i < loop.size(); ++i) {
      const VertexId to = loop[i + 1 == loop.size() ? 0 : i + 1];
      outgoing[starts[loop[i].index() + 1]++] = {to, HalfedgeId(faces.first_corner(f) + i)};
    }
  }

  IdVector<HalfedgeId, HalfedgeId> twins(faces.corner_count());
  for (const VertexId from : IdRange<VertexId>(0, vertex_count)) {
    for (int i = starts[from.index()]; i < starts[from.index() + 1]; ++i) {
      const auto [to, halfedge] = outgoing[i];
      // Without a branch on the match, whose place cannot be predicted.
      int matches = 0;
      int place = 0;
      for (int j = starts[to.index()]; j < starts[to.index() + 1]; ++j) {
        const int match = static_cast<int>(outgoing[j].to == from);
        matches += match;
        place |= match * j;
      }
      if (matches > 1) refuse_vertex(from, "has an edge of more than two faces");
      if (matches == 1) twins[halfedge] = outgoing[place].halfedge;
    }
  }
  return twins;
}

/// Whether each twin is another half-edge, which runs the other way and has this one as its twin.
bool twins_are_mutual(const Topology& topology) {
  for (const HalfedgeId h : topology.halfedges()) {
    const HalfedgeId twin = topology.twin(h);
    if (!twin.valid()) continue;
    if (twin == h || twin.index() >= topology.halfedge_count() || topology.twin(twin) != h ||
        topology.from(twin) != topology.to(h)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Topology::Topology(FaceList faces, int vertex_count)
    : faces_(std::move(faces)), twins_(twins_by_vertex_pair(faces_, vertex_count)) {
  number_edges_and_fans(vertex_count);
}

Topology::Topology(FaceList faces, int vertex_count, IdVector<HalfedgeId, HalfedgeId> twins)
    : faces_(std::move(faces)), twins_(std::move(twins)) {
  FAIRSHELL_ASSERT(twins_.count() == faces_.corner_count());
  number_edges_and_fans(vertex_count);
}

void Topology::number_edges_and_fans(int vertex_count) {
  halfedge_faces_.resize(halfedge_count());
  for (const FaceId f : faces()) {
    for (const HalfedgeId h : halfedges(f)) halfedge_faces_[h] = f;
  }

  edge_halfedges_.reserve(halfedge_count() / 2);
  halfedge_edges_.resize(halfedge_count());
  vertex_halfedges_.resize(vertex_count);
  IdVector<VertexId, int> corners(vertex_count, 0);
  for (const HalfedgeId h : halfedges()) {
    const bool boundary = !twin(h).valid();
    halfedge_edges_[h] = boundary || h < twin(h) ? edge_halfedges_.add(h) : edge(twin(h));
    if (corners[from(h)]++ == 0 || boundary) vertex_halfedges_[from(h)] = h;
  }
  for (const VertexId v : vertices()) {
    if (corners[v] == 0) refuse_vertex(v, "has no face");
    if (corners[v] != face_count(v)) refuse_vertex(v, "is not manifold");
  }
  FAIRSHELL_ASSERT(twins_are_mutual(*this));
}

int Topology::face_count(VertexId v) const {
  int count = 0;
  for ([[maybe_unused]] const HalfedgeId h : fan(v)) ++count;
  return count;
}

bool Topology::all_quads() const {
  for (const FaceId f : faces()) {
    if (side_count(f) != 4) return false;
  }
  return true;
}

}  // namespace fairshell
