#include "fairshell/methods/catmull_clark/interpolation/input_places.hpp"

#include "fairshell/mesh/split.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

[[noreturn]] void refuse_place(const std::string& message) {
  throw Error(ErrorCode::invalid_constraint, message);
}

template <class IdType>
std::string number_in(const Mesh& input, IdType id) {
  return std::to_string(static_cast<long long>(id.index()) + input.first_number);
}

/// From a quad of `coarse` to the quad at its nearest corner in the split.
NetPoint in_split(const Topology& coarse, FaceId quad, double u, double v, bool axes_swapped) {
  const int corner = v < 0.5 ? (u < 0.5 ? 0 : 1) : (u < 0.5 ? 3 : 2);
  const std::array<double, 5> from_side{u, v, 1 - u, 1 - v, u};
  const ChartId chart(corner_quad(coarse.halfedges(quad)[corner]).index());
  return {{chart, 2 * from_side[corner], 2 * from_side[corner + 1]},
          axes_swapped != (corner % 2 == 1)};
}

}  // namespace

InputPlaces::InputPlaces(const Job& job)
    : job_(job), cage_(job.mesh.cage), cage_faces_(job.input.faces.count()) {
  for (const FaceId f : cage_.topology.faces()) cage_faces_[cage_.provenance.input_face[f]] = f;
}

IdVector<VertexId, bool> InputPlaces::marked(const std::vector<VertexId>& input_vertices) const {
  const IdVector<VertexId, VertexId>& survivor = job_.mesh.survivor;
  IdVector<VertexId, bool> named(survivor.size(), false);
  for (const VertexId v : input_vertices) {
    if (!survivor.contains(v) || !survivor[v].valid()) {
      refuse_place("vertex " + number_in(job_.input, v) +
                   " is to be interpolated, but is in no face of the mesh");
    }
    named[survivor[v]] = true;
  }
  IdVector<VertexId, bool> marks;
  for (const VertexId input : cage_.provenance.input_vertex) marks.push_back(named[input]);
  return marks;
}

IdVector<VertexId, bool> InputPlaces::interpolated() const {
  const auto& chosen = job_.options.constraints.interpolated;
  return chosen ? marked(*chosen) : IdVector<VertexId, bool>(cage_.points.size(), true);
}

IdVector<VertexId, bool> InputPlaces::with_constrained_normal() const {
  std::vector<VertexId> vertices;
  for (const VertexNormal& normal : job_.options.constraints.vertex_normals) {
    vertices.push_back(normal.vertex);
  }
  return marked(vertices);
}

IdVector<FaceId, bool> InputPlaces::faired() const {
  const auto& region = job_.options.constraints.faired_region;
  IdVector<FaceId, bool> named(cage_faces_.size(), !region);
  for (const FaceId f : region.value_or(std::vector<FaceId>())) {
    if (!named.contains(f)) {
      refuse_place("the faired region names face " + number_in(job_.input, f) +
                   ", which the mesh lacks");
    }
    named[f] = true;
  }
  IdVector<FaceId, bool> marks;
  for (const FaceId input : cage_.provenance.input_face) marks.push_back(named[input]);
  return marks;
}

bool InputPlaces::is_flipped(FaceId input_face, const std::string& subject) const {
  const FaceList::Loop given = job_.input.faces[input_face];
  const FaceList::Loop kept = cage_.topology.vertices(cage_faces_[input_face]);
  const int sides = given.size();
  for (const bool flipped : {false, true}) {
    bool same = kept.size() == sides;
    for (int i = 0; same && i < sides; ++i) {
      same = cage_.provenance.input_vertex[kept[flipped ? (sides - i) % sides : i]] ==
             job_.mesh.survivor[given[i]];
    }
    if (same) return flipped;
  }
  refuse_place(subject + " lies on a face whose corners repair had to change; mend that face");
}

NetPoint InputPlaces::locate(const FacePoint& at, const ControlNet& net,
                             const std::string& subject) const {
  if (!cage_faces_.contains(at.face)) refuse_place(subject + " names a face that the mesh lacks");
  const FaceId f = cage_faces_[at.face];
  if (!f.valid()) refuse_place(subject + " lies on a face that repair removed; choose another");
  if (cage_.holes[f]) refuse_place(subject + " lies in a hole; choose another face");
  if (!(at.u >= 0 && at.u <= 1 && at.v >= 0 && at.v <= 1)) {
    refuse_place(subject + " is outside the face; u and v run from 0 to 1");
  }
  const bool flipped = is_flipped(at.face, subject);
  const int sides = cage_.topology.side_count(f);
  if (at.corner < 0 || at.corner >= (sides == 4 ? 1 : sides)) {
    refuse_place(subject + " names the corner " + std::to_string(at.corner) +
                 (sides == 4 ? ", but a quad is a single square" : ", which the face lacks"));
  }

  const double u = flipped ? at.v : at.u;
  const double v = flipped ? at.u : at.v;
  const HalfedgeId h =
      cage_.topology.halfedges(f)[flipped ? (sides - at.corner) % sides : at.corner];
  NetPoint point = sides == 4 ? in_split(cage_.topology, f, u, v, flipped)
                              : NetPoint{{ChartId(corner_quad(h).index()), u, v}, flipped};
  for (int level = 1; level < net.levels(); ++level) {
    point = in_split(net.coarser[level].topology, FaceId(point.at.chart.index()), point.at.u,
                     point.at.v, point.axes_swapped);
  }
  return point;
}

std::string describe(const Mesh& input, const FacePoint& at) {
  std::string text =
      "(" + to_text(at.u) + ", " + to_text(at.v) + ") of face " + number_in(input, at.face);
  if (!at.face.valid() || at.face.index() >= input.faces.count()) return text;
  const FaceList::Loop loop = input.faces[at.face];
  if (loop.size() == 4 || at.corner < 0 || at.corner >= loop.size()) return text;
  return text + " from vertex " + number_in(input, loop[at.corner]);
}

}  // namespace fairshell::interpolation
