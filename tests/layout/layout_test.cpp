#include <random>
#include <set>

#include <gmock/gmock.h>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/layout/spline.hpp"
#include "quality/made_surfaces.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

using testing::ElementsAre;

/// Connectivity alone: one piece in each chart, and every inner edge parametric.
PatchSurface bare_surface(const Mesh& mesh) {
  const Cage cage = cage_of(mesh);
  PatchSurface surface(cage.topology, cage.provenance);
  for (std::vector<Piece>& pieces : surface.pieces) pieces = {{Rect(), BezierPatch(1, 1)}};
  for (Join& join : surface.joins) join = join == Join::sharp ? join : Join::parametric;
  return surface;
}

/// A torus whose last ring joins the first after a shift.
Mesh twisted_torus(int around, int across, int shift) {
  Mesh mesh;
  mesh.points = torus(around, across).points;
  const auto at = [&](int i, int j) {
    return i % around * across + (j + (i == around ? shift : 0)) % across;
  };
  for (int i = 0; i < around; ++i) {
    for (int j = 0; j < across; ++j) {
      mesh.faces.add({at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return mesh;
}

int euler_number(const Topology& topology) {
  return topology.vertex_count() - topology.edge_count() + topology.face_count();
}

HalfedgeId side_in_tile(const PatchSurface& surface, const PlacedChart& placed, int side) {
  return surface.topology.halfedges(
      surface.charts.face(placed.chart))[(side + 4 - placed.turns) % 4];
}

void expect_true_grid(const PatchSurface& surface, const Tile& tile) {
  const auto expect_joined = [&](const PlacedChart& a, int side, const PlacedChart& b) {
    const HalfedgeId h = side_in_tile(surface, a, side);
    EXPECT_EQ(surface.topology.twin(h), side_in_tile(surface, b, (side + 2) % 4));
    EXPECT_EQ(surface.joins[surface.topology.edge(h)], Join::parametric);
  };
  for (int row = 0; row < tile.rows; ++row) {
    for (int column = 0; column < tile.columns; ++column) {
      if (column > 0) expect_joined(tile.at(column - 1, row), 1, tile.at(column, row));
      if (row > 0) expect_joined(tile.at(column, row - 1), 2, tile.at(column, row));
    }
  }
}

void expect_sound_packing(const PatchSurface& surface) {
  const FaceLayout layout = lay_out_faces(surface, Layout::packed);
  EXPECT_EQ(euler_number(layout.topology), euler_number(surface.topology));
  std::multiset<ChartId> charts;
  for (const FaceId f : layout.tiles.ids()) {
    expect_true_grid(surface, layout.tiles[f]);
    for (const PlacedChart& placed : layout.tiles[f].charts) charts.insert(placed.chart);
    const FaceList::Loop corners = layout.topology.vertices(f);
    EXPECT_EQ(static_cast<int>(std::set<VertexId>(corners.begin(), corners.end()).size()),
              corners.size());
  }
  for (const ChartId chart : surface.charts.ids()) EXPECT_EQ(charts.count(chart), 1U);
}

TEST(Packing, RegularMeshesNeedFewTiles) {
  EXPECT_EQ(count_faces(bare_surface(grid(7, 5)), Layout::packed), 1);
  EXPECT_EQ(count_faces(bare_surface(torus(9, 5)), Layout::packed), 4);
  // A band round the middle, in two halves, and three charts for each triangle.
  EXPECT_EQ(count_faces(bare_surface(uv_sphere(6, 5)), Layout::packed), 2 + 12 * 3);
}

TEST(Packing, TilesAreGridsThatNeverTouchThemselves) {
  std::mt19937 random(1);
  for (const Mesh& mesh : {torus(3, 3), twisted_torus(7, 6, 1), twisted_torus(8, 6, 2), grid(9, 9),
                           quad_ball(5), spindle(7), spindle(8), uv_sphere(5, 6)}) {
    PatchSurface surface = bare_surface(mesh);
    for (int round = 0; round < 20; ++round) {
      expect_sound_packing(surface);
      surface.joins[EdgeId(random() % surface.joins.size())] = Join::sharp;
    }
  }
}

TEST(Packing, ScatteredSmallPiecesDoNotMultiply) {
  constexpr int size = 24;
  PatchSurface surface = bare_surface(grid(size, size));
  for (int k = 0; k < size; ++k) {
    std::vector<Piece>& pieces = surface.pieces[ChartId(k * size + k)];
    for (int level = 0; level < 10; ++level) {
      const double outer = pieces[0].domain.u1;
      pieces[0].domain = {0, outer / 2, 0, outer / 2};
      pieces.push_back({{outer / 2, outer, 0, outer / 2}, BezierPatch(1, 1)});
      pieces.push_back({{0, outer, outer / 2, outer}, BezierPatch(1, 1)});
    }
  }
  expect_sound_packing(surface);
  std::size_t spans = 0;
  for (const Tile& tile : lay_out_faces(surface, Layout::packed).tiles) {
    const std::vector<TilePiece> pieces = pieces_of(surface, tile);
    spans += (breaks_of(pieces, 0).size() - 1) * (breaks_of(pieces, 1).size() - 1);
  }
  EXPECT_LT(spans, size * 11 * size * 11 / 3U);
}

/// One chart over the unit square, with the height that Hermite cubics in u give.
PatchSurface hermite_strip(const std::vector<double>& breaks,
                           const std::function<Eigen::Vector2d(double)>& height_and_slope) {
  PatchSurface surface = bare_surface(grid(1, 1));
  std::vector<Piece>& pieces = surface.pieces[ChartId(0)];
  pieces.clear();
  for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
    Piece piece{{breaks[k], breaks[k + 1], 0, 1}, BezierPatch(3, 1)};
    const double third = piece.domain.width() / 3;
    for (int i = 0; i < 4; ++i) {
      const Eigen::Vector2d end = height_and_slope(breaks[k + i / 2]);
      const double z = end[0] + end[1] * (i == 1 ? third : i == 2 ? -third : 0);
      for (int j = 0; j < 2; ++j) piece.patch.pole(i, j) = {breaks[k] + i * third, 1.0 * j, z};
    }
    pieces.push_back(piece);
  }
  return surface;
}

Spline spline_of_chart(const PatchSurface& surface) {
  return spline_of(surface, {1, 1, {{ChartId(0)}}, {}},
                   Precision(Box(Point::Zero(), Point::Ones())));
}

/// By the recurrence of Cox and de Boor.
double basis(const std::vector<double>& knots, int i, int degree, double t) {
  if (degree == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto ramp = [&](int k) {
    return knots[k + degree] == knots[k] ? 0 : (t - knots[k]) / (knots[k + degree] - knots[k]);
  };
  return ramp(i) * basis(knots, i, degree - 1, t) +
         (1 - ramp(i + 1)) * basis(knots, i + 1, degree - 1, t);
}

double distance_along_strip(const PatchSurface& surface, const Spline& spline) {
  double worst = 0;
  for (int step = 0; step < 97; ++step) {
    const double u = step / 97.0;
    Point point = Point::Zero();
    for (int i = 0; i < spline.knots[0].pole_count(); ++i) {
      point += basis(spline.knots[0].values, i, spline.knots[0].degree, u) * spline.pole(i, 0);
    }
    worst = std::max(worst, (point - surface.frame({ChartId(0), u, 0}).position).norm());
  }
  return worst;
}

TEST(Spline, EachKnotHasTheMultiplicityThatItsJumpNeeds) {
  // The second derivative jumps at 1/4, the third at 1/2, and none at 1/8.
  PatchSurface surface = hermite_strip({0, 0.125, 0.25, 0.5, 1}, [](double u) {
    const double a = std::max(0.0, u - 0.25);
    const double b = std::max(0.0, u - 0.5);
    return Eigen::Vector2d(a * a + b * b * b, 2 * a + 3 * b * b);
  });
  Piece& elevated = surface.pieces[ChartId(0)][2];
  elevated.patch = elevated.patch.elevated(4, 3);
  const Spline spline = spline_of_chart(surface);
  EXPECT_THAT(spline.knots[0].values, ElementsAre(0, 0, 0, 0, 0.25, 0.25, 0.5, 1, 1, 1, 1));
  EXPECT_THAT(spline.knots[1].values, ElementsAre(0, 0, 1, 1));
  EXPECT_LT(distance_along_strip(surface, spline), 1e-15);
}

TEST(Spline, JumpsTooSmallToSeeDoNotAddUp) {
  std::vector<double> breaks;
  for (int k = 0; k <= 3000; ++k) breaks.push_back(mirror_exact(k / 3000.0));
  const PatchSurface surface = hermite_strip(
      breaks, [](double u) { return Eigen::Vector2d(0.01 * std::sin(u), 0.01 * std::cos(u)); });
  const Spline spline = spline_of_chart(surface);
  EXPECT_LT(distance_along_strip(surface, spline), 1e-13);
  EXPECT_LE(spline.knots[0].pole_count(), 3003);
}

double distance_over_chart(const PatchSurface& surface, const Spline& spline) {
  const auto weights = [](const Knots& knots, double t) {
    std::vector<double> all(knots.pole_count());
    for (int i = 0; i < knots.pole_count(); ++i) all[i] = basis(knots.values, i, knots.degree, t);
    return all;
  };
  constexpr int steps = 23;
  double worst = 0;
  for (int k = 0; k < steps * steps; ++k) {
    const int row = k / steps;
    const ChartPoint at{ChartId(0), (k % steps + 0.3) / steps, (row + 0.6) / steps};
    const std::vector<double> u = weights(spline.knots[0], at.u);
    const std::vector<double> v = weights(spline.knots[1], at.v);
    Point point = Point::Zero();
    for (int j = 0; j < spline.knots[1].pole_count(); ++j) {
      for (int i = 0; i < spline.knots[0].pole_count(); ++i)
        point += u[i] * v[j] * spline.pole(i, j);
    }
    worst = std::max(worst, (point - surface.frame(at).position).norm());
  }
  return worst;
}

TEST(Spline, OnePolynomialInManyPiecesAndDegreesNeedsNoKnots) {
  std::mt19937 random(1);
  for (int degree = 2; degree <= max_degree; ++degree) {
    PatchSurface surface = sheets({crumpled(degree, 9 - degree, 0.1, random)}, 2);
    BezierPatch& raised = surface.pieces[ChartId(0)][1].patch;
    raised = raised.elevated(max_degree, max_degree);
    const Spline spline = spline_of_chart(surface);
    EXPECT_EQ(spline.knots[0].pole_count(), degree + 1);
    EXPECT_EQ(spline.knots[1].pole_count(), 10 - degree);
    EXPECT_LT(distance_over_chart(surface, spline), 1e-13) << degree;
  }
}

TEST(Spline, ACapOfHighDegreeWithinCubicRingsKeepsItsContinuity) {
  std::mt19937 random(2);
  for (int degree = 5; degree <= max_degree; ++degree) {
    for (int continuity = 1; continuity < degree; ++continuity) {
      PatchSurface surface = sheets({crumpled(3, 3, 0.1, random)}, 3);
      BezierPatch& cap = surface.pieces[ChartId(0)].back().patch;
      cap = cap.elevated(degree, degree);
      const int last_free = degree - continuity - 1;
      cap.pole(last_free, last_free).z() += 0.01;
      const Spline spline = spline_of_chart(surface);
      for (const Knots& knots : spline.knots) {
        EXPECT_EQ(knots.degree, degree);
        EXPECT_EQ(std::count(knots.values.begin(), knots.values.end(), 0.125), degree - continuity);
        EXPECT_EQ(knots.pole_count(), 2 * degree + 1 - continuity) << degree << ", C" << continuity;
      }
      EXPECT_LT(distance_over_chart(surface, spline), 1e-13) << degree << ", C" << continuity;
    }
  }
}

TEST(Spline, AKinkIsKept) {
  PatchSurface surface = hermite_strip({0, 0.5, 1}, [](double u) { return Eigen::Vector2d(u, 1); });
  surface.pieces[ChartId(0)][1].patch.pole(1, 0).z() += 0.1;
  EXPECT_LT(distance_along_strip(surface, spline_of_chart(surface)), 1e-15);
}

}  // namespace
}  // namespace fairshell::test
