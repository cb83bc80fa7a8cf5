#include "fairshell/untangle/tangle_solver.hpp"

#include <algorithm>
#include <cmath>

#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/numerics/quasi_newton.hpp"
#include "fairshell/patches/energy.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/fold_penalty.hpp"
#include "fairshell/untangle/guide.hpp"

namespace fairshell {
namespace {

constexpr int most_rounds = 5;
constexpr int steps_per_round = 50;

/// For a chart that has been found folded this many times. The samples shift each time, so that a
/// fold cannot hide between them for long.
Pressure pressure_after(int failures, Facing facing) {
  const double strength = 1e4 * std::pow(4, failures - 1);
  const int density = 12 + 4 * failures;
  if (facing == Facing::none) return {0, 0.03 * strength, density};
  // Pressure on turning resists the turning over, so it waits for that.
  return {strength, failures == 1 ? 0 : 0.03 * strength, density};
}

class TangleSolver {
 public:
  TangleSolver(const Tangle& tangle, const Slack& slack, const Cage& cage, Facing facing,
               const PatchSurface& surface)
      : slack_(slack),
        facing_(facing),
        start_(slack.poles.rows(), 3),
        origin_(cage.centre(tangle.faces.front())) {
    int row = 0;
    for (const FaceId f : tangle.faces) {
      const Guide guide(cage, surface, f, facing);
      const FaceList::Loop loop = cage.topology.vertices(f);
      const bool is_free = std::all_of(loop.begin(), loop.end(), [&](VertexId v) {
        return sorted_contains(tangle.vertices, v);
      });
      const IdRange<ChartId> charts = surface.charts.of(f);
      for (int place = 0; place < charts.size(); ++place) {
        const ChartId id = charts[place];
        charts_.push_back(
            {id, place, guide, singular_corners(surface, id), surface.pieces[id], row});
        Chart& chart = charts_.back();
        chart.watched =
            !chart.pieces.empty() && (is_free || !has_fold(chart.pieces, chart.singular));
        for (const Piece& piece : surface.pieces[id]) {
          for (const Point& pole : piece.patch) start_.row(row++) = pole - origin_;
        }
      }
    }
  }

  /// The change that left the fewest folds, if any left fewer than none did.
  std::optional<PointMatrix> solve() {
    int fewest = press_folded_charts();
    if (fewest == 0) return std::nullopt;
    factorise();
    std::optional<PointMatrix> best;
    PointMatrix change = PointMatrix::Zero(slack_.poles.cols(), 3);
    for (int round = 0, idle = 0; round < most_rounds && idle < 3 && fewest > 0; ++round, ++idle) {
      descend([&](const PointMatrix& x, PointMatrix& gradient) { return objective(x, gradient); },
              [&](PointMatrix& x) { precondition(x); }, steps_per_round, change);
      set_pieces(change);
      if (const int folded = press_folded_charts(); folded < fewest) {
        fewest = folded;
        best = change;
        idle = 0;
      }
    }
    return best;
  }

  void write(const PointMatrix& change, PatchSurface& surface) const {
    const PointMatrix shift = slack_.poles * change;
    int row = 0;
    for (const Chart& chart : charts_) {
      for (Piece& piece : surface.pieces[chart.id]) {
        for (Point& pole : piece.patch) pole += shift.row(row++);
      }
    }
  }

 private:
  struct Chart {
    ChartId id;
    int place;
    Guide guide;
    SingularCorners singular;
    std::vector<Piece> pieces;
    int first_row;
    /// A fold that lies at the rim from the start is left to another tangle.
    bool watched = false;
    int failures = 0;
    /// One for each piece, once the chart has folded.
    std::vector<FoldPenalty> penalties = {};
  };

  void factorise() {
    stiffness_ =
        SparseMatrix(slack_.poles.transpose()) * SparseMatrix(bending_matrix() * slack_.poles);
    // An unknown that shapes only a hole has no stiffness.
    factor_ = Cholesky(2 * stiffness_, {1e-12 * stiffness_.diagonal().mean()});
  }

  /// Each chart's energy counts relative to its size, like the penalty.
  SparseMatrix bending_matrix() const {
    Triplets entries;
    int row = 0;
    for (const Chart& chart : charts_) {
      for (const auto& [domain, patch] : chart.pieces) {
        const EnergyWeights weights = EnergyWeights{1, 1}.over(domain.width(), domain.height());
        const Eigen::MatrixXd block =
            energy_matrix(patch.degree_u(), patch.degree_v(), weights) / chart.guide.chart_area();
        for (int i = 0; i < block.rows(); ++i) {
          for (int j = 0; j < block.cols(); ++j)
            entries.emplace_back(row + i, row + j, block(i, j));
        }
        row += patch.pole_count();
      }
    }
    return sparse_matrix(row, row, entries);
  }

  void set_pieces(const PointMatrix& change) {
    const PointMatrix poles = start_ + slack_.poles * change;
    int row = 0;
    for (Chart& chart : charts_) {
      for (Piece& piece : chart.pieces) {
        for (Point& pole : piece.patch) pole = origin_ + poles.row(row++).transpose();
      }
    }
  }

  /// Raises the pressure on each chart that folds, and counts them.
  int press_folded_charts() {
    int folded = 0;
    for (Chart& chart : charts_) {
      if (!chart.watched || !has_fold(chart.pieces, chart.singular)) continue;
      ++folded;
      const Pressure pressure = pressure_after(++chart.failures, facing_);
      const auto guide = [&](double u, double v) -> Vector {
        const int corner = v < 0.5 ? (u < 0.5 ? 0 : 1) : (u < 0.5 ? 3 : 2);
        const double distance = std::max(std::min(u, 1 - u), std::min(v, 1 - v));
        if (!chart.singular[corner]) return chart.guide.area_vector(chart.place, u, v);
        // Towards a singular vertex du x dv dwindles, and has every right to.
        return 4 * distance * distance * chart.guide.area_vector(chart.place, u, v);
      };
      chart.penalties.clear();
      for (const Piece& piece : chart.pieces) chart.penalties.emplace_back(piece, pressure, guide);
    }
    return folded;
  }

  double objective(const PointMatrix& change, PointMatrix& gradient) const {
    const PointMatrix poles = start_ + slack_.poles * change;
    std::vector<Vector> pull(poles.rows(), Vector::Zero());
    double penalty = 0;
    for (const Chart& chart : charts_) {
      int row = chart.first_row;
      for (std::size_t i = 0; i < chart.penalties.size(); ++i) {
        penalty += chart.penalties[i](reinterpret_cast<const Point*>(&poles(row, 0)), &pull[row]);
        row += chart.pieces[i].patch.pole_count();
      }
    }
    const PointMatrix force = stiffness_ * change;
    gradient = 2 * force + slack_.poles.transpose() * as_matrix(pull);
    return force.cwiseProduct(change).sum() + penalty;
  }

  void precondition(PointMatrix& x) const {
    if (slack_.project) slack_.project(x);
    factor_.solve_points(x);
    if (slack_.project) slack_.project(x);
  }

  const Slack& slack_;
  Facing facing_;
  std::vector<Chart> charts_;
  PointMatrix start_;
  Point origin_;
  SparseMatrix stiffness_;
  Cholesky factor_;
};

}  // namespace

bool loosen(const Tangle& tangle, const Slack& slack, const Cage& cage, const Remedy& remedy,
            PatchSurface& surface) {
  if (slack.poles.cols() == 0) return false;
  TangleSolver solver(tangle, slack, cage, remedy.facing, surface);
  const std::optional<PointMatrix> change = solver.solve();
  if (!change) return false;

  std::vector<std::pair<ChartId, std::vector<Piece>>> before;
  for (const FaceId f : tangle.faces) {
    for (const ChartId chart : surface.charts.of(f))
      before.emplace_back(chart, surface.pieces[chart]);
  }
  solver.write(*change, surface);
  // A fold that is left crosses itself anyway, and the next remedy goes on from here.
  if (remedy.loops == Loops::refuse && find_folds(surface, tangle.faces).empty() &&
      !find_intersections(surface, tangle.faces).empty()) {
    for (auto& [chart, pieces] : before) surface.pieces[chart] = std::move(pieces);
    return false;
  }
  slack.commit(*change);
  return true;
}

}  // namespace fairshell
