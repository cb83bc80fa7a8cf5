#include "fairshell/methods/g1/locks.hpp"

#include <algorithm>

#include "fairshell/mesh/components.hpp"
#include "fairshell/mesh/feature_curves.hpp"
#include "fairshell/methods/g1/features.hpp"
#include "fairshell/numerics/dense.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g1 {
namespace {

Vector plane_normal(const Cage& cage, const std::vector<FaceId>& region,
                    const IdVector<VertexId, Vector>& normals) {
  Vector normal = Vector::Zero();
  for (const FaceId f : region) normal += cage.area_vector(f);
  normal.normalize();

  const Point origin = cage.centre(region.front());
  double extent = 0;
  double height = 0;
  for (const FaceId f : region) {
    for (const VertexId v : cage.topology.vertices(f)) {
      if (normals[v].cross(normal).norm() > flatness) return Vector::Zero();
      extent = std::max(extent, (cage.points[v] - origin).norm());
      height = std::max(height, std::abs(normal.dot(cage.points[v] - origin)));
    }
  }
  return height <= flatness * extent ? normal : Vector::Zero();
}

/// Collects the directions that change normal . (stencil of the unknowns).
class Directions {
 public:
  explicit Directions(int unknowns) : size_(3 * unknowns) {}

  void add(const Stencil& stencil, const Vector& normal) {
    entries_.resize(entries_.size() + size_, 0.0);
    double* column = &entries_[entries_.size() - size_];
    for (const auto [unknown, weight] : stencil)
      Vector::Map(column + 3 * unknown) = weight * normal;
  }
  void add(int unknown, const Vector& normal) { add(Stencil{{{{unknown, 1.0}}}, 1}, normal); }

  Eigen::MatrixXd basis() const {
    if (entries_.empty()) return {};
    const auto count = static_cast<int>(entries_.size()) / size_;
    return orthonormal_basis(Eigen::MatrixXd::Map(entries_.data(), size_, count),
                             least_plane_angle);
  }

 private:
  int size_;
  std::vector<double> entries_;
};

}  // namespace

IdVector<FaceId, Vector> flat_regions(const Cage& cage, const IdVector<VertexId, Vector>& normals) {
  const Components regions = connected_components(
      cage.topology, [&](EdgeId e) { return cage.edge_sharpness[e] < least_sharpness; });
  IdVector<FaceId, Vector> flats(cage.topology.face_count());
  for (const std::vector<FaceId>& region : regions.faces) {
    const Vector normal = plane_normal(cage, region, normals);
    for (const FaceId f : region) flats[f] = normal;
  }
  return flats;
}

VertexLock::VertexLock(const Space& space, const Cage& cage, VertexId v, const Vector& normal,
                       const IdVector<FaceId, Vector>& flats,
                       const std::vector<PlaneLock>& others) {
  const Star& star = space.star(v);
  Directions directions(star.size);
  if (!normal.isZero()) {
    for (int unknown = 1; unknown <= star.tangent_count; ++unknown) directions.add(unknown, normal);
  }
  int place = 0;
  for (const HalfedgeId h : cage.topology.fan(v)) {
    if (const Vector& flat = flats[cage.topology.face(h)]; !flat.isZero()) {
      directions.add(0, flat);
      for (const Spoke* spoke : {&star.spokes[place], &star.spoke_after(place)}) {
        directions.add(spoke->tangent, flat);
        directions.add(spoke->bend, flat);
      }
      directions.add(star.twists[place], flat);
    }
    ++place;
  }
  for (const PlaneLock& lock : others) directions.add(lock.unknown, lock.normal);
  basis_ = directions.basis();
}

}  // namespace fairshell::g1
