// Turns a height field into Bézier pieces by walking a quadtree under each cell of the main spline.
// The walk carries the 4 x 4 coefficients that bear on its cell, adds the detail of each depth to
// them, and subdivides them for the four children wherever a finer detail is not zero. All pieces
// are parts of one C2 function, whatever their sizes.
#include "fairshell/methods/thin_plate/height_pieces.hpp"

#include <set>

#include "fairshell/methods/thin_plate/turned_piece.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell::thin_plate {
namespace {

constexpr Limit height_patches{7'000'000, "patches",
                               "allow a larger tolerance, or smooth the samples"};

/// For each level of detail but the last, the cells over which a finer one is not zero.
std::vector<KnotSet> cells_to_cut(const std::vector<Detail>& details) {
  std::vector<KnotSet> cut(std::max<std::size_t>(details.size(), 1));
  for (int level = static_cast<int>(details.size()) - 1; level > 0; --level) {
    std::vector<Knot> cells = details[level].knots.widened(2, 1).knots();
    cells.insert(cells.end(), cut[level].knots().begin(), cut[level].knots().end());
    for (Knot& cell : cells) cell = cell_of(Place(cell.i, cell.j) / 2);
    cut[level - 1] = KnotSet(std::move(cells));
  }
  return cut;
}

class Tiler {
 public:
  explicit Tiler(const HeightField& field)
      : field_(field),
        plan_(field.plan.subdivided(field.fit.level)),
        cut_(cells_to_cut(field.details)) {}

  std::vector<Piece> tile() {
    long long count = plan_.cells.cast<long long>().prod();
    for (const KnotSet& cells : cut_) count += 3LL * cells.count();
    height_patches.check(count, "the surface");
    pieces_.reserve(count);
    for (int j = plan_.margin; j < plan_.margin + plan_.cells.y(); ++j) {
      for (int i = plan_.margin; i < plan_.margin + plan_.cells.x(); ++i) {
        visit(0, {i, j}, cell_coefficients(field_.fit.spline, i, j));
      }
    }
    return std::move(pieces_);
  }

 private:
  void visit(int depth, Knot cell, Eigen::Matrix4d coefficients) {
    if (depth < static_cast<int>(field_.details.size())) {
      const Detail& detail = field_.details[depth];
      for (int k = 0; k < 16; ++k) {
        const int index = detail.knots.index({cell.i - 1 + k % 4, cell.j - 1 + k / 4});
        if (index >= 0) coefficients(k) += detail.coefficients[index];
      }
    }
    if (cut_[depth].index(cell) < 0) {
      add_piece(plan_.subdivided(depth), cell, bezier_poles(coefficients));
      return;
    }
    const Grid halves = refined_spline(coefficients.array());
    for (const int l : {0, 1}) {
      for (const int k : {0, 1}) {
        visit(depth + 1, {2 * cell.i + k, 2 * cell.j + l}, halves.block<4, 4>(1 + k, 1 + l));
      }
    }
  }

  void add_piece(const GridPlan& plan, Knot cell, const Eigen::Matrix4d& heights) {
    const auto parameters = [&](double k, double l) -> Eigen::Array2d {
      return Eigen::Array2d(cell.i - plan.margin + k, cell.j - plan.margin + l) /
             plan.cells.cast<double>();
    };
    const Eigen::Array2d low = parameters(0, 0);
    const Eigen::Array2d high = parameters(1, 1);
    Piece piece{{mirror_exact(low.x()), mirror_exact(high.x()), mirror_exact(low.y()),
                 mirror_exact(high.y())},
                BezierPatch(3, 3)};
    for (int l = 0; l < 4; ++l) {
      for (int k = 0; k < 4; ++k) {
        const Eigen::Array2d at = parameters(k / 3.0, l / 3.0);
        piece.patch.pole(k, l) =
            field_.footprint.point(at.x(), at.y(), heights(k, l) + field_.trend_at(at));
      }
    }
    pieces_.push_back(piece);
    FAIRSHELL_ASSERT(piece.domain.width() > 0 && piece.domain.height() > 0);
  }

  const HeightField& field_;
  GridPlan plan_;
  std::vector<KnotSet> cut_;
  std::vector<Piece> pieces_;
};

/// The wall under a side of the top, with u along that side and v up from the floor.
std::vector<Piece> wall(const std::vector<Piece>& top, int side, double base) {
  std::vector<Piece> pieces;
  for (const Piece& above : top) {
    const int turns = (4 - side) % 4;
    const Rect domain = turned_rect(above.domain, turns);
    if (domain.v0 != 0) continue;
    const BezierPatch turned = above.patch.turned(turns);
    Piece piece{{domain.u0, domain.u1, 0, 1}, BezierPatch(3, 1)};
    for (int i = 0; i < 4; ++i) {
      piece.patch.pole(i, 0) = piece.patch.pole(i, 1) = turned.pole(i, 0);
      piece.patch.pole(i, 0).z() = base;
    }
    pieces.push_back(piece);
  }
  return pieces;
}

Piece floor_piece(const Footprint& footprint, double base) {
  Piece piece{{}, BezierPatch(1, 1)};
  for (const int j : {0, 1}) {
    for (const int i : {0, 1}) piece.patch.pole(i, j) = footprint.point(j, i, base);
  }
  return piece;
}

}  // namespace

std::vector<Piece> height_pieces(const HeightField& field) {
  return Tiler(field).tile();
}

long long span_count(const std::vector<Piece>& pieces) {
  std::set<double> along_u;
  std::set<double> along_v;
  for (const Piece& piece : pieces) {
    along_u.insert(piece.domain.u0);
    along_v.insert(piece.domain.v0);
  }
  return static_cast<long long>(along_u.size()) * static_cast<long long>(along_v.size());
}

PatchSurface height_block(std::vector<Piece> top, const Footprint& footprint,
                          std::optional<double> base) {
  FaceList faces;
  faces.add({0, 1, 2, 3});
  if (base) {
    for (int side = 0; side < 4; ++side)
      faces.add({4 + side, 4 + (side + 1) % 4, (side + 1) % 4, side});
    faces.add({4, 7, 6, 5});
  }
  Topology topology(std::move(faces), base ? 8 : 4);
  Provenance provenance;
  for (const VertexId v : topology.vertices()) provenance.input_vertex.add(v);
  for (const FaceId f : topology.faces()) provenance.input_face.add(f);

  PatchSurface surface(std::move(topology), std::move(provenance));
  std::fill(surface.joins.begin(), surface.joins.end(), Join::sharp);
  if (base) {
    for (int side = 0; side < 4; ++side) surface.pieces[ChartId(1 + side)] = wall(top, side, *base);
    surface.pieces[ChartId(5)] = {floor_piece(footprint, *base)};
  }
  surface.pieces[ChartId(0)] = std::move(top);
  return surface;
}

}  // namespace fairshell::thin_plate
