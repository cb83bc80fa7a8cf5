// A tree of boxes that finds the nearest of many triangles.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/remesh/indexed_triangles.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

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
  /// All the triangles, so that most lie near the one before.
  const std::vector<int>& order() const { return order_; }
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

  struct Centre {
    /// From the first triangle, since single precision would not do far from the origin.
    Eigen::Vector3f offset;
    int triangle;
  };

  static int divide(int first, int last, std::vector<Centre>& centres);
  void build(int first, int last, std::vector<Centre>& centres);
  /// These two have squared distances.
  Nearest measure(const Point& point, int triangle) const;
  Nearest improve(Nearest best, const Point& point, const Vector* facing) const;

  IndexedTriangles triangles_;
  std::vector<int> order_;
  std::vector<Node> nodes_;
};

}  // namespace fairshell
