#pragma once

#include <gtest/gtest.h>

#include "fairshell/methods/g1/interpolant.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {

inline PatchSurface g1_surface(const Mesh& mesh, const G1Options& options = {},
                               const std::vector<VertexNormal>& normals = {}) {
  return g1::Interpolant(cage_of(mesh), normals, options).surface();
}

inline G1Options with(Fairing fairing) {
  G1Options options;
  options.fairing = fairing;
  return options;
}

/// The largest size of a function over a grid of points on each piece.
inline double largest_on(const PatchSurface& surface, double (*function)(const Point&)) {
  double largest = 0;
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) {
      for (const double u : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        for (const double v : {0.0, 0.25, 0.5, 0.75, 1.0}) {
          largest = std::max(largest, std::abs(function(piece.patch.position(u, v))));
        }
      }
    }
  }
  return largest;
}

inline void expect_g1_through_vertices(const Mesh& mesh, const PatchSurface& surface) {
  const Seams worst = seams(surface);
  EXPECT_LT(worst.gap, 1e-12);
  EXPECT_LT(worst.normal_jump, 1e-10);
  for (const VertexId v : mesh.points.ids()) {
    EXPECT_LT((frame_at(surface, v).position - mesh.points[v]).norm(), 1e-13);
  }
}

/// The largest value that a function takes on the poles over a face.
template <class Function>
double max_over_poles(const PatchSurface& surface, FaceId f, const Function& function) {
  double largest = -HUGE_VAL;
  for (const ChartId chart : surface.charts.of(f)) {
    for (const Piece& piece : surface.pieces[chart]) {
      for (const Point& pole : piece.patch) largest = std::max(largest, function(pole));
    }
  }
  return largest;
}

}  // namespace fairshell::test
