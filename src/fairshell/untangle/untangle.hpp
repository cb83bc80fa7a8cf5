// Removing folds from a surface by moving only the degrees of freedom that its method offers, so
// that interpolation and continuity stay exact.
#pragma once

#include <functional>
#include <vector>

#include "fairshell/numerics/sparse.hpp"
#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// Vertices of a surface, and all faces that touch them, both in order.
struct Tangle {
  std::vector<VertexId> vertices;
  std::vector<FaceId> faces;
};

/// The ways in which a method can bend the faces of a tangle while all others stay as they are.
struct LocalSpace {
  /// Takes a change of the unknowns to that of the poles: face by face, chart by chart, piece by
  /// piece, in BezierPatch's order.
  SparseMatrix poles;
  /// If set, projects a change orthogonally onto those that are allowed.
  std::function<void(PointMatrix&)> project;
  /// Adds a change to the method's own unknowns.
  std::function<void(const PointMatrix&)> commit;
};

/// Is called from several threads, as is LocalSpace::commit, for tangles that share no face.
using LocalSpaceFinder = std::function<LocalSpace(const Tangle&)>;

/// How long folds that resist are worked on.
enum class FoldEffort {
  /// For a method that folds rarely and mends a fold cheaply.
  brief,
  /// For one whose unknowns each move many patches, so that a fold takes far more work.
  patient,
};

struct Untangled {
  /// The faces whose pieces changed, in order.
  std::vector<FaceId> bent;
  /// Those that folded, and over whose input face nothing does any more.
  std::vector<FaceId> mended;
};

/// Bends the surface round the folds of `suspects`, as little as it takes. It never leaves more
/// folds than it found. The cage has the surface's topology, and tells which way the surface should
/// face.
Untangled remove_folds(PatchSurface& surface, const Cage& cage, const std::vector<FaceId>& suspects,
                       const LocalSpaceFinder& local_space_of, FoldEffort effort,
                       const Progress& progress = {});

/// The input faces that these lie over, in order.
std::vector<FaceId> input_faces(const PatchSurface& surface, std::vector<FaceId> faces);

/// Those of the faces that fold, in order.
std::vector<FaceId> folded_faces(const PatchSurface& surface, const std::vector<FaceId>& faces);

}  // namespace fairshell
