// Remeshing by rounds of splits, collapses, flips and relaxation (Botsch and Kobbelt 2004), with
// edge lengths that follow the curvature. No step can change the topology or move a feature off its
// curve, and each is refused where it would turn a triangle over.
#include "fairshell/remesh/isotropic.hpp"

#include <algorithm>

#include "fairshell/numerics/closest_point.hpp"
#include "fairshell/remesh/curvature.hpp"
#include "fairshell/remesh/walk.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

class Remesher {
 public:
  Remesher(const Reference& reference, double tolerance)
      : reference_(reference.mesh), mesh_(reference.mesh), tolerance_(tolerance) {
    // These give about 7,000 and 140,000 triangles, if all are of one size.
    longest_ = std::sqrt(reference.area / 3000);
    // Under a large tolerance, as few as 700 leave out the roughness that it allows.
    longest_ = std::clamp(5 * tolerance, longest_, std::sqrt(reference.area / 300));
    shortest_ = std::clamp(3 * tolerance, std::sqrt(reference.area / 60'000), longest_ / 2);
  }

  TriangleMesh run(const Progress& progress) {
    constexpr int rounds = 6;
    if (is_dense()) {
      // No edge stays shorter than this, and the curvature of so many would be mostly noise.
      progress.report(0);
      sizes_.assign(mesh_.points.size(), shortest_);
      come_down_to_size();
      update_origins();
    }
    sizes_.assign(mesh_.points.size(), longest_);
    // Curvature can be estimated only once no edge is much longer than the rest.
    for (bool changed = true; changed; flip_edges()) {
      progress.report(0);
      changed = split_long_edges(2);
    }
    for (int round = 0; round < rounds; ++round) {
      progress.report((round + 1.0) / (rounds + 1));
      choose_sizes();
      split_long_edges(4.0 / 3);
      come_down_to_size();
      update_origins();
      relax();
    }
    flip_edges();
    update_origins();
    return std::move(mesh_);
  }

 private:
  /// With more vertices than the shortest edges would leave.
  bool is_dense() const { return mesh_.points.count() > 100'000; }
  double size_of(HalfedgeId h) const { return (sizes_[mesh_.from(h)] + sizes_[mesh_.to(h)]) / 2; }
  double relative_length(HalfedgeId h) const { return mesh_.along(h).norm() / size_of(h); }

  void come_down_to_size() {
    for (int before = 2 * mesh_.points.count(); mesh_.points.count() < 0.7 * before;) {
      before = mesh_.points.count();
      collapse_short_edges();
      flip_edges();
    }
  }

  void choose_sizes() {
    constexpr double growth = 0.4;
    constexpr double most_turn = 0.6;
    const IdVector<VertexId, Eigen::Matrix3d> shapes = shape_operators(mesh_, 1);
    for (const VertexId v : mesh_.vertices()) {
      double curvature = shapes[v].norm();
      if (!mesh_.is_smooth(v)) curvature = std::max(curvature, feature_shape(mesh_, v).curvature);
      // A chord of this length lies half a tolerance from its arc.
      const double size = std::min(std::sqrt(4 * tolerance_ / curvature), most_turn / curvature);
      sizes_[v] = std::clamp(size, shortest_, longest_);
    }
    for (int pass = 0; pass < 3; ++pass) {
      for (const HalfedgeId h : mesh_.halfedges.ids()) {
        double& size = sizes_[mesh_.to(h)];
        size = std::min(size, sizes_[mesh_.from(h)] + growth * mesh_.along(h).norm());
      }
    }
  }

  Point projected(HalfedgeId h, const Point& point) const {
    const HalfedgeId origin = mesh_.halfedges[h].origin;
    return mesh_.is_feature(h) ? nearest_on_feature(reference_, origin, point).point
                               : nearest_on_surface(reference_, origin, point).point;
  }

  /// The longest first, which keeps slivers from multiplying.
  bool split_long_edges(double limit) {
    std::vector<std::pair<double, HalfedgeId>> edges;
    for (const HalfedgeId h : mesh_.halfedges.ids()) {
      if (!mesh_.stands_for_edge(h)) continue;
      const double length = relative_length(h);
      if (length > limit) edges.emplace_back(-length, h);
    }
    std::sort(edges.begin(), edges.end());
    for (const auto& [length, h] : edges) {
      if (relative_length(h) <= limit) continue;
      const Point target = projected(h, mesh_.middle(h));
      sizes_.add(size_of(h));
      const VertexId v = mesh_.from(mesh_.split(h, mesh_.middle(h)));
      if (mesh_.keeps_normals(v, target)) mesh_.points[v] = target;
    }
    return !edges.empty();
  }

  bool may_merge(VertexId lost, VertexId kept, HalfedgeId edge) const {
    if (mesh_.kinds[lost] == VertexKind::corner) return false;
    if (!mesh_.is_smooth(lost) && !mesh_.is_feature(edge)) return false;
    const Point& from = mesh_.points[lost];
    const Point& to = mesh_.points[kept];
    const double size = size_of(edge);
    const double most_gap = std::max(size / 6, std::min(tolerance_, size) / 2);
    bool acceptable = true;
    mesh_.for_each_neighbour(lost, [&](VertexId w, HalfedgeId h) {
      const Point& end = mesh_.points[w];
      if (w == kept) return;
      if ((end - to).norm() > std::max(1.4 * size, 1.05 * (end - from).norm())) acceptable = false;
      if (!mesh_.is_feature(h)) return;
      const Point foot = to + closest_on_segment(from, to, end) * (end - to);
      if ((foot - from).norm() > std::min(most_gap, (end - to).norm() / 5)) acceptable = false;
    });
    if (!acceptable || !mesh_.keeps_normals(lost, to, kept)) return false;
    return !mesh_.is_smooth(lost) || stays_covered(lost, to, most_gap);
  }

  /// Whether the faces round `v` still pass near its place if it moves, so that no tip wears off.
  bool stays_covered(VertexId v, const Point& to, double most_gap) const {
    const Point& from = mesh_.points[v];
    if ((to - from).norm() <= most_gap) return true;
    for (const HalfedgeId h : mesh_.fan(v)) {
      const Point& a = mesh_.points[mesh_.to(h)];
      const Point& b = mesh_.points[mesh_.apex(h)];
      const Vector w = closest_on_triangle(from, to, a, b);
      if ((w[0] * to + w[1] * a + w[2] * b - from).norm() <= most_gap) return true;
    }
    return false;
  }

  void collapse_short_edges() {
    constexpr double limit = 0.75;
    std::vector<std::pair<double, HalfedgeId>> edges;
    for (const HalfedgeId h : mesh_.halfedges.ids()) {
      if (!mesh_.stands_for_edge(h)) continue;
      const double length = relative_length(h);
      if (length < limit) edges.emplace_back(length, h);
    }
    std::sort(edges.begin(), edges.end());
    // Where tiny edges vary smoothly in length, one vertex would take in a whole row of others, and
    // leave slivers that fold. So it takes only a few in each pass.
    constexpr double tiny = 0.15;
    constexpr int most_merged = 8;
    IdVector<VertexId, int> merged(mesh_.points.size(), 1);
    for (const auto& [length, h] : edges) {
      // An edge that has grown meanwhile waits for the next pass, so that sizes stay even.
      if (!mesh_.from(h).valid() || relative_length(h) > std::min(limit, 1.5 * length)) continue;
      const VertexId a = mesh_.from(h);
      const VertexId b = mesh_.to(h);
      if (length < tiny && merged[a] + merged[b] > most_merged) continue;
      const VertexId kept = may_merge(a, b, h) ? b : may_merge(b, a, h) ? a : VertexId();
      if (!kept.valid() || !mesh_.can_collapse(h)) continue;
      mesh_.collapse(h);
      mesh_.points[b] = mesh_.points[kept];
      mesh_.kinds[b] = mesh_.kinds[kept];
      sizes_[b] = sizes_[kept];
      merged[b] += merged[a];
    }
    IdVector<VertexId, double> sizes;
    for (const VertexId former : mesh_.compact()) sizes.add(sizes_[former]);
    sizes_ = std::move(sizes);
  }

  /// By Delaunay's rule, unless that would cut through a ridge or fill a groove.
  bool should_flip(HalfedgeId h) const {
    const Point& a = mesh_.start(h);
    const Point& b = mesh_.points[mesh_.to(h)];
    const Point& c = mesh_.points[mesh_.apex(h)];
    const Point& d = mesh_.points[mesh_.apex(mesh_.twin(h))];
    const Vector left = (a - c).cross(b - c);
    const Vector right = (b - d).cross(a - d);
    const double margin = 1e-3 * left.norm() * right.norm();
    if ((a - c).dot(b - c) * right.norm() + (a - d).dot(b - d) * left.norm() >= -margin)
      return false;
    const Vector first = (d - a).cross(c - a).normalized();
    const Vector second = (c - b).cross(d - b).normalized();
    if (first.dot(second) < std::min(0.7, left.normalized().dot(right.normalized()))) return false;
    const Vector normal = (b - a).cross(c - d).normalized();
    return first.dot(normal) > 0 && second.dot(normal) > 0 &&
           std::abs((c - a).dot(normal)) <= size_of(h) / 8;
  }

  void flip_edges() {
    constexpr int most_passes = 4;
    bool changed = true;
    for (int pass = 0; changed && pass < most_passes; ++pass) {
      changed = false;
      for (const HalfedgeId h : mesh_.halfedges.ids()) {
        if (!mesh_.stands_for_edge(h) || mesh_.is_line(h)) continue;
        if (!should_flip(h) || !mesh_.can_flip(h)) continue;
        mesh_.flip(h);
        changed = true;
      }
    }
  }

  void update_origins() {
    for (const FaceId f : mesh_.faces()) {
      const Point centre = mesh_.centre(f);
      Foot best;
      for (const HalfedgeId h : mesh_.sides(f)) {
        const HalfedgeId origin = mesh_.halfedges[h].origin;
        if (origin == best.halfedge) continue;
        const Foot foot = nearest_on_surface(reference_, origin, centre);
        if (!best.halfedge.valid() || (foot.point - centre).norm() < (best.point - centre).norm()) {
          best = foot;
        }
      }
      for (const HalfedgeId h : mesh_.sides(f)) {
        HalfedgeId& origin = mesh_.halfedges[h].origin;
        origin = mesh_.is_feature(h)
                     ? nearest_on_feature(reference_, origin, mesh_.middle(h)).halfedge
                     : best.halfedge;
      }
    }
  }

  void relax() {
    for (const VertexId v : mesh_.vertices()) {
      if (mesh_.kinds[v] == VertexKind::corner) continue;
      Vector move = Vector::Zero();
      double total = 0;
      HalfedgeId guide;
      mesh_.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
        if (!mesh_.is_smooth(v) && !mesh_.is_feature(h)) return;
        move += (mesh_.points[w] - mesh_.points[v]) / sizes_[w];
        total += 1 / sizes_[w];
        guide = h;
      });
      if (mesh_.is_smooth(v)) move -= move.dot(mesh_.normal(v)) * mesh_.normal(v);
      const Point target = projected(guide, mesh_.points[v] + 0.8 * move / total);
      if (mesh_.keeps_normals(v, target) && stays_covered(v, target, sizes_[v] / 10))
        mesh_.points[v] = target;
    }
  }

  const TriangleMesh& reference_;
  TriangleMesh mesh_;
  double tolerance_;
  double shortest_ = 0;
  double longest_ = 0;
  /// The length that edges should have at each vertex.
  IdVector<VertexId, double> sizes_;
};

}  // namespace

TriangleMesh isotropic_mesh(const Reference& reference, double tolerance,
                            const Progress& progress) {
  return Remesher(reference, tolerance).run(progress);
}

}  // namespace fairshell::remesh
