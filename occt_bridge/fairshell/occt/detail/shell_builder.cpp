#include "fairshell/occt/detail/shell_builder.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <unordered_map>

#include <BRep_Builder.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

#include "fairshell/layout/shells.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/sewing.hpp"

namespace fairshell {

struct ShellBuilder::State {
  State(const PatchSurface& patches, Layout kind, const std::vector<Part>& parts)
      : surface(patches),
        layout(lay_out_faces(surface, kind)),
        shells(surface, layout, parts),
        sewing(surface, layout),
        sewn_shells(shells.all().size()) {}

  /// Builds the stale tiles, the shells that hold them, and the shape.
  void build(const Progress& progress) {
    guarded("cannot build the shape", [&] {
      sewing.build(stale_tiles, Precision(shells.box()), progress);
      for (const FaceId tile : stale_tiles) sewn_shells[shells.of(tile)].Nullify();
      assemble();
    });
    stale_tiles.clear();
  }

  /// Faces point away from the material.
  TopAbs_Orientation orientation(ComponentId id) const {
    const Shell& shell = shells.all()[id];
    return shell.inside_out == shell.void_in.valid() ? TopAbs_FORWARD : TopAbs_REVERSED;
  }

  TopoDS_Face face(FaceId tile) const {
    return TopoDS::Face(sewing.face(tile).Oriented(orientation(shells.of(tile))));
  }

  TopoDS_Shape shell(ComponentId id) {
    TopoDS_Shell& sewn = sewn_shells[id];
    if (sewn.IsNull()) {
      BRep_Builder().MakeShell(sewn);
      for (const FaceId tile : shells.all()[id].tiles) BRep_Builder().Add(sewn, sewing.face(tile));
      sewn.Closed(shells.all()[id].closed);
    }
    return sewn.Oriented(orientation(id));
  }

  void assemble() {
    bodies.clear();
    body_shells.clear();
    IdVector<ComponentId, TopoDS_Solid> solids(shells.all().size());
    for (const ComponentId id : solids.ids()) {
      if (shells.all()[id].void_in.valid()) continue;
      if (shells.all()[id].closed) {
        BRep_Builder().MakeSolid(solids[id]);
        BRep_Builder().Add(solids[id], shell(id));
      }
      bodies.push_back(solids[id].IsNull() ? shell(id) : solids[id]);
      body_shells.push_back(id);
    }
    for (const ComponentId id : solids.ids()) {
      const ComponentId outer = shells.all()[id].void_in;
      FAIRSHELL_ASSERT(!outer.valid() || !solids[outer].IsNull());
      if (outer.valid()) BRep_Builder().Add(solids[outer], shell(id));
    }
    shape = one_shape(bodies);
  }

  const PatchSurface& surface;
  const FaceLayout layout;
  Shells shells;
  Sewing sewing;
  /// Those whose faces are yet to be made. They stay listed if that fails.
  std::vector<FaceId> stale_tiles;

  IdVector<ComponentId, TopoDS_Shell> sewn_shells;
  /// The solids and open shells, and the outer shell of each.
  std::vector<TopoDS_Shape> bodies;
  std::vector<ComponentId> body_shells;
  TopoDS_Shape shape;

  /// Filled when origins() first needs it.
  std::unordered_map<const TopoDS_TShape*, FaceId> tile_of_face;
  std::mutex tile_of_face_lock;
};

ShellBuilder::ShellBuilder(const PatchSurface& surface, Layout layout,
                           const std::vector<Part>& parts, const Progress& progress) {
  progress.report(0);
  state_ = std::make_unique<State>(surface, layout, parts);
  if (face_count() == 0) {
    throw Error(ErrorCode::invalid_mesh, "every face is a hole, which leaves no surface");
  }
  for (const FaceId tile : state_->layout.tiles.ids()) state_->stale_tiles.push_back(tile);
  state_->build(progress.part(0.2, 1));
  progress.report(1);
}

ShellBuilder::ShellBuilder(ShellBuilder&& other) noexcept = default;
ShellBuilder& ShellBuilder::operator=(ShellBuilder&& other) noexcept = default;
ShellBuilder::~ShellBuilder() = default;

const TopoDS_Shape& ShellBuilder::shape() const {
  return state_->shape;
}

std::vector<NamedShape> ShellBuilder::named_parts(const std::string& fallback_name) const {
  std::vector<NamedShape> parts;
  std::map<std::string, std::vector<TopoDS_Shape>> bodies_by_name;
  for (std::size_t i = 0; i < state_->bodies.size(); ++i) {
    const std::string& own_name = state_->shells.all()[state_->body_shells[i]].part;
    const std::string& name = own_name.empty() ? fallback_name : own_name;
    std::vector<TopoDS_Shape>& bodies = bodies_by_name[name];
    if (bodies.empty()) parts.push_back({name, {}});
    bodies.push_back(state_->bodies[i]);
  }
  for (NamedShape& part : parts) part.shape = one_shape(bodies_by_name[part.name]);
  return parts;
}

int ShellBuilder::face_count() const {
  return state_->layout.tiles.count();
}

int ShellBuilder::solid_count() const {
  return static_cast<int>(state_->bodies.size()) - open_shell_count();
}

int ShellBuilder::open_shell_count() const {
  const IdVector<ComponentId, Shell>& shells = state_->shells.all();
  return static_cast<int>(std::count_if(shells.begin(), shells.end(),
                                        [](const Shell& shell) { return !shell.closed; }));
}

std::vector<TopoDS_Face> ShellBuilder::faces(FaceId f) const {
  std::vector<TopoDS_Face> faces;
  for (const FaceId tile : tiles_over(state_->surface, state_->layout, {f})) {
    faces.push_back(state_->face(tile));
  }
  return faces;
}

std::vector<TopoDS_Edge> ShellBuilder::edges(EdgeId e) const {
  std::vector<TopoDS_Edge> edges;
  for (const EdgeId edge : edges_over(state_->layout, e))
    edges.push_back(state_->sewing.edge(edge));
  return edges;
}

TopoDS_Vertex ShellBuilder::vertex(VertexId v) const {
  const VertexId vertex = state_->layout.surface_vertices[v];
  return vertex.valid() ? state_->sewing.vertex(vertex) : TopoDS_Vertex();
}

std::vector<FaceId> ShellBuilder::origins(const TopoDS_Face& face) const {
  const std::lock_guard<std::mutex> guard(state_->tile_of_face_lock);
  auto& tile_of_face = state_->tile_of_face;
  if (tile_of_face.empty()) {
    for (const FaceId tile : state_->layout.tiles.ids()) {
      tile_of_face[state_->sewing.face(tile).TShape().get()] = tile;
    }
  }
  const auto found = tile_of_face.find(face.TShape().get());
  if (found == tile_of_face.end()) return {};
  return faces_under(state_->surface, state_->layout.tiles[found->second]);
}

void ShellBuilder::update(const std::vector<FaceId>& changed) {
  State& state = *state_;
  std::vector<FaceId> faces = changed;
  for (const FaceId tile : state.stale_tiles) {
    faces.push_back(state.surface.charts.face(state.layout.tiles[tile].charts[0].chart));
  }
  state.stale_tiles = tiles_over(state.surface, state.layout, faces);
  if (state.stale_tiles.empty()) return;
  state.tile_of_face.clear();
  state.shells.update(state.stale_tiles);
  state.build({});
  state.sewing.release_replaced_faces();
}

}  // namespace fairshell
