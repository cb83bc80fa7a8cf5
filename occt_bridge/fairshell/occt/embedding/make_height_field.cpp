#include "fairshell/methods/thin_plate/height_surface.hpp"
#include "fairshell/occt/embedding/shape_stage.hpp"
#include "fairshell/occt/make_shape.hpp"

namespace fairshell {

Report MakeHeightField::Perform(const ProgressCallback& callback) {
  const Progress progress(callback);
  Report report;
  const PatchSurface surface = height_surface(samples_, options_, report, progress.part(0, 0.8));
  std::optional<ShellBuilder> builder;
  myShape = shape_stage(options_.threads, report, [&]() -> const ShellBuilder& {
    return builder.emplace(surface, options_.layout, std::vector<Part>(),
                           progress.part(0.8, 1, "building the shape"),
                           Leeway{0, report.max_deviation.value_or(0)});
  });
  return report;
}

}  // namespace fairshell
