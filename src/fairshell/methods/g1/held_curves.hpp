// Creases and boundaries as fair curves in their own right, which the surface is then fitted to.
#pragma once

#include <map>
#include <vector>

#include "fairshell/mesh/feature_curves.hpp"
#include "fairshell/methods/g1/polygons.hpp"
#include "fairshell/methods/g1/problem.hpp"

namespace fairshell::g1 {

class HeldCurves {
 public:
  /// None.
  HeldCurves() = default;
  /// Marks the unknowns of all creases and boundaries as held.
  HeldCurves(const Polygons& polygons, Problem& problem);

  /// Sets those unknowns at the region's vertices. Elsewhere the curves stay as `values` has them.
  void set(const Problem& problem, const Polygons& polygons, const Region& region,
           std::vector<Vector>& values) const;

  /// The polygons' vertices that lie on a curve and in the region, in order.
  std::vector<VertexId> vertices_in(const Region& region) const;

  /// For those who have to move the curves all the same: what keeps the straight ones straight, and
  /// the plane ones in their planes, at the region's vertices.
  std::map<VertexId, std::vector<PlaneLock>> plane_locks(const Space& space,
                                                         const Polygons& polygons,
                                                         const Region& region) const;

  /// The start or the end of a curve.
  struct End {
    int curve;
    bool is_last;
  };

 private:
  std::vector<FeatureCurve> curves_;
  /// By the unknown that is its tangent. Ends that share one continue each other, or leave
  /// together.
  std::multimap<int, End> ends_;
};

}  // namespace fairshell::g1
