// Ten times the quads should cost each method about ten times the time and memory.
#include "bench/ratios.hpp"
#include "fairshell/methods/catmull_clark/interpolation/method.hpp"
#include "fairshell/repair/prepare.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

/// From the repaired mesh to patches, with the default options.
Work interpolating(Method method, int quads) {
  Options options;
  options.method = method;
  const Mesh mesh = quad_ball(static_cast<int>(std::lround(std::sqrt(quads / 6.0))));
  Report repairs;
  return [mesh, options, prepared = prepare_mesh(mesh, options, repairs)] {
    Report report;
    benchmark::DoNotOptimize(interpolation::interpolate({mesh, prepared, options, report}));
  };
}

void growth(benchmark::State& state, Method method) {
  const int quads = static_cast<int>(state.range(0));
  compare_growth(state, interpolating(method, quads), interpolating(method, 10 * quads));
}

BENCHMARK_CAPTURE(growth, direct, Method::direct)->Arg(5000)->Arg(10000)->Apply(three_rounds);
BENCHMARK_CAPTURE(growth, fair, Method::fair)->Arg(5000)->Arg(10000)->Apply(three_rounds);
BENCHMARK_CAPTURE(growth, similar, Method::similar)->Arg(5000)->Arg(10000)->Apply(three_rounds);

}  // namespace
}  // namespace fairshell::test
