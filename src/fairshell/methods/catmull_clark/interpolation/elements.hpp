// The faces of a control mesh as finite elements, for operators that are never assembled.
#pragma once

#include "fairshell/methods/catmull_clark/rules/neighbourhood.hpp"
#include "fairshell/numerics/products.hpp"

namespace fairshell::interpolation {

/// Faces whose neighbourhoods are alike are of one kind, and share their matrices.
using KindId = Id<struct KindTag>;

class Elements {
 public:
  /// Writes one vector for each of a face's control points. It may write up to
  /// PackedMatrix::lanes more.
  using Kernel = std::function<void(FaceId, const Point* points, Vector* forces)>;

  /// The faces start with the first.
  Elements(const Topology& topology, const Sharpness& sharpness, IdRange<FaceId> faces);

  IdRange<FaceId> faces() const { return kind_of_.ids(); }
  const IdVector<KindId, const Neighbourhood*>& kinds() const { return kinds_; }
  KindId kind(FaceId f) const { return kind_of_[f]; }
  /// The control points, in the order of the face's neighbourhood.
  std::vector<VertexId> vertices(FaceId f) const;

  /// Sets `sums` to the total of the kernel's results at each control point, running it in
  /// parallel. One call at a time.
  void add_up(const Kernel& kernel, const Eigen::VectorXd& points, Eigen::VectorXd& sums) const;
  /// The total at each control point of term(face, the point's place among the face's).
  Eigen::VectorXd add_up(const std::function<double(FaceId, int)>& term) const;

 private:
  void add_block(const std::vector<Surroundings>& faces, IdVector<VertexId, int>& last_slot);
  void add_up_block(const Kernel& kernel, const Eigen::VectorXd& points, int first, int last) const;

  std::unique_ptr<NeighbourhoodTable> table_;
  IdVector<KindId, const Neighbourhood*> kinds_;
  std::map<const Neighbourhood*, KindId> kind_ids_;
  IdVector<FaceId, KindId> kind_of_;
  int largest_kind_ = 0;

  // Each block of faces sums into slots of its own, one for each vertex that it touches. So threads
  // never meet, and the order of the sums is fixed.
  std::vector<int> slots_;
  std::vector<std::size_t> face_starts_{0};
  std::vector<int> block_starts_{0};
  std::vector<int> slot_vertices_;
  /// From the slots to the vertices.
  SparseMatrix collect_;
  mutable std::vector<Vector> slot_sums_;
};

}  // namespace fairshell::interpolation
