// Three questions about a closed surface. Its volume is the flux of the position through it, which
// Gauss quadrature integrates exactly. A point is inside if the solid angles of the patches add up
// to 4 pi and not to 0, so a rough value for each patch will do. Two surfaces meet if quartering
// some pair of their patches never separates it.
#include "fairshell/layout/enclosure.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <unsupported/Eigen/BVH>

#include "fairshell/layout/precision.hpp"
#include "fairshell/numerics/gauss_legendre.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// From this many of its diagonals away, a patch subtends much the same angle as a flat one.
constexpr double far_field_distance = 2;
/// A point that is still near after so many quarterings lies on the surface.
constexpr int deepest_quartering = 30;
/// Surfaces nearer than this share of their size leave no wall that a kernel could work with.
constexpr double thinnest_wall = 1e-6;

using BoxHierarchy = Eigen::KdBVH<double, 3, int>;

void fill_hierarchy(BoxHierarchy& hierarchy, const std::vector<Box>& boxes) {
  std::vector<int> numbers(boxes.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  hierarchy.init(numbers.begin(), numbers.end(), boxes.begin(), boxes.end());
}

/// Eigen's visitor for two hierarchies. Calls found(i, j) for boxes within `margin` of each other,
/// until it returns true.
template <class Found>
struct NearPairs {
  const std::vector<Box>& first;
  const std::vector<Box>& second;
  double margin;
  Found found;

  bool intersectVolumeVolume(const Box& a, const Box& b) const {
    return a.squaredExteriorDistance(b) <= margin * margin;
  }
  bool intersectVolumeObject(const Box& a, int j) const {
    return intersectVolumeVolume(a, second[j]);
  }
  bool intersectObjectVolume(int i, const Box& b) const {
    return intersectVolumeVolume(first[i], b);
  }
  bool intersectObjectObject(int i, int j) const {
    return intersectVolumeVolume(first[i], second[j]) && found(i, j);
  }
};

std::array<BezierPatch, 4> quarters_of(const BezierPatch& patch) {
  return {patch.restricted({0, 0.5, 0, 0.5}), patch.restricted({0.5, 1, 0, 0.5}),
          patch.restricted({0, 0.5, 0.5, 1}), patch.restricted({0.5, 1, 0.5, 1})};
}

/// Signed, as seen from the point.
double solid_angle(const BezierPatch& patch, const Box& box, const Point& point, int depth = 0) {
  const Vector offset = corner_centre(patch) - point;
  if (offset.squaredNorm() > far_field_distance * far_field_distance * box.sizes().squaredNorm()) {
    return corner_area_vector(patch).dot(offset) / (offset.squaredNorm() * offset.norm());
  }
  double sum = 0;
  if (depth == deepest_quartering) return sum;
  for (const BezierPatch& part : quarters_of(patch)) {
    sum += solid_angle(part, bounding_box(part), point, depth + 1);
  }
  return sum;
}

bool apart_along(const Vector& direction, const BezierPatch& a, const BezierPatch& b,
                 double margin) {
  const auto projection = [&](const BezierPatch& patch) {
    Eigen::AlignedBox1d range;
    for (const Point& pole : patch) {
      range.extend(Eigen::Matrix<double, 1, 1>(direction.dot(pole - *a.begin())));
    }
    return range;
  };
  return projection(a).exteriorDistance(projection(b)) > margin * direction.norm();
}

/// The slabs across the normals thin out quadratically, so a thin wall needs few divisions.
bool patches_meet(const BezierPatch& a, const BezierPatch& b, double margin) {
  const Box box_a = bounding_box(a);
  const Box box_b = bounding_box(b);
  if (box_a.exteriorDistance(box_b) > margin || apart_along(corner_area_vector(a), a, b, margin) ||
      apart_along(corner_area_vector(b), a, b, margin)) {
    return false;
  }
  const double size_a = box_a.sizes().norm();
  const double size_b = box_b.sizes().norm();
  if (std::max(size_a, size_b) <= margin) return true;
  const std::array<BezierPatch, 4> parts = quarters_of(size_a > size_b ? a : b);
  return std::any_of(parts.begin(), parts.end(), [&](const BezierPatch& part) {
    return patches_meet(part, size_a > size_b ? b : a, margin);
  });
}

/// For patches of a degree d, over which the flux has the degree 3 d - 1.
const std::vector<GaussPoint>& flux_rule(int degree) {
  static const auto rules = [] {
    std::array<std::vector<GaussPoint>, max_degree + 1> all;
    for (int d = 1; d <= max_degree; ++d) all[d] = gauss_legendre(3 * d - 1);
    return all;
  }();
  return rules[degree];
}

/// The flux of (x - origin) / 3.
double cone_volume(const BezierPatch& patch, const Point& origin) {
  double sum = 0;
  for (const GaussPoint& v : flux_rule(patch.degree_v())) {
    for (const GaussPoint& u : flux_rule(patch.degree_u())) {
      const Frame frame = patch.frame(u.place, v.place);
      sum += u.weight * v.weight * (frame.position - origin).dot(frame.area_vector());
    }
  }
  return sum / 3;
}

}  // namespace

struct Enclosure::Tree : BoxHierarchy {};

Enclosure::Enclosure(std::vector<const BezierPatch*> patches) : patches_(std::move(patches)) {
  for (const BezierPatch* patch : patches_) box_.extend(boxes_.emplace_back(bounding_box(*patch)));
}

Enclosure::Enclosure(Enclosure&& other) noexcept = default;
Enclosure::~Enclosure() = default;

const Enclosure::Tree& Enclosure::tree() const {
  if (!tree_) {
    tree_ = std::make_unique<Tree>();
    fill_hierarchy(*tree_, boxes_);
  }
  return *tree_;
}

double Enclosure::signed_volume() const {
  return parallel_sum(static_cast<int>(patches_.size()), 64, [&](int first, int last) {
    double sum = 0;
    for (int i = first; i < last; ++i) sum += cone_volume(*patches_[i], box_.center());
    return sum;
  });
}

bool Enclosure::contains(const Point& point) const {
  const double angle =
      parallel_sum(static_cast<int>(boxes_.size()), 1024, [&](int first, int last) {
        double sum = 0;
        for (int i = first; i < last; ++i) sum += solid_angle(*patches_[i], boxes_[i], point);
        return sum;
      });
  return std::abs(angle) > 2 * pi;
}

bool Enclosure::meets(const Enclosure& other) const {
  const double margin =
      std::max(thinnest_wall * std::min(box_.sizes().norm(), other.box_.sizes().norm()),
               Precision(box_).tolerance);
  bool met = false;
  const auto found = [&](int i, int j) {
    return met = met || patches_meet(*patches_[i], *other.patches_[j], margin);
  };
  NearPairs<decltype(found)> search{boxes_, other.boxes_, margin, found};
  Eigen::BVIntersect<BoxHierarchy, BoxHierarchy>(tree(), other.tree(), search);
  return met;
}

Vector corner_area_vector(const BezierPatch& patch) {
  const int last_u = patch.degree_u();
  const int last_v = patch.degree_v();
  const Vector rising = patch.pole(last_u, last_v) - patch.pole(0, 0);
  return rising.cross(patch.pole(0, last_v) - patch.pole(last_u, 0)) / 2;
}

Point corner_centre(const BezierPatch& patch) {
  const int last_u = patch.degree_u();
  const int last_v = patch.degree_v();
  return (patch.pole(0, 0) + patch.pole(last_u, 0) + patch.pole(0, last_v) +
          patch.pole(last_u, last_v)) /
         4;
}

std::vector<std::pair<int, int>> overlapping_boxes(const std::vector<Box>& boxes) {
  std::vector<std::pair<int, int>> pairs;
  if (boxes.size() < 2) return pairs;
  BoxHierarchy hierarchy;
  fill_hierarchy(hierarchy, boxes);
  const auto found = [&](int i, int j) {
    if (i < j) pairs.emplace_back(i, j);
    return false;
  };
  NearPairs<decltype(found)> search{boxes, boxes, 0, found};
  Eigen::BVIntersect(hierarchy, hierarchy, search);
  return pairs;
}

}  // namespace fairshell
