#include "cli/output_size.hpp"
#include "cli/run.hpp"
#include "commands/placement_flags.hpp"
#include "fairshell/files.hpp"
#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/occt/make_shape.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

std::string packing_hint(MakeShape& maker, Layout layout) {
  // Fewer faces trouble no CAD program, and the hint would be noise.
  constexpr int many = 200;
  const int faces = maker.FaceCount(layout);
  if (layout == Layout::cad || faces < many) return "";
  const int cad = maker.FaceCount(Layout::cad);
  if (cad > faces / 2) return "";
  std::string hint =
      "--faces cad gives " + counted(cad, "face") + ", which CAD programs handle better";
  if (const int packed = maker.FaceCount(Layout::packed); packed <= faces / 2) {
    hint += "; --faces packed gives the same surface in " + counted(packed, "face");
  }
  return hint;
}

class Convert : public Command {
 public:
  Syntax syntax() override {
    std::vector<FlagGroup> groups = surface_flags(surface_);
    groups.insert(groups.begin(), shape_output_flags(export_));
    groups.front().flags.push_back(control_mesh_flag());
    groups.push_back(placement_flags(placement_));
    groups.push_back(run_flags(run_));
    return {"convert",
            "Makes a smooth solid or shell from a polygon mesh in OBJ, PLY, OFF, STL, ASCII USD, "
            "glTF, FBX or 3MF.",
            {{"MESH", &mesh_file_}},
            std::move(groups),
            {"fairshell convert samples/vase.obj -o vase.step",
             "fairshell convert samples/vase.obj -o vase.step --method limit --faces cad",
             "fairshell convert samples/cube.obj -o cube.igs --crease-angle 30 --unit cm",
             "fairshell convert samples/torus.obj -o torus.brep -o torus.stl --report -"}};
  }

  ExitStatus run() override {
    std::vector<std::string> outputs = export_.files;
    outputs.push_back(control_mesh_file_);
    Run run(run_, outputs, {mesh_file_, surface_.constraints_file, surface_.reference_file});

    Mesh mesh = read_mesh(mesh_file_);
    Options options = surface_.options_for(mesh);
    Outcome outcome = outcome_for(mesh_file_, mesh, options, export_.unit_for(mesh.unit));
    outcome.shift = placement_.place(mesh, options, export_.unit);
    run.end_reading();
    concerning(mesh_file_, [&] { check_output_size(mesh, options, export_.files); });

    MakeShape maker(std::move(mesh), options);
    concerning(mesh_file_, [&] { maker.BuildOrThrow(run.progress()); });
    outcome.report = maker.GetReport();
    if (!run_.quiet) outcome.hint = packing_hint(maker, options.layout);

    return run.finish(outcome, options.threads, [&](const auto& files, const Progress& progress) {
      write_shapes(maker, export_, outcome.unit, files, progress);
      if (control_mesh_file_.empty()) return;
      files[control_mesh_file_].write(obj_text(maker.ControlMesh().value()));
    });
  }

 private:
  Flag control_mesh_flag() {
    const auto read = [this](const std::string& file) {
      control_mesh_file_ = read_file_name(file, ".obj");
    };
    return {"control-mesh", "OUT.obj",
            "Also write the cage whose Catmull-Clark limit the surface is, with its creases.", read,
            needs_method(surface_.options, methods_that([](const MethodDescription& method) {
                           return method.has_control_mesh;
                         }))};
  }

  std::string mesh_file_;
  std::string control_mesh_file_;
  SurfaceSettings surface_;
  PlacementSettings placement_;
  ExportSettings export_;
  RunSettings run_;
};

}  // namespace

std::unique_ptr<Command> convert_command() {
  return std::make_unique<Convert>();
}

}  // namespace fairshell
