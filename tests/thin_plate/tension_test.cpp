#include <gmock/gmock.h>

#include "fairshell/methods/thin_plate/height_surface.hpp"
#include "height_data.hpp"
#include "support/errors.hpp"

namespace fairshell::test {
namespace {

struct TautSurface {
  TautSurface(const HeightSamples& samples, double tension, double smoothing = 0) {
    HeightOptions options;
    options.tension = tension;
    options.smoothing = smoothing;
    surface = height_surface(samples, options, report);
    for (const Piece& piece : surface.pieces[ChartId(0)]) {
      const double height = piece.patch.position(0.5, 0.5).z();
      low = std::min(low, height);
      high = std::max(high, height);
    }
  }

  Report report;
  PatchSurface surface;
  double low = 0;
  double high = 0;
};

/// A square lattice of unit spacing, with one more line of samples just past its middle, from
/// which on the height is 1 and not 0.
HeightSamples step_samples(int cells) {
  HeightSamples samples;
  for (int j = 0; j <= cells; ++j) {
    const double y = j;
    for (int i = 0; i <= cells; ++i)
      samples.points.push_back({{1.0 * i, y, 2 * i > cells ? 1.0 : 0.0}});
    samples.points.push_back({{0.5 * cells + 0.03, y, 1}});
  }
  return samples;
}

TEST(Tension, FollowsTheGreensFunctionOfASplineInTension) {
  // One raised sample amid a 5 x 5 lattice of unit spacing, whose trend is level.
  HeightSamples samples;
  for (int j = -2; j <= 2; ++j) {
    for (int i = -2; i <= 2; ++i)
      samples.points.push_back({{1.0 * i, 1.0 * j, i == 0 && j == 0 ? 1.0 : 0.0}});
  }
  for (const double tension : {0.05, 0.2}) {
    // Wessel and Bercovici 1998: K0(p r) + log(p r) about each sample, and a constant.
    const double p = std::sqrt(tension / (1 - tension)) / 0.04;
    const auto basis = [&](const Point& at) {
      Eigen::VectorXd values = Eigen::VectorXd::Ones(26);
      for (int k = 0; k < 25; ++k) {
        const double pr = std::max(p * (samples.points[k].position - at).head<2>().norm(), 1e-9);
        values[k] = std::cyl_bessel_k(0, pr) + std::log(pr);
      }
      return values;
    };
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Ones(26, 26);
    for (int k = 0; k < 25; ++k) matrix.col(k) = basis(samples.points[k].position);
    matrix(25, 25) = 0;
    const Eigen::VectorXd heights = Eigen::VectorXd::Unit(26, 12);
    const Eigen::VectorXd weights =
        Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>>(matrix).solve(heights);

    // The grid rounds the peak a little, by 0.4 times as much for each halving of its cells.
    const TautSurface taut(samples, tension);
    for (const Point& at :
         {Point(0.2, 0, 0), Point(0.5, 0, 0), Point(0.5, 0.5, 0), Point(-1.4, 0.3, 0)}) {
      EXPECT_NEAR(point_over(taut.surface, at.x(), at.y()).z(), weights.dot(basis(at)), 0.025)
          << tension;
    }
    EXPECT_GT(RadialSpline(samples)(0.5, 0) - weights.dot(basis({0.5, 0, 0})), 0.08);
  }
}

TEST(Tension, IsAdvisedAtAStepAndCuresIt) {
  // On the larger lattice the grid cannot part the two sides of the step, and details must. Those
  // of each level overshoot a little, which adds up.
  for (const auto& [cells, overshoot] : {std::pair(2, 0.15), {20, 0.3}}) {
    const HeightSamples samples = step_samples(cells);
    const TautSurface taut(samples, 0.9);
    EXPECT_GT(taut.low, -overshoot);
    EXPECT_LT(taut.high, 1 + overshoot);
    EXPECT_LT(taut.report.max_vertex_distance.value(), 1e-8);
    for (const Warning& warning : taut.report.warnings) {
      EXPECT_THAT(warning.message, testing::Not(testing::HasSubstr("far beyond")));
    }
  }
  const Warning warning = TautSurface(step_samples(2), 0).report.warnings.at(0);
  EXPECT_EQ(warning.severity, Severity::surface);
  EXPECT_THAT(warning.message, testing::HasSubstr("heights of 0 to 1; give --tension 0.9"));
}

TEST(Tension, ASwingIsNotedAlsoWhereDistantSamplesAreHigher) {
  HeightSamples samples = step_samples(8);
  for (HeightSample& sample : samples.points) {
    if (sample.position.x() == 8) sample.position.z() = 15;
  }
  const Warning warning = TautSurface(samples, 0).report.warnings.at(0);
  EXPECT_EQ(warning.severity, Severity::note);
  EXPECT_THAT(warning.message, testing::HasSubstr("far beyond the nearby"));
  EXPECT_THAT(TautSurface(jittered_samples(8), 0).report.warnings, testing::IsEmpty());
}

TEST(Tension, KeepsAPlaneAndTheMeaningOfSmoothing) {
  const HeightFunction slope = [](double x, double y) { return 3 * x - y; };
  const TautSurface plane(jittered_samples(4, slope), 0.3);
  EXPECT_NEAR(point_over(plane.surface, 0.5, 0.3).z(), 1.2, 1e-9);
  const HeightFunction ripple = [](double x, double /*y*/) {
    return std::cos(x * 8 * std::acos(-1));
  };
  EXPECT_NEAR(
      point_over(TautSurface(jittered_samples(40, ripple), 0.9, 0.25).surface, 0.5, 0.5).z(), 0.5,
      0.05);
}

TEST(Tension, IsRefusedOutOfRange) {
  for (const double tension : {-0.1, 1.0, std::nan("")}) {
    EXPECT_EQ(error_message(ErrorCode::invalid_option,
                            [&] { return TautSurface(step_samples(2), tension); }),
              "the tension must be from 0 to below 1");
  }
}

}  // namespace
}  // namespace fairshell::test
