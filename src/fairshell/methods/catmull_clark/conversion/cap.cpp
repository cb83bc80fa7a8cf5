// The quads round the vertex are subdivided until it is their only irregular point. A cap is then
// fitted over each sector, and measured against the limit. While it is too far, the outer ring is
// left to exact bicubics and a cap of half the size is tried.
#include "fairshell/methods/catmull_clark/conversion/cap.hpp"

#include <algorithm>
#include <limits>

#include "fairshell/methods/catmull_clark/conversion/corner_shape.hpp"
#include "fairshell/methods/catmull_clark/conversion/sector_cap.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Beyond this the bounds of pieces would not be exact.
constexpr int deepest_cap = 40;
/// In radians: a ring this flat turns the normal by less than the check of seams allows.
constexpr double planar_ring_slope = 1e-6;
/// Of its size. The poles of a flat cap leave their plane only by rounding.
constexpr double flat_cap_share = 1e-10;
/// Tangents that differ by less than this share differ only by rounding.
constexpr double same_tangent_share = 1e-11;

bool is_same_tangent(const Vector& a, const Vector& b) {
  return Vector(a - b).norm() <= same_tangent_share * std::min(a.norm(), b.norm());
}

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
    if (std::abs(normal.dot(offset(i))) > planar_ring_slope * offset(i).norm()) return false;
  }
  return true;
}

class CapBuilder {
 public:
  CapBuilder(CapSite site, Continuity continuity, CapTables& tables)
      : rule_(site.rule), on_boundary_(site.on_boundary), continuity_(continuity), tables_(tables) {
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

  /// Whether a cap at the present depth is near enough.
  bool fit(const DistanceRange& range) {
    std::vector<BoundingTangents> tangents = exact_tangents_;
    const bool chooses_planes = rule_ == VertexRule::corner && is_open();
    if (chooses_planes) shape_corner(sectors_, tangents, on_boundary_);
    CapVerdict verdict = fit_sectors(tangents, range);
    if (verdict == CapVerdict::folded && chooses_planes && !is_pointed()) {
      point_corner(sectors_, tangents);
      verdict = fit_sectors(tangents, range);
    }
    return verdict != CapVerdict::too_far;
  }

  Cap finish() {
    for (FittedSector& sector : sectors_) {
      SectorCap& part = cap_.sectors.emplace_back();
      part.g2_nets = std::move(sector.g2_nets);
      for (g2::Net& net : part.g2_nets) {
        for (Point& pole : net) pole += cap_.limit_point;
      }
      part.nets.reserve(sector.nets.size());
      for (const NetGrid& net : sector.nets) part.nets.push_back(moved_to(cap_.limit_point, net));
      if (!part.exists()) continue;
      part.inner_join = sector.vertex == CapVertex::smooth
                            ? Join::tangent
                            : tables_.fit(sector.shape, CapGoal::nearness).inner_join();
      cap_.is_degenerate = cap_.is_degenerate || is_degenerate(sector.shape);
    }
    return std::move(cap_);
  }

 private:
  bool is_open() const { return sectors_[0].shape.fan == CapShape::Fan::open; }
  bool is_pointed() const { return sectors_[0].shape.tip == g1::Tip::pointed; }

  bool is_degenerate(const CapShape& shape) const {
    if (!is_open()) return shape.faces == 2;
    return is_pointed() || (rule_ == VertexRule::crease && shape.faces == 1);
  }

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

    const Vector along = frame.row(1);
    const Vector across = frame.row(2);
    const bool has_normal = rule_ != VertexRule::corner && shape.faces > 2;
    normals_.push_back(has_normal ? along.cross(across).normalized() : Vector::Zero());
    exact_tangents_.push_back({along, rule_ == VertexRule::corner ? across : Vector(-along)});
    sector.limit.reserve(quads.size());
    for (LocalCage& quad : quads) sector.limit.emplace_back(std::move(quad), cap_.limit_point);
  }

  CapVerdict fit_sectors(const std::vector<BoundingTangents>& tangents,
                         const DistanceRange& range) {
    cap_.distance = 0;
    CapVerdict worst = CapVerdict::good;
    for (std::size_t s = 0; s < sectors_.size() && worst != CapVerdict::too_far; ++s) {
      FittedSector& sector = sectors_[s];
      sector.nets.clear();
      const BoundingTangents& exact = exact_tangents_[s];
      const bool keeps_curves = is_same_tangent(tangents[s].first, exact.first) &&
                                is_same_tangent(tangents[s].last, exact.last);
      if (keeps_curves && is_regular_sector(rule_, sector.shape.faces)) continue;
      sector.vertex = kind_of(sector.shape);
      const SectorResult result =
          sector.vertex == CapVertex::smooth && continuity_ == Continuity::g2
              ? fill_with_g2(sector, range, tables_)
              : fill_sector(sector, {normals_[s], tangents[s]}, range, tables_);
      worst = std::max(worst, result.verdict);
      cap_.distance = std::max(cap_.distance, result.distance);
    }
    return worst;
  }

  CapVertex kind_of(const CapShape& shape) const {
    if (!cap_.limit_has_tangent_plane || is_degenerate(shape)) return CapVertex::singular;
    return rule_ == VertexRule::smooth ? CapVertex::smooth : CapVertex::uneven;
  }

  VertexRule rule_;
  bool on_boundary_;
  Continuity continuity_;
  CapTables& tables_;
  Cap cap_;
  std::vector<FittedSector> sectors_;
  std::vector<Vector> normals_;
  std::vector<BoundingTangents> exact_tangents_;
};

}  // namespace

bool SectorCap::is_only_g1() const {
  if (nets.empty()) return false;
  const Point& vertex = nets[0][0];
  const Vector spoke = nets[0][7] - vertex;
  const Vector normal = spoke.cross(nets[0].back() - vertex).normalized();
  const auto is_flat = [&](const g1::Net& net) {
    return std::all_of(net.begin(), net.end(), [&](const Point& pole) {
      return std::abs(normal.dot(pole - vertex)) <= flat_cap_share * spoke.norm();
    });
  };
  return normal.isZero(0) || !std::all_of(nets.begin(), nets.end(), is_flat);
}

std::array<Piece, 4> SectorCap::pieces(int quad, int turns) const {
  return nets.empty() ? g2::pieces_of(turned_grid<g2::side>(g2_nets[quad], turns))
                      : g1::pieces_of(turned_grid<8>(nets[quad], turns));
}

std::optional<Cap> make_cap(CapSite site, const CapDemands& demands, CapTables& tables) {
  CapBuilder builder(std::move(site), demands.continuity, tables);
  while (builder.depth() < demands.least_depth || !builder.fit(demands.distance)) {
    builder.shrink();
    if (builder.depth() > deepest_cap || builder.shortest_side() < demands.shortest_side) return {};
  }
  return builder.finish();
}

}  // namespace fairshell
