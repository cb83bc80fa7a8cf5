// Fitting: how its time and memory grow with the triangles of one shape.
#include <ctime>

#include "fairshell/files.hpp"
#include "fairshell/remesh/reference.hpp"
#include "fit/scans.hpp"
#include "ratios.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

void fit(const Mesh& mesh) {
  const Model model(mesh, fit_options());
}

/// The same surface in at least this many triangles, by splitting edges.
Mesh with_more_triangles(const Mesh& mesh, int count) {
  Mesh used;
  IdVector<VertexId, VertexId> kept(mesh.points.size());
  for (const FaceId f : mesh.faces.ids()) {
    std::vector<VertexId> loop;
    for (const VertexId v : mesh.faces[f])
      loop.push_back(kept[v].valid() ? kept[v] : kept[v] = used.points.add(mesh.points[v]));
    used.faces.add(loop);
  }
  remesh::TriangleMesh triangles = remesh::triangulate(cage_of(used));
  for (double longest = cage_of(used).diagonal(); triangles.faces().size() < count;
       longest *= 0.95) {
    for (const HalfedgeId h : triangles.halfedges.ids()) {
      if (triangles.along(h).norm() > longest) triangles.split(h, triangles.middle(h));
    }
  }
  Mesh dense;
  dense.points = triangles.points;
  for (const FaceId f : triangles.faces()) {
    const HalfedgeId h = triangles.sides(f)[0];
    dense.faces.add({triangles.from(h), triangles.to(h), triangles.apex(h)});
  }
  return dense;
}

void compare_fits(benchmark::State& state, const Mesh& small, const Mesh& large) {
  // Each is run only once, for its time, its processor time and its memory together.
  const auto measured = [&](const Mesh& mesh, const std::string& name) -> Work {
    return [&state, &mesh, name] {
      const std::clock_t start = std::clock();
      state.counters[name + "_MB"] = peak_memory([&] { fit(mesh); }) / 1e6;
      state.counters[name + "_cpu_s"] = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    };
  };
  compare_times(state, measured(small, "small"), measured(large, "large"), Heap::emptied);
}

/// A million triangles against a tenth of that. At most 4 times the time, and under 4,000 MB.
void fit_growth(benchmark::State& state) {
  compare_fits(state, quad_ball(91), quad_ball(289));
}
BENCHMARK(fit_growth)->Iterations(1)->Unit(benchmark::kSecond);

/// The same for a real scan whose facets are divided, which makes its flaws look deliberate.
void fit_growth_of_divided_scan(benchmark::State& state) {
  const Mesh shape = read_mesh(has_corpus() ? corpus_file("scans/horse.ply") : sample("scan.obj"));
  compare_fits(state, with_more_triangles(shape, 96'000), with_more_triangles(shape, 1'000'000));
}
BENCHMARK(fit_growth_of_divided_scan)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace fairshell::test
