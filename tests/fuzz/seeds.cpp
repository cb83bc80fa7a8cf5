// Writes FOLDER/NAME/*, the inputs from which NAME_fuzzer starts.
#include <filesystem>

#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/io/output_file.hpp"
#include "fuzz/check_mesh.hpp"
#include "scenes/zip.hpp"
#include "support/mesh_files.hpp"

namespace fairshell::test {
namespace {

Mesh tagged_pyramid() {
  Mesh mesh = pyramid();
  mesh.corner_normals.assign(mesh.faces.corner_count(), Vector::UnitZ());
  mesh.creases = {{VertexId(0), VertexId(1), 2.5}};
  mesh.corners = {{VertexId(4)}};
  mesh.holes = {FaceId(1)};
  mesh.parts = {{"base", FaceId(0)}, {"r\u00F4of", FaceId(1)}};
  mesh.crease_rule = CreaseRule::chaikin;
  return mesh;
}

std::string usd_seed(const Mesh& mesh) {
  return R"(#usda 1.0
( "doc" ; metersPerUnit = 0.3 ; subLayers = [] )
def Xform "a" (active = true; delete references = @a.usd@</b>) { /* comment */
  float3 xformOp:rotateZYX.timeSamples = { 1: (10, 20, 30), }
  quatf xformOp:orient = (1, 0, 1, 0)
  float3 xformOp:scale = (-1, 2, 3)
  double3 xformOp:translate:pivot = (1, 2, 3)
  matrix4d xformOp:transform = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (4, 5, 6, 1))
  token[] xformOpOrder = ["!resetXformStack!", "xformOp:rotateZYX", "xformOp:orient",
    "xformOp:scale", "!invert!xformOp:translate:pivot", "xformOp:transform"]
)" + as_usd_prim(mesh, "b", R"(
  int[] creaseIndices = [0, 1, 2]; int[] creaseLengths = [3]; float[] creaseSharpnesses = [1, 2]
  int[] cornerIndices = [4]; float[] cornerSharpnesses = [inf]; int[] holeIndices = [1]
  normal3f[] primvars:normals = [(0, 0, 1)] (interpolation = "uniform")
  int[] primvars:normals:indices = [0, 0, 0, 0, 0]
  token interpolateBoundary = "edgeOnly"; token orientation = 'leftHanded')") +
         as_usd_prim(mesh, "c") + "}\n";
}

constexpr const char* three_mf_seed = R"(<model unit="inch"><resources>
<object id="1" name="a"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/>
<vertex x="0" y="1" z="0"/></vertices><triangles><triangle v1="0" v2="1" v3="2"/></triangles>
</mesh></object><object id="2"><components><component objectid="1" p:path="/3D/3dmodel.model"/>
</components></object></resources>
<build><item objectid="2" transform="0 1 0 1 0 0 0 0 1 4 5 6"/></build></model>)";

constexpr const char* usd_instances = R"(
def "r" (append references = [</a>]; inherits = </p>) { over "b" { int[] holeIndices = [] } }
def PointInstancer "p" { rel prototypes = </a>; int[] protoIndices = [0, 0]; int64[] ids = [4, 5]
  point3f[] positions = [(0, 0, 0), (9, 0, 0)]; int64[] invisibleIds = [4] }
)";

void write_seeds(const std::filesystem::path& folder) {
  const auto seed = [&](const char* name, const std::vector<std::string>& inputs) {
    std::filesystem::create_directories(folder / name);
    int count = 0;
    for (const std::string& bytes : inputs) {
      write_file(folder / name / std::to_string(count++), bytes);
    }
  };
  const Mesh mesh = tagged_pyramid();
  seed("constraints", {read_bytes(FAIRSHELL_CONSTRAINTS_SEED)});
  seed("heights", {"Site\nid,x,y,Height (m)\n1,\"1,500.5\",2,3\n2,4,5,NA\n",
                   "# y x z\n1,5 2 3\n4 5 6\n", "1.234,5;2;3\n"});
  seed("obj", {obj_text(mesh), as_obj(mesh) + "g a\r\nf -1/1 \\\r\n -2/1 -3/1 # remark\r\n",
               std::string("\xFF\xFEv\0 \0=\xD8\0\xDE", 10)});
  seed("off", {as_off(mesh), "NOFF 3 1 0\n0 0 0 0 0 1\n1 0 0 0 0 1\n0 1 0 0 0 1\n3 0 1 2\n"});
  seed("ply", {as_ascii_ply(mesh), as_binary_ply(mesh, ByteOrder::little_endian),
               as_binary_ply(mesh, ByteOrder::big_endian)});
  seed("repair", {std::string("\0\0\4\x81\0\1\x90\1\4\x90\4\0\x90", 13)});
  seed("stl", {as_ascii_stl(mesh), as_binary_stl(mesh)});
  seed("three_mf",
       {three_mf_seed, zip_of({three_mf_relationships, {"3D/3dmodel.model", three_mf_seed}})});
  seed("usda",
       {usd_seed(mesh), usd_seed(mesh) + usd_instances, "#usda 1.0\n" + as_usd_prim(mesh, "a")});
}

}  // namespace
}  // namespace fairshell::test

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  fairshell::test::write_seeds(argv[1]);
}
