// Each piece is sampled on a grid, whose triangles also serve to find the piece that is nearest to
// a point of the mesh; Newton's method then finds the point within it. Distances from the mesh peak
// at its vertices and along its edges, and those from the surface anywhere.
#include "fairshell/quality/mesh_distance.hpp"

#include <algorithm>

#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

using Parameters = Eigen::Vector2d;

/// Samples below this share of the highest are too low to hide the summit.
constexpr double share_to_climb = 0.75;

struct Peak {
  double distance = 0;
  Point on_surface = Point::Zero();
  int grid = 0;
};

struct SampleGrid {
  const BezierPatch* patch;
  FaceId face;
  int columns;
  int rows;
};

/// Pattern search for the highest value in the unit square, with first steps of this size.
template <class Height>
Peak climb(Parameters at, Parameters step, const Height& height) {
  constexpr int halvings = 5;
  constexpr int most_moves = 24;
  Peak best = height(at);
  for (int move = 0, halved = 0; halved < halvings && move < most_moves; ++move) {
    const Parameters centre = at;
    for (int k = 0; k < 9; ++k) {
      const int column = k % 3 - 1;
      const int row = k / 3 - 1;
      const Parameters trial =
          (centre + step.cwiseProduct(Parameters(column, row))).cwiseMax(0).cwiseMin(1);
      if (trial == centre) continue;
      const Peak peak = height(trial);
      if (peak.distance > best.distance) std::tie(best, at) = std::pair(peak, trial);
    }
    if (at != centre) continue;
    step /= 2;
    ++halved;
  }
  return best;
}

/// A point of a piece, from which to go on to others.
struct Place {
  int grid;
  Parameters at;
  Frame frame;

  bool is_inside() const { return at.minCoeff() > 0 && at.maxCoeff() < 1; }
};

/// Gauss-Newton steps, held within the patch.
void move_towards(const Point& point, const BezierPatch& patch, int most_steps, Place& place) {
  const Frame& frame = place.frame;
  for (int step = 0; step < most_steps; ++step) {
    Parameters at = place.at;
    const Vector gap = point - frame.position;
    const double uu = frame.du.squaredNorm();
    const double uv = frame.du.dot(frame.dv);
    const double vv = frame.dv.squaredNorm();
    const double gu = gap.dot(frame.du);
    const double gv = gap.dot(frame.dv);
    if (!(uu * vv > uv * uv) || gu * gu / uu + gv * gv / vv < 1e-3 * gap.squaredNorm()) break;
    const double u = std::clamp(at.x() + (vv * gu - uv * gv) / (uu * vv - uv * uv), 0.0, 1.0);
    const double v = std::clamp(at.y() + (gv - uv * (u - at.x())) / vv, 0.0, 1.0);
    at = {std::clamp(at.x() + (gu - uv * (v - at.y())) / uu, 0.0, 1.0), v};
    const Frame next = patch.frame(at.x(), at.y());
    if ((point - next.position).squaredNorm() >= gap.squaredNorm()) break;
    place.at = at;
    place.frame = next;
  }
}

class DistanceGauge {
 public:
  DistanceGauge(const PatchSurface& surface, const TriangleTree& mesh, double spacing)
      : mesh_(mesh), spacing_(spacing), samples_(sample(surface)) {
    result_.of_face.assign(surface.topology.face_count(), 0.0);
  }

  MeshDistance measure(const Progress& progress) {
    progress.report(0.2);
    measure_from_surface();
    progress.report(0.6);
    measure_from_vertices();
    measure_from_edges();
    return std::move(result_);
  }

 private:
  int steps_along(const BezierPatch& patch, int axis) const {
    constexpr double most_steps = 64;
    // The chords must follow the piece closely enough to tell which piece is nearest.
    const double sagitta = spacing_ / 20;
    const int degree = axis == 0 ? patch.degree_u() : patch.degree_v();
    double steps = 1;
    for (const int row : {0, axis == 0 ? patch.degree_v() : patch.degree_u()}) {
      const auto pole = [&](int i) { return axis == 0 ? patch.pole(i, row) : patch.pole(row, i); };
      steps = std::max(steps, (pole(degree) - pole(0)).norm() / spacing_);
      for (int i = 1; i < degree; ++i) {
        const double bend =
            degree * (degree - 1) * (pole(i + 1) - 2 * pole(i) + pole(i - 1)).norm();
        steps = std::max(steps, std::sqrt(bend / (8 * sagitta)));
      }
    }
    return static_cast<int>(std::ceil(std::min(steps, most_steps)));
  }

  IndexedTriangles sample(const PatchSurface& surface) {
    IndexedTriangles triangles;
    for (const ChartId chart : surface.charts.ids()) {
      for (const Piece& piece : surface.pieces[chart]) {
        // A piece needs samples inside, unless it is a small part of its chart.
        const auto steps = [&](int axis, double extent) {
          return std::max(steps_along(piece.patch, axis), static_cast<int>(std::ceil(3 * extent)));
        };
        const SampleGrid grid{&piece.patch, surface.charts.face(chart),
                              steps(0, piece.domain.width()), steps(1, piece.domain.height())};
        for (int j = 0; j <= grid.rows; ++j) {
          for (int i = 0; i <= grid.columns; ++i) {
            const int here = static_cast<int>(parameters_.size());
            const int below = here - grid.columns - 1;
            parameters_.emplace_back(1.0 * i / grid.columns, 1.0 * j / grid.rows);
            grid_of_.push_back(static_cast<int>(grids_.size()));
            if (i == 0 || j == 0) continue;
            triangles.corners.insert(triangles.corners.end(),
                                     {{below - 1, below, here}, {below - 1, here, here - 1}});
          }
        }
        grids_.push_back(grid);
      }
    }
    triangles.points.resize(parameters_.size());
    parallel_blocks(static_cast<int>(parameters_.size()), 4096, [&](int first, int last) {
      for (int i = first; i < last; ++i) {
        triangles.points[i] =
            grids_[grid_of_[i]].patch->position(parameters_[i].x(), parameters_[i].y());
      }
    });
    return triangles;
  }

  void enter(const Peak& peak) {
    double& of_face = result_.of_face[grids_[peak.grid].face];
    of_face = std::max(of_face, peak.distance);
    if (peak.distance <= result_.largest) return;
    result_.largest = peak.distance;
    result_.largest_at = peak.on_surface;
  }

  void measure_from_surface() {
    const IndexedTriangles& samples = samples_.triangles();
    std::vector<double> distances(samples.points.size());
    parallel_blocks(static_cast<int>(distances.size()), 4096, [&](int first, int last) {
      TriangleTree::Nearest nearest;
      for (int i = first; i < last; ++i) {
        nearest = mesh_.nearest(samples.points[i], nearest.triangle);
        distances[i] = nearest.distance;
      }
    });
    double area = 0;
    double squares = 0;
    std::vector<bool> is_highest(distances.size(), true);
    for (const std::array<int, 3>& corners : samples.corners) {
      const auto [a, b, c] = corners;
      const double own = (samples.points[b] - samples.points[a])
                             .cross(samples.points[c] - samples.points[a])
                             .norm();
      area += 3 * own;
      for (const int v : corners) {
        squares += own * distances[v] * distances[v];
        if (distances[v] < std::max({distances[a], distances[b], distances[c]}))
          is_highest[v] = false;
      }
    }
    result_.root_mean_square = std::sqrt(squares / area);

    const int count = static_cast<int>(distances.size());
    for (int i = 0; i < count; ++i) enter({distances[i], samples.points[i], grid_of_[i]});
    std::vector<int> starts;
    for (int i = 0; i < count; ++i) {
      if (is_highest[i] && is_worth_climbing(distances[i])) starts.push_back(i);
    }
    climb_from(starts, [&](int i) {
      const SampleGrid& grid = grids_[grid_of_[i]];
      int guess = 0;
      return climb(parameters_[i], {0.5 / grid.columns, 0.5 / grid.rows},
                   [&](const Parameters& at) {
                     const Point point = grid.patch->position(at.x(), at.y());
                     const TriangleTree::Nearest nearest = mesh_.nearest(point, guess);
                     guess = nearest.triangle;
                     return Peak{nearest.distance, point, grid_of_[i]};
                   });
    });
  }

  bool is_worth_climbing(double distance) const {
    return distance > std::max(share_to_climb * result_.largest, 1e-6 * spacing_);
  }

  template <class Start, class Climb>
  void climb_from(const std::vector<Start>& starts, const Climb& summit_of) {
    std::vector<Peak> peaks(starts.size());
    parallel_blocks(static_cast<int>(starts.size()), 8, [&](int first, int last) {
      for (int i = first; i < last; ++i) peaks[i] = summit_of(starts[i]);
    });
    for (const Peak& peak : peaks) enter(peak);
  }

  Place nearest_place(const Point& point, int& guess) const {
    constexpr int newton_steps = 4;
    const TriangleTree::Nearest nearest = samples_.nearest(point, guess);
    guess = nearest.triangle;
    const std::array<int, 3>& corners = samples_.triangles().corners[guess];
    Parameters at = Parameters::Zero();
    for (int k = 0; k < 3; ++k) at += nearest.weights[k] * parameters_[corners[k]];
    const int grid = grid_of_[corners[0]];
    Place place{grid, at, grids_[grid].patch->frame(at.x(), at.y())};
    move_towards(point, *grids_[grid].patch, newton_steps, place);
    return place;
  }

  static Peak peak_at(const Place& place, const Point& point) {
    return {(place.frame.position - point).norm(), place.frame.position, place.grid};
  }

  /// Most vertices of a dense mesh need no search: one step from the last foot shows that they lie
  /// nearer to its face than that face's own samples lie to the mesh.
  void measure_from_vertices() {
    constexpr int block_size = 4096;
    const IndexedTriangles& mesh = mesh_.triangles();
    std::vector<int> vertices;
    std::vector<bool> taken(mesh.points.size(), false);
    for (const int triangle : mesh_.order()) {
      for (const int v : mesh.corners[triangle]) {
        if (!taken[v]) vertices.push_back(v);
        taken[v] = true;
      }
    }
    std::vector<std::vector<Peak>> peaks(vertices.size() / block_size + 1);
    parallel_blocks(static_cast<int>(vertices.size()), block_size, [&](int first, int last) {
      int guess = 0;
      Place place = nearest_place(mesh.points[vertices[first]], guess);
      for (int i = first; i < last; ++i) {
        const Point& point = mesh.points[vertices[i]];
        const auto is_low = [&] {
          return peak_at(place, point).distance <= result_.of_face[grids_[place.grid].face];
        };
        move_towards(point, *grids_[place.grid].patch, 1, place);
        if (place.is_inside() && is_low()) continue;
        place = nearest_place(point, guess);
        if (!is_low()) peaks[first / block_size].push_back(peak_at(place, point));
      }
    });
    for (const std::vector<Peak>& block : peaks) {
      for (const Peak& peak : block) enter(peak);
    }
  }

  /// A point of the segment between two of the mesh's vertices.
  struct EdgeSample {
    int from;
    int to;
    double at;
    double step;
  };

  std::vector<EdgeSample> edge_samples() const {
    const IndexedTriangles& mesh = mesh_.triangles();
    std::vector<std::pair<int, int>> edges;
    for (const std::array<int, 3>& corners : mesh.corners) {
      for (int k = 0; k < 3; ++k) {
        const int v = corners[k];
        const int w = corners[(k + 1) % 3];
        if ((mesh.points[w] - mesh.points[v]).norm() > spacing_)
          edges.emplace_back(std::minmax(v, w));
      }
    }
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    std::vector<EdgeSample> samples;
    for (const auto& [v, w] : edges) {
      const int steps =
          static_cast<int>(std::ceil((mesh.points[w] - mesh.points[v]).norm() / spacing_));
      for (int k = 1; k < steps; ++k) samples.push_back({v, w, 1.0 * k / steps, 0.5 / steps});
    }
    return samples;
  }

  void measure_from_edges() {
    const std::vector<Point>& points = mesh_.triangles().points;
    const auto height = [&](const EdgeSample& sample, double at, int& guess) {
      const Point point = points[sample.from] + at * (points[sample.to] - points[sample.from]);
      return peak_at(nearest_place(point, guess), point);
    };
    const std::vector<EdgeSample> samples = edge_samples();
    std::vector<Peak> peaks(samples.size());
    parallel_blocks(static_cast<int>(samples.size()), 4096, [&](int first, int last) {
      for (int i = first, guess = 0; i < last; ++i)
        peaks[i] = height(samples[i], samples[i].at, guess);
    });
    for (const Peak& peak : peaks) enter(peak);
    std::vector<EdgeSample> starts;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (is_worth_climbing(peaks[i].distance)) starts.push_back(samples[i]);
    }
    climb_from(starts, [&](const EdgeSample& sample) {
      int guess = 0;
      return climb({sample.at, 0}, {sample.step, 0},
                   [&](const Parameters& at) { return height(sample, at.x(), guess); });
    });
  }

  const TriangleTree& mesh_;
  double spacing_;
  std::vector<SampleGrid> grids_;
  /// For each sample of the surface.
  std::vector<Parameters> parameters_;
  std::vector<int> grid_of_;
  TriangleTree samples_;
  MeshDistance result_;
};

}  // namespace

double sample_spacing(double tolerance, double area) {
  return std::max(3 * tolerance, std::sqrt(area / 1e6));
}

MeshDistance distance_between(const PatchSurface& surface, const TriangleTree& mesh, double spacing,
                              const Progress& progress) {
  return DistanceGauge(surface, mesh, spacing).measure(progress);
}

}  // namespace fairshell
