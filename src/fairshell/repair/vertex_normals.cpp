#include "fairshell/repair/vertex_normals.hpp"

#include "fairshell/repair/sharpness.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// In radians. Both normals are to be met exactly, so they may differ only by rounding.
constexpr double same_constraint_angle = 1e-9;

/// Zero where there is none.
using NormalField = IdVector<VertexId, Vector>;

NormalField constrained_normals(const InputLookup& lookup, const Constraints& constraints,
                                int vertex_count) {
  NormalField normals(vertex_count, Vector::Zero());
  for (const VertexNormal& constraint : constraints.vertex_normals) {
    const auto refuse = [&](const std::string& fault) {
      throw Error(ErrorCode::invalid_constraint,
                  "the normal " + to_text(constraint.normal) + " for " +
                      describe(lookup.input(), constraint.vertex) + fault);
    };
    if (!constraint.normal.allFinite()) refuse(" is not finite");
    const Vector unit = constraint.normal.stableNormalized();
    if (unit.isZero()) refuse(" is zero, and so has no direction");
    for (const VertexId v : lookup.required_vertices(constraint.vertex, "a normal")) {
      if (!normals[v].isZero() && angle_between(normals[v], unit) > same_constraint_angle) {
        refuse(" contradicts the normal " + to_text(normals[v]) + " given for the same point");
      }
      normals[v] = unit;
    }
  }
  return normals;
}

/// The normal on which the vertex's corners agree, or zero.
Vector agreed_normal(const RepairedMesh& mesh, VertexId v) {
  const Cage& cage = mesh.cage;
  if (cage.vertex_sharpness[v] >= infinitely_sharp) return Vector::Zero();
  Vector sum = Vector::Zero();
  Vector facing = Vector::Zero();
  for (const HalfedgeId h : cage.topology.fan(v)) {
    const bool creased = cage.topology.twin(h).valid() &&
                         cage.edge_sharpness[cage.topology.edge(h)] >= infinitely_sharp;
    const Vector area = cage.area_vector(cage.topology.face(h));
    // A file whose faces were flipped by accident often has its normals the right way round.
    const Vector& given = mesh.corner_normals[h];
    const bool reversed = !sum.isZero() && !normals_differ(sum.normalized(), -given);
    if (creased || (!reversed && normals_differ(sum.normalized(), given))) return Vector::Zero();
    sum += reversed ? Vector(-given) : given;
    facing += area.normalized();
  }
  return sum.normalized() * (sum.dot(facing) < 0 ? -1 : 1);
}

void add_mesh_normals(const RepairedMesh& mesh, NormalField& normals, Report& report) {
  if (mesh.corner_normals.empty()) {
    return report.warn(Severity::note, "the mesh has no normals to interpolate");
  }
  int missing = 0;
  for (const VertexId v : normals.ids()) {
    if (normals[v].isZero()) normals[v] = agreed_normal(mesh, v);
    if (normals[v].isZero()) ++missing;
  }
  if (missing == 0) return;
  report.warn(Severity::note, "the normal was left free at " +
                                  counted(missing, "vertex", "vertices") + " of " +
                                  std::to_string(normals.count()) +
                                  ", where the mesh is flat-shaded or sharp, or has none");
}

}  // namespace

std::vector<VertexNormal> resolve_vertex_normals(const InputLookup& lookup, const Options& options,
                                                 const RepairedMesh& mesh, Report& report) {
  if (options.constraints.vertex_normals.empty() && !options.use_mesh_normals) return {};
  NormalField field = constrained_normals(lookup, options.constraints, mesh.cage.points.count());
  if (options.use_mesh_normals) add_mesh_normals(mesh, field, report);
  std::vector<VertexNormal> normals;
  for (const VertexId v : field.ids()) {
    if (!field[v].isZero()) normals.push_back({v, field[v]});
  }
  return normals;
}

}  // namespace fairshell
