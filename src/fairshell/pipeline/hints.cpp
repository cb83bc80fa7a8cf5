// A cage for a smooth shape may turn by right angles too, as a cube does for a ball. What marks a
// machined part is that it turns so at the rim of a flat: a plane of several faces, a flat polygon
// of many sides, or a flat face beside a narrow one. If most sharp turns are of that kind, and the
// surface leaves those planes, creases were probably meant.
#include "fairshell/pipeline/hints.hpp"

#include <algorithm>

#include "fairshell/pipeline/methods.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/repair/sharpness.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// In degrees. Less than a chamfer's turn, and more than that between a round wall's facets.
constexpr double sharp_turn = 40;
/// In radians: the rounding of coordinates to four or five digits.
constexpr double coplanar_turn = 1e-3;
/// A face so many times as wide as its neighbour is a plate's, and the neighbour its edge.
constexpr double plate_ratio = 4;
/// Of the diagonal. A flat that rises less looks flat.
constexpr double notable_bulge = 2e-3;
/// In degrees. A crease angle is advised if no edge turns by up to so much more, since that would
/// be a coarse round wall's, which should stay round.
constexpr double clear_margin = 10;

class TurnSurvey {
 public:
  explicit TurnSurvey(const Cage& cage) : cage_(cage), topology_(cage.topology) {
    for (const FaceId f : topology_.faces()) normals_.add(cage.area_vector(f).normalized());
    for (const EdgeId e : topology_.edges()) {
      const HalfedgeId h = topology_.halfedge(e);
      const HalfedgeId twin = topology_.twin(h);
      turns_.add(twin.valid() ? angle_between(normal_at(h), normal_at(twin)) : pi);
    }
  }

  const Vector& normal(FaceId f) const { return normals_[f]; }

  /// The flat faces at sharp turns, if those make up most of the sharp turns' length.
  std::vector<FaceId> machined_flats() const {
    std::vector<FaceId> flats;
    double machined = 0;
    double other = 0;
    for (const EdgeId e : topology_.edges()) {
      if (topology_.is_boundary(e) || turns_[e] <= radians(sharp_turn)) continue;
      const HalfedgeId h = topology_.halfedge(e);
      const std::size_t before = flats.size();
      for (const HalfedgeId side : {h, topology_.twin(h)}) {
        if (is_rim_of_flat(side)) flats.push_back(topology_.face(side));
      }
      (flats.size() > before ? machined : other) += cage_.along(h).norm();
    }
    if (machined <= other) flats.clear();
    return flats;
  }

  /// In degrees.
  double crease_angle() const {
    constexpr double usual = 30;
    for (const double angle : {usual, sharp_turn}) {
      const auto is_just_above = [&](double turn) {
        return exceeds_crease_angle(turn, angle) &&
               !exceeds_crease_angle(turn, angle + clear_margin);
      };
      if (std::none_of(turns_.begin(), turns_.end(), is_just_above)) return angle;
    }
    return usual;
  }

 private:
  const Vector& normal_at(HalfedgeId h) const { return normals_[topology_.face(h)]; }

  /// How far the face reaches from the line of its side.
  double width_from(HalfedgeId h) const {
    const Vector along = cage_.along(h).normalized();
    double width = 0;
    for (const VertexId v : topology_.vertices(topology_.face(h))) {
      width =
          std::max(width, along.cross(cage_.points[v] - cage_.points[topology_.from(h)]).norm());
    }
    return width;
  }

  bool is_rim_of_flat(HalfedgeId h) const {
    const FaceId f = topology_.face(h);
    bool continues = false;
    for (const HalfedgeId side : topology_.halfedges(f)) {
      const Vector along = cage_.along(side);
      if (std::abs(along.dot(normals_[f])) > coplanar_turn * along.norm()) return false;
      // A single strip of quads is flat by chance, as on top of a coarse torus.
      if (topology_.side_count(f) == 4 && side != topology_.next(topology_.next(h))) continue;
      continues = continues || turns_[topology_.edge(side)] < coplanar_turn;
    }
    return continues || topology_.side_count(f) > 4 ||
           width_from(h) > plate_ratio * width_from(topology_.twin(h));
  }

  const Cage& cage_;
  const Topology& topology_;
  IdVector<FaceId, Vector> normals_;
  /// A boundary counts as a full turn.
  IdVector<EdgeId, double> turns_;
};

bool has_chosen_creases(const Job& job) {
  const IdVector<EdgeId, double>& sharpness = job.mesh.cage.edge_sharpness;
  return job.options.creases.angle || !job.options.creases.from_tags ||
         std::any_of(sharpness.begin(), sharpness.end(), [](double s) { return s > 0; });
}

void hint_at_crease_angle(const PatchSurface& surface, const Job& job) {
  const Cage& cage = job.mesh.cage;
  if (!description_of(job.options.method).interpolates || has_chosen_creases(job)) return;
  const TurnSurvey survey(cage);
  IdVector<FaceId, FaceId> flat_of_input(job.input.faces.count());
  for (const FaceId f : survey.machined_flats()) flat_of_input[cage.provenance.input_face[f]] = f;

  double worst = notable_bulge * cage.diagonal();
  FaceId place;
  for (const ChartId chart : surface.charts.ids()) {
    const FaceId flat = flat_of_input[surface.provenance.input_face[surface.charts.face(chart)]];
    if (!flat.valid() || surface.pieces[chart].empty()) continue;
    const Point& corner = cage.points[cage.topology.vertices(flat)[0]];
    for (const double t : {0.5, 1.0}) {
      const Vector offset = surface.frame({chart, t, t}).position - corner;
      const double bulge = std::abs(offset.dot(survey.normal(flat)));
      if (bulge <= worst) continue;
      worst = bulge;
      place = flat;
    }
  }
  if (!place.valid()) return;
  job.report.warn(
      Severity::note,
      "the mesh has flat faces and sharp edges but no creases, so the surface bulges by " +
          to_text(worst) + " over " + cage.describe(place) +
          "; to keep those edges, give --crease-angle " + to_text(survey.crease_angle()));
}

void note_unwanted_subdivision(const Job& job) {
  if (job.options.method != Method::limit || job.input.may_be_subdivided) return;
  job.report.warn(
      Severity::note,
      "the file says that its mesh is no subdivision surface, so the limit is smaller and rounder "
      "than what its program shows; for a surface through the vertices, give --method g1");
}

void note_overlapping_solids(const PatchSurface& surface, const Job& job) {
  if (job.options.check_intersections) return;
  const std::optional<Intersection> overlap = find_overlap(surface);
  if (!overlap) return;
  const Part* one = part_of(job.input, overlap->face);
  const Part* other = part_of(job.input, overlap->other_face);
  const bool named = one != nullptr && other != nullptr && one->name != other->name;
  job.report.warn(
      Severity::note,
      (named ? "the solids \"" + one->name + "\" and \"" + other->name + "\"" : "two solids") +
          " overlap at " + to_text(overlap->position) +
          "; they stay separate, so fuse them in CAD if they are one body");
}

}  // namespace

void add_hints(const PatchSurface& surface, const Job& job) {
  hint_at_crease_angle(surface, job);
  note_unwanted_subdivision(job);
  note_overlapping_solids(surface, job);
}

}  // namespace fairshell
