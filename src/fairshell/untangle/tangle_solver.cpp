// A fold lies between two pinch points, at which du x dv vanishes. It goes away when they meet and
// cancel, and a penalty on fast turning of the normal draws them together. That needs no idea of
// which way the surface should face, and so works where the cage itself is tangled. Where a whole
// region has turned over, the two are too far apart to feel each other, or cancel by making a loop.
// So a chart that goes on folding is also made to face as the cage does. The bending energy of
// the change is added, so that the surface moves no more than it must.
//
// The penalties are sampled, and the exact check decides after each round which charts still fold.
// Theirs grow and get a finer grid, so a fold cannot hide between the samples for long.
#include "fairshell/untangle/tangle_solver.hpp"

#include <algorithm>
#include <cmath>

#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/numerics/quasi_newton.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/patches/energy.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/fold_penalty.hpp"
#include "fairshell/untangle/guide.hpp"

namespace fairshell {
namespace {

/// Few tangles that are still folded after so many rounds, or after so many without a gain, are
/// ever unfolded.
constexpr int most_rounds = 12;
constexpr int most_idle_rounds = 4;
/// Easy folds are gone after a short round. Hard ones need long rounds, since the descent forgets
/// what it has learnt when the penalties change.
constexpr int first_steps = 25;
constexpr int most_steps = 75;
/// Beside the first penalty. With ten times as much, folds stay. Without any, the surface is bent
/// ten times as far.
constexpr double bending_weight = 1e-4;
/// Setting a tangle up takes about as long as this many evaluations of its penalty.
constexpr int evaluations_in_a_set_up = 60;

/// Facing the cage is tried second, since it bends the surface far aside where the cage is tangled.
constexpr int rounds_without_facing = 2;

/// For a chart that has been found folded this many times.
PenaltyWeights weights_after(int failures) {
  constexpr double growth = 4;
  constexpr int last_level = 4;
  constexpr double turning_per_facing = 0.03;
  constexpr int first_density = 12;
  constexpr int density_step = 4;
  const bool faces = failures > rounds_without_facing;
  const int level = std::min(failures - 1 - (faces ? rounds_without_facing : 0), last_level);
  const double strength = std::pow(growth, level);
  // The penalty on turning resists a region's turning over, so it waits a round for that.
  return {faces ? strength : 0, faces && level == 0 ? 0 : turning_per_facing * strength,
          first_density + density_step * level};
}

class TangleSolver {
 public:
  TangleSolver(const Tangle& tangle, const LocalSpace& space, const Cage& cage,
               PatchSurface& surface)
      : tangle_(tangle),
        space_(space),
        surface_(surface),
        origin_(cage.centre(tangle.faces.front())) {
    for (const FaceId f : tangle.faces) {
      const Guide guide(cage, surface, f);
      const FaceList::Loop loop = cage.topology.vertices(f);
      const bool is_free = std::all_of(loop.begin(), loop.end(), [&](VertexId v) {
        return sorted_contains(tangle.vertices, v);
      });
      const IdRange<ChartId> charts = surface.charts.of(f);
      for (int place = 0; place < charts.size(); ++place) {
        const ChartId id = charts[place];
        Chart& chart = charts_.emplace_back(Chart{id, place, guide, singular_corners(surface, id),
                                                  static_cast<int>(start_.size())});
        chart.watched = !surface.pieces[id].empty() &&
                        (is_free || !has_fold(surface.pieces[id], chart.singular));
        for (const Piece& piece : surface.pieces[id]) {
          start_.insert(start_.end(), piece.patch.begin(), piece.patch.end());
        }
      }
    }
    FAIRSHELL_ASSERT(static_cast<Eigen::Index>(start_.size()) == space.poles.rows());
  }

  /// Leaves the surface with the change that had the fewest faults, and returns that unless it is
  /// none.
  std::optional<PointMatrix> solve() {
    Faults fewest{penalise_folded_charts(), false};
    if (fewest.first == 0) return std::nullopt;
    factorise();
    std::optional<PointMatrix> best;
    PointMatrix change = PointMatrix::Zero(space_.poles.cols(), 3);
    for (int round = 0, idle = 0; round < most_rounds && idle < most_idle_rounds; ++round, ++idle) {
      descend([&](const PointMatrix& x, PointMatrix& gradient) { return objective(x, gradient); },
              [&](PointMatrix& x) { precondition(x); },
              std::min((round + 1) * first_steps, most_steps), change);
      write(change);
      const int folded = penalise_folded_charts();
      const Faults faults{folded, folded == 0 && penalise_loops()};
      if (faults < fewest) {
        fewest = faults;
        best = change;
        idle = 0;
      }
      if (faults == Faults{0, false}) return best;
    }
    write(best.value_or(PointMatrix::Zero(space_.poles.cols(), 3)));
    return best;
  }

  long long work() const { return evaluations_ * static_cast<long long>(start_.size()); }

 private:
  /// The charts that fold, and whether without them the surface passes through itself.
  using Faults = std::pair<int, bool>;

  struct Chart {
    ChartId id;
    int place;
    Guide guide;
    SingularCorners singular;
    int first_row;
    /// A fold that lies at the rim from the start is left to another tangle.
    bool watched = false;
    int failures = 0;
    /// One for each piece, once the chart has folded.
    std::vector<FoldPenalty> penalties = {};
  };

  void factorise() {
    stiffness_ = sparse_product(sparse_transpose(space_.poles),
                                sparse_product(bending_matrix(), space_.poles));
    // An unknown that shapes only a hole has no stiffness.
    constexpr double rounding = 1e-12;
    factor_ = Cholesky(stiffness_, {rounding * stiffness_.diagonal().mean()});
  }

  /// Each chart's energy counts relative to its size, like the penalty.
  SparseMatrix bending_matrix() const {
    const auto size = static_cast<int>(start_.size());
    SparseMatrix matrix(size, size);
    std::map<std::tuple<int, int, double, double>, Eigen::MatrixXd> known;
    int row = 0;
    for (const Chart& chart : charts_) {
      const double weight = 1 / chart.guide.chart_area();
      for (const auto& [domain, patch] : surface_.pieces[chart.id]) {
        Eigen::MatrixXd& block =
            known[{patch.degree_u(), patch.degree_v(), domain.width(), domain.height()}];
        if (block.size() == 0) {
          block = energy_matrix(patch.degree_u(), patch.degree_v(),
                                EnergyWeights{1, 1}.over(domain.width(), domain.height()));
        }
        for (int i = 0; i < block.rows(); ++i) {
          matrix.startVec(row + i);
          for (int j = 0; j < block.cols(); ++j) {
            matrix.insertBack(row + i, row + j) = block(j, i) * weight;
          }
        }
        row += patch.pole_count();
      }
    }
    matrix.finalize();
    return matrix;
  }

  Vector shift_of(int row, const PointMatrix& change) const {
    Vector shift = Vector::Zero();
    for (SparseMatrix::InnerIterator term(space_.poles, row); term; ++term) {
      shift += term.value() * change.row(term.index()).transpose();
    }
    return shift;
  }

  void write(const PointMatrix& change) {
    int row = 0;
    for (const Chart& chart : charts_) {
      for (Piece& piece : surface_.pieces[chart.id]) {
        for (Point& pole : piece.patch) {
          pole = start_[row] + shift_of(row, change);
          ++row;
        }
      }
    }
  }

  void penalise(Chart& chart) {
    const PenaltyWeights weights = weights_after(++chart.failures);
    const auto guide = [&](double u, double v) -> Vector {
      const int corner = v < 0.5 ? (u < 0.5 ? 0 : 1) : (u < 0.5 ? 3 : 2);
      const double distance = std::max(std::min(u, 1 - u), std::min(v, 1 - v));
      if (!chart.singular[corner]) return chart.guide.area_vector(chart.place, u, v);
      // Towards a singular vertex du x dv dwindles, and has every right to.
      return 4 * distance * distance * chart.guide.area_vector(chart.place, u, v);
    };
    chart.penalties.clear();
    for (const Piece& piece : surface_.pieces[chart.id])
      chart.penalties.emplace_back(piece, weights, guide);
  }

  /// Raises the penalty on each chart that folds, and counts them.
  int penalise_folded_charts() {
    int folded = 0;
    for (Chart& chart : charts_) {
      if (!chart.watched || !has_fold(surface_.pieces[chart.id], chart.singular)) continue;
      ++folded;
      penalise(chart);
    }
    return folded;
  }

  /// Whether folds have opened into loops, through which the surface crosses itself. The charts
  /// there are then made to face as the cage does.
  bool penalise_loops() {
    std::vector<FaceId> crossed;
    for (const Intersection& crossing : find_intersections(surface_, tangle_.faces)) {
      crossed.insert(crossed.end(), {crossing.face, crossing.other_face});
    }
    sort_unique(crossed);
    for (Chart& chart : charts_) {
      const FaceId input = surface_.provenance.input_face[surface_.charts.face(chart.id)];
      if (!chart.watched || !sorted_contains(crossed, input)) continue;
      chart.failures = std::max(chart.failures, rounds_without_facing);
      penalise(chart);
    }
    return !crossed.empty();
  }

  double objective(const PointMatrix& change, PointMatrix& gradient) {
    ++evaluations_;
    gradient = bending_weight * multiply(stiffness_, change);
    double value = gradient.cwiseProduct(change).sum();
    gradient *= 2;
    std::array<Point, (max_degree + 1) * (max_degree + 1)> poles;
    std::array<Vector, poles.size()> pulls;
    for (Chart& chart : charts_) {
      int first = chart.first_row;
      for (FoldPenalty& penalty : chart.penalties) {
        const int count = penalty.pole_count();
        for (int i = 0; i < count; ++i)
          poles[i] = start_[first + i] - origin_ + shift_of(first + i, change);
        const double of_piece = penalty(poles.data(), pulls.data());
        value += of_piece;
        for (int i = 0; i < count && of_piece > 0; ++i) {
          for (SparseMatrix::InnerIterator term(space_.poles, first + i); term; ++term) {
            gradient.row(term.index()) += term.value() * pulls[i].transpose();
          }
        }
        first += count;
      }
    }
    return value;
  }

  void precondition(PointMatrix& x) const {
    if (space_.project) space_.project(x);
    factor_.solve_points(x);
    if (space_.project) space_.project(x);
  }

  const Tangle& tangle_;
  const LocalSpace& space_;
  PatchSurface& surface_;
  std::vector<Chart> charts_;
  std::vector<Point> start_;
  Point origin_;
  SparseMatrix stiffness_;
  Cholesky factor_;
  long long evaluations_ = evaluations_in_a_set_up;
};

}  // namespace

Unfolding unfold(const Tangle& tangle, const LocalSpace& space, const Cage& cage,
                 PatchSurface& surface) {
  if (space.poles.cols() == 0) return {};
  TangleSolver solver(tangle, space, cage, surface);
  const std::optional<PointMatrix> change = solver.solve();
  if (change) space.commit(*change);
  return {change.has_value(), solver.work()};
}

}  // namespace fairshell
