#include "fairshell/methods/thin_plate/thin_plate_surface.hpp"

#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/thin_plate/facets.hpp"
#include "fairshell/methods/thin_plate/fair_net.hpp"
#include "fairshell/methods/thin_plate/turned_piece.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace thin_plate {
namespace {

Region region_of(const Job& job) {
  const Cage& cage = job.mesh.cage;
  const std::vector<FaceId>& named = job.options.thin_plate.region;
  Region in_input(job.input.faces.count(), named.empty());
  for (const FaceId f : named) {
    if (!in_input.contains(f)) {
      throw Error(ErrorCode::invalid_option,
                  "the region names face " + std::to_string(f.index() + job.input.first_number) +
                      ", but the mesh has " + counted(in_input.count(), "face") +
                      ", numbered from " + std::to_string(job.input.first_number));
    }
    in_input[f] = true;
  }
  Region region;
  for (const FaceId f : cage.provenance.input_face) region.add(in_input[f]);
  if (std::find(region.begin(), region.end(), true) == region.end()) {
    throw Error(ErrorCode::invalid_option,
                "no face of the region is left once the mesh is repaired");
  }
  return region;
}

[[noreturn]] void refuse_constraint(const std::string& what, const std::string& advice) {
  throw Error(ErrorCode::invalid_constraint,
              "the thin-plate method cannot honour " + what + "; " + advice);
}

void check_constraints(const Job& job) {
  const Constraints& given = job.options.constraints;
  if (!job.mesh.normals.empty()) {
    refuse_constraint("the normal at " + job.mesh.cage.describe(job.mesh.normals[0].vertex),
                      "use the g1 or the fair method");
  }
  const std::string similar = "use the similar method";
  if (!given.positions.empty()) refuse_constraint("positions within faces", similar);
  if (!given.normals.empty()) refuse_constraint("normals within faces", similar);
  if (!given.directions.empty()) refuse_constraint("derivative directions", similar);
  if (given.interpolated)
    refuse_constraint("a subset of interpolated vertices", "use the fair method");
  if (given.faired_region) {
    refuse_constraint("a faired region",
                      "use the fair method, or give it as the thin-plate region");
  }
}

bool is_within(const Topology& topology, const Region& region, EdgeId e) {
  const HalfedgeId h = topology.halfedge(e);
  return !topology.is_boundary(e) && region[topology.face(h)] &&
         region[topology.face(topology.twin(h))];
}

/// The rim of a grid and its four corners are sharp anyway.
void check_sharpness(const Cage& cage, const Region& region) {
  const Topology& topology = cage.topology;
  const std::string advice = "ignore the creases, or use the g1 or the fair method";
  for (const EdgeId e : topology.edges()) {
    if (!is_within(topology, region, e)) continue;
    if (cage.edge_sharpness[e] > 0)
      refuse_constraint("the crease along " + cage.describe(e), advice);
    for (const VertexId v :
         {topology.from(topology.halfedge(e)), topology.to(topology.halfedge(e))}) {
      if (cage.vertex_sharpness[v] > 0) refuse_constraint("the sharp " + cage.describe(v), advice);
    }
  }
}

Net net_of(const Cage& cage, const MeshGrid& grid) {
  Net net;
  net.coordinates.fill(Grid(grid.cells_u + 1, grid.cells_v + 1));
  for (int j = 0; j <= grid.cells_v; ++j) {
    for (int i = 0; i <= grid.cells_u; ++i)
      net.set(i, j, cage.points[grid.vertex(cage.topology, i, j)]);
  }
  return net;
}

BezierPatch cell_patch(const Net& spline, int i, int j) {
  BezierPatch patch(3, 3);
  for (int axis = 0; axis < 3; ++axis) {
    const Eigen::Matrix4d poles = bezier_poles(cell_coefficients(spline.coordinates[axis], i, j));
    for (int k = 0; k < 16; ++k) patch.pole(k % 4, k / 4)[axis] = poles(k);
  }
  return patch;
}

void add_grid(PatchSurface& surface, const Cage& quads, const MeshGrid& grid, Net spline) {
  if (spline.rows() <= grid.cells_u) spline = spline.mapped(&refined_spline);
  const int spans = (spline.rows() - 1) / grid.cells_u;
  FAIRSHELL_ASSERT(spline.rows() == spans * grid.cells_u + 1 &&
                   spline.columns() == spans * grid.cells_v + 1);
  const double span = 1.0 / spans;
  limits::patches.check(1LL * (spline.rows() - 1) * (spline.columns() - 1), "the surface");
  parallel_for(IdRange<int>(0, grid.cells_u * grid.cells_v), [&](int cell) {
    const FaceId f = quads.topology.face(grid.cells[cell]);
    if (quads.holes[f]) return;
    std::vector<Piece>& pieces = surface.pieces[surface.charts.of(f)[0]];
    pieces.reserve(spans * spans);
    for (int l = 0; l < spans; ++l) {
      for (int k = 0; k < spans; ++k) {
        const Piece piece{
            {k * span, (k + 1) * span, l * span, (l + 1) * span},
            cell_patch(spline, cell % grid.cells_u * spans + k, cell / grid.cells_u * spans + l)};
        pieces.push_back(turned_piece(piece, quads.topology.side(grid.cells[cell])));
      }
    }
  });
}

/// Adds the pieces and the joins of a cage of quads.
PatchSurface surface_over(const Cage& quads, const Region& region,
                          const std::vector<MeshGrid>& grids, std::vector<Net> splines) {
  PatchSurface surface(quads.topology, quads.provenance);
  for (std::size_t k = 0; k < grids.size(); ++k)
    add_grid(surface, quads, grids[k], std::move(splines[k]));
  add_facets(surface, quads, region);
  for (const EdgeId e : quads.topology.edges()) {
    surface.joins[e] = is_within(quads.topology, region, e) ? Join::parametric : Join::sharp;
  }
  return surface;
}

/// A facet with a curved side is no longer smooth across the charts of a polygon, so each of those
/// must be a face of its own.
PatchSurface surface_over_split(const Cage& cage, const Region& region, std::vector<MeshGrid> grids,
                                std::vector<Net> splines) {
  const Topology& topology = cage.topology;
  Region corners;
  for (const HalfedgeId h : topology.halfedges()) corners.add(region[topology.face(h)]);
  for (MeshGrid& grid : grids) grid = split_grid(grid, topology);
  PatchSurface surface = surface_over(split_into_quads(cage), corners, grids, std::move(splines));
  for (const HalfedgeId h : topology.halfedges()) {
    if (topology.side_count(topology.face(h)) != 4) continue;
    surface.joins[surface.topology.edge(surface.topology.next(first_half(h)))] = Join::parametric;
  }
  return surface;
}

PatchSurface make_grid_surface(const Job& job) {
  const Cage& cage = job.mesh.cage;
  const Region region = region_of(job);
  const std::vector<MeshGrid> grids = find_grids(cage, region);
  check_constraints(job);
  check_sharpness(cage, region);

  std::vector<Net> splines;
  double deviation = 0;
  const double tolerance = job.tolerance();
  const double share = 1.0 / static_cast<double>(grids.size());
  for (const MeshGrid& grid : grids) {
    const double done = share * static_cast<double>(splines.size());
    FairNet fair = fair_net(net_of(cage, grid), job.options.thin_plate.scheme, tolerance,
                            job.progress.part(done, done + share));
    deviation = std::max(deviation, fair.deviation);
    splines.push_back(std::move(fair.spline));
  }
  job.report.max_deviation = deviation;
  if (const auto rest = std::count(region.begin(), region.end(), false); rest > 0) {
    job.report.warn(Severity::note, "the surface is left faceted over " + counted(rest, "face") +
                                        " outside the region");
  }
  return cage.topology.all_quads() ? surface_over(cage, region, grids, std::move(splines))
                                   : surface_over_split(cage, region, grids, std::move(splines));
}

}  // namespace
}  // namespace thin_plate

PatchSurface thin_plate_surface(const Job& job) {
  return thin_plate::make_grid_surface(job);
}

constexpr MethodDescription thin_plate_method{Method::thin_plate, "thin-plate", [](const Job& job) {
                                                return MethodResult{thin_plate_surface(job)};
                                              }};

}  // namespace fairshell
