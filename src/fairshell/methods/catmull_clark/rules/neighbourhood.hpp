// Subdivision of one face at a time. The faces round a face decide its limit, and after a step
// they decide the faces round each of its children. Neighbourhoods that are alike in connectivity
// and sharpness are one object, so they form a small graph in which each step is a fixed matrix.
#pragma once

#include <memory>
#include <mutex>
#include <unordered_map>

#include "fairshell/methods/catmull_clark/rules/spline_quad.hpp"
#include "fairshell/methods/catmull_clark/rules/vertex_limit.hpp"

namespace fairshell {

class Neighbourhood;
class NeighbourhoodTable;

/// A face in its mesh.
struct Surroundings {
  const Neighbourhood* neighbourhood = nullptr;
  /// The mesh's vertex for each control point of the neighbourhood. One may occur several times.
  std::vector<VertexId> vertices;
};

/// A face, which is face 0 of a small mesh and has its first vertices, with all the faces that
/// shape its limit. Its address is a key for whatever depends on it alone. Safe to share between
/// threads.
class Neighbourhood {
 public:
  Neighbourhood(Topology topology, Sharpness sharpness, NeighbourhoodTable& table);

  const Topology& topology() const { return topology_; }
  const Sharpness& sharpness() const { return sharpness_; }
  /// The number of control points.
  int size() const { return topology_.vertex_count(); }

  /// Set if the limit is a bicubic spline.
  const std::optional<SplineQuad>& spline() const { return spline_; }
  /// Whether the limit is a single bicubic, as it may also be beside a boundary or a sharp crease.
  bool is_regular() const { return spline_ && spline_->is_regular(); }
  /// The Bézier poles of a regular quad, with u running fastest, over the control points.
  Eigen::Matrix<double, 16, Eigen::Dynamic> bezier_stencils() const;

  /// The corner_quad() at a corner: its (0, 0) lies there, and its u runs along the side that
  /// leaves it. Its `vertices` are rows of refinement().
  const Surroundings& child(int corner) const { return step().children[corner]; }
  /// The control points of all the children, over this one's.
  const SparseMatrix& refinement() const { return step().matrix; }
  /// The control points of one child, over this one's.
  SparseMatrix child_matrix(int corner) const;

  /// Whether child 0 is this neighbourhood again; the other three are then regular. Every descent
  /// through children comes to a regular or a self-similar one.
  bool is_self_similar() const { return child(0).neighbourhood == this; }
  /// The limit at corner 0 of a self-similar neighbourhood.
  const VertexLimit& corner_limit() const;

 private:
  struct Step {
    SparseMatrix matrix;
    std::vector<Surroundings> children;
  };
  const Step& step() const;

  Topology topology_;
  Sharpness sharpness_;
  std::optional<SplineQuad> spline_;
  NeighbourhoodTable& table_;
  mutable std::once_flag step_made_;
  mutable Step step_;
  mutable std::once_flag limit_made_;
  mutable VertexLimit limit_;
};

/// Owns neighbourhoods, of any number of meshes. Safe to share between threads.
class NeighbourhoodTable {
 public:
  /// What lies beyond infinitely sharp edges is left out, unless one of the face's vertices is a
  /// dart or is not settled.
  Surroundings around(const Topology& topology, const Sharpness& sharpness, FaceId f);

 private:
  struct KeyHash {
    std::size_t operator()(const std::vector<double>& key) const;
  };

  std::mutex mutex_;
  std::unordered_map<std::vector<double>, std::unique_ptr<Neighbourhood>, KeyHash> known_;
};

/// A neighbourhood with its control points.
struct LocalCage {
  LocalCage(const Surroundings& surroundings, const std::vector<Point>& mesh_points);

  const Neighbourhood* neighbourhood;
  std::vector<Point> points;

  LocalCage child(int corner) const;
  /// The points that Neighbourhood::child() indexes, for making several children at once.
  std::vector<Point> refined_points() const;

 private:
  explicit LocalCage(const Neighbourhood* shape) : neighbourhood(shape) {}
};

}  // namespace fairshell
