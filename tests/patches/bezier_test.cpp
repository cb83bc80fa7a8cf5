#include "fairshell/patches/bezier.hpp"

#include <gtest/gtest.h>

namespace fairshell::test {
namespace {

/// (u, v, u³v²)
BezierPatch monomial() {
  BezierPatch patch(3, 2);
  for (int j = 0; j <= 2; ++j) {
    for (int i = 0; i <= 3; ++i) patch.pole(i, j) = Point(i / 3.0, j / 2.0, i + j == 5 ? 1 : 0);
  }
  return patch;
}

TEST(BezierPatch, EvaluatesAMonomialAndItsDerivatives) {
  const Frame frame = monomial().frame(0.5, 0.2);
  EXPECT_TRUE(frame.position.isApprox(Point(0.5, 0.2, 0.005)));
  EXPECT_TRUE(frame.du.isApprox(Vector(1, 0, 0.03)));
  EXPECT_TRUE(frame.dv.isApprox(Vector(0, 1, 0.05)));
  EXPECT_TRUE(monomial().derivative(0.5, 0.2, 2, 1).isApprox(Vector(0, 0, 1.2)));
}

TEST(BezierPatch, KeepsItsShapeWhenRewritten) {
  const BezierPatch patch = monomial();
  const Point point = patch.position(0.3, 0.8);
  EXPECT_TRUE(patch.elevated(4, 4).position(0.3, 0.8).isApprox(point));
  EXPECT_TRUE(patch.restricted({0.2, 0.6, 0.5, 0.9}).position(0.25, 0.75).isApprox(point));
  EXPECT_TRUE(patch.turned(1).position(0.2, 0.3).isApprox(point));
  EXPECT_TRUE(patch.turned(3).position(0.8, 0.7).isApprox(point));
}

TEST(BezierPatch, AgreesWithItselfInEveryDegree) {
  for (int degree_u = 0; degree_u <= max_degree; ++degree_u) {
    for (int degree_v = 0; degree_v <= max_degree; ++degree_v) {
      BezierPatch patch(degree_u, degree_v);
      double k = 0;
      for (Point& pole : patch) {
        k += 1;
        pole = Point(std::sin(k), std::sin(k * k), std::cos(3 * k));
      }
      const auto expect_near = [&](const Vector& a, const Vector& b) {
        EXPECT_LT((a - b).norm(), 1e-13) << degree_u << " x " << degree_v;
      };
      const Frame frame = patch.frame(0.3, 0.8);
      expect_near(frame.position, patch.position(0.3, 0.8));
      expect_near(frame.du, patch.derivative(0.3, 0.8, 1, 0));
      expect_near(frame.dv, patch.derivative(0.3, 0.8, 0, 1));
      expect_near(frame.position, patch.elevated(max_degree, max_degree).position(0.3, 0.8));
      expect_near(frame.position, patch.restricted({0.2, 0.6, 0.5, 0.9}).position(0.25, 0.75));
      expect_near(frame.position, patch.turned(1).position(0.2, 0.3));
      expect_near(frame.position, patch.turned(2).position(0.7, 0.2));
      expect_near(frame.position, patch.turned(3).position(0.8, 0.7));
      expect_near(frame.position, patch.turned(4).position(0.3, 0.8));
    }
  }
}

}  // namespace
}  // namespace fairshell::test
