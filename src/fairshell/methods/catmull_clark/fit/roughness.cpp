// A vertex's height over its neighbours is curvature plus noise. Curvature changes slowly from one
// vertex to the next, and noise does not.
#include "fairshell/methods/catmull_clark/fit/roughness.hpp"

#include <algorithm>
#include <optional>

namespace fairshell::fit {
namespace {

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

double height_of(const remesh::TriangleMesh& mesh, VertexId v) {
  if (!mesh.is_smooth(v)) return 0;
  Vector sum = Vector::Zero();
  double total = 0;
  for (const HalfedgeId h : mesh.fan(v)) {
    const double weight = mesh.cotangent_weight(h);
    sum -= weight * mesh.along(h);
    total += weight;
  }
  return sum.dot(mesh.normal(v)) / total;
}

}  // namespace

Roughness roughness_of(const remesh::TriangleMesh& mesh) {
  // So many give a median to about a hundredth.
  constexpr int enough_vertices = 20'000;
  const int stride = std::max(1, mesh.points.count() / enough_vertices);
  IdVector<VertexId, std::optional<double>> heights(mesh.points.size());
  const auto height = [&](VertexId v) {
    std::optional<double>& known = heights[v];
    if (!known) known = height_of(mesh, v);
    return *known;
  };
  std::vector<double> scatter;
  std::vector<double> trend;
  for (int index = 0; index < mesh.points.count(); index += stride) {
    const VertexId v(index);
    if (!mesh.is_smooth(v)) continue;
    double sum = 0;
    int count = 0;
    for (const HalfedgeId h : mesh.fan(v)) {
      sum += height(mesh.to(h));
      ++count;
    }
    scatter.push_back(std::abs(height(v) - sum / count));
    trend.push_back(std::abs(height(v) + 4 * sum / count) / 5);
  }
  // Fewer than an icosahedron has may be only the tips of cones, whose height is no roughness.
  constexpr std::size_t fewest_vertices = 12;
  if (scatter.size() < fewest_vertices) return {};
  // For independent Gaussian noise at valence 6, the median scatter is 0.89 standard deviations. On
  // a sphere an edge sags by a quarter of the height.
  return {median_of(std::move(scatter)) / 0.89, median_of(std::move(trend)) / 4};
}

}  // namespace fairshell::fit
