#include "fairshell/methods/thin_plate/samples.hpp"

#include <algorithm>
#include <numeric>

#include "fairshell/support/limits.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::thin_plate {
namespace {

constexpr Limit height_samples{1'500'000, "samples", "thin them out"};
/// Of the diagonal. Merging three times as far still meets each sample to 1e-9.
constexpr double same_point = 3e-10;
/// Of the footprint's length. Points on a line, written with six digits, are about this wide.
constexpr double no_breadth = 1e-5;
/// Of the samples' spacing. So close a pair is more likely one place measured twice than a cliff.
constexpr double very_close = 0.01;
/// More very close samples than this are a survey of their own.
constexpr std::size_t largest_group = 8;

using Indices = std::vector<int>;

/// "lines 3, 8 and 12". Long lists are cut short.
std::string describe_samples(const HeightSamples& samples, Indices indices) {
  constexpr int listed = 5;
  std::sort(indices.begin(), indices.end());
  const int count = static_cast<int>(indices.size());
  const bool has_lines = samples.points[indices.front()].line > 0;
  const auto number = [&](int k) {
    return std::to_string(has_lines ? samples.points[k].line : k + 1);
  };

  std::string text = std::string(has_lines ? "line" : "sample") + (count > 1 ? "s " : " ");
  text += number(indices.front());
  for (int k = 1; k < std::min(count, listed) - 1; ++k) text += ", " + number(indices[k]);
  if (count > listed) text += ", ...";
  return count > 1 ? text + " and " + number(indices.back()) : text;
}

class SampleMerger {
 public:
  SampleMerger(const HeightSamples& samples, Report& report) : samples_(samples), report_(report) {
    for (const HeightSample& sample : samples.points) points_.push_back(sample.position);
    all_.resize(points_.size());
    std::iota(all_.begin(), all_.end(), 0);
  }

  DistinctSamples merge(bool smoothed) {
    check_numbers();
    check_count(all_);
    DistinctSamples result{{}, footprint_of(points_), bounding_box(points_).diagonal().norm()};
    if (!(result.diagonal >= limits::smallest_diagonal)) check_count({0});

    const Indices kept = without_repeats(same_point * result.diagonal, smoothed);
    check_count(kept);
    check_breadth(result.footprint, kept);
    if (smoothed) {
      result.points = chosen(points_, kept);
    } else {
      merge_steep_groups(kept, result.points);
      warn_of_steep_groups();
      if (result.points.size() < 3)
        fail("too few samples remain once the very close ones are merged");
      check_breadth(footprint_of(result.points), kept);
    }
    report_.repairs.merged_points += static_cast<int>(points_.size() - result.points.size());
    return result;
  }

 private:
  [[noreturn]] void fail(const std::string& fault) const {
    throw Error(ErrorCode::invalid_mesh,
                samples_.file.empty() ? fault : samples_.file + ": " + fault);
  }

  void check_numbers() const {
    height_samples.check(static_cast<long long>(points_.size()), "the data");
    for (const int k : all_) {
      if ((points_[k].array().abs() <= limits::largest_coordinate).all()) continue;
      fail(describe_samples(samples_, {k}) + " has the point " + to_text(points_[k]) +
           ", which is out of range; remove it if it stands for a missing value");
    }
  }

  void check_count(const Indices& distinct) const {
    if (distinct.size() >= 3) return;
    const std::string needed = "a surface needs at least three samples that are not on one line";
    if (distinct.empty()) fail("there are no samples; " + needed);
    fail("there " + std::string(distinct.size() == 1 ? "is" : "are") + " only " +
         counted(static_cast<int>(distinct.size()), "distinct sample") + ", from " +
         describe_samples(samples_, all_) + "; " + needed);
  }

  void check_breadth(const Footprint& footprint, const Indices& indices) const {
    if (footprint.size.minCoeff() > no_breadth * footprint.size.maxCoeff()) return;
    fail("seen from above, the samples of " + describe_samples(samples_, indices) +
         " are collinear; add one off their line, or choose other columns for x and y");
  }

  /// Samples less than `reach` apart are in one group, and those of a group are linked by steps of
  /// less than three times that.
  std::vector<Indices> groups(const Indices& indices, double reach) const {
    const Eigen::Vector2d corner = bounding_box(chosen(points_, indices)).min().head<2>();
    Places places;
    for (const int k : indices) places.emplace_back((points_[k].head<2>() - corner) / reach);
    std::vector<Indices> result = Buckets(places).clusters();
    for (Indices& group : result) group = chosen(indices, group);
    return result;
  }

  Indices without_repeats(double reach, bool smoothed) const {
    Indices kept;
    std::vector<Indices> conflicts;
    for (Indices& group : groups(all_, reach)) {
      std::stable_sort(group.begin(), group.end(),
                       [&](int a, int b) { return points_[a].z() < points_[b].z(); });
      kept.push_back(group.front());
      for (const int k : group) {
        if (points_[k].z() - points_[kept.back()].z() > 3 * reach) kept.push_back(k);
      }
      if (kept.back() != group.front()) conflicts.push_back({group.front(), kept.back()});
    }
    if (smoothed || conflicts.empty()) return kept;

    const Indices& pair = *std::min_element(conflicts.begin(), conflicts.end());
    const int others = static_cast<int>(conflicts.size()) - 1;
    fail(describe_samples(samples_, pair) + " give two heights at one place, " +
         to_text(points_[pair[0]]) + " and " + to_text(points_[pair[1]]) +
         (others > 0 ? ", as do those at " + counted(others, "more place") : "") +
         "; remove one, or smooth the samples");
  }

  /// Whether the slope between two of them exceeds this.
  bool is_steep(const Indices& group, double slope) const {
    for (const int a : group) {
      for (const int b : group) {
        const Vector step = points_[b] - points_[a];
        if (step.z() > slope * step.head<2>().norm()) return true;
      }
    }
    return false;
  }

  // A plate keeps the slope of a close pair for about the distance to the next sample.
  void merge_steep_groups(const Indices& indices, std::vector<Point>& merged) {
    const std::vector<Point> points = chosen(points_, indices);
    const double spacing = footprint_of(points).spacing(static_cast<int>(points.size()));
    const double steepest = 2 * bounding_box(points).sizes().z() / spacing;
    for (const Indices& group : groups(indices, very_close * spacing / 2)) {
      if (group.size() > largest_group && group.size() < indices.size()) {
        merge_steep_groups(group, merged);
      } else if (group.size() <= largest_group && is_steep(group, steepest)) {
        Point& mean = merged.emplace_back(Point::Zero());
        for (const int k : group) mean += points_[k] / group.size();
        steep_groups_.emplace_back(bounding_box(chosen(points_, group)).sizes().z(), group);
      } else {
        for (const int k : group) merged.push_back(points_[k]);
      }
    }
  }

  void warn_of_steep_groups() const {
    if (steep_groups_.empty()) return;
    const auto& [rise, group] = *std::max_element(steep_groups_.begin(), steep_groups_.end());
    const double run = bounding_box(chosen(points_, group)).sizes().head<2>().norm();
    const int others = static_cast<int>(steep_groups_.size()) - 1;
    report_.warn(Severity::surface,
                 describe_samples(samples_, group) + " are only " + to_text(run) + " apart but " +
                     to_text(rise) + " apart in height, so the surface passes through their mean" +
                     (others > 0 ? ", as it does for " + counted(others, "more close group") : ""));
  }

  const HeightSamples& samples_;
  Report& report_;
  std::vector<Point> points_;
  Indices all_;
  /// With their ranges of height.
  std::vector<std::pair<double, Indices>> steep_groups_;
};

}  // namespace

DistinctSamples distinct_samples(const HeightSamples& samples, const HeightOptions& options,
                                 Report& report) {
  return SampleMerger(samples, report).merge(options.smoothing > 0);
}

}  // namespace fairshell::thin_plate
