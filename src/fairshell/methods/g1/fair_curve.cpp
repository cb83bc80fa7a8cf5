// The curve starts as arcs through each three knots. A step then measures arc length s along the
// present curve, smooths that curve's curvature vector into a target t that is linear along each
// span, and minimises the integral of |C_ss - t|² ds. Without t this is the cubic spline in arc
// length, which flattens circles. With it a circle costs nothing, and stays as it is.
//
// Any smooth spline ripples where a straight side runs into an arc. So straight sides are found
// first, and given their own direction at their knots.
#include "fairshell/methods/g1/fair_curve.hpp"

#include <algorithm>

#include "fairshell/methods/g1/transport.hpp"
#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/numerics/gauss_legendre.hpp"
#include "fairshell/patches/bezier.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g1 {
namespace {

/// Each step leaves about a tenth of the unevenness that it finds.
constexpr int curve_steps = 3;
/// In radians. Points on a line that are written with six decimals turn by less.
constexpr double straight_turn = 1e-4;
/// A straight side meets an arc if the arc arrives this much more nearly along it than the circle
/// through the side's ends and the next knot would.
constexpr double tangent_arc_share = 0.25;
/// And if it is this many times longer than the arc's spans. Evenly spaced points may as well lie
/// on a curve whose curvature grows gradually.
constexpr double least_side_over_arc = 2;
/// A span that is more times longer than its neighbour is stiffened. The tight bend beside it would
/// otherwise swing it far out.
constexpr double largest_even_ratio = 3;
/// A polygon still looks regular if neighbouring sides and angles differ by less.
constexpr double largest_regular_ratio = 1.3;
/// A knot's curvature over its neighbour's. A spline rings beside a bend that is so much tighter.
constexpr double least_tightness_of_a_kink = 2.5;

bool are_within(double ratio, double a, double b) {
  return std::max(a, b) < ratio * std::min(a, b);
}

/// For an arc of a circle that turns by this angle.
double arc_per_chord(double turn) {
  return turn > 0 ? turn / 2 / std::sin(turn / 2) : 1;
}

/// The tangent, where the chords meet, of the circle through both.
Vector tangent_between(const Vector& arriving, const Vector& leaving) {
  const Vector sum = leaving.squaredNorm() * arriving + arriving.squaredNorm() * leaving;
  return (sum.isZero(0) ? leaving : sum).normalized();
}

/// The tangent of that circle at the far end of `chord`, which is one of the two.
Vector tangent_beyond(const Vector& tangent, const Vector& chord) {
  return 2 * tangent.dot(chord) / chord.squaredNorm() * chord - tangent;
}

/// The chords of the spans, counted round if the curve is closed.
class Polyline {
 public:
  Polyline(const std::vector<Knot>& knots, bool closed)
      : knots_(knots), count_(static_cast<int>(knots.size()) - (closed ? 0 : 1)), closed_(closed) {}

  int span_count() const { return count_; }
  bool has_span(int i) const { return closed_ || (0 <= i && i < count_); }
  int knot(int i) const { return closed_ ? (i % count_ + count_) % count_ : i; }
  Vector chord(int i) const { return knots_[knot(i + 1)].position - knots_[knot(i)].position; }
  /// Whether the knot has a span on each side.
  bool turns_at(int i) const { return has_span(i - 1) && has_span(i); }
  double turn(int i) const { return angle_between(chord(i - 1), chord(i)); }
  double curvature(int i) const { return 2 * turn(i) / (chord(i - 1).norm() + chord(i).norm()); }

  Vector estimated_derivative(int i) const {
    if (turns_at(i)) return derivative_between(chord(i - 1), chord(i));
    if (count_ == 1) return chord(0);
    const int inner = i == 0 ? 1 : i - 1;
    const Vector end = chord(i == 0 ? 0 : inner);
    return end.norm() * tangent_beyond(tangent_between(chord(inner - 1), chord(inner)), end);
  }

  std::vector<bool> straight_spans() const {
    std::vector<bool> straight(count_, false);
    for (int first = 0; first < count_; ++first) {
      if (continues_straight(first)) continue;
      int last = first;
      while (continues_straight(last + 1)) ++last;
      if (!is_straight_side(first, last)) continue;
      for (int i = first; i <= last; ++i) straight[knot(i)] = true;
    }
    return straight;
  }

 private:
  bool continues_straight(int i) const { return turns_at(i) && turn(i) < straight_turn; }

  /// Of a run of chords along one line. Two of them may just be the inflection of a smooth curve.
  bool is_straight_side(int first, int last) const {
    if (last - first >= 2 || (ends_smoothly(first, -1) && ends_smoothly(last, 1))) return true;
    if (last == first) return false;
    return !has_span(first - 1) || !has_span(last + 1) ||
           chord(first - 1).cross(chord(first)).dot(chord(last).cross(chord(last + 1))) > 0;
  }

  /// Whether the curve ends beyond a span, or goes on in an arc that is tangent to its chord.
  bool ends_smoothly(int i, int step) const {
    if (!has_span(i + step)) return true;
    if (!has_span(i + 2 * step)) return false;
    const Vector next = chord(i + step);
    if (chord(i).norm() < least_side_over_arc * next.norm()) return false;
    const Vector of_arc = tangent_beyond(tangent_between(next, chord(i + 2 * step)), next);
    return angle_between(of_arc, chord(i)) <
           tangent_arc_share * angle_between(tangent_between(chord(i), next), chord(i));
  }

  const std::vector<Knot>& knots_;
  int count_;
  bool closed_;
};

/// The weights of a span's control points at a point of quadrature.
struct SpanBasis {
  double parameter;
  double weight;
  Eigen::Matrix<double, 6, 1> slope;
  Eigen::Matrix<double, 6, 1> bend;
};

std::vector<SpanBasis> span_bases() {
  const auto spread = [](const BernsteinWeights& b) {
    return Eigen::Matrix<double, 6, 1>(b[0], b[1], b[2] + b[3] / 2, b[3] / 2, 0, 0);
  };
  std::vector<SpanBasis> bases;
  for (const auto [t, weight] : gauss_rule_4) {
    const SpanBasis first{t / 2, weight / 2, 2 * spread(bernstein(3, t, 1)),
                          4 * spread(bernstein(3, t, 2))};
    bases.push_back(first);
    bases.push_back({1 - t / 2, weight / 2, -first.slope.reverse(), first.bend.reverse()});
  }
  return bases;
}

/// The unknowns are a sixth of each knot's derivative, and then each span's two middle points as
/// offsets from its first knot.
class CurveFairer {
 public:
  CurveFairer(const std::vector<Knot>& knots, const Polyline& line, std::vector<bool> straight)
      : knots_(knots), line_(line), straight_(std::move(straight)) {
    for (int i = 0; i < knot_count(); ++i) {
      unknowns_.emplace_back((is_held(i) ? knots[i].derivative : line.estimated_derivative(i)) / 6);
    }
    for (int i = 0; i < line.span_count(); ++i) add_middle_points(i);
  }

  /// As offsets from the span's first knot.
  Span offsets(int i) const {
    const auto [start, near, far, end] = unknowns_of(i);
    return {Vector::Zero(),
            unknowns_[start],
            unknowns_[near],
            unknowns_[far],
            line_.chord(i) - unknowns_[end],
            line_.chord(i)};
  }

  void step() {
    const std::vector<Vector> curvatures = knot_curvatures();
    Triplets entries;
    PointMatrix gradient = PointMatrix::Zero(static_cast<int>(unknowns_.size()), 3);
    for (int i = 0; i < line_.span_count(); ++i) add_span(i, curvatures, entries, gradient);
    for (int i = 0; i < knot_count(); ++i) {
      if (is_held(i)) entries.emplace_back(i, i, 1);
    }
    const int size = static_cast<int>(unknowns_.size());
    Cholesky(sparse_matrix(size, size, entries), {}).solve_points(gradient);
    as_matrix(unknowns_) -= gradient;
  }

 private:
  struct Sample {
    double parameter;
    double length;
    Vector tangent;
    Vector curvature;
    /// Takes the span's unknowns to the second derivative in the present arc length.
    Eigen::Vector4d stencil;
  };

  /// Those of the one cubic with the derivatives at the knots, but with its speed made to change at
  /// a steady rate in each half. The steps keep that, and cubics can then follow an arc more
  /// closely.
  void add_middle_points(int i) {
    const int next = line_.knot(i + 1);
    const Vector chord = line_.chord(i);
    const Vector start = 2 * unknowns_[i];
    const Vector end = chord - 2 * unknowns_[next];
    const double arc = arc_per_chord(angle_between(tangent(i), tangent(next))) * chord.norm();
    const double excess_speed = 6 * (unknowns_[i].norm() + unknowns_[next].norm()) - 2 * arc;
    const Vector shift = excess_speed / 24 * chord.normalized();
    unknowns_.emplace_back((2 * start + end) / 4 + shift);
    unknowns_.emplace_back((start + 2 * end + chord) / 4 - shift);
  }

  int knot_count() const { return static_cast<int>(knots_.size()); }
  bool is_held(int unknown) const {
    return unknown < knot_count() && !knots_[unknown].derivative.isZero(0);
  }
  Vector tangent(int knot) const { return unknowns_[knot].normalized(); }
  std::array<int, 4> unknowns_of(int i) const {
    return {i, knot_count() + 2 * i, knot_count() + 2 * i + 1, line_.knot(i + 1)};
  }

  template <class Visit>
  void for_each_sample(int i, const Visit& visit) const {
    static const std::vector<SpanBasis> bases = span_bases();
    const Span points = offsets(i);
    for (const SpanBasis& basis : bases) {
      Vector slope = Vector::Zero();
      Vector bend = Vector::Zero();
      for (int k = 0; k < 6; ++k) {
        slope += basis.slope[k] * points[k];
        bend += basis.bend[k] * points[k];
      }
      const double squared_speed = slope.squaredNorm();
      const double speeding = bend.dot(slope) / squared_speed;
      Eigen::Vector4d stencil = (basis.bend - speeding * basis.slope).segment<4>(1) / squared_speed;
      stencil[3] = -stencil[3];
      visit(Sample{basis.parameter, basis.weight * std::sqrt(squared_speed), slope.normalized(),
                   (bend - speeding * slope) / squared_speed, stencil});
    }
  }

  /// Means over the hat function of each knot. An end has too little to go by, and copies.
  std::vector<Vector> knot_curvatures() const {
    std::vector<Vector> sums(knot_count(), Vector::Zero());
    std::vector<double> lengths(knot_count(), 0.0);
    for (int i = 0; i < line_.span_count(); ++i) {
      if (straight_[i]) continue;
      for_each_sample(i, [&](const Sample& sample) {
        for (const int k : {i, line_.knot(i + 1)}) {
          const double length = sample.length * (k == i ? 1 - sample.parameter : sample.parameter);
          sums[k] += length * transported(sample.curvature, sample.tangent, tangent(k));
          lengths[k] += length;
        }
      });
    }
    for (int k = 0; k < knot_count(); ++k) {
      if (lengths[k] > 0) sums[k] /= lengths[k];
    }
    if (const int last = knot_count() - 1; !line_.has_span(last)) {
      const auto copy = [&](int from, int to) {
        return last == 1 ? Vector::Zero() : transported(sums[from], tangent(from), tangent(to));
      };
      sums[0] = copy(1, 0);
      sums[last] = copy(last - 1, last);
    }
    return sums;
  }

  double stiffness(int i) const {
    double ratio = 1;
    for (const int other : {i - 1, i + 1}) {
      if (!line_.has_span(other)) continue;
      ratio =
          std::max(ratio, line_.chord(i).norm() / line_.chord(other).norm() / largest_even_ratio);
    }
    return ratio * ratio;
  }

  void add_span(int i, const std::vector<Vector>& curvatures, Triplets& entries,
                PointMatrix& gradient) const {
    const std::array<int, 4> unknowns = unknowns_of(i);
    const double weight = stiffness(i);
    Eigen::Matrix4d matrix = Eigen::Matrix4d::Zero();
    for_each_sample(i, [&](const Sample& sample) {
      const auto from = [&](int k) {
        return transported(curvatures[k], tangent(k), sample.tangent);
      };
      Vector excess = sample.curvature;
      if (!straight_[i]) {
        excess -= (1 - sample.parameter) * from(i) + sample.parameter * from(line_.knot(i + 1));
      }
      const Eigen::Vector4d weighted = weight * sample.length * sample.stencil;
      matrix += weighted * sample.stencil.transpose();
      for (int a = 0; a < 4; ++a) {
        if (!is_held(unknowns[a])) gradient.row(unknowns[a]) += weighted[a] * excess;
      }
    });
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b < 4; ++b) {
        if (is_held(unknowns[a]) || is_held(unknowns[b])) continue;
        entries.emplace_back(unknowns[a], unknowns[b], matrix(a, b));
      }
    }
  }

  const std::vector<Knot>& knots_;
  const Polyline& line_;
  std::vector<bool> straight_;
  std::vector<Vector> unknowns_;
};

/// Where two straight sides meet at an angle, the curve has to round it and follows neither.
void hold_straight_sides(const Polyline& line, const std::vector<bool>& straight,
                         std::vector<Knot>& knots) {
  for (int i = 0; i < static_cast<int>(knots.size()); ++i) {
    const auto side = [&](int span) -> Vector {
      return line.has_span(span) && straight[line.knot(span)] ? line.chord(span) : Vector::Zero();
    };
    const Vector along = side(i - 1) + side(i);
    if (along.isZero(0) || !knots[i].derivative.isZero(0)) continue;
    if (angle_between(side(i - 1), side(i)) > straight_turn) continue;
    knots[i].derivative = line.estimated_derivative(i).norm() * along.normalized();
  }
}

}  // namespace

Vector derivative_between(const Vector& arriving, const Vector& leaving) {
  const double harmonic_mean = 2 / (1 / arriving.norm() + 1 / leaving.norm());
  return arc_per_chord(angle_between(arriving, leaving)) * harmonic_mean *
         tangent_between(arriving, leaving);
}

std::vector<int> kinks_of(const std::vector<Point>& points, bool closed, double largest_turn) {
  std::vector<Knot> knots;
  knots.reserve(points.size());
  for (const Point& point : points) knots.push_back({point});
  const Polyline line(knots, closed);
  std::vector<int> kinks;
  for (int i = 0; i < line.span_count(); ++i) {
    if (!line.turns_at(i)) continue;
    bool is_even =
        are_within(largest_regular_ratio, line.chord(i - 1).norm(), line.chord(i).norm());
    bool is_tight = false;
    for (const int other : {i - 1, i + 1}) {
      if (!line.turns_at(other)) continue;
      is_even = is_even && are_within(largest_regular_ratio, line.turn(i), line.turn(other));
      is_tight = is_tight || line.curvature(i) > least_tightness_of_a_kink * line.curvature(other);
    }
    if ((line.turn(i) > largest_turn && !is_even) || (line.turn(i) > largest_turn / 2 && is_tight))
      kinks.push_back(i);
  }
  return kinks;
}

std::vector<Span> fair_curve(std::vector<Knot> knots, bool closed) {
  const Polyline line(knots, closed);
  const std::vector<bool> straight = line.straight_spans();
  hold_straight_sides(line, straight, knots);
  CurveFairer fairer(knots, line, straight);
  for (int step = 0; step < curve_steps; ++step) fairer.step();

  std::vector<Span> spans;
  for (int i = 0; i < line.span_count(); ++i) {
    for (Point& point : spans.emplace_back(fairer.offsets(i))) point += knots[i].position;
  }
  return spans;
}

}  // namespace fairshell::g1
