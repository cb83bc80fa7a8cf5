#include "fairshell/methods/catmull_clark/interpolation/fairness.hpp"

#include "fairshell/methods/catmull_clark/interpolation/face_energy.hpp"
#include "fairshell/methods/catmull_clark/interpolation/feasible_set.hpp"
#include "fairshell/methods/g1/locks.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {
namespace {

/// The weight of a flat region: too light to pull at its rim, yet enough to space its points
/// evenly.
constexpr double flat_share = 0.01;

}  // namespace

Fairness::Fairness(const ControlNet& net, const Cage& mesh, const FairOptions& weights)
    : point_count_(net.cage.points.count()),
      elements_(net.cage.topology, hinges_of(net), net.real_faces),
      matrices_(elements_.kinds().size()),
      packed_(elements_.kinds().size()) {
  parallel_for(
      matrices_.ids(),
      [&](KindId kind) {
        matrices_[kind] = face_energy(*elements_.kinds()[kind], weights);
        packed_[kind] = PackedMatrix(matrices_[kind]);
      },
      1);
  const IdVector<FaceId, Vector> flats =
      g1::flat_regions(mesh, IdVector<VertexId, Vector>(mesh.points.size(), Vector::Zero()));
  for (const FaceId f : net.real_faces)
    shares_.add(flats[net.base_faces[f]].isZero() ? 1 : flat_share);
}

double Fairness::value(const std::vector<Point>& points) const {
  const Eigen::VectorXd offsets = offsets_from(bounding_box(points).center(), points);
  Eigen::VectorXd forces(offsets.size());
  apply(offsets, forces);
  return std::max(offsets.dot(forces), 0.0);
}

void Fairness::apply(const Eigen::VectorXd& points, Eigen::VectorXd& forces) const {
  elements_.add_up(
      [&](FaceId f, const Point* local, Vector* image) {
        const KindId kind = elements_.kind(f);
        packed_[kind].apply(local, image);
        if (shares_[f] == 1) return;
        for (int i = 0; i < matrices_[kind].rows(); ++i) image[i] *= shares_[f];
      },
      points, forces);
}

Eigen::VectorXd Fairness::diagonal() const {
  return elements_.add_up(
      [&](FaceId f, int point) { return shares_[f] * matrices_[elements_.kind(f)](point, point); });
}

SparseMatrix Fairness::assembled() const {
  Triplets entries;
  for (const FaceId f : elements_.faces()) {
    const std::vector<VertexId> vertices = elements_.vertices(f);
    const Eigen::MatrixXd& matrix = matrices_[elements_.kind(f)];
    for (int i = 0; i < matrix.rows(); ++i) {
      for (int j = 0; j < matrix.cols(); ++j) {
        entries.emplace_back(vertices[i].index(), vertices[j].index(), shares_[f] * matrix(i, j));
      }
    }
  }
  return sparse_matrix(point_count_, point_count_, entries);
}

}  // namespace fairshell::interpolation
