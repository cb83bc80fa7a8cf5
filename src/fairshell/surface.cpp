#include "fairshell/surface.hpp"

#include "fairshell/pipeline/model.hpp"

namespace fairshell {

Surface::Surface(Mesh mesh, Options options, const ProgressCallback& progress)
    : model_(std::make_shared<Model>(std::move(mesh), std::move(options), Progress(progress))) {}

const Report& Surface::report() const {
  return model_->report();
}

std::vector<Patch> Surface::patches() const {
  const PatchSurface& surface = model_->surface();
  std::vector<Patch> patches;
  patches.reserve(surface.piece_count());
  for (const ChartId chart : surface.charts.ids()) {
    const FaceId face = surface.provenance.input_face[surface.charts.face(chart)];
    for (const Piece& piece : surface.pieces[chart]) {
      const BezierPatch& patch = piece.patch;
      patches.push_back({face, patch.degree_u(), patch.degree_v(), {patch.begin(), patch.end()}});
    }
  }
  return patches;
}

std::optional<Mesh> Surface::control_mesh() const {
  return model_->control_mesh();
}

}  // namespace fairshell
