// The smooth surface of a mesh as Bézier patches, for programs that do without Open CASCADE.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "fairshell/options.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// A tensor-product Bézier patch over the unit square. Its normal, du x dv, points outward.
struct Patch {
  /// The face of the input mesh over which it lies.
  FaceId face;
  int degree_u = 0;
  int degree_v = 0;
  /// (degree_u + 1) (degree_v + 1) of them, with u running fastest.
  std::vector<Point> poles;
};

class Model;

/// An unchanging value: copies are cheap, and threads may share it.
class Surface {
 public:
  /// Repairs the mesh, runs the method and measures the result. Throws Error.
  explicit Surface(Mesh mesh, Options options = {}, const ProgressCallback& progress = {});

  const Report& report() const;
  std::vector<Patch> patches() const;
  /// The Catmull-Clark cage whose limit the surface is, for the methods that have one.
  std::optional<Mesh> control_mesh() const;

 private:
  std::shared_ptr<const Model> model_;
};

}  // namespace fairshell
