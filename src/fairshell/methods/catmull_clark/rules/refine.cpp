#include "fairshell/methods/catmull_clark/rules/refine.hpp"

#include <algorithm>
#include <utility>

#include "fairshell/mesh/split.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

// A mask calls sum.add(id, weight) with vertices, and with faces for their centres.

template <class Sum>
void add_edge_mask(const Topology& topology, const Sharpness& sharpness, EdgeId e, Sum& sum) {
  const HalfedgeId h = topology.halfedge(e);
  const bool stays_sharp = sharpness.half(e, 0) > 0 && sharpness.half(e, 1) > 0;
  const double face_weight = stays_sharp ? 0 : (1 - sharpness.edges[e]) / 4;
  sum.add(topology.from(h), 0.5 - face_weight);
  sum.add(topology.to(h), 0.5 - face_weight);
  if (face_weight == 0) return;
  sum.add(topology.face(h), face_weight);
  sum.add(topology.face(topology.twin(h)), face_weight);
}

template <class IsSharp, class Sum>
void add_rule_mask(const Topology& topology, VertexId v, VertexRule rule, const IsSharp& is_sharp,
                   double share, Sum& sum) {
  if (share == 0) return;
  if (rule == VertexRule::corner) {
    sum.add(v, share);
  } else if (rule == VertexRule::crease) {
    sum.add(v, share * 0.75);
    for_each_spoke(topology, v, [&](const Spoke& spoke) {
      if (is_sharp(spoke)) sum.add(spoke.tip, share / 8);
    });
  } else {
    const double n = topology.face_count(v);
    sum.add(v, share * (n - 2) / n);
    for (const HalfedgeId h : topology.fan(v)) {
      sum.add(topology.to(h), share / (n * n));
      sum.add(topology.face(h), share / (n * n));
    }
  }
}

/// Where the rule changes in this step, the two are blended by the mean sharpness that runs out.
template <class Sum>
void add_vertex_mask(const Topology& topology, const Sharpness& sharpness, VertexId v, Sum& sum) {
  const auto sharp_before = [&](const Spoke& spoke) { return sharpness.edges[spoke.edge] > 0; };
  const auto sharp_after = [&](const Spoke& s) { return sharpness.half(s.edge, s.end) > 0; };
  const double own = sharpness.vertices[v];
  int edges_before = 0;
  int edges_after = 0;
  int ending = own > 0 && decayed(own) == 0 ? 1 : 0;
  double ending_sum = ending * own;
  for_each_spoke(topology, v, [&](const Spoke& spoke) {
    if (!sharp_before(spoke)) return;
    ++edges_before;
    if (sharp_after(spoke)) {
      ++edges_after;
    } else {
      ++ending;
      ending_sum += sharpness.edges[spoke.edge];
    }
  });
  const VertexRule before = vertex_rule(own > 0, edges_before);
  const VertexRule after = vertex_rule(decayed(own) > 0, edges_after);
  const double share = before == after ? 1 : std::min(ending_sum / ending, 1.0);
  add_rule_mask(topology, v, before, sharp_before, share, sum);
  add_rule_mask(topology, v, after, sharp_after, 1 - share, sum);
}

template <class Sum>
void add_mask(const Topology& coarse, const Sharpness& sharpness, VertexId fine, Sum& sum) {
  const int edge = fine.index() - coarse.vertex_count();
  if (edge < 0) {
    add_vertex_mask(coarse, sharpness, fine, sum);
  } else if (edge < coarse.edge_count()) {
    add_edge_mask(coarse, sharpness, EdgeId(edge), sum);
  } else {
    sum.add(FaceId(edge - coarse.edge_count()), 1.0);
  }
}

struct PointSum {
  const Cage& coarse;
  /// Holds the faces' centres.
  const Cage& split;
  Point total = Point::Zero();

  void add(VertexId v, double weight) { total += weight * coarse.points[v]; }
  void add(FaceId f, double weight) {
    total += weight * split.points[face_vertex(coarse.topology, f)];
  }
};

class RowSum {
 public:
  explicit RowSum(const Topology& topology)
      : topology_(topology), weights_(topology.vertex_count(), 0.0) {}

  void add(VertexId v, double weight) {
    if (weights_[v] == 0) used_.push_back(v);
    weights_[v] += weight;
  }
  void add(FaceId f, double weight) {
    for (const VertexId v : topology_.vertices(f)) add(v, weight / topology_.side_count(f));
  }

  void move_into(SparseMatrix& matrix, int row) {
    std::sort(used_.begin(), used_.end());
    matrix.startVec(row);
    for (const VertexId v : used_) {
      if (weights_[v] != 0) matrix.insertBack(row, v.index()) = std::exchange(weights_[v], 0.0);
    }
    used_.clear();
  }

 private:
  const Topology& topology_;
  IdVector<VertexId, double> weights_;
  std::vector<VertexId> used_;
};

}  // namespace

Cage refine(const Cage& coarse) {
  const Topology& topology = coarse.topology;
  const Sharpness sharpness = sharpness_of(coarse);
  Cage fine = split_into_quads(coarse);
  const IdRange<VertexId> moved(0, topology.vertex_count() + topology.edge_count());
  parallel_for(
      moved,
      [&](VertexId v) {
        PointSum sum{coarse, fine};
        add_mask(topology, sharpness, v, sum);
        fine.points[v] = sum.total;
      },
      1024);

  for (double& value : fine.vertex_sharpness) value = decayed(value);
  for (const EdgeId e : topology.edges()) {
    if (topology.is_boundary(e)) continue;
    const HalfedgeId h = topology.halfedge(e);
    fine.edge_sharpness[fine.topology.edge(first_half(h))] = sharpness.half(e, 0);
    fine.edge_sharpness[fine.topology.edge(second_half(topology, h))] = sharpness.half(e, 1);
  }
  return fine;
}

SparseMatrix refinement_matrix(const Cage& coarse) {
  const Topology& topology = coarse.topology;
  std::vector<VertexId> all(topology.vertex_count() + topology.edge_count() +
                            topology.face_count());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = VertexId(static_cast<int>(i));
  return refinement_matrix(topology, sharpness_of(coarse), all);
}

SparseMatrix refinement_matrix(const Topology& coarse, const Sharpness& sharpness,
                               const std::vector<VertexId>& fine_vertices) {
  const int rows = static_cast<int>(fine_vertices.size());
  SparseMatrix matrix(rows, coarse.vertex_count());
  matrix.reserve(Eigen::Index{7} * rows);
  RowSum sum(coarse);
  for (int row = 0; row < rows; ++row) {
    add_mask(coarse, sharpness, fine_vertices[row], sum);
    sum.move_into(matrix, row);
  }
  matrix.finalize();
  return matrix;
}

}  // namespace fairshell
