// The two sides of a seam may be cut into pieces at different places. Each side's pieces are listed
// in order, the two lists are walked in opposite directions, and wherever two pieces overlap they
// are compared at the same points of the seam.
#include "fairshell/quality/seams.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "fairshell/patches/curvature.hpp"
#include "fairshell/quality/insets.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// The part of a seam that one side of a piece covers. Sides count counter-clockwise from v = 0.
struct SeamSegment {
  /// How far the seam lies from that side of the chart.
  double inset;
  double from;
  double to;
  const BezierPatch* patch;
  int side;

  int degree() const { return side % 2 == 0 ? patch->degree_u() : patch->degree_v(); }

  Vector normal(double t) const {
    const auto [u, v] = parameters(t);
    return patch->frame(u, v).normal();
  }

  CurvatureTensor curvature(double t) const {
    const auto [u, v] = parameters(t);
    return CurvatureTensor(jet_of(*patch, u, v));
  }

  std::pair<double, double> parameters(double t) const {
    const double s = (t - from) / (to - from);
    const std::array<double, 4> u{s, 1, 1 - s, 0};
    return {u[side], u[(side + 3) % 4]};
  }
};

struct NormalJumps {
  /// Pieces meet C1 within a chart.
  static constexpr bool within_charts = false;
  /// Unevenly spaced, so that a symmetric jump cannot vanish at them all.
  static constexpr std::array<double, 2> inner_samples{0.3, 0.65};

  double operator()(const SeamSegment& a, const SeamSegment& b, double t) const {
    return angle_between(a.normal(t), b.normal(1 - t));
  }
};

struct CurvatureJumps {
  static constexpr bool within_charts = true;
  static constexpr std::array<double, 1> inner_samples{0.45};
  double diagonal;

  double operator()(const SeamSegment& a, const SeamSegment& b, double t) const {
    return curvature_jump(a.curvature(t), b.curvature(1 - t), diagonal);
  }
};

/// One side of a seam, which runs from 0 to 1 with its pieces on the left.
class SeamSide {
 public:
  /// Adds the pieces along one side of a chart, which covers `length` of the seam from `start`.
  void add(const std::vector<Piece>& chart, int side, double start = 0, double length = 1) {
    for (const Piece& piece : chart) {
      const std::array<double, 4> inset = insets(piece.domain);
      if (inset[side] != 0) continue;
      segments_.push_back({0, start + length * inset[(side + 3) % 4],
                           start + length * (1 - inset[(side + 1) % 4]), &piece.patch, side});
    }
  }

  void add(const PatchSurface& surface, HalfedgeId h) {
    const IdRange<ChartId> charts = surface.charts.of(surface.topology.face(h));
    const int side = surface.topology.side(h);
    if (charts.size() == 1) {
      add(surface.pieces[charts[0]], side);
    } else {
      add(surface.pieces[charts[side]], 0, 0, 0.5);
      add(surface.pieces[charts[(side + 1) % charts.size()]], 3, 0.5, 0.5);
    }
  }

  /// Adds those sides of a chart's pieces that lie within it. They make several parallel seams.
  void add_inner(const std::vector<Piece>& chart, int side) {
    for (const Piece& piece : chart) {
      const std::array<double, 4> inset = insets(piece.domain);
      if (inset[side] == 0) continue;
      segments_.push_back(
          {inset[side], inset[(side + 3) % 4], 1 - inset[(side + 1) % 4], &piece.patch, side});
    }
  }

  void clear() { segments_.clear(); }

  const std::vector<SeamSegment>& in_order() {
    std::sort(segments_.begin(), segments_.end(), [](const SeamSegment& a, const SeamSegment& b) {
      return std::tie(a.inset, a.from) < std::tie(b.inset, b.from);
    });
    return segments_;
  }

 private:
  std::vector<SeamSegment> segments_;
};

/// Keeps the largest jump of the seams it is shown, and its buffers from one to the next.
template <class Jumps>
class JumpFinder {
 public:
  JumpFinder(const PatchSurface& surface, Jumps jump) : surface_(surface), jump_(jump) {}

  double worst() const { return worst_; }

  void measure_edge(HalfedgeId h) {
    const Topology& topology = surface_.topology;
    if (surface_.joins[topology.edge(h)] == Join::sharp || !topology.twin(h).valid()) return;
    left_.add(surface_, h);
    right_.add(surface_, topology.twin(h));
    compare_sides(is_singular(topology.from(h)), is_singular(topology.to(h)));
  }

  void measure_spokes(FaceId f) {
    const IdRange<ChartId> charts = surface_.charts.of(f);
    if (charts.size() == 1) return;
    for (int k = 0; k < charts.size(); ++k) {
      left_.add(surface_.pieces[charts[k]], 1);
      right_.add(surface_.pieces[charts[(k + 1) % charts.size()]], 2);
      compare_sides(false, false);
    }
  }

  void measure_within(ChartId chart) {
    for (const int side : {0, 1}) {
      left_.add_inner(surface_.pieces[chart], side);
      right_.add_inner(surface_.pieces[chart], side + 2);
      compare_sides(false, false);
    }
  }

 private:
  bool is_singular(VertexId v) const {
    const std::vector<VertexId>& singular = surface_.singular_vertices;
    return std::binary_search(singular.begin(), singular.end(), v);
  }

  void compare_sides(bool skip_start, bool skip_end) {
    const std::vector<SeamSegment>& left = left_.in_order();
    const std::vector<SeamSegment>& right = right_.in_order();
    auto a = left.begin();
    auto b = right.rbegin();
    while (a != left.end() && b != right.rend()) {
      const double from = std::max(a->from, 1 - b->to);
      const double to = std::min(a->to, 1 - b->from);
      const auto compare_at = [&](double t) {
        if ((skip_start && t <= 0) || (skip_end && t >= 1)) return;
        worst_ = std::max(worst_, jump_(*a, *b, t));
      };
      compare_at(from);
      compare_at(to);
      for (const double share : Jumps::inner_samples) compare_at(from + share * (to - from));
      // A jump of a higher degree has room to vanish at those and be large between them.
      const int degree = std::max(a->degree(), b->degree());
      const int more = degree > 4 ? 2 * degree : 0;
      for (int k = 0; k < more; ++k) compare_at(from + (to - from) * (k + 0.5) / more);
      if (1 - b->from == to) ++b;
      if (a->to == to) ++a;
    }
    left_.clear();
    right_.clear();
  }

  const PatchSurface& surface_;
  Jumps jump_;
  SeamSide left_;
  SeamSide right_;
  double worst_ = 0;
};

/// Within `faces`, and across those of their half-edges that `chosen` accepts.
template <class Jumps, class Faces, class Chosen>
double worst_jump(const PatchSurface& surface, Jumps jumps, const Faces& faces,
                  const Chosen& chosen) {
  constexpr int block = 64;
  const int count = static_cast<int>(faces.size());
  std::vector<double> worst(count / block + 1, 0.0);
  parallel_blocks(count, block, [&](int first, int last) {
    JumpFinder<Jumps> finder(surface, jumps);
    for (int i = first; i < last; ++i) {
      finder.measure_spokes(faces[i]);
      if (Jumps::within_charts) {
        for (const ChartId chart : surface.charts.of(faces[i])) finder.measure_within(chart);
      }
      for (const HalfedgeId h : surface.topology.halfedges(faces[i])) {
        if (chosen(h)) finder.measure_edge(h);
      }
    }
    worst[first / block] = finder.worst();
  });
  return *std::max_element(worst.begin(), worst.end());
}

template <class Jumps>
double worst_jump(const PatchSurface& surface, Jumps jumps) {
  const Topology& topology = surface.topology;
  return worst_jump(surface, jumps, topology.faces(),
                    [&](HalfedgeId h) { return h < topology.twin(h); });
}

template <class Jumps>
double worst_jump(const PatchSurface& surface, Jumps jumps, const std::vector<FaceId>& faces) {
  return worst_jump(surface, jumps, faces, [](HalfedgeId) { return true; });
}

}  // namespace

double max_normal_jump(const PatchSurface& surface) {
  return worst_jump(surface, NormalJumps());
}

double max_normal_jump(const PatchSurface& surface, const std::vector<FaceId>& faces) {
  return worst_jump(surface, NormalJumps(), faces);
}

double max_curvature_jump(const PatchSurface& surface, double diagonal) {
  return worst_jump(surface, CurvatureJumps{diagonal});
}

double max_curvature_jump(const PatchSurface& surface, double diagonal,
                          const std::vector<FaceId>& faces) {
  return worst_jump(surface, CurvatureJumps{diagonal}, faces);
}

}  // namespace fairshell
