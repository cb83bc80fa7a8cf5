// The part of a local fit's objective that opens folds.
#pragma once

#include "fairshell/methods/catmull_clark/fit/draft.hpp"
#include "fairshell/numerics/sparse.hpp"

namespace fairshell::fit {

/// How far the corners of a cage's quads are from lying flat and square. It is zero for all but
/// poor corners, and on the scale of FairingTerm.
class Distortion {
 public:
  /// Of the corners at these vertices. Those at `sound` ones, which are in order, may stay about as
  /// poor as they are now. The draft must outlive this.
  Distortion(const Draft& draft, const std::vector<VertexId>& vertices,
             const std::vector<VertexId>& sound, double tolerance);

  /// Takes the normals and the sizes that the draft has now.
  void update();

  /// Also adds its gradient.
  double value(const PointMatrix& points, PointMatrix& gradient) const;
  /// Adds a rough diagonal of half its Hessian.
  void add_stiffness(const PointMatrix& points, std::vector<Eigen::Matrix3d>& blocks) const;
  /// Whether every corner is well clear of folding.
  bool is_slight(const PointMatrix& points) const;

 private:
  struct Corner {
    std::vector<HalfedgeId> sector;
    HalfedgeId halfedge;
    int vertex;
    int first;
    int last;
    /// The distortion up to which it costs nothing.
    double harmless;
    /// Divided by the area that the corner should have.
    Vector normal = Vector::Zero();
    /// The lengths that its two sides should have.
    double first_length = 0;
    double last_length = 0;
    double weight = 0;
  };

  struct Strain {
    /// The logarithm of the corner's distortion over the harmless one.
    double excess;
    Vector by_first;
    Vector by_last;
  };

  static Strain strain_of(const Corner& corner, const PointMatrix& points);

  const Draft& draft_;
  double tolerance_;
  std::vector<Corner> corners_;
};

}  // namespace fairshell::fit
