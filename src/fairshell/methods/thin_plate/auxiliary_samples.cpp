#include "fairshell/methods/thin_plate/auxiliary_samples.hpp"

#include "fairshell/support/numbers.hpp"

namespace fairshell::thin_plate {
namespace {

/// Of the samples' spacing. A hollow nearer to a sample is the data's own, and stays.
constexpr double sample_clearance = 0.25;
/// Of the way from the base up to the lowest sample. Hollows that only come near the base are held
/// too, since the next fit may lower them.
constexpr double least_depth_left = 0.25;
/// Of the footprint's length. One sample lifts a whole hollow, and more would flatten it.
constexpr double auxiliary_spacing = 0.1;

bool is_lower(const Point& a, const Point& b) {
  return a.z() < b.z();
}

}  // namespace

std::vector<Point> auxiliary_samples(const std::vector<Piece>& pieces,
                                     const DistinctSamples& samples, double base) {
  const double lowest = bounding_box(samples.points).min().z();
  if (base >= lowest) return {};
  const Footprint& footprint = samples.footprint;
  const double reach =
      footprint.spacing(static_cast<int>(samples.points.size())) * sample_clearance;
  const auto place = [&](const Point& p) -> Place {
    return (p.head<2>() - footprint.origin) / reach;
  };
  Places places;
  for (const Point& point : samples.points) places.push_back(place(point));
  const Buckets sampled(places);

  std::vector<Point> low;
  for (const Piece& piece : pieces) {
    const Point& pole = *std::min_element(piece.patch.begin(), piece.patch.end(), is_lower);
    const bool near_base = pole.z() < base + least_depth_left * (lowest - base);
    if (near_base && sampled.count(cell_of(place(pole)), 1) == 0) low.push_back(pole);
  }

  const double apart = auxiliary_spacing * footprint.size.maxCoeff();
  std::vector<Point> added;
  while (!low.empty()) {
    const Point deepest = *std::min_element(low.begin(), low.end(), is_lower);
    added.emplace_back(deepest.x(), deepest.y(), lowest);
    const auto near = [&](const Point& pole) {
      return std::hypot(pole.x() - deepest.x(), pole.y() - deepest.y()) < apart;
    };
    low.erase(std::remove_if(low.begin(), low.end(), near), low.end());
  }
  return added;
}

}  // namespace fairshell::thin_plate
