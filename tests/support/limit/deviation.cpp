#include "support/limit/deviation.hpp"

#include <limits>
#include <set>

#include "fairshell/support/numbers.hpp"
#include "support/limit/opensubdiv.hpp"

namespace fairshell::test {
namespace {

/// By a pattern search that also steps to the foot of the point on the tangent plane.
double distance_from_start(const BezierPatch& patch, const Point& point, Eigen::Vector2d best,
                           double near_enough) {
  double least = std::numeric_limits<double>::infinity();
  const auto improves = [&](Eigen::Vector2d at) {
    at = at.cwiseMax(0).cwiseMin(1);
    const double distance = (patch.position(at.x(), at.y()) - point).norm();
    if (!(distance < 0.999 * least)) return false;
    least = distance;
    best = at;
    return true;
  };
  improves(best);
  for (int round = 0; round < 40 && least > near_enough; ++round) {
    const Frame frame = patch.frame(best.x(), best.y());
    const Vector offset = point - frame.position;
    const Vector area = frame.area_vector();
    const Eigen::Vector2d foot =
        Eigen::Vector2d(offset.cross(frame.dv).dot(area), frame.du.cross(offset).dot(area)) /
        area.squaredNorm();
    const Eigen::Vector2d in_u(offset.dot(frame.du) / frame.du.squaredNorm(), 0);
    const Eigen::Vector2d in_v(0, offset.dot(frame.dv) / frame.dv.squaredNorm());
    bool moved = false;
    for (double share = 1; share > 0.01 && !moved; share /= 4) {
      moved = improves(best + share * foot) || improves(best + share * in_u) ||
              improves(best + share * in_v);
    }
    if (!moved) break;
  }
  return least;
}

double distance_to_patch(const BezierPatch& patch, const Point& point, double near_enough) {
  double least = std::numeric_limits<double>::infinity();
  for (const double u : {0.5, 0.05, 0.95}) {
    for (const double v : {0.5, 0.05, 0.95}) {
      least = std::min(least, distance_from_start(patch, point, {u, v}, near_enough));
      if (least <= near_enough) return least;
    }
  }
  return least;
}

std::vector<std::pair<Box, const BezierPatch*>> patches_round(const PatchSurface& surface,
                                                              FaceId f) {
  std::set<FaceId> faces;
  for (const VertexId v : surface.topology.vertices(f)) {
    for (const HalfedgeId h : surface.topology.fan(v)) faces.insert(surface.topology.face(h));
  }
  std::vector<std::pair<Box, const BezierPatch*>> patches;
  for (const FaceId face : faces) {
    for (const ChartId chart : surface.charts.of(face)) {
      for (const Piece& piece : surface.pieces[chart]) {
        patches.emplace_back(bounding_box(piece.patch), &piece.patch);
      }
    }
  }
  return patches;
}

/// Distances to the part of a surface round one chart.
class NearChart {
 public:
  NearChart(const PatchSurface& surface, ChartId chart) : surface_(surface), chart_(chart) {}

  /// The search starts at a point of one of the chart's pieces.
  double distance(const Point& point, const Piece& piece, const ChartPoint& at,
                  double near_enough) {
    double least = (point - piece.frame(at.u, at.v).position).norm();
    if (least > near_enough)
      least = std::min(least, distance_to_patch(piece.patch, point, near_enough));
    if (least > near_enough && patches_.empty())
      patches_ = patches_round(surface_, surface_.charts.face(chart_));
    for (const auto& [box, patch] : patches_) {
      if (least <= near_enough) break;
      if (box.exteriorDistance(point) >= least) continue;
      least = std::min(least, distance_to_patch(*patch, point, near_enough));
    }
    return least;
  }

 private:
  const PatchSurface& surface_;
  ChartId chart_;
  std::vector<std::pair<Box, const BezierPatch*>> patches_;
};

bool is_approximated(const ChartPoint& at) {
  return std::max(std::min(at.u, 1 - at.u), std::min(at.v, 1 - at.v)) <
         OpenSubdivLimit::approximated;
}

void compare_frames(const Frame& a, const Vector& a_across, const Frame& b, const Vector& b_across,
                    C1Defect& defect) {
  defect.gap = std::max(defect.gap, (a.position - b.position).norm());
  defect.derivative = std::max(defect.derivative, (a_across - b_across).norm() / a_across.norm());
}

void add_inner_defects(const std::vector<Piece>& chart, C1Defect& defect) {
  for (const Piece& a : chart) {
    for (const Piece& b : chart) {
      const double u0 = std::max(a.domain.u0, b.domain.u0);
      const double u1 = std::min(a.domain.u1, b.domain.u1);
      const double v0 = std::max(a.domain.v0, b.domain.v0);
      const double v1 = std::min(a.domain.v1, b.domain.v1);
      if (&a >= &b || u0 > u1 || v0 > v1) continue;
      const double u = u0 + 0.3 * (u1 - u0);
      const double v = v0 + 0.3 * (v1 - v0);
      const Frame on_a = a.frame(u, v);
      const Frame on_b = b.frame(u, v);
      compare_frames(on_a, u0 == u1 ? on_a.du : on_a.dv, on_b, u0 == u1 ? on_b.du : on_b.dv,
                     defect);
    }
  }
}

/// The derivative into the chart from the side on which the point lies.
Vector inward(const Frame& frame, const ChartPoint& at) {
  if (at.u == 0 || at.u == 1) return (1 - 2 * at.u) * frame.du;
  return (1 - 2 * at.v) * frame.dv;
}

}  // namespace

double deviation_from_opensubdiv(const Cage& cage, const PatchSurface& surface, double negligible,
                                 int cap_steps) {
  OpenSubdivLimit oracle(cage);
  double worst = negligible;
  for (const ChartId chart : surface.charts.ids()) {
    NearChart target(surface, chart);
    for (const Piece& piece : surface.pieces[chart]) {
      const int steps = piece.patch.degree_u() > 3 ? cap_steps : 2;
      for (int index = 0; index < (steps + 1) * (steps + 1); ++index) {
        const int row = index / (steps + 1);
        const ChartPoint at{chart,
                            piece.domain.u0 + piece.domain.width() * (index % (steps + 1)) / steps,
                            piece.domain.v0 + piece.domain.height() * row / steps};
        if (is_approximated(at)) continue;
        const Point point = oracle.frame(at).position;
        worst = std::max(worst, target.distance(point, piece, at, worst));
      }
    }
  }
  return worst;
}

double distance_of_sharp_edges(const PatchSurface& from, const PatchSurface& to) {
  double worst = 0;
  for (const EdgeId e : from.topology.edges()) {
    const HalfedgeId h = from.topology.halfedge(e);
    if (from.joins[e] != Join::sharp || from.is_hole(from.topology.face(h))) continue;
    for (int step = 0; step <= 10; ++step) {
      const ChartPoint at = from.charts.on_halfedge(from.topology, h, step / 10.0);
      worst = std::max(
          worst,
          NearChart(to, at.chart).distance(from.frame(at).position, to.piece_at(at), at, worst));
    }
  }
  return worst;
}

C1Defect c1_defect(const PatchSurface& surface) {
  const Topology& topology = surface.topology;
  C1Defect defect;
  for (const std::vector<Piece>& chart : surface.pieces) add_inner_defects(chart, defect);
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    if (surface.joins[e] != Join::parametric || surface.is_hole(topology.face(h)) ||
        surface.is_hole(topology.face(topology.twin(h)))) {
      continue;
    }
    for (const double t : {1.0 / 4096, 0.01, 0.13, 0.4, 0.87, 0.99, 4095.0 / 4096}) {
      const ChartPoint here = surface.charts.on_halfedge(topology, h, t);
      const ChartPoint there = surface.charts.on_halfedge(topology, topology.twin(h), 1 - t);
      const Frame a = surface.frame(here);
      const Frame b = surface.frame(there);
      compare_frames(a, inward(a, here), b, -inward(b, there), defect);
    }
  }
  return defect;
}

double shortest_piece_side(const PatchSurface& surface) {
  double shortest = std::numeric_limits<double>::infinity();
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) {
      const BezierPatch& patch = piece.patch;
      const Point& last = patch.pole(patch.degree_u(), patch.degree_v());
      for (const Point& corner :
           {patch.pole(patch.degree_u(), 0), patch.pole(0, patch.degree_v())}) {
        shortest = std::min({shortest, (corner - patch.pole(0, 0)).norm(), (corner - last).norm()});
      }
    }
  }
  return shortest;
}

}  // namespace fairshell::test
