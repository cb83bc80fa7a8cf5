#include "fairshell/methods/g1/method.hpp"

#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/g1/features.hpp"
#include "fairshell/methods/g1/interpolant.hpp"
#include "fairshell/methods/g1/solver.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/support/text.hpp"
#include "fairshell/untangle/reporting.hpp"

namespace fairshell::g1 {
namespace {

bool is_constrained(const Job& job, VertexId v) {
  const std::vector<VertexNormal>& normals = job.options.constraints.vertex_normals;
  return std::any_of(normals.begin(), normals.end(), [&](const VertexNormal& normal) {
    return job.mesh.survivor[normal.vertex] == job.mesh.cage.provenance.input_vertex[v];
  });
}

/// A file's normals are skipped where the surface has no single one; a constraint is refused.
std::vector<VertexNormal> usable_normals(const Job& job) {
  const Cage& cage = job.mesh.cage;
  const IdVector<EdgeId, bool> sharp = sharp_edges(cage);
  std::vector<VertexNormal> normals;
  for (const VertexNormal& normal : job.mesh.normals) {
    StarShape shape = star_shape(cage.topology, sharp, normal.vertex);
    fit_to_cage(cage, normal.vertex, shape);
    if (shape.sectors.size() <= 1 && shape.tip == Tip::blunt) {
      normals.push_back(normal);
    } else if (is_constrained(job, normal.vertex)) {
      throw Error(ErrorCode::invalid_constraint,
                  "the normal at " + cage.describe(normal.vertex) +
                      " contradicts the crease or corner there; remove one of them");
    }
  }
  if (const std::size_t skipped = job.mesh.normals.size() - normals.size(); skipped > 0) {
    job.report.warn(Severity::note, "left out the normals of " +
                                        counted(skipped, "vertex", "vertices") +
                                        " on creases and corners");
  }
  return normals;
}

/// The construction fixes the tangent plane, and the mesh decides which side is outside.
void report_reversed_normals(const Job& job, const std::vector<VertexNormal>& normals,
                             const PatchSurface& surface) {
  std::vector<VertexId> reversed;
  for (const auto& [vertex, normal] : normals) {
    const std::optional<Frame> frame = surface.frame(vertex);
    if (frame && frame->area_vector().dot(normal) < 0) reversed.push_back(vertex);
  }
  if (reversed.empty()) return;
  job.report.warn(Severity::surface,
                  "the surface faces away from " + counted(reversed.size(), "prescribed normal") +
                      ", first the normal at " + job.mesh.cage.describe(reversed.front()) +
                      "; it has that tangent plane all the same");
}

void report_solution(const Job& job, const Interpolant& interpolant) {
  job.report.energy = interpolant.energy();
  const Cage& cage = job.mesh.cage;
  job.report.singular_points.clear();
  for (const VertexId v : cage.topology.vertices()) {
    if (interpolant.problem().space.star(v).tangent_count > 0) continue;
    job.report.singular_points.push_back({cage.provenance.input_vertex[v], cage.points[v]});
  }
}

void report_creases(const Job& job) {
  int dropped = 0;
  for (const double sharpness : job.mesh.cage.edge_sharpness) {
    if (sharpness > 0 && sharpness < least_sharpness) ++dropped;
    if (sharpness >= least_sharpness && sharpness < infinitely_sharp) ++job.report.sharpened_edges;
  }
  if (dropped + job.report.sharpened_edges == 0) return;
  job.report.warn(Severity::note, "g1 has no semi-sharp creases: of such edges it made " +
                                      std::to_string(job.report.sharpened_edges) +
                                      " sharp and left " + std::to_string(dropped) +
                                      " smooth; the method fair rounds them");
}

/// Returns the faces that it bent.
std::vector<FaceId> untangle(const Job& job, const std::vector<FaceId>& suspects,
                             Interpolant& interpolant, PatchSurface& surface,
                             const Progress& progress) {
  if (job.options.folds == FoldPolicy::keep) return {};
  Untangled untangled = interpolant.remove_folds(surface, suspects, progress);
  report_mended(surface, interpolant.polygons(), std::move(untangled.mended), job.report);
  return std::move(untangled.bent);
}

class LocalEditor final : public Editor {
 public:
  explicit LocalEditor(std::unique_ptr<Interpolant> interpolant)
      : interpolant_(std::move(interpolant)) {}

  bool can_follow(const std::vector<VertexChange>& changes) const override {
    return interpolant_->can_change(changes);
  }

  std::vector<FaceId> follow(const Job& job, const std::vector<VertexChange>& changes,
                             PatchSurface& surface) override {
    std::vector<FaceId> faces = interpolant_->change(surface, changes, job.tolerance());
    forget_crossings(surface, faces, job.report);
    const std::vector<FaceId> bent = untangle(job, faces, *interpolant_, surface, {});
    faces.insert(faces.end(), bent.begin(), bent.end());
    sort_unique(faces);
    report_solution(job, *interpolant_);
    return faces;
  }

 private:
  std::unique_ptr<Interpolant> interpolant_;
};

MethodResult interpolate(const Job& job) {
  const Cage& cage = job.mesh.cage;
  const Topology& topology = cage.topology;
  limits::patches.check(
      4LL * (topology.all_quads() ? topology.face_count() : topology.halfedge_count()),
      "the surface");
  report_creases(job);
  const std::vector<VertexNormal> normals = usable_normals(job);
  auto interpolant = std::make_unique<Interpolant>(
      cage, normals, job.options.g1, job.options.creases.angle, job.progress.part(0, 0.8));
  PatchSurface surface = interpolant->surface();
  untangle(job, all_faces(surface.topology), *interpolant, surface,
           job.progress.part(0.8, 1, "removing folds"));
  if (interpolant->iterations() == full_stop.max_iterations) {
    job.report.warn(
        Severity::note,
        "the solver stopped just short of the least energy; slivers in the mesh slow it down");
  }
  report_reversed_normals(job, normals, surface);
  report_solution(job, *interpolant);
  return {std::move(surface), std::nullopt, std::make_unique<LocalEditor>(std::move(interpolant))};
}

}  // namespace

constexpr MethodDescription method = [] {
  MethodDescription description{Method::g1, "g1", interpolate};
  description.honours.vertex_normals = true;
  description.least_patches = {4, 4};
  return description;
}();

}  // namespace fairshell::g1
