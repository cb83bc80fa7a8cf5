#include "cli/picture_flags.hpp"

#include "commands/values.hpp"
#include "fairshell/render/camera.hpp"

namespace fairshell {
namespace {

std::vector<double> read_numbers(const std::string& text, std::size_t count) {
  std::vector<double> numbers;
  for (const std::string& item : list_items(text)) numbers.push_back(read_number(item));
  if (numbers.size() != count)
    reject("give " + std::to_string(count) + " numbers with commas between");
  return numbers;
}

View read_view(const std::string& text) {
  if (text.find(',') == std::string::npos) {
    return read_choice(text, Choices<View>{{"front", {0, 0}},
                                           {"right", {90, 0}},
                                           {"back", {180, 0}},
                                           {"left", {270, 0}},
                                           {"top", {0, 90}},
                                           {"bottom", {0, -90}}});
  }
  const std::vector<double> angles = read_numbers(text, 2);
  return {angles[0], angles[1]};
}

FlagGroup camera_flags(RenderOptions& options) {
  const auto read_size = [&options](const std::string& text) {
    const std::size_t times = text.find('x');
    options.width = read_integer(text.substr(0, times), 1);
    options.height =
        times == std::string::npos ? options.width : read_integer(text.substr(times + 1), 1);
    check(options);
  };
  const auto read_focus = [&options](const std::string& text) {
    const std::vector<double> ball = read_numbers(text, 4);
    options.focus = {Point(ball.data()), ball[3]};
    check(options);
  };
  const auto read_eye = [&options](const std::string& text) {
    options.view = read_view(text);
    check(options);
  };
  return {"Camera",
          {{"size", "WxH", "In pixels; one number for a square. By default 1000.", read_size},
           {"view", "AZIMUTH,ELEVATION",
            "Where the eye is, in degrees, or front, back, left, right, top or bottom. By default "
            "30,20.",
            read_eye},
           choice_flag("up", "The axis that points up. By default z.", options.up,
                       Choices<Axis>{{"x", Axis::x}, {"y", Axis::y}, {"z", Axis::z}}),
           {"focus", "X,Y,Z,RADIUS", "Fill the picture with this ball.", read_focus}}};
}

}  // namespace

std::vector<FlagGroup> picture_flags(PictureSettings& settings) {
  RenderOptions& options = settings.options;
  const auto read_file = [&settings](const std::string& file) {
    if (!settings.file.empty()) reject("only one picture is drawn");
    settings.file = read_file_name(file, ".png");
  };
  const Objection curvature_only = [&options] {
    return options.style == Style::curvature ? "" : "is for --style curvature";
  };
  const Objection stripes_only = [&options] {
    const bool striped = options.style == Style::zebra || options.style == Style::isophotes;
    return striped ? "" : "is for --style zebra or isophotes";
  };
  const FlagGroup picture = {
      "Picture",
      {{"output", "OUT.png", "The picture.", read_file, {}, "o", Occurs::at_least_once},
       choice_flag("style",
                   "By default shaded. Stripes break at a kink, and bend where the curvature "
                   "jumps. distance is from the mesh.",
                   options.style,
                   Choices<Style>{{"shaded", Style::shaded},
                                  {"isophotes", Style::isophotes},
                                  {"zebra", Style::zebra},
                                  {"curvature", Style::curvature},
                                  {"distance", Style::distance}}),
       {"stripes", "N", "The number of stripes in half a turn. By default 12.",
        [&options](const std::string& text) {
          options.stripes = read_integer(text, 1);
          check(options);
        },
        stripes_only},
       choice_flag("curvature", "By default mean.", options.curvature,
                   Choices<CurvatureKind>{{"mean", CurvatureKind::mean},
                                          {"gaussian", CurvatureKind::gaussian}})
           .unless(curvature_only),
       number_flag("curvature-range", "K",
                   "The scale runs from -K to K. By default it holds nine tenths of what is seen.",
                   options.curvature_range, positive)
           .unless(curvature_only),
       number_flag("distance-range", "D",
                   "The scale runs from -D to D. By default it holds all that is seen.",
                   options.distance_range, positive)
           .unless([&options] {
             return options.style == Style::distance ? "" : "is for --style distance";
           }),
       switch_flag("edges", "Draw the edges of the B-rep's faces.", settings.edges, true),
       switch_flag("mark-folds", "Ring the folds and intersections.", settings.faults, true)}};
  return {picture, camera_flags(options)};
}

}  // namespace fairshell
