#include "fairshell/methods/catmull_clark/conversion/smooth_cap.hpp"

#include "fairshell/numerics/small_products.hpp"

namespace fairshell {
namespace {

constexpr int sample_total = cap_sample_count * cap_sample_count;
static_assert(sample_total % PackedMatrix::lanes == 0, "products are written without padding");

/// An error of slope counts as much as the error of height that it causes over this share of the
/// cap's radius.
constexpr double slope_reach = 0.04;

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

Pairing pair_samples(SmoothFan& fan) {
  const NetGrid net = smoothest_first_net(fan.quads());
  const double radius = net(7, 7).norm();
  Pairing pairing;
  for (const double v : cap_samples) {
    for (const double u : cap_samples) {
      const Frame cap = frame_of(net, u, v);
      const Eigen::Vector2d below = fan.parameters_of(cap.position, u, v);
      pairing.on_cap.emplace_back(Eigen::Vector2d(u, v), cap, radius);
      pairing.on_limit.emplace_back(below, fan.map().frame(below.x(), below.y()), radius);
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

}  // namespace

SmoothCap::SmoothCap(int valence) {
  SmoothFan fan(valence);
  const Pairing pairing = pair_samples(fan);
  for (int s = 0; s < sample_total; ++s) {
    limit_parameters_[s % cap_sample_count][s / cap_sample_count] = pairing.on_limit[s].at;
  }

  const Eigen::MatrixXd observed = observed_poles(pairing.on_cap);
  const PoleForm form(transposed_times(observed, observed));
  Eigen::MatrixXd samples(sample_total, fan.point_count());
  Eigen::MatrixXd alone(64, samples.cols());
  for (int k = 0; k < alone.cols(); ++k) {
    Rings basis = fan.basis_function(k);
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
  join_stencils(fan, alone, CapFit({CapShape::Fan::closed, valence}, form.seam_change()));
}

// The fit is linear and the same for each quad, so the caps of one quad's own points say it all.
// With z as the normal, x shows the free fit and z the one that is held to the tangent plane.
void SmoothCap::join_stencils(const SmoothFan& fan, const Eigen::MatrixXd& alone,
                              const CapFit& fit) {
  const int valence = fan.valence();
  own_points_ = fan.own_points(0);
  Eigen::MatrixXd free_net(64, own_count * valence);
  Eigen::MatrixXd lift(64, own_count * valence);
  std::vector<NetGrid> nets(valence);
  const auto net_before = [&](int turns) -> NetGrid& { return nets[(valence - turns) % valence]; };
  for (int own = 0; own < own_count; ++own) {
    for (int turns = 0; turns < valence; ++turns) {
      auto& [x, y, z] = net_before(turns).xyz;
      x = y.setZero();
      const VertexId point = fan.own_points(turns)[own];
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
  const std::vector<Vector> offsets = own_offsets(limit, own_points_);
  std::vector<double> heights(offsets.size());
  for (std::size_t k = 0; k < offsets.size(); ++k) heights[k] = offsets[k].dot(normal);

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
