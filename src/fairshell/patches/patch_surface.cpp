#include "fairshell/patches/patch_surface.hpp"

#include <algorithm>

#include "fairshell/mesh/split.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

Provenance coarse_provenance(Provenance fine, const Topology& coarse) {
  Provenance result{std::move(fine.input_vertex), {}, fine.first_number};
  result.input_vertex.resize(coarse.vertex_count());
  for (const FaceId f : coarse.faces()) {
    result.input_face.add(fine.input_face[corner_quad(coarse.halfedges(f)[0])]);
  }
  return result;
}

}  // namespace

Frame Piece::frame(double u, double v) const {
  Frame frame = patch.frame((u - domain.u0) / domain.width(), (v - domain.v0) / domain.height());
  frame.du /= domain.width();
  frame.dv /= domain.height();
  return frame;
}

PatchSurface::PatchSurface(Topology domain, Provenance origins)
    : topology(std::move(domain)),
      charts(topology),
      pieces(charts.count()),
      provenance(std::move(origins)) {
  for (const EdgeId e : topology.edges()) {
    joins.add(topology.is_boundary(e) ? Join::sharp : Join::tangent);
  }
}

int PatchSurface::piece_count() const {
  std::size_t count = 0;
  for (const std::vector<Piece>& chart : pieces) count += chart.size();
  return static_cast<int>(count);
}

Continuity PatchSurface::continuity_across(EdgeId e) const {
  const HalfedgeId h = topology.halfedge(e);
  for (const VertexId v : {topology.from(h), topology.to(h)}) {
    if (sorted_contains(g1_vertices, v)) return Continuity::g1;
  }
  return continuity;
}

Continuity PatchSurface::continuity_within(FaceId f) const {
  for (const VertexId v : topology.vertices(f)) {
    if (sorted_contains(g1_vertices, v)) return Continuity::g1;
  }
  return continuity;
}

const Piece& PatchSurface::piece_at(const ChartPoint& at) const {
  for (const Piece& piece : pieces[at.chart]) {
    if (piece.domain.contains(at.u, at.v)) return piece;
  }
  throw Error(ErrorCode::invalid_option, "the surface has no point at these parameters");
}

std::optional<Frame> PatchSurface::frame(VertexId v) const {
  for (const HalfedgeId h : topology.fan(v)) {
    if (!is_hole(topology.face(h))) return frame(charts.on_halfedge(topology, h, 0));
  }
  return std::nullopt;
}

Piece moved_into_quad(const Piece& piece, int corner) {
  Rect domain{piece.domain.u0 / 2, piece.domain.u1 / 2, piece.domain.v0 / 2, piece.domain.v1 / 2};
  for (int turn = 0; turn < corner; ++turn) {
    domain = {1 - domain.v1, 1 - domain.v0, domain.u0, domain.u1};
  }
  return {domain, piece.patch.turned(corner)};
}

PatchSurface unsplit(PatchSurface fine, const Topology& coarse) {
  PatchSurface surface(coarse, coarse_provenance(std::move(fine.provenance), coarse));
  parallel_for(coarse.faces(), [&](FaceId f) {
    const IdRange<ChartId> charts = surface.charts.of(f);
    for (const HalfedgeId h : coarse.halfedges(f)) {
      std::vector<Piece> pieces = std::move(fine.pieces[ChartId(corner_quad(h).index())]);
      if (charts.size() > 1) {
        surface.pieces[charts[coarse.side(h)]] = std::move(pieces);
        continue;
      }
      std::vector<Piece>& whole = surface.pieces[charts[0]];
      whole.reserve(whole.size() + pieces.size() * (4 - coarse.side(h)));
      for (const Piece& piece : pieces) whole.push_back(moved_into_quad(piece, coarse.side(h)));
    }
  });
  for (const EdgeId e : coarse.edges()) {
    const HalfedgeId h = coarse.halfedge(e);
    surface.joins[e] = std::min(fine.joins[fine.topology.edge(first_half(h))],
                                fine.joins[fine.topology.edge(second_half(coarse, h))]);
  }
  const auto coarse_ones = [&](std::vector<VertexId> vertices) {
    vertices.erase(
        std::lower_bound(vertices.begin(), vertices.end(), VertexId(coarse.vertex_count())),
        vertices.end());
    return vertices;
  };
  surface.singular_vertices = coarse_ones(std::move(fine.singular_vertices));
  surface.g1_vertices = coarse_ones(std::move(fine.g1_vertices));
  surface.continuity = fine.continuity;
  return surface;
}

}  // namespace fairshell
