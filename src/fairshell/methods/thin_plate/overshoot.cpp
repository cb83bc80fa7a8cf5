// The samples near a place are those of the smallest block of 3 x 3 cells round it that holds
// enough of them, in a pyramid of grids whose finest has the samples' mean spacing. So the search
// takes the same short time in a cluster and in a gap.
#include "fairshell/methods/thin_plate/overshoot.hpp"

#include <limits>

#include "fairshell/support/text.hpp"

namespace fairshell::thin_plate {
namespace {

/// As many as surround a place on a regular grid and at random.
constexpr int enough_neighbours = 6;
/// In ranges of the nearby heights. A hilltop between samples rises less above them.
constexpr double notable_overshoot = 0.5;
/// In ranges of all heights. Level ground beside a slope always ripples a little.
constexpr double least_overshoot = 0.1;
/// In ranges of all heights. No terrain does this between its samples.
constexpr double faulty_overshoot = 2;
/// Of the diagonal. Level samples have no range, and their rounding is no overshoot.
constexpr double flat_data_allowance = 1e-4;
/// Keeps the surface within about a quarter of a step's height.
constexpr double advised_tension = 0.9;

struct HeightRange {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
  int count = 0;

  void add(const HeightRange& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
    count += other.count;
  }
  double size() const { return high - low; }
  double excess(double height) const { return std::max(low - height, height - high); }
};

class HeightPyramid {
 public:
  explicit HeightPyramid(const DistinctSamples& samples) : footprint_(samples.footprint) {
    const double spacing = footprint_.spacing(static_cast<int>(samples.points.size()));
    Eigen::Array2i cells = (footprint_.size / spacing).round().max(1).cast<int>();
    do {
      if (!levels_.empty()) cells = (cells + 1) / 2;
      levels_.push_back({cells, std::vector<HeightRange>(cells.prod())});
    } while (cells.prod() > 1);
    for (const Point& point : samples.points) {
      Eigen::Array2i cell = cell_under(point);
      for (Level& level : levels_) {
        level.ranges[cell.x() + cell.y() * level.cells.x()].add({point.z(), point.z(), 1});
        cell /= 2;
      }
    }
  }

  const HeightRange& all() const { return levels_.back().ranges[0]; }

  HeightRange near(const Point& point) const {
    Eigen::Array2i cell = cell_under(point);
    bool had_enough = true;
    for (const Level& level : levels_) {
      const HeightRange range = level.round(cell);
      if (had_enough && range.count >= enough_neighbours) return range;
      // The first samples to be found across a gap lie on one side of it only.
      had_enough = range.count >= enough_neighbours;
      cell /= 2;
    }
    return all();
  }

  bool is_in_gap(const Point& point) const {
    return levels_[0].round(cell_under(point)).count == 0;
  }

 private:
  struct Level {
    Eigen::Array2i cells;
    std::vector<HeightRange> ranges;

    HeightRange round(const Eigen::Array2i& cell) const {
      HeightRange range;
      for (int j = std::max(cell.y() - 1, 0); j < std::min(cell.y() + 2, cells.y()); ++j) {
        for (int i = std::max(cell.x() - 1, 0); i < std::min(cell.x() + 2, cells.x()); ++i) {
          range.add(ranges[i + j * cells.x()]);
        }
      }
      return range;
    }
  };

  Eigen::Array2i cell_under(const Point& point) const {
    const Eigen::Array2i& cells = levels_[0].cells;
    const Eigen::Array2d at = footprint_.parameters(point);
    return {std::clamp(static_cast<int>(at.x() * cells.x()), 0, cells.x() - 1),
            std::clamp(static_cast<int>(at.y() * cells.y()), 0, cells.y() - 1)};
  }

  Footprint footprint_;
  std::vector<Level> levels_;
};

std::string remedy_for_overshoot(const HeightOptions& options) {
  std::string others = "add samples near there, or smooth them if they are noisy";
  if (options.tension >= advised_tension) return others;
  return "give --tension " + to_text(advised_tension) + ", " + others;
}

}  // namespace

void warn_of_overshoot(const std::vector<Piece>& pieces, const DistinctSamples& samples,
                       const HeightOptions& options, Report& report) {
  const HeightPyramid heights(samples);
  const double range = heights.all().size();
  double worst = least_overshoot * range + flat_data_allowance * samples.diagonal;
  const Point* place = nullptr;
  HeightRange exceeded;
  for (const Piece& piece : pieces) {
    const BezierPatch& patch = piece.patch;
    const HeightRange near = heights.near(patch.pole(0, 0));
    for (const int j : {0, patch.degree_v()}) {
      for (const int i : {0, patch.degree_u()}) {
        const double excess = near.excess(patch.pole(i, j).z());
        if (excess <= std::max(worst, notable_overshoot * near.size())) continue;
        worst = excess;
        place = &patch.pole(i, j);
        exceeded = near;
      }
    }
  }
  if (place == nullptr) return;
  const bool is_fault =
      heights.all().excess(place->z()) > faulty_overshoot * range && !heights.is_in_gap(*place);
  report.warn(is_fault ? Severity::surface : Severity::note,
              "the surface reaches " + to_text(*place) +
                  ", far beyond the nearby samples' heights of " + to_text(exceeded.low) + " to " +
                  to_text(exceeded.high) + "; " + remedy_for_overshoot(options));
}

}  // namespace fairshell::thin_plate
