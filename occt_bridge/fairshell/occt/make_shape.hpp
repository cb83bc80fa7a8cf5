// Builders in Open CASCADE's manner. Any number may run at once, each used by one thread at a time.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <BRepBuilderAPI_MakeShape.hxx>
#include <Poly_Triangulation.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <gp_Dir.hxx>

#include "fairshell/heights.hpp"
#include "fairshell/occt/exchange.hpp"
#include "fairshell/options.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// What the builders have in common. Constructing one does no work.
class ShapeMaker : public BRepBuilderAPI_MakeShape {
 public:
  /// Brings the shape up to date. If that fails or is cancelled, IsDone() is false and Failure()
  /// says why.
  void Build(const Message_ProgressRange& range = Message_ProgressRange()) final;
  /// The same for callers who prefer exceptions: also throws the Error.
  void BuildOrThrow(const ProgressCallback& progress = {});
  const std::optional<Error>& Failure() const { return failure_; }

  // These and the queries of the derived classes build first if need be, and throw StdFail_NotDone
  // with the failure's message.

  /// A solid, an open shell, or a compound of several.
  const TopoDS_Shape& Shape() final;
  const Report& GetReport();
  /// The shape under the input's names, for write_parts().
  virtual std::vector<NamedShape> Parts() = 0;

 protected:
  /// Sets myShape and returns the report. Throws Error.
  virtual Report Perform(const ProgressCallback& progress) = 0;
  void EnsureDone();
  /// Notes that the input has changed.
  void Invalidate();

 private:
  Report report_;
  std::optional<Error> failure_;
};

/// A mesh in a program's own arrays, with vertices counted from 0.
struct MeshArrays {
  /// x, y and z of each vertex.
  const double* coordinates = nullptr;
  int vertex_count = 0;
  /// The number of corners of each face.
  const int* face_sizes = nullptr;
  int face_count = 0;
  /// The vertex at each corner, face after face.
  const int* corner_vertices = nullptr;
  int corner_count = 0;
};

/// Makes the smooth shape of a polygon mesh. Ids are those of the mesh as it was given.
class MakeShape final : public ShapeMaker {
 public:
  explicit MakeShape(Mesh mesh, Options options = {});
  /// Copies the arrays. Throws ErrorCode::invalid_mesh if their counts disagree.
  explicit MakeShape(const MeshArrays& arrays, Options options = {});
  /// Node 1 is VertexId(0) and triangle 1 is FaceId(0).
  explicit MakeShape(const Poly_Triangulation& triangulation, Options options = {});
  ~MakeShape() override;

  std::vector<NamedShape> Parts() override;
  /// How many faces the same surface would have in a layout.
  int FaceCount(Layout layout);
  /// The Catmull-Clark cage whose limit the surface is, for the methods that have one.
  std::optional<Mesh> ControlMesh();

  /// The faces that cover some of a mesh face.
  std::vector<TopoDS_Face> Faces(FaceId face);
  /// The edges along a mesh edge. None if it lies within a face.
  std::vector<TopoDS_Edge> Edges(VertexId a, VertexId b);
  /// None if the mesh vertex lies within a face or an edge, and several where a cut splits it.
  std::vector<TopoDS_Vertex> Vertices(VertexId vertex);

  /// The other way. Each is empty or invalid for what lies within a mesh face or is not ours.
  std::vector<FaceId> MeshFaces(const TopoDS_Face& face);
  std::vector<std::pair<VertexId, VertexId>> MeshEdges(const TopoDS_Edge& edge);
  VertexId MeshVertex(const TopoDS_Vertex& vertex);

  /// Edits take effect together at the next Build(). With Method::g1 that replaces only the faces
  /// that change by more than the tolerance; the others stay the same objects. Earlier shapes keep
  /// their geometry, but no other thread may be reading them during that Build(). Both throw
  /// ErrorCode::invalid_option if the mesh has no such vertex.
  ///
  /// A Build() that refuses the edits drops them all, so the next gives the shape without them. One
  /// that is cancelled keeps them.
  void MoveVertex(VertexId vertex, const gp_Pnt& position);
  /// Without a direction the vertex's normal is free again.
  void SetNormal(VertexId vertex, const std::optional<gp_Dir>& normal);

  /// What replaces a part of the shape before the last edit. Empty if it stayed or was deleted.
  const NCollection_List<TopoDS_Shape>& Modified(const TopoDS_Shape& old) override;
  /// True of all its parts if the last edit made the shape anew, and else of none.
  bool IsDeleted(const TopoDS_Shape& old) override;

 private:
  Report Perform(const ProgressCallback& progress) override;

  struct State;
  std::unique_ptr<State> state_;
};

/// Makes one smooth face through scattered heights, or with a base a solid under it.
class MakeHeightField final : public ShapeMaker {
 public:
  explicit MakeHeightField(HeightSamples samples, const HeightOptions& options = {})
      : samples_(std::move(samples)), options_(options) {}

  std::vector<NamedShape> Parts() override { return {{samples_.name, Shape()}}; }

 private:
  Report Perform(const ProgressCallback& callback) override;

  HeightSamples samples_;
  HeightOptions options_;
};

}  // namespace fairshell
