// The part of Interpolant that follows a moving vertex.
#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/g1/defaults.hpp"
#include "fairshell/methods/g1/interpolant.hpp"
#include "fairshell/methods/g1/saved_values.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// The result need only be within the tolerance of a full solve.
constexpr StoppingRule edit_stop{1e-4};
/// A change fades to about a third with each ring, so this many usually hold all that matters.
constexpr int first_rings = 5;
/// A face stays as it is unless it would move by this share of the tolerance. The rest is left for
/// the error of the local solve.
constexpr double negligible_share = 0.5;

int optimised_kinds(const Freedoms& optimised) {
  const std::array kinds{optimised.vertex, optimised.twist, optimised.edge, optimised.face};
  return static_cast<int>(std::count(kinds.begin(), kinds.end(), true));
}

bool differ(const std::vector<Piece>& a, const std::vector<Piece>& b, double tolerance) {
  const auto near = [&](const Point& p, const Point& q) {
    return (p - q).squaredNorm() <= tolerance * tolerance;
  };
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!std::equal(a[i].patch.begin(), a[i].patch.end(), b[i].patch.begin(), near)) return true;
  }
  return false;
}

}  // namespace

bool Interpolant::can_change(const std::vector<VertexChange>& changes) const {
  const Topology& topology = problem_.cage.topology;
  const auto has_normal_at_a_crease = [&](const VertexChange& change) {
    if (change.normal.isZero()) return false;
    for (const HalfedgeId h : topology.fan(change.vertex)) {
      if (topology.twin(h).valid() && problem_.space.join(topology.edge(h)) == Join::sharp)
        return true;
    }
    return problem_.space.star(change.vertex).tangent_count == 0;
  };
  return optimised_kinds(problem_.options.optimised) % 4 == 0 &&
         std::none_of(changes.begin(), changes.end(), has_normal_at_a_crease);
}

void Interpolant::take(const VertexChange& change) {
  const VertexId v = change.vertex;
  problem_.normals[v] = change.normal;
  problem_.cage.points[v] = values_[problem_.space.unknowns(v).first] = change.position;
  if (!unsplit_) return;

  unsplit_->points[v] = change.position;
  const Topology& topology = unsplit_->topology;
  for (const HalfedgeId h : topology.fan(v)) {
    for (const HalfedgeId side : {h, topology.previous(h)}) {
      problem_.cage.points[edge_vertex(topology, topology.edge(side))] =
          (unsplit_->points[topology.from(side)] + unsplit_->points[topology.to(side)]) / 2;
    }
    problem_.cage.points[face_vertex(topology, topology.face(h))] =
        unsplit_->centre(topology.face(h));
  }
}

// A trial solve is compared with the surface as it stands, and reaches past what is kept of it. So
// many small moves, each within the tolerance, cannot add up unnoticed.
std::vector<VertexId> Interpolant::solve_round(const std::vector<VertexId>& changed,
                                               double tolerance, const PatchSurface& surface) {
  const Topology& topology = surface.topology;
  const Space& space = problem_.space;
  for (int rings = first_rings;; rings += rings / 2) {
    const std::vector<VertexId> reached = widened(topology, changed, rings);
    const std::vector<FaceId> window = faces_round(topology, reached);
    const Region region = faces().region_round(reached);
    const SavedValues before(space, region, values_);
    solve(region, edit_stop);

    std::vector<FaceId> moved;
    for (const FaceId f : window) {
      const IdRange<ChartId> charts = surface.charts.of(f);
      for (int place = 0; place < charts.size(); ++place) {
        if (differ(surface.pieces[charts[place]], faces().chart_pieces(space, values_, f, place),
                   negligible_share * tolerance)) {
          moved.push_back(f);
        }
      }
    }
    std::vector<VertexId> needed = vertices_of(topology, moved);
    needed.insert(needed.end(), changed.begin(), changed.end());
    sort_unique(needed);

    const SavedValues trial(space, region, values_);
    before.restore(region, values_);
    if (std::includes(reached.begin(), reached.end(), needed.begin(), needed.end())) {
      trial.restore(faces().region_round(needed), values_);
      return needed;
    }
  }
}

std::vector<FaceId> Interpolant::change(PatchSurface& surface,
                                        const std::vector<VertexChange>& changes,
                                        double tolerance) {
  std::vector<VertexId> vertices;
  for (const VertexChange& change : changes) {
    take(change);
    vertices.push_back(change.vertex);
  }
  problem_.update_locks(vertices);

  if (optimised_kinds(problem_.options.optimised) == 0) {
    vertices = widened(surface.topology, vertices, 1);
    set_defaults(problem_, faces().region_round(vertices), values_);
  } else {
    vertices = solve_round(vertices, tolerance, surface);
  }

  std::vector<FaceId> faces = faces_round(surface.topology, vertices);
  parallel_for(faces, [&](FaceId f) {
    write_face(f, surface);
    measure_energy(f);
  });
  return faces;
}

}  // namespace fairshell::g1
