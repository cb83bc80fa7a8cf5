#include "fairshell/quality/triangle_tree.hpp"

#include <algorithm>
#include <array>

#include "fairshell/numerics/closest_point.hpp"

namespace fairshell {

TriangleTree::TriangleTree(IndexedTriangles triangles)
    : triangles_(std::move(triangles)), order_(triangles_.corners.size()) {
  const int count = static_cast<int>(order_.size());
  std::vector<Centre> centres;
  centres.reserve(count);
  const Point& origin = triangles_.points[triangles_.corners[0][0]];
  for (int t = 0; t < count; ++t)
    centres.push_back({(triangles_.at(t, Vector::Constant(1.0 / 3)) - origin).cast<float>(), t});
  nodes_.reserve(count);
  build(0, count, centres);
}

/// Returns where the second part starts. The middle of the longest side takes one pass to find, and
/// gives the better boxes. The median keeps the tree shallow where that would not.
int TriangleTree::divide(int first, int last, std::vector<Centre>& centres) {
  const auto begin = centres.begin() + first;
  const auto end = centres.begin() + last;
  // So many tell the longest side well enough.
  const int stride = 1 + (last - first) / 32;
  Eigen::AlignedBox3f box;
  for (int i = first; i < last; i += stride) box.extend(centres[i].offset);
  int axis = 0;
  box.sizes().maxCoeff(&axis);
  const float level = box.center()[axis];
  auto middle = std::partition(begin, end, [&](const Centre& c) { return c.offset[axis] < level; });
  if (4 * std::min(middle - begin, end - middle) < end - begin) {
    middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end, [&](const Centre& a, const Centre& b) {
      return a.offset[axis] < b.offset[axis];
    });
  }
  return static_cast<int>(middle - centres.begin());
}

void TriangleTree::build(int first, int last, std::vector<Centre>& centres) {
  constexpr int leaf_size = 4;
  const std::size_t index = nodes_.size();
  nodes_.push_back({Box(), first, last});
  Box box;
  if (last - first <= leaf_size) {
    for (int i = first; i < last; ++i) {
      order_[i] = centres[i].triangle;
      for (const int v : triangles_.corners[order_[i]]) box.extend(triangles_.points[v]);
    }
    nodes_[index].box = box;
    return;
  }
  const int middle = divide(first, last, centres);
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
  // A child has at most three quarters of the triangles.
  std::array<std::pair<double, int>, 80> stack;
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
