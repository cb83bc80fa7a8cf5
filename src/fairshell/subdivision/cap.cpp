#include "fairshell/subdivision/cap.hpp"

#include <algorithm>
#include <limits>

#include "fairshell/quality/folds.hpp"
#include "fairshell/subdivision/corner_shape.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Beyond this the bounds of pieces would not be exact.
constexpr int deepest_cap = 40;

/// Steps toward the vertex until only it is irregular, and returns how many steps that took.
int isolate(CapSite& site) {
  for (int depth = 0;; ++depth) {
    bool isolated = true;
    for (const std::vector<LocalCage>& sector : site.sectors) {
      for (const LocalCage& quad : sector)
        isolated = isolated && quad.neighbourhood->is_self_similar();
    }
    if (isolated) return depth;
    for (std::vector<LocalCage>& sector : site.sectors) {
      for (LocalCage& quad : sector) quad = quad.child(0);
    }
  }
}

bool is_planar_ring(const VertexLimit& limit, const std::vector<Point>& points) {
  const auto offset = [&](std::size_t i) -> Vector {
    return points[limit.vertices[i].index()] - points[0];
  };
  Vector normal = Vector::Zero();
  for (std::size_t i = 2; i < limit.vertices.size(); ++i) normal += offset(i - 1).cross(offset(i));
  normal.normalize();
  for (std::size_t i = 1; i < limit.vertices.size(); ++i) {
    if (std::abs(normal.dot(offset(i))) > 1e-6 * offset(i).norm()) return false;
  }
  return true;
}

/// The poles along a side of a net, for the cubic with this start derivative from zero that ends
/// as the side does.
template <class Pole>
std::array<Point, 8> cubic_side(const Vector& tangent, const Pole& pole) {
  BezierPatch curve(3, 0);
  curve.pole(0, 0) = Point::Zero();
  curve.pole(1, 0) = tangent / 3;
  curve.pole(2, 0) = pole(7) + (pole(6) - pole(7)) * 8 / 3;
  curve.pole(3, 0) = pole(7);
  const BezierPatch first = curve.restricted({0, 0.5, 0, 1}).elevated(4, 0);
  const BezierPatch second = curve.restricted({0.5, 1, 0, 1}).elevated(4, 0);
  std::array<Point, 8> poles;
  std::copy(first.begin(), first.end() - 1, poles.begin());
  std::copy(second.begin() + 1, second.end(), poles.begin() + 4);
  return poles;
}

void set_bounding_curves(std::vector<NetGrid>& nets, const BoundingTangents& tangents) {
  const auto first = cubic_side(tangents.first, [&](int i) { return nets.front()(i, 0); });
  const auto last = cubic_side(tangents.last, [&](int j) { return nets.back()(0, j); });
  for (int i = 1; i < 6; ++i) {
    nets.front().set(i, 0, first[i]);
    nets.back().set(0, i, last[i]);
  }
}

class CapBuilder {
 public:
  CapBuilder(CapSite site, CapFits& fits)
      : rule_(site.rule), on_boundary_(site.on_boundary), fits_(fits) {
    cap_.depth = isolate(site);
    for (std::vector<LocalCage>& quads : site.sectors) add_sector(std::move(quads));
  }

  int depth() const { return cap_.depth; }

  void shrink() {
    ++cap_.depth;
    for (FittedSector& sector : sectors_) {
      for (Rings& quad : sector.limit) quad.shrink();
    }
    for (BoundingTangents& tangents : exact_tangents_)
      tangents = {tangents.first / 2, tangents.last / 2};
  }

  double shortest_side() {
    double shortest = std::numeric_limits<double>::infinity();
    for (FittedSector& sector : sectors_) {
      for (Rings& quad : sector.limit) {
        for (const BezierPatch& patch : quad.ring(0)) {
          shortest = std::min({shortest, (patch.pole(3, 0) - patch.pole(0, 0)).norm(),
                               (patch.pole(0, 3) - patch.pole(0, 0)).norm()});
        }
      }
    }
    return shortest;
  }

  /// Whether the cap at the present depth is near enough.
  bool fit(const DistanceRange& range) {
    std::vector<BoundingTangents> tangents = exact_tangents_;
    const bool chooses_planes = rule_ == VertexRule::corner && is_open();
    if (chooses_planes) shape_corner(sectors_, tangents, on_boundary_);
    fit_sectors(tangents);
    if (chooses_planes && !is_pointed() && folds()) {
      point_corner(sectors_, tangents);
      fit_sectors(tangents);
    }
    cap_.distance = 0;
    for (FittedSector& sector : sectors_) {
      if (sector.nets.empty()) continue;
      cap_.distance = std::max(cap_.distance, cap_distance(sector, range));
      if (!(cap_.distance <= range.most)) return false;
    }
    return true;
  }

  Cap finish() {
    for (const FittedSector& sector : sectors_) {
      SectorCap& part = cap_.sectors.emplace_back();
      if (sector.nets.empty()) continue;
      part.nets.reserve(sector.nets.size());
      for (const NetGrid& net : sector.nets) part.nets.push_back(moved_to(cap_.limit_point, net));
      part.inner_join = fits_.of(sector.shape).inner_join();
      const bool has_straight_corner = is_open()
                                           ? rule_ == VertexRule::crease && sector.shape.faces == 1
                                           : sector.shape.faces == 2;
      cap_.is_degenerate = cap_.is_degenerate || is_pointed() || has_straight_corner;
    }
    return std::move(cap_);
  }

 private:
  bool is_open() const { return sectors_[0].shape.fan == CapShape::Fan::open; }
  bool is_pointed() const { return sectors_[0].shape.tip == g1::Tip::pointed; }

  void add_sector(std::vector<LocalCage> quads) {
    const LocalCage& first = quads.front();
    const VertexLimit& limit = first.neighbourhood->corner_limit();
    const Eigen::Matrix3d frame = limit.apply(first.points);
    if (sectors_.empty()) cap_.limit_point = frame.row(0);
    if (!limit.has_tangent_plane && !is_planar_ring(limit, first.points)) {
      cap_.limit_has_tangent_plane = false;
    }

    FittedSector& sector = sectors_.emplace_back();
    CapShape& shape = sector.shape;
    shape.faces = static_cast<int>(quads.size());
    if (rule_ == VertexRule::dart) {
      shape.fan = CapShape::Fan::dart;
    } else if (first.neighbourhood->topology().is_boundary(VertexId(0))) {
      shape.fan = CapShape::Fan::open;
      shape.angle = shape.faces == 1 ? pi / 2 : pi;
    }
    sector.is_gentle = rule_ == VertexRule::smooth && shape.faces >= 3 && shape.faces <= 8;

    const Vector along = frame.row(1);
    const Vector across = frame.row(2);
    const bool has_normal = rule_ != VertexRule::corner && shape.faces > 2;
    normals_.push_back(has_normal ? along.cross(across).normalized() : Vector::Zero());
    exact_tangents_.push_back({along, rule_ == VertexRule::corner ? across : Vector(-along)});
    sector.limit.reserve(quads.size());
    for (LocalCage& quad : quads) sector.limit.emplace_back(std::move(quad), cap_.limit_point);
  }

  void fit_sectors(const std::vector<BoundingTangents>& tangents) {
    for (std::size_t s = 0; s < sectors_.size(); ++s) {
      FittedSector& sector = sectors_[s];
      sector.nets.clear();
      sector.limit_samples.clear();
      const BoundingTangents& exact = exact_tangents_[s];
      const bool keeps_curves = tangents[s].first.isApprox(exact.first, 1e-11) &&
                                tangents[s].last.isApprox(exact.last, 1e-11);
      if (keeps_curves && is_regular_sector(rule_, sector.shape.faces)) continue;
      sector.nets.reserve(sector.limit.size());
      sector.limit_samples.reserve(sector.limit.size());
      for (Rings& quad : sector.limit) {
        sector.limit_samples.push_back(quad.samples());
        sector.nets.push_back(nearest_net(quad.ring(0), sector.limit_samples.back()));
      }
      if (is_open()) set_bounding_curves(sector.nets, tangents[s]);
      fits_.of(sector.shape).join(sector.nets, normals_[s]);
    }
  }

  bool folds() const {
    for (const FittedSector& sector : sectors_) {
      for (const NetGrid& net : sector.nets) {
        const std::array<Piece, 4> pieces = g1::pieces_of(moved_to(Point::Zero(), net));
        if (has_fold({pieces.begin(), pieces.end()})) return true;
      }
    }
    return false;
  }

  VertexRule rule_;
  bool on_boundary_;
  CapFits& fits_;
  Cap cap_;
  std::vector<FittedSector> sectors_;
  std::vector<Vector> normals_;
  std::vector<BoundingTangents> exact_tangents_;
};

}  // namespace

std::optional<Cap> make_cap(CapSite site, const CapDemands& demands, CapFits& fits) {
  CapBuilder builder(std::move(site), fits);
  while (builder.depth() < demands.least_depth || !builder.fit(demands.distance)) {
    builder.shrink();
    if (builder.depth() > deepest_cap || builder.shortest_side() < demands.shortest_side) return {};
  }
  return builder.finish();
}

}  // namespace fairshell
