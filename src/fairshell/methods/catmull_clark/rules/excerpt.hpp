// The faces round one face, copied out of their mesh.
//
// The copy walks the fan of each of the face's vertices in turn, so its order depends on the
// connectivity alone, and alike surroundings give equal copies. Copied faces are joined only across
// edges at those vertices.
#pragma once

#include <algorithm>
#include <vector>

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {

class Excerpt {
 public:
  Excerpt(const Topology& topology, const Sharpness& sharpness, FaceId f)
      : topology_(topology), sharpness_(sharpness), corner_count_(topology.side_count(f)) {
    // Enough for a quad with a vertex of valence 7.
    constexpr int usual_faces = 12;
    sides_.reserve(4 * usual_faces);
    twins_.reserve(4 * usual_faces);
    faces_.reserve(usual_faces);
    corner_sharpness_.reserve(corner_count_);
    for (const VertexId v : topology.vertices(f)) {
      const VertexRule rule = final_rule(topology, sharpness, v);
      stops_at_creases_ =
          stops_at_creases_ && rule != VertexRule::dart && is_settled(topology, sharpness, v);
      // A corner must stay one when the creases that made it so are left out.
      corner_sharpness_.push_back(rule == VertexRule::corner ? infinitely_sharp
                                                             : sharpness.vertices[v]);
    }
    copy_of(topology.halfedges(f)[0]);
    for (const HalfedgeId h : IdRange<HalfedgeId>(0, corner_count_)) add_fan(h);
  }

  /// The mesh's vertex for each of a neighbourhood with the same key.
  std::vector<VertexId> vertices(const Topology& local) const {
    std::vector<VertexId> result(local.vertex_count());
    for (const VertexId v : local.vertices()) {
      result[v.index()] = topology_.from(sides_[local.halfedge(v)].source);
    }
    return result;
  }

  /// Equal for excerpts that are alike in connectivity and sharpness.
  std::vector<double> key() const {
    std::vector<double> key;
    key.reserve(2 * sides_.size());
    key.resize(twins_.size());
    std::transform(twins_.begin(), twins_.end(), key.begin(),
                   [](HalfedgeId twin) { return twin.index(); });
    for (const CopiedFace& face : faces_) key.push_back(-2 - face.first);
    key.insert(key.end(), corner_sharpness_.begin(), corner_sharpness_.end());
    for (const HalfedgeId h : sides_.ids()) {
      if (!sides_[h].touches_face || sharpness_.edges[topology_.edge(sides_[h].source)] == 0)
        continue;
      const Spoke spoke = spoke_along(topology_, sides_[h].source);
      key.insert(key.end(), {static_cast<double>(h.index()), sharpness_.edges[spoke.edge],
                             sharpness_.half(spoke.edge, spoke.end),
                             sharpness_.half(spoke.edge, 1 - spoke.end)});
    }
    key.push_back(static_cast<double>(sharpness_.rule));
    return key;
  }

  Topology local_topology() const {
    DisjointSets same_vertex(sides_.count());
    for (const HalfedgeId h : sides_.ids()) {
      if (twins_[h].valid()) same_vertex.unite(h.index(), sides_[twins_[h]].next.index());
    }
    std::vector<VertexId> corners(sides_.size());
    int vertex_count = 0;
    for (int corner = 0; corner < sides_.count(); ++corner) {
      const int first = same_vertex.find(corner);
      corners[corner] = first == corner ? VertexId(vertex_count++) : corners[first];
    }
    FaceList loops;
    for (const CopiedFace& face : faces_) {
      const VertexId* first = corners.data() + face.first;
      loops.add(FaceList::Loop{first, first + face.sides});
    }
    return {std::move(loops), vertex_count, twins_};
  }

  Sharpness local_sharpness(const Topology& local) const {
    Sharpness sharpness;
    sharpness.rule = sharpness_.rule;
    sharpness.vertices.assign(local.vertex_count(), 0.0);
    std::copy(corner_sharpness_.begin(), corner_sharpness_.end(), sharpness.vertices.begin());
    sharpness.edges.assign(local.edge_count(), infinitely_sharp);
    if (sharpness.rule == CreaseRule::chaikin) {
      sharpness.halves.assign(local.edge_count(), {infinitely_sharp, infinitely_sharp});
    }
    for (const EdgeId e : local.edges()) {
      if (local.is_boundary(e)) continue;
      const Spoke spoke = spoke_along(topology_, sides_[local.halfedge(e)].source);
      sharpness.edges[e] = sharpness_.edges[spoke.edge];
      if (sharpness.rule == CreaseRule::uniform) continue;
      sharpness.halves[e] = {sharpness_.half(spoke.edge, spoke.end),
                             sharpness_.half(spoke.edge, 1 - spoke.end)};
    }
    return sharpness;
  }

 private:
  struct CopiedFace {
    FaceId source;
    int first;
    int sides;
    /// The side of the source with which the copy starts.
    int first_side;
  };

  struct CopiedSide {
    HalfedgeId source;
    HalfedgeId previous;
    HalfedgeId next;
    bool touches_face = false;
  };

  HalfedgeId copy_of(HalfedgeId h) {
    const FaceId f = topology_.face(h);
    const int side = topology_.side(h);
    for (const CopiedFace& face : faces_) {
      if (face.source != f) continue;
      return HalfedgeId(face.first + (side - face.first_side + face.sides) % face.sides);
    }
    const IdRange<HalfedgeId> sides = topology_.halfedges(f);
    const int count = sides.size();
    const auto wrapped = [count](int i) { return i < count ? i : i - count; };
    const int first = sides_.count();
    faces_.push_back({f, first, count, side});
    sides_.resize(first + count);
    twins_.resize(first + count);
    for (int i = 0; i < count; ++i) {
      sides_[HalfedgeId(first + i)] = {sides[wrapped(side + i)],
                                       HalfedgeId(first + wrapped(i + count - 1)),
                                       HalfedgeId(first + wrapped(i + 1))};
    }
    return HalfedgeId(first);
  }

  /// The twin of a copied side, which is copied if need be. Invalid if the excerpt ends there.
  HalfedgeId across(HalfedgeId near) {
    if (twins_[near].valid()) return twins_[near];
    sides_[near].touches_face = true;
    const HalfedgeId h = sides_[near].source;
    if (!topology_.twin(h).valid()) return {};
    if (stops_at_creases_ && is_infinite(sharpness_.edges[topology_.edge(h)])) return {};
    const HalfedgeId far = copy_of(topology_.twin(h));
    sides_[far].touches_face = true;
    twins_[near] = far;
    twins_[far] = near;
    return far;
  }

  void add_fan(HalfedgeId start) {
    for (HalfedgeId h = across(sides_[start].previous); h.valid(); h = across(sides_[h].previous)) {
      if (h == start) return;
    }
    for (HalfedgeId h = across(start); h.valid();) h = across(sides_[h].next);
  }

  const Topology& topology_;
  const Sharpness& sharpness_;
  int corner_count_;
  bool stops_at_creases_ = true;
  std::vector<double> corner_sharpness_;
  std::vector<CopiedFace> faces_;
  IdVector<HalfedgeId, CopiedSide> sides_;
  IdVector<HalfedgeId, HalfedgeId> twins_;
};

}  // namespace fairshell
