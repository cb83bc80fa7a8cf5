#include <csignal>
#include <cstdio>

#include "fairshell/files.hpp"
#include "fairshell/io/scenes/child_process.hpp"
#include "scene_files.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

/// Each of the cube's 36 corners by itself, as flat shading leaves them.
std::string cube_buffer() {
  const Mesh mesh = triangulated(cube());
  std::string bytes;
  for (int corner = 0; corner < 36; ++corner) {
    for (const double coordinate : mesh.points[mesh.faces.corner_vertex(corner)]) {
      bytes += little_endian(coordinate > 0 ? 0x3F800000 : 0xBF800000, 4);
    }
  }
  return bytes;
}

/// The cube is two primitives, as if it had two materials.
std::string gltf_of(const std::string& nodes, const std::string& uri = "") {
  return R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [)" + nodes + R"(],
    "images": [{"uri": "absent.png"}],
    "meshes": [{"name": "box", "primitives": [{"attributes": {"POSITION": 0}}, {"attributes": {"POSITION": 1}}]}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 18, "type": "VEC3"},
      {"bufferView": 0, "byteOffset": 216, "componentType": 5126, "count": 18, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 432}], "buffers": [{"byteLength": 432)" +
         (uri.empty() ? "" : R"(, "uri": ")" + uri + '"') + "}]}";
}

std::string glb_of(const std::string& json) {
  const std::string chunks = little_endian(json.size(), 4) + "JSON" + json + little_endian(432, 4) +
                             "BIN" + '\0' + cube_buffer();
  return "glTF" + little_endian(2, 4) + little_endian(12 + chunks.size(), 4) + chunks;
}

constexpr const char* one_node = R"({"mesh": 0})";

TEST(Gltf, ClosesSeamsAndPlacesInstances) {
  const Mesh mesh =
      parse_mesh("a", glb_of(gltf_of(R"({"mesh": 0, "children": [1], "translation": [-5, 0, 0]},
      {"mesh": 0, "name": "twin", "scale": [-2, 1, 1], "translation": [0, -9, 0]})")));
  EXPECT_THAT(parts_of(mesh), ElementsAre("box@0", "twin@12"));
  EXPECT_EQ(mesh.points.count(), 16);
  EXPECT_EQ(lowest_of(mesh), Point(-7, -10, -1));
  EXPECT_NEAR(enclosed_volume(mesh), 8 + 16, 1e-12);
  EXPECT_EQ(mesh.unit, Unit::metre);
  EXPECT_EQ(mesh.up_axis, UpAxis::y);
}

TEST(Gltf, OpensBuffersWithinItsFolderOnly) {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder / "model");
  const std::filesystem::path outside = folder.write("outside.bin", cube_buffer());
  folder.write("model/a b.bin", cube_buffer());
  std::filesystem::create_symlink(outside, folder / "model/link.bin");
  const auto read = [&](const std::string& uri) {
    return read_mesh(folder.write("model/a.gltf", gltf_of(one_node, uri)));
  };
  EXPECT_EQ(read("./a%20b.bin").faces.count(), 12);
  for (const std::string& uri :
       std::vector<std::string>{"../outside.bin", "%2e%2e/outside.bin", "link.bin", outside,
                                "file://" + outside.string()}) {
    EXPECT_THAT(error_message(ErrorCode::unsupported_feature, [&] { return read(uri); }),
                HasSubstr("is not opened"))
        << uri;
  }
  EXPECT_THAT(error_message(ErrorCode::unreadable_file, [&] { return read("b.bin"); }),
              HasSubstr("b.bin"));
}

TEST(Gltf, RefusesWhatWouldBeMisread) {
  for (const char* nodes :
       {R"({"mesh": 0, "children": [0]})", R"({"children": [1, 1]}, {"mesh": 0})"}) {
    EXPECT_THAT(refusal("a", glb_of(gltf_of(nodes))), HasSubstr("two parents"));
  }
  const std::string json = gltf_of(one_node);
  EXPECT_THAT(
      refusal("a",
              glb_of(replaced(json, "\"images\"",
                              R"("extensionsRequired": ["KHR_mesh_quantization"], "images")")),
              ErrorCode::unsupported_feature),
      HasSubstr("KHR_mesh_quantization"));
  EXPECT_THAT(refusal("a", glb_of(replaced(json, "216", "400"))), HasSubstr("damaged"));
  expect_damage_to_be_harmless("a.glb", glb_of(json));
}

TEST(Gltf, RefusesAnIndexOutOfRangeRatherThanDropItsFace) {
  // As whole numbers, the buffer's coordinates are far too large.
  std::string json =
      replaced(gltf_of(one_node), R"("POSITION": 1})", R"("POSITION": 1}, "indices": 2)");
  json = replaced(
      json, R"("VEC3"}])",
      R"("VEC3"}, {"bufferView": 0, "componentType": 5123, "count": 6, "type": "SCALAR"}])");
  EXPECT_THAT(refusal("a", glb_of(json)), HasSubstr("damaged"));
}

/// A cube as geometry 1, and models numbered from 2.
std::string fbx_of(int models, const std::vector<std::pair<int, int>>& children_and_parents,
                   const std::string& layer = "") {
  const Mesh mesh = cube();
  std::ostringstream text;
  text << "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nGlobalSettings: "
          "{\nProperties70: {\n"
          "P: \"UpAxis\", \"int\", \"\", \"\",2\nP: \"UnitScaleFactor\", \"double\", \"\", "
          "\"\",2.54\n}\n}\n"
          "Objects: {\nGeometry: 1, \"Geometry::\", \"Mesh\" {\nVertices: *24 {\na: ";
  for (int k = 0; k < 24; ++k) text << (k > 0 ? "," : "") << mesh.points[VertexId(k / 3)][k % 3];
  text << "\n}\nPolygonVertexIndex: *24 {\na: ";
  for (int k = 0; k < 24; ++k)
    text << (k > 0 ? "," : "") << (mesh.faces.corner_vertex(k).index() ^ (k % 4 == 3 ? -1 : 0));
  text << "\n}\n" << layer << "}\n";
  for (int id = 2; id < 2 + models; ++id) {
    text << "Model: " << id << ", \"Model::m" << id << "\", \"Mesh\" {\nProperties70: {\n"
         << "P: \"Lcl Translation\", \"Lcl Translation\", \"\", \"A\",-3,0,0\n}\n}\n";
  }
  text << "}\nConnections: {\n";
  for (const auto& [child, parent] : children_and_parents)
    text << "C: \"OO\"," << child << ',' << parent << '\n';
  return text.str() + "}\n";
}

TEST(Fbx, KeepsPolygonsInstancesNamesAndTheUnit) {
  const std::string text = fbx_of(2, {{2, 0}, {3, 2}, {1, 2}, {1, 3}});
  const Mesh mesh = parse_mesh("a", text);
  EXPECT_THAT(parts_of(mesh), ElementsAre("m2@0", "m3@6"));
  EXPECT_EQ(mesh.points.count(), 16);
  EXPECT_EQ(lowest_of(mesh), Point(-7, -1, -1));
  EXPECT_EQ(mesh.unit, Unit::inch);
  EXPECT_EQ(mesh.up_axis, UpAxis::z);
  expect_damage_to_be_harmless("a.fbx", text);
}

TEST(Fbx, WarnsOfCreasesUnlessAllAreZero) {
  const auto warnings = [](const std::string& values) {
    const std::string layer =
        "LayerElementEdgeCrease: 0 {\nEdgeCrease: *2 {\na: " + values + "\n}\n}\n";
    return parse_mesh("a", fbx_of(1, {{2, 0}, {1, 2}}, layer)).warnings.size();
  };
  EXPECT_EQ(warnings("0,0.0"), 0U);
  EXPECT_EQ(warnings("0,0.5"), 1U);
}

TEST(Fbx, RefusesADamagedMeshAmongSoundOnes) {
  const std::string damaged =
      "Geometry: 9, \"Geometry::\", \"Mesh\" {\nVertices: *3 {\na: 0,0,0\n}\nPolygonVertexIndex: "
      "*3 {\na: 0,1,-3\n}\n}\nModel: 2";
  EXPECT_THAT(
      refusal("a", replaced(fbx_of(2, {{2, 0}, {3, 0}, {1, 2}, {9, 3}}), "Model: 2", damaged)),
      HasSubstr("damaged"));
}

TEST(Fbx, RefusesWhatCyclesOrMultiplies) {
  EXPECT_THROW(parse_mesh("a", fbx_of(2, {{2, 0}, {3, 2}, {2, 3}, {1, 2}})), Error);
  std::vector<std::pair<int, int>> doubling{{2, 0}, {1, 61}};
  for (int id = 3; id <= 61; ++id) doubling.insert(doubling.end(), 2, {id, id - 1});
  EXPECT_THAT(refusal("a", fbx_of(60, doubling), ErrorCode::limit_exceeded), HasSubstr("multiply"));
}

TEST(ChildProcess, ContainsCrashesAndOpensNoFile) {
  using End = ChildResult::End;
  const auto run = [](const std::function<std::string()>& work) {
    return run_in_child_process(work, {64 << 20, 5});
  };
  EXPECT_EQ(run([] { return std::string(1 << 20, 'a'); }).bytes.size(), 1U << 20);
  EXPECT_EQ(run([] { return std::to_string(std::raise(SIGSEGV)); }).end, End::crashed);
  EXPECT_EQ(run([] { return std::string(1 << 30, 'a'); }).end, End::out_of_memory);
  const std::string file = sample("cube.obj");
  EXPECT_EQ(run([&] { return std::fopen(file.c_str(), "r") == nullptr ? "shut" : "open"; }).bytes,
            "shut");
}

TEST(Scenes, ReadsWhatBlenderMayaAndColladaConvertersWrite) {
  SKIP_WITHOUT_CORPUS();
  const Mesh suzanne = read_mesh(corpus_file("scenes/suzanne_subsurf.fbx"));
  EXPECT_THAT(parts_of(suzanne), ElementsAre("Suzanne@0"));
  EXPECT_EQ(suzanne.faces.count(), 500);
  EXPECT_EQ(read_mesh(corpus_file("scenes/maya_cube_crease.fbx")).warnings.size(), 1U);
  EXPECT_EQ(read_mesh(corpus_file("scenes/Duck.glb")).faces.count(), 4212);
  EXPECT_EQ(read_mesh(corpus_file("scenes/CesiumMilkTruck.glb")).parts.size(), 3U);
}

}  // namespace
}  // namespace fairshell::test
