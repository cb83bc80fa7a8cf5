#include "commands/fit_flags.hpp"

namespace fairshell {

SurfaceSettings fit_settings() {
  SurfaceSettings settings;
  settings.options.method = Method::fit;
  settings.options.layout = Layout::cad;
  return settings;
}

Flag fill_holes_flag(FitOptions& options) {
  return number_flag("fill-holes", "SIZE",
                     "Close smoothly the holes that are at most this wide, in model units.",
                     options.fill_holes, positive);
}

std::vector<FlagGroup> fit_flags(SurfaceSettings& settings) {
  Options& options = settings.options;
  Flag tolerance = tolerance_flag(options.tolerance);
  tolerance.help =
      "How far the surface and the mesh may lie from one another, in model units. By default 1e-3 "
      "of the bounding box's diagonal.";
  std::vector<FlagGroup> groups{
      {"Surface",
       {tolerance, fill_holes_flag(options.fit),
        choice_flag("faces", "What one face covers. By default cad.", options.layout,
                    layout_choices),
        continuity_flag(options.continuity), threads_flag(options.threads)}},
      {"Sharp edges", {}},
      {"Repair", {}}};
  for (Flag& flag : crease_flags(options.creases).flags) {
    if (flag.name == "crease-angle")
      flag.help += " By default sharp edges are found; 180 finds none.";
    if (flag.name != "boundary") groups[1].flags.push_back(flag);
  }
  for (const Flag& flag : repair_flags(options.repair).flags) {
    if (flag.name != "join-triangles") groups[2].flags.push_back(flag);
  }
  return groups;
}

}  // namespace fairshell
