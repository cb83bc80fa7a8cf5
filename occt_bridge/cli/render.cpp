#include "fairshell/render/render.hpp"

#include <algorithm>

#include "cli/picture_flags.hpp"
#include "cli/run.hpp"
#include "commands/height_flags.hpp"
#include "drawing/shape_scene.hpp"
#include "fairshell/files.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/methods/thin_plate/height_surface.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/detail/shell_builder.hpp"
#include "fairshell/pipeline/leeway.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/render/surface_scene.hpp"
#include "fairshell/repair/prepare.hpp"

namespace fairshell {
namespace {

enum class Subject { mesh, heights, shape };

Subject subject_of(const std::string& file) {
  const std::string name = lower_case(file);
  for (const char* extension : {".xyz", ".csv", ".tsv", ".txt", ".dat", ".pts", ".asc"}) {
    if (ends_with(name, extension)) return Subject::heights;
  }
  return is_shape_file(file) ? Subject::shape : Subject::mesh;
}

class Render : public Command {
 public:
  Syntax syntax() override {
    std::vector<FlagGroup> groups = picture_flags(picture_);
    for (const Flag& flag :
         {switch_flag("cage",
                      "Draw the mesh over its surface; for --method fit, the cage that it makes.",
                      cage_, true),
          switch_flag("cage-only", "Draw that alone.", cage_only_, true)}) {
      groups.front().flags.push_back(flag.unless(needs(Subject::mesh)));
    }
    for (FlagGroup& group : subject_flags()) groups.push_back(std::move(group));
    groups.push_back(run_flags(run_));
    groups.back().flags.push_back(unit_flag(unit_.unit));
    return {"render",
            "Draws as a PNG picture the surface of a mesh or of heights (.xyz, .csv, .txt), or a "
            "STEP, IGES or BREP file. Needs no display.",
            {{"FILE", &file_}},
            std::move(groups),
            {"fairshell render samples/vase.obj -o vase.png",
             "fairshell render samples/tripod.obj -o zebra.png --style zebra --edges --size 600"}};
  }

  ExitStatus run() override {
    Run run(run_, {picture_.file}, {file_, surface_.constraints_file, surface_.reference_file});
    if (subject_of(file_) == Subject::heights) return draw_heights(run);
    return subject_of(file_) == Subject::shape ? draw_shape(run) : draw_mesh(run);
  }

 private:
  Objection needs(Subject subject) const {
    return [this, subject] {
      if (subject_of(file_) == subject) return "";
      return subject == Subject::mesh ? "is for meshes" : "is for heights";
    };
  }

  /// One flag that stands for both of the same name. The file may be named after it, so a value
  /// that only one of the two refuses is objected to later.
  Flag for_either(const Flag& of_mesh, const Flag& of_heights) const {
    Flag flag = of_mesh;
    if (flag.name == "tension") flag.help += " For heights: as the command heights takes it.";
    const auto faults = std::make_shared<std::array<std::string, 2>>();
    flag.read = [faults, of_mesh, of_heights](const std::string& text) {
      for (const int k : {0, 1}) {
        try {
          (k == 0 ? of_mesh : of_heights).read(text);
        } catch (const Error& error) {
          if ((*faults)[0] == error.what()) throw;
          (*faults)[k] = error.what();
        }
      }
    };
    flag.objection = [this, faults, of_mesh, of_heights]() -> std::string {
      const bool is_heights = subject_of(file_) == Subject::heights;
      const std::string& fault = (*faults)[is_heights ? 1 : 0];
      if (!fault.empty()) return "is out of range: " + fault;
      const Objection& objection = (is_heights ? of_heights : of_mesh).objection;
      return objection ? objection() : "";
    };
    return flag;
  }

  /// The flags of convert and of heights, each for its own kind of file.
  std::vector<FlagGroup> subject_flags() {
    std::vector<FlagGroup> groups = surface_flags(surface_);
    FlagGroup heights = height_flags(heights_);
    for (FlagGroup& group : groups) {
      for (Flag& flag : group.flags) {
        flag = flag.unless(flag.name == "threads" ? Objection([] { return ""; })
                                                  : needs(Subject::mesh));
        const auto twin = std::find_if(heights.flags.begin(), heights.flags.end(),
                                       [&](const Flag& other) { return other.name == flag.name; });
        if (twin == heights.flags.end()) continue;
        flag = for_either(flag, *twin);
        heights.flags.erase(twin);
      }
    }
    for (Flag& flag : heights.flags) flag = flag.unless(needs(Subject::heights));
    groups.push_back(std::move(heights));
    return groups;
  }

  ExitStatus draw_heights(Run& run) const {
    const HeightSamples samples = read_heights(file_, heights_.columns);
    Outcome outcome = outcome_for(samples, heights_.options, unit_.unit_for({}));
    run.end_reading();
    const ProgressCallback progress = run.progress();
    const PatchSurface surface =
        height_surface(samples, heights_.options, outcome.report, Progress(progress));
    return draw(run, outcome, [&] { return scene_of(surface, heights_.options.layout, {}); });
  }

  ExitStatus draw_mesh(Run& run) const {
    Mesh mesh = read_mesh(file_);
    const Options options = surface_.options_for(mesh);
    Outcome outcome = outcome_for(file_, mesh, options, unit_.unit_for(mesh.unit));
    run.end_reading();
    const bool makes_cage = options.method == Method::fit;
    if (cage_only_ && !makes_cage) {
      Cage cage;
      concerning(file_, [&] { cage = prepare_mesh(mesh, options, outcome.report).cage; });
      return draw(run, outcome, [&] { return cage_scene(cage); });
    }

    const ProgressCallback progress = run.progress();
    std::optional<Model> model;
    concerning(file_, [&] { model.emplace(std::move(mesh), options, Progress(progress)); });
    outcome.report = model->report();
    return draw(run, outcome, [&] {
      const std::optional<Mesh> made = makes_cage ? model->control_mesh() : std::nullopt;
      const Cage cage = made ? Cage(Topology(made->faces, made->points.count()), made->points)
                             : model->mesh().cage;
      if (cage_only_) return cage_scene(cage);
      Scene scene = scene_of(model->surface(), options.layout, leeway_of(*model));
      if (cage_) add_cage(scene, cage);
      if (picture_.options.style == Style::distance)
        add_distances(scene, model->surface(), model->mesh().cage);
      return scene;
    });
  }

  ExitStatus draw_shape(Run& run) const {
    const ProgressCallback progress = run.progress();
    const TopoDS_Shape shape = read_shape(file_, Progress(progress).part(0, 1, "reading"));
    run.end_reading();
    return draw(run, {file_, {}}, [&] { return scene_of(shape); });
  }

  Scene scene_of(const TopoDS_Shape& shape) const {
    return shape_scene(shape, picture_.options,
                       picture_.edges ? FaceEdges::drawn : FaceEdges::hidden);
  }

  Scene scene_of(const PatchSurface& surface, Layout layout, const Leeway& leeway) const {
    if (layout == Layout::cad) {
      // Its faces are not the patches. And none of its planes is a cut.
      Scene scene = scene_of(ShellBuilder(surface, layout, {}, {}, leeway).shape());
      scene.finishes.assign(scene.finishes.size(), Finish::glazed);
      return scene;
    }
    return surface_scene(surface, picture_.options,
                         picture_.edges ? std::optional(layout) : std::nullopt);
  }

  ExitStatus draw(Run& run, const Outcome& outcome,
                  const std::function<Scene()>& make_scene) const {
    const auto write = [&](const PendingOutputs& files, const Progress& progress) {
      Scene scene = make_scene();
      if (picture_.faults) add_faults(scene, outcome.report);
      const Image image =
          render(std::move(scene), picture_.options, progress.part(0, 1, "drawing"));
      files[picture_.file].write(to_png(image));
    };
    return run.finish(outcome, surface_.options.threads, write);
  }

  std::string file_;
  bool cage_ = false;
  bool cage_only_ = false;
  PictureSettings picture_;
  SurfaceSettings surface_;
  HeightSettings heights_;
  ExportSettings unit_;
  RunSettings run_;
};

}  // namespace

std::unique_ptr<Command> render_command() {
  return std::make_unique<Render>();
}

}  // namespace fairshell
