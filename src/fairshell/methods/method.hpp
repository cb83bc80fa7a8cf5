// What a method returns, and what the rest of Fairshell may know about it.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "fairshell/methods/job.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// What is now asked of one of the cage's vertices.
struct VertexChange {
  VertexId vertex;
  Point position;
  /// Of unit length, or zero for none.
  Vector normal;
};

/// Brings a method's surface up to date near changed vertices, without running the method again.
class Editor {
 public:
  virtual ~Editor() = default;

  virtual bool can_follow(const std::vector<VertexChange>& changes) const = 0;

  /// The job's mesh has the changes already. Returns the faces whose pieces changed, in order. Each
  /// piece keeps its domain.
  virtual std::vector<FaceId> follow(const Job& job, const std::vector<VertexChange>& changes,
                                     PatchSurface& surface) = 0;
};

struct MethodResult {
  PatchSurface surface;
  /// The Catmull-Clark cage whose limit the surface is, if there is one.
  std::optional<Cage> control = {};
  /// Without one, an edit runs the method again.
  std::unique_ptr<Editor> editor = {};
};

/// The members of Constraints that not every method can honour.
struct ConstraintKinds {
  bool vertex_normals = false;
  /// Positions, normals and directions at any point of a face.
  bool points = false;
  bool chosen_vertices = false;
  bool faired_region = false;
};

/// Lets an output that would be too large be refused before the work is done.
struct LeastPatches {
  int per_chart = 1;
  int degree = 3;
};

struct MethodDescription {
  Method id;
  /// As the command line spells it.
  std::string_view name;
  /// Throws Error.
  MethodResult (*run)(const Job& job);

  /// Whether the surface passes through the mesh's vertices.
  bool interpolates = true;
  bool has_control_mesh = false;
  Continuity best_continuity = Continuity::g1;
  ConstraintKinds honours = {};
  LeastPatches least_patches = {};
  /// Ends the warning of a fold.
  std::string_view fold_advice =
      "even out the mesh there, divide concave faces, or crease its tightest edges";
};

}  // namespace fairshell
