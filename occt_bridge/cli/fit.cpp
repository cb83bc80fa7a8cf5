#include "cli/run.hpp"
#include "commands/fit_flags.hpp"
#include "commands/placement_flags.hpp"
#include "fairshell/files.hpp"
#include "fairshell/io/meshes/obj.hpp"

namespace fairshell {
namespace {

class Fit : public Command {
 public:
  Syntax syntax() override {
    std::vector<FlagGroup> groups = fit_flags(surface_);
    groups.insert(groups.begin(), shape_output_flags(export_));
    groups.front().flags.push_back(
        {"control-mesh", "OUT.obj",
         "Also write the quad cage with its creases, for a modelling program.",
         [this](const std::string& file) { cage_file_ = read_file_name(file, ".obj"); }});
    groups.push_back(placement_flags(placement_));
    groups.push_back(run_flags(run_));
    return {
        "fit",
        "Makes a smooth solid or shell of few faces within a tolerance of a scan, an STL file "
        "or any other dense mesh.",
        {{"MESH", &scan_file_}},
        std::move(groups),
        {"fairshell fit samples/scan.obj -o kettlebell.step --tolerance 0.5",
         "fairshell fit samples/scan.obj -o kettlebell.brep --control-mesh cage.obj --report -"}};
  }

  ExitStatus run() override {
    std::vector<std::string> outputs{cage_file_};
    outputs.insert(outputs.begin(), export_.files.begin(), export_.files.end());
    Run run(run_, outputs, {scan_file_});
    Mesh scan = read_mesh(scan_file_);
    Options options = surface_.options_for(scan);
    Outcome outcome = outcome_for(scan_file_, scan, options, export_.unit_for(scan.unit));
    outcome.shift = placement_.place(scan, options, export_.unit);
    run.end_reading();

    MakeShape maker(std::move(scan), options);
    concerning(scan_file_, [&] { maker.BuildOrThrow(run.progress()); });
    outcome.report = maker.GetReport();
    return run.finish(outcome, options.threads, [&](const auto& files, const Progress& progress) {
      write_shapes(maker, export_, outcome.unit, files, progress);
      if (const std::optional<Mesh> cage = maker.ControlMesh(); cage && !cage_file_.empty()) {
        files[cage_file_].write(obj_text(*cage));
      }
    });
  }

 private:
  std::string scan_file_;
  std::string cage_file_;
  SurfaceSettings surface_ = fit_settings();
  PlacementSettings placement_;
  ExportSettings export_;
  RunSettings run_;
};

}  // namespace

std::unique_ptr<Command> fit_command() {
  return std::make_unique<Fit>();
}

}  // namespace fairshell
