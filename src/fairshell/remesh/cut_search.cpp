// Dijkstra's search over pairs of a vertex and a direction of its cross, as in Campen, Bommes and
// Kobbelt (2012). A path along edges must zigzag, so it is not charged for the angle of each edge,
// which would favour the directions that the mesh happens to have. It is charged for the sideways
// drift that it has gathered over the last few edges.
#include "fairshell/remesh/cut_search.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();

// Costs, in edges of a perfect path.
constexpr double drift_cost = 3;
constexpr double new_node_cost = 5;
/// For ending so near to a node that the arc between the two is shorter than its two quads.
constexpr double crowded_node_cost = 25;
constexpr double oblique_end_cost = 30;
constexpr double singularity_cost = 3;
constexpr double border_cost = 2;

/// The share of its drift that a path keeps from one edge to the next.
constexpr double drift_memory = 0.7;
constexpr int most_starts = 14;

Vector sector_normal(const TriangleMesh& mesh, HalfedgeId line) {
  Vector sum = mesh.area_vector(mesh.face(line));
  for (HalfedgeId h = line; !mesh.is_line(mesh.previous(h));) {
    sum += mesh.area_vector(mesh.face(h = mesh.twin(mesh.previous(h))));
  }
  return sum.normalized();
}

/// At most `count` of the items, evenly spread.
template <class Item>
void add_some(const std::vector<Item>& items, std::size_t count, std::vector<Item>& to) {
  count = std::min(count, items.size());
  for (std::size_t i = 0; i < count; ++i)
    to.push_back(items[(2 * i + 1) * items.size() / (2 * count)]);
}

}  // namespace

CutSearch::CutSearch(const Partition& partition, const Patch& patch)
    : partition_(partition),
      mesh_(partition.mesh()),
      first_gate_(mesh_.halfedges.size(), -1),
      charges_(mesh_.points.size(), 0.0),
      spacings_(mesh_.points.size(), 0.0),
      least_costs_(4 * mesh_.points.size(), unreached) {
  std::vector<VertexId> singular;
  std::vector<VertexId> beside_border;
  for (const FaceId f : patch.faces) {
    for (const HalfedgeId h : mesh_.sides(f)) {
      const VertexId v = mesh_.from(h);
      spacings_[v] = std::max(spacings_[v], mesh_.along(h).norm());
      if (partition.on_line(v)) continue;
      if (partition.on_line(mesh_.to(h))) beside_border.push_back(v);
      if (mesh_.outgoing[v] != h) continue;
      inner_vertices_.push_back(v);
      if (partition.guide()[v].singularities > 0) singular.push_back(v);
    }
  }
  charge_for_nearness(singular, singularity_cost, 4);
  charge_for_nearness(beside_border, border_cost, 4);
  for (const Chain& loop : patch.loops) {
    for (const Chain& side : partition.sides(loop)) add_gates(side);
  }
}

void CutSearch::charge_for_nearness(const std::vector<VertexId>& sources, double charge,
                                    int rings) {
  IdVector<VertexId, bool> charged(mesh_.points.size(), false);
  std::vector<VertexId> ring = sources;
  for (int distance = 0; distance < rings; ++distance, charge /= 2) {
    std::vector<VertexId> next;
    for (const VertexId v : ring) {
      if (charged[v] || partition_.on_line(v)) continue;
      charged[v] = true;
      charges_[v] += charge;
      for (const HalfedgeId h : mesh_.fan(v)) next.push_back(mesh_.to(h));
    }
    ring = std::move(next);
  }
}

void CutSearch::add_gates(const Chain& side) {
  const int count = static_cast<int>(side.size());
  const std::vector<double> lengths = partition_.lengths_in_quads(side);
  std::vector<double> places{0};
  std::partial_sum(lengths.begin(), lengths.end(), std::back_inserter(places));
  std::vector<double> nodes;
  for (int i = 0; i <= count; ++i) {
    const VertexId v = i < count ? mesh_.from(side[i]) : mesh_.to(side.back());
    if (partition_.is_node(v)) nodes.push_back(places[i]);
  }
  bool has_middle = false;
  for (int i = 0; i < count; ++i) {
    const HalfedgeId h = side[i];
    const int right_angles = partition_.right_angles(h);
    if (right_angles == 1) continue;
    first_gate_[h] = static_cast<int>(gates_.size());
    const Vector normal = sector_normal(mesh_, h);
    if (right_angles > 2) {
      const Vector tangent = mesh_.along(h).normalized();
      for (int k = right_angles == 3 ? 1 : 2; k <= 2; ++k) {
        const double angle = mesh_.sector_angle(h) * k / right_angles;
        gates_.push_back(
            {{h, k}, std::cos(angle) * tangent + std::sin(angle) * normal.cross(tangent), 0});
      }
      continue;
    }
    const Vector tangent = mesh_.points[mesh_.to(side[std::min(i + 1, count - 1)])] -
                           mesh_.start(i == 0 ? mesh_.previous_line(h) : side[std::max(i - 2, 0)]);
    double room = 2;
    for (const double node : nodes) room = std::min(room, std::abs(node - places[i]));
    if (!has_middle && places[i] + lengths[i] / 2 >= places.back() / 2) {
      has_middle = true;
      middle_gates_.push_back(first_gate_[h]);
    }
    const double penalty = new_node_cost + crowded_node_cost * (1 - room / 2);
    gates_.push_back({{h, 1}, normal.cross(tangent).normalized(), room == 0 ? 0 : penalty});
  }
}

std::vector<int> CutSearch::starting_gates() const {
  std::vector<int> reflex;
  std::vector<int> at_nodes;
  std::vector<int> roomy;
  for (int i = 0; i < static_cast<int>(gates_.size()); ++i) {
    if (partition_.right_angles(gates_[i].port.line) > 2) {
      reflex.push_back(i);
    } else if (gates_[i].penalty <= new_node_cost) {
      (gates_[i].penalty == 0 ? at_nodes : roomy).push_back(i);
    }
  }
  std::vector<int> starts;
  add_some(reflex, most_starts, starts);
  if (!starts.empty()) return starts;
  add_some(at_nodes, most_starts / 2, starts);
  add_some(middle_gates_, most_starts / 2, starts);
  add_some(roomy, most_starts / 2 + 1, starts);
  return starts;
}

std::vector<Candidate> CutSearch::crossings(Steering steering) {
  std::vector<Candidate> found;
  for (const int index : starting_gates()) {
    const Gate& gate = gates_[index];
    const Label start{gate.penalty, 0, 0, gate.direction, mesh_.from(gate.port.line)};
    if (auto candidate = search(start, index, steering)) found.push_back(std::move(*candidate));
  }
  return found;
}

std::vector<Candidate> CutSearch::loops() {
  std::vector<VertexId> clear;
  for (const VertexId v : inner_vertices_) {
    if (charges_[v] == 0) clear.push_back(v);
  }
  std::vector<VertexId> seeds;
  add_some(clear.empty() ? inner_vertices_ : clear, most_starts / 2, seeds);
  std::vector<Candidate> found;
  for (const VertexId v : seeds) {
    const Cross& cross = partition_.guide()[v];
    for (const Vector& heading : {cross.direction, cross.normal.cross(cross.direction)}) {
      if (auto candidate = search({0, 0, 0, heading, v}, -1, Steering::field)) {
        found.push_back(std::move(*candidate));
      }
    }
  }
  return found;
}

int CutSearch::state_of(const Label& label) const {
  const Cross& cross = partition_.guide()[label.vertex];
  const double x = label.heading.dot(cross.direction);
  const double y = label.heading.dot(cross.normal.cross(cross.direction));
  return 4 * label.vertex.index() + (std::abs(x) > std::abs(y) ? (x > 0 ? 0 : 2) : (y > 0 ? 1 : 3));
}

CutSearch::Label CutSearch::step(const Label& from, HalfedgeId h, Steering steering) const {
  Label to = from;
  to.vertex = mesh_.to(h);
  to.by = h;
  const bool ends = partition_.on_line(to.vertex);
  const Cross& cross = partition_.guide()[ends ? from.vertex : to.vertex];
  // The heading is carried over by the least rotation between the normals.
  const Vector& before =
      partition_.on_line(from.vertex) ? cross.normal : partition_.guide()[from.vertex].normal;
  to.heading -= from.heading.dot(cross.normal) / std::max(0.1, 1 + before.dot(cross.normal)) *
                (before + cross.normal);
  if (steering == Steering::field) {
    const Vector second = cross.normal.cross(cross.direction);
    const double x = to.heading.dot(cross.direction);
    const double y = to.heading.dot(second);
    to.heading = std::abs(x) > std::abs(y) ? Vector(x * cross.direction) : Vector(y * second);
  }
  to.heading.normalize();

  const Vector edge = mesh_.along(h);
  const double spacing = (spacings_[from.vertex] + spacings_[to.vertex]) / 2;
  const double length = edge.norm() / spacing;
  const Vector heading = (from.heading + to.heading) / 2;
  to.drift = drift_memory * from.drift + edge.dot(cross.normal.cross(heading));
  to.length += length;
  to.cost +=
      length * (1 + charges_[to.vertex] + drift_cost * to.drift * to.drift / (spacing * spacing));
  if (edge.dot(heading) <= 0)
    to.cost = steering == Steering::field ? unreached : to.cost + oblique_end_cost;
  return to;
}

bool CutSearch::enter_gate(Label& label, Steering steering) const {
  HalfedgeId line = mesh_.twin(label.by);
  while (!mesh_.is_line(line)) line = mesh_.next(mesh_.twin(line));
  double best = steering == Steering::field ? std::cos(radians(50)) : -2;
  for (int i = first_gate_[line];
       i >= 0 && i < static_cast<int>(gates_.size()) && gates_[i].port.line == line; ++i) {
    const double cosine = -label.heading.dot(gates_[i].direction);
    if (cosine <= best) continue;
    best = cosine;
    label.gate = i;
  }
  if (label.gate < 0) return false;
  label.cost += gates_[label.gate].penalty + oblique_end_cost * (1 - best);
  return true;
}

void CutSearch::offer(const Label& label) {
  queue_.emplace(-label.cost, static_cast<int>(labels_.size()));
  labels_.push_back(label);
}

std::optional<Candidate> CutSearch::search(const Label& start, int start_gate, Steering steering) {
  // A path that costs more has wandered too far to be of use, unless it is the last resort.
  const double most_cost = steering == Steering::straight
                               ? unreached
                               : 150 + 8 * std::sqrt(static_cast<double>(inner_vertices_.size()));
  for (const Label& label : labels_) {
    std::fill_n(least_costs_.begin() + 4 * label.vertex.index(), 4, unreached);
  }
  labels_.clear();
  queue_ = {};
  offer(start);
  while (!queue_.empty()) {
    const int index = queue_.top().second;
    queue_.pop();
    const Label from = labels_[index];
    if (index > 0 && (from.gate >= 0 || from.vertex == start.vertex))
      return trace_back(index, start_gate);
    if (index > 0 && from.cost > least_costs_[state_of(from)]) continue;
    const bool at_gate = index == 0 && start_gate >= 0;
    const HalfedgeId first = at_gate ? mesh_.twin(mesh_.previous(gates_[start_gate].port.line))
                                     : mesh_.outgoing[from.vertex];
    if (at_gate && mesh_.is_line(mesh_.previous(gates_[start_gate].port.line))) break;
    for (const HalfedgeId h : TriangleMesh::Fan{&mesh_, first, first}) {
      if (mesh_.is_line(h)) break;
      if (from.by == mesh_.twin(h)) continue;
      Label to = step(from, h, steering);
      to.parent = index;
      if (!(to.cost < most_cost)) continue;
      if (partition_.on_line(to.vertex)) {
        if (start_gate >= 0 && to.vertex != start.vertex && enter_gate(to, steering)) offer(to);
      } else if (to.vertex == start.vertex) {
        if (state_of(to) == state_of(start)) offer(to);
      } else if (double& least = least_costs_[state_of(to)]; to.cost < least) {
        least = to.cost;
        offer(to);
      }
    }
  }
  return {};
}

std::optional<Candidate> CutSearch::trace_back(int last, int start_gate) const {
  Candidate candidate{{}, labels_[last].length, labels_[last].cost};
  std::vector<VertexId> visited;
  for (int i = last; i > 0; i = labels_[i].parent) {
    candidate.cut.path.push_back(labels_[i].by);
    visited.push_back(labels_[i].vertex);
  }
  std::sort(visited.begin(), visited.end());
  if (std::adjacent_find(visited.begin(), visited.end()) != visited.end()) return {};
  std::reverse(candidate.cut.path.begin(), candidate.cut.path.end());
  if (start_gate >= 0) {
    candidate.cut.start = gates_[start_gate].port;
    candidate.cut.end = gates_[labels_[last].gate].port;
  }
  return candidate;
}

}  // namespace fairshell::remesh
