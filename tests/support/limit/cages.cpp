#include "support/limit/cages.hpp"

#include <random>

#include "fairshell/files.hpp"
#include "fairshell/repair/prepare.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

Mesh with_creases(Mesh mesh, const std::vector<std::pair<int, int>>& edges,
                  double sharpness = infinitely_sharp) {
  for (const auto& [from, to] : edges)
    mesh.creases.push_back({VertexId(from), VertexId(to), sharpness});
  return mesh;
}

Mesh with_corner(Mesh mesh, int vertex, double sharpness = infinitely_sharp) {
  mesh.corners.push_back({VertexId(vertex), sharpness});
  return mesh;
}

Mesh rounded(Mesh mesh) {
  mesh.boundary_rule = BoundaryRule::round_corners;
  return mesh;
}

/// A cube with a vertex in the middle of one face's diagonal, which splits it into two quads.
Mesh cube_with_doublet() {
  const Mesh whole = cube();
  Mesh mesh;
  mesh.points = whole.points;
  const FaceList::Loop split = whole.faces[FaceId(0)];
  const VertexId middle =
      mesh.points.add(0.6 * whole.points[split[0]] + 0.55 * whole.points[split[2]]);
  mesh.faces.add({middle, split[0], split[1], split[2]});
  mesh.faces.add({middle, split[2], split[3], split[0]});
  for (const FaceId f : IdRange<FaceId>(1, 6)) mesh.faces.add(whole.faces[f]);
  return mesh;
}

}  // namespace

Mesh quad_fan(int faces, double angle) {
  const int tips = angle == 2 * pi ? faces : faces + 1;
  Mesh mesh;
  mesh.points.add({0, 0, 0.2});
  for (int i = 0; i < faces + tips; ++i) {
    const double turn = i * angle / (2 * faces);
    const double radius = i % 2 == 0 ? 1 : 1 + 1.6 / std::max(faces, 4);
    const double x = radius * std::cos(turn);
    const double y = radius * std::sin(turn);
    mesh.points.add({x, y, 0.15 * x * x - 0.2 * y * y + 0.1 * x * y + 0.05 * x});
  }
  for (int i = 0; i < faces; ++i)
    mesh.faces.add({0, 1 + 2 * i, 2 + 2 * i, 1 + 2 * ((i + 1) % tips)});
  return mesh;
}

Mesh star_sheet(int valence, const std::function<double(double, double)>& height) {
  constexpr int size = 3;
  Mesh mesh;
  mesh.points.emplace_back(0, 0, height(0, 0));
  for (int sector = 0; sector < valence; ++sector) {
    for (int i = 1; i <= size; ++i) {
      for (int j = 0; j <= size; ++j) {
        const double angle = 2 * pi * (sector + std::atan2(j, i) / (pi / 2)) / valence;
        const double x = std::hypot(i, j) * std::cos(angle);
        const double y = std::hypot(i, j) * std::sin(angle);
        mesh.points.emplace_back(x, y, height(x, y));
      }
    }
  }
  const auto own = [&](int sector, int i, int j) {
    return 1 + (sector % valence * size + i - 1) * (size + 1) + j;
  };
  for (int sector = 0; sector < valence; ++sector) {
    const auto at = [&](int i, int j) {
      return i > 0 ? own(sector, i, j) : j > 0 ? own(sector + 1, j, 0) : 0;
    };
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j)
        mesh.faces.add({at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return mesh;
}

Cage randomly_creased(Cage cage, const std::vector<double>& values, double chance, unsigned seed) {
  std::mt19937 random(seed);
  const auto pick = [&](double likelihood) {
    return random() < likelihood * std::mt19937::max() ? values[random() % values.size()] : 0;
  };
  for (double& sharpness : cage.edge_sharpness) sharpness = pick(chance);
  for (double& sharpness : cage.vertex_sharpness) sharpness = pick(chance / 4);
  return cage;
}

Cage creased(Cage cage, double sharpness) {
  std::fill(cage.edge_sharpness.begin(), cage.edge_sharpness.end(), sharpness);
  return cage;
}

std::vector<NamedCage> generated_cages() {
  const Mesh hills = grid(4, 4, [](double x, double y) { return 0.5 * std::sin(x) * std::cos(y); });
  const Mesh ball = jittered(quad_ball(2), 0.03, 1);
  const Mesh fan = quad_fan(6, 2 * pi);
  std::vector<NamedCage> cages;
  const auto add = [&](const char* name, const Mesh& mesh) {
    cages.push_back({name, cage_of(mesh)});
  };
  add("cube", cube());
  add("spindle", jittered(spindle(7), 0.03, 2));
  add("triangles and polygons",
      combined(uv_sphere(5, 3),
               transformed(capped_cylinder(6), Eigen::Affine3d(Eigen::Translation3d(3, 0, 0)))));
  add("valence 2", cube_with_doublet());
  add("round corners", rounded(hills));
  add("boundary of 3 faces", quad_fan(3, pi));
  add("boundary of 6 faces", quad_fan(6, pi));
  add("dart", with_creases(fan, {{0, 1}}));
  add("regular dart", with_creases(hills, {{10, 11}, {11, 12}}));
  add("crease of 1 and 5 faces", with_creases(fan, {{0, 1}, {0, 3}}));
  add("crease of 2 and 4 faces", with_creases(fan, {{0, 1}, {0, 5}}));
  add("junction",
      with_creases(hills, {{10, 11}, {11, 12}, {12, 13}, {13, 14}, {12, 17}, {17, 22}}));
  add("three sectors", with_creases(fan, {{0, 1}, {0, 5}, {0, 9}}));
  add("reflex corner", with_corner(quad_fan(3, 1.5 * pi), 0));
  add("cone", with_corner(fan, 0));
  add("needle", with_corner(cube(), 0));
  add("cone with a crease", with_corner(with_creases(fan, {{0, 1}}), 0));
  add("semi-sharp corner", with_corner(cube(), 0, 2.5));
  add("crossing creases",
      with_creases(with_creases(hills, {{10, 11}, {11, 12}, {12, 13}, {13, 14}}, 2.25),
                   {{2, 7}, {7, 12}, {12, 17}, {17, 22}}, 2.75));
  cages.push_back({"creased cube", creased(cage_of(cube()), 3)});
  cages.push_back(
      {"random creases", randomly_creased(cage_of(ball), {0.5, 1, 1.75, 3, 10}, 0.4, 3)});
  cages.push_back({"Chaikin", randomly_creased(cage_of(ball), {1.5, 2, 3, 3.5, 10}, 0.5, 4)});
  cages.back().cage.crease_rule = CreaseRule::chaikin;
  return cages;
}

NamedCage corpus_cage(const std::string& file) {
  Report report;
  return {file, prepare_mesh(read_mesh(corpus_file(file)), {}, report).cage};
}

std::vector<NamedCage> opensubdiv_shapes() {
  std::vector<NamedCage> cages;
  for (const std::string name :
       {"car", "chaikin0", "cube_corner4", "cube_creases1", "gregory_test1", "helmet", "hole_test2",
        "nonquads", "pawn", "pole64", "tent_creases1", "torus"}) {
    cages.push_back(corpus_cage("opensubdiv/catmark_" + name + ".obj"));
  }
  return cages;
}

}  // namespace fairshell::test
