#include "fairshell/io/constraints/constraint_file.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <nlohmann/json.hpp>

#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

using Json = nlohmann::json;
using Keys = std::initializer_list<std::string_view>;

constexpr int newest_version = 1;

/// In ASCII, so that a look-alike letter shows, and short enough for a message.
std::string in_quotes(const std::string& text) {
  constexpr std::size_t longest = 40;
  const std::string shown = Json(text).dump(-1, ' ', true, Json::error_handler_t::replace);
  return shown.size() <= longest ? shown : shown.substr(0, longest) + "...\"";
}

/// The library's account of a fault, without its prefix and its quotation of the file.
std::string reason_of(const Json::exception& error) {
  std::string reason = error.what();
  const std::size_t dash = reason.find(" - ");
  reason.erase(0, dash != std::string::npos ? dash + 3 : reason.find("] ") + 2);
  return reason.substr(0, std::min<std::size_t>(reason.find("; last read"), 120));
}

/// The parser would keep only the last value of a repeated key. This pass keeps nothing, because
/// with a callback the time to fill an array grows as the square of its length.
void refuse_repeated_keys(const TextFile& file) {
  std::vector<std::set<std::string>> open_objects;
  const auto watch = [&](int /*depth*/, Json::parse_event_t event, Json& item) {
    using Event = Json::parse_event_t;
    if (event == Event::object_start) open_objects.emplace_back();
    if (event == Event::object_end) open_objects.pop_back();
    if (event == Event::key && !open_objects.back().insert(item.get<std::string>()).second) {
      throw Error(ErrorCode::malformed_file, file.name() + ": " +
                                                 in_quotes(item.get<std::string>()) +
                                                 " occurs twice in one object; merge the two");
    }
    return event == Event::object_start || event == Event::array_start || event == Event::key;
  };
  const Json nothing = Json::parse(file.text(), watch, true, true);
}

Json parse_json(const TextFile& file) {
  const std::string& text = file.text();
  try {
    refuse_repeated_keys(file);
    return Json::parse(text, nullptr, true, true);
  } catch (const Json::parse_error& error) {
    const auto end = text.begin() + std::clamp<std::size_t>(error.byte, 1, text.size()) - 1;
    file.fail_at(1 + static_cast<int>(std::count(text.begin(), end, '\n')),
                 "this is not JSON: " + reason_of(error));
  } catch (const Json::exception& error) {
    throw Error(ErrorCode::malformed_file, file.name() + ": " + reason_of(error));
  }
}

/// A value with the way to it, such as positions[2].u.
class Field {
 public:
  Field(const TextFile& file, const Json& value, std::string path = {})
      : file_(file), value_(value), path_(std::move(path)) {}

  [[noreturn]] void fail(const std::string& fault,
                         ErrorCode code = ErrorCode::malformed_file) const {
    throw Error(code, file_.name() + ": " + (path_.empty() ? "the file" : path_) + " " + fault);
  }

  void expect(bool holds, const std::string& kind) const {
    if (holds) return;
    const std::string found = value_.is_string()   ? in_quotes(value_.get<std::string>())
                              : value_.is_object() ? "an object"
                              : value_.is_array()  ? "a list of " + std::to_string(value_.size())
                                                   : value_.dump();
    fail("must be " + kind + ", but is " + found);
  }

  std::optional<Field> find(const std::string& key) const {
    expect(value_.is_object(), "an object in { }");
    const auto found = value_.find(key);
    if (found == value_.end()) return std::nullopt;
    return Field(file_, *found, path_.empty() ? key : path_ + "." + key);
  }

  Field operator[](const std::string& key) const {
    std::optional<Field> found = find(key);
    if (!found) fail("lacks " + in_quotes(key));
    return std::move(*found);
  }

  void allow_only(Keys keys) const {
    expect(value_.is_object(), "an object in { }");
    for (const auto& item : value_.items()) {
      if (std::find(keys.begin(), keys.end(), item.key()) != keys.end()) continue;
      std::string known;
      for (const std::string_view key : keys) known.append(known.empty() ? "" : ", ").append(key);
      fail("has the unknown key " + in_quotes(item.key()) + "; the keys here are " + known);
    }
  }

  std::vector<Field> items() const {
    expect(value_.is_array(), "a list in [ ]");
    std::vector<Field> fields;
    fields.reserve(value_.size());
    for (const Json& item : value_) {
      fields.emplace_back(file_, item, path_ + "[" + std::to_string(fields.size()) + "]");
    }
    return fields;
  }

  bool is(const char* word) const { return value_ == word; }

  double number() const {
    expect(value_.is_number(), "a number");
    return value_.get<double>();
  }

  double whole_number() const {
    expect(value_.is_number() && number() == std::floor(number()), "a whole number");
    return number();
  }

  Point point() const {
    expect(value_.is_array() && value_.size() == 3, "three numbers, [x, y, z]");
    const std::vector<Field> xyz = items();
    for (const Field& coordinate : xyz) {
      coordinate.expect(std::abs(coordinate.number()) <= limits::largest_coordinate,
                        "at most " + to_text(limits::largest_coordinate) + " in size");
    }
    return {xyz[0].number(), xyz[1].number(), xyz[2].number()};
  }

  Vector direction() const {
    Vector vector = point();
    if (vector == Vector::Zero()) fail("is zero, and so has no direction");
    return vector;
  }

 private:
  const TextFile& file_;
  const Json& value_;
  std::string path_;
};

class ConstraintReader {
 public:
  ConstraintReader(const Field& root, const Mesh& mesh)
      : root_(root), mesh_(mesh), first_number_(mesh.first_number) {}

  Constraints read() {
    read_header();
    Constraints result;
    for (const Field& entry : entries("vertex_normals", {"vertex", "normal"})) {
      result.vertex_normals.push_back({vertex(entry["vertex"]), entry["normal"].direction()});
    }
    read_points(result);
    result.interpolated = id_list("interpolated", &ConstraintReader::vertex);
    result.faired_region = id_list("faired_region", &ConstraintReader::face);
    for (const Field& entry : entries("creases", {"vertices", "sharpness"})) {
      for (const auto& [from, to] : path(entry["vertices"])) {
        result.creases.push_back({from, to, sharpness(entry)});
      }
    }
    for (const Field& entry : entries("corners", {"vertex", "sharpness"})) {
      result.corners.push_back({vertex(entry["vertex"]), sharpness(entry)});
    }
    for (const Field& entry : entries("cuts", {"vertices"})) {
      for (const Cut& cut : path(entry["vertices"])) result.cuts.push_back(cut);
    }
    return result;
  }

 private:
  /// The version comes first, since a newer file may well have other keys.
  void read_header() {
    if (!root_.find("version")) root_.fail("lacks a version; add \"version\": 1");
    const Field version = root_["version"];
    version.expect(version.whole_number() >= 1, "1 or more");
    if (version.number() > newest_version) {
      version.fail(to_text(version.number()) + " is newer than version " +
                       std::to_string(newest_version) + ", which this Fairshell reads; update it",
                   ErrorCode::unsupported_feature);
    }
    root_.allow_only({"version", "numbered_from", "vertex_normals", "positions", "normals",
                      "directions", "interpolated", "faired_region", "creases", "corners", "cuts"});
    if (const std::optional<Field> first = root_.find("numbered_from")) {
      first->expect(first->number() == 0 || first->number() == 1, "0 or 1");
      first_number_ = static_cast<int>(first->number());
    }
  }

  void read_points(Constraints& result) const {
    for (const Field& entry : entries("positions", {"face", "corner", "u", "v", "position"})) {
      result.positions.push_back({face_point(entry), entry["position"].point()});
    }
    for (const Field& entry : entries("normals", {"face", "corner", "u", "v", "normal"})) {
      result.normals.push_back({face_point(entry), entry["normal"].direction()});
    }
    for (const Field& entry :
         entries("directions", {"face", "corner", "u", "v", "along", "direction"})) {
      const Field along = entry["along"];
      along.expect(along.is("u") || along.is("v"), R"("u" or "v")");
      result.directions.push_back({face_point(entry), along.is("u") ? Parameter::u : Parameter::v,
                                   entry["direction"].direction()});
    }
  }

  std::vector<Field> entries(const std::string& key, Keys keys) const {
    const std::optional<Field> list = root_.find(key);
    if (!list) return {};
    std::vector<Field> items = list->items();
    for (const Field& item : items) item.allow_only(keys);
    return items;
  }

  template <class IdType>
  std::optional<std::vector<IdType>> id_list(const std::string& key,
                                             IdType (ConstraintReader::*read_id)(const Field&)
                                                 const) const {
    const std::optional<Field> list = root_.find(key);
    if (!list) return std::nullopt;
    std::vector<IdType> ids;
    for (const Field& item : list->items()) ids.push_back((this->*read_id)(item));
    return ids;
  }

  int index(const Field& field, int count, const std::string& things) const {
    const double index = field.whole_number() - first_number_;
    if (index >= 0 && index < count) return static_cast<int>(index);
    field.fail("is " + to_exact_text(field.number()) + ", but the mesh's " + things +
                   " are numbered from " + std::to_string(first_number_) + " to " +
                   std::to_string(first_number_ + count - 1),
               ErrorCode::invalid_constraint);
  }

  VertexId vertex(const Field& field) const {
    return VertexId(index(field, mesh_.points.count(), "vertices"));
  }

  FaceId face(const Field& field) const {
    return FaceId(index(field, mesh_.faces.count(), "faces"));
  }

  std::vector<Cut> path(const Field& field) const {
    const std::vector<Field> stops = field.items();
    field.expect(stops.size() >= 2, "a list of two or more vertices");
    std::vector<Cut> edges;
    for (std::size_t i = 1; i < stops.size(); ++i) {
      edges.push_back({vertex(stops[i - 1]), vertex(stops[i])});
    }
    return edges;
  }

  static double sharpness(const Field& entry) {
    const std::optional<Field> field = entry.find("sharpness");
    if (!field) return infinitely_sharp;
    field->expect(field->number() >= 0, "0 or more");
    return field->number();
  }

  static double parameter(const Field& field) {
    field.expect(field.number() >= 0 && field.number() <= 1, "from 0 to 1");
    return field.number();
  }

  FacePoint face_point(const Field& entry) const {
    const FaceId f = face(entry["face"]);
    return {f, corner(entry, mesh_.faces[f]), parameter(entry["u"]), parameter(entry["v"])};
  }

  int corner(const Field& entry, const FaceList::Loop& loop) const {
    const std::optional<Field> field = entry.find("corner");
    if (loop.size() == 4) {
      if (field) field->fail("must be left out, since the face is a quad");
      return 0;
    }
    if (!field) {
      entry.fail("lacks \"corner\": a face of " + counted(loop.size(), "side") +
                 " has a unit square at each of its vertices, so name one");
    }
    const VertexId* found = std::find(loop.begin(), loop.end(), vertex(*field));
    field->expect(found != loop.end(), "a vertex of the face, such as " +
                                           std::to_string(first_of(loop) + first_number_));
    return static_cast<int>(found - loop.begin());
  }

  static int first_of(const FaceList::Loop& loop) { return loop.size() > 0 ? loop[0].index() : 0; }

  const Field& root_;
  const Mesh& mesh_;
  int first_number_;
};

}  // namespace

Constraints parse_constraints(const TextFile& file, const Mesh& mesh) {
  const Json document = parse_json(file);
  const Field root(file, document);
  return ConstraintReader(root, mesh).read();
}

Constraints read_constraints(const std::filesystem::path& file, const Mesh& mesh) {
  return parse_constraints(TextFile(file), mesh);
}

}  // namespace fairshell
