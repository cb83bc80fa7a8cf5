#include "fairshell/methods/catmull_clark/rules/neighbourhood.hpp"

#include <cstdint>

#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {
namespace {

/// The faces round one face, copied in an order that depends on their connectivity alone. They are
/// joined only across edges at that face's vertices.
class Excerpt {
 public:
  Excerpt(const Topology& topology, const Sharpness& sharpness, FaceId f)
      : topology_(topology), sharpness_(sharpness), corner_count_(topology.side_count(f)) {
    sides_.reserve(48);
    twins_.reserve(48);
    faces_.reserve(12);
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

  std::unique_ptr<Neighbourhood> neighbourhood(NeighbourhoodTable& table) const {
    Topology local = local_topology();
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
    return std::make_unique<Neighbourhood>(std::move(local), std::move(sharpness), table);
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

  const Topology& topology_;
  const Sharpness& sharpness_;
  int corner_count_;
  bool stops_at_creases_ = true;
  std::vector<double> corner_sharpness_;
  std::vector<CopiedFace> faces_;
  IdVector<HalfedgeId, CopiedSide> sides_;
  IdVector<HalfedgeId, HalfedgeId> twins_;
};

/// Summed as offsets from the first point, so that tiny neighbourhoods keep their digits.
inline Point row_times_points(const SparseMatrix& matrix, int row,
                              const std::vector<Point>& points) {
  Vector sum = Vector::Zero();
  for (SparseMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
    sum += entry.value() * (points[entry.index()] - points[0]);
  }
  return points[0] + sum;
}

}  // namespace

Neighbourhood::Neighbourhood(Topology topology, Sharpness sharpness, NeighbourhoodTable& table)
    : topology_(std::move(topology)),
      sharpness_(std::move(sharpness)),
      spline_(spline_quad(topology_, sharpness_, FaceId(0))),
      table_(table) {}

Eigen::Matrix<double, 16, Eigen::Dynamic> Neighbourhood::bezier_stencils() const {
  const SplineQuad quad = spline_.value_or(SplineQuad{});
  const Eigen::Matrix4d u = quad.spans_u()[0].poles;
  const Eigen::Matrix4d v = quad.spans_v()[0].poles;
  Eigen::Matrix<double, 16, Eigen::Dynamic> stencils = Eigen::MatrixXd::Zero(16, size());
  for (int pole = 0; pole < 16; ++pole) {
    for (int i = 0; i < 16; ++i) {
      stencils(pole, quad.grid[i].index()) += u(pole % 4, i % 4) * v(pole / 4, i / 4);
    }
  }
  return stencils;
}

SparseMatrix Neighbourhood::child_matrix(int corner) const {
  const std::vector<VertexId>& rows = child(corner).vertices;
  SparseMatrix matrix(static_cast<int>(rows.size()), size());
  for (int row = 0; row < matrix.rows(); ++row) {
    matrix.startVec(row);
    for (SparseMatrix::InnerIterator entry(refinement(), rows[row].index()); entry; ++entry) {
      matrix.insertBack(row, entry.index()) = entry.value();
    }
  }
  matrix.finalize();
  return matrix;
}

const VertexLimit& Neighbourhood::corner_limit() const {
  std::call_once(limit_made_, [&] { limit_ = vertex_limit(topology_, sharpness_, HalfedgeId(0)); });
  return limit_;
}

const Neighbourhood::Step& Neighbourhood::step() const {
  std::call_once(step_made_, [&] {
    const Topology fine = split_into_quads(topology_);
    const Sharpness fine_sharpness = refined_sharpness(topology_, sharpness_, fine);
    IdVector<VertexId, VertexId> row_of(fine.vertex_count());
    IdVector<VertexId, VertexId> used;
    for (const HalfedgeId h : topology_.halfedges(FaceId(0))) {
      step_.children.push_back(table_.around(fine, fine_sharpness, corner_quad(h)));
      for (VertexId& v : step_.children.back().vertices) {
        if (!row_of[v].valid()) row_of[v] = used.add(v);
        v = row_of[v];
      }
    }
    step_.matrix = refinement_matrix(topology_, sharpness_, used);
  });
  return step_;
}

std::size_t NeighbourhoodTable::KeyHash::operator()(const std::vector<double>& key) const {
  std::size_t hash = 0;
  for (const double value : key) hash = 31 * hash + static_cast<std::int64_t>(1024 * value);
  return hash;
}

Surroundings NeighbourhoodTable::around(const Topology& topology, const Sharpness& sharpness,
                                        FaceId f) {
  const Excerpt excerpt(topology, sharpness, f);
  std::vector<double> key = excerpt.key();
  std::unique_lock lock(mutex_);
  std::unique_ptr<Neighbourhood>& entry = known_[std::move(key)];
  if (!entry) entry = excerpt.neighbourhood(*this);
  const Neighbourhood* shape = entry.get();
  lock.unlock();
  return {shape, excerpt.vertices(shape->topology())};
}

LocalCage::LocalCage(const Surroundings& surroundings, const std::vector<Point>& mesh_points)
    : neighbourhood(surroundings.neighbourhood), points(surroundings.vertices.size()) {
  std::transform(surroundings.vertices.begin(), surroundings.vertices.end(), points.begin(),
                 [&](VertexId v) { return mesh_points[v.index()]; });
}

LocalCage LocalCage::child(int corner) const {
  const Surroundings& part = neighbourhood->child(corner);
  const SparseMatrix& matrix = neighbourhood->refinement();
  LocalCage result(part.neighbourhood);
  result.points.resize(part.vertices.size());
  std::transform(part.vertices.begin(), part.vertices.end(), result.points.begin(),
                 [&](VertexId row) { return row_times_points(matrix, row.index(), points); });
  return result;
}

std::vector<Point> LocalCage::refined_points() const {
  const SparseMatrix& matrix = neighbourhood->refinement();
  std::vector<Point> result(matrix.rows());
  for (int row = 0; row < matrix.rows(); ++row) result[row] = row_times_points(matrix, row, points);
  return result;
}

}  // namespace fairshell
