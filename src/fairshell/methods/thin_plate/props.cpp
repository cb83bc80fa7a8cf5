#include "fairshell/methods/thin_plate/props.hpp"

#include "fairshell/support/numbers.hpp"

namespace fairshell::thin_plate {

std::vector<Point> props_under(const std::vector<Piece>& pieces, const DistinctSamples& samples,
                               double base) {
  const double lowest = bounding_box(samples.points).min().z();
  if (base >= lowest) return {};
  const Footprint& footprint = samples.footprint;
  const double reach = footprint.spacing(static_cast<int>(samples.points.size())) / 4;
  const auto place = [&](const Point& p) -> Place {
    return (p.head<2>() - footprint.origin) / reach;
  };
  Places places;
  for (const Point& point : samples.points) places.push_back(place(point));
  const Buckets sampled(places);

  std::vector<Point> low;
  for (const Piece& piece : pieces) {
    const Point& pole =
        *std::min_element(piece.patch.begin(), piece.patch.end(),
                          [](const Point& a, const Point& b) { return a.z() < b.z(); });
    const bool near_base = pole.z() < base + (lowest - base) / 4;
    if (near_base && sampled.count(cell_of(place(pole)), 1) == 0) low.push_back(pole);
  }
  std::stable_sort(low.begin(), low.end(),
                   [](const Point& a, const Point& b) { return a.z() < b.z(); });

  // The deepest first, and no other within a tenth of the footprint.
  const double apart = footprint.size.maxCoeff() / 10;
  std::vector<Point> props;
  for (const Point& pole : low) {
    const auto near = [&](const Point& prop) { return (prop - pole).head<2>().norm() < apart; };
    if (std::none_of(props.begin(), props.end(), near))
      props.emplace_back(pole.x(), pole.y(), lowest);
  }
  return props;
}

}  // namespace fairshell::thin_plate
