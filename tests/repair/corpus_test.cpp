#include <sstream>

#include "fairshell/files.hpp"
#include "repair/prepared.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

using ManifestRow = std::map<std::string, std::string>;

std::vector<ManifestRow> meshes_in_manifest() {
  std::istringstream lines(contents_of(project_file("tests/corpus/meshes.tsv")));
  std::string header;
  std::getline(lines, header);
  std::vector<ManifestRow> rows;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream names(header);
    std::istringstream cells(line);
    ManifestRow row;
    for (std::string name; std::getline(names, name, '\t');) std::getline(cells, row[name], '\t');
    if (row["faces"] != "0" && row["faces"] != "-") rows.push_back(row);
  }
  return rows;
}

/// Vertices, faces, boundary edges and components.
using Counts = std::array<int, 4>;

/// The manifest counts the meshes as they are. These change under repair.
const std::map<std::string, Counts> repaired_counts{
    {"formats/blender_suzanne_ascii.ply", {507, 500, 42, 3}},
    // Eight single quads, and two boxes without a bottom.
    {"formats/cornell_box_negative.obj", {8 * 4 + 2 * 8, 18, 8 * 4 + 2 * 4, 10}},
    // Closed and of genus 0, so 13 faces and 92 / 2 edges need 35 vertices.
    {"formats/rhino_wallhole.obj", {35, 13, 0, 1}},
    // One sheet parts from the other two along four edges and five vertices.
    {"opensubdiv/catmark_fan.obj", {22 + 5, 13, 20 + 4, 2}},
    // Closed and of genus 1, so half as many vertices as triangles.
    {"triangles/angle_block_binary.STL", {704 / 2, 704, 0, 1}},
    {"triangles/sphere_with_hole_ascii.stl", {146 + 2, 285, 9, 1}},
};

TEST(Corpus, GivesCagesWithTheRightCounts) {
  SKIP_WITHOUT_CORPUS();
  const std::vector<ManifestRow> rows = meshes_in_manifest();
  ASSERT_FALSE(rows.empty());
  for (const ManifestRow& row : rows) {
    const std::string& file = row.at("file");
    SCOPED_TRACE(file);
    const auto listed = [&](const char* column) { return std::stoi(row.at(column)); };
    const Mesh mesh = read_mesh(corpus_file(file));
    EXPECT_EQ(mesh.points.count(), listed("vertices"));
    EXPECT_EQ(mesh.faces.count(), listed("faces"));
    if (file == "formats/blender_moebius.obj") {
      EXPECT_THAT(preparation_error(ErrorCode::invalid_mesh, mesh), HasSubstr("one-sided"));
      continue;
    }
    const Prepared result(mesh);
    const MeshSummary& cage = result.summary;
    const Counts as_listed{listed("vertices"), listed("faces"), listed("boundary_edges"),
                           listed("components")};
    EXPECT_EQ((Counts{cage.vertices, cage.faces, cage.boundary_edges,
                      static_cast<int>(cage.components.size())}),
              repaired_counts.count(file) > 0 ? repaired_counts.at(file) : as_listed)
        << result.repairs();
  }
}

}  // namespace
}  // namespace fairshell::test
