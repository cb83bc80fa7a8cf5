// The connected sets of tiles, and what each becomes: an open shell, a solid or a void.
#pragma once

#include <string>
#include <vector>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/mesh/components.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

struct Shell {
  std::vector<FaceId> tiles;
  /// The name of the part that holds its first face, or empty.
  std::string part;
  bool closed = true;
  /// Whether du x dv points into what it encloses.
  bool inside_out = false;
  /// The shell in whose solid this is a void, if any.
  ComponentId void_in;
};

/// A closed shell is a void if it lies within an odd number of others of its part, and touches
/// neither the innermost of them nor another of that one's voids. The surface and the layout must
/// outlive this.
class Shells {
 public:
  /// Throws ErrorCode::invalid_mesh if a pole is not finite.
  Shells(const PatchSurface& surface, const FaceLayout& layout, const std::vector<Part>& parts);

  const IdVector<ComponentId, Shell>& all() const { return shells_; }
  ComponentId of(FaceId tile) const { return of_tile_[tile]; }
  /// Holds all poles.
  const Box& box() const { return box_; }

  /// Follows a change to the poles of these tiles.
  void update(const std::vector<FaceId>& tiles);

 private:
  /// Sums over patches that give a rough volume about any origin.
  struct Extent {
    Box box;
    Vector area = Vector::Zero();
    double moment = 0;
    int patches = 0;

    void add(const Extent& other);
    double rough_volume() const { return (moment - area.dot(box.center())) / 3; }
  };

  Extent measure(const Tile& tile) const;

  const PatchSurface& surface_;
  const FaceLayout& layout_;
  IdVector<ComponentId, Shell> shells_;
  IdVector<FaceId, ComponentId> of_tile_;
  IdVector<FaceId, Extent> tile_extents_;
  IdVector<ComponentId, Box> shell_boxes_;
  Box box_;
};

}  // namespace fairshell
