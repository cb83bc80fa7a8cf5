// The chart is a binary tree of cells, each with a cone that holds its normals. The search starts
// with the root paired with itself. A pair is dropped if its cones are within a right angle, or if
// no parameter line meets both cells within reach. Otherwise two of its points are tried as a
// witness, and the cell with the wider cone is refined: first by a tighter bound, then by halving.
// So the absence of a fold is proved, and its presence is shown by two actual normals.
#include "fairshell/quality/fold_search.hpp"

#include <algorithm>

namespace fairshell {
namespace {

using Parameters = Eigen::Vector2d;

// The gaps between what is proved and what is accepted let every search end.
constexpr double proved_turn = pi / 2;
constexpr double accepted_turn = radians(89);
constexpr double proved_area = 1e-7;
constexpr double accepted_area = 1e-6;
/// The worst fold is found to within this.
constexpr double worst_turn_slack = radians(15);

/// In chart parameters, as folds.hpp defines it.
constexpr double singular_point_size = 1.0 / 1024;
/// Far inside that, yet far enough from the vertex for the derivatives to have a direction.
constexpr double singular_probe_inset = 1e-6;
/// A cell has one reach if that at its near end is this share of that at its far end. Nearer to 1,
/// cells would be halved many times only to sharpen the definition's edge.
constexpr double even_reach_share = 0.85;
/// A narrower cell has no parameters left between its sides.
constexpr double narrowest_cell = 1e-15;

// In comparisons of two cells. Only a ridge that is all but a fold along its length takes as many.
constexpr long long work_per_chart = 400'000;
constexpr long long work_per_piece = 1'000;
constexpr long long work_per_halving = 20;

struct Interval {
  double from;
  double to;
  double middle() const { return (from + to) / 2; }
};

Interval along(const Rect& r, Direction direction) {
  return direction == Direction::u ? Interval{r.u0, r.u1} : Interval{r.v0, r.v1};
}

Interval across(const Rect& r, Direction direction) {
  return along(r, direction == Direction::u ? Direction::v : Direction::u);
}

/// From the later start to the earlier end, so backwards over a gap.
Interval common(const Interval& a, const Interval& b) {
  return {std::max(a.from, b.from), std::min(a.to, b.to)};
}

/// Whether a parameter line in this direction meets both, at most `reach` apart.
bool within_reach(const Rect& a, const Rect& b, Direction direction, double reach) {
  const Interval lines = common(across(a, direction), across(b, direction));
  const Interval gap = common(along(a, direction), along(b, direction));
  return lines.from < lines.to && gap.from - gap.to <= reach;
}

Direction longer_side(const Rect& r) {
  return r.width() >= r.height() ? Direction::u : Direction::v;
}

Parameters corner_parameters(int corner) {
  return {corner == 1 || corner == 2 ? 1 : 0, corner >= 2 ? 1 : 0};
}

}  // namespace

Vector normal_of(const Piece& piece, const Parameters& at) {
  const Frame frame = piece.frame(at.x(), at.y());
  return frame.du.normalized().cross(frame.dv.normalized()).normalized();
}

std::optional<FoldSearch::Witness> FoldSearch::search(const Piece* pieces, int count,
                                                      SingularCorners singular) {
  if (count == 0) return {};
  singular_ = singular;
  found_.reset();
  work_left_ = work_per_chart + work_per_piece * count;
  cells_.clear();
  nets_.clear();
  pieces_.clear();
  for (int i = 0; i < count; ++i) pieces_.push_back(pieces + i);

  const int root = add_group(0, count);
  compare(root, root);
  for (int corner = 0; corner < 4; ++corner) {
    if (singular[corner]) probe_singular_corner(corner);
  }
  return found_;
}

int FoldSearch::add_group(int first, int last) {
  Cell cell{pieces_[first]->domain, {}};
  if (last - first == 1) {
    cell.piece = pieces_[first];
    cell.cone = hodograph_cone(cell.piece->patch);
  } else {
    for (int i = first + 1; i < last; ++i) {
      const Rect& r = pieces_[i]->domain;
      Rect& all = cell.domain;
      all = {std::min(all.u0, r.u0), std::max(all.u1, r.u1), std::min(all.v0, r.v0),
             std::max(all.v1, r.v1)};
    }
    const int middle = (first + last) / 2;
    std::nth_element(pieces_.begin() + first, pieces_.begin() + middle, pieces_.begin() + last,
                     [side = longer_side(cell.domain)](const Piece* a, const Piece* b) {
                       return along(a->domain, side).middle() < along(b->domain, side).middle();
                     });
    cell.children = {add_group(first, middle), add_group(middle, last)};
    cell.cone = enclosing(cells_[cell.children[0]].cone, cells_[cell.children[1]].cone);
  }
  cells_.push_back(cell);
  return static_cast<int>(cells_.size()) - 1;
}

void FoldSearch::bound_by_net(Cell& cell) {
  const Rect& r = cell.domain;
  const Clearance distance = clearance(r);
  if (distance.most <= singular_point_size) return;
  // Towards a singular vertex, du x dv may shrink as a power of the distance.
  const double shrinkage = std::pow(distance.least, 3);
  const Cone cone = cell.net->cone(proved_area * shrinkage);
  if (cone.angle < cell.cone.angle) cell.cone = cone;
  if (distance.least == 0) return;
  for (const int j : {0, 1}) {
    for (const int i : {0, 1}) {
      const Parameters at(i == 0 ? r.u0 : r.u1, j == 0 ? r.v0 : r.v1);
      if (!(cell.net->corner(i, j).norm() > accepted_area * shrinkage)) offer({at, at, pi});
    }
  }
}

void FoldSearch::halve(int index) {
  work_left_ -= work_per_halving;
  const Cell whole = cells_[index];
  FAIRSHELL_ASSERT(whole.net != nullptr && whole.children[0] < 0);
  const Direction direction = reach_varies(whole)          ? longer_side(whole.domain)
                              : whole.cone.is_everything() ? whole.net->most_changing()
                                                           : whole.net->most_turning();
  std::array<Cell, 2> halves{whole, whole};
  halves[1].net = &nets_.emplace_back(whole.net->split(direction));
  if (direction == Direction::u) {
    halves[0].domain.u1 = halves[1].domain.u0 = along(whole.domain, direction).middle();
  } else {
    halves[0].domain.v1 = halves[1].domain.v0 = along(whole.domain, direction).middle();
  }
  for (const int k : {0, 1}) {
    bound_by_net(halves[k]);
    cells_[index].children[k] = static_cast<int>(cells_.size());
    cells_.push_back(halves[k]);
  }
}

void FoldSearch::compare(int a, int b) {
  if (finished()) return;
  const double limit = std::max(proved_turn, found_ ? found_->turn + worst_turn_slack : 0);
  if (widest_angle(cells_[a].cone, cells_[b].cone) <= limit) return;
  const double room = std::min(clearance(cells_[a].domain).most, clearance(cells_[b].domain).most);
  if (room <= singular_point_size) return;

  bool related = false;
  for (const Direction direction : {Direction::u, Direction::v}) {
    const double reach = std::min(fold_reach, room);
    if (!within_reach(cells_[a].domain, cells_[b].domain, direction, reach)) continue;
    related = true;
    try_witness(cells_[a], cells_[b], direction, reach);
  }
  if (!related) return;

  // The cell that is known least well is refined.
  const auto uncertainty = [&](const Cell& cell) {
    if (cell.piece == nullptr) return 3 * pi + cell.cone.angle;
    return cell.cone.angle + (reach_varies(cell) ? pi : 0);
  };
  if (uncertainty(cells_[b]) > uncertainty(cells_[a])) std::swap(a, b);
  Cell& cell = cells_[a];
  if (--work_left_ <= 0 ||
      !(std::min(cell.domain.width(), cell.domain.height()) > narrowest_cell)) {
    // What cannot be cleared is reported.
    const Parameters at(along(cell.domain, Direction::u).middle(),
                        along(cell.domain, Direction::v).middle());
    offer({at, at, accepted_turn});
    return;
  }
  if (cell.piece != nullptr && cell.net == nullptr) {
    cell.net = &nets_.emplace_back(cell.piece->patch);
    bound_by_net(cell);
    compare(a, b);
    return;
  }
  if (cell.children[0] < 0) halve(a);
  const auto [first, second] = cells_[a].children;
  compare(first, a == b ? second : b);
  compare(second, a == b ? second : b);
  if (a == b) compare(first, first);
}

void FoldSearch::try_witness(const Cell& a, const Cell& b, Direction direction, double reach) {
  if (a.piece == nullptr || b.piece == nullptr || reach_varies(a) || reach_varies(b)) return;
  const bool in_order = along(a.domain, direction).middle() <= along(b.domain, direction).middle();
  const Cell& first = in_order ? a : b;
  const Cell& second = in_order ? b : a;
  const Interval starts = along(first.domain, direction);
  const Interval ends = along(second.domain, direction);
  // As far apart as the cells and the reach allow.
  const double centre = common(starts, ends).middle();
  const double end = std::min(ends.to, std::max(starts.from, centre - reach / 2) + reach);
  const double start = std::max(starts.from, end - reach);
  const double line = common(across(a.domain, direction), across(b.domain, direction)).middle();
  const auto point = [&](double t) {
    return direction == Direction::u ? Parameters(t, line) : Parameters(line, t);
  };
  offer(
      {point(start), point(end),
       angle_between(normal_of(*first.piece, point(start)), normal_of(*second.piece, point(end)))});
}

/// Compares the normal just inside the corner with those along its two sides.
void FoldSearch::probe_singular_corner(int corner) {
  const auto normal = [&](const Parameters& at) -> Vector {
    for (const Piece* piece : pieces_) {
      if (piece->domain.contains(at.x(), at.y())) return normal_of(*piece, at);
    }
    return Vector::Zero();
  };
  const Parameters inward = Parameters::Ones() - 2 * corner_parameters(corner);
  const Parameters tip = corner_parameters(corner) + singular_probe_inset * inward;
  const Vector tip_normal = normal(tip);
  for (double distance = fold_reach; distance > singular_point_size; distance /= 2) {
    for (const int axis : {0, 1}) {
      const Parameters at = tip + distance * inward[axis] * Parameters::Unit(axis);
      offer({tip, at, angle_between(tip_normal, normal(at))});
    }
  }
}

void FoldSearch::offer(const Witness& witness) {
  if (witness.turn >= accepted_turn && (!found_ || witness.turn > found_->turn)) found_ = witness;
}

bool FoldSearch::finished() const {
  return found_ && (goal_ == Goal::any || work_left_ <= 0 || found_->turn + worst_turn_slack >= pi);
}

FoldSearch::Clearance FoldSearch::clearance(const Rect& domain) const {
  Clearance nearest{1, 1};
  for (int corner = 0; corner < 4; ++corner) {
    if (!singular_[corner]) continue;
    const Parameters low =
        (Parameters(domain.u0, domain.v0) - corner_parameters(corner)).cwiseAbs();
    const Parameters high =
        (Parameters(domain.u1, domain.v1) - corner_parameters(corner)).cwiseAbs();
    nearest.least = std::min(nearest.least, low.cwiseMin(high).maxCoeff());
    nearest.most = std::min(nearest.most, low.cwiseMax(high).maxCoeff());
  }
  return nearest;
}

/// Whether the cell is too large, for its distance from a singular vertex, to have one reach.
bool FoldSearch::reach_varies(const Cell& cell) const {
  const Clearance distance = clearance(cell.domain);
  return distance.least < even_reach_share * std::min(fold_reach, distance.most);
}

}  // namespace fairshell
