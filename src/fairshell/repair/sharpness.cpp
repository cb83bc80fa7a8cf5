#include "fairshell/repair/sharpness.hpp"

#include <algorithm>

#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// In degrees. Faces modelled at just the crease angle all stay smooth, however their coordinates
/// were rounded.
constexpr double crease_angle_rounding = 0.02;
/// Files often give normals to only three or four digits.
constexpr double same_normal_angle = radians(0.5);
/// Less than a chamfer's.
constexpr double gentle_bend = radians(44);

/// Tags that name nothing, gathered into one warning.
class StrayTags {
 public:
  template <class Describe>
  void add(const Describe& place) {
    if (count_++ == 0) first_ = place();
  }

  void warn(const char* kind, Report& report) const {
    if (count_ == 0) return;
    report.warn(Severity::input, "ignored " + counted(count_, kind) +
                                     " on what is no part of the surface, first on " + first_ +
                                     "; tags count from 0");
  }

 private:
  int count_ = 0;
  std::string first_;
};

template <class... Place>
double tagged_sharpness(double sharpness, const Mesh& input, Place... place) {
  if (!std::isnan(sharpness)) return std::clamp(sharpness, 0.0, infinitely_sharp);
  throw Error(ErrorCode::invalid_mesh,
              "the sharpness of " + describe(input, place...) + " is not a number");
}

template <class... Place>
double constrained_sharpness(double sharpness, const Mesh& input, Place... place) {
  if (sharpness >= 0) return std::min(sharpness, infinitely_sharp);
  throw Error(ErrorCode::invalid_constraint, "the sharpness of " + describe(input, place...) +
                                                 " must be 0 or more, not " + to_text(sharpness));
}

void apply_tags(const InputLookup& lookup, Cage& cage, Report& report) {
  const Mesh& input = lookup.input();
  StrayTags stray_creases;
  for (const Crease& crease : input.creases) {
    const double sharpness = tagged_sharpness(crease.sharpness, input, crease.from, crease.to);
    const std::vector<EdgeId> edges = lookup.edges(crease.from, crease.to);
    for (const EdgeId e : edges) cage.edge_sharpness[e] = sharpness;
    if (!edges.empty() || lookup.merged(crease.from, crease.to)) continue;
    stray_creases.add([&] { return describe(input, crease.from, crease.to); });
  }
  stray_creases.warn("crease tag", report);

  StrayTags stray_corners;
  for (const Corner& corner : input.corners) {
    const double sharpness = tagged_sharpness(corner.sharpness, input, corner.vertex);
    const auto vertices = lookup.vertices(corner.vertex);
    for (const VertexId v : vertices) cage.vertex_sharpness[v] = sharpness;
    if (vertices.size() == 0) stray_corners.add([&] { return describe(input, corner.vertex); });
  }
  stray_corners.warn("corner tag", report);
}

template <class IsSharp>
void sharpen_inner_edges(Cage& cage, const IsSharp& is_sharp) {
  for (const EdgeId e : cage.topology.edges()) {
    const HalfedgeId h = cage.topology.halfedge(e);
    const HalfedgeId twin = cage.topology.twin(h);
    if (twin.valid() && is_sharp(h, twin)) cage.edge_sharpness[e] = infinitely_sharp;
  }
}

/// Flat shading gives each corner its face's normal. A box looks the same shaded either way, so
/// only faces that meet gently are a sign of it.
void note_flat_shading(const RepairedMesh& mesh, Report& report) {
  const Cage& cage = mesh.cage;
  const Topology& topology = cage.topology;
  const IdVector<HalfedgeId, Vector>& normals = mesh.corner_normals;
  int gentle = 0;
  for (const HalfedgeId h : topology.halfedges()) {
    if (normals_differ(normals[h], normals[topology.next(h)])) return;
    const HalfedgeId twin = topology.twin(h);
    if (h < twin && normals_differ(normals[h], normals[twin]) &&
        angle_between(normals[h], normals[twin]) < gentle_bend) {
      ++gentle;
    }
  }
  if (gentle == 0) return;
  report.warn(Severity::note, "the file is flat-shaded, so its normals crease every edge, also " +
                                  std::to_string(gentle) +
                                  " that bend only gently; shade it smooth before exporting, or "
                                  "give --crease-angle in the place of --crease-normals");
}

/// One split end is enough, since a crease that fades out has one normal at its last vertex.
void apply_split_normals(RepairedMesh& mesh, Report& report) {
  const IdVector<HalfedgeId, Vector>& normals = mesh.corner_normals;
  if (normals.empty()) {
    return report.warn(Severity::note, "the mesh has no normals from which to take creases");
  }
  note_flat_shading(mesh, report);
  const Topology& topology = mesh.cage.topology;
  const auto split_at_start = [&](HalfedgeId h) {
    return normals_differ(normals[h], normals[topology.next(topology.twin(h))]);
  };
  sharpen_inner_edges(mesh.cage, [&](HalfedgeId h, HalfedgeId twin) {
    return split_at_start(h) || split_at_start(twin);
  });
}

void apply_crease_angle(double degrees, Cage& cage) {
  const Topology& topology = cage.topology;
  IdVector<FaceId, Vector> normals;
  normals.reserve(topology.face_count());
  for (const FaceId f : topology.faces()) normals.add(cage.area_vector(f));
  sharpen_inner_edges(cage, [&](HalfedgeId h, HalfedgeId twin) {
    const double bend = angle_between(normals[topology.face(h)], normals[topology.face(twin)]);
    return exceeds_crease_angle(bend, degrees);
  });
}

void apply_constrained_sharpness(const InputLookup& lookup, const Constraints& constraints,
                                 Cage& cage) {
  for (const auto& [from, to, sharpness] : constraints.creases) {
    for (const EdgeId e : lookup.required_edges(from, to, "a crease")) {
      cage.edge_sharpness[e] = constrained_sharpness(sharpness, lookup.input(), from, to);
    }
  }
  for (const auto& [vertex, sharpness] : constraints.corners) {
    for (const VertexId v : lookup.required_vertices(vertex, "a corner")) {
      cage.vertex_sharpness[v] = constrained_sharpness(sharpness, lookup.input(), vertex);
    }
  }
}

}  // namespace

bool exceeds_crease_angle(double bend, double crease_degrees) {
  return bend > radians(crease_degrees + crease_angle_rounding);
}

bool normals_differ(const Vector& a, const Vector& b) {
  return !a.isZero() && !b.isZero() && a.dot(b) < std::cos(same_normal_angle);
}

void apply_sharpness(const InputLookup& lookup, const Options& options, RepairedMesh& mesh,
                     Report& report) {
  const CreaseOptions& creases = options.creases;
  mesh.cage.boundary_rule = creases.boundary_rule.value_or(lookup.input().boundary_rule);
  mesh.cage.crease_rule = lookup.input().crease_rule;
  if (creases.from_tags) apply_tags(lookup, mesh.cage, report);
  if (creases.from_normals) apply_split_normals(mesh, report);
  if (creases.angle) apply_crease_angle(*creases.angle, mesh.cage);
  apply_constrained_sharpness(lookup, options.constraints, mesh.cage);
}

void apply_holes(const Mesh& input, Cage& cage, Report& report) {
  if (input.holes.empty()) return;
  IdVector<FaceId, bool> tagged(input.faces.count(), false);
  StrayTags stray;
  for (const FaceId f : input.holes) {
    if (tagged.contains(f)) {
      tagged[f] = true;
    } else {
      stray.add([&] { return describe(input, f); });
    }
  }
  stray.warn("hole tag", report);
  for (const FaceId f : cage.holes.ids()) cage.holes[f] = tagged[cage.provenance.input_face[f]];
  if (std::find(cage.holes.begin(), cage.holes.end(), false) == cage.holes.end()) {
    throw Error(ErrorCode::invalid_mesh, "every face of the mesh is tagged as a hole");
  }
}

}  // namespace fairshell
