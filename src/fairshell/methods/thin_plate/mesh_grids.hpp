// Finds the rectangular grids of quads in a mesh.
#pragma once

#include <vector>

#include "fairshell/mesh/cage.hpp"

namespace fairshell::thin_plate {

using Region = IdVector<FaceId, bool>;

struct MeshGrid {
  int cells_u = 0;
  int cells_v = 0;
  /// For each cell, with u running fastest: the side of its quad that leaves its first knot along
  /// u.
  std::vector<HalfedgeId> cells;

  HalfedgeId cell(int i, int j) const { return cells[i + j * cells_u]; }
  VertexId vertex(const Topology& topology, int i, int j) const;
};

/// One for each connected part of the region. Throws ErrorCode::invalid_mesh, naming a vertex and a
/// method that would do, if a part is no rectangular grid.
std::vector<MeshGrid> find_grids(const Cage& cage, const Region& region);

/// The same grid in split_into_quads(topology).
MeshGrid split_grid(const MeshGrid& grid, const Topology& topology);

}  // namespace fairshell::thin_plate
