// A cage that needs no feet on the reference, so that it can be cut, joined and refined freely.
#pragma once

#include <vector>

#include "fairshell/methods/catmull_clark/fit/anchored_cage.hpp"

namespace fairshell::fit {

struct Draft {
  struct Quad {
    /// One of the input's faces near it.
    FaceId input_face;
    /// The quad of the fitted cage that it is, or is a part of.
    FaceId origin;
    /// Of the reference under it, if that is flat or beside a crease, or else zero. A narrow face
    /// between two creases can turn over as a whole, and only this shows it.
    Vector normal = Vector::Zero();
    /// Whether it must stay in its plane, which has that normal.
    bool is_flat = false;
    /// How often it has been mended for lying too far off, and for a fold or a crossing.
    int misses = 0;
    int faults = 0;
    /// Whether a crease beside it was given up.
    bool is_rounded = false;
  };

  /// Of quads only. Its vertices can be given two colours so that every edge has both.
  Cage cage;
  IdVector<FaceId, Quad> quads;
};

Draft draft_of(const AnchoredCage& anchored, const remesh::Reference& reference);

/// The directions in which a vertex may move without leaving its quads' planes, as a projection.
Eigen::Matrix3d freedom_of(const Draft& draft, VertexId v);

/// Some quads as a draft of their own, in their order. A vertex at which they only touch is
/// doubled.
struct Cutout {
  Draft draft;
  IdVector<VertexId, VertexId> original;
};

/// The quads are in order.
Cutout cut_out(const Draft& whole, const std::vector<FaceId>& quads);

Draft joined(const std::vector<Draft>& parts);

/// Halves these quads both ways, and divides those round them in three so that the cage conforms.
/// Returns the former quad of each.
IdVector<FaceId, FaceId> divide(Draft& draft, const std::vector<FaceId>& quads);

}  // namespace fairshell::fit
