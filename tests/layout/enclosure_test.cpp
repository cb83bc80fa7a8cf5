#include "fairshell/layout/enclosure.hpp"

#include <gtest/gtest.h>

#include "quality/made_surfaces.hpp"

namespace fairshell::test {
namespace {

/// The cube [-1, 1]³, with the inner poles of its faces moved at random.
std::vector<BezierPatch> dented_cube(int degree, std::mt19937& random) {
  std::uniform_real_distribution<double> offset(-0.3, 0.3);
  std::vector<BezierPatch> patches;
  for (const std::vector<Piece>& chart : faceted(cube()).pieces) {
    BezierPatch& patch = patches.emplace_back(chart[0].patch.elevated(degree, degree));
    for (int j = 1; j < degree; ++j) {
      for (int i = 1; i < degree; ++i) {
        for (double& coordinate : patch.pole(i, j)) coordinate += offset(random);
      }
    }
  }
  return patches;
}

Enclosure enclosure_of(const std::vector<BezierPatch>& patches) {
  std::vector<const BezierPatch*> pointers;
  pointers.reserve(patches.size());
  for (const BezierPatch& patch : patches) pointers.push_back(&patch);
  return Enclosure(std::move(pointers));
}

/// Of the polyhedron through a grid of points on each patch.
double sampled_volume(const std::vector<BezierPatch>& patches, int steps) {
  double sum = 0;
  for (const BezierPatch& patch : patches) {
    const auto at = [&](int i, int j) { return patch.position(1.0 * i / steps, 1.0 * j / steps); };
    for (int j = 0; j < steps; ++j) {
      for (int i = 0; i < steps; ++i) {
        const Point low = at(i, j);
        const Point high = at(i + 1, j + 1);
        sum += low.dot(Vector(at(i + 1, j) - at(i, j + 1)).cross(high)) / 6;
      }
    }
  }
  return sum;
}

TEST(Enclosure, VolumeIsExactInEveryDegree) {
  std::mt19937 random(1);
  for (int degree = 1; degree <= max_degree; ++degree) {
    const std::vector<BezierPatch> patches = dented_cube(degree, random);
    const double volume = enclosure_of(patches).signed_volume();
    // Richardson's extrapolation.
    EXPECT_NEAR(volume, (4 * sampled_volume(patches, 48) - sampled_volume(patches, 24)) / 3, 1e-5);
    // A rule that is not exact gives another sum over smaller parts.
    std::vector<BezierPatch> parts;
    for (const BezierPatch& patch : patches) {
      for (const Piece& piece : graded(patch, 1)) parts.push_back(piece.patch);
    }
    EXPECT_NEAR(enclosure_of(parts).signed_volume(), volume, 1e-13) << degree;
  }
}

TEST(Enclosure, TellsInsideFromOutsideBesidePatchesOfHighDegree) {
  std::mt19937 random(2);
  for (int degree = 5; degree <= max_degree; ++degree) {
    const std::vector<BezierPatch> patches = dented_cube(degree, random);
    const Enclosure enclosure = enclosure_of(patches);
    for (const BezierPatch& patch : patches) {
      for (const double t : {0.2, 0.45, 0.7}) {
        const Frame frame = patch.frame(t, 0.9 - t);
        EXPECT_TRUE(enclosure.contains(frame.position - 1e-5 * frame.normal())) << degree;
        EXPECT_FALSE(enclosure.contains(frame.position + 1e-5 * frame.normal())) << degree;
      }
    }
    std::vector<BezierPatch> other = patches;
    for (BezierPatch& patch : other) {
      for (Point& pole : patch) pole *= 0.97;
    }
    EXPECT_FALSE(enclosure.meets(enclosure_of(other))) << degree;
    other[0].pole(2, 2) *= 2;
    EXPECT_TRUE(enclosure.meets(enclosure_of(other))) << degree;
  }
}

}  // namespace
}  // namespace fairshell::test
