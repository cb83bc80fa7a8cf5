#include "fairshell/methods/catmull_clark/interpolation/linear_surface.hpp"

#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/numerics/lu.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::interpolation {
namespace {

/// A smaller weight is the solve's rounding, and would make a pole depend on a point that it does
/// not.
constexpr double weight_rounding = 1e-13;

using Tile = LinearSurface::Tile;

/// Halving a chart this often gives squares smaller than the reach of the search for folds.
constexpr int finest_level = 5;

/// From the quad at a corner into the quad that it is a quarter of.
Tile in_parent(Tile tile, int corner) {
  Rect& domain = tile.domain;
  domain = {domain.u0 / 2, domain.u1 / 2, domain.v0 / 2, domain.v1 / 2};
  for (int turn = 0; turn < corner; ++turn) {
    domain = {1 - domain.v1, 1 - domain.v0, domain.u0, domain.u1};
    const Eigen::MatrixXd before = tile.poles;
    for (int pole = 0; pole < 16; ++pole)
      tile.poles.row(4 * (pole % 4) + 3 - pole / 4) = before.row(pole);
  }
  return tile;
}

/// The bicubic that meets the limit at 4 x 4 evenly spaced parameters, and so is the limit wherever
/// that is a bicubic.
Tile tile_over(const Neighbourhood& quad, const Rect& domain) {
  Eigen::MatrixXd basis(16, 16);
  Eigen::MatrixXd points(16, quad.size());
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) {
      const BernsteinWeights along_u = bernstein(3, i / 3.0);
      const BernsteinWeights along_v = bernstein(3, j / 3.0);
      for (int pole = 0; pole < 16; ++pole)
        basis(4 * j + i, pole) = along_u[pole % 4] * along_v[pole / 4];
      points.row(4 * j + i) =
          jet_weights(quad, domain.u0 + domain.width() * i / 3, domain.v0 + domain.height() * j / 3)
              .row(0);
    }
  }
  Eigen::MatrixXd poles = DenseLu(basis).solve(points);
  for (Eigen::Index k = 0; k < poles.size(); ++k) {
    if (std::abs(poles(k)) <= weight_rounding) poles(k) = 0;
  }
  return {domain, poles};
}

std::vector<Tile> tiles_of(const Neighbourhood& quad, int depth) {
  if (quad.is_regular()) return {{{}, quad.bezier_stencils()}};
  std::vector<Tile> tiles;
  if (const std::optional<SplineQuad>& spline = quad.spline()) {
    for (const Span& v : spline->spans_v()) {
      for (const Span& u : spline->spans_u())
        tiles.push_back(tile_over(quad, {u.from, u.to, v.from, v.to}));
    }
    return tiles;
  }
  if (depth == 0) return {tile_over(quad, {})};
  for (int corner = 0; corner < 4; ++corner) {
    const Eigen::MatrixXd step = quad.child_matrix(corner);
    for (const Tile& tile : tiles_of(*quad.child(corner).neighbourhood, depth - 1)) {
      tiles.push_back(in_parent({tile.domain, times(tile.poles, step)}, corner));
    }
  }
  return tiles;
}

}  // namespace

LinearSurface::LinearSurface(const ControlNet& net)
    : net_(net),
      elements_(net.cage.topology, sharpness_of(net.cage), net.real_faces),
      tiles_(elements_.kinds().size()) {
  parallel_for(
      tiles_.ids(),
      [&](KindId kind) {
        tiles_[kind] = tiles_of(*elements_.kinds()[kind], finest_level - net.levels());
      },
      1);
}

template <class Visit>
void LinearSurface::for_each_tile(FaceId base_face, const Visit& visit) const {
  if (net_.base().holes[base_face]) return;
  const bool is_quad = net_.base().topology.side_count(base_face) == 4;
  const IdRange<FaceId> faces = net_.faces_in(base_face);
  for (int i = 0; i < faces.size(); ++i) {
    const std::vector<VertexId> vertices = elements_.vertices(faces[i]);
    for (Tile tile : tiles_[elements_.kind(faces[i])]) {
      // The digits of i to base 4 are the corners at which the face lies, the finest last.
      int place = i;
      for (int level = is_quad ? 0 : 1; level < net_.levels(); ++level, place /= 4) {
        tile = in_parent(std::move(tile), place % 4);
      }
      visit(place, tile, vertices);
    }
  }
}

PatchSurface LinearSurface::surface() const {
  const Cage& base = net_.base();
  PatchSurface surface(base.topology, base.provenance);
  const IdVector<VertexId, Point>& points = net_.cage.points;
  parallel_for(base.topology.faces(), [&](FaceId f) {
    for_each_tile(f, [&](int chart, const Tile& tile, const std::vector<VertexId>& vertices) {
      const Point& origin = points[vertices[0]];
      BezierPatch patch(3, 3);
      for (int pole = 0; pole < 16; ++pole) {
        Vector offset = Vector::Zero();
        for (int i = 0; i < tile.poles.cols(); ++i)
          offset += tile.poles(pole, i) * (points[vertices[i]] - origin);
        patch.pole(pole % 4, pole / 4) = origin + offset;
      }
      surface.pieces[surface.charts.of(f)[chart]].push_back({tile.domain, patch});
    });
  });
  return surface;
}

std::vector<VertexId> LinearSurface::points_of(const std::vector<FaceId>& base_faces) const {
  std::vector<VertexId> points;
  for (const FaceId f : base_faces) {
    for_each_tile(f, [&](int /*chart*/, const Tile& tile, const std::vector<VertexId>& vertices) {
      for (int i = 0; i < tile.poles.cols(); ++i) {
        if (!tile.poles.col(i).isZero(0)) points.push_back(vertices[i]);
      }
    });
  }
  sort_unique(points);
  return points;
}

SparseMatrix LinearSurface::pole_matrix(const std::vector<FaceId>& base_faces,
                                        const std::vector<VertexId>& points) const {
  std::map<VertexId, int> columns;
  for (const VertexId v : points) columns.emplace(v, static_cast<int>(columns.size()));
  Triplets entries;
  int rows = 0;
  for (const FaceId f : base_faces) {
    for_each_tile(f, [&](int /*chart*/, const Tile& tile, const std::vector<VertexId>& vertices) {
      for (int i = 0; i < tile.poles.cols(); ++i) {
        const auto column = columns.find(vertices[i]);
        for (int pole = 0; column != columns.end() && pole < 16; ++pole) {
          if (tile.poles(pole, i) != 0)
            entries.emplace_back(rows + pole, column->second, tile.poles(pole, i));
        }
      }
      rows += 16;
    });
  }
  return sparse_matrix(rows, static_cast<int>(points.size()), entries);
}

}  // namespace fairshell::interpolation
