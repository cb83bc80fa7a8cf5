#include "fairshell/pipeline/measure.hpp"

#include <algorithm>

#include "fairshell/layout/flats.hpp"
#include "fairshell/pipeline/leeway.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/quality/lips.hpp"
#include "fairshell/quality/seams.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// In radians. Every method is G1 by construction, so only rounding can come near this.
constexpr double largest_harmless_jump = 1e-6;
/// As curvature_jump() gives it. The same holds for G2.
constexpr double largest_harmless_curvature_jump = 1e-6;

double max_vertex_distance(const PatchSurface& surface, const Job& job) {
  // Welded vertices have moved within the weld tolerance, so the cage's points are the ones to
  // meet.
  IdVector<VertexId, const Point*> targets(job.input.points.size(), nullptr);
  const Cage& cage = job.mesh.cage;
  for (const VertexId v : cage.topology.vertices()) {
    targets[cage.provenance.input_vertex[v]] = &cage.points[v];
  }
  if (const auto& chosen = job.options.constraints.interpolated) {
    IdVector<VertexId, const Point*> kept(targets.size(), nullptr);
    for (const VertexId v : *chosen) {
      if (const VertexId survivor = job.mesh.survivor[v]; survivor.valid()) {
        kept[survivor] = targets[survivor];
      }
    }
    targets = std::move(kept);
  }

  double worst = 0;
  for (const VertexId v : surface.topology.vertices()) {
    const VertexId input = surface.provenance.input_vertex[v];
    if (!input.valid() || targets[input] == nullptr) continue;
    if (const std::optional<Frame> frame = surface.frame(v)) {
      worst = std::max(worst, (frame->position - *targets[input]).norm());
    }
  }
  return worst;
}

FaceId least_smooth_face(const PatchSurface& surface) {
  FaceId worst(0);
  double largest = 0;
  for (const FaceId f : surface.topology.faces()) {
    const double jump = max_normal_jump(surface, {f});
    if (jump <= largest) continue;
    largest = jump;
    worst = f;
  }
  return worst;
}

double jump_where_g2(const PatchSurface& surface, const Job& job) {
  if (surface.g1_vertices.empty()) return job.report.max_curvature_jump;
  std::vector<FaceId> faces;
  for (const FaceId f : surface.topology.faces()) {
    if (surface.continuity_within(f) == Continuity::g2) faces.push_back(f);
  }
  return max_curvature_jump(surface, job.mesh.cage.diagonal(), faces);
}

/// A flat that becomes a plane takes its folds with it.
std::vector<Fold> folds_of_shape(const PatchSurface& surface, std::vector<ChartFold> folds,
                                 const Job& job) {
  if (job.options.layout == Layout::cad && !folds.empty()) {
    const Flats flats = find_flats(surface, leeway_of(job.options, job.mesh.cage, job.report));
    const auto vanishes = [&](const ChartFold& fold) { return flats.of(fold.at.chart).valid(); };
    folds.erase(std::remove_if(folds.begin(), folds.end(), vanishes), folds.end());
  }
  return by_input_face(surface, folds);
}

}  // namespace

void measure(const PatchSurface& surface, const Job& job) {
  Report& report = job.report;
  report.patches = surface.piece_count();
  if (description_of(job.options.method).interpolates) {
    report.max_vertex_distance = max_vertex_distance(surface, job);
  }
  report.max_normal_jump = max_normal_jump(surface);
  report.max_curvature_jump = max_curvature_jump(surface, job.mesh.cage.diagonal());
  job.progress.report(0.3);
  report.folds = folds_of_shape(surface, find_folds(surface), job);
  if (job.options.check_intersections) {
    report.intersections = find_intersections(surface, job.progress.part(0.6, 1));
  }
}

void measure_again(const PatchSurface& surface, const std::vector<FaceId>& faces, const Job& job) {
  Report& report = job.report;
  report.max_normal_jump = std::max(report.max_normal_jump, max_normal_jump(surface, faces));
  report.max_curvature_jump = std::max(
      report.max_curvature_jump, max_curvature_jump(surface, job.mesh.cage.diagonal(), faces));

  // The report knows its folds by input face, and one of those may have become several.
  std::vector<FaceId> suspects = faces;
  if (!report.folds.empty()) {
    std::vector<FaceId> folded;
    for (const Fold& fold : report.folds) folded.push_back(fold.face);
    for (const FaceId f : surface.topology.faces()) {
      if (sorted_contains(folded, surface.provenance.input_face[f])) suspects.push_back(f);
    }
    sort_unique(suspects);
  }
  // An edit that bends part of a flat brings back the folds in all of it.
  report.folds = folds_of_shape(
      surface,
      job.options.layout == Layout::cad ? find_folds(surface) : find_folds(surface, suspects), job);
  if (job.options.check_intersections) report.intersections = find_intersections(surface);
}

void check_lips(const PatchSurface& surface, std::vector<FaceId> faces, std::vector<Fold>& lips,
                const Job& job) {
  for (const Fold& lip : lips) faces.push_back(lip.face);
  if (!lips.empty()) sort_unique(faces);
  lips = find_lips(surface, faces);
  if (lips.empty() || !job.report.folds.empty() || !job.report.mesh_intersections.empty()) return;
  const int number = surface.provenance.input_face[lips[0].face].index() + job.input.first_number;
  job.report.warn(Severity::surface,
                  "the surface curls back into a lip over " + counted(lips.size(), "face") +
                      ", first over face " + std::to_string(number) + " at " +
                      to_text(lips[0].position) +
                      "; divide concave faces into convex ones, or even out the mesh there");
}

void warn_of_curvature(double jump, Report& report) {
  if (jump <= largest_harmless_curvature_jump) return;
  const std::string opening = "rounding leaves the curvatures apart by ";
  std::vector<Warning>& warnings = report.warnings;
  const auto is_earlier = [&](const Warning& warning) {
    return warning.message.rfind(opening, 0) == 0;
  };
  if (std::any_of(warnings.begin(), warnings.end(), is_earlier)) return;
  report.warn(Severity::surface,
              opening + to_text(jump) +
                  " of their size; use a larger tolerance, or move the mesh nearer to the origin");
}

void warn_of_faults(const PatchSurface& surface, const Job& job) {
  Report& report = job.report;
  const auto name = [&](FaceId f) {
    return "face " + std::to_string(f.index() + job.input.first_number);
  };
  if (!report.folds.empty()) {
    const Fold& first = report.folds.front();
    report.warn(Severity::surface, "the surface folds over " +
                                       counted(report.folds.size(), "face") + ", first over " +
                                       name(first.face) + " at " + to_text(first.position) + "; " +
                                       std::string(description_of(job.options.method).fold_advice));
  }
  if (!(report.max_normal_jump <= largest_harmless_jump)) {
    report.warn(Severity::surface,
                "rounding leaves the normals " + to_text(report.max_normal_jump) +
                    " rad apart across a smooth edge of " +
                    name(surface.provenance.input_face[least_smooth_face(surface)]) +
                    "; move the mesh nearer to the origin, or remove its smallest faces");
  }
  if (surface.continuity == Continuity::g2) warn_of_curvature(jump_where_g2(surface, job), report);
  const auto places = [&](const std::vector<Intersection>& all) {
    return counted(all.size(), "pair of faces", "pairs of faces") + ", first " + name(all[0].face) +
           " and " + name(all[0].other_face) + " at " + to_text(all[0].position);
  };
  if (!report.intersections.empty()) {
    report.warn(Severity::surface,
                "the surface passes through itself at " + places(report.intersections));
  }
  if (!report.mesh_intersections.empty()) {
    report.warn(Severity::input,
                "the mesh passes through itself at " + places(report.mesh_intersections) +
                    "; the surface was bent there to unfold it, so look at its shape");
  }
}

}  // namespace fairshell
