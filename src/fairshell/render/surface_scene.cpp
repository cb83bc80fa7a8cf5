#include "fairshell/render/surface_scene.hpp"

#include <algorithm>
#include <memory>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/quality/insets.hpp"
#include "fairshell/quality/triangle_tree.hpp"
#include "fairshell/remesh/reference.hpp"
#include "fairshell/render/camera.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// Along one side of a piece. Bounds the memory of a close view; the shading is exact anyway.
constexpr double most_steps = 200;

/// A piece, and the grid of scene vertices that stands for it.
struct Sheet {
  const Piece* piece;
  int columns = 1;
  int rows = 1;
  int first_vertex = 0;
  int first_triangle = 0;

  int vertex(int i, int j) const { return first_vertex + j * (columns + 1) + i; }
};

/// Bounds the error of linear interpolation by the second differences of the poles.
void choose_grid(Sheet& sheet, double tolerance) {
  const BezierPatch& p = sheet.piece->patch;
  const int m = p.degree_u();
  const int n = p.degree_v();
  double uu = 0;
  double uv = 0;
  double vv = 0;
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= m; ++i) {
      if (i >= 2)
        uu = std::max(uu, (p.pole(i, j) - 2 * p.pole(i - 1, j) + p.pole(i - 2, j)).norm());
      if (j >= 2)
        vv = std::max(vv, (p.pole(i, j) - 2 * p.pole(i, j - 1) + p.pole(i, j - 2)).norm());
      if (i == 0 || j == 0) continue;
      uv = std::max(
          uv, (p.pole(i, j) - p.pole(i - 1, j) - p.pole(i, j - 1) + p.pole(i - 1, j - 1)).norm());
    }
  }
  const auto steps = [&](double bend) {
    const double needed = std::ceil(std::sqrt((bend + m * n * uv) / (4 * tolerance)));
    return static_cast<int>(std::min(most_steps, std::max(1.0, needed)));
  };
  sheet.columns = steps(m * (m - 1) * uu);
  sheet.rows = steps(n * (n - 1) * vv);
}

void triangulate(const Sheet& sheet, int index, Scene& scene) {
  int next = sheet.first_triangle;
  for (int j = 0; j <= sheet.rows; ++j) {
    for (int i = 0; i <= sheet.columns; ++i) {
      const Eigen::Vector2d at(1.0 * i / sheet.columns, 1.0 * j / sheet.rows);
      const int here = sheet.vertex(i, j);
      scene.vertices[here] = {sheet.piece->patch.position(at.x(), at.y()), at.cast<float>()};
      if (i == 0 || j == 0) continue;
      const int below = sheet.vertex(i, j - 1);
      scene.triangles[next++] = {{below - 1, below, here}, index};
      scene.triangles[next++] = {{below - 1, here, here - 1}, index};
    }
  }
}

void outline_side(const Sheet& sheet, int side, Scene& scene) {
  const bool along_u = side % 2 == 0;
  const auto point = [&](int k) {
    const int vertex = along_u ? sheet.vertex(k, side == 0 ? 0 : sheet.rows)
                               : sheet.vertex(side == 3 ? 0 : sheet.columns, k);
    return scene.vertices[vertex].position;
  };
  for (int k = 0; k < (along_u ? sheet.columns : sheet.rows); ++k) {
    scene.strokes.push_back({point(k), point(k + 1), Mark::face_edge});
  }
}

/// `sheets` are the surface's pieces in order.
void outline_faces(const PatchSurface& surface, Layout layout, const std::vector<Sheet>& sheets,
                   Scene& scene) {
  IdVector<ChartId, std::array<bool, 4>> on_border(surface.charts.count());
  if (layout != Layout::bezier) {
    for (const Tile& tile : lay_out_faces(surface, layout).tiles) {
      walk_border(tile,
                  [&](const BorderStep& step) { on_border[step.chart][step.chart_side] = true; });
    }
  }
  auto sheet = sheets.begin();
  for (const ChartId chart : surface.charts.ids()) {
    for (const Piece& piece : surface.pieces[chart]) {
      for (int side = 0; side < 4; ++side) {
        if (layout == Layout::bezier ||
            (on_border[chart][side] && insets(piece.domain)[side] == 0)) {
          outline_side(*sheet, side, scene);
        }
      }
      ++sheet;
    }
  }
}

}  // namespace

Scene surface_scene(const PatchSurface& surface, const RenderOptions& options,
                    std::optional<Layout> face_edges) {
  const auto shared_sheets = std::make_shared<std::vector<Sheet>>();
  std::vector<Sheet>& sheets = *shared_sheets;
  Box box;
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) {
      sheets.push_back({&piece});
      box.extend(bounding_box(piece.patch));
    }
  }
  const Fineness fineness(options, box);
  int vertex_count = 0;
  int triangle_count = 0;
  for (Sheet& sheet : sheets) {
    choose_grid(sheet, fineness.tolerance(bounding_box(sheet.piece->patch)));
    sheet.first_vertex = vertex_count;
    sheet.first_triangle = triangle_count;
    vertex_count += (sheet.columns + 1) * (sheet.rows + 1);
    triangle_count += 2 * sheet.columns * sheet.rows;
  }

  Scene scene;
  scene.vertices.resize(vertex_count);
  scene.triangles.resize(triangle_count);
  parallel_blocks(static_cast<int>(sheets.size()), 64, [&](int first, int last) {
    for (int k = first; k < last; ++k) triangulate(sheets[k], k, scene);
  });
  scene.finishes.assign(sheets.size(), Finish::glazed);
  scene.normal = [shared_sheets](const SheetPoint& at) -> Vector {
    const Frame frame = (*shared_sheets)[at.sheet].piece->patch.frame(at.u, at.v);
    return frame.du.normalized().cross(frame.dv.normalized()).normalized();
  };
  scene.curvatures = [shared_sheets](const SheetPoint& at) {
    return curvatures_of(jet_of((*shared_sheets)[at.sheet].piece->patch, at.u, at.v));
  };
  if (face_edges) outline_faces(surface, *face_edges, sheets, scene);
  return scene;
}

void add_distances(Scene& scene, const PatchSurface& surface, const Cage& mesh) {
  const auto tree = std::make_shared<const TriangleTree>(triangles_of(remesh::triangulate(mesh)));
  std::vector<const BezierPatch*> patches;
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) patches.push_back(&piece.patch);
  }
  scene.distance = [tree, patches = std::move(patches)](const SheetPoint& at) {
    const Frame frame = patches[at.sheet]->frame(at.u, at.v);
    const TriangleTree::Nearest nearest = tree->nearest(frame.position);
    const Vector gap = frame.position - tree->triangles().at(nearest.triangle, nearest.weights);
    return std::copysign(nearest.distance, gap.dot(frame.area_vector()));
  };
}

}  // namespace fairshell
