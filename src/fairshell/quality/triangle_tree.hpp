// A tree of boxes that finds the nearest of many triangles.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "fairshell/remesh/triangle_mesh.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

struct IndexedTriangles {
  std::vector<Point> points;
  std::vector<std::array<int, 3>> corners;

  Point at(int triangle, const Vector& weights) const {
    const auto [a, b, c] = corners[triangle];
    return weights[0] * points[a] + weights[1] * points[b] + weights[2] * points[c];
  }
};

IndexedTriangles triangles_of(const remesh::TriangleMesh& mesh);

class TriangleTree {
 public:
  struct Nearest {
    int triangle = 0;
    /// Barycentric.
    Vector weights = Vector::Zero();
    double distance = 0;
  };

  /// There is at least one.
  explicit TriangleTree(IndexedTriangles triangles);

  const IndexedTriangles& triangles() const { return triangles_; }
  /// A guess that lies near the answer makes the search faster.
  Nearest nearest(const Point& point, int guess = 0) const;
  /// Among those within `reach` whose normals make an acute angle with `facing`.
  std::optional<Nearest> nearest_facing(const Point& point, const Vector& facing,
                                        double reach) const;

 private:
  /// Holds a range of `order_`. Its first child follows it, and a leaf has no second.
  struct Node {
    Box box;
    int first;
    int last;
    int second_child = 0;
  };

  void build(int first, int last, const std::vector<Point>& centres);
  /// These two have squared distances.
  Nearest measure(const Point& point, int triangle) const;
  Nearest improve(Nearest best, const Point& point, const Vector* facing) const;

  IndexedTriangles triangles_;
  std::vector<int> order_;
  std::vector<Node> nodes_;
};

}  // namespace fairshell
