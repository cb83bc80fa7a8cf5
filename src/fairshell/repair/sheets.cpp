// Orientability is tracked while sewing, by union-find over both orientations of every face. Sewing
// two sides unites each orientation of one face with the one of the other that agrees with it. A
// seam that would unite a face with its own reverse would make the sheet one-sided, and stays open.
// Manifold edges are sewn first, so that the sheets they form can decide the non-manifold ones.
#include "fairshell/repair/sheets.hpp"

#include <algorithm>

#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// In radians: more than rounding moves a face about its edge, and less than any real wedge.
constexpr double touching_bias = 1e-4;

/// Sorts the sides, and calls visit(first, last) for each run of equals.
template <class Less, class Visit>
void for_each_run(std::vector<HalfedgeId>& sides, const Less& less, const Visit& visit) {
  if (!std::is_sorted(sides.begin(), sides.end(), less)) {
    std::stable_sort(sides.begin(), sides.end(), less);
  }
  for (auto first = sides.begin(); first != sides.end();) {
    const auto last = std::upper_bound(first, sides.end(), *first, less);
    visit(first, last);
    first = last;
  }
}

}  // namespace

Sheets::Sheets(const PolygonSoup& soup)
    : twins_(soup.sides().size()), orientations_(2 * soup.faces().count()) {
  std::vector<Sides> non_manifold_edges;
  soup.for_each_edge([&](const Sides& sides) {
    if (sides.size() > 2) {
      non_manifold_edges.push_back(sides);
    } else if (sides.size() == 2 && !sew(soup, sides[0], sides[1]) && !twisted_.valid()) {
      twisted_ = sides[0];
    }
  });
  for (Sides& sides : non_manifold_edges) {
    non_manifold_.push_back(sides[0]);
    sew_non_manifold(soup, std::move(sides));
  }
}

void Sheets::sew_seams(const PolygonSoup& relabelled, const IdVector<FaceId, int>& groups) {
  const auto by_group = [&](HalfedgeId a, HalfedgeId b) {
    return groups[relabelled.face(a)] < groups[relabelled.face(b)];
  };
  std::vector<Sides> non_manifold_edges;
  Sides open;
  relabelled.for_each_edge([&](const Sides& sides) {
    if (relabelled.along(sides[0]).isZero(0)) return;
    open = sides;
    drop_sewn(open);
    for_each_run(open, by_group, [&](auto first, auto last) {
      if (last - first == 2) sew_unless_folded(relabelled, first[0], first[1]);
      if (last - first > 2) non_manifold_edges.emplace_back(first, last);
    });
  });
  for (Sides& sides : non_manifold_edges) sew_non_manifold(relabelled, std::move(sides));
}

bool Sheets::sew(const PolygonSoup& soup, HalfedgeId a, HalfedgeId b) {
  FAIRSHELL_ASSERT(a != b && !twins_[a].valid() && !twins_[b].valid());
  const int here = 2 * soup.face(a).index();
  const int there = 2 * soup.face(b).index() + (soup.from(a) == soup.from(b) ? 1 : 0);
  if (orientations_.find(here) == orientations_.find(there ^ 1)) return false;
  if (orientations_.unite(here, there)) orientations_.unite(here ^ 1, there ^ 1);
  twins_[a] = b;
  twins_[b] = a;
  return true;
}

void Sheets::sew_unless_folded(const PolygonSoup& soup, HalfedgeId a, HalfedgeId b) {
  if (!soup.folded(a, b)) sew(soup, a, b);
}

void Sheets::drop_sewn(Sides& sides) const {
  const auto sewn = [&](HalfedgeId h) { return twins_[h].valid(); };
  sides.erase(std::remove_if(sides.begin(), sides.end(), sewn), sides.end());
}

void Sheets::sew_non_manifold(const PolygonSoup& soup, Sides sides) {
  sew_within_sheets(soup, sides);
  drop_sewn(sides);
  if (sides.size() > 3) sew_wedges(soup, sides);
  drop_sewn(sides);
  if (sides.size() == 2 || sides.size() == 3) sew_straightest(soup, sides);
}

void Sheets::sew_within_sheets(const PolygonSoup& soup, Sides& sides) {
  const auto by_sheet = [&](HalfedgeId a, HalfedgeId b) {
    return sheet(soup.face(a)) < sheet(soup.face(b));
  };
  for_each_run(sides, by_sheet, [&](auto first, auto last) {
    if (last - first == 2) sew_unless_folded(soup, first[0], first[1]);
  });
}

/// Turning about the edge, material begins at a side that runs against it and ends at one that runs
/// with it. A slight bias puts an end before a beginning at the same angle, where two bodies touch.
void Sheets::sew_wedges(const PolygonSoup& soup, const Sides& sides) {
  const auto begins = [&](HalfedgeId h) { return soup.from(h) != soup.from(sides[0]); };
  const Vector axis = soup.along(sides[0]).normalized();
  const Vector x = axis.unitOrthogonal();
  const Vector y = axis.cross(x);
  std::vector<std::pair<double, HalfedgeId>> turn;
  for (const HalfedgeId h : sides) {
    const Vector inward = soup.inward(h);
    const double angle =
        std::atan2(inward.dot(y), inward.dot(x)) + (begins(h) ? touching_bias : -touching_bias);
    turn.emplace_back(std::remainder(angle, 2 * pi), h);
  }
  std::sort(turn.begin(), turn.end());
  for (std::size_t i = 0; i < turn.size(); ++i) {
    const HalfedgeId following = turn[(i + 1) % turn.size()].second;
    if (begins(turn[i].second) && !begins(following)) {
      sew_unless_folded(soup, turn[i].second, following);
    }
  }
}

void Sheets::sew_straightest(const PolygonSoup& soup, const Sides& sides) {
  const auto partner = [&](std::size_t i) { return sides[(i + 1) % sides.size()]; };
  const auto bend = [&](std::size_t i) {
    return soup.inward(sides[i]).dot(soup.inward(partner(i)));
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < sides.size(); ++i) {
    if (bend(i) < bend(best)) best = i;
  }
  sew_unless_folded(soup, sides[best], partner(best));
}

}  // namespace fairshell
