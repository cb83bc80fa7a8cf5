// An edit is a transaction. Most refusals come before anything has changed. If one comes after the
// model or the builder has begun to change, both are dropped, and the next build restores them. It
// repeats the accepted edits one by one for that, because a local edit keeps the weights of the
// surface that it changes, and so differs from a new surface of the edited mesh.
#include "fairshell/occt/make_shape.hpp"

#include <utility>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/embedding/history.hpp"
#include "fairshell/occt/embedding/mesh_maps.hpp"
#include "fairshell/occt/embedding/mesh_sources.hpp"
#include "fairshell/occt/embedding/shape_stage.hpp"
#include "fairshell/pipeline/edit.hpp"
#include "fairshell/pipeline/leeway.hpp"
#include "fairshell/pipeline/measure.hpp"

namespace fairshell {

struct MakeShape::State {
  State(Mesh input, Options settings) : mesh(std::move(input)), options(std::move(settings)) {}

  /// As they were when the surface was last made anew.
  Mesh mesh;
  Options options;
  /// The local edits since then.
  std::vector<Edit> accepted;
  Edit pending;

  /// Both or neither.
  std::optional<Model> model;
  std::optional<ShellBuilder> builder;

  /// Of the last build that succeeded.
  TopoDS_Shape shape;
  Report report;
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

  /// Drops the pending edits if they are refused, and keeps them if the work is interrupted.
  void build(const Progress& progress) {
    try {
      shape.IsNull() ? build_first(progress) : build_again(progress);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::cancelled) pending = {};
      throw;
    }
    pending = {};
  }

 private:
  using Change = EditHistory::Change;

  /// The share of a build that goes into the surface, before the B-rep.
  static constexpr double surface_share = 0.8;

  void build_first(const Progress& progress) {
    Mesh edited_mesh = mesh;
    Options edited_options = options;
    edit_input(pending, {}, edited_mesh, edited_options);
    model.emplace(std::move(edited_mesh), std::move(edited_options),
                  progress.part(0, surface_share));
    update_shape(std::nullopt, progress);
    edit_input(pending, {}, mesh, options);
  }

  void build_again(const Progress& progress) {
    const TopoDS_Shape before = shape;
    const bool restores = !model;
    const bool edits = !pending.moves.empty() || !pending.normals.empty();
    const double restoring_share = !restores ? 0 : edits ? 0.5 : 1;
    if (restores) {
      restore(progress.part(0, restoring_share));
      history.emplace(before, shape, Change::rebuilt);
    }
    if (!edits) return;
    const Change change = follow_edits(progress.part(restoring_share, 1));
    history.emplace(before, shape, restores ? Change::rebuilt : change);
  }

  void restore(const Progress& progress) {
    Model restored(mesh, options, progress.part(0, surface_share));
    for (const Edit& edit : accepted)
      restored.apply(edit, progress.part(surface_share, surface_share));
    model = std::move(restored);
    update_shape(std::nullopt, progress);
  }

  Change follow_edits(const Progress& progress) {
    // Most refusals come from here, while nothing has been touched.
    changes_to_cage(pending, model->input(), model->mesh());
    std::optional<std::vector<FaceId>> changed;
    try {
      changed = model->apply(pending, progress.part(0, surface_share));
    } catch (const Error& error) {
      if (error.code() != ErrorCode::cancelled) drop_model();
      throw;
    } catch (...) {
      drop_model();
      throw;
    }
    const Change change = update_shape(changed, progress);
    if (changed) {
      accepted.push_back(pending);
      return change;
    }
    mesh = model->input();
    options = model->options();
    accepted.clear();
    return Change::rebuilt;
  }

  /// Follows a change to these faces of the model's surface, or without them makes the shape anew.
  Change update_shape(const std::optional<std::vector<FaceId>>& changed, const Progress& progress) {
    maps_.reset();
    Change change = Change::rebuilt;
    try {
      report = model->report();
      const Leeway now = leeway_of(*model);
      // A normal that an edit prescribes must not be approximated away.
      const bool keeps_leeway = options.layout != Layout::cad || now.pinned == pinned_;
      pinned_ = now.pinned;
      shape = shape_stage(options.threads, report, [&]() -> const ShellBuilder& {
        if (!changed || !keeps_leeway) {
          return builder.emplace(model->surface(), options.layout, mesh.parts,
                                 progress.part(surface_share, 1, "building the shape"), now);
        }
        if (builder->update(*changed)) change = Change::updated;
        return *builder;
      });
      if (options.continuity == Continuity::g2 && options.layout != Layout::bezier)
        measure_g2_edges();
    } catch (...) {
      drop_model();
      throw;
    }
    return change;
  }

  /// A knot near a cap runs through its whole face. Over such thin spans, rounding leaves larger
  /// jumps than it does between the patches.
  void measure_g2_edges() {
    double jump = 0;
    with_threads(options.threads,
                 [&] { jump = max_jump_across_g2_edges(shape, model->mesh().cage.diagonal()); });
    report.max_curvature_jump = std::max(report.max_curvature_jump, jump);
    warn_of_curvature(jump, report);
  }

  void drop_model() {
    maps_.reset();
    builder.reset();
    model.reset();
  }

  std::optional<MeshMaps> maps_;
  Pinned pinned_ = Pinned::everything;
};

MakeShape::MakeShape(Mesh mesh, Options options)
    : state_(std::make_unique<State>(std::move(mesh), std::move(options))) {}

MakeShape::MakeShape(const MeshArrays& arrays, Options options)
    : MakeShape(mesh_from(arrays), std::move(options)) {}

MakeShape::MakeShape(const Poly_Triangulation& triangulation, Options options)
    : MakeShape(mesh_from(triangulation), std::move(options)) {}

MakeShape::~MakeShape() = default;

Report MakeShape::Perform(const ProgressCallback& progress) {
  state_->build(Progress(progress));
  FAIRSHELL_ASSERT(state_->model && state_->builder);
  myShape = state_->shape;
  return state_->report;
}

std::vector<NamedShape> MakeShape::Parts() {
  EnsureDone();
  return state_->builder->named_parts(state_->mesh.name);
}

int MakeShape::FaceCount(Layout layout) {
  EnsureDone();
  if (layout == state_->options.layout) return state_->builder->face_count();
  return count_faces(state_->model->surface(), layout, leeway_of(*state_->model));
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
  state_->pending.moves.push_back({vertex, from_occt(position.XYZ())});
  Invalidate();
}

void MakeShape::SetNormal(VertexId vertex, const std::optional<gp_Dir>& normal) {
  state_->check_vertex(vertex);
  state_->pending.normals.push_back({vertex, normal ? from_occt(normal->XYZ()) : Vector(0, 0, 0)});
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
