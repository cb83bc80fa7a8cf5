#include "fairshell/render/legend.hpp"

#include <algorithm>

#include "fairshell/render/lettering.hpp"
#include "fairshell/render/shading.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Keeps a value that is round already from going up a step.
constexpr double decade_rounding = 1e-9;

}  // namespace

double legend_height(const RenderOptions& options) {
  return std::min(0.16 * options.width, 0.13 * options.height);
}

double round_range(std::vector<double> magnitudes, double least) {
  magnitudes.push_back(least);
  const auto most = magnitudes.begin() + static_cast<std::ptrdiff_t>(magnitudes.size() * 9 / 10);
  std::nth_element(magnitudes.begin(), most, magnitudes.end());
  const double value = std::max(*most, least);
  const double decade = std::pow(10, std::floor(std::log10(value)));
  for (const double step : {1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0}) {
    if (value <= step * decade * (1 + decade_rounding)) return step * decade;
  }
  return 10 * decade;
}

std::vector<Line> legend(const RenderOptions& options, double range) {
  const double unit = legend_height(options) / 10;
  const double middle = options.width / 2.0;
  const double half_length = 24 * unit;
  const Colour ink = srgb(0x30343a);
  std::vector<Line> lines;
  const auto upright = [&](double x, double from, double to, double radius, const Colour& colour) {
    lines.push_back({{x, from * unit, foreground}, {x, to * unit, foreground}, radius, colour});
  };
  const auto write = [&](std::string_view text, double x, double y) {
    const std::vector<Line> letters = lettering(text, x, y * unit, 1.4 * unit, ink);
    lines.insert(lines.end(), letters.begin(), letters.end());
  };

  const int steps = static_cast<int>(4 * half_length) + 1;
  for (int k = -steps; k <= steps; ++k) {
    upright(middle + half_length * k / steps, 4.6, 6.2, 0.3, scale_colour(1.0 * k / steps));
  }
  for (const double fraction : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
    upright(middle + fraction * half_length, 3.9, 4.6, 0.07 * unit, ink);
    write(to_text(fraction * range), middle + fraction * half_length, 1.8);
  }
  const char* curvature =
      options.curvature == CurvatureKind::mean ? "Mean curvature" : "Gaussian curvature";
  write(options.style == Style::distance ? "Distance" : curvature, middle, 7.3);
  return lines;
}

}  // namespace fairshell
