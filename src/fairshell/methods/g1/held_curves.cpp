#include "fairshell/methods/g1/held_curves.hpp"

#include <algorithm>

#include "fairshell/methods/g1/features.hpp"
#include "fairshell/methods/g1/resolution.hpp"
#include "fairshell/support/filter.hpp"

namespace fairshell::g1 {
namespace {

/// Calls visit(v, i) for each unknown i of a vertex v of the region that shapes the curve.
template <class Visit>
void for_each_unknown(const Space& space, const Polygons& polygons, const FeatureCurve& curve,
                      const Region& region, const Visit& visit) {
  for (int edge = 0; edge < static_cast<int>(curve.edges.size()); ++edge) {
    for (const auto& [v, spoke] : ends_along(space, polygons, curve, edge)) {
      if (!sorted_contains(region.vertices, v)) continue;
      visit(v, 0);
      for (const Stencil& stencil : {spoke->tangent, spoke->bend}) {
        for (const Stencil::Term& term : stencil) visit(v, term.unknown);
      }
    }
  }
}

/// A crease of one edge with no flat beside it. Held straight, it would dent the faces.
bool is_lone_curved_edge(const Problem& problem, const Polygons& polygons,
                         const FeatureCurve& curve) {
  const Topology& topology = polygons.cage.topology;
  const auto is_curved = [&](HalfedgeId h) {
    return h.valid() && problem.flats[polygons.quads_of(topology.face(h))[0]].isZero();
  };
  const HalfedgeId h = topology.halfedge(curve.edges.front());
  return curve.edges.size() == 1 && is_curved(h) && is_curved(topology.twin(h));
}

}  // namespace

HeldCurves::HeldCurves(const Space& space, const Polygons& polygons) {
  for (FeatureCurve& curve : feature_curves(polygons.cage, least_sharpness)) {
    // Two chords between the same points suggest no curve.
    if (curve.vertices.size() == 2 && curve.is_closed()) continue;
    for (const bool is_last : {false, true}) {
      const auto [v, spoke] = end_of(space, polygons, curve, is_last);
      if (curve.is_closed() || spoke->tangent.size == 0) continue;
      ends_.emplace(unknown_of(space, v, spoke->tangent),
                    WhichEnd{static_cast<int>(curves_.size()), is_last});
    }
    curves_.push_back(std::move(curve));
  }
}

std::vector<const FeatureCurve*> HeldCurves::curves_in(const Region& region) const {
  const auto is_free = [&](VertexId v) { return sorted_contains(region.vertices, v); };
  std::vector<const FeatureCurve*> curves;
  for (const FeatureCurve& curve : curves_) {
    if (std::any_of(curve.vertices.begin(), curve.vertices.end(), is_free))
      curves.push_back(&curve);
  }
  return curves;
}

void HeldCurves::hold(Problem& problem, const Polygons& polygons, const Region& region,
                      std::vector<Vector>& values) const {
  const CurveWriter writer(problem, polygons, region, values);
  const std::vector<const FeatureCurve*> curves = curves_in(region);
  std::vector<VertexId> corners;
  for (const FeatureCurve* curve : curves) {
    const bool is_held = !is_lone_curved_edge(problem, polygons, *curve);
    for_each_unknown(problem.space, polygons, *curve, region, [&](VertexId v, int unknown) {
      const int index = problem.space.unknowns(v).first + unknown;
      if (unknown == 0) problem.locks[v] = problem.lock_at(v);
      if (is_held) problem.held[index] = true;
    });
    for (const VertexId v : {curve->vertices.front(), curve->vertices.back()}) {
      if (!curve->is_closed() && writer.is_free(v)) corners.push_back(v);
    }
  }
  sort_unique(corners);

  for (const VertexId v : corners) {
    const auto [first, size] = problem.space.unknowns(v);
    for (int unknown = first; unknown < first + size; ++unknown) {
      if (ends_.count(unknown) != 2) continue;
      const auto end = ends_.lower_bound(unknown);
      writer.write_shared_tangent(curves_, end->second, std::next(end)->second);
    }
  }
  const auto is_shared = [&](const CurveEnd& end) {
    return ends_.count(unknown_of(problem.space, end.vertex, end.spoke->tangent)) == 2;
  };
  for (const FeatureCurve* curve : curves) writer.write(*curve, is_shared);

  std::vector<VertexId> turned;
  for (const VertexId v : corners) {
    if (writer.keep_sectors_open(v)) turned.push_back(v);
  }
  for (const FeatureCurve* curve : curves) {
    if (!sorted_contains(turned, curve->vertices.front()) &&
        !sorted_contains(turned, curve->vertices.back())) {
      continue;
    }
    writer.write(*curve, [&](const CurveEnd& end) { return sorted_contains(corners, end.vertex); });
  }
}

void HeldCurves::release(Problem& problem, const Polygons& polygons, const Region& region) const {
  for (const VertexId v : region.vertices) {
    const auto [first, size] = problem.space.unknowns(v);
    std::fill_n(problem.held.begin() + first, size, false);
    problem.held[first] = problem.is_given(v);
  }
  lock_into_planes(problem, polygons, region);
}

void HeldCurves::lock_into_planes(Problem& problem, const Polygons& polygons,
                                  const Region& region) const {
  for (const auto& [v, planes] : plane_locks(problem, polygons, region)) {
    problem.locks[v] = problem.lock_at(v, planes);
  }
}

void HeldCurves::release_at_kinks(Problem& problem, const Polygons& polygons,
                                  const Region& region) const {
  std::vector<VertexId> all;
  for (const FeatureCurve* curve : curves_in(region)) {
    const int count = static_cast<int>(curve->vertices.size());
    std::vector<VertexId> vertices;
    for (const int kink :
         kinks_of(points_of(polygons.cage, *curve), curve->is_closed(), largest_fine_turn)) {
      for (const int step : {count - 1, 0, 1})
        vertices.push_back(curve->vertices[(kink + step) % count]);
    }
    vertices = also_in(std::move(vertices), region.vertices);
    if (vertices.empty()) continue;
    all.insert(all.end(), vertices.begin(), vertices.end());
    for_each_unknown(problem.space, polygons, *curve, polygons.region_round(vertices),
                     [&](VertexId v, int unknown) {
                       problem.held[problem.space.unknowns(v).first + unknown] =
                           unknown == 0 && problem.is_given(v);
                     });
  }
  lock_into_planes(problem, polygons, polygons.region_round(all));
}

std::vector<VertexId> HeldCurves::vertices_in(const Region& region) const {
  std::vector<VertexId> vertices;
  for (const FeatureCurve* curve : curves_in(region)) {
    vertices.insert(vertices.end(), curve->vertices.begin(), curve->vertices.end());
  }
  return also_in(std::move(vertices), region.vertices);
}

std::map<VertexId, std::vector<PlaneLock>> HeldCurves::plane_locks(const Problem& problem,
                                                                   const Polygons& polygons,
                                                                   const Region& region) const {
  std::map<VertexId, std::vector<PlaneLock>> locks;
  for (const FeatureCurve* curve : curves_in(region)) {
    if (is_lone_curved_edge(problem, polygons, *curve)) continue;
    for (const Vector& normal : flat_directions(points_of(polygons.cage, *curve))) {
      for_each_unknown(problem.space, polygons, *curve, region, [&](VertexId v, int unknown) {
        locks[v].push_back({unknown, normal});
      });
    }
  }
  return locks;
}

}  // namespace fairshell::g1
