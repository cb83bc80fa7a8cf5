// Every semi-sharp crease is made infinitely sharp on trial, and the two limits are compared along
// it. A crease that moves too far is made round again. That changes the creases which meet it, so
// those are measured anew, until none is dropped.
#include "fairshell/methods/catmull_clark/conversion/sharpen.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "fairshell/methods/catmull_clark/conversion/nearest_point.hpp"
#include "fairshell/methods/catmull_clark/rules/sectors.hpp"
#include "fairshell/support/disjoint_sets.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// The rest is left for the caps at the ends of a sharpened crease.
constexpr double share_of_tolerance = 0.9;
/// Keeps the samples beside the ends apart from those at the quarters.
constexpr double widest_rounding = 0.125;

/// Sharpening moves the limit most on the crease itself, so that is where it is measured.
struct CreaseSample {
  EdgeId edge;
  double t = 0;
  Point sharp_point = Point::Zero();
  /// From the round limit at the same parameter.
  double shift = 0;
};

struct Candidate {
  EdgeId edge;
  /// The least edge of its crease.
  int crease = 0;
  std::vector<CreaseSample> samples = {};
};

DisjointSets creases_of(const Topology& topology, const Sharpness& sharpness) {
  DisjointSets creases(topology.edge_count());
  std::vector<int> edges;
  for (const VertexId v : topology.vertices()) {
    edges.clear();
    for (const HalfedgeId h : topology.fan(v)) {
      const EdgeId e = topology.edge(h);
      if (is_semi_sharp(sharpness.edges[e])) edges.push_back(e.index());
    }
    // Under Chaikin's rule, to sharpen one edge of a junction would change the others.
    if (edges.size() != 2 && sharpness.rule == CreaseRule::uniform) continue;
    for (const int edge : edges) creases.unite(edges[0], edge);
  }
  return creases;
}

/// The middle alone rules out most creases. The ends are left for later, because their shift also
/// depends on which of the other creases there are sharpened.
enum class Sampling { middle, whole };

std::vector<double> sample_parameters(Sampling sampling, double sharpness) {
  if (sampling == Sampling::middle) return {0.5};
  const double rounding = std::min(std::exp2(-sharpness), widest_rounding);
  return {0, rounding, 0.25, 0.5, 0.75, 1 - rounding, 1};
}

class Sharpener {
 public:
  Sharpener(const ExactLimit& round, std::vector<Candidate> candidates)
      : round_(round),
        topology_(round.cage().topology),
        cage_(round.cage()),
        candidates_(std::move(candidates)) {
    for (const Candidate& candidate : candidates_) {
      cage_.edge_sharpness[candidate.edge] = infinitely_sharp;
    }
  }

  bool empty() const { return candidates_.empty(); }

  /// Of the candidates whose samples are out of date.
  void measure(Sampling sampling) {
    const ExactLimit sharp(cage_);
    parallel_for(IdRange<EdgeId>(0, static_cast<int>(candidates_.size())), [&](EdgeId index) {
      Candidate& candidate = candidates_[index.index()];
      if (candidate.samples.size() > 1) return;
      candidate.samples.clear();
      for (const double t : sample_parameters(sampling, round_.sharpness().edges[candidate.edge])) {
        const ChartPoint at =
            round_.charts().on_halfedge(topology_, topology_.halfedge(candidate.edge), t);
        const Point point = sharp.frame(at).position;
        candidate.samples.push_back(
            {candidate.edge, t, point, (point - round_.frame(at).position).norm()});
      }
    });
  }

  /// Makes the creases that shift further round again. False if there are none.
  bool drop_beyond(double largest_shift) {
    std::vector<bool> dropped(topology_.edge_count(), false);
    for (const Candidate& candidate : candidates_) {
      for (const CreaseSample& sample : candidate.samples) {
        if (sample.shift > largest_shift) dropped[candidate.crease] = true;
      }
    }
    const auto is_dropped = [&](const Candidate& c) -> bool { return dropped[c.crease]; };
    if (std::none_of(candidates_.begin(), candidates_.end(), is_dropped)) return false;

    IdVector<VertexId, bool> changed(topology_.vertex_count(), false);
    for (const Candidate& candidate : candidates_) {
      if (!is_dropped(candidate)) continue;
      cage_.edge_sharpness[candidate.edge] = round_.cage().edge_sharpness[candidate.edge];
      for (const VertexId v : ends(candidate.edge)) changed[v] = true;
    }
    candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(), is_dropped),
                      candidates_.end());
    for (Candidate& candidate : candidates_) {
      const auto [from, to] = ends(candidate.edge);
      if (changed[from] || changed[to]) candidate.samples.clear();
    }
    return true;
  }

  SharpenedCage finish() {
    std::vector<CreaseSample> samples;
    for (const Candidate& candidate : candidates_) {
      samples.insert(samples.end(), candidate.samples.begin(), candidate.samples.end());
    }
    std::sort(samples.begin(), samples.end(), [](const CreaseSample& a, const CreaseSample& b) {
      return std::tie(b.shift, a.edge, a.t) < std::tie(a.shift, b.edge, b.t);
    });
    const Sharpness sharpness = sharpness_of(cage_);
    SharpenedCage result{std::move(cage_), static_cast<int>(candidates_.size()), 0, {}};
    result.shifts.assign(topology_.vertex_count(), 0.0);
    for (const CreaseSample& sample : samples) {
      const VertexId end = ends(sample.edge)[sample.t < 0.5 ? 0 : 1];
      const bool near_cap = sample.t != 0.5 && needs_cap(topology_, sharpness, end);
      double& worst = near_cap ? result.shifts[end] : result.max_deviation;
      // Beside a cap, a shift is known well enough once it is small beside the largest.
      const double near_enough = std::max(worst, result.max_deviation / 4);
      worst = std::max(worst, distance(sample, near_enough));
      result.max_deviation = std::max(result.max_deviation, worst);
    }
    return result;
  }

 private:
  std::array<VertexId, 2> ends(EdgeId e) const {
    return {topology_.from(topology_.halfedge(e)), topology_.to(topology_.halfedge(e))};
  }

  /// To the round limit, in any chart that holds the sample's parameter.
  double distance(const CreaseSample& sample, double near_enough) const {
    double least = sample.shift;
    const auto search = [&](HalfedgeId h, double t) {
      const ChartPoint at = round_.charts().on_halfedge(topology_, h, t);
      const auto chart = [&](double u, double v) { return round_.frame({at.chart, u, v}); };
      if (least <= near_enough) return;
      least = std::min(least,
                       nearest_point(chart, sample.sharp_point, at.u, at.v, near_enough).distance);
    };
    if (sample.t == 0 || sample.t == 1) {
      for (const HalfedgeId h : topology_.fan(ends(sample.edge)[sample.t == 0 ? 0 : 1]))
        search(h, 0);
    } else {
      search(topology_.halfedge(sample.edge), sample.t);
      search(topology_.twin(topology_.halfedge(sample.edge)), 1 - sample.t);
    }
    return least;
  }

  const ExactLimit& round_;
  const Topology& topology_;
  Cage cage_;
  std::vector<Candidate> candidates_;
};

}  // namespace

std::optional<SharpenedCage> sharpen_creases(const ExactLimit& limit, double tolerance) {
  const Topology& topology = limit.cage().topology;
  std::vector<Candidate> candidates;
  for (const EdgeId e : topology.edges()) {
    if (is_semi_sharp(limit.sharpness().edges[e])) candidates.push_back({e});
  }
  if (candidates.empty()) return {};
  DisjointSets creases = creases_of(topology, limit.sharpness());
  for (Candidate& candidate : candidates) candidate.crease = creases.find(candidate.edge.index());

  Sharpener sharpener(limit, std::move(candidates));
  sharpener.measure(Sampling::middle);
  sharpener.drop_beyond(share_of_tolerance * tolerance);
  do {
    if (sharpener.empty()) return {};
    sharpener.measure(Sampling::whole);
  } while (sharpener.drop_beyond(share_of_tolerance * tolerance));
  return sharpener.finish();
}

}  // namespace fairshell
