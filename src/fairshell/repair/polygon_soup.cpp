#include "fairshell/repair/polygon_soup.hpp"

#include <algorithm>

#include "fairshell/support/assert.hpp"
#include "fairshell/support/buckets.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Of a side's length. In a narrower face, rounding decides which way is inward.
constexpr double least_face_width = 1e-6;
/// Faces at a smaller angle differ only by the rounding of their coordinates.
constexpr double folded_angle = radians(0.05);

template <class PointAt>
Vector polygon_area(int count, const PointAt& point) {
  Vector sum = Vector::Zero();
  for (int i = 2; i < count; ++i) sum += (point(i - 1) - point(0)).cross(point(i) - point(0));
  return sum / 2;
}

}  // namespace

PolygonSoup::PolygonSoup(const Mesh& mesh, CornerNormals normals)
    : input_(&mesh), faces_(mesh.faces) {
  input_faces_.reserve(faces_.count());
  for (const FaceId f : faces_.ids()) input_faces_.add(f);
  if (normals == CornerNormals::keep) {
    normals_.reserve(mesh.corner_normals.size());
    for (const Vector& normal : mesh.corner_normals) {
      normals_.add(normal.allFinite() ? normal.stableNormalized() : Vector(Vector::Zero()));
    }
  }
  link();
}

void PolygonSoup::link() {
  FAIRSHELL_ASSERT(input_faces_.count() == faces_.count());
  FAIRSHELL_ASSERT(normals_.empty() || normals_.count() == faces_.corner_count());
  links_.resize(faces_.corner_count());
  for (const FaceId f : faces_.ids()) {
    const IdRange<HalfedgeId> loop = sides(f);
    for (int i = 0; i < loop.size(); ++i) {
      links_[loop[i]] = {f, loop[i + 1 < loop.size() ? i + 1 : 0], loop[i]};
    }
  }

  const auto low = [&](HalfedgeId h) { return std::min(from(h), to(h)).index(); };
  Buckets<HalfedgeId> by_low_end(sides(), vertex_count(), low);
  std::vector<std::pair<VertexId, HalfedgeId>> by_high_end;
  for (int v = 0; v < vertex_count(); ++v) {
    by_high_end.clear();
    for (const HalfedgeId h : by_low_end[v]) by_high_end.emplace_back(std::max(from(h), to(h)), h);
    std::sort(by_high_end.begin(), by_high_end.end());
    for (std::size_t i = 1; i < by_high_end.size(); ++i) {
      if (by_high_end[i - 1].first != by_high_end[i].first) continue;
      // Swapping the successors of two rings joins them.
      std::swap(links_[by_high_end[i - 1].second].mate, links_[by_high_end[i].second].mate);
    }
  }
}

SoupCorner PolygonSoup::corner(HalfedgeId h) const {
  return normals_.empty() ? SoupCorner{from(h)} : SoupCorner{from(h), normals_[h]};
}

Vector PolygonSoup::longest_side(FaceId f) const {
  Vector longest = Vector::Zero();
  for (const HalfedgeId h : sides(f)) {
    if (along(h).squaredNorm() > longest.squaredNorm()) longest = along(h);
  }
  return longest;
}

Vector PolygonSoup::area_vector(FaceId f) const {
  const FaceList::Loop loop = faces_[f];
  return polygon_area(loop.size(), [&](int i) -> const Point& { return point(loop[i]); });
}

Vector area_vector(const PolygonSoup& soup, const SoupLoop& loop) {
  return polygon_area(static_cast<int>(loop.size()),
                      [&](int i) -> const Point& { return soup.point(loop[i].vertex); });
}

Vector PolygonSoup::inward(HalfedgeId h) const {
  const Vector area = area_vector(face(h));
  if (area.norm() <= least_face_width * along(h).squaredNorm()) return Vector::Zero();
  return area.cross(along(h)).normalized();
}

bool PolygonSoup::folded(HalfedgeId a, HalfedgeId b) const {
  return inward(a).dot(inward(b)) > std::cos(folded_angle);
}

void PolygonSoup::rewrite(const Rewriter& rewriter) {
  FaceList faces;
  IdVector<FaceId, FaceId> input_faces;
  IdVector<HalfedgeId, Vector> normals;
  FaceId current;
  std::vector<VertexId> vertices;
  const Emit emit = [&](const SoupLoop& loop) {
    vertices.clear();
    for (const SoupCorner& emitted : loop) {
      vertices.push_back(emitted.vertex);
      if (!normals_.empty()) normals.add(emitted.normal);
    }
    faces.add(vertices);
    input_faces.add(input_faces_[current]);
    limits::face_corners.check(faces.corner_count(), "the repaired mesh");
  };

  SoupLoop loop;
  for (const FaceId f : faces_.ids()) {
    current = f;
    loop.clear();
    for (const HalfedgeId h : sides(f)) loop.push_back(corner(h));
    rewriter(f, loop, emit);
  }
  faces_ = std::move(faces);
  input_faces_ = std::move(input_faces);
  normals_ = std::move(normals);
  link();
}

void PolygonSoup::relabel(const std::function<VertexId(VertexId)>& label) {
  rewrite([&](FaceId, SoupLoop& loop, const Emit& emit) {
    for (SoupCorner& relabelled : loop) relabelled.vertex = label(relabelled.vertex);
    emit(loop);
  });
}

int PolygonSoup::drop_faces(const IdVector<FaceId, bool>& marked) {
  const auto count = static_cast<int>(std::count(marked.begin(), marked.end(), true));
  if (count == 0) return 0;
  rewrite([&](FaceId f, const SoupLoop& loop, const Emit& emit) {
    if (!marked[f]) emit(loop);
  });
  return count;
}

}  // namespace fairshell
