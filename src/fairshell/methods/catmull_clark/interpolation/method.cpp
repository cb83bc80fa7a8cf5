#include "fairshell/methods/catmull_clark/interpolation/method.hpp"

#include <algorithm>
#include <iterator>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/conversion/method.hpp"
#include "fairshell/methods/catmull_clark/interpolation/conflict.hpp"
#include "fairshell/methods/catmull_clark/interpolation/fairness.hpp"
#include "fairshell/methods/catmull_clark/interpolation/unfold.hpp"
#include "fairshell/untangle/reporting.hpp"
#include "fairshell/untangle/untangle.hpp"

namespace fairshell::interpolation {
namespace {

LimitPatches convert_net(const ControlNet& net, const std::vector<Demand>& demands, const Job& job,
                         const Progress& progress) {
  ConversionOptions options{
      job.tolerance(), SemiSharpCreases::keep_round, {}, job.options.continuity};
  for (const Demand& demand : demands) options.exact_points.push_back(demand.at);
  LimitPatches conversion = convert_to_patches(net.cage, options, progress);
  conversion.surface = over_base(std::move(conversion.surface), net);
  return conversion;
}

LimitPatches convert_solution(const Solution& solution, const Job& job, const Progress& progress) {
  return convert_net(solution.net, solution.feasible.requirements().demands, job, progress);
}

/// Keeps the paper's result unless the converted surface then has fewer folds.
void remove_folds_from(LimitPatches& conversion, Solution& solution, const Job& job) {
  const std::vector<FaceId> all = all_faces(conversion.surface.topology);
  const std::vector<FaceId> at_first = folded_faces(conversion.surface, all);
  if (at_first.empty()) return;
  const Cage& mesh = job.mesh.cage;
  const Progress progress = job.progress.part(0.6, 1, "removing folds");
  IdVector<VertexId, Point> folded_points = solution.net.cage.points;
  unfold(solution, mesh, at_first, conversion.surface.singular_vertices, progress.part(0, 0.8));
  LimitPatches unfolded = convert_solution(solution, job, progress.part(0.8, 1));
  const std::vector<FaceId> left = folded_faces(unfolded.surface, all);
  if (left.size() >= at_first.size()) {
    solution.net.cage.points = std::move(folded_points);
    return;
  }
  conversion = std::move(unfolded);

  std::vector<FaceId> mended;
  std::set_difference(at_first.begin(), at_first.end(), left.begin(), left.end(),
                      std::back_inserter(mended));
  report_mended(conversion.surface, mesh, std::move(mended), job.report);
  if (job.options.method != Method::fair) return;
  job.report.energy =
      Fairness(solution.net, mesh, job.options.fair).value(solution.net.cage.points);
}

Solution checked(Solution solution, Report& report) {
  check_tangents(solution.net, solution.feasible.requirements().demands, report);
  return solution;
}

constexpr MethodDescription described(Method id, std::string_view name, ConstraintKinds honours) {
  MethodDescription description{id, name, interpolate};
  description.honours = honours;
  description.has_control_mesh = true;
  description.best_continuity = Continuity::g2;
  return description;
}

}  // namespace

MethodResult interpolate(const Job& job) {
  const Job solving{job.input, job.mesh, job.options, job.report, job.progress.part(0, 0.45)};
  const Progress converting = job.progress.part(0.45, 0.6, "converting");
  if (job.options.method == Method::direct) {
    ControlNet net(direct_control(solving), 0);
    LimitPatches conversion = convert_net(net, {}, job, converting);
    add_to_report(conversion, job.report);
    return {std::move(conversion.surface), std::move(net.cage)};
  }

  Solution solution =
      checked(job.options.method == Method::fair ? solve_fair(solving) : solve_similar(solving),
              job.report);
  LimitPatches conversion = convert_solution(solution, job, converting);
  if (job.options.folds == FoldPolicy::remove) remove_folds_from(conversion, solution, job);
  add_to_report(conversion, job.report);
  return {std::move(conversion.surface), std::move(solution.net.cage)};
}

constexpr MethodDescription direct_method = described(Method::direct, "direct", {});
constexpr MethodDescription fair_method = described(Method::fair, "fair", {true, true, true, true});
constexpr MethodDescription similar_method =
    described(Method::similar, "similar", {true, true, true, false});

}  // namespace fairshell::interpolation
