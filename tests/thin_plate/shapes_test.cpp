#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <STEPControl_Reader.hxx>
#include <gtest/gtest.h>

#include "fairshell/methods/thin_plate/height_surface.hpp"
#include "fairshell/support/numbers.hpp"
#include "grid_jobs.hpp"
#include "height_data.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

gp_Pnt to_kernel(const Point& p) {
  return {p.x(), p.y(), p.z()};
}

Box box_of(const HeightSamples& samples) {
  Box box;
  for (const HeightSample& sample : samples.points) box.extend(sample.position);
  return box;
}

/// The top must be one C2 bicubic B-spline through the samples.
void expect_through_samples(const ShellBuilder& builder, const HeightSamples& samples) {
  ASSERT_EQ(builder.faces(FaceId(0)).size(), 1U);
  const auto top =
      Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(builder.faces(FaceId(0))[0]));
  ASSERT_FALSE(top.IsNull());
  EXPECT_GE(top->Continuity(), GeomAbs_C2);
  const Box box = box_of(samples);
  for (const HeightSample& sample : samples.points) {
    const Vector at = (sample.position - box.min()).cwiseQuotient(box.sizes());
    ASSERT_LT(top->Value(at.x(), at.y()).Distance(to_kernel(sample.position)),
              1e-9 * box.diagonal().norm());
  }
}

void expect_useful_solid(const HeightSamples& samples, double base) {
  HeightOptions options;
  options.base = base;
  Report report;
  const PatchSurface surface = height_surface(samples, options, report);
  const ShellBuilder builder(surface, options.layout);
  const TopoDS_Shape& solid = builder.shape();
  EXPECT_EQ(builder.solid_count(), 1);
  EXPECT_EQ(builder.face_count(), 6);
  EXPECT_EQ(shape_faults(solid), "");
  expect_through_samples(builder, samples);

  const double whole = volume(surface);
  const Box box = box_of(samples);
  const Vector reach = Vector::Constant(box.diagonal().norm());
  const Point corner(box.center().x() + 0.01 * box.sizes().x(),
                     box.center().y() + 0.01 * box.sizes().y(), (base + box.min().z()) / 2);
  const TopoDS_Shape tool = BRepPrimAPI_MakeBox(to_kernel(corner), to_kernel(corner + reach));
  const TopoDS_Shape cut = BRepAlgoAPI_Cut(solid, tool);
  const TopoDS_Shape common = BRepAlgoAPI_Common(solid, tool);
  EXPECT_TRUE(is_valid(cut));
  EXPECT_EQ(count_of(cut, TopAbs_SOLID), 1);
  EXPECT_GT(volume_of(common), whole / 50);
  EXPECT_NEAR(volume_of(cut) + volume_of(common), whole, 1e-4 * whole);

  const ScratchFolder folder;
  write_shape(solid, folder / "terrain.step");
  STEPControl_Reader reader;
  ASSERT_EQ(reader.ReadFile((folder / "terrain.step").c_str()), IFSelect_RetDone);
  reader.TransferRoots();
  EXPECT_TRUE(is_valid(reader.OneShape()));
  EXPECT_EQ(count_of(reader.OneShape(), TopAbs_SOLID), 1);
  EXPECT_NEAR(volume_of(reader.OneShape()), whole, 1e-4 * whole);
}

TEST(HeightShapes, TheSampleGivesAUsefulSolid) {
  expect_useful_solid(read_heights(sample("hills.csv")), -1);
}

TEST(HeightShapes, SurveysGiveUsefulSolids) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name : {"davis_topo.csv", "meuse_elev.xyz", "volcano_grid.xyz"}) {
    SCOPED_TRACE(name);
    expect_useful_solid(read_heights(corpus_file(std::string("heights/") + name)), 0);
  }
}

TEST(HeightShapes, FrankesNodesAreOnTheFace) {
  SKIP_WITHOUT_CORPUS();
  const HeightSamples samples = read_heights(corpus_file("heights/franke100_f1.xyz"));
  Report report;
  const PatchSurface surface = height_surface(samples, {}, report);
  expect_through_samples(ShellBuilder(surface, Layout::packed), samples);
}

TEST(HeightShapes, FinerKnotsAtACornerSewInEveryLayout) {
  HeightSamples samples = jittered_samples(3);
  for (const HeightSample& sample : jittered_samples(4).points)
    add_sample(samples, sample.position.x() / 200, sample.position.y() / 200);
  HeightOptions options;
  options.base = -1;
  options.tolerance = 0.01;
  Report report;
  const PatchSurface surface = height_surface(samples, options, report);
  const ShellBuilder one_face(surface, Layout::packed);
  EXPECT_EQ(shape_faults(one_face.shape()), "");
  expect_through_samples(one_face, samples);
  const ShellBuilder pieces(surface, Layout::bezier);
  EXPECT_EQ(pieces.face_count(), report.patches);
  EXPECT_EQ(pieces.solid_count(), 1);
}

TEST(GridShapes, ARegionIsOneFaceOfAClosedSolid) {
  const Mesh mesh = uv_sphere(8, 6);
  Options options =
      region_where(mesh, [](const Point& p) { return p.x() > 0 && std::abs(p.z()) < 0.4; });
  options.tolerance = 2e-3;
  const Faired faired(mesh, options);
  for (const Layout layout : {Layout::bezier, Layout::quad, Layout::packed}) {
    const ShellBuilder builder(faired.surface, layout);
    EXPECT_EQ(builder.solid_count(), 1);
    EXPECT_EQ(shape_faults(builder.shape()), "") << layout_name(layout);
  }
  EXPECT_EQ(ShellBuilder(faired.surface, Layout::packed).face_count(), 1 + (32 - 8) + 3 * 16);
}

}  // namespace
}  // namespace fairshell::test
