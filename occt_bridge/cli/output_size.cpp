#include "cli/output_size.hpp"

#include "fairshell/occt/detail/writers.hpp"
#include "fairshell/pipeline/methods.hpp"

namespace fairshell {
namespace {

long long fewest_charts(const Mesh& mesh, const RepairOptions& repair) {
  long long charts = 0;
  std::vector<bool> is_hole(mesh.faces.count());
  for (const FaceId hole : mesh.holes) is_hole.at(hole.index()) = true;
  for (const FaceId f : mesh.faces.ids()) {
    const int sides = mesh.faces[f].size();
    if (!is_hole[f.index()]) charts += sides == 4 ? 1 : sides;
  }
  // At best two triangles, with three charts each, become one quad.
  return repair.join_triangles ? charts / 6 : charts;
}

void check_bezier_layout(Limit limit, long long count) {
  limit.advice = "use --faces packed";
  limit.check(count, "with a face for each Bézier patch, the shape");
}

}  // namespace

void check_output_size(const Mesh& mesh, const Options& options,
                       const std::vector<std::string>& files) {
  if (options.layout != Layout::bezier || !options.thin_plate.region.empty()) return;
  const auto [per_chart, degree] = description_of(options.method).least_patches;
  const long long faces = fewest_charts(mesh, options.repair) * per_chart;
  const long long poles = faces * (degree + 1) * (degree + 1);

  check_bezier_layout(limits::shape_faces, faces);
  for (const std::string& file : files) {
    if (shape_format(file) == ShapeFormat::step) check_bezier_layout(limits::step_poles, poles);
    if (shape_format(file) == ShapeFormat::iges) check_bezier_layout(limits::iges_poles, poles);
  }
}

}  // namespace fairshell
