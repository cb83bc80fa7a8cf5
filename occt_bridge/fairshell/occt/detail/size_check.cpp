// Open CASCADE's writers take a file's unit and the scale of its numbers from separate settings,
// and its versions disagree on which. Reading a file back would not settle it, since the readers
// share those settings. So a sample with known points is written in the same way as the user's
// shape, and its text is read here, by the standards' rules alone. The user's shape itself would
// not serve: neither format keeps every vertex of every shape, and on a grid one vertex can be ten
// times another.
#include "fairshell/occt/detail/size_check.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <sstream>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <Precision.hxx>
#include <TopoDS_Face.hxx>

#include "fairshell/io/words.hpp"
#include "fairshell/occt/detail/geometry.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// One for each of two parts, since a writer may change its scale after the first. They have few
/// digits, so every format holds them exactly.
constexpr std::array<std::array<double, 3>, 2> known_points{
    {{12.25, 34.5, 56.75}, {21.25, 43.5, 65.75}}};

/// The unit, in millimetres, that stands for one which is missing or not understood.
constexpr double unknown_unit = 0;

double millimetres_in(Unit unit) {
  constexpr std::array<double, 4> lengths{1, 10, 1000, 25.4};
  return lengths[static_cast<int>(unit)];
}

/// Equal but for the digits that a file drops.
bool agree(double a, double b) {
  constexpr double rounding = 1e-9;
  return std::abs(a - b) <= rounding * std::abs(b);
}

TopoDS_Face unit_square_at(const std::array<double, 3>& corner) {
  BezierPatch patch(1, 1);
  for (const int i : {0, 1}) {
    for (const int j : {0, 1}) patch.pole(i, j) = {corner[0] + i, corner[1] + j, corner[2]};
  }
  return BRepBuilderAPI_MakeFace(bezier_surface(patch), ::Precision::Confusion()).Face();
}

/// What a file's text says of its size.
struct WrittenSize {
  /// In millimetres, for each time that it states one.
  std::vector<double> units;
  /// The fields of its entities, in order. Those that are no number are empty.
  std::vector<std::optional<double>> numbers;

  void add_numbers(std::string_view fields) {
    while (!fields.empty()) numbers.push_back(parse_number(trimmed(take_until(fields, ','))));
  }

  bool holds(const std::array<double, 3>& point) const {
    const auto same = [](std::optional<double> a, double b) { return a && agree(*a, b); };
    return std::search(numbers.begin(), numbers.end(), point.begin(), point.end(), same) !=
           numbers.end();
  }
};

/// The text after `opening` and up to the next closing bracket. Empty if there is no such opening.
std::string_view enclosed_by(std::string_view text, std::string_view opening) {
  const std::size_t start = text.find(opening);
  if (start == text.npos) return {};
  text.remove_prefix(start + opening.size());
  return take_until(text, ')');
}

/// By their names, such as "#12".
using StepEntities = std::map<std::string_view, std::string_view>;

std::string_view step_entity(const StepEntities& entities, std::string_view name) {
  const auto found = entities.find(name);
  return found == entities.end() ? std::string_view() : found->second;
}

double si_unit_length(std::string_view entity) {
  const std::string_view unit = enclosed_by(entity, "SI_UNIT(");
  if (unit == ".MILLI.,.METRE.") return millimetres_in(Unit::millimetre);
  if (unit == ".CENTI.,.METRE.") return millimetres_in(Unit::centimetre);
  return unit == "$,.METRE." ? millimetres_in(Unit::metre) : unknown_unit;
}

/// An inch is CONVERSION_BASED_UNIT('INCH',#1), where #1 is LENGTH_MEASURE_WITH_UNIT(25.4,#2) and
/// #2 is an SI unit. The number may also be written LENGTH_MEASURE(25.4).
double step_unit_length(const StepEntities& entities, std::string_view entity) {
  const auto after_last = [](char mark, std::string_view text) {
    return text.substr(text.rfind(mark) + 1);
  };
  const std::string_view conversion = enclosed_by(entity, "CONVERSION_BASED_UNIT(");
  if (conversion.empty()) return si_unit_length(entity);
  std::string_view measure = step_entity(entities, after_last(',', conversion));
  std::string_view number = after_last('(', take_until(measure, ','));
  return parse_number(take_until(number, ')')).value_or(unknown_unit) *
         si_unit_length(step_entity(entities, take_until(measure, ')')));
}

WrittenSize size_in_step(std::string text) {
  text.erase(std::remove_if(text.begin(), text.end(), is_blank), text.end());
  StepEntities entities;
  for (std::string_view rest = text; !rest.empty();) {
    std::string_view entity = take_until(rest, ';');
    const std::string_view name = take_until(entity, '=');
    entities[name] = entity;
  }
  WrittenSize size;
  for (const auto& [name, entity] : entities) {
    size.add_numbers(enclosed_by(entity, "CARTESIAN_POINT('',("));
    std::string_view units = enclosed_by(entity, "GLOBAL_UNIT_ASSIGNED_CONTEXT((");
    while (!units.empty()) {
      const std::string_view unit = step_entity(entities, take_until(units, ','));
      if (unit.find("LENGTH_UNIT(") != unit.npos) {
        size.units.push_back(step_unit_length(entities, unit));
      }
    }
  }
  return size;
}

/// The first columns of the lines that bear a section's letter, joined.
std::string iges_section(std::string_view text, char letter, std::size_t columns) {
  constexpr std::size_t letter_column = 72;
  std::string section;
  while (!text.empty()) {
    const std::string_view line = take_until(text, '\n');
    if (line.size() > letter_column && line[letter_column] == letter) {
      section += line.substr(0, columns);
    }
  }
  return section;
}

/// The global section gives a scale in its 13th field and a unit's code in its 14th. Its texts
/// begin with their length, as in "3Ha,b", and may hold commas.
double iges_unit_length(std::string_view global) {
  constexpr int fields_before_scale = 12;
  for (int field = 0; field < fields_before_scale; ++field) {
    global = trimmed(global);
    const std::size_t digits = global.find_first_not_of("0123456789");
    if (digits != global.npos && global[digits] == 'H') {
      const std::size_t length = parse_integer(global.substr(0, digits)).value_or(0);
      global.remove_prefix(std::min(global.size(), digits + 1 + length));
    }
    take_until(global, ',');
  }
  const double scale = parse_number(trimmed(take_until(global, ','))).value_or(1);
  const std::map<std::string_view, Unit> codes{
      {"1", Unit::inch}, {"2", Unit::millimetre}, {"6", Unit::metre}, {"10", Unit::centimetre}};
  const auto unit = codes.find(trimmed(take_until(global, ',')));
  return unit == codes.end() ? unknown_unit : millimetres_in(unit->second) / scale;
}

WrittenSize size_in_iges(const std::string& text) {
  constexpr std::size_t global_columns = 72;
  constexpr std::size_t parameter_columns = 64;
  WrittenSize size;
  size.units = {iges_unit_length(iges_section(text, 'G', global_columns))};
  size.add_numbers(iges_section(text, 'P', parameter_columns));
  return size;
}

}  // namespace

void check_written_size(ShapeFormat format, const ExportOptions& options,
                        const std::function<void(const Export&)>& write) {
  std::vector<NamedShape> parts;
  parts.reserve(known_points.size());
  for (const auto& point : known_points) parts.push_back({"sample", unit_square_at(point)});
  std::ostringstream text;
  text.imbue(std::locale::classic());
  write({parts, options, "sample", text, {}});

  const bool is_step = format == ShapeFormat::step;
  const WrittenSize size = is_step ? size_in_step(text.str()) : size_in_iges(text.str());
  const auto refuse = [&](const std::string& fault) {
    throw Error(ErrorCode::kernel_failed, std::string("this version of Open CASCADE would write ") +
                                              (is_step ? "STEP" : "IGES") +
                                              " at the wrong size: it " + fault +
                                              "; try millimetres or another format");
  };
  if (size.units.empty()) refuse("states no unit");
  const double wanted = millimetres_in(options.unit);
  for (const double unit : size.units) {
    if (agree(unit, wanted)) continue;
    refuse("states " +
           (unit == unknown_unit ? "an unknown unit" : "a unit of " + to_text(unit) + " mm") +
           " in place of " + to_text(wanted) + " mm");
  }
  for (const auto& point : known_points) {
    if (!size.holds(point)) refuse("rescales the coordinates");
  }
}

}  // namespace fairshell
