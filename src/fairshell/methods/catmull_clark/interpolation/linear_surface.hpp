// A stand-in for the converted limit whose poles are linear in the control points, as removing
// folds needs. It is exact but for small squares at irregular points, where it is not quite smooth.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"
#include "fairshell/methods/catmull_clark/interpolation/elements.hpp"

namespace fairshell::interpolation {

class LinearSurface {
 public:
  /// The net is subdivided, and must outlive this.
  explicit LinearSurface(const ControlNet& net);

  /// Over the faces of the base, with the net's points as they are now.
  PatchSurface surface() const;

  /// The control points on which these faces of the base depend, in order.
  std::vector<VertexId> points_of(const std::vector<FaceId>& base_faces) const;

  /// The poles of these faces, in the order of LocalSpace::poles, over some of the control points.
  SparseMatrix pole_matrix(const std::vector<FaceId>& base_faces,
                           const std::vector<VertexId>& points) const;

  /// A bicubic over part of a quad, over the quad's control points.
  struct Tile {
    Rect domain;
    Eigen::MatrixXd poles;
  };

 private:
  /// Calls visit(place of a chart in the face, tile in that chart, its control points) for each
  /// piece.
  template <class Visit>
  void for_each_tile(FaceId base_face, const Visit& visit) const;

  const ControlNet& net_;
  Elements elements_;
  IdVector<KindId, std::vector<Tile>> tiles_;
};

}  // namespace fairshell::interpolation
