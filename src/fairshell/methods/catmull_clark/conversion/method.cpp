#include "fairshell/methods/catmull_clark/conversion/method.hpp"

#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

std::string places_text(const std::vector<SingularPoint>& points, int first_number) {
  const SingularPoint& first = points.front();
  const std::string vertex = first.vertex.valid()
                                 ? "vertex " + std::to_string(first.vertex.index() + first_number) +
                                       ", whose limit point is "
                                 : "the one at ";
  return counted(points.size(), "vertex", "vertices") + (points.size() == 1 ? ": " : ", such as ") +
         vertex + to_text(first.position);
}

MethodResult limit_surface(const Job& job) {
  LimitPatches conversion = convert_to_patches(
      job.mesh.cage, {job.tolerance(), SemiSharpCreases::sharpen, {}, job.options.continuity},
      job.progress);
  add_to_report(conversion, job.report);
  return {std::move(conversion.surface), job.mesh.cage};
}

}  // namespace

void add_to_report(const LimitPatches& conversion, Report& report) {
  report.max_deviation = conversion.max_deviation;
  report.sharpened_edges = conversion.sharpened_edges;
  report.singular_points = conversion.singular_points;
  if (conversion.sharpened_edges > 0) {
    report.warn(Severity::note, counted(conversion.sharpened_edges, "semi-sharp edge") +
                                    " became sharp, because the rounding is within the tolerance; "
                                    "a smaller tolerance keeps it");
  }
  const int first_number = conversion.surface.provenance.first_number;
  if (!conversion.singular_points.empty()) {
    report.warn(Severity::note, "the limit surface has no tangent plane at " +
                                    places_text(conversion.singular_points, first_number));
  }
  note_g1_points(conversion.g1_points, first_number, report);
}

void note_g1_points(const std::vector<SingularPoint>& points, int first_number, Report& report) {
  report.g1_points = points;
  if (points.empty()) return;
  report.warn(
      Severity::note,
      "the surface is G1 but not G2 round " + places_text(points, first_number) +
          "; G2 cannot hold at a tip or a vertex of two edges, at the end of a crease, or at an "
          "irregular vertex on a crease or a boundary");
}

constexpr MethodDescription limit_method = [] {
  MethodDescription description{Method::limit, "limit", limit_surface};
  description.interpolates = false;
  description.has_control_mesh = true;
  description.best_continuity = Continuity::g2;
  return description;
}();

}  // namespace fairshell
