#include "support/limit/opensubdiv.hpp"

#include <array>

#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>
#include <opensubdiv/far/patchMap.h>
#include <opensubdiv/far/patchTableFactory.h>
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

namespace fairshell::test {

struct Primvar {
  Point point;

  void Clear() { point.setZero(); }
  void AddWithWeight(const Primvar& other, double weight) { point += weight * other.point; }
};

namespace {

namespace Bfr = OpenSubdiv::Bfr;
namespace Far = OpenSubdiv::Far;
namespace Sdc = OpenSubdiv::Sdc;

std::unique_ptr<Far::TopologyRefiner> make_refiner(const Cage& cage) {
  const Topology& topology = cage.topology;
  std::vector<int> sides;
  std::vector<int> corners;
  for (const FaceId f : topology.faces()) {
    sides.push_back(topology.side_count(f));
    for (const VertexId v : topology.vertices(f)) corners.push_back(v.index());
  }
  std::vector<int> crease_ends;
  std::vector<float> crease_weights;
  for (const EdgeId e : topology.edges()) {
    if (cage.edge_sharpness[e] == 0) continue;
    crease_ends.push_back(topology.from(topology.halfedge(e)).index());
    crease_ends.push_back(topology.to(topology.halfedge(e)).index());
    crease_weights.push_back(static_cast<float>(cage.edge_sharpness[e]));
  }
  std::vector<int> sharp_vertices;
  std::vector<float> vertex_weights;
  for (const VertexId v : topology.vertices()) {
    if (cage.vertex_sharpness[v] == 0) continue;
    sharp_vertices.push_back(v.index());
    vertex_weights.push_back(static_cast<float>(cage.vertex_sharpness[v]));
  }

  Far::TopologyDescriptor mesh;
  mesh.numVertices = topology.vertex_count();
  mesh.numFaces = topology.face_count();
  mesh.numVertsPerFace = sides.data();
  mesh.vertIndicesPerFace = corners.data();
  mesh.numCreases = static_cast<int>(crease_weights.size());
  mesh.creaseVertexIndexPairs = crease_ends.data();
  mesh.creaseWeights = crease_weights.data();
  mesh.numCorners = static_cast<int>(vertex_weights.size());
  mesh.cornerVertexIndices = sharp_vertices.data();
  mesh.cornerWeights = vertex_weights.data();

  Sdc::Options rules;
  rules.SetVtxBoundaryInterpolation(cage.boundary_rule == BoundaryRule::keep_corners
                                        ? Sdc::Options::VTX_BOUNDARY_EDGE_AND_CORNER
                                        : Sdc::Options::VTX_BOUNDARY_EDGE_ONLY);
  rules.SetCreasingMethod(cage.crease_rule == CreaseRule::chaikin ? Sdc::Options::CREASE_CHAIKIN
                                                                  : Sdc::Options::CREASE_UNIFORM);
  using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
  return std::unique_ptr<Far::TopologyRefiner>(
      Factory::Create(mesh, Factory::Options(Sdc::SCHEME_CATMARK, rules)));
}

/// Those of all levels in turn, and room for some more.
std::vector<Primvar> refined_points(const Far::TopologyRefiner& refiner, const Cage& cage,
                                    int extra) {
  std::vector<Primvar> points(refiner.GetNumVerticesTotal() + extra);
  for (const VertexId v : cage.topology.vertices()) points[v.index()].point = cage.points[v];
  const Far::PrimvarRefinerReal<double> interpolator(refiner);
  Primvar* coarse = points.data();
  for (int level = 1; level < refiner.GetNumLevels(); ++level) {
    Primvar* fine = coarse + refiner.GetLevel(level - 1).GetNumVertices();
    interpolator.Interpolate(level, coarse, fine);
    coarse = fine;
  }
  return points;
}

}  // namespace

struct OpenSubdivLimit::State {
  explicit State(const Cage& control)
      : cage(control),
        charts(cage.topology),
        refiner(make_refiner(cage)),
        factory(*refiner,
                Bfr::SurfaceFactory::Options().SetApproxLevelSmooth(10).SetApproxLevelSharp(10)) {}

  Cage cage;
  Charts charts;
  std::unique_ptr<Far::TopologyRefiner> refiner;
  Bfr::RefinerSurfaceFactory<> factory;
  FaceId face;
  Bfr::Surface<double> surface;
  std::vector<double> patch_points;
};

OpenSubdivLimit::OpenSubdivLimit(const Cage& cage) : state_(std::make_unique<State>(cage)) {}

OpenSubdivLimit::~OpenSubdivLimit() = default;

SecondOrderFrame OpenSubdivLimit::frame(const ChartPoint& at) {
  State& state = *state_;
  const FaceId f = state.charts.face(at.chart);
  if (f != state.face) {
    state.face = f;
    state.factory.InitVertexSurface(f.index(), &state.surface);
    state.patch_points.resize(3 * state.surface.GetNumPatchPoints());
    state.surface.PreparePatchPoints(state.cage.points.data()->data(), 3, state.patch_points.data(),
                                     3);
  }
  const std::array<double, 2> in_chart{at.u, at.v};
  std::array<double, 2> in_face = in_chart;
  const bool is_quad = state.charts.of(f).size() == 1;
  if (!is_quad) {
    state.surface.GetParameterization().ConvertNormalizedSubFaceToCoord(
        at.chart.index() - state.charts.of(f)[0].index(), in_chart.data(), in_face.data());
  }
  SecondOrderFrame frame;
  state.surface.Evaluate(in_face.data(), state.patch_points.data(), 3, frame.position.data(),
                         frame.du.data(), frame.dv.data(), frame.duu.data(), frame.duv.data(),
                         frame.dvv.data());
  if (is_quad) return frame;
  for (Vector* first : {&frame.du, &frame.dv}) *first /= 2;
  for (Vector* second : {&frame.duu, &frame.duv, &frame.dvv}) *second /= 4;
  return frame;
}

Frame OpenSubdivLimit::frame_at(HalfedgeId h) {
  const SecondOrderFrame at = frame(state_->charts.on_halfedge(state_->cage.topology, h, 0));
  return {at.position, at.du, at.dv};
}

std::vector<Point> opensubdiv_refined_vertices(const Cage& cage, int levels) {
  const std::unique_ptr<Far::TopologyRefiner> refiner = make_refiner(cage);
  refiner->RefineUniform(Far::TopologyRefiner::UniformOptions(levels));
  const std::vector<Primvar> points = refined_points(*refiner, cage, 0);
  const int first = refiner->GetNumVerticesTotal() - refiner->GetLevel(levels).GetNumVertices();
  std::vector<Point> vertices;
  for (const VertexId v : cage.topology.vertices()) {
    int index = v.index();
    for (int level = 0; level < levels; ++level) {
      index = refiner->GetLevel(level).GetVertexChildVertex(index);
    }
    vertices.push_back(points[first + index].point);
  }
  return vertices;
}

struct OpenSubdivPatches::State {
  std::unique_ptr<Far::PatchTable> table;
  std::vector<Primvar> points;
  std::unique_ptr<Far::PatchMap> map;
};

OpenSubdivPatches::OpenSubdivPatches(const Cage& cage, int level)
    : state_(std::make_unique<State>()) {
  Far::PatchTableFactory::Options options(level);
  options.SetPatchPrecision<double>();
  options.useInfSharpPatch = true;
  options.generateVaryingTables = false;
  options.generateLegacySharpCornerPatches = false;
  const std::unique_ptr<Far::TopologyRefiner> refiner = make_refiner(cage);
  refiner->RefineAdaptive(options.GetRefineAdaptiveOptions());
  state_->table.reset(Far::PatchTableFactory::Create(*refiner, options));

  const int local_points = state_->table->GetNumLocalPoints();
  std::vector<Primvar>& points = state_->points = refined_points(*refiner, cage, local_points);
  if (local_points == 0) return;
  state_->table->GetLocalPointStencilTable<double>()->UpdateValues(
      points.data(), points.data() + refiner->GetNumVerticesTotal());
}

OpenSubdivPatches::~OpenSubdivPatches() = default;

Frame OpenSubdivPatches::frame(const ChartPoint& at) {
  const Far::PatchTable& table = *state_->table;
  if (!state_->map) state_->map = std::make_unique<Far::PatchMap>(table);
  const Far::PatchTable::PatchHandle& patch = *state_->map->FindPatch(at.chart.index(), at.u, at.v);
  std::array<std::array<double, 20>, 3> weights{};
  table.EvaluateBasis(patch, at.u, at.v, weights[0].data(), weights[1].data(), weights[2].data());
  const Far::ConstIndexArray vertices = table.GetPatchVertices(patch);
  Frame frame{Point::Zero(), Vector::Zero(), Vector::Zero()};
  for (int i = 0; i < vertices.size(); ++i) {
    const Point& point = state_->points[vertices[i]].point;
    frame.position += weights[0][i] * point;
    frame.du += weights[1][i] * point;
    frame.dv += weights[2][i] * point;
  }
  return frame;
}

}  // namespace fairshell::test
