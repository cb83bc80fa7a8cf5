// From patches to a B-rep and to STEP.
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>

#include "fairshell/files.hpp"
#include "fairshell/occt/detail/geometry.hpp"
#include "fairshell/occt/detail/shell_builder.hpp"
#include "fairshell/pipeline/leeway.hpp"
#include "fairshell/pipeline/model.hpp"
#include "ratios.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

TopoDS_Shape sewn_by_search(const PatchSurface& surface) {
  BRepBuilderAPI_Sewing sewing;
  for (const std::vector<Piece>& pieces : surface.pieces) {
    for (const Piece& piece : pieces) {
      sewing.Add(BRepBuilderAPI_MakeFace(bezier_surface(piece.patch), 1e-7).Face());
    }
  }
  sewing.Perform();
  return sewing.SewedShape();
}

void shell_of_25000_bezier_faces(benchmark::State& state) {
  const Model model(torus(125, 50), {});
  compare_times(
      state, [&] { const ShellBuilder builder(model.surface(), Layout::bezier); },
      [&] { sewn_by_search(model.surface()); });
}
BENCHMARK(shell_of_25000_bezier_faces)->Apply(three_rounds);

void bob_to_step_packed_against_bezier(benchmark::State& state) {
  if (!has_corpus()) return state.SkipWithError("FAIRSHELL_CORPUS is not set");
  const ScratchFolder folder;
  const auto convert = [&](Layout layout) {
    Options options;
    options.method = Method::limit;
    const Model model(read_mesh(corpus_file("cages/bob_quad.obj")), options);
    write_shape(ShellBuilder(model.surface(), layout).shape(), folder / "bob.step");
  };
  compare_times(
      state, [&] { convert(Layout::packed); }, [&] { convert(Layout::bezier); });
}
BENCHMARK(bob_to_step_packed_against_bezier)->Apply(three_rounds);

/// The vertex moves by half the length of an edge.
void one_vertex_moved_in_20000_quads(benchmark::State& state) {
  const Mesh mesh = quad_ball(58);
  Model model(mesh, {});
  ShellBuilder builder(model.surface(), Layout::quad);
  const FaceList::Loop quad = mesh.faces[FaceId(58 * 29 + 29)];
  const Point home = mesh.points[quad[0]];
  Vector step = home.normalized() * (mesh.points[quad[1]] - home).norm() / 4;
  const auto move = [&] {
    step = -step;
    if (const auto changed = model.apply({{{quad[0], home + step}}, {}})) {
      builder.update(*changed);
      state.counters["changed_faces"] = static_cast<double>(changed->size());
    } else {
      builder = ShellBuilder(model.surface(), Layout::quad);
    }
  };
  move();
  compare_times(state, move, [&] {
    const Model rebuilt(model.input(), {});
    const ShellBuilder shell(rebuilt.surface(), Layout::quad);
  });
}
BENCHMARK(one_vertex_moved_in_20000_quads)->Apply(three_rounds);

/// Ten times the quads, for each layout.
void shell_growth(benchmark::State& state) {
  const auto layout = static_cast<Layout>(state.range(0));
  const Model small(quad_ball(41), {});
  const Model large(quad_ball(129), {});
  compare_growth(
      state, [&] { const ShellBuilder builder(small.surface(), layout, {}, {}, leeway_of(small)); },
      [&] { const ShellBuilder builder(large.surface(), layout, {}, {}, leeway_of(large)); });
}
BENCHMARK(shell_growth)->DenseRange(0, 3)->Apply(three_rounds);

}  // namespace
}  // namespace fairshell::test
