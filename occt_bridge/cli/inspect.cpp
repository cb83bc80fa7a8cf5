#include <iostream>

#include "cli/run.hpp"
#include "cli/summary.hpp"
#include "commands/placement_flags.hpp"
#include "commands/records.hpp"
#include "fairshell/files.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

std::string box_text(const Point& low, const Point& high) {
  return "from " + to_text(low) + " to " + to_text(high);
}

/// "8 of 3, 24 of 4".
std::string histogram_text(const std::map<int, int>& counts) {
  std::vector<std::string> items;
  items.reserve(counts.size());
  for (const auto& [value, count] : counts) {
    items.push_back(std::to_string(count) + " of " + std::to_string(value));
  }
  return items.empty() ? "none" : joined(items, ", ");
}

std::string component_lines(const std::vector<ComponentSummary>& components) {
  // So that the summary fits a terminal. The report lists all.
  constexpr int most = 12;
  const int count = static_cast<int>(components.size());
  std::string lines = summary_line("components", std::to_string(count));
  for (int i = 0; i < std::min(count, most); ++i) {
    const auto& [name, faces, loops, genus] = components[i];
    lines += summary_line("", (name.empty() ? "" : name + ": ") + counted(faces, "face") + ", " +
                                  (loops == 0 ? "closed" : counted(loops, "boundary loop")) +
                                  ", genus " + std::to_string(genus));
  }
  return count > most ? lines + summary_line("", "and " + std::to_string(count - most) + " more")
                      : lines;
}

std::string mesh_text(const MeshSummary& mesh, std::optional<UpAxis> up) {
  const std::string repairs = repairs_text(mesh.repairs);
  return counted(mesh.input_vertices, "vertex", "vertices") + ", " +
         counted(mesh.input_faces, "face") + (mesh.has_normals ? ", with normals" : "") +
         (mesh.unit ? ", in " + name_of(*mesh.unit, unit_choices) : "") +
         (up ? ", " + name_of(*up, up_choices) + " up" : "") + '\n' +
         summary_line("to repair", repairs.empty() ? "nothing" : repairs) +
         summary_line("mesh", counted(mesh.vertices, "vertex", "vertices") + ", " +
                                  counted(mesh.edges, "edge") + ", " +
                                  counted(mesh.faces, "face")) +
         summary_line("box", box_text(mesh.low, mesh.high)) +
         summary_line("face sides", histogram_text(mesh.face_sides)) +
         summary_line("valences", histogram_text(mesh.inner_valences)) +
         summary_line("boundary", mesh.boundary_edges == 0
                                      ? "none"
                                      : counted(mesh.boundary_edges, "edge") + " in " +
                                            counted(mesh.boundary_loops, "loop") + "; valences " +
                                            histogram_text(mesh.boundary_valences)) +
         summary_line("creases", counted(mesh.sharp_edges, "sharp edge") + ", " +
                                     std::to_string(mesh.semi_sharp_edges) + " semi-sharp, " +
                                     counted(mesh.corners, "corner") + ", " +
                                     counted(mesh.holes, "hole")) +
         component_lines(mesh.components);
}

std::string jump_text(const std::optional<Jump>& jump, const std::string& unit = "rad") {
  return jump ? rounded(jump->size) + " " + unit + " at " + to_text(jump->position) : "none";
}

std::string shape_text(const Inspection& shape, bool in_millimetres) {
  const std::string mm = in_millimetres ? " mm" : "";
  std::string text =
      std::string(shape.valid ? "a valid" : "an invalid") + " shape\n" +
      summary_line("holds", counted(shape.solids, "solid") + ", " + counted(shape.shells, "shell") +
                                ", " + counted(shape.faces, "face") + ", " +
                                counted(shape.edges, "edge")) +
      summary_line("free edges", std::to_string(shape.free_edges)) +
      summary_line("tolerance", rounded(shape.tolerance) + mm) +
      summary_line("volume", to_text(shape.volume) + (mm.empty() ? "" : " mm^3")) +
      summary_line("box", box_text(shape.box_min, shape.box_max)) +
      summary_line("normal jump", jump_text(shape.max_normal_jump));
  if (shape.sharp_edges > 0) {
    text += summary_line("sharp edges", std::to_string(shape.sharp_edges)) +
            summary_line("other edges", jump_text(shape.max_smooth_normal_jump));
  }
  return text + summary_line("curvature",
                             (shape.max_curvature_jump
                                  ? "jumps by " + jump_text(shape.max_curvature_jump, "of its size")
                                  : "has no jump"));
}

class Inspect : public Command {
 public:
  Syntax syntax() override {
    std::vector<FlagGroup> groups = {crease_flags(options_.creases), repair_flags(options_.repair)};
    for (FlagGroup& group : groups) {
      for (Flag& flag : group.flags) {
        flag = flag.unless([this] { return is_shape_file(file_) ? "is for meshes" : ""; });
      }
    }
    groups.insert(groups.begin(), {"Messages", {report_flag(report_file_)}});
    return {
        "inspect",
        "Tells of a mesh its counts, valences, boundaries, genus and creases, and what repair "
        "would do. Tells of a STEP, IGES or BREP file its solids, free edges, tolerance, volume "
        "and the worst jumps of its normal and its curvature.",
        {{"FILE", &file_}},
        std::move(groups),
        {"fairshell inspect samples/vase.obj",
         "fairshell inspect samples/cube.obj --crease-angle 30 --report -"}};
  }

  ExitStatus run() override {
    if (report_file_ != "-") check_outputs({report_file_}, {file_});
    if (is_shape_file(file_)) {
      const Inspection shape = inspect_shape_file();
      tell(shape_text(shape, shape_format(file_) != ShapeFormat::brep), json_text(shape));
    } else {
      const Mesh mesh = read_mesh(file_);
      MeshSummary summary;
      concerning(file_, [&] { summary = summarise_mesh(mesh, options_); });
      tell(mesh_text(summary, mesh.up_axis), json_text(summary));
      std::cerr << warning_lines(summary.warnings);
    }
    return ExitStatus::done;
  }

 private:
  Inspection inspect_shape_file() const {
    ProgressLine line(true);
    const ProgressCallback callback = line.between(0, 1);
    const Progress progress(callback);
    return inspect_shape(read_shape(file_, progress.part(0, 0.5, "reading")),
                         progress.part(0.5, 1, "measuring"));
  }

  void tell(const std::string& text, const std::string& json) const {
    if (report_file_ == "-") return print(json);
    print(file_ + ": " + text);
    if (report_file_.empty()) return;
    PendingOutputs outputs({report_file_});
    outputs[report_file_].write(json);
    outputs.commit();
  }

  std::string file_;
  std::string report_file_;
  Options options_;
};

}  // namespace

std::unique_ptr<Command> inspect_command() {
  return std::make_unique<Inspect>();
}

}  // namespace fairshell
