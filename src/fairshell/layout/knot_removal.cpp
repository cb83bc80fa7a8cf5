// A spline over few knots is also one over many, whose poles are blossoms of its own (the Oslo
// algorithm). So an approximation can be compared with the original pole by pole, which bounds
// their distance everywhere, and the best one solves a banded least-squares problem, as in Lyche
// and Mørken, "A data-reduction strategy for splines" (1988). It is solved by Givens rotations.
// These are stable for rows of very different weights, so a pinned pole is simply a very heavy row.
//
// Pinned points are not. Where a run of spans has just one pole to spare for each, meeting them is
// a recurrence that magnifies rounding several times in every span, until the curves no longer keep
// their linear relations. So they get a moderate weight, which bounds that gain, and their goals
// are corrected in a few rounds, as in the method of multipliers.
//
// The knots are chosen from the bottom up. Each round halves the spans with the worst errors.
#include "fairshell/layout/knot_removal.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

/// A pinned pole gives way by the other rows' errors over the square of this, which is below
/// rounding.
constexpr double pin_weight = 1e8;
/// Each round leaves of a pinned point's error about one over the square of its weight.
constexpr double point_weight = 300;
constexpr int point_rounds = 4;
/// A missed pin counts as this many allowances, so that it does not outweigh all other errors.
constexpr double missed_pin = 2;
/// After this many rounds every span with too large an error is halved, not only the worst nearby.
constexpr int careful_rounds = 12;

/// A combination of the `degree` + 1 poles from `first` on.
struct PoleWeights {
  int first;
  BernsteinWeights weights;
};

/// The first of the poles that shape the span at a parameter.
int first_pole_at(const Knots& knots, double t) {
  const auto inner = knots.values.begin() + knots.degree + 1;
  return static_cast<int>(std::upper_bound(inner, knots.values.begin() + knots.pole_count(), t) -
                          inner);
}

PoleWeights blossom_weights(const Knots& knots, const double* arguments) {
  PoleWeights result{first_pole_at(knots, arguments[0]), {1}};
  const double* after = &knots.values[result.first + knots.degree + 1];
  for (int level = 1; level <= knots.degree; ++level) {
    for (int j = level - 1; j >= 0; --j) {
      const double share =
          (arguments[level - 1] - after[j - level]) / (after[j] - after[j - level]);
      result.weights[j + 1] += share * result.weights[j];
      result.weights[j] *= 1 - share;
    }
  }
  return result;
}

PoleWeights point_weights(const Knots& knots, double t) {
  BernsteinWeights arguments;
  arguments.fill(t);
  return blossom_weights(knots, arguments.data());
}

/// As offsets from the first pole, which keep their digits far from the origin.
void combine_poles(const Bundle& curves, const PoleWeights& combination, double* result) {
  const Eigen::Index width = curves.poles.cols();
  const double* first = &curves.poles(combination.first, 0);
  for (Eigen::Index c = 0; c < width; ++c) {
    double offset = 0;
    for (int k = 1; k <= curves.knots.degree; ++k) {
      offset += combination.weights[k] * (first[k * width + c] - first[c]);
    }
    result[c] = first[c] + offset;
  }
}

/// The triangular factor of a banded least-squares problem, and its rotated right sides.
class BandedLeastSquares {
 public:
  BandedLeastSquares(int unknowns, int degree, Eigen::Index width)
      : degree_(degree),
        band_(unknowns, BernsteinWeights{}),
        sides_(PoleRows::Zero(unknowns, width)) {}

  /// Equations must come in the order of their first unknowns. Uses up the right side.
  void add(PoleWeights equation, std::vector<double>& side) {
    for (int k = 0; k <= degree_; ++k) {
      if (equation.weights[k] == 0) continue;
      BernsteinWeights& row = band_[equation.first + k];
      const double length = std::sqrt(row[0] * row[0] + equation.weights[k] * equation.weights[k]);
      const double cosine = row[0] / length;
      const double sine = equation.weights[k] / length;
      const auto rotate = [&](double& kept, double& passed) {
        const double old = kept;
        kept = cosine * old + sine * passed;
        passed = cosine * passed - sine * old;
      };
      for (int j = k; j <= degree_; ++j) rotate(row[j - k], equation.weights[j]);
      double* kept_side = &sides_(equation.first + k, 0);
      for (std::size_t c = 0; c < side.size(); ++c) rotate(kept_side[c], side[c]);
    }
  }

  PoleRows solve() && {
    const int count = static_cast<int>(band_.size());
    for (int i = count - 1; i >= 0; --i) {
      for (Eigen::Index c = 0; c < sides_.cols(); ++c) {
        double rest = sides_(i, c);
        for (int k = 1; k <= degree_ && i + k < count; ++k) rest -= band_[i][k] * sides_(i + k, c);
        sides_(i, c) = rest / band_[i][0];
      }
    }
    return std::move(sides_);
  }

 private:
  int degree_;
  /// Each row from its diagonal on.
  std::vector<BernsteinWeights> band_;
  PoleRows sides_;
};

bool is_pinned(const Bundle& curves, const Pins& pins, int pole) {
  return pole < pins.ends || pole >= curves.knots.pole_count() - pins.ends ||
         sorted_contains(pins.poles, pole);
}

PoleRows points_at(const Bundle& curves, const std::vector<double>& parameters) {
  PoleRows points(parameters.size(), curves.poles.cols());
  for (int k = 0; k < points.rows(); ++k)
    combine_poles(curves, point_weights(curves.knots, parameters[k]), &points(k, 0));
  return points;
}

/// `goals` has a row for each pinned parameter.
Bundle nearest_curves(const Bundle& curves, const Knots& knots, const Pins& pins,
                      const PoleRows& goals) {
  const Eigen::Index width = curves.poles.cols();
  BandedLeastSquares system(knots.pole_count(), knots.degree, width);
  std::vector<double> side(width);
  const double* origin = curves.poles.data();
  const auto add = [&](PoleWeights equation, const double* goal, double weight) {
    for (double& entry : equation.weights) entry *= weight;
    for (Eigen::Index c = 0; c < width; ++c) side[c] = weight * (goal[c] - origin[c]);
    system.add(equation, side);
  };
  for (int i = 0, pin = 0; i < curves.knots.pole_count(); ++i) {
    const double* arguments = &curves.knots.values[i + 1];
    for (; pin < goals.rows() && pins.parameters[pin] <= arguments[0]; ++pin) {
      add(point_weights(knots, pins.parameters[pin]), &goals(pin, 0), point_weight);
    }
    add(blossom_weights(knots, arguments), &curves.poles(i, 0),
        is_pinned(curves, pins, i) ? pin_weight : 1);
  }
  Bundle fit{knots, std::move(system).solve()};
  for (int i = 0; i < knots.pole_count(); ++i) {
    for (Eigen::Index c = 0; c < width; ++c) fit.poles(i, c) += origin[c];
  }
  return fit;
}

/// For each pole of the curves, the largest error in units of its allowance.
std::vector<double> relative_errors(const Bundle& curves, const Bundle& fit, const Pins& pins,
                                    const PoleRows& allowances, double noise) {
  std::vector<double> errors(curves.knots.pole_count(), 0);
  std::vector<double> found(curves.poles.cols());
  std::vector<double> wanted(curves.poles.cols());
  const auto distance = [&](const double* pole, Eigen::Index curve) {
    return (Point(&found[3 * curve]) - Point(pole + 3 * curve)).norm();
  };
  for (int i = 0; i < curves.knots.pole_count(); ++i) {
    write_pole(fit, &curves.knots.values[i + 1], found.data());
    const bool pinned = is_pinned(curves, pins, i);
    for (Eigen::Index curve = 0; curve < allowances.cols(); ++curve) {
      const double error = distance(&curves.poles(i, 0), curve);
      if (error <= noise) continue;
      errors[i] = std::max(errors[i], pinned ? missed_pin : error / (allowances(i, curve) + noise));
    }
  }
  for (const double t : pins.parameters) {
    const PoleWeights at = point_weights(curves.knots, t);
    combine_poles(curves, at, wanted.data());
    combine_poles(fit, point_weights(fit.knots, t), found.data());
    double& error = errors[at.first + 1];
    for (Eigen::Index curve = 0; curve < allowances.cols(); ++curve) {
      if (distance(wanted.data(), curve) > noise) error = std::max(error, missed_pin);
    }
  }
  return errors;
}

/// The worst error within a span.
struct SpanError {
  double from;
  double to;
  double size;
  double place;
};

std::vector<SpanError> errors_by_span(const Knots& fine, const Knots& coarse,
                                      const std::vector<double>& errors) {
  std::vector<SpanError> spans;
  for (int i = 0; i < fine.pole_count(); ++i) {
    double place = 0;
    for (int k = 1; k <= fine.degree; ++k) place += fine.values[i + k];
    place /= fine.degree;
    const double* span = &coarse.values[first_pole_at(coarse, place) + coarse.degree];
    if (spans.empty() || spans.back().from != span[0]) spans.push_back({span[0], span[1], 0, 0});
    if (errors[i] > spans.back().size) spans.back() = {span[0], span[1], errors[i], place};
  }
  return spans;
}

/// The spare knot nearest to the middle of the span, or if it holds none, nearest to the error.
double knot_for(const SpanError& span, const std::vector<double>& spare) {
  const auto within = std::upper_bound(spare.begin(), spare.end(), span.from);
  const double goal =
      within != spare.end() && *within < span.to ? (span.from + span.to) / 2 : span.place;
  const auto after = std::lower_bound(spare.begin(), spare.end(), goal);
  if (after == spare.begin()) return *after;
  return after == spare.end() || goal - after[-1] <= *after - goal ? after[-1] : *after;
}

}  // namespace

void write_pole(const Bundle& curves, const double* knots, double* pole) {
  combine_poles(curves, blossom_weights(curves.knots, knots), pole);
}

Bundle refined(const Bundle& curves, const Knots& knots) {
  FAIRSHELL_ASSERT(knots.degree == curves.knots.degree);
  if (knots.values == curves.knots.values) return curves;
  Bundle result{knots, PoleRows(knots.pole_count(), curves.poles.cols())};
  for (int i = 0; i < knots.pole_count(); ++i) {
    write_pole(curves, &knots.values[i + 1], &result.poles(i, 0));
  }
  return result;
}

Knots united(const Knots& a, const Knots& b) {
  FAIRSHELL_ASSERT(a.degree == b.degree);
  Knots both{a.degree, {}};
  std::set_union(a.values.begin(), a.values.end(), b.values.begin(), b.values.end(),
                 std::back_inserter(both.values));
  return both;
}

Bundle approximated(const Bundle& curves, const Knots& knots, const Pins& pins) {
  if (knots.values == curves.knots.values) return curves;
  const PoleRows wanted = points_at(curves, pins.parameters);
  PoleRows goals = wanted;
  for (int round = 1;; ++round) {
    Bundle fit = nearest_curves(curves, knots, pins, goals);
    if (pins.parameters.empty() || round == point_rounds) return fit;
    goals += wanted - points_at(fit, pins.parameters);
  }
}

Knots sufficient_knots(const Bundle& curves, Knots least, const Pins& pins,
                       const PoleRows& allowances, double noise) {
  const std::vector<double>& all = curves.knots.values;
  for (int round = 0; least.values.size() < all.size(); ++round) {
    const std::vector<SpanError> spans = errors_by_span(
        curves.knots, least,
        relative_errors(curves, approximated(curves, least, pins), pins, allowances, noise));
    std::vector<double> spare;
    std::set_difference(all.begin(), all.end(), least.values.begin(), least.values.end(),
                        std::back_inserter(spare));
    std::vector<double> added;
    for (std::size_t i = 0; i < spans.size(); ++i) {
      const bool worst_nearby = (i == 0 || spans[i].size >= spans[i - 1].size) &&
                                (i + 1 == spans.size() || spans[i].size >= spans[i + 1].size);
      if (spans[i].size > 1 && (worst_nearby || round >= careful_rounds)) {
        added.push_back(knot_for(spans[i], spare));
      }
    }
    if (added.empty()) break;
    sort_unique(added);
    least.values.insert(least.values.end(), added.begin(), added.end());
    std::sort(least.values.begin(), least.values.end());
  }
  return least;
}

}  // namespace fairshell
