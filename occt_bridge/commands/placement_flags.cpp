#include "commands/placement_flags.hpp"

#include "commands/option_flags.hpp"
#include "fairshell/pipeline/motion.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {

const Choices<UpAxis> up_choices = {{"x", UpAxis::x}, {"y", UpAxis::y}, {"z", UpAxis::z}};

namespace {

/// In metres from the origin along each axis: the end of Parasolid's space.
constexpr double kernel_reach = 500;

double metres_in(Unit unit) {
  return unit == Unit::metre        ? 1
         : unit == Unit::inch       ? 0.0254
         : unit == Unit::centimetre ? 0.01
                                    : 0.001;
}

/// `box` holds the input as the file has it.
Motion motion_for(const PlacementSettings& settings, const Box& box) {
  Motion motion{settings.up.value_or(UpAxis::z)};
  if (settings.centre && !box.isEmpty()) motion.shift -= motion.turned(box.center());
  return motion;
}

void hint_at_centre(const Box& box, Unit unit, std::vector<Warning>& warnings) {
  if (box.isEmpty()) return;
  const double metres = metres_in(unit);
  const double reach = metres * box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
  const double centred_reach = metres * box.sizes().maxCoeff() / 2;
  // A model that is merely large gains nothing by a shift.
  if (reach <= std::max(kernel_reach, 2 * centred_reach)) return;
  warnings.push_back({Severity::note, "the model reaches " + to_text(reach / 1000) +
                                          " km from the origin, and many CAD programs end at " +
                                          to_text(kernel_reach) +
                                          " m; to move it there, give --centre"});
}

}  // namespace

std::optional<Vector> PlacementSettings::place(Mesh& mesh, Options& options,
                                               std::optional<Unit> unit) const {
  if (!unit && !mesh.unit && mesh.likely_unit.value_or(Unit::millimetre) != Unit::millimetre) {
    const std::string name = name_of(*mesh.likely_unit, unit_choices);
    mesh.warnings.push_back(
        {Severity::note, "the numbers were taken as mm, but a comment in the file says " + name +
                             "; to follow it, give --unit " + name});
  }
  if (!up && mesh.up_axis.value_or(UpAxis::z) != UpAxis::z) {
    const std::string name = name_of(*mesh.up_axis, up_choices);
    mesh.warnings.push_back(
        {Severity::note,
         "the file has " + name +
             " upward, and most CAD programs z; to stand the model upright, give --up " + name});
  }
  Box box;
  for (int i = 0; i < mesh.faces.corner_count(); ++i)
    box.extend(mesh.points[mesh.faces.corner_vertex(i)]);
  if (!centre)
    hint_at_centre(box, unit.value_or(mesh.unit.value_or(Unit::millimetre)), mesh.warnings);
  if (!up && !centre) return std::nullopt;
  const Motion motion = motion_for(*this, box);
  motion.apply(mesh);
  motion.apply(options);
  return centre ? std::optional(motion.shift) : std::nullopt;
}

std::optional<Vector> PlacementSettings::place(HeightSamples& samples, HeightOptions& options,
                                               std::optional<Unit> unit) const {
  Box box;
  for (const HeightSample& sample : samples.points) box.extend(sample.position);
  if (!centre) hint_at_centre(box, unit.value_or(Unit::millimetre), samples.warnings);
  if (!up && !centre) return std::nullopt;
  const Motion motion = motion_for(*this, box);
  motion.apply(samples);
  if (options.base) *options.base += motion.shift.z();
  return centre ? std::optional(motion.shift) : std::nullopt;
}

FlagGroup placement_flags(PlacementSettings& settings) {
  return {"Placement",
          {choice_flag(
               "up", "The file's upward axis, which is turned to z. By default nothing is turned.",
               settings.up, up_choices),
           switch_flag(
               "centre",
               "Move the middle of the input's bounding box to the origin, and report the shift.",
               settings.centre, true)}};
}

}  // namespace fairshell
