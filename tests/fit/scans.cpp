#include "fit/scans.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include <gtest/gtest.h>

#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/limit/opensubdiv.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using Triangle = std::array<Point, 3>;

double distance_to(const Triangle& triangle, const Point& point) {
  const Vector normal = (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]).normalized();
  bool over_face = !normal.isZero();
  double to_sides = std::numeric_limits<double>::infinity();
  for (int k = 0; k < 3; ++k) {
    const Vector side = triangle[(k + 1) % 3] - triangle[k];
    const Vector offset = point - triangle[k];
    over_face = over_face && side.cross(offset).dot(normal) >= 0;
    const double t = std::clamp(offset.dot(side) / (side.squaredNorm() + 1e-300), 0.0, 1.0);
    to_sides = std::min(to_sides, (offset - t * side).norm());
  }
  return over_face ? std::abs((point - triangle[0]).dot(normal)) : to_sides;
}

/// Halves the longest side until none is longer than `longest`.
void add_in_pieces(Triangle triangle, double longest, std::vector<Triangle>& pieces) {
  const auto length = [&](int k) { return (triangle[(k + 1) % 3] - triangle[k]).norm(); };
  while (length(0) < std::max(length(1), length(2))) {
    std::rotate(triangle.begin(), triangle.begin() + 1, triangle.end());
  }
  if (length(0) <= longest) return pieces.push_back(triangle);
  const Point middle = (triangle[0] + triangle[1]) / 2;
  add_in_pieces({triangle[0], middle, triangle[2]}, longest, pieces);
  add_in_pieces({middle, triangle[1], triangle[2]}, longest, pieces);
}

/// From the corners of some triangles, through a hashed lattice of the others.
double farthest_corner(const std::vector<Triangle>& from, const std::vector<Triangle>& to,
                       double reach) {
  const auto cell_of = [&](const Point& p) {
    return Eigen::Vector3i((p / (3 * reach)).array().floor().cast<int>());
  };
  const auto key = [](long long i, long long j, long long k) {
    return (i * 100'003 + j) * 100'003 + k;
  };
  std::unordered_map<long long, std::vector<const Triangle*>> cells;
  for (const Triangle& triangle : to) {
    const Box box = bounding_box(triangle);
    const Eigen::Vector3i low = cell_of(box.min() - Vector::Constant(reach));
    const Eigen::Vector3i high = cell_of(box.max() + Vector::Constant(reach));
    for (int i = low.x(); i <= high.x(); ++i) {
      for (int j = low.y(); j <= high.y(); ++j) {
        for (int k = low.z(); k <= high.z(); ++k) cells[key(i, j, k)].push_back(&triangle);
      }
    }
  }
  double farthest = 0;
  const Triangle* nearest = to.data();
  for (const Triangle& triangle : from) {
    for (const Point& point : triangle) {
      const Eigen::Vector3i cell = cell_of(point);
      double least = std::min(reach, distance_to(*nearest, point));
      for (const Triangle* other : cells[key(cell.x(), cell.y(), cell.z())]) {
        if (least <= farthest) break;
        const double distance = distance_to(*other, point);
        if (distance < least) std::tie(least, nearest) = std::pair(distance, other);
      }
      farthest = std::max(farthest, least);
    }
  }
  return farthest;
}

}  // namespace

Mesh prism(const std::vector<Eigen::Vector2d>& outline, double height) {
  const int n = static_cast<int>(outline.size());
  Mesh mesh;
  for (const double z : {0.0, height}) {
    for (const Eigen::Vector2d& p : outline) mesh.points.add({p.x(), p.y(), z});
  }
  std::vector<int> bottom;
  std::vector<int> top;
  for (int i = 0; i < n; ++i) {
    mesh.faces.add({i, (i + 1) % n, n + (i + 1) % n, n + i});
    bottom.push_back(n - 1 - i);
    top.push_back(n + i);
  }
  mesh.faces.add(bottom);
  mesh.faces.add(top);
  return mesh;
}

Mesh voxels(int size, const std::function<bool(const Point&)>& is_inside) {
  Mesh mesh;
  std::map<std::array<double, 3>, VertexId> vertices;
  const auto vertex = [&](const Point& p) {
    VertexId& v = vertices[{p.x(), p.y(), p.z()}];
    return v.valid() ? v : v = mesh.points.add(p);
  };
  for (int cell = 0; cell < size * size * size; ++cell) {
    const Point centre =
        Eigen::Vector3i(cell % size, cell / size % size, cell / size / size).cast<double>();
    for (int side = 0; side < 6 && is_inside(centre); ++side) {
      const Vector out = (side < 3 ? 0.5 : -0.5) * Vector::Unit(side % 3);
      if (is_inside(centre + 2 * out)) continue;
      const Vector u = Vector::Unit((side + 1) % 3) / 2;
      const Vector v = 2 * out.cross(u);
      const Point middle = centre + out;
      mesh.faces.add({vertex(middle - u - v), vertex(middle + u - v), vertex(middle + u + v),
                      vertex(middle - u + v)});
    }
  }
  return mesh;
}

int euler_characteristic(const Topology& topology) {
  return topology.vertex_count() - topology.edge_count() + topology.face_count();
}

std::string warnings_of(const Model& model, Severity least) {
  std::string text;
  for (const Warning& warning : model.report().warnings) {
    if (warning.severity >= least) text += warning.message + '\n';
  }
  return text;
}

void expect_sound(const Model& model, int euler) {
  EXPECT_EQ(warnings_of(model, Severity::surface), "");
  EXPECT_EQ(euler_characteristic(model.surface().topology), euler);
  EXPECT_LT(seams(model.surface()).normal_jump, 1e-8);
  EXPECT_TRUE(find_intersections(model.surface()).empty());
}

double distance_by_opensubdiv(const Model& model, double reach) {
  constexpr int steps = 8;
  std::vector<Triangle> of_mesh;
  for (const FaceId f : model.input().faces.ids()) {
    const FaceList::Loop loop = model.input().faces[f];
    const auto corner = [&](int k) { return model.input().points[loop[k % loop.size()]]; };
    // A warped quad's two diagonals can be a tolerance apart. The fit cuts off its sharpest corner.
    const auto angle = [&](int k) {
      return angle_between(corner(k + 1) - corner(k), corner(k + 3) - corner(k));
    };
    const int first =
        loop.size() == 4 && std::min(angle(0), angle(2)) < std::min(angle(1), angle(3)) ? 1 : 0;
    for (int k = first + 1; k + 1 < first + loop.size(); ++k) {
      add_in_pieces({corner(first), corner(k), corner(k + 1)}, 5 * reach, of_mesh);
    }
  }
  const Cage cage = cage_of(model.control_mesh().value_or(Mesh()));
  OpenSubdivLimit limit(cage);
  std::vector<Triangle> of_limit;
  for (int chart = 0; chart < cage.topology.face_count(); ++chart) {
    std::array<std::array<Point, steps + 1>, steps + 1> p;
    for (int i = 0; i <= steps; ++i) {
      for (int j = 0; j <= steps; ++j) {
        p[i][j] = limit.frame({ChartId(chart), 1.0 * i / steps, 1.0 * j / steps}).position;
        if (i == 0 || j == 0) continue;
        of_limit.insert(of_limit.end(), {{p[i - 1][j - 1], p[i][j - 1], p[i][j]},
                                         {p[i - 1][j - 1], p[i][j], p[i - 1][j]}});
      }
    }
  }
  return std::max(farthest_corner(of_mesh, of_limit, reach),
                  farthest_corner(of_limit, of_mesh, reach));
}

}  // namespace fairshell::test
