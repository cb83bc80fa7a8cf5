// A vertex's height over its neighbours is curvature plus noise. Curvature changes slowly from one
// vertex to the next, and noise does not.
#include "fairshell/methods/catmull_clark/fit/roughness.hpp"

#include <algorithm>

namespace fairshell::fit {
namespace {

double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace

Roughness roughness_of(const remesh::TriangleMesh& mesh) {
  IdVector<VertexId, double> heights(mesh.points.size(), 0.0);
  for (const VertexId v : mesh.vertices()) {
    if (!mesh.is_smooth(v)) continue;
    Vector sum = Vector::Zero();
    double total = 0;
    for (const HalfedgeId h : mesh.fan(v)) {
      const double weight = mesh.cotangent_weight(h);
      sum -= weight * mesh.along(h);
      total += weight;
    }
    heights[v] = sum.dot(mesh.normal(v)) / total;
  }
  std::vector<double> scatter;
  std::vector<double> trend;
  for (const VertexId v : mesh.vertices()) {
    if (!mesh.is_smooth(v)) continue;
    double sum = 0;
    int count = 0;
    for (const HalfedgeId h : mesh.fan(v)) {
      sum += heights[mesh.to(h)];
      ++count;
    }
    scatter.push_back(std::abs(heights[v] - sum / count));
    trend.push_back(std::abs(heights[v] + 4 * sum / count) / 5);
  }
  // For independent Gaussian noise at valence 6, the median scatter is 0.89 standard deviations. On
  // a sphere an edge sags by a quarter of the height.
  return {median_of(std::move(scatter)) / 0.89, median_of(std::move(trend)) / 4};
}

}  // namespace fairshell::fit
