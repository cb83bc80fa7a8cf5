#include "fairshell/untangle/fold_penalty.hpp"

#include <cmath>
#include <utility>

#include "fairshell/quality/folds.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// du x dv should reach this share of the guide's along it, on top of staying within a cone round
/// it.
constexpr double least_area = 0.1;
constexpr double cone_cosine = 0.25;

/// Within fold_reach. It is far below what counts as a fold, so that the two pinch points at the
/// ends of a fold feel one another from afar, and are drawn together until they cancel.
constexpr double largest_turn_in_reach = radians(5);

/// Rounds a pinch off to about the samples' spacing. A sharper one would stick between them.
double soft_norm(const Vector& area) {
  constexpr double squared_softness = 0.03;
  return std::sqrt(area.squaredNorm() + squared_softness);
}

}  // namespace

FoldPenalty::Axis::Axis(int polynomial_degree, double length, int density)
    : degree(polynomial_degree) {
  const int steps = std::max(3, static_cast<int>(std::ceil(length * density)));
  for (int i = 0; i <= steps; ++i) {
    values.push_back(bernstein(degree, 1.0 * i / steps));
    slopes.push_back(bernstein(degree, 1.0 * i / steps, 1));
    for (double& slope : slopes.back()) slope /= length;
  }
  largest_turn =
      2 * std::sin(largest_turn_in_reach * std::min(1.0, length / steps / fold_reach) / 2);
}

FoldPenalty::FoldPenalty(const Piece& piece, const PenaltyWeights& weights,
                         const std::function<Vector(double, double)>& guide)
    : u_(piece.patch.degree_u(), piece.domain.width(), weights.density),
      v_(piece.patch.degree_v(), piece.domain.height(), weights.density),
      weights_(weights) {
  const Rect& domain = piece.domain;
  for (int j = 0; j < v_.count(); ++j) {
    for (int i = 0; i < u_.count(); ++i) {
      const Vector wanted = guide(domain.u0 + domain.width() * i / (u_.count() - 1),
                                  domain.v0 + domain.height() * j / (v_.count() - 1));
      guide_normals_.push_back(wanted.normalized());
      inverse_areas_.push_back(wanted.norm() > 0 ? 1 / wanted.norm() : 0);
    }
  }
  const double share = domain.width() * domain.height() / (u_.count() * v_.count());
  weights_.facing *= share;
  weights_.turning *= share;
}

double FoldPenalty::operator()(const Point* poles, Vector* gradient) {
  samples_.resize(guide_normals_.size());
  evaluate(poles);
  const double penalty = penalise_facing() + penalise_turning();
  if (penalty > 0) pull_back(gradient);
  return penalty;
}

void FoldPenalty::evaluate(const Point* poles) {
  for (int j = 0; j < v_.count(); ++j) {
    std::array<Vector, max_degree + 1> values;
    std::array<Vector, max_degree + 1> slopes;
    for (int a = 0; a <= u_.degree; ++a) {
      values[a] = slopes[a] = Vector::Zero();
      for (int b = 0; b <= v_.degree; ++b) {
        values[a] += v_.values[j][b] * poles[b * (u_.degree + 1) + a];
        slopes[a] += v_.slopes[j][b] * poles[b * (u_.degree + 1) + a];
      }
    }
    for (int i = 0; i < u_.count(); ++i) {
      Vector du = Vector::Zero();
      Vector dv = Vector::Zero();
      for (int a = 0; a <= u_.degree; ++a) {
        du += u_.slopes[i][a] * values[a];
        dv += u_.values[i][a] * slopes[a];
      }
      const int k = j * u_.count() + i;
      const Vector area = inverse_areas_[k] * du.cross(dv);
      const double per_norm = 1 / soft_norm(area);
      samples_[k] = {du, dv, area, Vector::Zero(), per_norm * area, per_norm};
    }
  }
}

double FoldPenalty::penalise_facing() {
  if (weights_.facing == 0) return 0;
  double penalty = 0;
  for (std::size_t k = 0; k < samples_.size(); ++k) {
    Sample& sample = samples_[k];
    const double size = sample.area.norm();
    const double lack = least_area + cone_cosine * size - sample.area.dot(guide_normals_[k]);
    if (lack <= 0 || inverse_areas_[k] == 0) continue;
    penalty += weights_.facing * lack * lack;
    sample.pull +=
        2 * weights_.facing * lack * (cone_cosine * sample.area.normalized() - guide_normals_[k]);
  }
  return penalty;
}

double FoldPenalty::penalise_turning() {
  if (weights_.turning == 0) return 0;
  double penalty = 0;
  const auto penalise_pair = [&](int a, int b, double largest_turn) {
    const Vector turn = samples_[a].normal - samples_[b].normal;
    if (turn.squaredNorm() <= largest_turn * largest_turn) return;
    if (inverse_areas_[a] == 0 || inverse_areas_[b] == 0) return;
    const double excess = turn.norm() - largest_turn;
    penalty += weights_.turning * excess * excess;
    const Vector pull = 2 * weights_.turning * excess * turn.normalized();
    for (const int k : {a, b}) {
      Sample& sample = samples_[k];
      sample.pull +=
          (k == a ? 1 : -1) * sample.per_norm * (pull - pull.dot(sample.normal) * sample.normal);
    }
  };
  for (int j = 0; j < v_.count(); ++j) {
    for (int i = 0; i < u_.count(); ++i) {
      const int k = j * u_.count() + i;
      if (i > 0) penalise_pair(k, k - 1, u_.largest_turn);
      if (j > 0) penalise_pair(k, k - u_.count(), v_.largest_turn);
    }
  }
  return penalty;
}

// The transpose of evaluate(), row by row.
void FoldPenalty::pull_back(Vector* gradient) const {
  std::fill_n(gradient, pole_count(), Vector::Zero());
  for (int j = 0; j < v_.count(); ++j) {
    std::array<Vector, max_degree + 1> on_values;
    std::array<Vector, max_degree + 1> on_slopes;
    bool is_pulled = false;
    for (int i = 0; i < u_.count(); ++i) {
      const int k = j * u_.count() + i;
      if (samples_[k].pull.isZero(0)) continue;
      if (!std::exchange(is_pulled, true)) {
        on_values.fill(Vector::Zero());
        on_slopes.fill(Vector::Zero());
      }
      const Vector on_du = inverse_areas_[k] * samples_[k].dv.cross(samples_[k].pull);
      const Vector on_dv = inverse_areas_[k] * samples_[k].pull.cross(samples_[k].du);
      for (int a = 0; a <= u_.degree; ++a) {
        on_values[a] += u_.slopes[i][a] * on_du;
        on_slopes[a] += u_.values[i][a] * on_dv;
      }
    }
    for (int b = 0; is_pulled && b <= v_.degree; ++b) {
      for (int a = 0; a <= u_.degree; ++a) {
        gradient[b * (u_.degree + 1) + a] +=
            v_.values[j][b] * on_values[a] + v_.slopes[j][b] * on_slopes[a];
      }
    }
  }
}

}  // namespace fairshell
