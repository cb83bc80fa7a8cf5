#include "fairshell/quality/lips.hpp"

#include <algorithm>

#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// The surface round the rim of a thin part stands at right angles to its faces, and may lean a
/// good way further. Only a lip comes this near to lying upside down.
constexpr double overturned_angle = radians(150);
/// Each way across a chart. A lip narrower than their spacing turns fast enough to be a fold.
constexpr int lip_samples = 8;

/// Zero for a hole.
Vector spanned_normal(const PatchSurface& surface, FaceId f) {
  if (surface.is_hole(f)) return Vector::Zero();
  const auto corner = [&](HalfedgeId h) {
    return surface.frame(surface.charts.on_halfedge(surface.topology, h, 0)).position;
  };
  const IdRange<HalfedgeId> sides = surface.topology.halfedges(f);
  const Point first = corner(sides[0]);
  Vector area = Vector::Zero();
  Vector previous = corner(sides[1]) - first;
  for (int k = 2; k < sides.size(); ++k) {
    const Vector next = corner(sides[k]) - first;
    area += previous.cross(next);
    previous = next;
  }
  return area.normalized();
}

/// The common case, told from the control net alone: none of its cells is turned over.
bool net_faces(const BezierPatch& patch, const Vector& normal) {
  for (int j = 0; j < patch.degree_v(); ++j) {
    for (int i = 0; i < patch.degree_u(); ++i) {
      const Vector rising = patch.pole(i + 1, j + 1) - patch.pole(i, j);
      if (rising.cross(patch.pole(i, j + 1) - patch.pole(i + 1, j)).dot(normal) < 0) return false;
    }
  }
  return true;
}

std::optional<Point> lip_over(const PatchSurface& surface, FaceId f) {
  const Vector normal = spanned_normal(surface, f);
  double least = std::cos(overturned_angle);
  std::optional<Point> lip;
  for (const ChartId chart : surface.charts.of(f)) {
    const std::vector<Piece>& pieces = surface.pieces[chart];
    const auto is_upright = [&](const Piece& piece) { return net_faces(piece.patch, normal); };
    if (std::all_of(pieces.begin(), pieces.end(), is_upright)) continue;
    for (int j = 0; j < lip_samples; ++j) {
      for (int i = 0; i < lip_samples; ++i) {
        const Frame frame =
            surface.frame({chart, (i + 0.5) / lip_samples, (j + 0.5) / lip_samples});
        const double cosine = frame.normal().dot(normal);
        if (!(cosine < least)) continue;
        least = cosine;
        lip = frame.position;
      }
    }
  }
  return lip;
}

}  // namespace

std::vector<Fold> find_lips(const PatchSurface& surface, const std::vector<FaceId>& faces) {
  constexpr int faces_per_task = 256;
  const int count = static_cast<int>(faces.size());
  std::vector<std::optional<Point>> places(count);
  parallel_blocks(count, faces_per_task, [&](int first, int last) {
    for (int i = first; i < last; ++i) places[i] = lip_over(surface, faces[i]);
  });
  std::vector<Fold> lips;
  for (int i = 0; i < count; ++i) {
    if (places[i]) lips.push_back({faces[i], *places[i]});
  }
  return lips;
}

}  // namespace fairshell
