// What `fairshell inspect` tells about a mesh.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fairshell/options.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

struct ComponentSummary {
  /// That of the part in which its first face lies. Empty if there is none.
  std::string name;
  int faces = 0;
  /// Zero if it is closed.
  int boundary_loops = 0;
  int genus = 0;
};

/// All but the input's counts describe the mesh as repaired, creased and cut. Faces tagged as holes
/// count as faces.
struct MeshSummary {
  int input_vertices = 0;
  int input_faces = 0;
  bool has_normals = false;
  std::optional<Unit> unit;

  int vertices = 0;
  int edges = 0;
  int faces = 0;
  /// The corners of the bounding box.
  Point low = Point::Zero();
  Point high = Point::Zero();
  /// How many faces have each number of sides, and how many vertices each valence.
  std::map<int, int> face_sides;
  std::map<int, int> inner_valences;
  std::map<int, int> boundary_valences;

  int boundary_edges = 0;
  /// The sums over the components.
  int boundary_loops = 0;
  int genus = 0;
  std::vector<ComponentSummary> components;

  int sharp_edges = 0;
  int semi_sharp_edges = 0;
  /// Vertices of any sharpness of their own.
  int corners = 0;
  int holes = 0;

  Repairs repairs;
  std::vector<Warning> warnings;
};

/// Throws what prepare_mesh() throws.
MeshSummary summarise_mesh(const Mesh& mesh, const Options& options);

}  // namespace fairshell
