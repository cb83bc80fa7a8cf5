// The part of Interpolant that follows a moving vertex.
#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/g1/defaults.hpp"
#include "fairshell/methods/g1/interpolant.hpp"
#include "fairshell/methods/g1/solver.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// Each solve starts from the last one's result and mends its error too, so little is needed.
constexpr StoppingRule trial_stop{1e-3};
constexpr StoppingRule final_stop{1e-5};

int optimised_kinds(const Freedoms& optimised) {
  const std::array kinds{optimised.vertex, optimised.twist, optimised.edge, optimised.face};
  return static_cast<int>(std::count(kinds.begin(), kinds.end(), true));
}

/// Puts a region's unknowns back as they were when it goes out of scope.
class Trial {
 public:
  Trial(const Space& space, const Region& region, std::vector<Vector>& values) : values_(values) {
    const auto save = [&](const Block& block) {
      for (int i = block.first; i < block.first + block.size; ++i)
        saved_.emplace_back(i, values[i]);
    };
    for (const VertexId v : region.vertices) save(space.unknowns(v));
    for (const EdgeId e : region.edges) save(space.unknowns(e));
    for (const FaceId f : region.quads) save(space.unknowns(f));
  }
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() {
    for (const auto& [i, value] : saved_) values_[i] = value;
  }

 private:
  std::vector<Vector>& values_;
  std::vector<std::pair<int, Vector>> saved_;
};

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

// A trial solve is compared with the surface as it stands, and reaches past what is kept. So many
// small moves, each within the tolerance, cannot add up unnoticed.
std::vector<VertexId> Interpolant::vertices_to_solve(const std::vector<VertexId>& changed,
                                                     double tolerance,
                                                     const PatchSurface& surface) {
  const Topology& topology = surface.topology;
  for (int rings = 5;; rings *= 2) {
    const std::vector<VertexId> reached = widened(topology, changed, rings);
    const Region region = region_round(reached);
    const Trial trial(problem_.space, region, values_);
    minimise_energy(problem_, region, values_, trial_stop);

    std::vector<FaceId> moved;
    for (const FaceId f : faces_round(topology, reached)) {
      const IdRange<ChartId> charts = surface.charts.of(f);
      for (int place = 0; place < charts.size(); ++place) {
        if (differ(surface.pieces[charts[place]], chart_pieces(f, place), tolerance))
          moved.push_back(f);
      }
    }
    std::vector<VertexId> needed = vertices_of(topology, moved);
    needed.insert(needed.end(), changed.begin(), changed.end());
    sort_unique(needed);
    if (std::includes(reached.begin(), reached.end(), needed.begin(), needed.end())) return needed;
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
  // The defaults honour a new normal, which the solver then keeps.
  set_defaults(problem_, region_round(vertices), values_);

  if (optimised_kinds(problem_.options.optimised) == 0) {
    vertices = widened(surface.topology, vertices, 1);
    set_defaults(problem_, region_round(vertices), values_);
  } else {
    vertices = vertices_to_solve(vertices, tolerance, surface);
    minimise_energy(problem_, region_round(vertices), values_, final_stop);
  }

  std::vector<FaceId> faces = faces_round(surface.topology, vertices);
  parallel_for(faces, [&](FaceId f) {
    write_face(f, surface);
    measure_energy(f);
  });
  return faces;
}

}  // namespace fairshell::g1
