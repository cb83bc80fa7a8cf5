#include "fairshell/repair/repeated_faces.hpp"

#include <algorithm>

#include "fairshell/support/buckets.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {
namespace {

/// A face read from its lowest vertex towards the lower of that one's neighbours.
class CanonicalLoop {
 public:
  CanonicalLoop(const FaceList& faces, FaceId f)
      : face_(f),
        loop_(faces[f]),
        start_(static_cast<int>(std::min_element(loop_.begin(), loop_.end()) - loop_.begin())) {
    backward_ = (*this)[loop_.size() - 1] < (*this)[1];
  }

  FaceId face() const { return face_; }
  bool backward() const { return backward_; }

  bool operator<(const CanonicalLoop& other) const {
    if (loop_.size() != other.loop_.size()) return loop_.size() < other.loop_.size();
    for (int i = 0; i < loop_.size(); ++i) {
      if ((*this)[i] != other[i]) return (*this)[i] < other[i];
    }
    return false;
  }

 private:
  VertexId operator[](int i) const {
    const int corner = start_ + (backward_ ? loop_.size() - i : i);
    return loop_[corner < loop_.size() ? corner : corner - loop_.size()];
  }

  FaceId face_;
  FaceList::Loop loop_;
  int start_;
  bool backward_ = false;
};

/// A front has a back: the first copy of it that faces the other way. Further copies are surplus.
enum class Copy { single, front, back, surplus };

IdVector<FaceId, Copy> classify_copies(const PolygonSoup& soup) {
  const FaceList& faces = soup.faces();
  const Buckets<FaceId> by_lowest_vertex(faces.ids(), soup.vertex_count(), [&](FaceId f) {
    return std::min_element(faces[f].begin(), faces[f].end())->index();
  });
  IdVector<FaceId, Copy> copies(faces.count(), Copy::single);
  std::vector<CanonicalLoop> loops;
  for (int v = 0; v < by_lowest_vertex.count(); ++v) {
    if (by_lowest_vertex[v].size() < 2) continue;
    loops.clear();
    for (const FaceId f : by_lowest_vertex[v]) loops.emplace_back(faces, f);
    std::sort(loops.begin(), loops.end(), [](const CanonicalLoop& a, const CanonicalLoop& b) {
      return a < b || (!(b < a) && a.face() < b.face());
    });
    const CanonicalLoop* original = loops.data();
    for (auto loop = loops.begin() + 1; loop != loops.end(); ++loop) {
      if (*original < *loop) {
        original = &*loop;
      } else if (copies[original->face()] == Copy::single &&
                 original->backward() != loop->backward()) {
        copies[original->face()] = Copy::front;
        copies[loop->face()] = Copy::back;
      } else {
        copies[loop->face()] = Copy::surplus;
      }
    }
  }
  return copies;
}

/// A double-sided region is a wall between two bodies if both carry on from all of its rim.
IdVector<FaceId, bool> find_walls(const PolygonSoup& soup, const IdVector<FaceId, Copy>& copies) {
  DisjointSets regions(copies.count());
  std::vector<FaceId> at_shared_rim;
  std::vector<FaceId> at_other_rim;
  soup.for_each_edge([&](const std::vector<HalfedgeId>& sides) {
    FaceId doubled;
    int singles = 0;
    int backs = 0;
    for (const HalfedgeId h : sides) {
      const Copy copy = copies[soup.face(h)];
      singles += copy == Copy::single ? 1 : 0;
      if (copy != Copy::back) continue;
      if (++backs > 1) regions.unite(doubled.index(), soup.face(h).index());
      doubled = soup.face(h);
    }
    if (backs == 0 || (singles == 0 && backs > 1)) return;
    (singles >= 2 ? at_shared_rim : at_other_rim).push_back(doubled);
  });

  IdVector<FaceId, bool> walls(copies.count(), false);
  const auto region = [&](FaceId f) { return FaceId(regions.find(f.index())); };
  for (const FaceId f : at_shared_rim) walls[region(f)] = true;
  for (const FaceId f : at_other_rim) walls[region(f)] = false;
  for (const FaceId f : walls.ids()) walls[f] = walls[region(f)];
  return walls;
}

}  // namespace

IdVector<FaceId, bool> find_repeated_faces(const PolygonSoup& soup) {
  const IdVector<FaceId, Copy> copies = classify_copies(soup);
  const bool has_backs = std::find(copies.begin(), copies.end(), Copy::back) != copies.end();
  const IdVector<FaceId, bool> walls =
      has_backs ? find_walls(soup, copies) : IdVector<FaceId, bool>();
  IdVector<FaceId, bool> repeated(copies.count(), false);
  for (const FaceId f : copies.ids()) {
    repeated[f] = copies[f] == Copy::surplus || (copies[f] == Copy::back && !walls[f]);
  }
  return repeated;
}

}  // namespace fairshell
