#include "fairshell/methods/thin_plate/mesh_grids.hpp"

#include <array>

#include "fairshell/mesh/components.hpp"
#include "fairshell/mesh/split.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::thin_plate {
namespace {

/// The corners of a cell, counter-clockwise from its first knot.
constexpr std::array<std::array<int, 2>, 4> cell_corners = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

class GridFinder {
 public:
  GridFinder(const Cage& cage, const Region& region)
      : cage_(cage), topology_(cage.topology), region_(region) {}

  void check_corners(FaceId f) const {
    if (topology_.side_count(f) != 4) {
      refuse(topology_.vertices(f)[0],
             "is on a face with " + counted(topology_.side_count(f), "side"));
    }
    for (const HalfedgeId h : topology_.halfedges(f)) {
      int quads = 1;
      HalfedgeId last = across(topology_.previous(h));
      for (; last.valid() && last != h; last = across(topology_.previous(last))) ++quads;
      if (last.valid() && quads != 4) {
        refuse(topology_.from(h), "has " + counted(quads, "edge") + ", not 4");
      }
      if (!last.valid() && quads > 2) {
        refuse(topology_.from(h), "is an inward corner of the boundary");
      }
    }
  }

  // With such corners, a connected part is a rectangle unless it closes into a tube or a torus.
  MeshGrid walk(const std::vector<FaceId>& faces) const {
    HalfedgeId first = topology_.halfedges(faces.front())[0];
    const std::size_t most_steps = faces.size();
    std::size_t steps = 0;
    for (const int side : {3, 0}) {
      for (; neighbour(first, side).valid(); first = neighbour(first, side)) {
        if (++steps > most_steps) refuse(topology_.from(first), "is on a closed ring of quads");
      }
    }
    MeshGrid grid;
    for (HalfedgeId row = first; row.valid(); row = neighbour(row, 2), ++grid.cells_v) {
      for (HalfedgeId cell = row; cell.valid(); cell = neighbour(cell, 1))
        grid.cells.push_back(cell);
    }
    grid.cells_u = static_cast<int>(grid.cells.size()) / grid.cells_v;
    FAIRSHELL_ASSERT(grid.cells.size() == faces.size() && grid.cells.size() % grid.cells_v == 0);
    return grid;
  }

 private:
  [[noreturn]] void refuse(VertexId v, const std::string& fault) const {
    throw Error(ErrorCode::invalid_mesh,
                "the thin-plate method needs a rectangular grid of quads, but " +
                    cage_.describe(v) + " " + fault +
                    "; use the g1 or the fair method, which take any mesh, or name a region that "
                    "is a grid");
  }

  HalfedgeId across(HalfedgeId h) const {
    const HalfedgeId twin = topology_.twin(h);
    return twin.valid() && region_[topology_.face(twin)] ? twin : HalfedgeId();
  }

  HalfedgeId advanced(HalfedgeId h, int sides) const {
    for (; sides > 0; --sides) h = topology_.next(h);
    return h;
  }

  /// The cell across a side of a cell, if the region has one.
  HalfedgeId neighbour(HalfedgeId cell, int side) const {
    const HalfedgeId shared = across(advanced(cell, side));
    return shared.valid() ? advanced(shared, (6 - side) % 4) : shared;
  }

  const Cage& cage_;
  const Topology& topology_;
  const Region& region_;
};

}  // namespace

VertexId MeshGrid::vertex(const Topology& topology, int i, int j) const {
  const HalfedgeId h = cell(std::min(i, cells_u - 1), std::min(j, cells_v - 1));
  if (j < cells_v) return i < cells_u ? topology.from(h) : topology.to(h);
  return i < cells_u ? topology.from(topology.previous(h)) : topology.to(topology.next(h));
}

std::vector<MeshGrid> find_grids(const Cage& cage, const Region& region) {
  const Topology& topology = cage.topology;
  const GridFinder finder(cage, region);
  for (const FaceId f : topology.faces()) {
    if (region[f]) finder.check_corners(f);
  }
  const Components parts = connected_components(topology, [&](EdgeId e) {
    const HalfedgeId h = topology.halfedge(e);
    return region[topology.face(h)] && region[topology.face(topology.twin(h))];
  });
  std::vector<MeshGrid> grids;
  for (const std::vector<FaceId>& faces : parts.faces) {
    if (region[faces.front()]) grids.push_back(finder.walk(faces));
  }
  return grids;
}

MeshGrid split_grid(const MeshGrid& grid, const Topology& topology) {
  MeshGrid fine{2 * grid.cells_u, 2 * grid.cells_v, std::vector<HalfedgeId>(4 * grid.cells.size())};
  for (int j = 0; j < grid.cells_v; ++j) {
    for (int i = 0; i < grid.cells_u; ++i) {
      HalfedgeId h = grid.cell(i, j);
      for (int corner = 0; corner < 4; ++corner, h = topology.next(h)) {
        const auto [k, l] = cell_corners[corner];
        fine.cells[2 * i + k + (2 * j + l) * fine.cells_u] =
            HalfedgeId(first_half(h).index() + (4 - corner) % 4);
      }
    }
  }
  return fine;
}

}  // namespace fairshell::thin_plate
