// The commands that make shapes, and that tell of them and write them.
#include <DBRep.hxx>
#include <Draw.hxx>
#include <nlohmann/json.hpp>

#include "commands/height_flags.hpp"
#include "commands/option_flags.hpp"
#include "draw/command.hpp"
#include "draw/drawable_mesh.hpp"
#include "draw/tcl.hpp"
#include "fairshell/files.hpp"

namespace fairshell {
namespace {

const MadeShape& made_shape(const std::string& variable) {
  const MadeShape* shape = MadeShape::find(variable);
  if (shape == nullptr) reject(variable + " is not a shape as fsconvert or fsheights made it");
  return *shape;
}

TopoDS_Shape any_shape(const std::string& variable) {
  TopoDS_Shape shape = DBRep::GetExisting(variable.c_str());
  if (shape.IsNull()) reject(variable + " is not a shape");
  return shape;
}

struct ConvertCommand {
  std::string variable;
  std::string mesh;
  SurfaceSettings settings;

  Syntax syntax() {
    return {"fsconvert",
            "Makes the smooth solid or shell of a mesh. It follows later edits to the mesh.",
            {{"SHAPE", &variable}, {"MESH", &mesh}},
            surface_flags(settings),
            {"fsconvert s m -method fair -faces packed"}};
  }

  void run(Draw_Interpretor& draw) const {
    DrawableMesh& drawable = DrawableMesh::named(mesh);
    drawable.convert(draw, variable, settings.options_for(drawable.mesh()));
  }
};

struct HeightsCommand {
  std::string variable;
  std::string file;
  HeightSettings settings;

  Syntax syntax() {
    return {
        "fsheights",
        "Makes one smooth face, or a solid, through the scattered heights in an XYZ or CSV file.",
        {{"SHAPE", &variable}, {"POINTS", &file}},
        {height_flags(settings)},
        {"fsheights terrain survey.csv -base 0"}};
  }

  void run(Draw_Interpretor& draw) const {
    MakeHeightField maker(read_heights(file, settings.columns), settings.options);
    build_in_draw(draw, maker);
    set_variable(variable, new MadeShape(maker.Shape(), {maker.GetReport(), maker.Parts()}));
    show_warnings(maker.GetReport());
  }
};

struct ReportCommand {
  std::string variable;

  Syntax syntax() {
    return {"fsreport",
            "Returns as a dict what was measured when fsconvert or fsheights made the shape.",
            {{"SHAPE", &variable}}};
  }

  void run(Draw_Interpretor& draw) const {
    const ShapeFacts& facts = made_shape(variable).facts;
    set_result(draw, record_of(facts.report, facts.first_number));
  }
};

struct ControlMeshCommand {
  std::string variable;
  std::string shape;

  Syntax syntax() {
    return {"fscontrol",
            "Makes a mesh of the cage whose Catmull-Clark limit a shape is.",
            {{"MESH", &variable}, {"SHAPE", &shape}}};
  }

  void run(Draw_Interpretor&) const {
    const std::shared_ptr<Conversion> conversion = made_shape(shape).conversion;
    std::optional<Mesh> cage;
    if (conversion) cage = conversion->restored_maker().ControlMesh();
    if (!cage) reject(shape + " was not made by the method fair, similar, direct or limit");
    set_variable(variable, new DrawableMesh(std::move(*cage)));
  }
};

struct WriteCommand {
  std::string variable;
  ExportSettings settings;

  Syntax syntax() {
    settings.files.resize(1);
    return {"fswrite",
            "Writes any shape as .step, .iges, .brep or .stl, or a mesh as .obj.",
            {{"VARIABLE", &variable}, {"FILE", &settings.files.front()}},
            {{"Shapes", export_flags(settings)}}};
  }

  void run(Draw_Interpretor&) const {
    const std::string& file = settings.files.front();
    if (Handle(DrawableMesh)::DownCast(Draw::GetExisting(variable.c_str()))) {
      return write_obj(DrawableMesh::named(variable).mesh(), read_file_name(file, ".obj"));
    }
    const MadeShape* made = MadeShape::find(variable);
    std::vector<NamedShape> parts = {
        {settings.name.empty() ? variable : settings.name, any_shape(variable)}};
    if (made != nullptr && settings.name.empty()) parts = made->facts.parts;
    ExportOptions options = settings.options;
    options.unit = settings.unit_for(made != nullptr ? made->facts.unit : std::nullopt);
    write_parts(parts, file, options);
  }
};

}  // namespace

void add_shape_commands(Draw_Interpretor& draw) {
  add_command<ConvertCommand>(draw);
  add_command<HeightsCommand>(draw);
  add_command<ReportCommand>(draw);
  add_command<ControlMeshCommand>(draw);
  add_command<WriteCommand>(draw);
}

}  // namespace fairshell
