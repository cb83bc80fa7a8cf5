// The triangles of a patch and the quads of its filling are both laid over one convex polygon by
// harmonic maps, which cannot fold (Tutte 1963). Each vertex of the quads then lies in a triangle.
#include "fairshell/remesh/quad_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/remesh/arcs.hpp"
#include "fairshell/remesh/filling.hpp"
#include "fairshell/remesh/walk.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::remesh {
namespace {

/// Adds places in the plane for the vertices after those that have one. Each spring is a row, a
/// column and a stiffness, and pulls on its row.
void place_inner_vertices(const Triplets& springs, int count, std::vector<Point>& places) {
  const int fixed = static_cast<int>(places.size());
  FAIRSHELL_ASSERT(count >= fixed);
  Triplets entries;
  PointMatrix inner = PointMatrix::Zero(count - fixed, 3);
  for (const Eigen::Triplet<double>& spring : springs) {
    const int row = spring.row() - fixed;
    FAIRSHELL_ASSERT(spring.row() < count && spring.col() < count);
    if (row < 0) continue;
    entries.emplace_back(row, row, spring.value());
    if (spring.col() < fixed) {
      inner.row(row) += spring.value() * places[spring.col()];
    } else {
      entries.emplace_back(row, spring.col() - fixed, -spring.value());
    }
  }
  Cholesky(sparse_matrix(count - fixed, count - fixed, entries), {}).solve_points(inner);
  for (int row = 0; row < inner.rows(); ++row) places.emplace_back(inner.row(row));
}

/// A convex polygon, whose border is measured in edges of the filling.
class Domain {
 public:
  explicit Domain(const std::vector<int>& sides) : starts_{0} {
    std::partial_sum(sides.begin(), sides.end(), std::back_inserter(starts_));
    const double n = static_cast<double>(sides.size());
    for (std::size_t i = 0; i < starts_.size(); ++i) {
      const double share = n == 5 ? 1.0 * starts_[i] / starts_.back() : static_cast<double>(i) / n;
      corners_.emplace_back(std::cos(2 * pi * share), std::sin(2 * pi * share), 0);
    }
  }

  int perimeter() const { return starts_.back(); }

  Point on_border(double edges) const {
    std::size_t i = 0;
    while (i + 2 < starts_.size() && edges > starts_[i + 1]) ++i;
    const double t = (edges - starts_[i]) / (starts_[i + 1] - starts_[i]);
    return corners_[i] + t * (corners_[i + 1] - corners_[i]);
  }

 private:
  std::vector<int> starts_;
  std::vector<Point> corners_;
};

/// The triangles of a patch in the plane.
class PatchMap {
 public:
  /// `places` are those of the vertices of the patch's loop.
  PatchMap(const Partition& partition, const Patch& patch, std::vector<Point> places)
      : mesh_(partition.mesh()), faces_(patch.faces), places_(std::move(places)) {
    // A vertex is known by the line that starts its sector, since a loop may pass it twice.
    std::unordered_map<int, int> numbers;
    for (const HalfedgeId h : patch.loops[0]) numbers.emplace(h.index(), numbers.size());
    const auto number = [&](HalfedgeId h) {
      if (!partition.on_line(mesh_.from(h))) h = mesh_.outgoing[mesh_.from(h)];
      while (partition.on_line(mesh_.from(h)) && !mesh_.is_line(h)) h = mesh_.next(mesh_.twin(h));
      return numbers.emplace(h.index(), numbers.size()).first->second;
    };
    Triplets springs;
    for (const FaceId f : faces_) {
      const IdRange<HalfedgeId> sides = mesh_.sides(f);
      corners_.push_back({number(sides[0]), number(sides[1]), number(sides[2])});
      for (int k = 0; k < 3; ++k) {
        springs.emplace_back(corners_.back()[k], corners_.back()[(k + 1) % 3],
                             mesh_.cotangent_weight(sides[k]));
      }
    }
    place_inner_vertices(springs, static_cast<int>(numbers.size()), places_);
  }

  Foot lift(const Point& place) const {
    const auto area = [&](int a, int b) {
      return (places_[a].x() - place.x()) * (places_[b].y() - place.y()) -
             (places_[a].y() - place.y()) * (places_[b].x() - place.x());
    };
    std::size_t best = 0;
    Vector weights = -Vector::Ones() * std::numeric_limits<double>::max();
    for (std::size_t i = 0; i < faces_.size() && weights.minCoeff() < 0; ++i) {
      const auto [a, b, c] = corners_[i];
      const Vector areas(area(b, c), area(c, a), area(a, b));
      if (areas.sum() <= 0 || areas.minCoeff() <= weights.minCoeff() * areas.sum()) continue;
      weights = areas / areas.sum();
      best = i;
    }
    Foot foot{mesh_.sides(faces_[best])[0]};
    for (int k = 0; k < 3; ++k)
      foot.point += weights[k] * mesh_.start(mesh_.sides(faces_[best])[k]);
    return foot;
  }

 private:
  const TriangleMesh& mesh_;
  const std::vector<FaceId>& faces_;
  std::vector<std::array<int, 3>> corners_;
  std::vector<Point> places_;
};

class QuadBuilder {
 public:
  explicit QuadBuilder(const Partition& partition)
      : partition_(partition),
        mesh_(partition.mesh()),
        patches_(partition.patches()),
        graph_(arc_graph(partition, patches_)),
        counts_(count_edges(graph_)),
        at_node_(mesh_.points.size()) {}

  QuadMesh build() {
    double quads = 0;
    for (const Outline& outline : graph_.outlines) {
      const std::vector<int> sides = side_counts(outline);
      quads += quads_within({sides.begin(), sides.end()});
    }
    quad_limit.check(static_cast<long long>(quads), "the cage");

    for (const ArcId a : graph_.arcs.ids()) divide_arc(a);
    std::vector<Inside> insides(patches_.size());
    parallel_blocks(static_cast<int>(patches_.size()), 1,
                    [&](int p, int) { insides[p] = fill(p); });
    FaceList faces;
    for (std::size_t p = 0; p < patches_.size(); ++p) {
      std::vector<VertexId> vertices = border_of(graph_.outlines[p]);
      for (const Foot& foot : insides[p].feet)
        vertices.push_back(add_vertex(foot, VertexKind::smooth));
      for (const auto& [a, b, c, d] : insides[p].quads) {
        faces.add({vertices[a], vertices[b], vertices[c], vertices[d]});
      }
    }
    Topology topology(std::move(faces), points_.count());
    result_.cage = Cage(std::move(topology), std::move(points_));
    sharpen();
    return std::move(result_);
  }

 private:
  struct Inside {
    std::vector<std::array<int, 4>> quads;
    std::vector<Foot> feet;
  };

  std::vector<int> side_counts(const Outline& outline) const {
    std::vector<int> sides;
    for (const std::vector<ArcUse>& side : outline) {
      sides.push_back(0);
      for (const ArcUse& use : side) sides.back() += counts_[use.arc];
    }
    return sides;
  }

  VertexId add_vertex(const Foot& foot, VertexKind kind) {
    result_.kinds.add(kind);
    result_.feet.add(foot.halfedge);
    return points_.add(foot.point);
  }

  VertexId vertex_at(VertexId node) {
    if (at_node_[node].valid()) return at_node_[node];
    HalfedgeId foot = mesh_.outgoing[node];
    for (const HalfedgeId h : mesh_.fan(node)) foot = mesh_.is_feature(h) ? h : foot;
    return at_node_[node] = add_vertex({foot, mesh_.points[node]}, mesh_.kinds[node]);
  }

  void divide_arc(ArcId a) {
    const Arc& arc = graph_.arcs[a];
    const VertexKind kind =
        mesh_.is_feature(arc.path[0]) ? VertexKind::on_feature : VertexKind::smooth;
    std::vector<VertexId> vertices{vertex_at(mesh_.from(arc.path.front()))};
    for (int k = 1, i = 0; k < counts_[a]; ++k) {
      const double place = 1.0 * k / counts_[a];
      while (arc.places[i + 1] < place) ++i;
      const double t = (place - arc.places[i]) / (arc.places[i + 1] - arc.places[i]);
      const HalfedgeId h = arc.path[i];
      vertices.push_back(add_vertex({h, mesh_.start(h) + t * mesh_.along(h)}, kind));
    }
    vertices.push_back(vertex_at(mesh_.to(arc.path.back())));
    along_arc_.add(std::move(vertices));
  }

  std::vector<VertexId> border_of(const Outline& outline) const {
    std::vector<VertexId> border;
    for (const std::vector<ArcUse>& side : outline) {
      for (const auto& [arc, reversed] : side) {
        const int count = counts_[arc];
        for (int k = 0; k < count; ++k) border.push_back(along_arc_[arc][reversed ? count - k : k]);
      }
    }
    return border;
  }

  Inside fill(int p) const {
    const std::vector<int> sides = side_counts(graph_.outlines[p]);
    const Domain domain(sides);
    std::vector<Point> loop_places;
    int edges = 0;
    for (const std::vector<ArcUse>& side : graph_.outlines[p]) {
      for (const auto& [arc, reversed] : side) {
        const std::vector<double>& places = graph_.arcs[arc].places;
        for (std::size_t i = 0; i + 1 < places.size(); ++i) {
          const double place = reversed ? 1 - places[places.size() - 1 - i] : places[i];
          loop_places.push_back(domain.on_border(edges + place * counts_[arc]));
        }
        edges += counts_[arc];
      }
    }
    FAIRSHELL_ASSERT(patches_[p].is_disc() && loop_places.size() == patches_[p].loops[0].size());
    const PatchMap map(partition_, patches_[p], std::move(loop_places));

    Filling filling = fill_polygon(sides);
    std::vector<Point> places;
    places.reserve(filling.vertex_count);
    for (int k = 0; k < domain.perimeter(); ++k) places.push_back(domain.on_border(k));
    Triplets springs;
    for (const std::array<int, 4>& quad : filling.quads) {
      for (int k = 0; k < 4; ++k) springs.emplace_back(quad[k], quad[(k + 1) % 4], 1);
    }
    place_inner_vertices(springs, filling.vertex_count, places);
    Inside inside{std::move(filling.quads), {}};
    for (int v = domain.perimeter(); v < filling.vertex_count; ++v)
      inside.feet.push_back(map.lift(places[v]));
    return inside;
  }

  void sharpen() {
    Cage& cage = result_.cage;
    IdVector<VertexId, int> features(cage.points.size(), 0);
    for (const ArcId a : graph_.arcs.ids()) {
      const HalfedgeId first = graph_.arcs[a].path[0];
      if (!mesh_.is_feature(first)) continue;
      const std::vector<VertexId>& vertices = along_arc_[a];
      ++features[vertices.front()];
      ++features[vertices.back()];
      for (int k = 0; mesh_.twin(first).valid() && k < counts_[a]; ++k) {
        for (const HalfedgeId h : cage.topology.fan(vertices[k])) {
          if (cage.topology.to(h) != vertices[k + 1]) continue;
          cage.edge_sharpness[cage.topology.edge(h)] = infinitely_sharp;
        }
      }
    }
    // Where a single crease ends, it fades out.
    for (const VertexId v : cage.points.ids()) {
      if (result_.kinds[v] == VertexKind::corner && features[v] > 1)
        cage.vertex_sharpness[v] = infinitely_sharp;
    }
  }

  const Partition& partition_;
  const TriangleMesh& mesh_;
  std::vector<Patch> patches_;
  ArcGraph graph_;
  IdVector<ArcId, int> counts_;
  IdVector<VertexId, VertexId> at_node_;
  IdVector<ArcId, std::vector<VertexId>> along_arc_;
  IdVector<VertexId, Point> points_;
  QuadMesh result_;
};

}  // namespace

QuadMesh quadrangulate(const Partition& partition) {
  return QuadBuilder(partition).build();
}

}  // namespace fairshell::remesh
