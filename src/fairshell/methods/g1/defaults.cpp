#include "fairshell/methods/g1/defaults.hpp"

#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {
namespace {

void set_vertex_defaults(const Problem& problem, VertexId v, std::vector<Vector>& unknowns) {
  const Topology& topology = problem.cage.topology;
  const Star& star = problem.space.star(v);
  const int first = problem.space.unknowns(v).first;
  Vector* block = &unknowns[first];
  const Point position =
      problem.held[first] && !problem.is_given(v) ? block[0] : problem.cage.points[v];
  for (int i = 0; i < star.size; ++i) {
    if (i == 0 || !problem.held[first + i]) block[i].setZero();
  }
  const auto add_to = [&](int i, const Vector& term) {
    if (!problem.held[first + i]) block[i] += term;
  };

  const auto add_edge_terms = [&](const auto& weights, int start) {
    int edge = 0;
    const auto add = [&](const Vector& edge_vector) {
      for (int i = 0; i < weights.rows(); ++i) add_to(start + i, weights(i, edge) * edge_vector);
      ++edge;
    };
    for (const HalfedgeId h : topology.fan(v)) {
      add(problem.cage.along(h));
      if (!topology.rotated(h).valid()) add(-problem.cage.along(topology.previous(h)));
    }
  };

  // A curve of two quartics that runs evenly along its edge has b1 at an eighth of it.
  add_edge_terms(problem.options.tension / 8 * star.tangent_fit, 1);
  problem.locks[v].project(block->data());

  const int rest = 1 + star.tangent_count;
  add_edge_terms(star.default_rest.rightCols(star.tangent_fit.cols()), rest);
  for (int i = 0; i < star.default_rest.rows(); ++i) {
    for (int k = 0; k < star.tangent_count; ++k)
      add_to(rest + i, star.default_rest(i, k) * block[1 + k]);
  }
  problem.locks[v].project(block->data());
  block[0] = position;
}

void set_edge_defaults(const Space& space, EdgeId e, std::vector<Vector>& unknowns) {
  const auto [first, size] = space.unknowns(e);
  Vector* block = &unknowns[first];
  std::fill_n(block, size, Vector::Zero());
  for_each_default_term(space, e, [&](int place, VertexId v, int i, double weight) {
    block[place] += weight * unknowns[space.unknowns(v).first + i];
  });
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
  parallel_for(region.edges, [&](EdgeId e) { set_edge_defaults(problem.space, e, unknowns); });
  parallel_for(region.quads, [&](FaceId f) { set_face_defaults(problem.space, f, unknowns); });
}

}  // namespace fairshell::g1
