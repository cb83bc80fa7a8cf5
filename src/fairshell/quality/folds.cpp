#include "fairshell/quality/folds.hpp"

#include <algorithm>
#include <map>

#include "fairshell/quality/fold_search.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// Narrows a witness down to the point between its ends at which the normal turns fastest.
ChartFold locate(const PatchSurface& surface, ChartId chart, FoldSearch::Witness witness) {
  const auto normal = [&](const Eigen::Vector2d& at) {
    return normal_of(surface.piece_at({chart, at.x(), at.y()}), at);
  };
  Vector from = normal(witness.from);
  Vector to = normal(witness.to);
  // To under a millionth of the chart.
  constexpr int bisections = 16;
  for (int step = 0; step < bisections; ++step) {
    const Eigen::Vector2d middle = (witness.from + witness.to) / 2;
    const Vector between = normal(middle);
    const bool in_first_half = between.dot(from) < between.dot(to);
    (in_first_half ? witness.to : witness.from) = middle;
    (in_first_half ? to : from) = between;
  }
  const ChartPoint at{chart, witness.from.x(), witness.from.y()};
  return {at, surface.frame(at).position, witness.turn};
}

template <class Faces>
std::vector<ChartFold> folds_of_faces(const PatchSurface& surface, const Faces& faces) {
  constexpr int block = 32;
  const int count = static_cast<int>(faces.size());
  std::vector<std::vector<ChartFold>> found(count / block + 1);
  parallel_blocks(count, block, [&](int first, int last) {
    FoldSearch search(FoldSearch::Goal::worst);
    for (int i = first; i < last; ++i) {
      for (const ChartId chart : surface.charts.of(faces[i])) {
        const std::vector<Piece>& pieces = surface.pieces[chart];
        const auto witness = search.search(pieces.data(), static_cast<int>(pieces.size()),
                                           singular_corners(surface, chart));
        if (witness) found[first / block].push_back(locate(surface, chart, *witness));
      }
    }
  });
  std::vector<ChartFold> folds;
  for (const std::vector<ChartFold>& some : found)
    folds.insert(folds.end(), some.begin(), some.end());
  return folds;
}

}  // namespace

std::vector<ChartFold> find_folds(const PatchSurface& surface) {
  return folds_of_faces(surface, surface.topology.faces());
}

std::vector<ChartFold> find_folds(const PatchSurface& surface, const std::vector<FaceId>& faces) {
  return folds_of_faces(surface, faces);
}

std::vector<Fold> by_input_face(const PatchSurface& surface, const std::vector<ChartFold>& folds) {
  std::map<FaceId, const ChartFold*> worst;
  for (const ChartFold& fold : folds) {
    const ChartFold*& kept =
        worst[surface.provenance.input_face[surface.charts.face(fold.at.chart)]];
    if (kept == nullptr || fold.turn > kept->turn) kept = &fold;
  }
  std::vector<Fold> result;
  result.reserve(worst.size());
  for (const auto& [face, fold] : worst) result.push_back({face, fold->position});
  return result;
}

SingularCorners singular_corners(const PatchSurface& surface, ChartId chart) {
  const std::vector<VertexId>& singular = surface.singular_vertices;
  const FaceId face = surface.charts.face(chart);
  const FaceList::Loop vertices = surface.topology.vertices(face);
  const int first = chart.index() - surface.charts.of(face)[0].index();
  SingularCorners corners;
  for (int k = 0; k < (vertices.size() == 4 ? 4 : 1); ++k) {
    corners[k] = std::binary_search(singular.begin(), singular.end(), vertices[first + k]);
  }
  return corners;
}

bool has_fold(const std::vector<Piece>& chart, SingularCorners singular) {
  FoldSearch search(FoldSearch::Goal::any);
  return search.search(chart.data(), static_cast<int>(chart.size()), singular).has_value();
}

}  // namespace fairshell
