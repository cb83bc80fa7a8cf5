// The gap between a sample of one surface and its partner on the other bounds its distance from
// above, which rules out most samples. The others are projected onto the other surface. From the
// furthest of them, a compass search then finds the local maximum between the samples.
#include "fairshell/methods/catmull_clark/conversion/cap_distance.hpp"

#include <algorithm>

#include "fairshell/methods/catmull_clark/conversion/nearest_point.hpp"

namespace fairshell {
namespace {

/// The sample nearest to a peak of the distance has at least this share of its height.
constexpr double sampled_share = 0.75;
/// Only the highest few can hold the maximum, once neighbours and mirror images are left out.
constexpr int most_peaks_refined = 8;
/// Peaks whose heights differ by less than this share are mirror images.
constexpr double mirror_image_share = 1e-6;
/// Within a sixteenth of the samples' spacing, the height is known to a fraction of a percent.
constexpr int compass_halvings = 3;
constexpr int most_compass_rounds = 12;
/// Of the cap's radius: a sample this near to the limit is as good as on it.
constexpr double projection_accuracy = 1e-6;

using FanFunction = std::function<Frame(int face, double u, double v)>;

using SampleArray = Eigen::Array<double, cap_sample_count, cap_sample_count>;

SampleArray squared_distances(const SampleGrid& a, const SampleGrid& b) {
  const auto square = [&](int c) { return (a.xyz[c] - b.xyz[c]).array().square(); };
  return square(0) + square(1) + square(2);
}

struct FanPoint {
  int face;
  NearestPoint at;
};

/// The search goes on in the next face for as long as it ends on a side between two.
FanPoint nearest_in_fan(const CapShape& shape, const FanFunction& surface, const Point& target,
                        FanPoint point, double near_enough) {
  const bool closed = shape.fan != CapShape::Fan::open;
  const FrameFunction quad = [&](double u, double v) { return surface(point.face, u, v); };
  int direction = 0;
  for (int hop = 0;; ++hop) {
    point.at = nearest_point(quad, target, point.at.u, point.at.v, near_enough);
    if (point.at.distance <= near_enough || hop == shape.faces) return point;
    if (point.at.u == 0 && direction >= 0 && (closed || point.face + 1 < shape.faces)) {
      direction = 1;
    } else if (point.at.v == 0 && direction <= 0 && (closed || point.face > 0)) {
      direction = -1;
    } else {
      return point;
    }
    point.face = (point.face + direction + shape.faces) % shape.faces;
    std::swap(point.at.u, point.at.v);
  }
}

FanFunction limit_of(FittedSector& sector) {
  return [&sector](int face, double u, double v) { return sector.limit[face].frame(u, v); };
}

struct SampledCap {
  FanFunction function;
  std::vector<SampleGrid> points;
};

SampledCap sampled(const std::vector<NetGrid>& nets) {
  SampledCap cap{[&nets](int face, double u, double v) { return frame_of(nets[face], u, v); }, {}};
  cap.points.reserve(nets.size());
  for (const NetGrid& net : nets) cap.points.push_back(samples_of(net));
  return cap;
}

SampledCap sampled(const std::vector<g2::Net>& nets) {
  std::vector<std::array<Piece, 4>> quads;
  quads.reserve(nets.size());
  for (const g2::Net& net : nets) quads.push_back(g2::pieces_of(net));
  SampledCap cap{[quads = std::move(quads)](int face, double u, double v) {
                   const int corner = v < 0.5 ? (u < 0.5 ? 0 : 1) : (u < 0.5 ? 3 : 2);
                   return quads[face][corner].frame(u, v);
                 },
                 {}};
  for (int face = 0; face < static_cast<int>(nets.size()); ++face) {
    cap.points.push_back(grid_of(
        [&](int i, int j) { return cap.function(face, cap_samples[i], cap_samples[j]).position; }));
  }
  return cap;
}

/// From the points of one surface over a fan to another.
class OneSidedDistance {
 public:
  OneSidedDistance(const FittedSector& sector, FanFunction from, FanFunction to)
      : shape_(sector.shape),
        parameters_(sector.sample_parameters),
        from_(std::move(from)),
        to_(std::move(to)) {}

  double largest(const std::vector<SampleGrid>& from_samples,
                 const std::vector<SampleGrid>& to_samples, const DistanceRange& range) const {
    std::vector<Peak> peaks;
    double highest = 0;
    double negligible = sampled_share * range.least;
    for (int face = 0; face < shape_.faces; ++face) {
      const SampleArray squared_gaps = squared_distances(from_samples[face], to_samples[face]);
      if (squared_gaps.maxCoeff() <= negligible * negligible) continue;
      for (int index = 1; index < squared_gaps.size(); ++index) {
        if (squared_gaps(index) <= negligible * negligible) continue;
        const int i = index % cap_sample_count;
        const int j = index / cap_sample_count;
        const Point point = from_samples[face](i, j);
        const double height = distance(point, face, cap_samples[i], cap_samples[j], negligible);
        if (height > range.most) return height;
        if (!(height > negligible)) continue;
        peaks.push_back({height, face, i, j});
        highest = std::max(highest, height);
        negligible = std::max(negligible, sampled_share * highest);
      }
    }
    return std::max(highest, highest_maximum(std::move(peaks), sampled_share * highest));
  }

 private:
  struct Peak {
    double height;
    int face;
    int i;
    int j;
  };

  double distance(const Point& point, int face, double u, double v, double near_enough) const {
    return nearest_in_fan(shape_, to_, point, {face, {u, v}}, near_enough).at.distance;
  }

  double highest_maximum(std::vector<Peak> peaks, double least_height) const {
    std::sort(peaks.begin(), peaks.end(), [](const Peak& a, const Peak& b) {
      return std::tie(b.height, a.face, a.j, a.i) < std::tie(a.height, b.face, b.j, b.i);
    });
    double highest = 0;
    int refined = 0;
    for (auto peak = peaks.begin(); peak != peaks.end() && peak->height >= least_height; ++peak) {
      // A neighbour leads to the same maximum, and so does a mirror image.
      const bool is_covered = std::any_of(peaks.begin(), peak, [&](const Peak& higher) {
        return higher.height - peak->height < mirror_image_share * peak->height ||
               (higher.face == peak->face &&
                std::abs(higher.i - peak->i) + std::abs(higher.j - peak->j) == 1);
      });
      if (is_covered) continue;
      highest = std::max(highest, local_maximum(*peak));
      if (++refined == most_peaks_refined) break;
    }
    return highest;
  }

  /// The samples' own parameters are the cap's. If the limit's differ, it is the limit that is
  /// searched.
  double height_at(const Eigen::Vector2d& at, const Peak& peak, double near_enough) const {
    if (parameters_ == nullptr) {
      return distance(from_(peak.face, at.x(), at.y()).position, peak.face, at.x(), at.y(),
                      near_enough);
    }
    const Eigen::Vector2d& start = (*parameters_)[peak.i][peak.j];
    return nearest_in_fan(shape_, from_, to_(peak.face, at.x(), at.y()).position,
                          {peak.face, {start.x(), start.y()}}, near_enough)
        .at.distance;
  }

  /// By a compass search between the neighbouring samples.
  double local_maximum(const Peak& peak) const {
    const auto spacing = [](int i) {
      return cap_samples[std::max(i, 1)] - cap_samples[std::max(i, 1) - 1];
    };
    Eigen::Vector2d at(cap_samples[peak.i], cap_samples[peak.j]);
    Eigen::Vector2d step(spacing(peak.i) / 2, spacing(peak.j) / 2);
    double height = peak.height;
    const auto improves = [&](int axis, double sign) {
      Eigen::Vector2d next = at;
      next[axis] = std::clamp(at[axis] + sign * step[axis], 0.0, 1.0);
      if (next == at) return false;
      const double there = height_at(next, peak, height);
      if (there <= height) return false;
      at = next;
      height = there;
      return true;
    };
    for (int round = 0, halvings = 0; round < most_compass_rounds && halvings < compass_halvings;
         ++round) {
      const bool moved_in_u = improves(0, 1) || improves(0, -1);
      if (improves(1, 1) || improves(1, -1) || moved_in_u) continue;
      step /= 2;
      ++halvings;
    }
    return height;
  }

  const CapShape& shape_;
  const SampleParameters* parameters_;
  FanFunction from_;
  FanFunction to_;
};

}  // namespace

SampleGrid nearest_limit_points(FittedSector& sector, int face) {
  const FanFunction limit = limit_of(sector);
  SampleGrid points = samples_of(sector.nets[face]);
  const double near_enough = projection_accuracy * sector.nets[face](7, 7).norm();
  for (int index = 1; index < cap_sample_count * cap_sample_count; ++index) {
    const int i = index % cap_sample_count;
    const int j = index / cap_sample_count;
    const FanPoint foot = nearest_in_fan(sector.shape, limit, points(i, j),
                                         {face, {cap_samples[i], cap_samples[j]}}, near_enough);
    points.set(i, j, limit(foot.face, foot.at.u, foot.at.v).position);
  }
  return points;
}

double cap_distance(FittedSector& sector, const DistanceRange& range) {
  const FanFunction limit = limit_of(sector);
  const auto [cap, cap_points] =
      sector.g2_nets.empty() ? sampled(sector.nets) : sampled(sector.g2_nets);

  const double to_cap =
      OneSidedDistance(sector, limit, cap).largest(sector.limit_samples, cap_points, range);
  // Two sheets that run side by side are as far apart from either side. Any other cap may
  // bulge where the limit does not.
  if (to_cap > range.most || sector.vertex == CapVertex::smooth) return to_cap;
  return std::max(to_cap, OneSidedDistance(sector, cap, limit)
                              .largest(cap_points, sector.limit_samples,
                                       {std::max(range.least, to_cap), range.most}));
}

}  // namespace fairshell
