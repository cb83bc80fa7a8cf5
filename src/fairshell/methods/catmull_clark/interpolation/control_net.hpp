// A control mesh, with the way to it from the cage that it was subdivided from.
#pragma once

#include "fairshell/mesh/charts.hpp"
#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::interpolation {

/// The vertices of the base keep their ids. Dummy vertices and faces follow all others.
struct ControlNet {
  /// Has the same limit as `base`. Throws ErrorCode::limit_exceeded.
  ControlNet(Cage base, int levels);

  int levels() const { return static_cast<int>(coarser.size()); }
  const Cage& base() const { return coarser.empty() ? cage : coarser.front(); }

  /// The faces of `cage` that tile a face of the base.
  IdRange<FaceId> faces_in(FaceId base_face) const;
  /// The half-edges of `cage` that make up one of the base, in order.
  std::vector<HalfedgeId> sides_along(HalfedgeId base_side) const;

  Cage cage;
  /// The base, and each subdivision of it before `cage`.
  std::vector<Cage> coarser;
  /// The face of the base that each face lies in, or for a dummy face lies beside.
  IdVector<FaceId, FaceId> base_faces;
  /// The faces that are no dummies.
  IdRange<FaceId> real_faces{0, 0};
};

/// The sharpness by which shape is measured. Measured as it is, the tight bend of a semi-sharp
/// crease would be ironed out; so from a sharpness of 1 in the base it counts as infinite, and
/// bends at no cost like a hinge.
Sharpness hinges_of(const ControlNet& net);

/// The same surface over the faces of the base, given one over the net's.
PatchSurface over_base(PatchSurface surface, const ControlNet& net);

}  // namespace fairshell::interpolation
