// Frozen with release 1.0: uses every function, type and field of fairshell::core. It holds only
// results that follow from the papers or the manual. Run it beside the samples folder.
#include <array>
#include <fstream>
#include <set>
#include <utility>

#include <fairshell/constraints.hpp>
#include <fairshell/files.hpp>
#include <fairshell/heights.hpp>
#include <fairshell/mesh.hpp>
#include <fairshell/options.hpp>
#include <fairshell/report.hpp>
#include <fairshell/surface.hpp>

#include "expect.hpp"

using namespace fairshell;

namespace {

Mesh cube() {
  return read_mesh("samples/cube.obj");
}

Options by(Method method) {
  Options options;
  options.method = method;
  return options;
}

bool interpolates(const Mesh& mesh, const Options& options) {
  return Surface(mesh, options).report().max_vertex_distance.value() < 1e-9;
}

bool has_pole(const Surface& surface, const Point& place, double tolerance = 1e-9) {
  for (const Patch& patch : surface.patches()) {
    for (const Point& pole : patch.poles) {
      if ((pole - place).norm() < tolerance) return true;
    }
  }
  return false;
}

void use_types() {
  const Id<struct Mine> none;
  EXPECT(!none.valid() && VertexId(2).index() == 2);
  EXPECT(FaceId(1) == FaceId(1) && FaceId(1) != FaceId(2) && FaceId(1) < FaceId(2));
  const IdRange<FaceId> range(2, 5);
  IdRange<FaceId>::Iterator place = range.begin();
  ++place;
  EXPECT(place != range.end() && *place == range[1] && place.index == 3 && range.size() == 3);
  IdVector<VertexId, int> values(1, 7);
  const VertexId added = values.add(8);
  values[added] += 1;
  EXPECT(std::as_const(values)[added] == 9 && values.count() == 2 && values.ids().size() == 2);
  EXPECT(values.contains(added) && !values.contains(VertexId(2)));

  EXPECT(std::set{Unit::millimetre, Unit::centimetre, Unit::metre, Unit::inch}.size() == 4);
  EXPECT(std::set{ErrorCode::unreadable_file, ErrorCode::malformed_file,
                  ErrorCode::unsupported_feature, ErrorCode::unwritable_file,
                  ErrorCode::invalid_mesh, ErrorCode::invalid_option, ErrorCode::invalid_constraint,
                  ErrorCode::limit_exceeded, ErrorCode::tolerance_not_met, ErrorCode::solver_failed,
                  ErrorCode::kernel_failed, ErrorCode::cancelled}
             .size() == 12);
  const std::runtime_error& error = Error(ErrorCode::cancelled, "why");
  EXPECT(error.what() == std::string("why"));
  const ProgressCallback stop = [](std::string_view /*stage*/, double /*done*/) { return false; };
  EXPECT(failure_of([&] { Surface(cube(), {}, stop); }) == ErrorCode::cancelled);
}

void use_mesh() {
  FaceList faces;
  faces.add({0, 1, 2});
  faces.add({VertexId(0), VertexId(2), VertexId(3)});
  const FaceId last = faces.add(std::array{0, 3, 4, 5});
  const FaceList::Loop loop = faces[last];
  EXPECT(faces.count() == 3 && faces.ids().size() == 3 && faces.corner_count() == 10);
  EXPECT(faces.first_corner(last) == 6 && faces.corner_vertex(7) == loop[1] && loop.size() == 4);
  EXPECT(loop.begin() == loop.first && loop.end() == loop.last);

  Mesh mesh = cube();
  EXPECT(mesh.points.count() == 8 && mesh.faces.count() == 6 && mesh.corner_normals.empty());
  EXPECT(mesh.name == "cube" && mesh.first_number == 1 && !mesh.unit);
  EXPECT(mesh.boundary_rule == BoundaryRule::keep_corners);
  EXPECT(mesh.crease_rule == CreaseRule::uniform);
  mesh.creases = {Crease{VertexId(0), VertexId(1)}};
  mesh.corners = {Corner{VertexId(7), 2}};
  mesh.holes = {FaceId(1)};
  mesh.parts = {Part{"die", FaceId(0)}};
  mesh.boundary_rule = BoundaryRule::round_corners;
  mesh.crease_rule = CreaseRule::chaikin;
  write_obj(mesh, "tagged.obj");
  const Mesh read = read_mesh("tagged.obj");
  EXPECT(read.creases.at(0).from == VertexId(0) && read.creases[0].to == VertexId(1));
  EXPECT(read.creases[0].sharpness == infinitely_sharp && infinitely_sharp == 10);
  EXPECT(read.corners.at(0).vertex == VertexId(7) && read.corners[0].sharpness == 2);
  EXPECT(read.parts.at(0).name == "die" && read.parts[0].first_face == FaceId(0));
  EXPECT(read.holes == mesh.holes && read.crease_rule == CreaseRule::chaikin);
  EXPECT(failure_of([] { read_mesh("none.obj"); }) == ErrorCode::unreadable_file);
}

void use_options() {
  Options options;
  EXPECT(options.method == Method::g1 && options.layout == Layout::bezier && !options.tolerance);
  EXPECT(!options.use_mesh_normals && !options.check_intersections && options.threads == 0);
  EXPECT(options.folds == FoldPolicy::remove && Layout::quad != Layout::packed);
  const RepairOptions& repair = options.repair;
  EXPECT(repair.weld && !repair.weld_tolerance && !repair.join_triangles);
  const CreaseOptions& creases = options.creases;
  EXPECT(creases.from_tags && !creases.from_normals && !creases.angle && !creases.boundary_rule);
  const G1Options& g1 = options.g1;
  EXPECT(g1.optimised.vertex && g1.optimised.twist && g1.optimised.edge && g1.optimised.face);
  EXPECT(g1.weighting == Weighting::length && g1.tension == 1 && g1.membrane == 0);
  EXPECT(options.fair.membrane == 0 && options.fair.bending == 1);
  EXPECT(!options.similar.reference && !options.similar.max_iterations);
  EXPECT(options.thin_plate.scheme == ThinPlateScheme::exact && options.thin_plate.region.empty());

  // Braces fill the fields in order, so the order is part of the promise.
  options.g1 = G1Options{Freedoms{false, true, false, true}, Weighting::uniform, 0.9, 0.1};
  options.repair = RepairOptions{true, 1e-3, true};
  options.creases = CreaseOptions{false, false, 120.0, BoundaryRule::keep_corners};
  options.folds = FoldPolicy::keep;
  EXPECT(g1.tension == 0.9 && g1.membrane == 0.1 && interpolates(cube(), options));
  const Options in_order{
      Method::fair, Layout::quad,        1e-2, {}, {}, {}, false, FoldPolicy::keep, true,
      {},           FairOptions{0.5, 2}, {},   {}, 1};
  EXPECT(in_order.threads == 1 && in_order.check_intersections && interpolates(cube(), in_order));

  options = by(Method::similar);
  options.similar = SimilarOptions{std::make_shared<const Mesh>(cube()), 5};
  EXPECT(interpolates(cube(), options) && interpolates(cube(), by(Method::direct)));
  options = by(Method::thin_plate);
  for (const auto scheme : {ThinPlateScheme::local, ThinPlateScheme::local_wide}) {
    options.thin_plate = ThinPlateOptions{scheme, {}};
    EXPECT(interpolates(read_mesh("samples/saddle.obj"), options));
  }
}

void use_constraints() {
  std::ofstream("pins.json") << R"({"version": 1,
    "vertex_normals": [{"vertex": 1, "normal": [0, 0, -1]}],
    "positions": [{"face": 2, "u": 0.5, "v": 0.25, "position": [0, 0, 2]}],
    "normals": [{"face": 3, "u": 0.5, "v": 0.5, "normal": [0, -1, 0]}],
    "directions": [{"face": 4, "u": 0.5, "v": 0.5, "along": "v", "direction": [1, 0, 0]}],
    "interpolated": [1, 2], "faired_region": [2], "creases": [{"vertices": [1, 2]}],
    "corners": [{"vertex": 8}], "cuts": [{"vertices": [5, 6]}]})";
  const Constraints read = read_constraints("pins.json", cube());
  const VertexNormal& at_vertex = read.vertex_normals.at(0);
  EXPECT(at_vertex.vertex == VertexId(0) && at_vertex.normal == Vector(0, 0, -1));
  const PointPosition& pin = read.positions.at(0);
  EXPECT(pin.at.face == FaceId(1) && pin.at.corner == 0 && pin.at.u == 0.5 && pin.at.v == 0.25);
  const PointNormal& normal = read.normals.at(0);
  EXPECT(pin.position.z() == 2 && normal.at.face == FaceId(2) && normal.normal.y() == -1);
  const PointDirection& tangent = read.directions.at(0);
  EXPECT(tangent.at.face == FaceId(3) && tangent.direction.x() == 1);
  EXPECT(tangent.along == Parameter::v && PointDirection().along == Parameter::u);
  EXPECT(read.interpolated->size() == 2 && read.faired_region->size() == 1);
  const Cut& cut = read.cuts.at(0);
  EXPECT(read.creases.size() == 1 && read.corners.size() == 1 && cut.from < cut.to);

  Options options = by(Method::fair);
  options.constraints.positions = {{FacePoint{FaceId(1), 0, 0.5, 0.5}, Point(0, 0, 2)}};
  EXPECT(has_pole(Surface(cube(), options), {0, 0, 2}, 1e-3));
  options.method = Method::limit;
  EXPECT(failure_of([&] { Surface(cube(), options); }) == ErrorCode::invalid_constraint);
}

void use_surface() {
  const Surface surface(cube());
  const std::vector<Patch> patches = surface.patches();
  EXPECT(patches.size() == 24 && patches[0].face == FaceId(0) && patches[0].poles.size() == 25);
  EXPECT(patches[0].degree_u == 4 && patches[0].degree_v == 4 && !surface.control_mesh());
  EXPECT(has_pole(surface, {1, 1, 1}));
  // Catmull-Clark halves a cube's corners, so the cage that interpolates them is twice as large.
  const Surface limit(cube(), by(Method::limit));
  EXPECT(has_pole(limit, {0.5, 0.5, 0.5}) && limit.report().max_deviation.value() < 3.5e-4);
  const Mesh cage = Surface(cube(), by(Method::direct)).control_mesh().value();
  EXPECT(near(cage.points[VertexId(7)].x(), 2));
}

void use_report() {
  Mesh mesh = cube();
  mesh.points.add({9, 9, 9});
  Report report = Surface(mesh).report();
  EXPECT(report.patches == 24 && report.faces + report.solids + report.open_shells == 0);
  EXPECT(report.max_normal_jump < 1e-9 && !report.max_deviation && report.energy.value() > 0);
  EXPECT(report.folds.empty() && report.intersections.empty() && report.mesh_intersections.empty());
  EXPECT(report.singular_points.empty() && report.untangled_faces + report.sharpened_edges == 0);
  const Repairs& done = report.repairs;
  EXPECT(done.unused_vertices == 1);
  EXPECT(done.repeated_faces + done.repeated_corners + done.zero_length_edges +
             done.zero_area_faces + done.welded_vertices + done.flipped_faces +
             done.split_vertices + done.split_edges + done.joined_triangle_pairs +
             done.merged_points ==
         0);
  const StageTime& time = report.seconds.at(0);
  EXPECT(!time.stage.empty() && time.seconds >= 0);
  for (const Severity severity : {Severity::note, Severity::input, Severity::surface}) {
    report.warn(severity, "mine");
    const Warning& warning = report.warnings.back();
    EXPECT(warning.severity == severity && warning.message == "mine");
  }
  const Fold fold{FaceId(1), Point(1, 2, 3)};
  const Intersection crossing{fold.face, FaceId(2), fold.position};
  const SingularPoint tip{VertexId(3), crossing.position};
  EXPECT(crossing.face < crossing.other_face && tip.vertex.valid() && tip.position.z() == 3);
}

void use_heights() {
  const HeightSamples samples = read_heights("samples/hills.csv");
  const HeightSample& first = samples.points.at(0);
  EXPECT(first.line == 2 && samples.name == "hills" && samples.file == "samples/hills.csv");
  EXPECT(std::vector<Warning>(samples.warnings).size() < samples.points.size());
  const HeightColumns columns{"y", "1", "z"};
  EXPECT(columns.x + columns.y + columns.z == "y1z");
  EXPECT(read_heights(samples.file, columns).points.at(0).position.x() == first.position.y());
  const HeightOptions options;
  EXPECT(options.scheme == ThinPlateScheme::exact && options.layout == Layout::packed);
  EXPECT(!options.tolerance && options.smoothing == 0 && !options.base && options.threads == 0);
}

}  // namespace

int main() {
  use_types();
  use_mesh();
  use_options();
  use_constraints();
  use_surface();
  use_report();
  use_heights();
}
