#include "fairshell/subdivision/neighbourhood.hpp"

#include "fairshell/mesh/split.hpp"
#include "fairshell/subdivision/refine.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {
namespace {

/// The faces round one face, copied in an order that depends on their connectivity alone. They are
/// joined only across edges at that face's vertices.
class Excerpt {
 public:
  Excerpt(const Topology& topology, const Sharpness& sharpness, FaceId f)
      : topology_(topology), sharpness_(sharpness), corner_count_(topology.side_count(f)) {
    sources_.reserve(48);
    twins_.reserve(48);
    nexts_.reserve(48);
    faces_.reserve(12);
    for (const VertexId v : topology.vertices(f)) {
      const VertexRule rule = final_rule(topology, sharpness, v);
      stops_at_creases_ =
          stops_at_creases_ && rule != VertexRule::dart && is_settled(topology, sharpness, v);
    }
    copy_of(topology.halfedges(f)[0]);
    for (const HalfedgeId h : topology.halfedges(f)) add_fan(h);
    number_vertices();
  }

  std::vector<VertexId> take_vertices() { return std::move(vertices_); }

  std::vector<double> key() const {
    std::vector<double> key;
    key.reserve(2 * sources_.size());
    for (const HalfedgeId twin : twins_) key.push_back(twin.index());
    for (const CopiedFace& face : faces_) key.push_back(-2 - face.first);
    for (int corner = 0; corner < corner_count_; ++corner) key.push_back(corner_sharpness(corner));
    for (const HalfedgeId h : sources_.ids()) {
      if (!touches_face(h) || sharpness_.edges[topology_.edge(sources_[h])] == 0) continue;
      const Spoke spoke = spoke_along(topology_, sources_[h]);
      key.insert(key.end(), {static_cast<double>(h.index()), sharpness_.edges[spoke.edge],
                             sharpness_.half(spoke.edge, spoke.end),
                             sharpness_.half(spoke.edge, 1 - spoke.end)});
    }
    key.push_back(static_cast<double>(sharpness_.rule));
    return key;
  }

  std::unique_ptr<Neighbourhood> neighbourhood(NeighbourhoodTable& table) const {
    FaceList loops;
    for (const CopiedFace& face : faces_) {
      const VertexId* first = corners_.data() + face.first;
      loops.add(FaceList::Loop{first, first + face.sides});
    }
    Topology local(std::move(loops), static_cast<int>(vertices_.size()), twins_);
    Sharpness sharpness;
    sharpness.rule = sharpness_.rule;
    sharpness.vertices.assign(local.vertex_count(), 0.0);
    for (int i = 0; i < corner_count_; ++i) sharpness.vertices[VertexId(i)] = corner_sharpness(i);
    sharpness.edges.assign(local.edge_count(), infinitely_sharp);
    if (sharpness.rule == CreaseRule::chaikin) {
      sharpness.halves.assign(local.edge_count(), {infinitely_sharp, infinitely_sharp});
    }
    for (const EdgeId e : local.edges()) {
      if (local.is_boundary(e)) continue;
      const Spoke spoke = spoke_along(topology_, sources_[local.halfedge(e)]);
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

  HalfedgeId copy_of(HalfedgeId h) {
    const FaceId f = topology_.face(h);
    const int side = topology_.side(h);
    for (auto face = faces_.rbegin(); face != faces_.rend(); ++face) {
      if (face->source != f) continue;
      return HalfedgeId(face->first + (side - face->first_side + face->sides) % face->sides);
    }
    const IdRange<HalfedgeId> sides = topology_.halfedges(f);
    const int first = sources_.count();
    faces_.push_back({f, first, sides.size(), side});
    for (int i = 0; i < sides.size(); ++i) {
      sources_.push_back(sides[(side + i) % sides.size()]);
      nexts_.emplace_back(first + (i + 1) % sides.size());
      twins_.emplace_back();
    }
    return HalfedgeId(first);
  }

  /// False if the excerpt ends at this side.
  bool join_across(HalfedgeId h) {
    const HalfedgeId twin = topology_.twin(h);
    if (!twin.valid()) return false;
    if (stops_at_creases_ && is_infinite(sharpness_.edges[topology_.edge(h)])) return false;
    const HalfedgeId near = copy_of(h);
    const HalfedgeId far = copy_of(twin);
    twins_[near] = far;
    twins_[far] = near;
    return true;
  }

  void add_fan(HalfedgeId start) {
    for (HalfedgeId h = start; join_across(topology_.previous(h));) {
      h = topology_.rotated(h);
      if (h == start) return;
    }
    for (HalfedgeId h = start; join_across(h);) h = topology_.next(topology_.twin(h));
  }

  void number_vertices() {
    DisjointSets same_vertex(sources_.count());
    for (const HalfedgeId h : sources_.ids()) {
      if (twins_[h].valid()) same_vertex.unite(h.index(), nexts_[twins_[h]].index());
    }
    corners_.reserve(sources_.size());
    vertices_.reserve(sources_.size() / 2);
    for (const HalfedgeId h : sources_.ids()) {
      const HalfedgeId first(same_vertex.find(h.index()));
      corners_.add(first == h ? VertexId(static_cast<int>(vertices_.size())) : corners_[first]);
      if (first == h) vertices_.push_back(topology_.from(sources_[h]));
    }
  }

  bool touches_face(HalfedgeId h) const {
    return std::min(corners_[h], corners_[nexts_[h]]).index() < corner_count_;
  }

  /// A corner must stay one when the creases that made it so are left out.
  double corner_sharpness(int corner) const {
    const VertexId v = vertices_[corner];
    const bool is_corner = final_rule(topology_, sharpness_, v) == VertexRule::corner;
    return is_corner ? infinitely_sharp : sharpness_.vertices[v];
  }

  const Topology& topology_;
  const Sharpness& sharpness_;
  int corner_count_;
  bool stops_at_creases_ = true;
  std::vector<CopiedFace> faces_;
  IdVector<HalfedgeId, HalfedgeId> sources_;
  IdVector<HalfedgeId, HalfedgeId> nexts_;
  IdVector<HalfedgeId, HalfedgeId> twins_;
  IdVector<HalfedgeId, VertexId> corners_;
  std::vector<VertexId> vertices_;
};

/// Summed as offsets from the first point, so that tiny neighbourhoods keep their digits.
Point row_times_points(const SparseMatrix& matrix, int row, const std::vector<Point>& points) {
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

Surroundings NeighbourhoodTable::around(const Topology& topology, const Sharpness& sharpness,
                                        FaceId f) {
  Excerpt excerpt(topology, sharpness, f);
  std::vector<double> key = excerpt.key();
  const std::lock_guard lock(mutex_);
  std::unique_ptr<Neighbourhood>& entry = known_[std::move(key)];
  if (!entry) entry = excerpt.neighbourhood(*this);
  return {entry.get(), excerpt.take_vertices()};
}

LocalCage::LocalCage(const Surroundings& surroundings, const std::vector<Point>& mesh_points)
    : neighbourhood(surroundings.neighbourhood) {
  points.reserve(surroundings.vertices.size());
  for (const VertexId v : surroundings.vertices) points.push_back(mesh_points[v.index()]);
}

LocalCage LocalCage::child(int corner) const {
  const Surroundings& part = neighbourhood->child(corner);
  const SparseMatrix& matrix = neighbourhood->refinement();
  LocalCage result(part.neighbourhood);
  result.points.reserve(part.vertices.size());
  for (const VertexId row : part.vertices) {
    result.points.push_back(row_times_points(matrix, row.index(), points));
  }
  return result;
}

std::vector<Point> LocalCage::refined_points() const {
  const SparseMatrix& matrix = neighbourhood->refinement();
  std::vector<Point> result(matrix.rows());
  for (int row = 0; row < matrix.rows(); ++row) result[row] = row_times_points(matrix, row, points);
  return result;
}

}  // namespace fairshell
