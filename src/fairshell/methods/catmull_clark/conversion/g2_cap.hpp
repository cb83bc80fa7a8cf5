// The G2 cap at a smooth vertex, as a table of stencils for each valence.
//
// It is a guided cap, in the sense of Karčiauskas and Peters, with the limit itself as the guide.
// Both are laid over the tangent plane: the limit by its characteristic map, and the cap by the G2
// map with the same rim whose third derivatives are least. Over that plane, the cap's second
// derivatives are fitted to the limit's, and its third derivatives are kept small. So the cap's
// curvature is the limit's, blurred a little, which rounds off the spike that the limit has at the
// vertex.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/g2_space.hpp"
#include "fairshell/methods/catmull_clark/conversion/smooth_fan.hpp"
#include "fairshell/numerics/products.hpp"

namespace fairshell::g2 {

class Cap {
 public:
  /// The valence is at least 3.
  explicit Cap(int valence);

  /// Where the limit lies over the same point as the cap does at each of the cap_samples.
  const SampleParameters& limit_parameters() const { return limit_parameters_; }

  /// For each quad round the vertex, as offsets from the limit point. The cap has that point and
  /// the limit's tangent plane.
  std::vector<Net> nets(const std::vector<Rings>& limit) const;

 private:
  SampleParameters limit_parameters_;
  OwnPoints own_points_;
  /// A quad's net, over the own_offsets() from that quad on.
  PackedMatrix stencils_;
};

}  // namespace fairshell::g2
