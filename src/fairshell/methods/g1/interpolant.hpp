// A G1 surface through the vertices of any polygon mesh.
// G.-P. Bonneau and S. Hahmann, Flexible G1 interpolation of quad meshes, 2014.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/methods/g1/held_curves.hpp"
#include "fairshell/methods/method.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"
#include "fairshell/support/progress.hpp"
#include "fairshell/untangle/untangle.hpp"

namespace fairshell::g1 {

/// The paper needs quads, each of whose corners opens to well under 180 degrees. So faces with
/// wider corners are inset, and then, unless all are quads, every face is split once. The positions
/// of the vertices that this adds are degrees of freedom.
class Interpolant {
 public:
  /// The normals are of unit length, at vertices of the cage that have one tangent plane. The
  /// crease angle, in degrees, helps to find the tips of cones.
  Interpolant(const Cage& cage, const std::vector<VertexNormal>& normals, const G1Options& options,
              std::optional<double> crease_angle = {}, const Progress& progress = {});

  /// Over the cage's faces, followed by those that the insets add. The functions below keep such a
  /// surface up to date.
  PatchSurface surface() const;

  Untangled remove_folds(PatchSurface& surface, const std::vector<FaceId>& suspects,
                         const Progress& progress = {});

  /// Whether change() can do that. It cannot if only some kinds of freedom are optimised, since the
  /// defaults of the rest are no longer at hand, nor where a vertex has no single normal.
  bool can_change(const std::vector<VertexChange>& changes) const;

  /// Solves again round the changed vertices, as far out as the surface then moves by more than the
  /// tolerance, and returns the faces it rewrote. Corners and sharp edges stay as they are.
  std::vector<FaceId> change(PatchSurface& surface, const std::vector<VertexChange>& changes,
                             double tolerance);

  double energy() const;
  /// The most that one solve took.
  int iterations() const { return iterations_; }
  /// The cage over whose faces surface() lies.
  const Cage& polygons() const { return unsplit_ ? *unsplit_ : problem_.cage; }
  const Problem& problem() const { return problem_; }
  const std::vector<Vector>& values() const { return values_; }

 private:
  Polygons faces() const { return {polygons(), problem_.cage}; }
  /// Makes the region's unknowns anew, and returns the most iterations that a solve took.
  int solve(const Region& region, const StoppingRule& stop, const Progress& progress = {});
  int release_curves_at_folds(const Region& region);
  Join join(EdgeId e) const;
  void measure_energy(FaceId face);
  void write_face(FaceId face, PatchSurface& surface) const;

  void take(const VertexChange& change);
  std::vector<VertexId> solve_round(const std::vector<VertexId>& changed, double tolerance,
                                    const PatchSurface& surface);

  /// Set if the problem's quads are a split of it.
  std::optional<Cage> unsplit_;
  Problem problem_;
  HeldCurves curves_;
  std::vector<Vector> values_;
  int iterations_ = 0;
  /// Of each of the polygons' faces.
  IdVector<FaceId, double> energies_;
};

}  // namespace fairshell::g1
