#include "fairshell/subdivision/gentle_cap.hpp"

#include "fairshell/subdivision/exact_limit.hpp"
#include "fairshell/subdivision/nearest_point.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

constexpr int sample_total = cap_sample_count * cap_sample_count;

/// For each control point, its weight in each point of a grid.
template <int Size>
using GridStencils = std::vector<Eigen::Matrix<double, Size, Size>>;

template <int Size>
void apply_stencils(const GridStencils<Size>& stencils, const std::vector<Point>& points,
                    PointGrid<Size>& grid) {
  constexpr int lanes = 16;
  static_assert(Size * Size % lanes == 0);
  for (int c = 0; c < 3; ++c) {
    for (int first = 0; first < Size * Size; first += lanes) {
      std::array<double, lanes> sum{};
      for (std::size_t k = 0; k < points.size(); ++k) {
        const double* weights = stencils[k].data() + first;
        const double coordinate = points[k][c];
        for (int i = 0; i < lanes; ++i) sum[i] += weights[i] * coordinate;
      }
      std::copy(sum.begin(), sum.end(), grid.xyz[c].data() + first);
    }
  }
}

/// A flat fan with the symmetry of a regular polygon.
Cage regular_fan(int valence) {
  IdVector<VertexId, Point> points{Point::Zero()};
  for (int i = 0; i < 2 * valence; ++i) {
    points.emplace_back(std::cos(i * pi / valence), std::sin(i * pi / valence), 0);
  }
  return {fan_topology(valence, CapShape::Fan::closed), std::move(points)};
}

struct GentleTable {
  explicit GentleTable(int valence) : fit({CapShape::Fan::closed, valence}, CapGoal::nearness) {
    const Cage fan = regular_fan(valence);
    const ExactLimit limit(fan);
    std::vector<LocalCage> quads;
    for (const ChartId chart : limit.charts().ids()) {
      // Subdivision leaves the characteristic map of whatever it starts from.
      LocalCage& quad = quads.emplace_back(limit.local_cage(chart));
      for (int level = 0; level < 12; ++level) quad = quad.child(0);
    }
    pair_samples(quads);
    make_stencils(quads[0]);
  }

  void pair_samples(const std::vector<LocalCage>& quads) {
    std::vector<NetGrid> nets;
    nets.reserve(quads.size());
    for (const LocalCage& quad : quads) {
      nets.push_back(smoothest_net(outer_rows(Rings(quad, Point::Zero()).ring(0))));
    }
    const CapShape shape{CapShape::Fan::closed, static_cast<int>(quads.size())};
    CapFit(shape, CapGoal::smoothness).join(nets, {});
    const SampleGrid cap = samples_of(nets[0]);
    Rings map(quads[0], Point::Zero());
    const FrameFunction frame = [&](double u, double v) { return map.frame(u, v); };
    for (int j = 0; j < cap_sample_count; ++j) {
      for (int i = 0; i < cap_sample_count; ++i) {
        const NearestPoint pair = nearest_point(frame, cap(i, j), cap_samples[i], cap_samples[j],
                                                1e-9 * nets[0](7, 7).norm());
        parameters[i][j] = {pair.u, pair.v};
      }
    }
  }

  void make_stencils(LocalCage quad) {
    for (std::size_t k = 0; k < quad.points.size(); ++k) {
      std::fill(quad.points.begin(), quad.points.end(), Point::Zero());
      quad.points[k].x() = 1;
      const double at_vertex = quad.neighbourhood->corner_limit().apply(quad.points)(0, 0);
      Rings basis(quad, {at_vertex, 0, 0});
      SampleGrid samples;
      for (int index = 0; index < sample_total; ++index) {
        const Eigen::Vector2d& at = parameters[index % cap_sample_count][index / cap_sample_count];
        samples.set(index % cap_sample_count, index / cap_sample_count,
                    basis.frame(at.x(), at.y()).position);
      }
      sample_stencils.push_back(samples.xyz[0]);
      net_stencils.push_back(nearest_net(outer_rows(basis.ring(0)), samples).xyz[0]);
    }
  }

  CapFit fit;
  SampleParameters parameters;
  /// Of offsets from the limit point.
  GridStencils<cap_sample_count> sample_stencils;
  GridStencils<8> net_stencils;
};

/// Constants, which are worked out when first needed.
const GentleTable& gentle_table(int valence) {
  static std::array<std::once_flag, greatest_gentle_valence + 1> made;
  static std::array<std::unique_ptr<const GentleTable>, greatest_gentle_valence + 1> tables;
  std::call_once(made[valence], [&] { tables[valence] = std::make_unique<GentleTable>(valence); });
  return *tables[valence];
}

FAIRSHELL_VECTORISED void apply_table(const GentleTable& table, const std::vector<Point>& points,
                                      SampleGrid& samples, NetGrid& net) {
  apply_stencils(table.sample_stencils, points, samples);
  apply_stencils(table.net_stencils, points, net);
}

}  // namespace

void fit_gentle_cap(FittedSector& sector, const Vector& normal) {
  const GentleTable& table = gentle_table(sector.shape.faces);
  sector.sample_parameters = &table.parameters;
  sector.limit_samples.resize(sector.limit.size());
  sector.nets.resize(sector.limit.size());
  for (std::size_t i = 0; i < sector.limit.size(); ++i) {
    apply_table(table, sector.limit[i].quad().points, sector.limit_samples[i], sector.nets[i]);
  }
  table.fit.join(sector.nets, {normal});
}

}  // namespace fairshell
