#include "fairshell/render/render.hpp"

#include "cli/picture_flags.hpp"
#include "cli/run.hpp"
#include "drawing/shape_scene.hpp"
#include "fairshell/files.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/render/surface_scene.hpp"
#include "fairshell/repair/prepare.hpp"

namespace fairshell {
namespace {

class Render : public Command {
 public:
  Syntax syntax() override {
    std::vector<FlagGroup> groups = picture_flags(picture_);
    groups.front().flags.push_back(
        switch_flag("cage", "Draw the mesh over its surface.", cage_, true).unless(needs_mesh()));
    groups.front().flags.push_back(
        switch_flag("cage-only", "Draw the mesh itself, and make no surface.", cage_only_, true)
            .unless(needs_mesh()));
    for (FlagGroup& group : surface_flags(surface_)) {
      for (Flag& flag : group.flags) {
        if (flag.name != "threads") flag = flag.unless(needs_mesh());
      }
      groups.push_back(std::move(group));
    }
    groups.push_back(run_flags(run_));
    groups.back().flags.push_back(unit_flag(unit_.unit));
    return {"render",
            "Draws the surface of a mesh, or a STEP, IGES or BREP file, as a PNG picture. Needs no "
            "display.",
            {{"FILE", &file_}},
            std::move(groups),
            {"fairshell render samples/vase.obj -o vase.png",
             "fairshell render samples/tripod.obj -o zebra.png --style zebra --edges --size 600"}};
  }

  ExitStatus run() override {
    Run run(run_, {picture_.file}, {file_, surface_.constraints_file, surface_.reference_file});
    return is_shape_file(file_) ? draw_shape(run) : draw_mesh(run);
  }

 private:
  Objection needs_mesh() const {
    return [this] { return is_shape_file(file_) ? "is for meshes" : ""; };
  }

  ExitStatus draw_mesh(Run& run) const {
    Mesh mesh = read_mesh(file_);
    const Options options = surface_.options_for(mesh);
    Outcome outcome = outcome_for(file_, mesh, options, unit_.unit_for(mesh.unit));
    run.end_reading();
    if (cage_only_) {
      Cage cage;
      concerning(file_, [&] { cage = prepare_mesh(mesh, options, outcome.report).cage; });
      return draw(run, outcome, [&] { return cage_scene(cage); });
    }

    const ProgressCallback progress = run.progress();
    std::optional<Model> model;
    concerning(file_, [&] { model.emplace(std::move(mesh), options, Progress(progress)); });
    outcome.report = model->report();
    return draw(run, outcome, [&] {
      Scene scene = scene_of(model->surface(), options.layout);
      if (cage_) add_cage(scene, model->mesh().cage);
      return scene;
    });
  }

  ExitStatus draw_shape(Run& run) const {
    const ProgressCallback progress = run.progress();
    const TopoDS_Shape shape = read_shape(file_, Progress(progress).part(0, 1, "reading"));
    run.end_reading();
    return draw(run, {file_, {}}, [&] {
      return shape_scene(shape, picture_.options,
                         picture_.edges ? FaceEdges::drawn : FaceEdges::hidden);
    });
  }

  Scene scene_of(const PatchSurface& surface, Layout layout) const {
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
  ExportSettings unit_;
  RunSettings run_;
};

}  // namespace

std::unique_ptr<Command> render_command() {
  return std::make_unique<Render>();
}

}  // namespace fairshell
