#include "commands/height_flags.hpp"

#include <algorithm>
#include <cmath>

#include "commands/option_flags.hpp"

namespace fairshell {

FlagGroup height_flags(HeightSettings& settings) {
  HeightOptions& options = settings.options;
  const auto read_columns = [&settings](const std::string& text) {
    const std::vector<std::string> names = list_items(text);
    if (names.size() != 3 || std::count(names.begin(), names.end(), "") > 0) {
      reject("give three names or numbers with commas between");
    }
    settings.columns = {names[0], names[1], names[2]};
  };
  const Objection without_tension = [&options] {
    return options.tension > 0 ? "has no effect with --tension" : "";
  };
  return {
      "Heights",
      {{"columns", "X,Y,Z",
        "Names from the header, or numbers from 1. By default found by name or by order.",
        read_columns},
       number_flag("base", "Z", "Close the face into a solid, with a floor at this height.",
                   options.base),
       number_flag("smoothing", "LENGTH",
                   "For noisy data: damp ripples shorter than this. By default the face passes "
                   "through every point.",
                   options.smoothing, not_negative),
       number_flag("tension", "T",
                   "Pull the face taut, so that it overshoots less beside steps: from 0, the thin "
                   "plate and the default, to below 1.",
                   options.tension, {0, std::nextafter(1.0, 0.0), "a number from 0 to below 1"}),
       scheme_flag(options.scheme).unless(without_tension),
       choice_flag(
           "faces",
           "bezier gives the polynomial pieces. The others, and the default, give one face. "
           "With cad, the base and the walls are planes.",
           options.layout, layout_choices),
       tolerance_flag(options.tolerance).unless(without_tension),
       threads_flag(options.threads)}};
}

}  // namespace fairshell
