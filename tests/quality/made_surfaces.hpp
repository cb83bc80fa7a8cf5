// Surfaces whose folds, kinks and crossings are known without any method's help.
#pragma once

#include <random>

#include "fairshell/mesh/split.hpp"
#include "fairshell/patches/patch_surface.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {

/// The mesh's own faces, as one bilinear piece in each chart.
inline PatchSurface faceted(const Mesh& mesh) {
  const Cage cage = cage_of(mesh);
  const Cage split = split_into_quads(cage);
  PatchSurface surface(cage.topology, cage.provenance);
  for (const FaceId f : cage.topology.faces()) {
    const IdRange<ChartId> charts = surface.charts.of(f);
    for (int k = 0; k < charts.size(); ++k) {
      const FaceList::Loop quad =
          charts.size() == 1 ? cage.topology.vertices(f)
                             : split.topology.vertices(corner_quad(cage.topology.halfedges(f)[k]));
      const auto& points = charts.size() == 1 ? cage.points : split.points;
      BezierPatch patch(1, 1);
      patch.pole(0, 0) = points[quad[0]];
      patch.pole(1, 0) = points[quad[1]];
      patch.pole(1, 1) = points[quad[2]];
      patch.pole(0, 1) = points[quad[3]];
      surface.pieces[charts[k]] = {{Rect{}, patch}};
    }
  }
  return surface;
}

/// The biquartic that agrees with a function of the unit square at 5 x 5 points, and so is that
/// function if it is such a polynomial.
inline BezierPatch biquartic(const std::function<Point(double, double)>& function) {
  // The poles of the quartic through five evenly spaced values, times 36.
  constexpr std::array<std::array<double, 5>, 5> weights{{{36, 0, 0, 0, 0},
                                                          {-39, 144, -108, 48, -9},
                                                          {26, -128, 240, -128, 26},
                                                          {-9, 48, -108, 144, -39},
                                                          {0, 0, 0, 0, 36}}};
  BezierPatch patch(4, 4);
  for (Point& pole : patch) pole.setZero();
  for (int l = 0; l < 5; ++l) {
    for (int k = 0; k < 5; ++k) {
      const Point value = function(k / 4.0, l / 4.0) / (36 * 36);
      for (int j = 0; j < 5; ++j) {
        for (int i = 0; i < 5; ++i) patch.pole(i, j) += weights[i][k] * weights[j][l] * value;
      }
    }
  }
  return patch;
}

/// The unit square, with each coordinate of each pole moved by up to `amount`.
inline BezierPatch crumpled(int degree_u, int degree_v, double amount, std::mt19937& random) {
  std::uniform_real_distribution<double> offset(-amount, amount);
  BezierPatch patch(degree_u, degree_v);
  for (int j = 0; j <= degree_v; ++j) {
    for (int i = 0; i <= degree_u; ++i) {
      patch.pole(i, j) = Point(1.0 * i / degree_u, 1.0 * j / degree_v, 0);
      for (double& coordinate : patch.pole(i, j)) coordinate += offset(random);
    }
  }
  return patch;
}

/// The poles of the polynomial that is the product of (t - root) over these roots.
inline std::vector<double> poles_with_roots(const std::vector<double>& roots) {
  std::vector<double> poles{1};
  for (const double root : roots) {
    const int degree = static_cast<int>(poles.size());
    poles.push_back(0);
    for (int i = degree; i >= 0; --i) {
      poles[i] =
          (-root * (degree - i) * poles[i] + (i > 0 ? (1 - root) * i * poles[i - 1] : 0)) / degree;
    }
  }
  return poles;
}

/// The patch in rings of pieces that halve towards (0, 0), as round an extraordinary vertex.
inline std::vector<Piece> graded(const BezierPatch& patch, int levels) {
  std::vector<Piece> pieces;
  const auto add = [&](const Rect& part) { pieces.push_back({part, patch.restricted(part)}); };
  double size = 1;
  for (int level = 0; level < levels; ++level, size /= 2) {
    add({size / 2, size, 0, size / 2});
    add({size / 2, size, size / 2, size});
    add({0, size / 2, size / 2, size});
  }
  add({0, size, 0, size});
  return pieces;
}

/// Separate quads, one for each patch.
inline PatchSurface sheets(const std::vector<BezierPatch>& patches, int levels = 0) {
  Mesh mesh;
  for (std::size_t k = 0; k < patches.size(); ++k) mesh = combined(mesh, grid(1, 1));
  PatchSurface surface = faceted(mesh);
  for (const ChartId chart : surface.charts.ids()) {
    surface.pieces[chart] = graded(patches[chart.index()], levels);
  }
  return surface;
}

}  // namespace fairshell::test
