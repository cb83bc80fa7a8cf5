// Creases and boundaries as fair curves in their own right, which the surface is then fitted to.
#pragma once

#include <map>
#include <vector>

#include "fairshell/methods/g1/curve_writer.hpp"

namespace fairshell::g1 {

class HeldCurves {
 public:
  /// None.
  HeldCurves() = default;
  HeldCurves(const Space& space, const Polygons& polygons);

  /// Sets the curves' unknowns at the region's vertices, and marks them as held. Elsewhere the
  /// curves stay as `values` has them.
  void hold(Problem& problem, const Polygons& polygons, const Region& region,
            std::vector<Vector>& values) const;

  /// Lets the solver move the curves at the region's vertices again, within plane_locks().
  void release(Problem& problem, const Polygons& polygons, const Region& region) const;

  /// The same for each curve by itself, at and next to its kinks.
  void release_at_kinks(Problem& problem, const Polygons& polygons, const Region& region) const;

  /// The polygons' vertices that lie on a curve and in the region, in order.
  std::vector<VertexId> vertices_in(const Region& region) const;

  /// For those who have to move the curves all the same: what keeps the straight ones straight, and
  /// the plane ones in their planes, at the region's vertices.
  std::map<VertexId, std::vector<PlaneLock>> plane_locks(const Problem& problem,
                                                         const Polygons& polygons,
                                                         const Region& region) const;

 private:
  void lock_into_planes(Problem& problem, const Polygons& polygons, const Region& region) const;
  std::vector<const FeatureCurve*> curves_in(const Region& region) const;

  std::vector<FeatureCurve> curves_;
  /// By the unknown that is its tangent. Ends that share one continue each other, or leave
  /// together.
  std::multimap<int, WhichEnd> ends_;
};

}  // namespace fairshell::g1
