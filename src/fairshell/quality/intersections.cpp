#include "fairshell/quality/intersections.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <unsupported/Eigen/BVH>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/quality/crossing.hpp"
#include "fairshell/support/batches.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

using Crossings = std::map<std::pair<FaceId, FaceId>, Point>;

/// The pieces of a surface in a hierarchy of boxes.
class PieceTree {
 public:
  PieceTree(const PatchSurface& surface, const std::vector<FaceId>& faces) : surface_(surface) {
    for (const FaceId f : faces) {
      for (const ChartId chart : surface.charts.of(f)) {
        for (const Piece& piece : surface.pieces[chart]) {
          pieces_.push_back({chart, &piece});
          boxes_.push_back(bounding_box(piece.patch));
        }
      }
    }
    std::vector<int> indices(pieces_.size());
    std::iota(indices.begin(), indices.end(), 0);
    tree_.init(indices.begin(), indices.end(), boxes_.begin(), boxes_.end());
  }

  int count() const { return static_cast<int>(pieces_.size()); }

  /// Adds the crossings of a piece with itself and later ones, for pairs of faces that have none.
  void cross(int index, Crossings& found) const {
    Query query{*this, index, found};
    Eigen::BVIntersect(tree_, query);
  }

 private:
  /// Eigen fixes the names of its methods.
  struct Query {
    const PieceTree& tree;
    int index;
    Crossings& found;

    bool intersectVolume(const Box& box) const { return box.intersects(tree.boxes_[index]); }
    bool intersectObject(int other) const {
      if (other >= index && intersectVolume(tree.boxes_[other])) tree.cross(index, other, found);
      return false;
    }
  };

  FaceId input_face(int index) const {
    return surface_.provenance.input_face[surface_.charts.face(pieces_[index].chart)];
  }

  void cross(int a, int b, Crossings& found) const {
    const std::pair<FaceId, FaceId> faces = std::minmax({input_face(a), input_face(b)});
    if (found.count(faces) != 0) return;
    if (const auto point = find_crossing(surface_, pieces_[a], pieces_[b])) found[faces] = *point;
  }

  const PatchSurface& surface_;
  std::vector<PieceInChart> pieces_;
  std::vector<Box> boxes_;
  Eigen::KdBVH<double, 3, int> tree_;
};

}  // namespace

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
