#include "fairshell/quality/intersections.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <unsupported/Eigen/BVH>

#include "fairshell/mesh/components.hpp"
#include "fairshell/mesh/reach.hpp"
#include "fairshell/quality/crossing.hpp"
#include "fairshell/support/batches.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

using Crossings = std::map<std::pair<FaceId, FaceId>, Point>;

/// Pairs of pieces that find_overlap() examines, besides one for so many pieces of the surface.
constexpr int overlap_trials = 2000;
constexpr int pieces_per_overlap_trial = 20;

class BoxTree {
 public:
  explicit BoxTree(std::vector<Box> boxes) : boxes_(std::move(boxes)) {
    std::vector<int> indices(boxes_.size());
    std::iota(indices.begin(), indices.end(), 0);
    tree_.init(indices.begin(), indices.end(), boxes_.begin(), boxes_.end());
  }

  const Box& box(int index) const { return boxes_[index]; }

  /// Whether `accepts` holds for the index of some box that meets this one.
  bool any_meeting(const Box& box, const std::function<bool(int)>& accepts) const {
    Query query{boxes_, box, accepts};
    if (!boxes_.empty()) Eigen::BVIntersect(tree_, query);
    return query.found;
  }

 private:
  /// Eigen fixes the names of its methods.
  struct Query {
    const std::vector<Box>& boxes;
    const Box& box;
    const std::function<bool(int)>& accepts;
    bool found = false;

    bool intersectVolume(const Box& volume) const { return volume.intersects(box); }
    bool intersectObject(int index) {
      found = intersectVolume(boxes[index]) && accepts(index);
      return found;
    }
  };

  std::vector<Box> boxes_;
  Eigen::KdBVH<double, 3, int> tree_;
};

std::vector<PieceInChart> pieces_over(const PatchSurface& surface,
                                      const std::vector<FaceId>& faces) {
  std::vector<PieceInChart> pieces;
  for (const FaceId f : faces) {
    for (const ChartId chart : surface.charts.of(f)) {
      for (const Piece& piece : surface.pieces[chart]) pieces.push_back({chart, &piece});
    }
  }
  return pieces;
}

std::vector<Box> boxes_round(const std::vector<PieceInChart>& pieces) {
  std::vector<Box> boxes;
  boxes.reserve(pieces.size());
  for (const PieceInChart& piece : pieces) boxes.push_back(bounding_box(piece.piece->patch));
  return boxes;
}

FaceId input_face_under(const PatchSurface& surface, const PieceInChart& piece) {
  return surface.provenance.input_face[surface.charts.face(piece.chart)];
}

/// The pieces of a surface in a hierarchy of boxes.
class PieceTree {
 public:
  PieceTree(const PatchSurface& surface, const std::vector<FaceId>& faces)
      : surface_(surface), pieces_(pieces_over(surface, faces)), tree_(boxes_round(pieces_)) {}

  int count() const { return static_cast<int>(pieces_.size()); }

  /// Adds the crossings of a piece with itself and later ones, for pairs of faces that have none.
  void cross(int index, Crossings& found) const {
    tree_.any_meeting(tree_.box(index), [&](int other) {
      if (other >= index) cross(pieces_[index], pieces_[other], found);
      return false;
    });
  }

 private:
  void cross(const PieceInChart& a, const PieceInChart& b, Crossings& found) const {
    const std::pair<FaceId, FaceId> faces =
        std::minmax({input_face_under(surface_, a), input_face_under(surface_, b)});
    if (found.count(faces) != 0) return;
    if (const auto point = find_crossing(surface_, a, b)) found[faces] = *point;
  }

  const PatchSurface& surface_;
  std::vector<PieceInChart> pieces_;
  BoxTree tree_;
};

/// The pieces of closed components that reach into the box of another.
std::vector<PieceInChart> pieces_near_other_solids(const PatchSurface& surface,
                                                   const Components& components) {
  const Topology& topology = surface.topology;
  IdVector<ComponentId, bool> open(components.faces.size(), false);
  for (const HalfedgeId h : topology.halfedges()) {
    const FaceId f = topology.face(h);
    if (!topology.twin(h).valid() || surface.is_hole(f)) open[components.of_face[f]] = true;
  }
  std::vector<std::vector<PieceInChart>> solids;
  std::vector<Box> boxes;
  for (const ComponentId id : open.ids()) {
    if (open[id]) continue;
    Box& box = boxes.emplace_back();
    solids.push_back(pieces_over(surface, components.faces[id]));
    for (const Box& part : boxes_round(solids.back())) box.extend(part);
  }
  const BoxTree tree(std::move(boxes));
  std::vector<PieceInChart> near;
  for (int solid = 0; solid < static_cast<int>(solids.size()); ++solid) {
    const auto is_other = [&](int other) { return other != solid; };
    if (!tree.any_meeting(tree.box(solid), is_other)) continue;
    for (const PieceInChart& piece : solids[solid]) {
      if (tree.any_meeting(bounding_box(piece.piece->patch), is_other)) near.push_back(piece);
    }
  }
  return near;
}

}  // namespace

std::optional<Intersection> find_overlap(const PatchSurface& surface) {
  const Components components = connected_components(surface.topology);
  if (components.faces.size() < 2) return std::nullopt;
  const std::vector<PieceInChart> pieces = pieces_near_other_solids(surface, components);
  const BoxTree tree(boxes_round(pieces));
  const auto solid = [&](int i) {
    return components.of_face[surface.charts.face(pieces[i].chart)];
  };
  int trials = overlap_trials + surface.piece_count() / pieces_per_overlap_trial;
  std::optional<Intersection> overlap;
  for (int a = 0; a < static_cast<int>(pieces.size()); ++a) {
    const auto ends_search = [&](int b) {
      if (!(solid(a) < solid(b))) return false;
      if (const auto point = find_crossing(surface, pieces[a], pieces[b])) {
        overlap = {input_face_under(surface, pieces[a]), input_face_under(surface, pieces[b]),
                   *point};
      }
      return overlap || --trials == 0;
    };
    if (tree.any_meeting(tree.box(a), ends_search)) break;
  }
  return overlap;
}

std::vector<Intersection> find_intersections(const PatchSurface& surface,
                                             const Progress& progress) {
  return find_intersections(surface, all_faces(surface.topology), progress);
}

std::vector<Intersection> find_intersections(const PatchSurface& surface,
                                             const std::vector<FaceId>& faces,
                                             const Progress& progress) {
  constexpr int block = 64;
  const PieceTree tree(surface, faces);
  Crossings all;
  in_batches(tree.count(), {blocks_per_batch * block}, progress, [&](int start, int end) {
    std::vector<Crossings> found((end - start) / block + 1);
    parallel_blocks(end - start, block, [&](int first, int last) {
      for (int i = first; i < last; ++i) tree.cross(start + i, found[first / block]);
    });
    for (Crossings& some : found) all.merge(some);
  });
  std::vector<Intersection> intersections;
  intersections.reserve(all.size());
  for (const auto& [pair, point] : all) {
    intersections.push_back({pair.first, pair.second, point});
  }
  return intersections;
}

}  // namespace fairshell
