// What a closed set of patches encloses.
#pragma once

#include <memory>
#include <vector>

#include "fairshell/patches/bezier.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

/// A closed surface. Its patches must outlive it.
class Enclosure {
 public:
  explicit Enclosure(std::vector<const BezierPatch*> patches);
  Enclosure(Enclosure&& other) noexcept;
  ~Enclosure();

  /// Negative if du x dv points inward. Exact to rounding.
  double signed_volume() const;

  /// By the winding number, so for either orientation.
  bool contains(const Point& point) const;

  /// Whether the two cross, or come within a millionth of the smaller one's size.
  bool meets(const Enclosure& other) const;

 private:
  struct Tree;
  const Tree& tree() const;

  std::vector<const BezierPatch*> patches_;
  std::vector<Box> boxes_;
  Box box_;
  /// Built when first needed.
  mutable std::unique_ptr<Tree> tree_;
};

/// The sum of the patch's area vectors if its sides were straight.
Vector corner_area_vector(const BezierPatch& patch);
Point corner_centre(const BezierPatch& patch);

/// Pairs (i, j) of overlapping boxes, with i < j.
std::vector<std::pair<int, int>> overlapping_boxes(const std::vector<Box>& boxes);

}  // namespace fairshell
