// The one way from a mesh to a checked patch surface, behind every interface.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "fairshell/methods/job.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// Changes to the input mesh that leave its connectivity alone.
struct Edit {
  struct Move {
    VertexId vertex;
    Point position;
  };
  std::vector<Move> moves;
  /// A zero vector frees the vertex's normal.
  std::vector<VertexNormal> normals;
};

class Model {
 public:
  /// Repairs the mesh, runs the method and measures the result. Throws Error.
  Model(Mesh input, Options options, const Progress& progress = {});
  Model(Model&& other) noexcept;
  Model& operator=(Model&& other) noexcept;
  ~Model();

  const Mesh& input() const;
  const Options& options() const;
  const PreparedMesh& mesh() const;
  const PatchSurface& surface() const;
  const Report& report() const;
  /// The Catmull-Clark cage whose limit the surface is, for the methods that have one.
  std::optional<Mesh> control_mesh() const;

  /// Brings the surface and the report up to date. Returns the faces of the surface whose pieces
  /// changed, each keeping its domain, or nothing if the surface was made anew. If the edit is
  /// refused or cancelled, the model is as it was.
  std::optional<std::vector<FaceId>> apply(const Edit& edit, const Progress& progress = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairshell
