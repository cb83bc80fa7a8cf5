// Fitting: how its time and memory grow with the triangles of one shape.
#include <ctime>

#include "fairshell/files.hpp"
#include "fairshell/methods/catmull_clark/fit/method.hpp"
#include "fairshell/support/numbers.hpp"
#include "fit/scans.hpp"
#include "ratios.hpp"
#include "support/division.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

/// Fits a mesh at each of these shares of the default tolerance, and enters the mean processor time
/// and number of quads, and the peak memory.
Work measured_fits(benchmark::State& state, const Mesh& mesh, const std::string& name,
                   const std::vector<double>& shares) {
  const double tolerance = fit::default_tolerance * bounding_box(mesh.points).diagonal().norm();
  return [&state, &mesh, name, shares, tolerance] {
    const double count = static_cast<double>(shares.size());
    double quads = 0;
    const auto fit_all = [&] {
      for (const double share : shares)
        quads += Model(mesh, fit_options(share * tolerance)).surface().topology.face_count();
    };
    const std::clock_t start = std::clock();
    state.counters[name + "_MB"] = peak_memory(fit_all) / 1e6;
    state.counters[name + "_cpu_s"] =
        static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / count;
    state.counters[name + "_quads"] = quads / count;
  };
}

/// The ratios of time and of processor time must be at most 4, and the memory under 4,000 MB.
void compare_fits(benchmark::State& state, const Mesh& small, const Mesh& large,
                  const std::vector<double>& shares = {1}) {
  compare_times(state, measured_fits(state, small, "small", shares),
                measured_fits(state, large, "large", shares), Heap::emptied);
  state.counters["cpu_ratio"] = state.counters["large_cpu_s"] / state.counters["small_cpu_s"];
}

/// A million triangles of a smooth shape against a tenth of that.
void fit_growth(benchmark::State& state) {
  compare_fits(state, quad_ball(91), quad_ball(289));
}
BENCHMARK(fit_growth)->Iterations(1)->Unit(benchmark::kSecond);

/// The same for a real scan whose facets are divided, which makes its flaws look deliberate. How
/// many cages a scan takes is partly chance, so each mesh is fitted three times.
void fit_growth_of_divided_scan(benchmark::State& state) {
  const Mesh shape = read_mesh(has_corpus() ? corpus_file("scans/horse.ply") : sample("scan.obj"));
  compare_fits(state, with_more_triangles(shape, 96'000), with_more_triangles(shape, 1'000'000),
               {1, 1.01, 1.02});
}
BENCHMARK(fit_growth_of_divided_scan)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace fairshell::test
