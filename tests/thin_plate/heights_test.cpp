#include <gmock/gmock.h>

#include "fairshell/methods/thin_plate/height_field.hpp"
#include "fairshell/methods/thin_plate/height_surface.hpp"
#include "fairshell/methods/thin_plate/limit.hpp"
#include "fairshell/quality/seams.hpp"
#include "fairshell/support/numbers.hpp"
#include "height_data.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::vector<Point> positions_of(const HeightSamples& samples) {
  std::vector<Point> points;
  for (const HeightSample& sample : samples.points) points.push_back(sample.position);
  return points;
}

HeightSamples numbered(const std::vector<Point>& points) {
  HeightSamples samples;
  samples.file = "site.csv";
  for (const Point& point : points)
    samples.points.push_back({point, 11 + static_cast<int>(samples.points.size())});
  return samples;
}

HeightOptions with_scheme(ThinPlateScheme scheme) {
  HeightOptions options;
  options.scheme = scheme;
  return options;
}

struct Terrain {
  explicit Terrain(const HeightSamples& samples, const HeightOptions& options = {})
      : surface(height_surface(samples, options, report)) {
    const std::vector<Point> points = positions_of(samples);
    // Pieces are found by a linear search, so at most some hundred samples are tried.
    for (std::size_t k = 0; k < points.size(); k += 1 + points.size() / 200 * 2) {
      miss = std::max(miss, (point_over(surface, points[k].x(), points[k].y()) - points[k]).norm());
    }
    miss /= bounding_box(points).diagonal().norm();
  }

  std::string warnings() const {
    std::string all;
    for (const Warning& warning : report.warnings) all += warning.message + "\n";
    return all;
  }

  Report report;
  PatchSurface surface;
  /// Of the diagonal.
  double miss = 0;
};

std::string refusal(const HeightSamples& samples, ErrorCode code,
                    const HeightOptions& options = {}) {
  return error_message(code, [&] { Terrain(samples, options); });
}

double ramp(double x, double y) {
  return 3 + x - 2 * y;
}

TEST(Heights, FrankesNodesGiveFrankesFunction) {
  SKIP_WITHOUT_CORPUS();
  const HeightSamples samples = read_heights(corpus_file("heights/franke100_f1.xyz"));
  EXPECT_NEAR(mean_difference(RadialSpline(samples), franke), 0.00525, 1e-5);
  for (const auto scheme :
       {ThinPlateScheme::exact, ThinPlateScheme::local, ThinPlateScheme::local_wide}) {
    const Terrain terrain(samples, with_scheme(scheme));
    const double error = mean_difference(heights_of(terrain.surface), franke);
    std::printf("mean error %.5f, %d pieces\n", error, terrain.report.patches);
    EXPECT_LT(terrain.miss, 1e-12);
    EXPECT_LT(error, 0.006);
  }
}

TEST(Heights, EverySchemePassesThroughTheSamplesNearTheRadialSpline) {
  const HeightSamples samples = jittered_samples(7);
  const RadialSpline radial(samples);
  for (const auto scheme :
       {ThinPlateScheme::exact, ThinPlateScheme::local, ThinPlateScheme::local_wide}) {
    const Terrain terrain(samples, with_scheme(scheme));
    EXPECT_LT(terrain.miss, 1e-12);
    EXPECT_LT(terrain.report.max_vertex_distance.value(), 1e-12);
    EXPECT_LT(mean_difference(heights_of(terrain.surface), radial, 0.1),
              mean_difference(radial, franke, 0.1) / 4);
    EXPECT_GT(terrain.surface.frame({ChartId(0), 0.3, 0.3}).normal().z(), 0);
    EXPECT_EQ(terrain.warnings(), "");

    const Terrain flat(jittered_samples(5, ramp), with_scheme(scheme));
    EXPECT_LT(mean_difference(heights_of(flat.surface), ramp, 0.2), 1e-13);
  }
}

TEST(Heights, TheReportedDeviationBoundsTheDistanceToTheLimit) {
  using namespace thin_plate;
  const std::vector<Point> points = positions_of(jittered_samples(6));
  for (const auto scheme :
       {ThinPlateScheme::exact, ThinPlateScheme::local, ThinPlateScheme::local_wide}) {
    for (const double tolerance : {5e-3, 2e-4}) {
      HeightOptions options = with_scheme(scheme);
      options.tolerance = tolerance;
      const HeightField field = fit_heights(points, footprint_of(points), options);
      const int level = std::min(field.fit.level + 3, 4);
      const Grid limit = limit_values(field.fit.control, scheme, level);
      const GridPlan plan = field.plan.subdivided(level);
      const double distance =
          (values_at_knots(field.fit.spline, limit.rows()) - limit)
              .block(plan.margin, plan.margin, plan.cells.x() + 1, plan.cells.y() + 1)
              .abs()
              .maxCoeff();
      EXPECT_LE(field.fit.deviation, tolerance);
      EXPECT_LE(distance, field.fit.deviation)
          << static_cast<int>(scheme) << " " << field.fit.level;
      EXPECT_GT(distance, field.fit.deviation / 3);
    }
  }
}

TEST(Heights, MapCoordinatesAndUnitsChangeNothing) {
  const HeightSamples samples = jittered_samples(6);
  const Terrain plain(samples);
  for (const auto& [scale, origin] :
       {std::pair(100.0, Point(5e5, 6e6, 900)), {1e-6, Point(0, 0, 0)}}) {
    const auto map = [scale = scale, origin = origin](const Point& p) -> Point {
      return origin + scale * p;
    };
    HeightSamples moved = samples;
    for (HeightSample& sample : moved.points) sample.position = map(sample.position);
    const Terrain terrain(moved);
    EXPECT_LT(terrain.miss, 1e-10);
    EXPECT_LT(distance(plain.surface, terrain.surface, map), 1e-6 * scale);
  }
}

TEST(Heights, AnyNumberOfThreadsGivesTheSameSurface) {
  HeightOptions options;
  options.threads = 1;
  const HeightSamples samples = jittered_samples(50);
  EXPECT_EQ(distance(Terrain(samples).surface, Terrain(samples, options).surface), 0);
}

TEST(Heights, ClosePairsThatAgreeAreBothMetOnTheSameGrid) {
  HeightSamples samples = jittered_samples(10);
  const int patches = Terrain(samples).report.patches;
  for (int k = 0; k < 7; ++k) {
    const Point p = samples.points[12 + 11 * k].position;
    add_sample(samples, p.x() + std::pow(0.1, 2 + k), p.y());
  }
  const Terrain terrain(samples);
  EXPECT_LT(terrain.miss, 1e-12);
  EXPECT_LT(terrain.report.patches, 1.2 * patches);
  EXPECT_EQ(terrain.report.repairs.merged_points, 0);
}

TEST(Heights, AVeryClosePairThatDisagreesIsMergedWithAWarning) {
  std::vector<Point> points = positions_of(jittered_samples(10));
  const Point first = points[44];
  points.emplace_back(first + Vector(1e-6, 0, 0.02));
  const Terrain terrain(numbered(points));
  EXPECT_THAT(terrain.warnings(), AllOf(HasSubstr("lines 55 and 111"), HasSubstr("mean")));
  EXPECT_EQ(terrain.report.warnings.at(0).severity, Severity::surface);
  EXPECT_NEAR(terrain.report.max_vertex_distance.value(), 0.01, 1e-5);
  EXPECT_NEAR(point_over(terrain.surface, first.x(), first.y()).z(), first.z() + 0.01, 1e-5);
  EXPECT_LT(terrain.report.patches, 10'000);
}

TEST(Heights, NoisyPairsRefineOnlyTheirNeighbourhood) {
  HeightSamples samples = jittered_samples(12);
  for (const int k : {30, 77, 100})
    samples.points.push_back({samples.points[k].position + Vector(0.002, 0, 0.03)});
  const Terrain terrain(samples);
  EXPECT_LT(terrain.miss, 1e-9);
  EXPECT_LT(terrain.report.patches, 35'000);
}

TEST(Heights, ADenseClusterKeepsItsOwnDetail) {
  const auto height = [](double x, double y) {
    return franke(x, y) +
           0.002 * std::exp(-4e5 * ((x - 0.505) * (x - 0.505) + (y - 0.505) * (y - 0.505)));
  };
  HeightSamples samples = jittered_samples(8, height);
  for (const HeightSample& sample : jittered_samples(20).points) {
    add_sample(samples, 0.5 + sample.position.x() / 100, 0.5 + sample.position.y() / 100, height);
  }
  const Terrain terrain(samples);
  EXPECT_LT(terrain.miss, 1e-9);
  EXPECT_LT(terrain.report.max_vertex_distance.value(), 1e-9);
  EXPECT_LT(terrain.report.patches, 30'000);
  EXPECT_THAT(terrain.warnings(), HasSubstr("crowded"));
  EXPECT_NEAR(point_over(terrain.surface, 0.505, 0.505).z(), height(0.505, 0.505), 1e-5);
  EXPECT_LT(max_normal_jump(terrain.surface), 1e-9);
}

TEST(Heights, SurveyLinesGiveTheSurfaceBetweenThem) {
  HeightSamples samples;
  for (int line = 0; line < 12; ++line) {
    for (int k = 0; k <= 100; ++k) add_sample(samples, k / 100.0, line / 10.0 - k / 1000.0);
  }
  const Terrain terrain(samples);
  EXPECT_LT(terrain.miss, 1e-9);
  EXPECT_LT(mean_difference(heights_of(terrain.surface), franke), 1e-3);
}

TEST(Heights, ASlantedCorridorGetsANarrowRectangle) {
  HeightSamples samples;
  Dice dice;
  for (int k = 0; k < 500; ++k) add_sample(samples, k / 500.0, k / 500.0 + 0.004 * dice());
  const Terrain terrain(samples);
  EXPECT_LT(terrain.miss, 1e-9);
  const Frame frame = terrain.surface.frame({ChartId(0), 0.5, 0.5});
  EXPECT_NEAR(frame.area_vector().z(), 0.004, 0.001);
}

TEST(Heights, SmoothingHalvesARippleOfItsWavelength) {
  const auto ripple = [](double x, double) { return 0.01 * std::cos(2 * pi * 6 * x); };
  const HeightSamples samples = jittered_samples(60, ripple);
  const auto kept = [&](double wavelength) {
    HeightOptions options;
    options.smoothing = wavelength;
    return point_over(Terrain(samples, options).surface, 0.5, 0.5).z() / 0.01;
  };
  EXPECT_NEAR(kept(1.0 / 6), 0.5, 0.04);
  EXPECT_NEAR(kept(1.0 / 12), 16.0 / 17, 0.02);
  EXPECT_NEAR(kept(1e6), 0, 0.02);
}

TEST(Heights, SmoothingRemovesNoiseAndTakesTwoHeightsAtOnePlace) {
  Dice dice;
  HeightSamples samples =
      jittered_samples(40, [&](double x, double y) { return franke(x, y) + 0.1 * dice() - 0.05; });
  samples.points.push_back({samples.points[0].position + Vector(0, 0, 0.01)});
  HeightOptions options;
  options.smoothing = 0.15;
  const Terrain terrain(samples, options);
  EXPECT_LT(mean_difference(heights_of(terrain.surface), franke, 0.05), 0.007);
  EXPECT_GT(terrain.report.max_vertex_distance.value(), 0.04);
}

TEST(Heights, ABaseClosesASolid) {
  HeightOptions options;
  options.base = -1;
  const Terrain block(numbered({{0, 0, 3}, {2, 0, 5}, {0, 1, 1}}), options);
  EXPECT_NEAR(volume(block.surface), 2 * (ramp(1, 0.5) + 1), 1e-12);
  EXPECT_LT(seams(Terrain(jittered_samples(5), options).surface).gap, 1e-14);

  options.base = 2;
  EXPECT_THAT(
      refusal(numbered({{0, 0, 3}, {2, 0, 5}, {0, 1, 1}}), ErrorCode::invalid_option, options),
      HasSubstr("comes down to (0, 1, 1)"));
}

TEST(Heights, AnUnsampledCornerIsHeldAboveTheBase) {
  const HeightSamples samples = numbered({{0, 0, 9}, {10, 0, 1}, {0, 10, 1}});
  EXPECT_NEAR(point_over(Terrain(samples).surface, 10, 10).z(), -7, 1e-9);
  HeightOptions options;
  options.base = 0;
  const Terrain terrain(samples, options);
  EXPECT_LT(terrain.miss, 1e-12);
  EXPECT_GT(point_over(terrain.surface, 10, 10).z(), 0);
  EXPECT_THAT(terrain.warnings(), HasSubstr("sink through the base"));
}

TEST(Heights, RepeatedPointsAreMerged) {
  const Terrain terrain(numbered({{0, 0, 1}, {1, 0, 2}, {0, 0, 1}, {0, 1, 3}, {1, 1e-13, 2}}));
  EXPECT_EQ(terrain.report.repairs.merged_points, 2);
  EXPECT_LT(terrain.miss, 1e-12);
}

TEST(Heights, BadSamplesAreNamedByTheirLines) {
  const auto fault = [](const std::vector<Point>& points) {
    return refusal(numbered(points), ErrorCode::invalid_mesh);
  };
  EXPECT_THAT(fault({{0, 0, 1}, {1, 0, 2}, {0, 1, 3}, {1, 0, 2.5}}),
              HasSubstr("site.csv: lines 12 and 14 give two heights at one place"));
  EXPECT_THAT(fault({{0, 0, 1}, {1, 2, 2}, {2, 4, 7}, {3, 6, 2}}),
              HasSubstr("lines 11, 12, 13 and 14 are collinear"));
  EXPECT_THAT(fault({{0, 0, 1}, {0, 2, 2}, {0, 4, 7}}), HasSubstr("collinear"));
  EXPECT_THAT(fault({{0, 0, 1}, {1, 2, 2}}),
              AllOf(HasSubstr("lines 11 and 12"), HasSubstr("three")));
  EXPECT_THAT(fault({{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}), HasSubstr("only 1 distinct sample"));
  EXPECT_THAT(fault({}), HasSubstr("no samples"));
  EXPECT_THAT(fault({{0, 0, 1}, {1, 0, std::nan("")}, {0, 1, 3}}), HasSubstr("line 12"));
}

TEST(Heights, BadOptionsAreRefusedAndWorkCanBeCancelled) {
  const HeightSamples samples = jittered_samples(4);
  HeightOptions options;
  options.tolerance = 1e-15;
  EXPECT_THAT(refusal(samples, ErrorCode::tolerance_not_met, options), HasSubstr("1e-15"));
  options.tolerance = 0;
  EXPECT_THAT(refusal(samples, ErrorCode::invalid_option, options), HasSubstr("tolerance"));
  options = {};
  options.smoothing = -1;
  EXPECT_THAT(refusal(samples, ErrorCode::invalid_option, options), HasSubstr("smoothing"));

  Report report;
  const ProgressCallback stop = [](std::string_view, double fraction) { return fraction < 0.3; };
  EXPECT_EQ(error_message(ErrorCode::cancelled,
                          [&] { height_surface(samples, {}, report, Progress(stop)); }),
            "cancelled");
}

}  // namespace
}  // namespace fairshell::test
