// A vertex's umbrella vector is the mean of its neighbours less itself; on a feature, of those
// along it. The term draws each umbrella towards the neighbouring ones. Unlike bending energy, that
// damps ripples without flattening what is evenly curved.
//
// At a sharp corner with three quads or more, one eigenvector of subdivision shrinks more slowly
// than the corner's edges (Biermann, Levin and Zorin 2000), so it decides the shape of the limit
// there. A regular grid has none of it, and the surface folds unless it points into the quads. The
// term holds it so.
#include "fairshell/methods/catmull_clark/fit/fairing.hpp"

#include <algorithm>

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::fit {
namespace {

constexpr double umbrella_weight = 0.1;
constexpr double corner_weight = 10;
constexpr double leg_weight = 3;
/// Of each of a reflex corner's two edges, in its mode.
constexpr double least_mode_share = 0.15;

}  // namespace

FairingTerm::FairingTerm(const Cage& cage, const IdVector<VertexId, remesh::VertexKind>& kinds,
                         double full_size)
    : cage_(cage), kinds_(kinds) {
  const Topology& topology = cage.topology;
  const Sharpness sharpness = sharpness_of(cage);
  Triplets entries;
  std::vector<int> neighbours;
  for (const VertexId v : topology.vertices()) {
    if (cage.vertex_sharpness[v] > 0) {
      add_reflex_corners(v, entries);
      continue;
    }
    neighbours.clear();
    for_each_spoke(topology, v, [&](const Spoke& spoke) {
      if (kinds[v] != remesh::VertexKind::on_feature || sharpness.edges[spoke.edge] > 0) {
        neighbours.push_back(spoke.tip.index());
      }
    });
    entries.emplace_back(v.index(), v.index(), -1);
    for (const int w : neighbours)
      entries.emplace_back(v.index(), w, 1 / static_cast<double>(neighbours.size()));
  }
  for (const VertexId v : topology.vertices()) {
    double size = 0;
    for (const HalfedgeId h : topology.fan(v)) size = std::max(size, cage.along(h).norm());
    weights_.push_back(size > full_size ? umbrella_weight * full_size / size : umbrella_weight);
  }
  weights_.insert(weights_.end(), corners_.size(), corner_weight);
  for (const Leg& leg : legs_) {
    const int row = static_cast<int>(weights_.size());
    entries.insert(entries.end(), {{row, leg.end.index(), 1}, {row, leg.corner.index(), -1}});
    weights_.push_back(leg_weight);
  }
  rows_ = sparse_matrix(static_cast<int>(weights_.size()), topology.vertex_count(), entries);
  columns_ = rows_.transpose();
}

void FairingTerm::add_reflex_corners(VertexId v, Triplets& entries) {
  const Topology& topology = cage_.topology;
  const auto is_sharp = [&](HalfedgeId h) {
    return !topology.twin(h).valid() || cage_.edge_sharpness[topology.edge(h)] > 0;
  };
  for (const HalfedgeId first : topology.fan(v)) {
    if (!is_sharp(first)) continue;
    std::vector<HalfedgeId> sector{first};
    while (!is_sharp(topology.previous(sector.back())))
      sector.push_back(topology.rotated(sector.back()));
    if (sector.size() < 3) continue;

    const int row = topology.vertex_count() + static_cast<int>(corners_.size());
    // The left eigenvector, over the vectors from the corner.
    const double step = pi / static_cast<double>(sector.size());
    const double spoke =
        1 + std::cos(step) + std::cos(step / 2) * std::sqrt(2 * (9 + std::cos(step)));
    const double eigenvalue = (spoke + 4) / 16;
    // So that it gives 1 if all inner vertices move by 1.
    const double scale = std::tan(step / 2) / (spoke + 2);
    const auto add = [&](VertexId w, double share) {
      const double weight = scale * share;
      entries.emplace_back(row, w.index(), weight);
      entries.emplace_back(row, v.index(), -weight);
    };
    double angle = 0;
    for (const HalfedgeId h : sector) {
      add(topology.to(h), spoke * std::sin(angle));
      add(topology.to(topology.next(h)), std::sin(angle) + std::sin(angle + step));
      angle += step;
    }
    const ReflexCorner corner{v, topology.to(first),
                              topology.from(topology.previous(sector.back()))};
    // Shorter edges help as much as inner vertices that lie further out, and need no room.
    for (const VertexId end : {corner.first, corner.last}) {
      add(end, std::sin(step) * eigenvalue / (eigenvalue - 0.5) + least_mode_share / scale);
      for_each_spoke(topology, end, [&](const Spoke& beyond) {
        if (beyond.tip != v && is_sharp(topology.halfedge(beyond.edge)))
          legs_.push_back({v, end, beyond.tip});
      });
    }
    corners_.push_back(corner);
  }
}

/// The mode must lie in the plane of the two edges, and well between their continuations.
Vector FairingTerm::change_wanted(const ReflexCorner& corner, const Vector& surplus) const {
  const IdVector<VertexId, Point>& points = cage_.points;
  const Vector a = points[corner.vertex] - points[corner.first];
  const Vector b = points[corner.vertex] - points[corner.last];
  const Vector mode = surplus + least_mode_share * (a + b);
  const Vector normal = a.cross(b);
  if (normal.norm() <= 0.3 * a.norm() * b.norm()) {
    // Edges that are nearly in line leave the mode free, and those of a cusp leave it one
    // direction.
    if (a.dot(b) <= 0) return Vector::Zero();
    return std::max(mode.dot(a + b) / (a + b).squaredNorm(), least_mode_share) * (a + b) - mode;
  }
  const double share_of_a = mode.cross(b).dot(normal) / normal.squaredNorm();
  const double share_of_b = a.cross(mode).dot(normal) / normal.squaredNorm();
  return std::max(share_of_a, least_mode_share) * a + std::max(share_of_b, least_mode_share) * b -
         mode;
}

/// The mode must not shorten a leg to nothing.
Vector FairingTerm::change_wanted(const Leg& leg) const {
  constexpr double least_share = 0.12;
  const Vector whole = cage_.points[leg.next] - cage_.points[leg.corner];
  const Vector own = cage_.points[leg.end] - cage_.points[leg.corner];
  return std::max(0.0, least_share * whole.norm() - own.dot(whole.normalized())) *
         whole.normalized();
}

void FairingTerm::weigh(Eigen::VectorXd& rows) const {
  for (Eigen::Index row = 0; row < rows_.rows(); ++row) rows.segment<3>(3 * row) *= weights_[row];
}

Eigen::VectorXd FairingTerm::changes_wanted() const {
  const Eigen::VectorXd values = times(rows_, cage_.points.front().data());
  Eigen::VectorXd changes(values.size());
  Eigen::Index row = 0;
  for (const VertexId v : kinds_.ids()) {
    const Vector own = values.segment<3>(3 * row);
    Vector wanted = own;
    for (SparseMatrix::InnerIterator entry(rows_, row); entry; ++entry) {
      if (kinds_[VertexId(entry.index())] != kinds_[v]) continue;
      wanted += entry.value() / 2 * (values.segment<3>(3 * entry.index()) - own);
    }
    changes.segment<3>(3 * row) = wanted - own;
    ++row;
  }
  for (const ReflexCorner& corner : corners_) {
    changes.segment<3>(3 * row) = change_wanted(corner, values.segment<3>(3 * row));
    ++row;
  }
  for (const Leg& leg : legs_) changes.segment<3>(3 * row++) = change_wanted(leg);
  return changes;
}

Eigen::VectorXd FairingTerm::force() const {
  Eigen::VectorXd changes = changes_wanted();
  weigh(changes);
  return times(columns_, changes.data());
}

double FairingTerm::value(const Eigen::VectorXd& wanted, const PointMatrix& move,
                          PointMatrix& gradient) const {
  const Eigen::VectorXd left = times(rows_, move.data()) - wanted;
  Eigen::VectorXd weighted = left;
  weigh(weighted);
  Eigen::Map<Eigen::VectorXd>(gradient.data(), gradient.size()) +=
      2 * times(columns_, weighted.data());
  return left.dot(weighted);
}

Eigen::VectorXd FairingTerm::stiffness_times(const Eigen::VectorXd& move) const {
  Eigen::VectorXd rows = times(rows_, move.data());
  weigh(rows);
  return times(columns_, rows.data());
}

double FairingTerm::stiffness_at(VertexId v) const {
  double sum = 0;
  for (SparseMatrix::InnerIterator entry(columns_, v.index()); entry; ++entry) {
    sum += weights_[entry.index()] * entry.value() * entry.value();
  }
  return sum;
}

}  // namespace fairshell::fit
