#include "fairshell/methods/catmull_clark/fit/sampling.hpp"

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/fit/stencils.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"

namespace fairshell::fit {
namespace {

PointMatrix through(const SparseMatrix& stencils, const PointMatrix& points) {
  PointMatrix result(stencils.rows(), 3);
  apply_stencils(stencils, points.data(), result.data());
  return result;
}

}  // namespace

std::vector<FaceId> quarters_of(const std::vector<FaceId>& quads) {
  std::vector<FaceId> quarters;
  for (const FaceId quad : quads) {
    for (int k = 0; k < 4; ++k) quarters.emplace_back(4 * quad.index() + k);
  }
  return quarters;
}

Sampling::Sampling(const Cage& cage, const Cage& halved, const std::vector<FaceId>& quads) {
  const Cage grid = refine(halved);
  const std::vector<FaceId> cells = quarters_of(quarters_of(quads));
  const std::vector<VertexId> samples = vertices_of(grid.topology, cells);
  const Sharpness sharpness = sharpness_of(grid);
  IdVector<VertexId, int> numbers(grid.points.size());
  for (const VertexId v : samples) {
    numbers[v] = static_cast<int>(is_smooth.size());
    is_smooth.push_back(final_rule(grid.topology, sharpness, v) == VertexRule::smooth);
  }
  for (const FaceId cell : cells) {
    const FaceList::Loop v = grid.topology.vertices(cell);
    triangles.push_back({numbers[v[0]], numbers[v[1]], numbers[v[2]]});
    triangles.push_back({numbers[v[2]], numbers[v[3]], numbers[v[0]]});
  }
  steps_ = {refinement_matrix(cage), refinement_matrix(halved),
            refinement_matrix(grid.topology, sharpness, samples)};
  for (std::size_t i = 0; i < steps_.size(); ++i) steps_back_[i] = steps_[i].transpose();
}

PointMatrix Sampling::halved(const PointMatrix& points) const {
  return through(steps_[0], points);
}

PointMatrix Sampling::places(const PointMatrix& halved) const {
  return through(steps_[2], through(steps_[1], halved));
}

PointMatrix Sampling::onto_cage(const PointMatrix& at_halved) const {
  return through(steps_back_[0], at_halved);
}

PointMatrix Sampling::onto_halved(const PointMatrix& at_samples) const {
  return through(steps_back_[1], through(steps_back_[2], at_samples));
}

}  // namespace fairshell::fit
