// Method::limit against OpenSubdiv, and against itself on ten times the faces.
#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"
#include "fairshell/methods/catmull_clark/conversion/smooth_cap.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/support/parallel.hpp"
#include "ratios.hpp"
#include "support/files.hpp"
#include "support/limit/cages.hpp"
#include "support/limit/opensubdiv.hpp"
#include "support/meshes.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace fairshell::test {
namespace {

double default_tolerance(const Cage& cage) {
  return 1e-4 * cage.diagonal();
}

/// Starts from the face list, as OpenSubdiv does.
void mesh_to_patches(const Cage& source, double tolerance) {
  Cage cage(Topology(source.topology.face_list(), source.topology.vertex_count()), source.points);
  cage.edge_sharpness = source.edge_sharpness;
  benchmark::DoNotOptimize(convert_to_patches(cage, {tolerance, SemiSharpCreases::sharpen, {}}));
}

/// Along the normal, over the squares at the charts' corners that Gregory patches may cover.
double gregory_deviation(const Cage& cage, int level) {
  const ExactLimit limit(cage);
  OpenSubdivPatches patches(cage, level);
  const double size = std::ldexp(1.0, -level);
  double worst = 0;
  for (const ChartId chart : limit.charts().ids()) {
    if (spline_quad(cage.topology, limit.sharpness(), limit.charts().face(chart))) continue;
    for (const double u : {0.05, 0.2, 0.5, -0.5, -0.2, -0.05}) {
      for (const double v : {0.05, 0.2, 0.5, -0.5, -0.2, -0.05}) {
        const ChartPoint at{chart, u * size + (u < 0 ? 1 : 0), v * size + (v < 0 ? 1 : 0)};
        const Frame exact = limit.frame(at);
        const Vector offset = patches.frame(at).position - exact.position;
        worst = std::max(worst, std::abs(offset.dot(exact.normal())));
      }
    }
  }
  return worst;
}

/// The argument is the number of threads, or 0 for all. OpenSubdiv uses one.
void against_opensubdiv(benchmark::State& state, const char* file, Heap heap = Heap::emptied) {
  if (!has_corpus()) return state.SkipWithError("FAIRSHELL_CORPUS is not set");
  const Cage cage = corpus_cage(file).cage;
  const double tolerance = default_tolerance(cage);
  int level = 1;
  while (level < 10 && gregory_deviation(cage, level) > tolerance) ++level;
  with_threads(static_cast<int>(state.range(0)), [&] {
    compare_times(
        state, [&] { mesh_to_patches(cage, tolerance); },
        [&] { const OpenSubdivPatches patches(cage, level); }, heap);
  });
  state.counters["level"] = level;
}

void many_rounds(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("threads")->Arg(1)->Arg(0)->Iterations(100)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(against_opensubdiv, spot, "cages/spot_quadrangulated.obj")->Apply(many_rounds);
BENCHMARK_CAPTURE(against_opensubdiv, bob, "cages/bob_quad.obj")->Apply(many_rounds);

/// A process makes the table for each valence once, so the best of many rounds leaves that out.
void table_of_valence(benchmark::State& state) {
  for ([[maybe_unused]] const auto round : state) {
    benchmark::DoNotOptimize(SmoothCap(static_cast<int>(state.range(0))));
  }
}
BENCHMARK(table_of_valence)->Arg(3)->Arg(5)->Arg(6)->Iterations(20)->Unit(benchmark::kMillisecond);

void compare_sizes(benchmark::State& state, const Cage& small, const Cage& large) {
  compare_growth(
      state, [&] { mesh_to_patches(small, default_tolerance(small)); },
      [&] { mesh_to_patches(large, default_tolerance(large)); });
}

/// 10,086 and 99,846 quads.
void growth_of_quads(benchmark::State& state) {
  compare_sizes(state, cage_of(quad_ball(41)), cage_of(quad_ball(129)));
}
BENCHMARK(growth_of_quads)->Apply(three_rounds);

/// Triangles only, so that every vertex and face has a cap.
Cage triangle_ball(int n) {
  const Mesh quads = quad_ball(n);
  Mesh mesh;
  mesh.points = quads.points;
  for (const FaceId f : quads.faces.ids()) {
    const FaceList::Loop loop = quads.faces[f];
    mesh.faces.add({loop[0], loop[1], loop[2]});
    mesh.faces.add({loop[0], loop[2], loop[3]});
  }
  return cage_of(mesh);
}

/// 1,200 and 12,288 triangles.
void growth_of_caps(benchmark::State& state) {
  compare_sizes(state, triangle_ball(10), triangle_ball(32));
}
BENCHMARK(growth_of_caps)->Apply(three_rounds);

void million_quads(benchmark::State& state) {
  const Cage cage = cage_of(quad_ball(409));
  for ([[maybe_unused]] const auto round : state) {
    state.counters["MB"] =
        peak_memory([&] { mesh_to_patches(cage, default_tolerance(cage)); }) / 1e6;
  }
}
BENCHMARK(million_quads)->Iterations(1)->Unit(benchmark::kMillisecond);

#ifdef __GLIBC__
/// At these sizes, the time for fresh pages may exceed that of the work. Here the allocator keeps
/// them for both sides. That cannot be undone, so these come last.
void keep_heap_warm() {
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 1 << 24);
}

void against_opensubdiv_on_warm_heap(benchmark::State& state, const char* file) {
  keep_heap_warm();
  against_opensubdiv(state, file, Heap::left_alone);
}
BENCHMARK_CAPTURE(against_opensubdiv_on_warm_heap, spot, "cages/spot_quadrangulated.obj")
    ->Apply(many_rounds);
BENCHMARK_CAPTURE(against_opensubdiv_on_warm_heap, bob, "cages/bob_quad.obj")->Apply(many_rounds);

#endif

}  // namespace
}  // namespace fairshell::test
