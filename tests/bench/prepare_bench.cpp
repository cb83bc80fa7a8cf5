// The cost of checking a clean mesh, and how reading and repairing grow.
#include "bench/ratios.hpp"
#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/repair/prepare.hpp"
#include "repair/edits.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

Work preparing(Mesh mesh) {
  return [mesh = std::move(mesh)] {
    Report report;
    benchmark::DoNotOptimize(prepare_mesh(mesh, {}, report));
  };
}

Work reading(const Mesh& mesh) {
  return [text = obj_text(mesh)] { benchmark::DoNotOptimize(parse_mesh("torus.obj", text)); };
}

void prepare_against_half_edges_alone(benchmark::State& state) {
  const Mesh mesh = torus(1000, 1000);
  compare_times(state, preparing(mesh),
                [&] { benchmark::DoNotOptimize(Topology(mesh.faces, mesh.points.count())); });
}

// Each large mesh has sixteen times the faces of the small one.

void growth_of_reading(benchmark::State& state) {
  compare_growth(state, reading(torus(250, 250)), reading(torus(1000, 1000)));
}

void growth_of_preparing(benchmark::State& state) {
  compare_growth(state, preparing(torus(250, 250)), preparing(torus(1000, 1000)));
}

void growth_of_welding(benchmark::State& state) {
  compare_growth(state, preparing(unwelded(torus(125, 125))), preparing(unwelded(torus(500, 500))));
}

BENCHMARK(prepare_against_half_edges_alone)->Apply(three_rounds);
BENCHMARK(growth_of_reading)->Apply(three_rounds);
BENCHMARK(growth_of_preparing)->Apply(three_rounds);
BENCHMARK(growth_of_welding)->Apply(three_rounds);

}  // namespace
}  // namespace fairshell::test
