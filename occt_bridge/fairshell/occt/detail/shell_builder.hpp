// The one way from a patch surface to a B-rep, for every layout.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>

#include "fairshell/layout/leeway.hpp"
#include "fairshell/occt/exchange.hpp"
#include "fairshell/options.hpp"
#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// Sews by construction: each vertex and edge is made once, from the known connectivity. Ids are
/// the surface's, which its provenance turns into the input's.
class ShellBuilder {
 public:
  /// `parts` are the input mesh's: a shell becomes a void only within its own part. The surface
  /// must outlive the builder and stay where it is. Throws Error.
  ShellBuilder(const PatchSurface& surface, Layout layout, const std::vector<Part>& parts = {},
               const Progress& progress = {}, const Leeway& leeway = {});
  ShellBuilder(ShellBuilder&& other) noexcept;
  ShellBuilder& operator=(ShellBuilder&& other) noexcept;
  ~ShellBuilder();

  /// A solid, an open shell, or a compound of several.
  const TopoDS_Shape& shape() const;
  /// The solids and open shells, grouped by the part that holds the first face of each. What is in
  /// no part, or in one without a name, gets `fallback_name`.
  std::vector<NamedShape> named_parts(const std::string& fallback_name) const;

  int face_count() const;
  int solid_count() const;
  int open_shell_count() const;
  /// A bound on the distance between the faces and the surface that the patches stand for, if the
  /// layout adds to it.
  std::optional<double> deviation() const;

  /// The B-rep faces that cover some of a face. None for a hole.
  std::vector<TopoDS_Face> faces(FaceId f) const;
  /// The B-rep edges that cover some of an edge, in order. None if it lies within a B-rep face.
  std::vector<TopoDS_Edge> edges(EdgeId e) const;
  /// Null if the vertex is no corner of any B-rep face.
  TopoDS_Vertex vertex(VertexId v) const;
  /// The faces of the surface that a B-rep face covers some of. None if it is not one of shape()'s.
  std::vector<FaceId> origins(const TopoDS_Face& face) const;

  /// Follows a change to the pieces of these faces, which kept their domains and left the surface
  /// alone along the border to the other faces. B-rep faces that cover none of them stay the same
  /// objects, and shapes handed out earlier keep their geometry. Edges on the border serve both
  /// the old shape and the new, so no other thread may be reading the old.
  ///
  /// In Layout::cad the neighbours of those faces may be replaced too. And if a flat or one of its
  /// corners comes or goes, the whole shape is made anew, and the result is false.
  bool update(const std::vector<FaceId>& changed);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairshell
