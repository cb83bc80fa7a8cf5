// The checks against the g1 solve. A ratio of 1 or more means that the check is no slower.
#include "fairshell/files.hpp"
#include "fairshell/methods/g1/interpolant.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/quality/seams.hpp"
#include "ratios.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

template <class Check>
void against_g1_solve(benchmark::State& state, const Mesh& mesh, const Check& check) {
  const Cage cage = cage_of(mesh);
  const auto solve = [&] { return g1::Interpolant(cage, {}, {}); };
  const PatchSurface surface = solve().surface();
  if (!find_folds(surface).empty()) return state.SkipWithError("the surface has folds");
  compare_times(
      state, [&] { benchmark::DoNotOptimize(check(surface)); }, solve);
}

void fold_check(benchmark::State& state, const Mesh& mesh) {
  against_g1_solve(state, mesh, [](const PatchSurface& surface) { return find_folds(surface); });
}

Mesh ball_of_20000_quads() {
  return quad_ball(58);
}

void fold_check_of_spot(benchmark::State& state) {
  if (!has_corpus()) return state.SkipWithError("FAIRSHELL_CORPUS is not set");
  fold_check(state, read_mesh(corpus_file("cages/spot_quadrangulated.obj")));
}

void seam_check(benchmark::State& state) {
  against_g1_solve(state, ball_of_20000_quads(),
                   [](const PatchSurface& surface) { return max_normal_jump(surface); });
}

void intersection_check(benchmark::State& state) {
  against_g1_solve(state, ball_of_20000_quads(),
                   [](const PatchSurface& surface) { return find_intersections(surface); });
}

BENCHMARK_CAPTURE(fold_check, ball, ball_of_20000_quads())->Apply(three_rounds);
BENCHMARK_CAPTURE(fold_check, vase, read_mesh(sample("vase.obj")))->Apply(three_rounds);
BENCHMARK(fold_check_of_spot)->Apply(three_rounds);
BENCHMARK(seam_check)->Apply(three_rounds);
BENCHMARK(intersection_check)->Apply(three_rounds);

}  // namespace
}  // namespace fairshell::test
