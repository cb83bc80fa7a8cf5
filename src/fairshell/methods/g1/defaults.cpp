#include "fairshell/methods/g1/defaults.hpp"

#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {
namespace {

void set_vertex_defaults(const Problem& problem, VertexId v, std::vector<Vector>& unknowns) {
  const Topology& topology = problem.cage.topology;
  const Star& star = problem.space.star(v);
  Vector* block = &unknowns[problem.space.unknowns(v).first];
  std::fill_n(block, star.size, Vector::Zero());

  const auto add_edge_terms = [&](const auto& weights, Vector* targets) {
    int edge = 0;
    const auto add = [&](const Vector& edge_vector) {
      for (int i = 0; i < weights.rows(); ++i) targets[i] += weights(i, edge) * edge_vector;
      ++edge;
    };
    for (const HalfedgeId h : topology.fan(v)) {
      add(problem.cage.along(h));
      if (!topology.rotated(h).valid()) add(-problem.cage.along(topology.previous(h)));
    }
  };

  // A curve of two quartics that runs evenly along its edge has b1 at an eighth of it.
  add_edge_terms(problem.options.tension / 8 * star.tangent_fit, block + 1);
  problem.locks[v].project(block->data());

  Vector* rest = block + 1 + star.tangent_count;
  add_edge_terms(star.default_rest.rightCols(star.tangent_fit.cols()), rest);
  for (int i = 0; i < star.default_rest.rows(); ++i) {
    for (int k = 0; k < star.tangent_count; ++k) rest[i] += star.default_rest(i, k) * block[1 + k];
  }
  problem.locks[v].project(block->data());
  block[0] = problem.cage.points[v];
}

/// The paper completes parallelograms from one end and on one side. Blending those of both ends,
/// and on a smooth edge of both sides, makes the result independent of the numbering.
void set_edge_defaults(const Problem& problem, EdgeId e, std::vector<Vector>& unknowns) {
  const Topology& topology = problem.cage.topology;
  const Block block = problem.space.unknowns(e);
  std::fill_n(&unknowns[block.first], block.size, Vector::Zero());
  const double share = problem.space.join(e) == Join::sharp ? 1 : 0.5;

  for (const HalfedgeId h : {topology.halfedge(e), topology.twin(topology.halfedge(e))}) {
    if (!h.valid()) continue;
    const QuadMap quad = problem.space.map(topology.face(h));
    const Axis axis = outgoing_axis(topology.side(h));
    const std::array ends{quad.corners[topology.side(h)], quad.corners[(topology.side(h) + 1) % 4]};
    const auto inward = [&](const CornerMap& end) -> Vector {
      const Vector* vertex = &unknowns[end.vertex];
      Vector sum = Vector::Zero();
      for (const auto [i, weight] : *end.twist) sum += weight * vertex[i];
      for (const auto [i, weight] : end.spokes[axis]->tangent) sum -= weight * vertex[i];
      return sum;
    };
    for (int end = 0; end < 2; ++end) {
      const Vector here = inward(ends[end]);
      const Vector step = (inward(ends[1 - end]) - here) / 6;
      const auto [near, far, sign] = ends[end].sides[axis];
      unknowns[near] += share * sign * (here + step);
      unknowns[far] += share * sign * (here + 2 * step);
    }
  }
}

void set_face_defaults(const Space& space, FaceId f, std::vector<Vector>& unknowns) {
  QuadPoles poles = space.local_poles(f, unknowns);
  for (Quarters& coordinate : poles) {
    for (const int index : inner_poles) {
      coordinate[index] = coordinate[4 + index % 4] + coordinate[index / 4 * 4 + 1] - coordinate[5];
    }
  }
  space.store_interior(f, poles, unknowns);
}

}  // namespace

void set_defaults(const Problem& problem, const Region& region, std::vector<Vector>& unknowns) {
  parallel_for(region.vertices, [&](VertexId v) { set_vertex_defaults(problem, v, unknowns); });
  parallel_for(region.edges, [&](EdgeId e) { set_edge_defaults(problem, e, unknowns); });
  parallel_for(region.quads, [&](FaceId f) { set_face_defaults(problem.space, f, unknowns); });
}

}  // namespace fairshell::g1
