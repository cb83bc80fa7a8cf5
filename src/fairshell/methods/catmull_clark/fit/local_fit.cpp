// The fit of the whole cage wants every gap small, so at a crack or a knife edge it presses the two
// sides together until they cross. Here a gap costs little until it nears the tolerance, and that
// room goes to keeping the quads in shape. Where the reference has a wall or a gap much thinner
// than the tolerance, the two sides are aimed apart.
//
// Each round matches the surface and the reference by a search in space, and then descends on one
// objective, so that no step can make things worse. The cost of leaving the tolerance grows from
// round to round, which draws the surface into a crack gradually.
#include "fairshell/methods/catmull_clark/fit/local_fit.hpp"

#include <algorithm>

#include <Eigen/LU>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/fit/distortion.hpp"
#include "fairshell/methods/catmull_clark/fit/fairing.hpp"
#include "fairshell/methods/catmull_clark/fit/sampling.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/numerics/quasi_newton.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::fit {
namespace {

// On the scale of FairingTerm.
constexpr double closeness_weight = 0.5 / 16;
/// Of the part of a gap that lies beyond the band.
constexpr double first_excess_weight = 0.2;
constexpr double most_excess_weight = 200;
/// Holds each point back in a round, since the matches are good only near where it started.
constexpr double inertia_weight = 0.02;

// Factors on the closeness of one sample.
/// A crease has four samples to a quad, and not sixteen.
constexpr double crease_factor = 4;
/// Two sheets may touch at only a few samples.
constexpr double contact_factor = 10;

// In tolerances:
/// The band within which a gap costs little, at a first mending and at the least.
constexpr double widest_band = 0.75;
constexpr double narrowest_band = 0.6;
constexpr double bearable_excess = 0.1;
/// The fairing of larger quads would overpower the other terms, and squash their small neighbours.
constexpr double largest_faired_quad = 4;
/// Smoothing that moves a point further could take it through a wall.
constexpr double farthest_smoothing = 3;
/// At first it keeps this near to the reference, or it would close a small bore.
constexpr double first_leeway = 0.4;
/// To this a thinner wall or crack is widened.
constexpr double least_thickness = 0.7;

IdVector<VertexId, remesh::VertexKind> kinds_of(const Cage& cage) {
  const Sharpness sharpness = sharpness_of(cage);
  IdVector<VertexId, remesh::VertexKind> kinds;
  for (const VertexId v : cage.points.ids()) {
    const VertexRule rule = final_rule(cage.topology, sharpness, v);
    kinds.add(rule == VertexRule::smooth   ? remesh::VertexKind::smooth
              : rule == VertexRule::crease ? remesh::VertexKind::on_feature
                                           : remesh::VertexKind::corner);
  }
  return kinds;
}

Draft subdivided(const Draft& draft) {
  Draft fine{refine(draft.cage), {}};
  for (const Draft::Quad& quad : draft.quads) fine.quads.insert(fine.quads.end(), 4, quad);
  return fine;
}

/// That of the first subdivision, since a sound surface with long quads may have a cage that is
/// turned over.
Distortion distortion_of(const Draft& halved, const std::vector<FaceId>& quads,
                         const std::vector<FaceId>& tangled, double tolerance) {
  const std::vector<VertexId> all = vertices_of(halved.cage.topology, quarters_of(quads));
  const std::vector<VertexId> unsound = vertices_of(halved.cage.topology, quarters_of(tangled));
  std::vector<VertexId> sound;
  std::set_difference(all.begin(), all.end(), unsound.begin(), unsound.end(),
                      std::back_inserter(sound));
  return {halved, all, sound, tolerance};
}

class LocalFitter {
 public:
  LocalFitter(LocalProblem& problem, const Goal& goal)
      : problem_(problem),
        cage_(problem.draft.cage),
        goal_(goal),
        kinds_(kinds_of(cage_)),
        fairing_(cage_, kinds_, largest_faired_quad * goal.tolerance),
        moving_(faces_round(cage_.topology, widened(cage_.topology, problem.free, 1))),
        halved_(subdivided(problem.draft)),
        sampling_(cage_, halved_.cage, moving_),
        distortion_(distortion_of(halved_, moving_, faces_round(cage_.topology, problem.tangled),
                                  goal.tolerance)),
        samples_(sampling_.is_smooth.size()),
        matches_(problem.targets.size()) {
    int misses = 0;
    for (const Draft::Quad& quad : problem.draft.quads) {
      misses = std::max(misses, quad.misses);
      faults_ = std::max(faults_, quad.faults);
    }
    // A gap that outlasts mending may peak between the samples.
    band_ = std::max(widest_band - 0.05 * std::max(0, misses - 1), narrowest_band) * goal.tolerance;
  }

  void run() {
    constexpr int most_rounds = 16;
    const int least_rounds = problem_.tangled.empty() && !problem_.touches ? 3 : 6;
    smooth_tangles();
    for (int round = 0; round < most_rounds; ++round) {
      start_ = as_matrix(cage_.points);
      as_matrix(halved_.cage.points) = halved_start_ = sampling_.halved(start_);
      distortion_.update();
      const double gap = match();
      if (round >= least_rounds && gap < band_ + bearable_excess * goal_.tolerance &&
          distortion_.is_slight(halved_start_))
        return;
      step();
      excess_weight_ = std::min(1.8 * excess_weight_, most_excess_weight);
    }
  }

 private:
  struct Sample {
    /// The nearest point of the reference, and the direction in which the gap is measured.
    Point foot;
    Vector axis;
    int triangle = 0;
    /// Where the sample should lie: on the nearest part that faces as the surface does, or on the
    /// nearest crease. Again with a direction, and with a factor on its weight.
    Point aim;
    Vector normal;
    double factor = 0;
    /// How far that lies in front of the reference's other side, if that is near.
    std::optional<double> thickness;
  };

  /// Laplacian smoothing undoes curls that no descent would. It is stronger for a tangle that has
  /// outlasted mending.
  void smooth_tangles() {
    const int sweeps = faults_ > 1 ? 40 : 8;
    const double reach = farthest_smoothing * goal_.tolerance;
    const Sharpness sharpness = sharpness_of(cage_);
    const IdVector<VertexId, Point> first = cage_.points;
    const double leeway = faults_ <= 3 ? first_leeway * goal_.tolerance : reach;
    IdVector<VertexId, double> leeways(first.size());
    for (const VertexId v : problem_.tangled)
      leeways[v] = std::max(leeway, goal_.tree.nearest(first[v]).distance);
    int guess = 0;
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (const VertexId v : problem_.tangled) {
        if (cage_.vertex_sharpness[v] > 0) continue;
        const bool on_feature = kinds_[v] == remesh::VertexKind::on_feature;
        const Eigen::Matrix3d freedom = freedom_of(problem_.draft, v);
        Vector sum = Vector::Zero();
        int count = 0;
        for_each_spoke(cage_.topology, v, [&](const Spoke& spoke) {
          if (on_feature && sharpness.edges[spoke.edge] == 0) return;
          sum += cage_.points[spoke.tip] - cage_.points[v];
          ++count;
        });
        Point point = cage_.points[v] + freedom * sum / (2 * count);
        const TriangleTree::Nearest nearest = goal_.tree.nearest(point, guess);
        guess = nearest.triangle;
        if (nearest.distance > leeways[v])
          point += (1 - leeways[v] / nearest.distance) * freedom * (place_of(nearest) - point);
        const Vector move = point - first[v];
        cage_.points[v] = first[v] + reach / std::max(reach, move.norm()) * move;
      }
    }
  }

  Point place_of(const TriangleTree::Nearest& nearest) const {
    return goal_.tree.triangles().at(nearest.triangle, nearest.weights);
  }
  Vector normal_at(const TriangleTree::Nearest& nearest) const {
    return goal_.reference.mesh.normal(FaceId(nearest.triangle));
  }

  /// A sample on a crease has no normal. `inward` leads from it to between the crease's sides.
  Sample match_sample(const Point& point, const Vector& normal, const Vector& inward,
                      int guess) const {
    // The cosine between the two sides of what counts as a wall or a crack.
    constexpr double opposed = -0.7;
    const double tolerance = goal_.tolerance;
    const TriangleTree::Nearest nearest = goal_.tree.nearest(point, guess);
    Sample sample{place_of(nearest), normal_at(nearest), nearest.triangle, point, normal, 0, {}};
    if (nearest.distance > band_ / 2) sample.axis = (point - sample.foot).normalized();
    if (normal.isZero()) {
      if (!goal_.features) return sample;
      const TriangleTree::Nearest on = goal_.features->nearest(point);
      if (on.distance > 3 * tolerance) return sample;
      sample.aim = goal_.features->triangles().at(on.triangle, on.weights);
      // Two knife edges may touch at their tips.
      if (problem_.touches) sample.aim += least_thickness / 2 * tolerance * inward;
      sample.normal = (point - sample.aim).normalized();
      sample.factor = crease_factor;
      return sample;
    }
    const auto facing =
        normal_at(nearest).dot(normal) > 0
            ? nearest
            : goal_.tree.nearest_facing(point, normal, nearest.distance + 2 * tolerance);
    if (!facing) return sample;
    sample.aim = place_of(*facing);
    sample.normal = normal_at(*facing);
    sample.factor = std::pow(sample.normal.dot(normal), 2);
    const auto other =
        goal_.tree.nearest_facing(sample.aim, -sample.normal, least_thickness * tolerance);
    if (other && normal_at(*other).dot(sample.normal) < opposed)
      sample.thickness = (sample.aim - place_of(*other)).dot(sample.normal);
    return sample;
  }

  void aim_thin_parts_apart() {
    // The two sides of a tangent may cross by this much in the reference itself. Then the
    // surroundings tell a wall from a crack.
    const double doubtful = 0.1 * goal_.tolerance;
    double sum = 0;
    for (const Sample& sample : samples_) sum += sample.thickness.value_or(0);
    for (Sample& sample : samples_) {
      if (!sample.thickness) continue;
      const double own = *sample.thickness;
      const double wanted =
          std::copysign(least_thickness * goal_.tolerance, std::abs(own) > doubtful ? own : sum);
      sample.aim += (wanted - own) / 2 * sample.normal;
      if (problem_.touches) sample.factor *= contact_factor;
    }
  }

  /// Returns the largest gap.
  double match() {
    const PointMatrix places = sampling_.places(halved_start_);
    IndexedTriangles surface{std::vector<Point>(samples_.size()), sampling_.triangles};
    as_matrix(surface.points) = places;
    std::vector<Vector> normals(samples_.size(), Vector::Zero());
    std::vector<Vector> inwards = normals;
    for (const std::array<int, 3>& corners : surface.corners) {
      const Point& first = surface.points[corners[0]];
      const Vector area =
          (surface.points[corners[1]] - first).cross(surface.points[corners[2]] - first);
      for (const int i : corners) {
        if (sampling_.is_smooth[i]) normals[i] += area;
      }
      for (int k = 0; k < 3; ++k) {
        const int from = corners[k];
        const int to = corners[(k + 1) % 3];
        if (sampling_.is_smooth[from] || sampling_.is_smooth[to]) continue;
        inwards[from] += area.cross(surface.points[to] - surface.points[from]).normalized() / 2;
      }
    }
    parallel_blocks(static_cast<int>(samples_.size()), 1024, [&](int first, int last) {
      for (int i = first; i < last; ++i)
        samples_[i] = match_sample(surface.points[i], normals[i].normalized(), inwards[i],
                                   samples_[i].triangle);
    });
    aim_thin_parts_apart();
    double largest = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i)
      largest = std::max(largest, (surface.points[i] - samples_[i].foot).norm());

    const TriangleTree tree(std::move(surface));
    pulling_.clear();
    for (std::size_t i = 0; i < matches_.size(); ++i) {
      matches_[i] = tree.nearest(problem_.targets[i], matches_[i].triangle);
      largest = std::max(largest, matches_[i].distance);
      if (matches_[i].distance > band_ / 2) pulling_.push_back(i);
    }
    return largest;
  }

  /// Calls visit(sample, gap, direction, weight) for each weighted square, and returns their sum.
  template <class Visit>
  double weigh_gaps(const PointMatrix& places, const Visit& visit) const {
    double sum = 0;
    const auto add = [&](int sample, double share, double gap, const Vector& axis, double weight) {
      sum += share * weight * gap * gap;
      visit(sample, gap, axis, share * weight);
    };
    for (int i = 0; i < places.rows(); ++i) {
      const Sample& sample = samples_[i];
      const Point place = places.row(i);
      add(i, sample.factor, (place - sample.aim).dot(sample.normal), sample.normal,
          closeness_weight);
      const double gap = (place - sample.foot).dot(sample.axis);
      if (std::abs(gap) > band_)
        add(i, 1, gap - std::copysign(band_, gap), sample.axis, excess_weight_);
    }
    for (const std::size_t i : pulling_) {
      const std::array<int, 3>& corners = sampling_.triangles[matches_[i].triangle];
      const Vector& shares = matches_[i].weights;
      Vector gap = -problem_.targets[i];
      for (int k = 0; k < 3; ++k) gap += shares[k] * places.row(corners[k]);
      const double length = gap.norm();
      for (int k = 0; length > band_ && k < 3; ++k)
        add(corners[k], shares[k], length - band_, gap / length, excess_weight_);
    }
    return sum;
  }

  /// The inverse of a rough diagonal of the Hessian, within the directions that are free.
  std::vector<Eigen::Matrix3d> compliances() const {
    // About the ratio of the sum of a stencil's squares to its sum.
    constexpr double concentration = 0.25;
    std::array<PointMatrix, 3> rows;
    rows.fill(PointMatrix::Zero(static_cast<Eigen::Index>(samples_.size()), 3));
    weigh_gaps(sampling_.places(halved_start_),
               [&](int i, double, const Vector& axis, double weight) {
                 for (int k = 0; k < 3; ++k)
                   rows[k].row(i) += concentration * weight * axis[k] * axis;
               });
    std::vector<Eigen::Matrix3d> blocks(halved_start_.rows(), Eigen::Matrix3d::Zero());
    distortion_.add_stiffness(halved_start_, blocks);
    for (int k = 0; k < 3; ++k) {
      rows[k] = sampling_.onto_halved(rows[k]);
      for (int i = 0; i < rows[k].rows(); ++i)
        rows[k].row(i) += concentration / 2 * blocks[i].row(k);
      rows[k] = sampling_.onto_cage(rows[k]);
    }
    std::vector<Eigen::Matrix3d> inverses(cage_.points.size(), Eigen::Matrix3d::Zero());
    for (const VertexId v : problem_.free) {
      Eigen::Matrix3d block =
          (inertia_weight + fairing_.stiffness_at(v)) * Eigen::Matrix3d::Identity();
      for (int k = 0; k < 3; ++k) block.row(k) += rows[k].row(v.index());
      const Eigen::Matrix3d free = freedom_of(problem_.draft, v);
      block = free * block * free + (Eigen::Matrix3d::Identity() - free);
      inverses[v.index()] = free * block.inverse() * free / 2;
    }
    return inverses;
  }

  void step() {
    constexpr int most_steps = 20;
    const Eigen::VectorXd unfairness = fairing_.changes_wanted();
    const auto objective = [&](const PointMatrix& points, PointMatrix& gradient) {
      const PointMatrix halved = sampling_.halved(points);
      const PointMatrix places = sampling_.places(halved);
      PointMatrix pulls = PointMatrix::Zero(places.rows(), 3);
      double value = weigh_gaps(places, [&](int i, double gap, const Vector& axis, double weight) {
        pulls.row(i) += 2 * weight * gap * axis;
      });
      const PointMatrix move = points - start_;
      gradient = sampling_.onto_halved(pulls);
      value += distortion_.value(halved, gradient);
      gradient = sampling_.onto_cage(gradient) + 2 * inertia_weight * move;
      return value + inertia_weight * move.squaredNorm() +
             fairing_.value(unfairness, move, gradient);
    };
    const std::vector<Eigen::Matrix3d> inverses = compliances();
    const auto precondition = [&](PointMatrix& gradient) {
      for (int v = 0; v < gradient.rows(); ++v)
        gradient.row(v) = inverses[v] * Vector(gradient.row(v));
    };
    PointMatrix points = start_;
    descend(objective, precondition, most_steps, points);
    for (const VertexId v : problem_.free) cage_.points[v] = points.row(v.index());
  }

  LocalProblem& problem_;
  Cage& cage_;
  const Goal& goal_;
  IdVector<VertexId, remesh::VertexKind> kinds_;
  FairingTerm fairing_;
  /// The quads whose surface depends on the free vertices.
  std::vector<FaceId> moving_;
  Draft halved_;
  Sampling sampling_;
  Distortion distortion_;
  std::vector<Sample> samples_;
  /// For each target, and those that are far enough to matter in this round.
  std::vector<TriangleTree::Nearest> matches_;
  std::vector<std::size_t> pulling_;
  /// The cage's points at the start of the round.
  PointMatrix start_;
  PointMatrix halved_start_;
  int faults_ = 0;
  double band_ = 0;
  double excess_weight_ = first_excess_weight;
};

}  // namespace

void fit_locally(LocalProblem& problem, const Goal& goal) {
  LocalFitter(problem, goal).run();
}

}  // namespace fairshell::fit
