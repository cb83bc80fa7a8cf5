// The curved faces of Layout::cad, with fewer knots than their patches have.
#pragma once

#include <vector>

#include "fairshell/layout/outlines.hpp"
#include "fairshell/layout/strips.hpp"

namespace fairshell {

/// The faces stay within the leeway of the patches, and meet as exactly as those do. The arguments
/// must outlive this.
class LightSplines {
 public:
  LightSplines(const PatchSurface& surface, const FaceLayout& layout, const Outlines& outlines,
               const Leeway& leeway);

  /// Makes the splines of these faces. Where that changes an edge, the face beyond it changes too.
  /// Returns all of them in order, flats included.
  std::vector<FaceId> renew(const std::vector<FaceId>& faces, const Precision& precision);

  /// Once for each curved face that was renewed. Threads may take different faces at once.
  Spline take(FaceId face) { return std::move(splines_[face]); }

  /// A bound on the distance between any face and its patches.
  double deviation() const;

 private:
  bool is_curved(FaceId face) const { return face.valid() && !layout_.flat_of(face).valid(); }
  std::vector<HalfedgeId> halfedges_of(FaceId face) const;
  void make_exact_splines(const std::vector<FaceId>& faces, const Precision& precision);
  /// For a half-edge of a curved face, and for its twin if that has one too.
  std::vector<Strip> strips_along(HalfedgeId h, double noise) const;
  void lighten(FaceId face, double noise);

  const PatchSurface& surface_;
  const FaceLayout& layout_;
  const Outlines& outlines_;
  Leeway leeway_;
  /// In each strip.
  int rows_;
  IdVector<FaceId, Spline> splines_;
  IdVector<FaceId, double> deviations_;
  IdVector<HalfedgeId, Strip> strips_;
};

}  // namespace fairshell
