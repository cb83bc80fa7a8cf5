#include "fairshell/methods/catmull_clark/fit/method.hpp"

#include "fairshell/methods/catmull_clark/conversion/method.hpp"
#include "fairshell/methods/catmull_clark/fit/roughness.hpp"
#include "fairshell/methods/catmull_clark/fit/search.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::fit {
namespace {

constexpr const char* advice = "use a larger tolerance, or clean the mesh there";

/// The tolerance, or what the mesh's noise allows if that is more.
double attainable_tolerance(const remesh::Reference& reference, double tolerance, Report& report) {
  // The farthest of some ten thousand vertices, in standard deviations.
  constexpr double peak_noise = 4.5;
  // With fewer vertices than this, what looks like noise may be the shape.
  constexpr int fewest_noisy_vertices = 2000;
  // The facets of a coarse mesh look like noise too, but sag much more.
  constexpr double least_noise_ratio = 20;
  const Roughness roughness = roughness_of(reference.mesh);
  const double noise = peak_noise * roughness.noise;
  if (noise > 1.5 * tolerance && noise > least_noise_ratio * roughness.chord_error &&
      reference.mesh.points.count() >= fewest_noisy_vertices) {
    report.warn(Severity::input, "the tolerance " + to_text(tolerance) +
                                     " is below the mesh's own noise, which reaches about " +
                                     to_text(noise) +
                                     "; use a larger tolerance, or smooth the mesh first");
    return noise;
  }
  if (roughness.chord_error > tolerance / 2) {
    report.warn(Severity::note,
                "the mesh's edges lie about " + to_text(roughness.chord_error) +
                    " from a smooth surface, so its facets will show; a tolerance of " +
                    to_text(3 * roughness.chord_error) + " or a finer mesh avoids that");
  }
  return tolerance;
}

void enter_in_report(Attempt& best, double tolerance, Report& report) {
  report.max_deviation = best.distance.largest;
  report.rms_deviation = best.distance.root_mean_square;
  report.max_deviation_at = best.distance.largest_at;
  const PatchSurface& surface = best.patches.surface;
  for (SingularPoint& point : best.patches.g1_points) point.vertex = {};
  note_g1_points(best.patches.g1_points, 0, report);
  if (best.crosses) report.intersections = find_intersections(surface);
  for (const FaceId f : best.draft.quads.ids()) {
    if (!best.draft.quads[f].is_rounded) continue;
    report.warn(
        Severity::note,
        "sharp edges were rounded within the tolerance where they crowd too closely, first near " +
            to_text(best.draft.cage.centre(f)));
    break;
  }
  if (best.distance.largest <= tolerance) return;
  report.warn(Severity::surface, "the surface misses the tolerance " + to_text(tolerance) +
                                     ": it lies " + to_text(best.distance.largest) +
                                     " from the mesh at " + to_text(best.distance.largest_at) +
                                     "; " + advice);
}

MethodResult fit_surface(const Job& job) {
  const Options& options = job.options;
  const double tolerance = options.tolerance.value_or(default_tolerance * job.mesh.cage.diagonal());
  remesh::ReferenceOptions reading{
      tolerance, options.creases.angle ? remesh::SharpEdges::given : remesh::SharpEdges::found,
      options.fit.fill_holes};
  remesh::Source source =
      make_source(job.mesh.cage, reading, job.progress.part(0, 0.04, "simplifying"));
  job.progress.part(0.04, 0.05, "finding edges").report(0);
  reading.tolerance -= source.deviation;
  remesh::Reference reference = make_reference(source, reading);
  if (reference.filled_holes > 0)
    job.report.warn(Severity::note, "filled " + counted(reference.filled_holes, "hole"));

  if (const double attainable = attainable_tolerance(reference, tolerance, job.report);
      attainable > tolerance) {
    reading.tolerance = attainable;
    reference = make_reference(source, reading);
  }
  const double spacing = sample_spacing(reading.tolerance, reference.area);
  Attempt best =
      search(reference, reading.tolerance, options.continuity, job.progress.part(0.05, 0.95));
  if (source.unsimplified) {
    const Progress measuring = job.progress.part(0.95, 1, "measuring");
    measuring.report(0);
    best.distance = distance_between(
        best.patches.surface, TriangleTree(std::move(*source.unsimplified)), spacing, measuring);
  }
  Provenance& provenance = best.patches.surface.provenance;
  provenance.input_vertex.assign(provenance.input_vertex.size(), {});
  provenance.first_number = job.input.first_number;
  enter_in_report(best, tolerance, job.report);
  return {std::move(best.patches.surface), std::move(best.draft.cage)};
}

}  // namespace

constexpr MethodDescription method = [] {
  MethodDescription description{Method::fit, "fit", fit_surface};
  description.interpolates = false;
  description.has_control_mesh = true;
  description.best_continuity = Continuity::g2;
  description.least_patches.per_chart = 0;
  description.fold_advice = advice;
  return description;
}();

}  // namespace fairshell::fit
