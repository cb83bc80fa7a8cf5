#include "fairshell/methods/g1/space.hpp"

#include "fairshell/support/numbers.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// What rounding leaves of a weight whose terms cancel.
constexpr double cancelled_weight = 1e-14;

constexpr bool is_high_in_u(int corner) {
  return corner == 1 || corner == 2;
}

constexpr bool is_high_in_v(int corner) {
  return corner >= 2;
}

Net unmirrored(const QuadPoles& poles, const Point& origin) {
  Net net;
  for (int corner = 0; corner < 4; ++corner) {
    for (int index = 0; index < 16; ++index) {
      const int i = is_high_in_u(corner) ? 7 - index % 4 : index % 4;
      const int j = is_high_in_v(corner) ? 7 - index / 4 : index / 4;
      net[8 * j + i] = origin + lane_vector(poles, index, corner);
    }
  }
  return net;
}

/// Pole (i, j) of the full 9 x 9.
Point full_pole(const Net& net, int i, int j) {
  const auto in_row = [&](int row) {
    return i == 4 ? Point((net[8 * row + 3] + net[8 * row + 4]) / 2) : net[8 * row + i - i / 5];
  };
  return j == 4 ? Point((in_row(3) + in_row(4)) / 2) : in_row(j - j / 5);
}

Piece corner_piece(const Net& net, int corner) {
  const int u = is_high_in_u(corner) ? 1 : 0;
  const int v = is_high_in_v(corner) ? 1 : 0;
  Piece piece{{u / 2.0, (u + 1) / 2.0, v / 2.0, (v + 1) / 2.0}, BezierPatch(4, 4)};
  for (int j = 0; j <= 4; ++j) {
    for (int i = 0; i <= 4; ++i) piece.patch.pole(i, j) = full_pole(net, 4 * u + i, 4 * v + j);
  }
  return piece;
}

}  // namespace

std::array<Piece, 4> pieces_of(const Net& net) {
  return {corner_piece(net, 0), corner_piece(net, 1), corner_piece(net, 2), corner_piece(net, 3)};
}

StarShape star_shape(const Topology& topology, const IdVector<EdgeId, bool>& sharp, VertexId v) {
  StarShape shape;
  for (const HalfedgeId h : topology.fan(v)) {
    if (sharp[topology.edge(h)] || !topology.twin(h).valid())
      shape.sectors.push_back({shape.faces});
    ++shape.faces;
  }
  shape.edges = shape.faces + (topology.is_boundary(v) ? 1 : 0);
  const int count = static_cast<int>(shape.sectors.size());
  for (int i = 0; i < count; ++i) {
    Sector& sector = shape.sectors[i];
    const int end =
        i + 1 < count ? shape.sectors[i + 1].first : shape.faces + shape.sectors[0].first;
    sector.faces = end - sector.first;
    sector.angle = (topology.is_boundary(v) ? pi : 2 * pi) / count;
  }
  return shape;
}

Space::Space(const Topology& quads, IdVector<EdgeId, bool> sharp, const ShapeRule& rule)
    : topology_(quads), sharp_(std::move(sharp)), fan_places_(quads.halfedge_count()) {
  FAIRSHELL_ASSERT(quads.all_quads() && sharp_.count() == quads.edge_count());
  int count = 0;
  for (const VertexId v : quads.vertices()) {
    StarShape shape = star_shape(quads, sharp_, v);
    if (rule) rule(v, shape);
    stars_.add(&distinct_stars_.try_emplace(shape, shape).first->second);
    vertex_starts_.add(count);
    count += stars_[v]->size;
    int place = 0;
    for (const HalfedgeId h : quads.fan(v)) fan_places_[h] = place++;
  }
  for (const EdgeId e : quads.edges()) {
    edge_starts_.add(count);
    count += unknowns(e).size;
  }
  first_face_unknown_ = count;
}

Block Space::unknowns(EdgeId e) const {
  return {edge_starts_[e], sharp_[e] && !topology_.is_boundary(e) ? 8 : 4};
}

std::array<CurveEnd, 2> Space::ends(HalfedgeId h) const {
  const VertexId from = topology_.from(h);
  const VertexId to = topology_.to(h);
  return {{{from, &star(from).spokes[fan_places_[h]]},
           {to, &star(to).spoke_after(fan_places_[topology_.next(h)])}}};
}

Join Space::join(EdgeId e) const {
  if (sharp_[e] || topology_.is_boundary(e)) return Join::sharp;
  const auto is_regular_at_start = [&](HalfedgeId h) {
    const Star& start = star(topology_.from(h));
    return start.spokes[fan_places_[h]].phi == 0 && start.tangent_count > 0;
  };
  const HalfedgeId h = topology_.halfedge(e);
  return is_regular_at_start(h) && is_regular_at_start(topology_.twin(h)) ? Join::parametric
                                                                          : Join::tangent;
}

// The two faces of a smooth edge read the same four vectors, from opposite ends and sides.
CornerMap::Side Space::side_at_start(HalfedgeId h) const {
  const EdgeId e = topology_.edge(h);
  const int first = edge_starts_[e];
  if (h == topology_.halfedge(e)) return {first, first + 1, 1};
  return sharp_[e] ? CornerMap::Side{first + 4, first + 5, 1}
                   : CornerMap::Side{first + 3, first + 2, -1};
}

QuadMap Space::map(FaceId f) const {
  QuadMap map;
  for (int k = 0; k < 4; ++k) {
    const HalfedgeId h = topology_.halfedges(f)[k];
    const Star& corner_star = star(topology_.from(h));
    const Axis axis = outgoing_axis(k);
    CornerMap& corner = map.corners[k];
    corner.vertex = vertex_starts_[topology_.from(h)];
    corner.twist = &corner_star.twists[fan_places_[h]];
    corner.spokes[axis] = &corner_star.spokes[fan_places_[h]];
    corner.spokes[1 - axis] = &corner_star.spoke_after(fan_places_[h]);

    const CornerMap::Side start = side_at_start(h);
    const int step = start.far - start.near;
    corner.sides[axis] = start;
    map.corners[(k + 1) % 4].sides[axis] = {start.near + 3 * step, start.near + 2 * step,
                                            start.sign};
  }
  return map;
}

template <class Unknowns>
QuadPoles Space::poles_from(FaceId f, const Unknowns& unknown) const {
  const QuadMap quad = map(f);
  QuadHandles handles{};
  quad.gather(unknown, handles);
  QuadPoles poles{};
  for (int c = 0; c < 3; ++c) {
    Lanes& position = handles[c][handle::position];
    position -= position[0] * lanes(1, 1, 1, 1);
    set_rim(handles[c], quad.phis(), poles[c]);
  }
  for (int i = 0; i < 16; ++i) {
    set_lane_vector(poles, inner_poles[i % 4], i / 4,
                    lane_vector(poles, 0, i / 4) + unknown(unknowns(f).first + i));
  }
  return poles;
}

QuadPoles Space::local_poles(FaceId f, const std::vector<Vector>& values) const {
  return poles_from(f, [&](int i) -> const Vector& { return values[i]; });
}

void Space::store_interior(FaceId f, const QuadPoles& poles, std::vector<Vector>& values) const {
  for (int i = 0; i < 16; ++i) {
    values[unknowns(f).first + i] =
        lane_vector(poles, inner_poles[i % 4], i / 4) - lane_vector(poles, 0, i / 4);
  }
}

Net Space::net(FaceId f, const std::vector<Vector>& values) const {
  return unmirrored(local_poles(f, values), values[vertex_starts_[topology_.vertices(f)[0]]]);
}

SparseMatrix Space::net_matrix(FaceId f) const {
  // Evaluating the net once shows which unknowns it reads.
  std::vector<int> columns;
  poles_from(f, [&](int i) {
    columns.push_back(i);
    return Vector(0, 0, 0);
  });
  sort_unique(columns);

  Eigen::Matrix<double, 64, Eigen::Dynamic> weights(64, columns.size());
  for (int k = 0; k < weights.cols(); ++k) {
    const auto unit = [&](int i) { return Vector(i == columns[k] ? 1 : 0, 0, 0); };
    const Net net = unmirrored(poles_from(f, unit), unit(vertex_starts_[topology_.vertices(f)[0]]));
    for (int row = 0; row < 64; ++row) weights(row, k) = net[row].x();
  }
  // Filled in order, since sorting triplets takes time in proportion to the whole space.
  SparseMatrix matrix(64, size());
  for (int row = 0; row < 64; ++row) {
    matrix.startVec(row);
    for (int k = 0; k < weights.cols(); ++k) {
      if (std::abs(weights(row, k)) > cancelled_weight)
        matrix.insertBack(row, columns[k]) = weights(row, k);
    }
  }
  matrix.finalize();
  return matrix;
}

}  // namespace fairshell::g1
