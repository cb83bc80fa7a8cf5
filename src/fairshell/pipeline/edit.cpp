#include "fairshell/pipeline/edit.hpp"

#include <algorithm>
#include <map>

#include "fairshell/repair/validate.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {
namespace {

VertexId representative(const Survivors& survivors, VertexId input) {
  return survivors.contains(input) && survivors[input].valid() ? survivors[input] : input;
}

/// The last word of an edit on each vertex, by representative().
struct EditTable {
  EditTable(const Edit& edit, const Survivors& survivors) {
    for (const auto& [vertex, position] : edit.moves)
      positions[representative(survivors, vertex)] = position;
    for (const auto& [vertex, normal] : edit.normals)
      normals[representative(survivors, vertex)] = normal;
  }
  std::map<VertexId, Point> positions;
  std::map<VertexId, Vector> normals;
};

void check_entry(const Mesh& input, VertexId v, const Vector& value, const char* what) {
  if (!input.points.contains(v)) {
    throw Error(ErrorCode::invalid_option, "the mesh has no " + describe(input, v));
  }
  if (!(value.array().abs() <= limits::largest_coordinate).all()) {
    throw Error(ErrorCode::invalid_option, std::string("the new ") + what + " of " +
                                               describe(input, v) + " is not finite or too large");
  }
}

template <class Normals>
auto place_of(Normals& normals, VertexId v) {
  return std::lower_bound(
      normals.begin(), normals.end(), v,
      [](const VertexNormal& normal, VertexId id) { return normal.vertex < id; });
}

void check_edges(const Cage& cage, const EditTable& table, const VertexChange& change) {
  for (const HalfedgeId h : cage.topology.fan(change.vertex)) {
    for (const VertexId other :
         {cage.topology.to(h), cage.topology.from(cage.topology.previous(h))}) {
      const auto moved = table.positions.find(cage.provenance.input_vertex[other]);
      if (change.position != (moved == table.positions.end() ? cage.points[other] : moved->second))
        continue;
      throw Error(ErrorCode::invalid_mesh,
                  cage.describe(change.vertex) + " cannot move onto " + cage.describe(other));
    }
  }
}

}  // namespace

void edit_input(const Edit& edit, const Survivors& survivors, Mesh& input, Options& options) {
  const EditTable table(edit, survivors);
  for (const VertexId v : input.points.ids()) {
    const auto moved = table.positions.find(representative(survivors, v));
    if (moved != table.positions.end()) input.points[v] = moved->second;
  }
  if (table.normals.empty()) return;

  const auto is_replaced = [&](VertexId v) {
    return table.normals.count(representative(survivors, v)) != 0;
  };
  for (int corner = 0; corner < static_cast<int>(input.corner_normals.size()); ++corner) {
    if (!options.creases.from_normals && is_replaced(input.faces.corner_vertex(corner))) {
      input.corner_normals[corner].setZero();
    }
  }
  std::vector<VertexNormal>& normals = options.constraints.vertex_normals;
  normals.erase(
      std::remove_if(normals.begin(), normals.end(),
                     [&](const VertexNormal& normal) { return is_replaced(normal.vertex); }),
      normals.end());
  for (const auto& [vertex, normal] : table.normals) {
    if (!normal.isZero(0)) normals.push_back({vertex, normal});
  }
}

std::vector<VertexChange> changes_to_cage(const Edit& edit, const Mesh& input,
                                          const PreparedMesh& mesh) {
  for (const auto& [vertex, position] : edit.moves)
    check_entry(input, vertex, position, "position");
  for (const auto& [vertex, normal] : edit.normals) check_entry(input, vertex, normal, "normal");

  const EditTable table(edit, mesh.survivor);
  const Cage& cage = mesh.cage;
  std::vector<VertexChange> changes;
  for (const VertexId v : cage.topology.vertices()) {
    const auto position = table.positions.find(cage.provenance.input_vertex[v]);
    const auto normal = table.normals.find(cage.provenance.input_vertex[v]);
    if (position == table.positions.end() && normal == table.normals.end()) continue;

    VertexChange change{v, cage.points[v], Vector::Zero()};
    if (position != table.positions.end()) change.position = position->second;
    if (normal != table.normals.end()) {
      change.normal = normal->second.stableNormalized();
    } else if (const auto old = place_of(mesh.normals, v);
               old != mesh.normals.end() && old->vertex == v) {
      change.normal = old->normal;
    }
    check_edges(cage, table, change);
    changes.push_back(change);
  }
  return changes;
}

void edit_cage(const std::vector<VertexChange>& changes, PreparedMesh& mesh) {
  for (const auto& [vertex, position, normal] : changes) {
    mesh.cage.points[vertex] = position;
    auto place = place_of(mesh.normals, vertex);
    if (place != mesh.normals.end() && place->vertex == vertex) place = mesh.normals.erase(place);
    if (!normal.isZero(0)) mesh.normals.insert(place, {vertex, normal});
  }
}

}  // namespace fairshell
