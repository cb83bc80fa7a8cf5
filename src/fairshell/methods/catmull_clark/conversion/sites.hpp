// Where a cage needs caps, and which of them lies in each corner of a chart.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/tiling.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {

using SiteId = Id<struct SiteTag>;

/// Where a cap goes: at a vertex, or else at the centre of a face.
struct Site {
  VertexId vertex;
  FaceId face;
  /// The corner quads that it lies in.
  std::vector<std::vector<HalfedgeId>> sectors;
  int least_depth = 0;
  Cap cap = {};
};

/// The side of the least square at each corner of its chart that holds the point.
std::array<double, 4> distances_from_corners(const ChartPoint& at);

class Sites {
 public:
  /// The limit must outlive this. `plain` are its plain_vertices().
  Sites(const ExactLimit& limit, const IdVector<VertexId, bool>& plain);

  IdVector<SiteId, Site> all;

  /// Keeps the caps of the point's chart away from it.
  void keep_exact(const ChartPoint& at);

  /// Invalid if the corner has none.
  SiteId site_at(ChartId chart, int corner) const;
  CornerCap cap_at(ChartId chart, int corner) const;

  /// Holes included.
  template <class SiteIds>
  std::vector<FaceId> faces_at(const SiteIds& ids) const {
    std::vector<FaceId> faces;
    for (const SiteId id : ids) {
      for (const std::vector<HalfedgeId>& sector : all[id].sectors) {
        for (const HalfedgeId h : sector) faces.push_back(topology_.face(h));
      }
    }
    sort_unique(faces);
    return faces;
  }

 private:
  HalfedgeId halfedge_at(ChartId chart, int corner) const;
  /// How often a chart of the face is halved to give the quad from which that corner's site starts.
  int levels_above_site(FaceId f, int corner) const;

  const ExactLimit& limit_;
  const Topology& topology_;
  IdVector<VertexId, SiteId> vertex_sites_;
  IdVector<FaceId, SiteId> face_sites_;
};

}  // namespace fairshell
