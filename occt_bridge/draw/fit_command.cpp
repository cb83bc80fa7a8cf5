#include "commands/fit_flags.hpp"
#include "draw/command.hpp"
#include "draw/drawable_mesh.hpp"

namespace fairshell {
namespace {

struct FitCommand {
  std::string variable;
  std::string mesh;
  SurfaceSettings settings = fit_settings();

  Syntax syntax() {
    return {"fsfit",
            "Makes a smooth solid or shell of few faces within a tolerance of a dense mesh.",
            {{"SHAPE", &variable}, {"MESH", &mesh}},
            fit_flags(settings),
            {"fsfit s m -tolerance 0.1"}};
  }

  void run(Draw_Interpretor& draw) const {
    DrawableMesh& scan = DrawableMesh::named(mesh);
    scan.convert(draw, variable, settings.options_for(scan.mesh()));
  }
};

}  // namespace

void add_fit_command(Draw_Interpretor& draw) {
  add_command<FitCommand>(draw);
}

}  // namespace fairshell
