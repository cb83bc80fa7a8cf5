#include "fairshell/occt/detail/shell_builder.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <unordered_map>

#include <BRep_Builder.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

#include "fairshell/layout/light_splines.hpp"
#include "fairshell/layout/shells.hpp"
#include "fairshell/occt/detail/analytic_geometry.hpp"
#include "fairshell/occt/detail/geometry.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/sewing.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {

struct ShellBuilder::State {
  State(const PatchSurface& patches, Layout layout_kind, std::vector<Part> mesh_parts,
        const Leeway& allowed)
      : surface(patches),
        kind(layout_kind),
        parts(std::move(mesh_parts)),
        leeway(allowed),
        layout(lay_out_faces(surface, kind, leeway)),
        outlines(surface, layout),
        shells(surface, layout, parts),
        sewing(surface, layout, outlines,
               kind == Layout::cad ? StraightEdges::lines : StraightEdges::like_others),
        sewn_shells(shells.all().size()) {
    if (kind == Layout::cad && leeway.for_splines() > 0) {
      light_splines.emplace(surface, layout, outlines, leeway);
    }
    for (const FaceId tile : layout.tiles.ids()) stale_tiles.push_back(tile);
  }

  /// Builds the faces of the stale tiles, the shells that hold them, and the shape.
  void build(const Progress& progress) {
    guarded("cannot build the shape", [&] {
      const Precision precision(shells.box());
      stale_tiles = faces_of(std::move(stale_tiles));
      if (light_splines) stale_tiles = light_splines->renew(stale_tiles, precision);
      sewing.build(
          stale_tiles, [&](FaceId face) { return make_surface(face, precision); }, precision,
          progress);
      for (const FaceId tile : stale_tiles) sewn_shells[shells.of(tile)].Nullify();
      assemble();
    });
    stale_tiles.clear();
  }

  std::vector<FaceId> faces_of(std::vector<FaceId> tiles) const {
    if (layout.flats.all.empty()) return tiles;
    for (FaceId& tile : tiles) tile = outlines.face(tile);
    sort_unique(tiles);
    return tiles;
  }

  Handle(Geom_Surface) make_surface(FaceId face, const Precision& precision) {
    const FlatId flat = layout.flat_of(face);
    if (flat.valid()) return plane_of(layout.flats.all[flat]).get();
    if (light_splines) return bspline_surface(light_splines->take(face));
    return tile_surface(surface, layout.tiles[face], precision);
  }

  /// Finds the planes again after an edit. False if the faces or their edges are no longer the
  /// same.
  bool follow_flats() {
    if (kind != Layout::cad) return true;
    FaceLayout now = lay_out_faces(surface, kind, leeway);
    if (now.flats.of_chart != layout.flats.of_chart ||
        !Outlines(surface, now).has_same_runs(outlines)) {
      return false;
    }
    layout.flats = std::move(now.flats);
    return true;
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
      for (const FaceId tile : shells.all()[id].tiles) {
        if (outlines.face(tile) == tile) BRep_Builder().Add(sewn, sewing.face(tile));
      }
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
  const Layout kind;
  const std::vector<Part> parts;
  const Leeway leeway;
  FaceLayout layout;
  const Outlines outlines;
  Shells shells;
  Sewing sewing;
  std::optional<LightSplines> light_splines;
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
                           const std::vector<Part>& parts, const Progress& progress,
                           const Leeway& leeway) {
  progress.report(0);
  state_ = std::make_unique<State>(surface, layout, parts, leeway);
  if (face_count() == 0) {
    throw Error(ErrorCode::invalid_mesh, "every face is a hole, which leaves no surface");
  }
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
  return count_faces(state_->layout.tiles, state_->layout.flats);
}

std::optional<double> ShellBuilder::deviation() const {
  if (state_->kind != Layout::cad) return std::nullopt;
  const std::optional<LightSplines>& splines = state_->light_splines;
  double deviation = state_->leeway.used + (splines ? splines->deviation() : 0);
  for (const Flat& flat : state_->layout.flats.all) deviation = std::max(deviation, flat.deviation);
  return deviation;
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
  for (const FaceId tile : state_->faces_of(tiles_over(state_->surface, state_->layout, {f}))) {
    faces.push_back(state_->face(tile));
  }
  return faces;
}

std::vector<TopoDS_Edge> ShellBuilder::edges(EdgeId e) const {
  std::vector<TopoDS_Edge> edges;
  EdgeId previous;
  for (const EdgeId part : edges_over(state_->layout, e)) {
    const EdgeId edge = state_->outlines.edge(part);
    if (edge.valid() && edge != previous) edges.push_back(state_->sewing.edge(edge));
    previous = edge;
  }
  return edges;
}

TopoDS_Vertex ShellBuilder::vertex(VertexId v) const {
  const VertexId vertex = state_->outlines.vertex(state_->layout.surface_vertices[v]);
  return vertex.valid() ? state_->sewing.vertex(vertex) : TopoDS_Vertex();
}

std::vector<FaceId> ShellBuilder::origins(const TopoDS_Face& face) const {
  const std::lock_guard<std::mutex> guard(state_->tile_of_face_lock);
  auto& tile_of_face = state_->tile_of_face;
  if (tile_of_face.empty()) {
    for (const FaceId tile : state_->layout.tiles.ids()) {
      if (state_->outlines.face(tile) != tile) continue;
      tile_of_face[state_->sewing.face(tile).TShape().get()] = tile;
    }
  }
  const auto found = tile_of_face.find(face.TShape().get());
  if (found == tile_of_face.end()) return {};
  const FlatId flat = state_->layout.flat_of(found->second);
  if (!flat.valid()) return faces_under(state_->surface, state_->layout.tiles[found->second]);
  std::vector<FaceId> faces;
  for (const ChartId chart : state_->layout.flats.all[flat].charts) {
    faces.push_back(state_->surface.charts.face(chart));
  }
  sort_unique(faces);
  return faces;
}

bool ShellBuilder::update(const std::vector<FaceId>& changed) {
  State& state = *state_;
  std::vector<FaceId> faces = changed;
  for (const FaceId tile : state.stale_tiles) {
    faces.push_back(state.surface.charts.face(state.layout.tiles[tile].charts[0].chart));
  }
  state.stale_tiles = tiles_over(state.surface, state.layout, faces);
  if (state.stale_tiles.empty()) return true;
  if (!state.follow_flats()) {
    *this = ShellBuilder(state.surface, state.kind, state.parts, {}, state.leeway);
    return false;
  }
  state.tile_of_face.clear();
  state.shells.update(state.stale_tiles);
  state.build({});
  state.sewing.release_replaced_faces();
  return true;
}

}  // namespace fairshell
