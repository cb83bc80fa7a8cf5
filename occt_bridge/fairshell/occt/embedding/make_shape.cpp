#include "fairshell/occt/make_shape.hpp"

#include <utility>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/embedding/history.hpp"
#include "fairshell/occt/embedding/mesh_maps.hpp"
#include "fairshell/occt/embedding/mesh_sources.hpp"
#include "fairshell/occt/embedding/shape_stage.hpp"
#include "fairshell/pipeline/edit.hpp"

namespace fairshell {

struct MakeShape::State {
  State(Mesh input, Options settings) : mesh(std::move(input)), options(std::move(settings)) {}

  /// With all edits, so that a failed build can start again from them.
  Mesh mesh;
  Options options;
  /// The edits that the model has yet to hear of.
  Edit edit;
  /// From the last build that got so far, so that no edit tears a seam that it welded.
  Survivors survivors;

  std::optional<Model> model;
  std::optional<ShellBuilder> builder;
  std::optional<EditHistory> history;

  const MeshMaps& maps() {
    if (!maps_) maps_.emplace(*model, *builder);
    return *maps_;
  }

  void check_vertex(VertexId vertex) const {
    if (mesh.points.contains(vertex)) return;
    throw Error(ErrorCode::invalid_option,
                "the mesh has no vertex " + std::to_string(vertex.index() + mesh.first_number));
  }

  Report build(const Progress& progress, TopoDS_Shape& shape) {
    maps_.reset();
    history.reset();
    std::optional<std::vector<FaceId>> changed;
    const Edit pending = std::exchange(edit, {});
    edit_input(pending, survivors, mesh, options);
    if (model) {
      changed = model->apply(pending, progress.part(0, 0.8));
    } else {
      model.emplace(mesh, options, progress.part(0, 0.8));
    }

    if (!changed) survivors = model->mesh().survivor;

    Report report = model->report();
    const TopoDS_Shape before = shape;
    shape = shape_stage(options.threads, report, [&]() -> const ShellBuilder& {
      if (!changed) {
        return builder.emplace(model->surface(), options.layout, mesh.parts,
                               progress.part(0.8, 1, "building the shape"));
      }
      builder->update(*changed);
      return *builder;
    });
    if (!before.IsNull()) {
      history.emplace(before, shape,
                      changed ? EditHistory::Change::updated : EditHistory::Change::rebuilt);
    }
    return report;
  }

 private:
  std::optional<MeshMaps> maps_;
};

MakeShape::MakeShape(Mesh mesh, Options options)
    : state_(std::make_unique<State>(std::move(mesh), std::move(options))) {}

MakeShape::MakeShape(const MeshArrays& arrays, Options options)
    : MakeShape(mesh_from(arrays), std::move(options)) {}

MakeShape::MakeShape(const Poly_Triangulation& triangulation, Options options)
    : MakeShape(mesh_from(triangulation), std::move(options)) {}

MakeShape::~MakeShape() = default;

Report MakeShape::Perform(const ProgressCallback& progress) {
  try {
    return state_->build(Progress(progress), myShape);
  } catch (...) {
    state_->builder.reset();
    state_->model.reset();
    throw;
  }
}

std::vector<NamedShape> MakeShape::Parts() {
  EnsureDone();
  return state_->builder->named_parts(state_->mesh.name);
}

int MakeShape::FaceCount(Layout layout) {
  EnsureDone();
  if (layout == state_->options.layout) return state_->builder->face_count();
  return count_faces(state_->model->surface(), layout);
}

std::optional<Mesh> MakeShape::ControlMesh() {
  EnsureDone();
  return state_->model->control_mesh();
}

std::vector<TopoDS_Face> MakeShape::Faces(FaceId face) {
  EnsureDone();
  return state_->maps().faces(face);
}

std::vector<TopoDS_Edge> MakeShape::Edges(VertexId a, VertexId b) {
  EnsureDone();
  return state_->maps().edges(a, b);
}

std::vector<TopoDS_Vertex> MakeShape::Vertices(VertexId vertex) {
  EnsureDone();
  return state_->maps().vertices(vertex);
}

std::vector<FaceId> MakeShape::MeshFaces(const TopoDS_Face& face) {
  EnsureDone();
  return state_->maps().mesh_faces(face);
}

std::vector<std::pair<VertexId, VertexId>> MakeShape::MeshEdges(const TopoDS_Edge& edge) {
  EnsureDone();
  return state_->maps().mesh_edges(edge);
}

VertexId MakeShape::MeshVertex(const TopoDS_Vertex& vertex) {
  EnsureDone();
  return state_->maps().mesh_vertex(vertex);
}

void MakeShape::MoveVertex(VertexId vertex, const gp_Pnt& position) {
  state_->check_vertex(vertex);
  state_->edit.moves.push_back({vertex, from_occt(position.XYZ())});
  Invalidate();
}

void MakeShape::SetNormal(VertexId vertex, const std::optional<gp_Dir>& normal) {
  state_->check_vertex(vertex);
  state_->edit.normals.push_back({vertex, normal ? from_occt(normal->XYZ()) : Vector(0, 0, 0)});
  Invalidate();
}

const NCollection_List<TopoDS_Shape>& MakeShape::Modified(const TopoDS_Shape& old) {
  EnsureDone();
  myGenerated.Clear();
  const TopoDS_Shape successor =
      state_->history ? state_->history->replacement(old) : TopoDS_Shape();
  if (!successor.IsNull()) myGenerated.Append(successor);
  return myGenerated;
}

bool MakeShape::IsDeleted(const TopoDS_Shape& old) {
  EnsureDone();
  return state_->history && state_->history->is_deleted(old);
}

}  // namespace fairshell
