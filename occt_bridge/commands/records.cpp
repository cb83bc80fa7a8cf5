#include "commands/records.hpp"

#include <nlohmann/json.hpp>

#include "commands/option_flags.hpp"

namespace fairshell {

const std::vector<RepairKind> repair_kinds = {
    {&Repairs::unused_vertices, "unused_vertices", "unused vertex", "unused vertices"},
    {&Repairs::repeated_faces, "repeated_faces", "repeated face", "repeated faces"},
    {&Repairs::repeated_corners, "repeated_corners", "repeated corner", "repeated corners"},
    {&Repairs::zero_length_edges, "zero_length_edges", "edge of no length", "edges of no length"},
    {&Repairs::zero_area_faces, "zero_area_faces", "face of no area", "faces of no area"},
    {&Repairs::welded_vertices, "welded_vertices", "vertex welded", "vertices welded"},
    {&Repairs::flipped_faces, "flipped_faces", "face flipped", "faces flipped"},
    {&Repairs::split_vertices, "split_vertices", "vertex split", "vertices split"},
    {&Repairs::split_edges, "split_edges", "edge split", "edges split"},
    {&Repairs::joined_triangle_pairs, "joined_triangle_pairs", "pair of triangles joined",
     "pairs of triangles joined"},
    {&Repairs::merged_points, "merged_points", "point merged", "points merged"}};

Record record_of(const Point& point) {
  return {point.x(), point.y(), point.z()};
}

namespace {

using fairshell::record_of;

Record record_of(const std::optional<double>& number) {
  return number ? Record(*number) : Record();
}

Record record_of(const Repairs& repairs) {
  Record record;
  for (const RepairKind& kind : repair_kinds) record[kind.key] = repairs.*kind.count;
  return record;
}

Record record_of(const std::vector<Warning>& warnings) {
  const Choices<Severity> severities = {
      {"note", Severity::note}, {"input", Severity::input}, {"surface", Severity::surface}};
  Record list = Record::array();
  for (const Warning& warning : warnings) {
    list.push_back(
        {{"severity", name_of(warning.severity, severities)}, {"message", warning.message}});
  }
  return list;
}

Record record_of(const std::vector<StageTime>& times) {
  Record record = Record::object();
  for (const auto& [stage, seconds] : times) record[stage] = record.value(stage, 0.0) + seconds;
  return record;
}

Record record_of(const std::map<int, int>& histogram) {
  Record record = Record::object();
  for (const auto& [value, count] : histogram) record[std::to_string(value)] = count;
  return record;
}

Record record_of(const std::vector<ComponentSummary>& components) {
  Record list = Record::array();
  for (const auto& [name, faces, loops, genus] : components) {
    list.push_back({{"name", name}, {"faces", faces}, {"boundary_loops", loops}, {"genus", genus}});
  }
  return list;
}

void add_jump(Record& record, const std::string& key, const std::optional<Jump>& jump) {
  record[key] = jump ? Record(jump->size) : Record();
  record[key + "_position"] = jump ? record_of(jump->position) : Record();
}

void add_places(Record& record, const Report& report, int first_number) {
  const auto number = [first_number](auto id) {
    return id.valid() ? Record(id.index() + first_number) : Record();
  };
  for (const char* key : {"folds", "intersections", "mesh_intersections"})
    record[key] = Record::array();
  for (const Fold& fold : report.folds) {
    record["folds"].push_back(
        {{"face", number(fold.face)}, {"position", record_of(fold.position)}});
  }
  const auto add_crossings = [&](const char* key, const std::vector<Intersection>& crossings) {
    for (const Intersection& crossing : crossings) {
      record[key].push_back({{"face", number(crossing.face)},
                             {"other_face", number(crossing.other_face)},
                             {"position", record_of(crossing.position)}});
    }
  };
  add_crossings("intersections", report.intersections);
  add_crossings("mesh_intersections", report.mesh_intersections);
  const auto add_points = [&](const char* key, const std::vector<SingularPoint>& points) {
    record[key] = Record::array();
    for (const SingularPoint& point : points) {
      record[key].push_back(
          {{"vertex", number(point.vertex)}, {"position", record_of(point.position)}});
    }
  };
  add_points("singular_points", report.singular_points);
  add_points("g1_points", report.g1_points);
}

std::string json_text(const Record& record) {
  return record.dump(2, ' ', false, Record::error_handler_t::replace) + '\n';
}

}  // namespace

Record record_of(const Report& report, int first_number) {
  Record record;
  record["faces"] = report.faces;
  record["solids"] = report.solids;
  record["open_shells"] = report.open_shells;
  record["patches"] = report.patches;
  record["max_vertex_distance"] = record_of(report.max_vertex_distance);
  record["max_normal_jump"] = report.max_normal_jump;
  record["max_curvature_jump"] = report.max_curvature_jump;
  record["max_deviation"] = record_of(report.max_deviation);
  record["rms_deviation"] = record_of(report.rms_deviation);
  record["max_deviation_at"] =
      report.max_deviation_at ? record_of(*report.max_deviation_at) : Record();
  record["energy"] = record_of(report.energy);
  add_places(record, report, first_number);
  record["untangled_faces"] = report.untangled_faces;
  record["sharpened_edges"] = report.sharpened_edges;
  record["repairs"] = record_of(report.repairs);
  record["warnings"] = record_of(report.warnings);
  record["seconds"] = record_of(report.seconds);
  return record;
}

Record record_of(const MeshSummary& mesh) {
  return {{"input_vertices", mesh.input_vertices},
          {"input_faces", mesh.input_faces},
          {"has_normals", mesh.has_normals},
          {"unit", mesh.unit ? Record(name_of(*mesh.unit, unit_choices)) : Record()},
          {"vertices", mesh.vertices},
          {"edges", mesh.edges},
          {"faces", mesh.faces},
          {"box", {record_of(mesh.low), record_of(mesh.high)}},
          {"face_sides", record_of(mesh.face_sides)},
          {"inner_valences", record_of(mesh.inner_valences)},
          {"boundary_valences", record_of(mesh.boundary_valences)},
          {"boundary_edges", mesh.boundary_edges},
          {"boundary_loops", mesh.boundary_loops},
          {"genus", mesh.genus},
          {"components", record_of(mesh.components)},
          {"sharp_edges", mesh.sharp_edges},
          {"semi_sharp_edges", mesh.semi_sharp_edges},
          {"corners", mesh.corners},
          {"holes", mesh.holes},
          {"repairs", record_of(mesh.repairs)},
          {"warnings", record_of(mesh.warnings)}};
}

std::string json_text(const MeshSummary& mesh) {
  return json_text(record_of(mesh));
}

std::string json_text(const Inspection& shape) {
  Record record = {{"valid", shape.valid},
                   {"solids", shape.solids},
                   {"shells", shape.shells},
                   {"faces", shape.faces},
                   {"edges", shape.edges},
                   {"free_edges", shape.free_edges},
                   {"sharp_edges", shape.sharp_edges},
                   {"tolerance", shape.tolerance},
                   {"volume", shape.volume},
                   {"box", {record_of(shape.box_min), record_of(shape.box_max)}}};
  add_jump(record, "max_normal_jump", shape.max_normal_jump);
  add_jump(record, "max_smooth_normal_jump", shape.max_smooth_normal_jump);
  add_jump(record, "max_curvature_jump", shape.max_curvature_jump);
  if (!shape.max_curvature_jump) record["max_curvature_jump"] = 0.0;
  return json_text(record);
}

std::string json_text(const Report& report, int first_number, const std::optional<Vector>& shift) {
  Record record = record_of(report, first_number);
  if (shift) record["shift"] = record_of(*shift);
  return json_text(record);
}

}  // namespace fairshell
