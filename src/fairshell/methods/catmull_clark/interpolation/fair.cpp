// The method `fair` (Halstead, Kass and DeRose 1993). Subdividing the cage twice gives every vertex
// control points of its own, so all positions and normals can be met. The many points left over
// take the values of least membrane and bending energy.
#include "fairshell/mesh/components.hpp"
#include "fairshell/methods/catmull_clark/interpolation/coarse_correction.hpp"
#include "fairshell/methods/catmull_clark/interpolation/fairness.hpp"
#include "fairshell/methods/catmull_clark/interpolation/method.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

constexpr int fair_levels = 2;
constexpr StoppingRule fair_stop{1e-8, 0, 5000};
/// A face whose normal has turned by more than 120° has been turned over, and not merely tilted.
constexpr double overturned_cosine = -0.5;

/// The energy round a pole takes time as the cube of its valence.
constexpr Limit fair_valence{256, "edges that the method fair allows",
                             "use the method g1 or similar"};

/// A face that keeps less of its area than this has collapsed.
constexpr double least_area_kept = 0.05;

void check_poles(const Cage& cage) {
  const Topology& topology = cage.topology;
  for (const VertexId v : topology.vertices()) {
    if (!fair_valence.allows(topology.valence(v))) fair_valence.refuse(cage.describe(v));
  }
  for (const FaceId f : topology.faces()) {
    if (!fair_valence.allows(topology.side_count(f))) fair_valence.refuse(cage.describe(f));
  }
}

IdVector<FaceId, Vector> area_vectors(const ControlNet& net) {
  IdVector<FaceId, Vector> areas(net.base().topology.face_count(), Vector::Zero());
  for (const FaceId f : net.real_faces) areas[net.base_faces[f]] += net.cage.area_vector(f);
  return areas;
}

/// Energy falls with size, so what no vertex holds open shrinks, flattens or turns over. Returns a
/// face of each component in which that happened, and all their faces in `faces`.
std::vector<FaceId> collapsed_components(const Solution& solution,
                                         const IdVector<FaceId, Vector>& areas_before,
                                         std::vector<FaceId>& faces) {
  const Topology& topology = solution.net.base().topology;
  const IdVector<FaceId, Vector> areas = area_vectors(solution.net);
  const auto has_collapsed = [&](FaceId f) {
    const FaceList::Loop loop = topology.vertices(f);
    const auto is_held = [&](VertexId v) { return solution.feasible.locks().is_held(v); };
    return !std::all_of(loop.begin(), loop.end(), is_held) &&
           (areas[f].norm() < least_area_kept * areas_before[f].norm() ||
            areas[f].normalized().dot(areas_before[f].normalized()) < overturned_cosine);
  };
  std::vector<FaceId> witnesses;
  for (const std::vector<FaceId>& component : connected_components(topology).faces) {
    const auto witness = std::find_if(component.begin(), component.end(), has_collapsed);
    if (witness == component.end()) continue;
    witnesses.push_back(*witness);
    faces.insert(faces.end(), component.begin(), component.end());
  }
  return witnesses;
}

class FairSolver {
 public:
  FairSolver(const Job& job, Solution& solution)
      : job_(job),
        solution_(solution),
        scale_(job.options.fair.membrane + job.options.fair.bending),
        weights_{job.options.fair.membrane / scale_, job.options.fair.bending / scale_},
        fairness_(solution.net, job.mesh.cage, weights_),
        energy_{[this](const Eigen::VectorXd& x, Eigen::VectorXd& y) { fairness_.apply(x, y); },
                fairness_.diagonal(), coarse_correction(solution, job.mesh.cage, weights_)},
        rest_(solution.net.cage.points.size(), solution.feasible.requirements().origin) {}

  void solve() {
    const bool converged =
        job_.options.constraints.interpolated ? solve_without_collapse() : descend(0.1, 1);
    if (!converged) warn_of_early_stop(job_.report);
    job_.report.energy = scale_ * fairness_.value(solution_.net.cage.points);
  }

 private:
  bool descend(double from, double to) {
    solution_.feasible.satisfy(solution_.net);
    return minimise(energy_, rest_, fair_stop, job_.progress.part(from, to), solution_);
  }

  /// A component that collapses is solved again, for the least energy of its change from the start.
  bool solve_without_collapse() {
    ControlNet& net = solution_.net;
    const IdVector<VertexId, Point> start = net.cage.points;
    const IdVector<FaceId, Vector> areas = area_vectors(net);
    const bool converged = descend(0.1, 0.6);
    std::vector<FaceId> faces;
    const std::vector<FaceId> witnesses = collapsed_components(solution_, areas, faces);
    if (witnesses.empty()) return converged;

    for (const FaceId base_face : faces) {
      for (const FaceId f : net.faces_in(base_face)) {
        for (const VertexId v : net.cage.topology.vertices(f))
          net.cage.points[v] = rest_[v] = start[v];
      }
    }
    job_.report.warn(
        Severity::note,
        "too few vertices are interpolated to hold " + counted(witnesses.size(), "component") +
            " open, as at " + job_.mesh.cage.describe(witnesses.front()) +
            "; there the mesh's own limit surface is bent as little as possible instead");
    return descend(0.6, 1);
  }

  const Job& job_;
  Solution& solution_;
  /// The weights are brought to a sum of 1.
  double scale_;
  FairOptions weights_;
  Fairness fairness_;
  Quadratic energy_;
  IdVector<VertexId, Point> rest_;
};

/// Local fairing smooths a part of the unfaired interpolant, as in the paper's figure 6.
Cage unfaired_cage(const Job& job) {
  if (!job.options.constraints.faired_region) return job.mesh.cage;
  return direct_control({job.input, job.mesh, job.options, job.report, job.progress.part(0, 0.1)});
}

}  // namespace

Solution solve_fair(const Job& job) {
  check_poles(job.mesh.cage);
  ControlNet net(unfaired_cage(job), fair_levels);
  FeasibleSet feasible(net, requirements_of(job, net));
  Solution solution{std::move(net), std::move(feasible)};
  FairSolver(job, solution).solve();
  return solution;
}

}  // namespace fairshell::interpolation
