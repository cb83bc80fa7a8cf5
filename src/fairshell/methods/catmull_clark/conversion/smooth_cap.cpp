#include "fairshell/methods/catmull_clark/conversion/smooth_cap.hpp"

#include <mutex>

#include "fairshell/methods/catmull_clark/conversion/nearest_point.hpp"
#include "fairshell/numerics/small_products.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

constexpr int sample_total = cap_sample_count * cap_sample_count;
static_assert(sample_total % PackedMatrix::lanes == 0, "products are written without padding");

/// Each step shrinks the other modes of a flat, regular fan to about half, against the map.
constexpr int characteristic_steps = 12;
/// Of the cap's radius: far below the error of any cap.
constexpr double pairing_accuracy = 1e-9;
/// At about this valence a quad of the characteristic map is as wide as it is long.
constexpr double valence_of_even_quads = 6;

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
  for (int level = 0; level < characteristic_steps; ++level) first = first.child(0);

  std::vector<LocalCage> quads(valence, first);
  for (int i = 1; i < valence; ++i) {
    const double cosine = std::cos(2 * pi * i / valence);
    const double sine = std::sin(2 * pi * i / valence);
    for (Point& p : quads[i].points)
      p = Point(cosine * p.x() - sine * p.y(), sine * p.x() + cosine * p.y(), 0);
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
    if (at.x() == 0 && at.y() == 0) return;
    const double scale = slope_reach * radius / map.area_vector().z();
    to_slope_x_ = {scale * map.dv.y(), -scale * map.du.y()};
    to_slope_y_ = {-scale * map.dv.x(), scale * map.du.x()};
  }

  /// Height and weighted slopes, with the x of a frame at these parameters as the height.
  std::array<double, 3> observed(const Frame& frame) const {
    return {frame.position.x(), to_slope_x_[0] * frame.du.x() + to_slope_x_[1] * frame.dv.x(),
            to_slope_y_[0] * frame.du.x() + to_slope_y_[1] * frame.dv.x()};
  }

  Eigen::Vector2d at;

 private:
  /// The weights of the derivatives in u and in v.
  std::array<double, 2> to_slope_x_{};
  std::array<double, 2> to_slope_y_{};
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
  const Vector stretch(1, std::max(1.0, static_cast<double>(quads.size()) / valence_of_even_quads),
                       1);
  const FrameFunction stretched = [&](double u, double v) {
    const Frame frame = map.frame(u, v);
    return Frame{frame.position.cwiseProduct(stretch), frame.du.cwiseProduct(stretch),
                 frame.dv.cwiseProduct(stretch)};
  };
  Pairing pairing;
  for (const double v : cap_samples) {
    for (const double u : cap_samples) {
      const Frame cap = frame_of(net, u, v);
      const NearestPoint below = nearest_point(stretched, cap.position.cwiseProduct(stretch), u, v,
                                               pairing_accuracy * radius);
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
      const Frame frame = frame_of(net, samples[s].at.x(), samples[s].at.y());
      std::copy_n(samples[s].observed(frame).begin(), 3, &observed(3 * s, place));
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

}  // namespace

std::shared_ptr<const SmoothCap> SmoothCap::of_valence(int valence) {
  // Higher valences are rare, and their tables large.
  constexpr int constant_tables = 9;
  if (valence >= constant_tables) return std::make_shared<SmoothCap>(valence);
  static std::array<std::once_flag, constant_tables> made;
  static std::array<std::shared_ptr<const SmoothCap>, constant_tables> tables;
  std::call_once(made[valence], [&] { tables[valence] = std::make_shared<SmoothCap>(valence); });
  return tables[valence];
}

SmoothCap::SmoothCap(int valence) {
  FAIRSHELL_ASSERT(valence >= 3);
  NeighbourhoodTable table;
  const std::vector<LocalCage> quads = characteristic_quads(valence, table);
  const Pairing pairing = pair_samples(quads);
  for (int s = 0; s < sample_total; ++s) {
    limit_parameters_[s % cap_sample_count][s / cap_sample_count] = pairing.on_limit[s].at;
  }

  const Eigen::MatrixXd observed = observed_poles(pairing.on_cap);
  const PoleForm form(transposed_times(observed, observed));
  Eigen::MatrixXd samples(sample_total, quads[0].neighbourhood->size());
  Eigen::MatrixXd alone(64, samples.cols());
  for (Eigen::Index k = 0; k < alone.cols(); ++k) {
    Rings basis = basis_function(quads[0], k);
    Eigen::MatrixXd wanted(3 * sample_total, 1);
    for (int s = 0; s < sample_total; ++s) {
      const PlanePoint& sample = pairing.on_limit[s];
      const Frame frame = basis.frame(sample.at.x(), sample.at.y());
      std::copy_n(sample.observed(frame).begin(), 3, &wanted(3 * s, 0));
      samples(s, k) = frame.position.x();
    }
    const Eigen::Matrix<double, 8, 8> net =
        form.least(outer_rows(basis.ring(0)).xyz[0], transposed_times(observed, wanted));
    std::copy_n(net.data(), 64, &alone(0, k));
  }
  sample_stencils_ = PackedMatrix(samples);
  join_stencils(quads[0].neighbourhood->topology(), alone,
                CapFit({CapShape::Fan::closed, valence}, form.seam_change()), valence);
}

// The fit is linear and the same for each quad, so the caps of one quad's own points say it all.
// With z as the normal, x shows the free fit and z the one that is held to the tangent plane.
void SmoothCap::join_stencils(const Topology& quad, const Eigen::MatrixXd& alone, const CapFit& fit,
                              int valence) {
  own_points_ = own_points(quad, HalfedgeId(0));
  Eigen::MatrixXd free_net(64, own_count * valence);
  Eigen::MatrixXd lift(64, own_count * valence);
  std::vector<NetGrid> nets(valence);
  const auto net_before = [&](int turns) -> NetGrid& { return nets[(valence - turns) % valence]; };
  for (int own = 0; own < own_count; ++own) {
    HalfedgeId h(0);
    for (int turns = 0; turns < valence; ++turns, h = quad.rotated(h)) {
      auto& [x, y, z] = net_before(turns).xyz;
      x = y.setZero();
      const VertexId point = own_points(quad, h)[own];
      if (point.valid()) std::copy_n(&alone(0, point.index()), 64, x.data());
      z = x;
    }
    fit.join(nets, {Vector::UnitZ()});
    for (int turns = 0; turns < valence; ++turns) {
      const auto& [x, y, z] = net_before(turns).xyz;
      for (int pole = 0; pole < 64; ++pole) {
        free_net(pole, own_count * turns + own) = x(pole);
        lift(pole, own_count * turns + own) = z(pole) - x(pole);
      }
    }
  }
  net_stencils_ = PackedMatrix(free_net);
  lift_stencils_ = PackedMatrix(lift);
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
    sample_stencils_.apply_by_coordinate(limit[i].quad().points.data(), limit_samples[i].data());
    net_stencils_.apply_by_coordinate(&offsets[own_count * i], nets[i].data());
    Eigen::Matrix<double, 8, 8> lift;
    lift_stencils_.apply(&heights[own_count * i], lift.data());
    for (int c = 0; c < 3; ++c) nets[i].xyz[c] += normal[c] * lift;
  }
}

}  // namespace fairshell
