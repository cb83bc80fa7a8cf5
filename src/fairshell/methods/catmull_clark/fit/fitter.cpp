// Each round matches the samples with their nearest points, and takes one step of weighted least
// squares. A gap counts fully along the normal and little across it, so the surface may slide a
// little over the mesh. Least squares alone would leave a few large gaps; so the weight of each gap
// near the goal grows from round to round, as in Lawson's algorithm for the least maximum.
//
// The step's right side is exact. Its matrix has the samples' weights gathered onto the first
// subdivision, which is far cheaper, and by convexity never too small, so that no step overshoots.
#include "fairshell/methods/catmull_clark/fit/fitter.hpp"

#include <algorithm>

#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::fit {
namespace {

constexpr double sample_weight = 1.0 / 16;
/// A feature has four samples to a quad, and not sixteen.
constexpr double feature_weight = 4;
/// Draws each point back over the surface to where it began, or the cage would drift out of shape.
constexpr double tether_weight = 0.03;
constexpr double most_weight = 200;
/// The tip of a spike is one target against many samples.
constexpr double most_target_weight = 1000;

template <class Matrices>
void multiply_each(const Matrices& matrices, Eigen::VectorXd& points) {
  Eigen::Index row = 0;
  for (const Eigen::Matrix3d& matrix : matrices) {
    points.segment<3>(row) = matrix * points.segment<3>(row);
    row += 3;
  }
}

Eigen::Matrix3d stiff_along(const Vector& axis, double along, double across) {
  return across * Eigen::Matrix3d::Identity() + ((along - across) * axis) * axis.transpose();
}

}  // namespace

Fitter::Fitter(AnchoredCage& anchored, const Goal& goal)
    : anchored_(anchored),
      freedoms_(hold_in_place(anchored, goal.reference)),
      first_points_(anchored.cage.points),
      residuals_(refined(anchored), goal),
      weights_(residuals_.samples().size(), 1.0),
      target_weights_(goal.targets.size(), 0.0),
      halving_(refinement_matrix(anchored.cage)),
      halving_back_(halving_.transpose()),
      refinement_back_(residuals_.refinement().transpose()),
      sampling_back_(residuals_.sampling().transpose()),
      fairing_(anchored.cage, anchored.kinds),
      barrier_(anchored.cage, residuals_, halving_, goal.tolerance),
      stiffness_(halving_.rows()) {}

double Fitter::measure(Residuals::Effort effort) {
  std::vector<Point> halved(halving_.rows());
  apply_stencils(halving_, anchored_.cage.points.front().data(), halved.front().data());
  residuals_.measure(halved, effort);
  double largest = 0;
  for (const Residuals::Sample& sample : residuals_.samples())
    largest = std::max(largest, sample.to_mesh.squaredNorm());
  for (const Residuals::Match& match : residuals_.matches())
    largest = std::max(largest, match.gap.squaredNorm());
  return std::sqrt(largest);
}

IdVector<FaceId, double> Fitter::strains() const {
  // The greatest weight about halves a gap.
  const auto strain = [](const Vector& gap, double weight) {
    return gap.norm() * std::pow(weight, 0.12);
  };
  IdVector<VertexId, double> strains;
  for (const VertexId v : weights_.ids())
    strains.add(strain(residuals_.samples()[v].to_mesh, weights_[v]));
  for (std::size_t i = 0; i < target_weights_.size(); ++i) {
    const Residuals::Match& match = residuals_.matches()[i];
    strains[match.sample] =
        std::max(strains[match.sample], strain(match.gap, 1 + target_weights_[i]));
  }
  return residuals_.largest_by_quad(strains);
}

void Fitter::reweigh(double aim) {
  const double level = 0.85 * aim;
  const auto factor = [&](const Vector& gap) {
    return std::clamp(gap.squaredNorm() / (level * level), 0.85, 2.0);
  };
  for (const VertexId v : weights_.ids()) {
    double& weight = weights_[v];
    weight = std::clamp(weight * factor(residuals_.samples()[v].to_mesh), 1.0, most_weight);
  }
  for (std::size_t i = 0; i < target_weights_.size(); ++i) {
    const Residuals::Match& match = residuals_.matches()[i];
    double& weight = target_weights_[i];
    weight = std::clamp((weight + 1) * factor(match.gap) - 1, 0.0, most_target_weight);
  }
}

void Fitter::gather_pulls(double sliding, Eigen::VectorXd& force) {
  std::vector<Point> pulls(weights_.size());
  std::vector<Eigen::Matrix3d> stiffnesses(weights_.size());
  const auto pull_on = [&](VertexId v) {
    const Residuals::Sample& sample = residuals_.samples()[v];
    const bool smooth = residuals_.kind(v) == remesh::VertexKind::smooth;
    const double own = weights_[v] * sample_weight * (smooth ? 1 : feature_weight);
    Eigen::Matrix3d& stiffness = stiffnesses[v.index()];
    if (smooth) {
      // Over an edge or a vertex of the mesh, the gap itself is the better normal.
      const bool aslant =
          std::pow(sample.to_mesh.dot(sample.axis), 2) < 0.9 * sample.to_mesh.squaredNorm();
      stiffness =
          stiff_along(aslant ? sample.to_mesh.normalized() : sample.axis, own, sliding * own);
    } else {
      stiffness = stiff_along(sample.axis, sliding * own, own);
    }
    pulls[v.index()] = own * sample.to_mesh;
  };
  parallel_for(weights_.ids(), pull_on, 4096);
  for (std::size_t i = 0; i < target_weights_.size(); ++i) {
    const double weight = target_weights_[i] * sample_weight;
    if (weight == 0) continue;
    const Residuals::Match& match = residuals_.matches()[i];
    stiffnesses[match.sample.index()] +=
        stiff_along(match.gap.normalized(), weight, sliding * weight);
    pulls[match.sample.index()] += weight * match.gap;
  }
  force = times(halving_back_,
                times(refinement_back_, times(sampling_back_, pulls[0].data()).data()).data());
  parallel_blocks(static_cast<int>(stiffness_.size()), 4096, [&](int first, int last) {
    for (int row = first; row < last; ++row) {
      stiffness_[row].setZero();
      for (SparseMatrix::InnerIterator entry(refinement_back_, row); entry; ++entry) {
        stiffness_[row] += entry.value() * stiffnesses[entry.index()];
      }
    }
  });
}

void Fitter::step(double sliding) {
  Eigen::VectorXd force;
  gather_pulls(sliding, force);
  force += fairing_.force();
  barrier_.add_force(force);
  for (const VertexId v : freedoms_.ids()) {
    const Vector way = first_points_[v] - anchored_.cage.points[v];
    const Vector& axis = residuals_.samples()[v].axis;
    const bool smooth = anchored_.kinds[v] == remesh::VertexKind::smooth;
    force.segment<3>(3 * v.index()) +=
        tether_weight * (smooth ? Vector(way - way.dot(axis) * axis) : way.dot(axis) * axis);
  }

  std::vector<Eigen::Matrix3d> inverses(freedoms_.size(), Eigen::Matrix3d::Zero());
  barrier_.add_diagonal(inverses);
  for (const VertexId v : freedoms_.ids()) {
    Eigen::Matrix3d block = inverses[v.index()] + (tether_weight + fairing_.stiffness_at(v)) *
                                                      Eigen::Matrix3d::Identity();
    for (SparseMatrix::InnerIterator entry(halving_back_, v.index()); entry; ++entry) {
      block += entry.value() * entry.value() * stiffness_[entry.index()];
    }
    const Eigen::Matrix3d& free = freedoms_[v];
    block = free * block * free + (Eigen::Matrix3d::Identity() - free);
    inverses[v.index()] = free * block.inverse() * free;
  }
  const auto matrix = [&](const Eigen::VectorXd& x, Eigen::VectorXd& image) {
    Eigen::VectorXd halved = times(halving_, x.data());
    multiply_each(stiffness_, halved);
    image = times(halving_back_, halved.data()) + fairing_.stiffness_times(x) + tether_weight * x;
    barrier_.add_stiffness_times(x, image);
  };
  const auto preconditioner = [&](const Eigen::VectorXd& x, Eigen::VectorXd& image) {
    multiply_each(inverses, image = x);
  };
  const Eigen::VectorXd move =
      conjugate_gradients(matrix, preconditioner, std::move(force), {0.02, 0, 20}).x;
  for (const VertexId v : freedoms_.ids())
    anchored_.cage.points[v] += move.segment<3>(3 * v.index());
}

double Fitter::approach(double aim, const Progress& progress) {
  constexpr int plain_rounds = 3;
  constexpr int most_rounds = 32;
  constexpr double sliding = 0.15;
  // The rounds between two looks at the result.
  constexpr int batch = 4;
  constexpr int least_rounds = 2 * batch;
  double before = 0;
  for (int round = 0;; ++round) {
    progress.report(1.0 * round / most_rounds);
    const bool looks = round % batch == 0;
    const double largest = measure(looks ? Residuals::Effort::thorough : Residuals::Effort::quick);
    // The first step only undoes the shrinking of the limit.
    if (round > 0) barrier_.update();
    if (looks && round >= least_rounds) {
      const bool stalled =
          largest - 3 * (before - largest) > aim && largest > (round < 4 * batch ? 1.4 : 1) * aim;
      if ((largest <= aim && (!barrier_.is_breached() || round >= 2 * least_rounds)) || stalled ||
          round == most_rounds)
        return largest;
    }
    if (looks) before = largest;
    if (round >= plain_rounds) reweigh(aim);
    step(round == 0 ? 1 : sliding);
  }
}

}  // namespace fairshell::fit
