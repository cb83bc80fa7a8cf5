// Each vertex moves towards a weighted mean of its neighbours. The weights make opposite edges
// equally long in the guide's measure, and grow with that length, or the quads would slip off
// limbs. A move that would spoil a corner is refused, and a vertex at a spoilt corner searches for
// a better place.
#include <algorithm>

#include "fairshell/remesh/quad_mesh.hpp"
#include "fairshell/remesh/walk.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

/// The sine of a corner's angle, below which it counts as spoilt.
constexpr double sound_corner = 0.35;

class Relaxer {
 public:
  Relaxer(QuadMesh& quads, const Partition& partition)
      : quads_(quads),
        points_(quads.cage.points),
        mesh_(partition.mesh()),
        guide_(partition.guide()),
        rings_(points_.size()),
        normals_(points_.size()) {
    const Topology& topology = quads.cage.topology;
    for (const VertexId v : topology.vertices()) {
      for (const HalfedgeId h : topology.fan(v)) {
        rings_[v].push_back(
            {topology.to(h), topology.to(topology.next(h)), topology.from(topology.previous(h))});
      }
      move(v, {quads.feet[v], points_[v]});
    }
  }

  void sweep(bool mends) {
    for (const VertexId v : points_.ids()) {
      if (quads_.kinds[v] == VertexKind::corner) continue;
      const Foot target = foot_near(v, pull_on(v));
      const double after = worst_corner(v, target.point);
      if (after >= sound_corner) {
        move(v, target);
        continue;
      }
      const double before = worst_corner(v, points_[v]);
      if (after >= before || (!mends && before < 0)) move(v, target);
      if (mends && std::max(before, after) < sound_corner) mend(v);
    }
  }

 private:
  /// The other vertices of a quad, counter-clockwise.
  using Quad = std::array<VertexId, 3>;

  const Cross& cross_at(VertexId v) const { return guide_[mesh_.from(quads_.feet[v])]; }

  void move(VertexId v, const Foot& foot) {
    points_[v] = foot.point;
    quads_.feet[v] = foot.halfedge;
    normals_[v] = mesh_.normal(mesh_.face(foot.halfedge));
    for (const HalfedgeId h : mesh_.sides(mesh_.face(foot.halfedge))) {
      if (mesh_.is_smooth(mesh_.from(h))) normals_[v] += guide_[mesh_.from(h)].normal;
    }
    normals_[v].normalize();
  }

  Foot foot_near(VertexId v, Vector step) const {
    if (quads_.kinds[v] == VertexKind::smooth) step -= step.dot(normals_[v]) * normals_[v];
    return nearest_for(quads_.kinds[v], mesh_, quads_.feet[v], points_[v] + step);
  }

  double measure(VertexId a, VertexId b) const {
    const Vector edge = points_[b] - points_[a];
    return (cross_at(a).edges_in(edge) + cross_at(b).edges_in(edge)) / 2;
  }

  Vector pull_on(VertexId v) const {
    const std::vector<Quad>& ring = rings_[v];
    const bool open = ring.back()[2] != ring.front()[0];
    const std::size_t valence = ring.size() + (open ? 1 : 0);
    const auto neighbour = [&](std::size_t i) {
      return i < ring.size() ? ring[i][0] : ring.back()[2];
    };
    const bool regular = ring.size() == (open ? 2 : 4);
    Vector pull = Vector::Zero();
    double total = 0;
    for (std::size_t i = 0; i < valence; ++i) {
      const Vector edge = points_[neighbour(i)] - points_[v];
      if (edge.isZero(0)) continue;
      const double edges = measure(v, neighbour(i));
      const double density = edges / edge.norm();
      const std::size_t opposite = (i + 2) % 4;
      double pair_density = density;
      if (regular && opposite < valence) {
        const VertexId w = neighbour(opposite);
        pair_density = (edges + measure(v, w)) / (edge.norm() + (points_[w] - points_[v]).norm());
      }
      const double weight = edges * density * pair_density;
      pull += weight * edge;
      total += weight;
    }
    return total > 0 ? Vector(pull / total) : pull;
  }

  /// The least sine of the corners that depend on `v`, if it lay at `point`.
  double worst_corner(VertexId v, const Point& point) const {
    double worst = 1;
    for (const Quad& quad : rings_[v]) {
      Vector normal = Vector::Zero();
      for (const VertexId w : {v, quad[0], quad[1], quad[2]}) {
        if (quads_.kinds[w] == VertexKind::smooth) normal += normals_[w];
      }
      normal.normalize();
      const std::array<Vector, 4> sides{points_[quad[1]] - points_[quad[2]],
                                        points_[quad[2]] - point, points_[quad[0]] - point,
                                        points_[quad[1]] - points_[quad[0]]};
      // The mean square in place of the product makes a vanishing side count as a fault too.
      const auto sine = [&](const Vector& a, const Vector& b) {
        const double aa = a.squaredNorm();
        const double bb = b.squaredNorm();
        const double area = a.cross(b).dot(normal);
        return area == 0 ? 0 : area / std::sqrt(aa * bb + (aa * aa + bb * bb) / 400);
      };
      // The angle between two features is given. A cusp would drive its neighbours far away.
      const bool fills_sector =
          quads_.kinds[v] != VertexKind::smooth && quads_.kinds[quad[1]] != VertexKind::smooth;
      const auto is_given = [&](VertexId w) {
        return fills_sector && quads_.kinds[w] == VertexKind::corner;
      };
      worst = std::min(worst, sine(sides[2], sides[1]));
      if (!is_given(quad[0])) worst = std::min(worst, sine(sides[2], sides[3]));
      if (!is_given(quad[2])) worst = std::min(worst, sine(sides[0], sides[1]));
    }
    return worst;
  }

  void mend(VertexId v) {
    double best = worst_corner(v, points_[v]);
    for (const double share : {0.3, 0.1}) {
      for (const Quad& quad : rings_[v]) {
        for (const VertexId towards : {quad[0], quad[1]}) {
          const Foot trial = foot_near(v, share * (points_[towards] - points_[v]));
          const double worst = worst_corner(v, trial.point);
          if (worst <= best) continue;
          best = worst;
          move(v, trial);
        }
      }
    }
  }

  QuadMesh& quads_;
  IdVector<VertexId, Point>& points_;
  const TriangleMesh& mesh_;
  const Guide& guide_;
  IdVector<VertexId, std::vector<Quad>> rings_;
  IdVector<VertexId, Vector> normals_;
};

}  // namespace

void relax(QuadMesh& quads, const Partition& partition) {
  constexpr int free_sweeps = 15;
  constexpr int mending_sweeps = 15;
  Relaxer relaxer(quads, partition);
  for (int sweep = 0; sweep < free_sweeps + mending_sweeps; ++sweep)
    relaxer.sweep(sweep >= free_sweeps);
}

}  // namespace fairshell::remesh
