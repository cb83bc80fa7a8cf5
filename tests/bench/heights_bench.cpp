// Thin-plate subdivision: how it grows, and how it compares with the radial thin-plate spline.
#include "fairshell/methods/thin_plate/height_surface.hpp"
#include "ratios.hpp"
#include "support/meshes.hpp"
#include "thin_plate/grid_jobs.hpp"
#include "thin_plate/height_data.hpp"

namespace fairshell::test {
namespace {

PatchSurface surface_of(const HeightSamples& samples) {
  Report report;
  return height_surface(samples, {}, report);
}

/// 100,489 jittered samples against 10,000. At most 15 times the time, and under 2,000 MB.
void heights_growth(benchmark::State& state) {
  const HeightSamples small = jittered_samples(100);
  const HeightSamples large = jittered_samples(317);
  compare_growth(
      state, [&] { surface_of(small); }, [&] { surface_of(large); });
}
BENCHMARK(heights_growth)->Apply(three_rounds);

/// 5,041 samples, with each surface's mean error against the function they come from.
void heights_against_radial(benchmark::State& state) {
  const HeightSamples samples = jittered_samples(71);
  PatchSurface surface;
  std::optional<RadialSpline> radial;
  compare_times(
      state, [&] { surface = surface_of(samples); }, [&] { radial.emplace(samples); });
  state.counters["error"] = mean_difference(heights_of(surface), franke, 0.01);
  state.counters["radial_error"] = mean_difference(*radial, franke, 0.01);
}
BENCHMARK(heights_against_radial)->Iterations(1)->Unit(benchmark::kMillisecond);

Mesh rolling_sheet(int n) {
  return jittered(grid(n, n, [n](double x, double y) { return n * franke(x / n, y / n) / 4; }),
                  0.02, 1);
}

/// 99,856 quads against 10,000. At most 12 times the time and the memory.
void thin_plate_growth(benchmark::State& state) {
  const Mesh small = rolling_sheet(100);
  const Mesh large = rolling_sheet(316);
  compare_growth(
      state, [&] { Faired{small}; }, [&] { Faired{large}; });
}
BENCHMARK(thin_plate_growth)->Apply(three_rounds);

}  // namespace
}  // namespace fairshell::test
