// The commands that make and edit meshes.
#include <algorithm>

#include <nlohmann/json.hpp>

#include "commands/option_flags.hpp"
#include "draw/command.hpp"
#include "draw/drawable_mesh.hpp"
#include "draw/tcl.hpp"
#include "fairshell/files.hpp"

namespace fairshell {
namespace {

struct Coordinates {
  std::string x;
  std::string y;
  std::string z;

  Point read() const { return {read_number(x), read_number(y), read_number(z)}; }
};

bool has_edge(const Mesh& mesh, VertexId a, VertexId b) {
  for (const FaceId f : mesh.faces.ids()) {
    const FaceList::Loop loop = mesh.faces[f];
    for (int k = 0; k < loop.size(); ++k) {
      if (std::minmax({loop[k], loop[(k + 1) % loop.size()]}) == std::minmax({a, b})) return true;
    }
  }
  return false;
}

/// Puts `tag` in place of those that are `same`, unless it is smooth.
template <class Tag, class Same>
void set_tag(std::vector<Tag>& tags, const Tag& tag, const Same& same) {
  tags.erase(std::remove_if(tags.begin(), tags.end(), same), tags.end());
  if (tag.sharpness > 0) tags.push_back(tag);
}

double read_sharpness(const std::string& text) {
  return text.empty() ? infinitely_sharp : read_number(text, not_negative);
}

struct ReadMeshCommand {
  std::string variable;
  std::string file;

  Syntax syntax() {
    return {
        "fsread",
        "Reads a mesh in OBJ, PLY, OFF, STL or ASCII USD. Its vertices keep the file's numbers.",
        {{"MESH", &variable}, {"FILE", &file}}};
  }

  void run(Draw_Interpretor&) const { set_variable(variable, new DrawableMesh(read_mesh(file))); }
};

struct ListMeshCommand {
  std::string variable;
  std::string points;
  std::string faces;

  Syntax syntax() {
    return {"fsmesh",
            "Makes a mesh from a list of {x y z} and a list of faces, each a list of vertices "
            "counted from 1.",
            {{"MESH", &variable}, {"POINTS", &points}, {"FACES", &faces}}};
  }

  void run(Draw_Interpretor&) const {
    Mesh mesh;
    mesh.first_number = 1;
    for (const std::string& point : tcl_list_items(points)) {
      const std::vector<std::string> xyz = tcl_list_items(point);
      if (xyz.size() != 3) reject("the point {" + point + "} does not have three coordinates");
      mesh.points.push_back(Coordinates{xyz[0], xyz[1], xyz[2]}.read());
    }
    for (const std::string& face : tcl_list_items(faces)) {
      std::vector<int> loop;
      for (const std::string& number : tcl_list_items(face)) {
        loop.push_back(read_integer(number, 1, mesh.points.count()) - 1);
      }
      if (loop.size() < 3) reject("the face {" + face + "} has fewer than three vertices");
      mesh.faces.add(loop);
    }
    if (mesh.faces.count() == 0) reject("a mesh needs at least one face");
    mesh.name = variable;
    set_variable(variable, new DrawableMesh(std::move(mesh)));
  }
};

struct MeshInfoCommand {
  std::string variable;

  Syntax syntax() {
    return {"fsinfo",
            "Returns as a dict a mesh's counts, valences, boundaries, genus and creases, and what "
            "repair would do.",
            {{"MESH", &variable}}};
  }

  void run(Draw_Interpretor& draw) const {
    set_result(draw, record_of(summarise_mesh(DrawableMesh::named(variable).mesh(), {})));
  }
};

struct VertexCommand {
  std::string variable;
  std::string number;

  Syntax syntax() {
    return {"fsvertex",
            "Returns the position of a vertex.",
            {{"MESH", &variable}, {"VERTEX", &number}}};
  }

  void run(Draw_Interpretor& draw) const {
    const DrawableMesh& drawable = DrawableMesh::named(variable);
    set_result(draw, record_of(drawable.mesh().points[drawable.vertex(number)]));
  }
};

/// What the commands with a vertex and three numbers share.
struct VertexEdit {
  std::string variable;
  std::string number;
  Coordinates xyz;

  std::vector<Operand> operands() {
    return {{"MESH", &variable}, {"VERTEX", &number}, {"X", &xyz.x}, {"Y", &xyz.y}, {"Z", &xyz.z}};
  }
};

struct MoveCommand : VertexEdit {
  Syntax syntax() {
    return {"fsmove",
            "Moves a vertex to a position. Shapes made from the mesh follow; with the method g1, "
            "only their faces near the vertex are replaced.",
            operands()};
  }

  void run(Draw_Interpretor& draw) const {
    DrawableMesh& drawable = DrawableMesh::named(variable);
    drawable.move_vertex(draw, drawable.vertex(number), xyz.read());
  }
};

struct NormalCommand : VertexEdit {
  Syntax syntax() {
    return {"fsnormal", "Prescribes the surface's normal at a vertex. 0 0 0 frees it again.",
            operands()};
  }

  void run(Draw_Interpretor& draw) const {
    DrawableMesh& drawable = DrawableMesh::named(variable);
    const Vector direction = xyz.read().stableNormalized();
    std::optional<gp_Dir> normal;
    if (!direction.isZero()) normal.emplace(direction.x(), direction.y(), direction.z());
    drawable.set_normal(draw, drawable.vertex(number), normal);
  }
};

struct CreaseCommand {
  std::string variable;
  std::string from;
  std::string to;
  std::string sharpness;

  Syntax syntax() {
    return {
        "fscrease",
        "Makes the edge between two vertices sharp, or gives it a sharpness from 0, which is "
        "smooth, to 10.",
        {{"MESH", &variable}, {"VERTEX", &from}, {"VERTEX", &to}, {"SHARPNESS", &sharpness, true}}};
  }

  void run(Draw_Interpretor& draw) const {
    DrawableMesh& drawable = DrawableMesh::named(variable);
    const VertexId a = drawable.vertex(from);
    const VertexId b = drawable.vertex(to);
    Mesh mesh = drawable.mesh();
    if (!has_edge(mesh, a, b)) reject("no edge joins the vertices " + from + " and " + to);
    set_tag(mesh.creases, {a, b, read_sharpness(sharpness)}, [&](const Crease& crease) {
      return std::minmax(crease.from, crease.to) == std::minmax(a, b);
    });
    drawable.replace(draw, std::move(mesh));
  }
};

struct CornerCommand {
  std::string variable;
  std::string number;
  std::string sharpness;

  Syntax syntax() {
    return {"fscorner",
            "Makes a vertex a sharp corner, or gives it a sharpness as fscrease does an edge.",
            {{"MESH", &variable}, {"VERTEX", &number}, {"SHARPNESS", &sharpness, true}}};
  }

  void run(Draw_Interpretor& draw) const {
    DrawableMesh& drawable = DrawableMesh::named(variable);
    const VertexId v = drawable.vertex(number);
    Mesh mesh = drawable.mesh();
    set_tag(mesh.corners, {v, read_sharpness(sharpness)},
            [v](const Corner& corner) { return corner.vertex == v; });
    drawable.replace(draw, std::move(mesh));
  }
};

}  // namespace

void add_mesh_commands(Draw_Interpretor& draw) {
  add_command<ReadMeshCommand>(draw);
  add_command<ListMeshCommand>(draw);
  add_command<MeshInfoCommand>(draw);
  add_command<VertexCommand>(draw);
  add_command<MoveCommand>(draw);
  add_command<NormalCommand>(draw);
  add_command<CreaseCommand>(draw);
  add_command<CornerCommand>(draw);
}

}  // namespace fairshell
