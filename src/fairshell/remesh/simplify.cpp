// A vertex is removed by merging it into a neighbour. Seen along a normal, its faces before and
// after cover the same polygon, so the two lie farthest apart at the vertex or where an old edge
// crosses a new one. Each face carries the sum of such gaps, which bounds its distance from the
// first surface (Bajaj and Schikore 1996).
//
// The limit on that sum rises in steps, from the rounding of a file. So facets that were merely
// divided are whole again before anything else changes. No queue is needed for that order.
#include "fairshell/remesh/simplify.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "fairshell/numerics/closest_point.hpp"
#include "fairshell/support/buckets.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::remesh {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The faces round a vertex, with that vertex as the origin. Face i lies between neighbour i and
/// the next. On the boundary, the last neighbour has none.
class Star {
 public:
  /// A vertex with more is the tip of a fan, and stays.
  static constexpr int most_neighbours = 32;

  /// False if the vertex must stay: it is a corner, or its faces overlap from every side.
  bool gather(const TriangleMesh& mesh, VertexId v) {
    size_ = features_ = 0;
    mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
      if (size_ < most_neighbours) {
        spokes_[size_] = {h, w, mesh.points[w] - mesh.points[v], mesh.is_feature(h)};
        features_ += spokes_[size_].is_feature ? 1 : 0;
      }
      ++size_;
    });
    if (size_ > most_neighbours || size_ < 3 || (features_ != 0 && features_ != 2)) return false;
    faces_ = mesh.twin(spokes_[0].halfedge).valid() ? size_ : size_ - 1;
    normal_.setZero();
    worst_shape_ = unbounded;
    for (int i = 0; i < faces_; ++i) {
      normal_ += areas_[i] = tip(i).cross(tip(after(i)));
      worst_shape_ = std::min(worst_shape_, shape(areas_[i], tip(i), tip(after(i))));
    }
    if (!faces_all_face(normal_)) normal_ = bisector();
    normal_.normalize();
    return faces_all_face(normal_);
  }

  int size() const { return size_; }
  int face_count() const { return faces_; }
  HalfedgeId halfedge(int i) const { return spokes_[i].halfedge; }
  VertexId neighbour(int i) const { return spokes_[i].vertex; }
  FaceId face(int i) const { return TriangleMesh::face(halfedge(i)); }

  /// Ranks the neighbours by the squared volumes that the faces sweep on the way there. Where those
  /// are no more than `rounding` explains, the nearest comes first.
  std::array<double, most_neighbours> ranks(double rounding) const {
    std::array<double, most_neighbours> ranks;
    for (int k = 0; k < size_; ++k) {
      ranks[k] = unbounded;
      if (features_ > 0 && !spokes_[k].is_feature) continue;
      ranks[k] = std::pow(rounding * tip(k).squaredNorm(), 2);
      for (int i = 0; i < faces_; ++i) ranks[k] += std::pow(areas_[i].dot(tip(k)), 2);
    }
    return ranks;
  }

  bool lies_near_plane(int k, int face, double distance) const {
    return std::pow(areas_[face].dot(tip(k)), 2) <=
           distance * distance * areas_[face].squaredNorm();
  }

  /// How far the surface moves if the vertex merges into neighbour k. Nothing if a face would turn,
  /// or become a sliver.
  std::optional<double> gap_towards(int k) const {
    // A face may turn by 10°, which is less than any edge that counts as sharp.
    constexpr double least_squared_cosine = 0.97;
    // That of a triangle with an angle of about 5°.
    constexpr double least_shape = 2e-3;
    std::array<double, most_neighbours> sides;
    for (int i = 0; i < size_; ++i) sides[i] = normal_.dot(tip(k).cross(tip(i)));
    double gap = 0;
    for (int i = after(k); after(i) != k; i = after(i)) {
      if (i == faces_) continue;
      const Vector a = tip(i) - tip(k);
      const Vector b = tip(after(i)) - tip(k);
      const Vector area = a.cross(b);
      const double along = area.dot(areas_[i]);
      if (area.dot(normal_) <= 0 || along <= 0 || (sides[i] < 0 && sides[after(i)] > 0) ||
          along * along < least_squared_cosine * area.squaredNorm() * areas_[i].squaredNorm() ||
          shape(area, a, b) < std::min(least_shape, worst_shape_ / 4))
        return {};
      if (sides[i] >= 0 && sides[after(i)] <= 0)
        gap = std::max(gap, std::abs(area.dot(tip(k))) / area.dot(normal_));
    }
    for (int j = after(k); j != k; j = after(j)) {
      // The new edge to j crosses the old ones on the side on which it passes the vertex.
      const auto [first, last] = sides[j] > 0 ? std::pair(k, j) : std::pair(j, k);
      for (int i = after(first); i != last; i = after(i)) {
        const Vector across = tip(i).cross(tip(j) - tip(k));
        gap = std::max(gap, std::abs(across.dot(tip(k)) / across.dot(normal_)));
      }
    }
    return gap + shift_of_feature(k);
  }

 private:
  struct Spoke {
    HalfedgeId halfedge;
    VertexId vertex;
    Vector tip;
    bool is_feature;
  };

  int after(int i) const { return i + 1 == size_ ? 0 : i + 1; }
  const Vector& tip(int i) const { return spokes_[i].tip; }

  /// Of the triangle with the sides a and b: 1/12 if it is equilateral, and 0 if it has no area.
  static double shape(const Vector& area, const Vector& a, const Vector& b) {
    return area.squaredNorm() /
           std::pow(a.squaredNorm() + b.squaredNorm() + (a - b).squaredNorm(), 2);
  }

  bool faces_all_face(const Vector& direction) const {
    return std::all_of(areas_.begin(), areas_.begin() + faces_,
                       [&](const Vector& area) { return area.dot(direction) > 0; });
  }

  /// Both sides of an acute edge can be seen only from between their normals.
  Vector bisector() const {
    const Vector first = areas_[0].normalized();
    Vector opposite = first;
    for (int i = 1; i < faces_; ++i) {
      const Vector other = areas_[i].normalized();
      if (other.dot(first) < opposite.dot(first)) opposite = other;
    }
    return first + opposite;
  }

  double shift_of_feature(int k) const {
    for (int i = 0; features_ > 0 && i < size_; ++i) {
      if (i == k || !spokes_[i].is_feature) continue;
      return (tip(k) + closest_on_segment(Point::Zero(), tip(k), tip(i)) * (tip(i) - tip(k)))
          .norm();
    }
    return 0;
  }

  std::array<Spoke, most_neighbours> spokes_;
  /// Normal to the faces, and twice as long as their areas.
  std::array<Vector, most_neighbours> areas_;
  Vector normal_;
  double worst_shape_ = 0;
  int size_ = 0;
  int faces_ = 0;
  int features_ = 0;
};

/// Along a Z-order curve, so that a stretch of the order is a compact region.
std::vector<VertexId> in_spatial_order(const TriangleMesh& mesh) {
  constexpr int bits = 6;
  const Box box = bounding_box(mesh.points);
  const double scale = ((1 << bits) - 1) / box.sizes().maxCoeff();
  std::vector<int> keys(mesh.points.size(), 0);
  const auto find_key = [&](VertexId v) {
    const Eigen::Vector3i cell = (scale * (mesh.points[v] - box.min())).cast<int>();
    int& key = keys[v.index()];
    for (int bit = bits - 1; bit >= 0; --bit) {
      for (const int axis : {0, 1, 2}) key = 2 * key + (cell[axis] >> bit & 1);
    }
  };
  parallel_for(mesh.vertices(), find_key, 16'384);
  const Buckets<VertexId> cells(mesh.vertices(), 1 << 3 * bits,
                                [&](VertexId v) { return keys[v.index()]; });
  std::vector<VertexId> order;
  order.reserve(keys.size());
  for (int key = 0; key < cells.count(); ++key)
    order.insert(order.end(), cells[key].begin(), cells[key].end());
  return order;
}

class Simplifier {
 public:
  Simplifier(TriangleMesh& mesh, const SimplifyOptions& options)
      : mesh_(mesh),
        options_(options),
        left_(in_spatial_order(mesh)),
        places_(mesh.points.size()),
        faces_(mesh.faces().size()),
        vertices_(mesh.points.size()) {
    for (int place = 0; place < places_.count(); ++place) places_[left_[place]] = place;
  }

  double run(const Progress& progress) {
    // At the default tolerance, the first steps span the roundings of single precision and of six
    // digits.
    constexpr int steps_for_rounding = 3;
    constexpr int steps = 5;
    constexpr double rise = 4;
    limit_ = rounding_ = options_.allowance / std::pow(rise, steps - 1);
    for (int step = 0; step < steps; ++step, limit_ *= rise) {
      if (step >= steps_for_rounding && !most_could_go()) break;
      do {
        progress.report(1.0 * step / steps);
      } while (remove_some());
      if (step + 1 < steps) hold_long_faces();
    }
    double largest = 0;
    for (const FaceState& face : faces_) largest = std::max(largest, face.error);
    return largest;
  }

 private:
  struct FaceState {
    double error = 0;
    /// How far from its plane a new corner may lie.
    double thickness = unbounded;
  };

  struct VertexState {
    /// What its removal would come to, as far as is known.
    double least_error = 0;
    /// The neighbours of a removed vertex wait for the next pass, so that sizes stay even.
    int changed_in = 0;
  };

  /// If not, the mesh had better stay as exact as it is.
  bool most_could_go() const {
    const auto could_go = [&](VertexId v) {
      return vertices_[v].least_error <= options_.allowance;
    };
    const std::size_t count = std::count_if(left_.begin(), left_.end(), could_go);
    return 2 * count > left_.size();
  }

  bool is_due(VertexId v) const {
    return vertices_[v].least_error <= limit_ && vertices_[v].changed_in != pass_;
  }

  /// Whether its removal would change only faces whose corners all lie in this stretch of the
  /// spatial order. Other threads then never read what is changed.
  bool lies_within(VertexId v, VertexId first, VertexId last) const {
    for (const HalfedgeId h : mesh_.fan(v)) {
      const int place = places_[mesh_.to(h)];
      if (!mesh_.twin(h).valid() || place < places_[first] || place > places_[last]) return false;
    }
    return true;
  }

  bool remove_some() {
    constexpr int block_size = 16'384;
    ++pass_;
    const std::size_t before = left_.size();
    std::vector<std::vector<VertexId>> between_blocks(before / block_size + 1);
    parallel_blocks(static_cast<int>(before), block_size, [&](int first, int last) {
      for (int i = first; i < last; ++i) {
        if (!is_due(left_[i])) continue;
        if (lies_within(left_[i], left_[first], left_[last - 1])) {
          try_to_remove(left_[i]);
        } else {
          between_blocks[first / block_size].push_back(left_[i]);
        }
      }
    });
    for (const std::vector<VertexId>& vertices : between_blocks) {
      for (const VertexId v : vertices) {
        if (is_due(v)) try_to_remove(v);
      }
    }
    const auto is_gone = [&](VertexId v) { return !mesh_.outgoing[v].valid(); };
    left_.erase(std::remove_if(left_.begin(), left_.end(), is_gone), left_.end());
    return left_.size() < before;
  }

  void hold_long_faces() {
    const auto is_long = [&](HalfedgeId h) {
      return mesh_.from(h).valid() &&
             mesh_.along(h).squaredNorm() >= std::pow(options_.long_edge, 2);
    };
    const auto hold = [&](FaceId f) {
      for (const HalfedgeId h : mesh_.sides(f)) {
        if (is_long(h)) faces_[f].thickness = std::min(faces_[f].thickness, limit_);
      }
    };
    parallel_for(mesh_.faces(), hold, 16'384);
  }

  bool keeps_planes(const Star& star, int k) const {
    for (int i = 0; i < star.face_count(); ++i) {
      const double thickness = faces_[star.face(i)].thickness;
      if (thickness < unbounded && !star.lies_near_plane(k, i, thickness)) return false;
    }
    return true;
  }

  void try_to_remove(VertexId v) {
    vertices_[v].least_error = unbounded;
    Star star;
    if (!star.gather(mesh_, v)) return;
    double error = 0;
    for (int i = 0; i < star.face_count(); ++i) error = std::max(error, faces_[star.face(i)].error);
    for (auto ranks = star.ranks(rounding_);;) {
      const int k = static_cast<int>(std::min_element(ranks.begin(), ranks.begin() + star.size()) -
                                     ranks.begin());
      if (ranks[k] == unbounded) return;
      ranks[k] = unbounded;
      const std::optional<double> gap = keeps_planes(star, k) ? star.gap_towards(k) : std::nullopt;
      if (!gap) continue;
      if (error + *gap > limit_) {
        vertices_[v].least_error = error + *gap;
        return;
      }
      if (mesh_.can_collapse(star.halfedge(k))) return merge(star, k, error + *gap);
    }
  }

  void merge(const Star& star, int k, double error) {
    for (int i = 0; i < star.face_count(); ++i) faces_[star.face(i)].error = error;
    for (int i = 0; i < star.size(); ++i) vertices_[star.neighbour(i)] = {0, pass_};
    // The last half-edge on the boundary leads from the neighbour, whose id is then the one lost.
    const HalfedgeId h = star.halfedge(k);
    mesh_.points[mesh_.to(h)] = mesh_.points[star.neighbour(k)];
    vertices_[mesh_.to(h)] = {0, pass_};
    vertices_[mesh_.from(h)] = {unbounded};
    mesh_.collapse(h);
  }

  TriangleMesh& mesh_;
  SimplifyOptions options_;
  /// The vertices that remain, and the place that each had among all.
  std::vector<VertexId> left_;
  IdVector<VertexId, int> places_;
  IdVector<FaceId, FaceState> faces_;
  IdVector<VertexId, VertexState> vertices_;
  double rounding_ = 0;
  double limit_ = 0;
  int pass_ = 0;
};

}  // namespace

double simplify(TriangleMesh& mesh, const SimplifyOptions& options, const Progress& progress) {
  return Simplifier(mesh, options).run(progress);
}

}  // namespace fairshell::remesh
