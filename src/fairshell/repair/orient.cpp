// Sewing tells which faces of a sheet agree with its first. What is left is one choice for each
// sheet: a closed one is turned so that its signed volume is positive, and an open one follows the
// majority of its faces. A closed sheet without volume is usually a surface with a copy on its
// back, and is cut along its folds to drop that.
#include "fairshell/repair/orient.hpp"

#include <algorithm>

#include "fairshell/mesh/components.hpp"
#include "fairshell/repair/sheets.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Of area^1.5, of which a sphere has 0.09. A sheet with less is as thin as the rounding of its
/// coordinates.
constexpr double least_volume = 1e-7;
/// Of a sheet's area. Its front and back may be divided into faces differently.
constexpr double half_area_tolerance = 1e-3;

/// A sheet, oriented like its first face.
struct SheetMeasure {
  FaceId first_face;
  bool closed = true;
  /// Faces that agree with the first, less those that do not.
  int votes = 0;
  double area = 0;
  double volume = 0;

  bool has_no_volume() const {
    return closed && std::abs(volume) <= least_volume * std::pow(area, 1.5);
  }
  bool inside_out() const { return closed && !has_no_volume() ? volume < 0 : votes < 0; }
};

struct SheetMeasures {
  IdVector<FaceId, ComponentId> of_face;
  IdVector<ComponentId, SheetMeasure> sheets;

  const SheetMeasure& operator[](FaceId f) const { return sheets[of_face[f]]; }
};

SheetMeasures measure_sheets(const PolygonSoup& soup, Sheets& sheets) {
  SheetMeasures measures;
  measures.of_face.reserve(soup.faces().count());
  for (const FaceId f : soup.faces().ids()) {
    const FaceId first = sheets.sheet(f);
    measures.of_face.add(first == f ? measures.sheets.add({f}) : measures.of_face[first]);
    SheetMeasure& sheet = measures.sheets[measures.of_face[f]];

    // Measuring from a point of the sheet keeps the digits of a model far from the origin.
    const Point& origin = soup.point(soup.faces()[first][0]);
    Vector offsets = Vector::Zero();
    for (const HalfedgeId h : soup.sides(f)) {
      offsets += soup.point(soup.from(h)) - origin;
      sheet.closed = sheet.closed && sheets.twins()[h].valid();
    }
    const int sign = sheets.opposed(f) ? -1 : 1;
    const Vector area = soup.area_vector(f);
    sheet.votes += sign;
    sheet.area += area.norm();
    sheet.volume += sign * area.dot(offsets) / (3 * soup.sides(f).size());
  }
  return measures;
}

/// A sheet without volume is double-sided if its folds cut off half of it. Marks the other half.
IdVector<FaceId, bool> find_back_halves(const PolygonSoup& soup, const Sheets& sheets,
                                        const SheetMeasures& measures) {
  DisjointSets halves(soup.faces().count());
  for (const HalfedgeId h : soup.sides()) {
    const HalfedgeId twin = sheets.twins()[h];
    if (h < twin && measures[soup.face(h)].has_no_volume() && !soup.folded(h, twin)) {
      halves.unite(soup.face(h).index(), soup.face(twin).index());
    }
  }
  const auto in_front = [&](FaceId f) {
    return halves.find(f.index()) == measures[f].first_face.index();
  };
  IdVector<ComponentId, double> front_share(measures.sheets.count(), 0.0);
  for (const FaceId f : soup.faces().ids()) {
    if (!in_front(f) || measures[f].area == 0) continue;
    front_share[measures.of_face[f]] += soup.area_vector(f).norm() / measures[f].area;
  }
  IdVector<FaceId, bool> backs(soup.faces().count(), false);
  for (const FaceId f : backs.ids()) {
    backs[f] = measures[f].has_no_volume() && !in_front(f) &&
               std::abs(front_share[measures.of_face[f]] - 0.5) < half_area_tolerance;
  }
  return backs;
}

/// False if no face was dropped.
bool open_flat_sheets(RepairState& state, const Sheets& sheets, const SheetMeasures& measures) {
  const auto flat = std::find_if(measures.sheets.begin(), measures.sheets.end(),
                                 [](const SheetMeasure& sheet) { return sheet.has_no_volume(); });
  if (flat == measures.sheets.end()) return false;
  PolygonSoup& soup = state.soup;
  const std::string place = describe(soup.input(), soup.input_face(flat->first_face));
  const int dropped = soup.drop_faces(find_back_halves(soup, sheets, measures));
  state.report.repairs.repeated_faces += dropped;
  state.report.warn(Severity::input,
                    "the closed part with " + place + " encloses no volume" +
                        (dropped > 0 ? "; only its front was kept" : "; it may cross itself"));
  return dropped > 0;
}

/// Reversing a loop about its first vertex reverses the order of its sides.
IdVector<HalfedgeId, HalfedgeId> flip_faces(PolygonSoup& soup,
                                            const IdVector<FaceId, bool>& flipped,
                                            const IdVector<HalfedgeId, HalfedgeId>& twins) {
  const auto renumbered = [&](HalfedgeId h) {
    if (!h.valid() || !flipped[soup.face(h)]) return h;
    const IdRange<HalfedgeId> sides = soup.sides(soup.face(h));
    return sides[sides.size() - 1 - (h.index() - sides[0].index())];
  };
  IdVector<HalfedgeId, HalfedgeId> new_twins(twins.size());
  for (const HalfedgeId h : twins.ids()) new_twins[renumbered(h)] = renumbered(twins[h]);
  soup.rewrite([&](FaceId f, SoupLoop& loop, const PolygonSoup::Emit& emit) {
    if (flipped[f]) {
      std::reverse(loop.begin() + 1, loop.end());
      for (SoupCorner& corner : loop) corner.normal = -corner.normal;
    }
    emit(loop);
  });
  return new_twins;
}

void report_edges(RepairState& state, const Sheets& sheets) {
  const PolygonSoup& soup = state.soup;
  const auto edge = [&](HalfedgeId h) { return describe(soup.input(), soup.from(h), soup.to(h)); };
  if (sheets.twisted().valid()) {
    throw Error(
        ErrorCode::invalid_mesh,
        "the surface is one-sided, like a M\u00F6bius strip, and cannot be oriented across " +
            edge(sheets.twisted()) + "; cut the mesh open there or remove the twist");
  }
  const auto non_manifold = static_cast<int>(sheets.non_manifold().size());
  state.report.repairs.split_edges += non_manifold;
  if (non_manifold == 0) return;
  state.report.warn(Severity::input,
                    "split the mesh into sheets at " + counted(non_manifold, "non-manifold edge") +
                        " of more than two faces, first " + edge(sheets.non_manifold()[0]));
}

}  // namespace

IdVector<HalfedgeId, HalfedgeId> sew_and_orient(RepairState& state) {
  PolygonSoup& soup = state.soup;
  Sheets sheets(soup);
  SheetMeasures measures = measure_sheets(soup, sheets);
  if (open_flat_sheets(state, sheets, measures)) {
    sheets = Sheets(soup);
    measures = measure_sheets(soup, sheets);
  }
  report_edges(state, sheets);

  IdVector<ComponentId, bool> inside_out;
  for (const SheetMeasure& sheet : measures.sheets) inside_out.add(sheet.inside_out());
  IdVector<FaceId, bool> flipped(soup.faces().count(), false);
  for (const FaceId f : flipped.ids()) {
    flipped[f] = sheets.opposed(f) != inside_out[measures.of_face[f]];
  }
  const auto count = static_cast<int>(std::count(flipped.begin(), flipped.end(), true));
  state.report.repairs.flipped_faces += count;
  return count == 0 ? sheets.twins() : flip_faces(soup, flipped, sheets.twins());
}

}  // namespace fairshell
