// Frozen with release 1.0: uses every function, type and field of fairshell::occt. Run it beside
// the samples folder.
#include <fstream>
#include <iterator>

#include <BRep_Tool.hxx>
#include <StdFail_NotDone.hxx>
#include <fairshell/files.hpp>
#include <fairshell/occt/exchange.hpp>
#include <fairshell/occt/make_shape.hpp>

#include "expect.hpp"

using namespace fairshell;

namespace {

Mesh cube() {
  return read_mesh("samples/cube.obj");
}

bool file_has(const char* file, const char* text) {
  std::ifstream stream(file, std::ios::binary);
  return std::string(std::istreambuf_iterator<char>(stream), {}).find(text) != std::string::npos;
}

void use_sources() {
  const double coordinates[] = {0, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0};
  const int sizes[] = {4};
  const int corners[] = {0, 1, 2, 3};
  const MeshArrays arrays{coordinates, 4, sizes, 1, corners, 4};
  EXPECT(arrays.coordinates == coordinates && arrays.face_sizes == sizes);
  EXPECT(arrays.corner_vertices == corners && arrays.vertex_count == arrays.corner_count);
  EXPECT(MakeShape(arrays, Options()).FaceCount(Layout::quad) == arrays.face_count);

  Poly_Triangulation triangle(3, 1, false);
  triangle.SetNode(1, {0, 0, 0});
  triangle.SetNode(2, {1, 0, 0});
  triangle.SetNode(3, {0, 1, 0});
  triangle.SetTriangle(1, {1, 2, 3});
  EXPECT(MakeShape(triangle, Options()).GetReport().open_shells == 1);
}

void use_maps_and_edits() {
  Options options;
  options.layout = Layout::quad;
  MakeShape maker(cube(), options);
  BRepBuilderAPI_MakeShape& base = maker;
  base.Build(Message_ProgressRange());
  EXPECT(maker.IsDone() && !maker.Failure() && base.Shape().ShapeType() == TopAbs_SOLID);
  EXPECT(maker.GetReport().faces == 6 && maker.GetReport().solids == 1 && !maker.ControlMesh());
  EXPECT(maker.FaceCount(Layout::bezier) == 24 && maker.Parts().at(0).name == "cube");

  const VertexId a(0);
  const VertexId b(1);
  const TopoDS_Face face = maker.Faces(FaceId(0)).at(0);
  EXPECT(maker.MeshFaces(face) == std::vector{FaceId(0)});
  EXPECT(maker.MeshEdges(maker.Edges(a, b).at(0)).at(0) == std::pair(a, b));
  EXPECT(maker.MeshVertex(maker.Vertices(a).at(0)) == a);

  const gp_Pnt place(-1.2, -1.2, -1.2);
  maker.MoveVertex(a, place);
  maker.SetNormal(a, gp_Dir(-1, -1, -1.2));
  maker.SetNormal(b, std::nullopt);
  maker.BuildOrThrow();
  EXPECT(near(BRep_Tool::Pnt(maker.Vertices(a).at(0)).Distance(place), 0));
  EXPECT(!maker.IsDeleted(face) && maker.Modified(face).First().IsSame(maker.Faces(FaceId(0))[0]));
  EXPECT(failure_of([&] { maker.MoveVertex(VertexId(8), place); }) == ErrorCode::invalid_option);
}

void use_failures() {
  MakeShape maker(cube());
  const auto stop = [](std::string_view /*stage*/, double /*done*/) { return false; };
  EXPECT(failure_of([&] { maker.BuildOrThrow(stop); }) == ErrorCode::cancelled);
  EXPECT(!maker.IsDone() && maker.Failure()->code() == ErrorCode::cancelled);
  try {
    maker.Shape();
    EXPECT(false);
  } catch (const StdFail_NotDone&) {
    maker.Build();
  }
  EXPECT(maker.IsDone());
}

/// A host's own builder.
class CountingMaker : public ShapeMaker {
 public:
  std::vector<NamedShape> Parts() override {
    EnsureDone();
    return {{"mine", myShape}};
  }
  void Touch() { Invalidate(); }

 private:
  Report Perform(const ProgressCallback& /*progress*/) override {
    myShape = MakeShape(cube()).Shape();
    Report report;
    report.faces = ++builds_;
    return report;
  }

  int builds_ = 0;
};

void use_other_makers() {
  CountingMaker mine;
  EXPECT(!mine.Parts().at(0).shape.IsNull());
  mine.Touch();
  EXPECT(mine.GetReport().faces == 2);

  const HeightOptions options{ThinPlateScheme::local, Layout::packed, 0.01, 0, -1.0, 1};
  MakeHeightField hills(read_heights("samples/hills.csv"), options);
  EXPECT(hills.Shape().ShapeType() == TopAbs_SOLID && hills.Parts().at(0).name == "hills");
}

void use_exchange() {
  EXPECT(shape_format("a.STP") == ShapeFormat::step && shape_format("a.igs") == ShapeFormat::iges);
  EXPECT(shape_format("a.brep") == ShapeFormat::brep && shape_format("a.stl") == ShapeFormat::stl);
  const ExportOptions usual;
  EXPECT(usual.unit == Unit::millimetre && usual.schema == StepSchema::ap214);
  EXPECT(!usual.pcurves && !usual.stl_deflection);

  const TopoDS_Shape shape = MakeShape(cube()).Shape();
  double done = 0;
  const auto note = [&](std::string_view /*stage*/, double fraction) {
    done = fraction;
    return true;
  };
  write_parts({NamedShape{"die", shape}}, "a.step", {Unit::inch, StepSchema::ap203, true}, note);
  EXPECT(done == 1 && file_has("a.step", "'die'") && file_has("a.step", "'INCH'"));
  EXPECT(file_has("a.step", "PCURVE") && file_has("a.step", "CONFIG_CONTROL_DESIGN"));
  write_shape(shape, "a.stl", {Unit::metre, StepSchema::ap242, false, 0.1}, note);
  write_shape(shape, "a.brep");
  EXPECT(std::filesystem::file_size("a.stl") % 50 == 84 % 50 && file_has("a.brep", "Topology V1"));
}

}  // namespace

int main() {
  use_sources();
  use_maps_and_edits();
  use_failures();
  use_other_makers();
  use_exchange();
}
