#include "fairshell/methods/catmull_clark/conversion/smooth_cap.hpp"

#include "fairshell/methods/catmull_clark/conversion/nearest_point.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

constexpr int sample_total = cap_sample_count * cap_sample_count;

/// An error of slope counts as much as the error of height that it causes over this share of the
/// cap's radius.
constexpr double slope_reach = 0.04;

/// The quads round the vertex of a flat, regular fan, after so many steps that only the
/// characteristic map is left of it.
std::vector<LocalCage> characteristic_quads(int valence, NeighbourhoodTable& table) {
  IdVector<VertexId, Point> points{Point::Zero()};
  for (int i = 0; i < 2 * valence; ++i) {
    points.emplace_back(std::cos(i * pi / valence), std::sin(i * pi / valence), 0);
  }
  const Cage fan(fan_topology(valence, CapShape::Fan::closed), std::move(points));
  LocalCage first(table.around(fan.topology, sharpness_of(fan), FaceId(0)), fan.points);
  for (int level = 0; level < 12; ++level) first = first.child(0);

  std::vector<LocalCage> quads(valence, first);
  for (int i = 1; i < valence; ++i) {
    const Eigen::Matrix3d turn(Eigen::AngleAxisd(2 * pi * i / valence, Vector::UnitZ()));
    for (Point& point : quads[i].points) point = turn * point;
  }
  return quads;
}

NetGrid smoothest_first_net(const std::vector<LocalCage>& quads) {
  std::vector<NetGrid> nets;
  nets.reserve(quads.size());
  for (const LocalCage& quad : quads) {
    nets.push_back(smoothest_net(outer_rows(Rings(quad, Point::Zero()).ring(0))));
  }
  const CapShape shape{CapShape::Fan::closed, static_cast<int>(quads.size())};
  CapFit(shape, seam_change(CapGoal::smoothness)).join(nets, {});
  return nets[0];
}

/// A sample of a map into the plane.
class PlanePoint {
 public:
  PlanePoint(const Eigen::Vector2d& parameters, const Frame& map, double radius) : at(parameters) {
    const double area = map.area_vector().z();
    if (at.isZero()) return;
    to_slopes_ << map.dv.y(), -map.du.y(), -map.dv.x(), map.du.x();
    to_slopes_ *= slope_reach * radius / area;
  }

  /// Height and weighted slopes, with the x of a frame at these parameters as the height.
  Eigen::Vector3d observed(const Frame& frame) const {
    const Eigen::Vector2d slopes = to_slopes_ * Eigen::Vector2d(frame.du.x(), frame.dv.x());
    return {frame.position.x(), slopes.x(), slopes.y()};
  }

  Eigen::Vector2d at;

 private:
  Eigen::Matrix2d to_slopes_ = Eigen::Matrix2d::Zero();
};

struct Pairing {
  std::vector<PlanePoint> on_cap;
  std::vector<PlanePoint> on_limit;
};

Pairing pair_samples(const std::vector<LocalCage>& quads) {
  const NetGrid net = smoothest_first_net(quads);
  const double radius = net(7, 7).norm();
  Rings map(quads[0], Point::Zero());
  // The search is surer on a quad that has been stretched to be about as wide as it is long.
  const Vector stretch(1, std::max(1.0, static_cast<double>(quads.size()) / 6), 1);
  const FrameFunction stretched = [&](double u, double v) {
    const Frame frame = map.frame(u, v);
    return Frame{frame.position.cwiseProduct(stretch), frame.du.cwiseProduct(stretch),
                 frame.dv.cwiseProduct(stretch)};
  };
  Pairing pairing;
  for (const double v : cap_samples) {
    for (const double u : cap_samples) {
      const Frame cap = frame_of(net, u, v);
      const NearestPoint below =
          nearest_point(stretched, cap.position.cwiseProduct(stretch), u, v, 1e-9 * radius);
      pairing.on_cap.emplace_back(Eigen::Vector2d(u, v), cap, radius);
      pairing.on_limit.emplace_back(Eigen::Vector2d(below.u, below.v), map.frame(below.u, below.v),
                                    radius);
    }
  }
  return pairing;
}

/// Three rows for each sample, and a column for each pole in pole_order.
Eigen::MatrixXd observed_poles(const std::vector<PlanePoint>& samples) {
  Eigen::MatrixXd observed(3 * sample_total, 64);
  for (int place = 0; place < 64; ++place) {
    NetGrid net;
    for (auto& coordinate : net.xyz) coordinate.setZero();
    net.set(pole_order[place].i, pole_order[place].j, Vector::UnitX());
    for (int s = 0; s < sample_total; ++s) {
      observed.block<3, 1>(3 * s, place) =
          samples[s].observed(frame_of(net, samples[s].at.x(), samples[s].at.y()));
    }
  }
  return observed;
}

/// The limit of one control point alone, as the x coordinate.
Rings basis_function(LocalCage quad, Eigen::Index control_point) {
  std::fill(quad.points.begin(), quad.points.end(), Point::Zero());
  quad.points[control_point] = Point::UnitX();
  const Point at_vertex = quad.neighbourhood->corner_limit().apply(quad.points).row(0);
  return {std::move(quad), at_vertex};
}

constexpr int own_count = std::tuple_size_v<OwnPoints>;

/// Of the quad in which `h` leaves the vertex. Those outside the neighbourhood are invalid.
OwnPoints own_points(const Topology& topology, HalfedgeId h) {
  const auto beyond = [&](HalfedgeId twin) {
    return twin.valid() ? topology.to(topology.next(twin)) : VertexId();
  };
  const HalfedgeId side = topology.next(h);
  const HalfedgeId right = topology.twin(side);
  const HalfedgeId top = topology.twin(topology.next(side));
  if (!right.valid()) return {topology.to(h), topology.to(side), {}, {}, {}, beyond(top)};
  const HalfedgeId inward = topology.previous(right);
  return {topology.to(h),
          topology.to(side),
          beyond(right),
          topology.from(inward),
          beyond(topology.twin(inward)),
          beyond(top)};
}

/// Takes `Size` numbers for each column, and gives all rows of the first, then of the next. The
/// rows come in sixteens. Unrolled, so that the sums stay in vector registers.
template <int Size>
void multiply(const Eigen::MatrixXd& stencils, const double* values, double* result) {
  constexpr int lanes = 16;
  const Eigen::Index rows = stencils.rows();
  for (Eigen::Index first = 0; first < rows; first += lanes) {
    std::array<std::array<double, lanes>, Size> sums{};
    for (Eigen::Index k = 0; k < stencils.cols(); ++k) {
      const double* weights = stencils.data() + k * rows + first;
#pragma GCC unroll 3
      for (int c = 0; c < Size; ++c) {
#pragma GCC unroll 16
        for (int i = 0; i < lanes; ++i) sums[c][i] += weights[i] * values[Size * k + c];
      }
    }
#pragma GCC unroll 3
    for (int c = 0; c < Size; ++c) {
#pragma GCC unroll 16
      for (int i = 0; i < lanes; ++i) result[c * rows + first + i] = sums[c][i];
    }
  }
}

FAIRSHELL_VECTORISED void apply_to_points(const Eigen::MatrixXd& stencils, const Point* points,
                                          double* xyz) {
  multiply<3>(stencils, points->data(), xyz);
}

FAIRSHELL_VECTORISED void apply_to_heights(const Eigen::MatrixXd& stencils, const double* heights,
                                           double* result) {
  multiply<1>(stencils, heights, result);
}

}  // namespace

std::shared_ptr<const SmoothCap> SmoothCap::of_valence(int valence) {
  constexpr int constant_tables = 9;
  if (valence >= constant_tables) return std::make_shared<SmoothCap>(valence);
  static std::array<std::once_flag, constant_tables> made;
  static std::array<std::shared_ptr<const SmoothCap>, constant_tables> tables;
  std::call_once(made[valence], [&] { tables[valence] = std::make_shared<SmoothCap>(valence); });
  return tables[valence];
}

SmoothCap::SmoothCap(int valence) {
  NeighbourhoodTable table;
  const std::vector<LocalCage> quads = characteristic_quads(valence, table);
  const Pairing pairing = pair_samples(quads);
  for (int s = 0; s < sample_total; ++s) {
    limit_parameters_[s % cap_sample_count][s / cap_sample_count] = pairing.on_limit[s].at;
  }

  const Eigen::MatrixXd observed = observed_poles(pairing.on_cap);
  const PoleForm form(observed.transpose().lazyProduct(observed));
  sample_stencils_.resize(sample_total, quads[0].neighbourhood->size());
  Eigen::MatrixXd alone(64, sample_stencils_.cols());
  for (Eigen::Index k = 0; k < alone.cols(); ++k) {
    Rings basis = basis_function(quads[0], k);
    Eigen::VectorXd wanted(3 * sample_total);
    for (int s = 0; s < sample_total; ++s) {
      const PlanePoint& sample = pairing.on_limit[s];
      wanted.segment<3>(3 * s) = sample.observed(basis.frame(sample.at.x(), sample.at.y()));
      sample_stencils_(s, k) = wanted[3 * s];
    }
    alone.col(k) =
        form.least(outer_rows(basis.ring(0)).xyz[0], observed.transpose().lazyProduct(wanted))
            .reshaped();
  }
  join_stencils(quads[0].neighbourhood->topology(), alone,
                CapFit({CapShape::Fan::closed, valence}, form.seam_change()), valence);
}

// The fit is linear and the same for each quad, so the caps of one quad's own points say it all.
// With z as the normal, x shows the free fit and z the one that is held to the tangent plane.
void SmoothCap::join_stencils(const Topology& quad, const Eigen::MatrixXd& alone, const CapFit& fit,
                              int valence) {
  own_points_ = own_points(quad, HalfedgeId(0));
  net_stencils_.resize(64, own_count * valence);
  lift_stencils_.resize(64, own_count * valence);
  std::vector<NetGrid> nets(valence);
  const auto net_before = [&](int turns) -> NetGrid& { return nets[(valence - turns) % valence]; };
  for (int own = 0; own < own_count; ++own) {
    HalfedgeId h(0);
    for (int turns = 0; turns < valence; ++turns, h = quad.rotated(h)) {
      auto& [x, y, z] = net_before(turns).xyz;
      x = y.setZero();
      const VertexId point = own_points(quad, h)[own];
      if (point.valid()) x.reshaped() = alone.col(point.index());
      z = x;
    }
    fit.join(nets, {Vector::UnitZ()});
    for (int turns = 0; turns < valence; ++turns) {
      const auto& [x, y, z] = net_before(turns).xyz;
      net_stencils_.col(own_count * turns + own) = x.reshaped();
      lift_stencils_.col(own_count * turns + own) = z.reshaped() - x.reshaped();
    }
  }
}

void SmoothCap::fit(const std::vector<Rings>& limit, const Vector& normal,
                    std::vector<NetGrid>& nets, std::vector<SampleGrid>& limit_samples) const {
  // Twice round the vertex, so that each quad finds a whole turn that starts with its own.
  const std::size_t turn = own_count * limit.size();
  std::vector<Point> offsets(2 * turn);
  std::vector<double> heights(2 * turn);
  for (std::size_t k = 0; k < turn; ++k) {
    const std::vector<Point>& points = limit[k / own_count].quad().points;
    offsets[k] = offsets[turn + k] = points[own_points_[k % own_count].index()] - points[0];
    heights[k] = heights[turn + k] = offsets[k].dot(normal);
  }

  nets.resize(limit.size());
  limit_samples.resize(limit.size());
  for (std::size_t i = 0; i < limit.size(); ++i) {
    apply_to_points(sample_stencils_, limit[i].quad().points.data(), limit_samples[i].data());
    apply_to_points(net_stencils_, &offsets[own_count * i], nets[i].data());
    Eigen::Matrix<double, 8, 8> lift;
    apply_to_heights(lift_stencils_, &heights[own_count * i], lift.data());
    for (int c = 0; c < 3; ++c) nets[i].xyz[c] += normal[c] * lift;
  }
}

const CapFit& CapTables::fit(const CapShape& shape, CapGoal goal) {
  const std::lock_guard lock(mutex_);
  return fits_.try_emplace({shape, goal}, shape, seam_change(goal)).first->second;
}

const SmoothCap& CapTables::smooth_cap(int valence) {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const SmoothCap>& table = smooth_caps_[valence];
  if (!table) table = SmoothCap::of_valence(valence);
  return *table;
}

}  // namespace fairshell
