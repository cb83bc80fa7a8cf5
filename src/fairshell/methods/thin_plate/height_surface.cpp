#include "fairshell/methods/thin_plate/height_surface.hpp"

#include "fairshell/methods/thin_plate/auxiliary_samples.hpp"
#include "fairshell/methods/thin_plate/height_pieces.hpp"
#include "fairshell/methods/thin_plate/overshoot.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/stopwatch.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace thin_plate {
namespace {

constexpr Limit face_spans{10'000'000, "spans", "smooth the samples, or use the bezier layout"};
/// Holding up one hollow can open another. After so many fits the base is refused.
constexpr int max_refits = 8;
/// Of the diagonal. A lower wall would come near a CAD kernel's tolerance.
constexpr double least_wall_height = 1e-6;
/// Of the diagonal: how closely the face is promised to meet the samples.
constexpr double sample_precision = 1e-9;

void check_height_options(const HeightOptions& options) {
  const auto require = [](bool holds, const char* fault) {
    if (!holds) throw Error(ErrorCode::invalid_option, fault);
  };
  const double tolerance = options.tolerance.value_or(1);
  require(std::isfinite(tolerance) && tolerance > 0, "the tolerance must be a positive length");
  require(std::isfinite(options.smoothing) && options.smoothing >= 0,
          "the smoothing must be a length, or 0 for none");
  require(options.tension >= 0 && options.tension < 1, "the tension must be from 0 to below 1");
  require(std::abs(options.base.value_or(0)) <= limits::largest_coordinate,
          "the base must be a finite height");
}

/// The surface lies above it, and comes very near it.
Point lowest_pole(const std::vector<Piece>& pieces) {
  Point lowest = pieces.front().patch.pole(0, 0);
  for (const Piece& piece : pieces) {
    for (const Point& pole : piece.patch) {
      if (pole.z() < lowest.z()) lowest = pole;
    }
  }
  return lowest;
}

bool clears(double base, const Point& lowest, double diagonal) {
  return base < lowest.z() - least_wall_height * diagonal;
}

void check_base(double base, const Point& lowest, double diagonal) {
  if (clears(base, lowest, diagonal)) return;
  throw Error(ErrorCode::invalid_option, "the base at " + to_text(base) +
                                             " is not below the surface, which comes down to " +
                                             to_text(lowest) + "; choose a lower one");
}

double largest_miss(const std::vector<Point>& points, const HeightField& field, int& index) {
  return field.misses_at(points).cwiseAbs().maxCoeff(&index);
}

void measure_samples(const HeightSamples& samples, const DistinctSamples& distinct,
                     const HeightField& field, Report& report) {
  std::vector<Point> points;
  for (const HeightSample& sample : samples.points) points.push_back(sample.position);
  int worst = 0;
  report.max_vertex_distance = largest_miss(points, field, worst);
  if (field.details.empty()) return;

  report.warn(Severity::note, "the surface has finer knots round " +
                                  counted(field.crowded_samples, "crowded sample"));
  const double miss = largest_miss(distinct.points, field, worst);
  if (miss > sample_precision * distinct.diagonal) {
    report.warn(Severity::surface, "the surface misses the sample at " +
                                       to_text(distinct.points[worst]) + " by " + to_text(miss) +
                                       ", among others too close to tell apart");
  }
}

struct Top {
  HeightField field;
  std::vector<Piece> pieces;
};

/// With auxiliary samples where it would otherwise sink to the base.
Top fit_top(const DistinctSamples& samples, const HeightOptions& options, Report& report,
            Progress progress) {
  std::vector<Point> points = samples.points;
  Top top;
  for (int round = 0; round < max_refits; ++round) {
    top = {fit_heights(points, samples.footprint, options, progress), {}};
    top.pieces = height_pieces(top.field);
    if (!options.base || clears(*options.base, lowest_pole(top.pieces), samples.diagonal)) break;
    const std::vector<Point> added = auxiliary_samples(top.pieces, samples, *options.base);
    if (added.empty()) break;
    points.insert(points.end(), added.begin(), added.end());
    progress = progress.part(1, 1);
  }
  if (const int added = static_cast<int>(points.size() - samples.points.size()); added > 0) {
    report.warn(Severity::note,
                "away from the samples the surface would sink through the base, so it is held at "
                "the height of the lowest sample in " +
                    counted(added, "place") + ", such as " +
                    to_text(points[samples.points.size()]));
  }
  return top;
}

PatchSurface make_height_surface(const HeightSamples& samples, const HeightOptions& options,
                                 Report& report, const Progress& progress) {
  check_height_options(options);
  Stopwatch stopwatch(report);
  report.warnings.insert(report.warnings.end(), samples.warnings.begin(), samples.warnings.end());
  const DistinctSamples distinct = distinct_samples(samples, options, report);
  stopwatch.lap("repair");

  Top top = fit_top(distinct, options, report, progress.part(0, 0.95));
  stopwatch.lap("surface");

  if (options.base) check_base(*options.base, lowest_pole(top.pieces), distinct.diagonal);
  if (options.layout != Layout::bezier && !top.field.details.empty()) {
    face_spans.check(span_count(top.pieces), "as one face, the surface");
  }
  warn_of_overshoot(top.pieces, distinct, options, report);
  measure_samples(samples, distinct, top.field, report);
  if (options.tension == 0) report.max_deviation = top.field.fit.deviation;

  PatchSurface surface = height_block(std::move(top.pieces), distinct.footprint, options.base);
  report.patches = surface.piece_count();
  stopwatch.lap("checks");
  progress.report(1);
  return surface;
}

}  // namespace
}  // namespace thin_plate

PatchSurface height_surface(const HeightSamples& samples, const HeightOptions& options,
                            Report& report, const Progress& progress) {
  PatchSurface surface;
  with_threads(options.threads, [&] {
    surface = thin_plate::make_height_surface(samples, options, report,
                                              progress.part(0, 1, "fitting the plate"));
  });
  return surface;
}

}  // namespace fairshell
