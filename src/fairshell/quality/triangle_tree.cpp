#include "fairshell/quality/triangle_tree.hpp"

#include <algorithm>
#include <numeric>

#include "fairshell/numerics/closest_point.hpp"

namespace fairshell {

IndexedTriangles triangles_of(const remesh::TriangleMesh& mesh) {
  IndexedTriangles triangles{mesh.points, {}};
  for (const FaceId f : mesh.faces()) {
    const HalfedgeId h = mesh.sides(f)[0];
    triangles.corners.push_back({mesh.from(h).index(), mesh.to(h).index(), mesh.apex(h).index()});
  }
  return triangles;
}

TriangleTree::TriangleTree(IndexedTriangles triangles)
    : triangles_(std::move(triangles)), order_(triangles_.corners.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  std::vector<Point> centres;
  centres.reserve(order_.size());
  for (const int t : order_) centres.push_back(triangles_.at(t, Vector::Constant(1.0 / 3)));
  build(0, static_cast<int>(order_.size()), centres);
}

void TriangleTree::build(int first, int last, const std::vector<Point>& centres) {
  constexpr int leaf_size = 4;
  const std::size_t index = nodes_.size();
  nodes_.push_back({Box(), first, last});
  Box box;
  if (last - first <= leaf_size) {
    for (int i = first; i < last; ++i) {
      for (const int v : triangles_.corners[order_[i]]) box.extend(triangles_.points[v]);
    }
    nodes_[index].box = box;
    return;
  }
  for (int i = first; i < last; ++i) box.extend(centres[order_[i]]);
  int axis = 0;
  box.sizes().maxCoeff(&axis);
  const int middle = (first + last) / 2;
  std::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + last,
                   [&](int a, int b) { return centres[a][axis] < centres[b][axis]; });
  build(first, middle, centres);
  const int second = nodes_[index].second_child = static_cast<int>(nodes_.size());
  build(middle, last, centres);
  nodes_[index].box = nodes_[index + 1].box.merged(nodes_[second].box);
}

TriangleTree::Nearest TriangleTree::measure(const Point& point, int triangle) const {
  const auto [a, b, c] = triangles_.corners[triangle];
  const std::vector<Point>& p = triangles_.points;
  const Vector weights = closest_on_triangle(point, p[a], p[b], p[c]);
  return {triangle, weights, (triangles_.at(triangle, weights) - point).squaredNorm()};
}

TriangleTree::Nearest TriangleTree::improve(Nearest best, const Point& point,
                                            const Vector* facing) const {
  const auto faces_right_way = [&](int triangle) {
    const auto [a, b, c] = triangles_.corners[triangle];
    const std::vector<Point>& p = triangles_.points;
    return facing == nullptr || (p[b] - p[a]).cross(p[c] - p[a]).dot(*facing) > 0;
  };
  const auto with_gap = [&](int node) {
    const Box& box = nodes_[node].box;
    return std::pair((box.min() - point).cwiseMax(point - box.max()).cwiseMax(0).squaredNorm(),
                     node);
  };
  std::array<std::pair<double, int>, 40> stack;
  int size = 0;
  stack[size++] = {0, 0};
  while (size > 0) {
    const auto [gap, index] = stack[--size];
    if (gap >= best.distance) continue;
    const Node& node = nodes_[index];
    if (node.second_child > 0) {
      auto near = with_gap(index + 1);
      auto far = with_gap(node.second_child);
      if (far.first < near.first) std::swap(near, far);
      stack[size++] = far;
      stack[size++] = near;
      continue;
    }
    for (int i = node.first; i < node.last; ++i) {
      const Nearest other = measure(point, order_[i]);
      if (other.distance < best.distance && faces_right_way(other.triangle)) best = other;
    }
  }
  return best;
}

TriangleTree::Nearest TriangleTree::nearest(const Point& point, int guess) const {
  Nearest best = improve(measure(point, guess), point, nullptr);
  best.distance = std::sqrt(best.distance);
  return best;
}

std::optional<TriangleTree::Nearest> TriangleTree::nearest_facing(const Point& point,
                                                                  const Vector& facing,
                                                                  double reach) const {
  Nearest best = improve({-1, Vector::Zero(), reach * reach}, point, &facing);
  if (best.triangle < 0) return {};
  best.distance = std::sqrt(best.distance);
  return best;
}

}  // namespace fairshell
