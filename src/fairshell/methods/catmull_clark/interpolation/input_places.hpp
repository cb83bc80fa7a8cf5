// Finding the places that constraints name, after repair has flipped, dropped and renumbered.
#pragma once

#include <string>

#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"
#include "fairshell/methods/job.hpp"

namespace fairshell::interpolation {

struct NetPoint {
  ChartPoint at;
  /// Whether the chart's u runs along the input's v.
  bool axes_swapped = false;
};

/// All throw ErrorCode::invalid_constraint for what the mesh lacks.
class InputPlaces {
 public:
  /// The job must outlive this.
  explicit InputPlaces(const Job& job);

  /// For each vertex of the cage, whether the surface passes through it.
  IdVector<VertexId, bool> interpolated() const;
  /// For each face of the cage, whether it lies in the faired region. All do if there is none.
  IdVector<FaceId, bool> faired() const;
  /// For each vertex of the cage, whether its normal is a constraint rather than the mesh's.
  IdVector<VertexId, bool> with_constrained_normal() const;

  /// `subject` names the constraint. The net must be subdivided.
  NetPoint locate(const FacePoint& at, const ControlNet& net, const std::string& subject) const;

 private:
  IdVector<VertexId, bool> marked(const std::vector<VertexId>& input_vertices) const;
  /// Whether repair reversed the face, which must otherwise be as it was.
  bool is_flipped(FaceId input_face, const std::string& subject) const;

  const Job& job_;
  const Cage& cage_;
  IdVector<FaceId, FaceId> cage_faces_;
};

/// "(0.5, 0.25) of face 3", in the input's numbering.
std::string describe(const Mesh& input, const FacePoint& at);

}  // namespace fairshell::interpolation
