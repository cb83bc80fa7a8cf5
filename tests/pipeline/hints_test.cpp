#include <gmock/gmock.h>

#include "fairshell/files.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using testing::HasSubstr;

std::string all_warnings(const Model& model) {
  std::string all;
  for (const Warning& warning : model.report().warnings) all += warning.message + "\n";
  return all;
}

/// The number that a note advises for an option.
double advised(const Mesh& mesh, const std::string& option) {
  const Model model(mesh, {});
  for (const auto& [severity, message] : model.report().warnings) {
    const std::size_t at = message.find(option);
    if (at != std::string::npos && severity == Severity::note)
      return std::stod(message.substr(at + option.size()));
  }
  ADD_FAILURE() << "no hint at " << option << " in: " << all_warnings(model);
  return 0;
}

Mesh shifted(const Mesh& mesh, const Vector& by) {
  return transformed(mesh, Eigen::Affine3d(Eigen::Translation3d(by)));
}

TEST(Hints, TheAdvisedCreaseAngleGivesTheMachinedShape) {
  const Mesh plate = transformed(cube(), Eigen::Affine3d(Eigen::Scaling(20.0, 10.0, 1.0)));
  // The walls of ten sides turn by 36 degrees, and must stay round.
  for (const auto& [mesh, true_volume] : {std::pair(plate, 1600.0),
                                          {capped_cylinder(24), 2 * pi},
                                          {capped_cylinder(10), 2 * pi},
                                          {cone(24), 2 * pi / 3}}) {
    Options options;
    options.creases.angle = advised(mesh, "--crease-angle");
    const Model model(mesh, options);
    EXPECT_NEAR(volume(model.surface()) / true_volume, 1, 0.04);
    EXPECT_EQ(all_warnings(model), "");
  }
}

TEST(Hints, CagesOfSmoothShapesGetNone) {
  for (const Mesh& mesh : {cube(), torus(), torus(12, 6), uv_sphere(8, 4), quad_ball(2), spindle(5),
                           read_mesh(sample("vase.obj"))}) {
    EXPECT_EQ(all_warnings(Model(mesh, {})), "");
  }
  Options limit;
  limit.method = Method::limit;
  EXPECT_EQ(all_warnings(Model(capped_cylinder(8), limit)), "");
}

TEST(Hints, TheAdvisedWeldToleranceClosesTheSeam) {
  for (const double gap : {2e-5, 1e-3}) {
    const Mesh halves = combined(grid(2, 2), shifted(grid(2, 2), {2 + gap, 0, 0}));
    Options options;
    options.repair.weld_tolerance = advised(halves, "--weld-tolerance");
    const Model model(halves, options);
    EXPECT_EQ(model.report().repairs.welded_vertices, 3);
    EXPECT_EQ(all_warnings(model), "");
  }
  EXPECT_EQ(all_warnings(Model(combined(grid(2, 2), shifted(grid(2, 2), {2.2, 0, 0})), {})), "");
}

TEST(Hints, SolidsThatOverlapAreNotedAndOthersNot) {
  Mesh pair = combined(cube(), shifted(cube(), {1, 0.5, 0.2}));
  pair.parts = {{"body", FaceId(0)}, {"head", FaceId(6)}};
  const Model model(pair, {});
  EXPECT_THAT(all_warnings(model), HasSubstr("the solids \"body\" and \"head\" overlap at"));
  EXPECT_EQ(model.report().warnings.at(0).severity, Severity::note);

  const Mesh ball_in_ring =
      combined(torus(), transformed(cube(), Eigen::Affine3d(Eigen::Scaling(0.3))));
  EXPECT_EQ(all_warnings(Model(ball_in_ring, {})), "");
  Options creased;
  creased.creases.angle = 30;
  EXPECT_EQ(all_warnings(Model(combined(cube(), shifted(cube(), {2, 0.5, 0})), creased)), "");
}

TEST(Hints, TheLimitOfAMeshThatIsNoCageIsNoted) {
  Mesh box = cube();
  box.may_be_subdivided = false;
  Options options;
  EXPECT_EQ(all_warnings(Model(box, options)), "");
  options.method = Method::limit;
  EXPECT_THAT(all_warnings(Model(box, options)), HasSubstr("no subdivision surface"));
}

TEST(Hints, CreasesFromFlatShadingAreNotedUnlessTheShapeIsABox) {
  const auto flat_shaded = [](Mesh mesh) {
    const Cage cage = cage_of(mesh);
    for (const FaceId f : mesh.faces.ids()) {
      mesh.corner_normals.insert(mesh.corner_normals.end(), mesh.faces[f].size(),
                                 cage.area_vector(f).normalized());
    }
    Options options;
    options.creases.from_normals = true;
    return all_warnings(Model(mesh, options));
  };
  EXPECT_THAT(flat_shaded(torus(12, 4)), HasSubstr("flat-shaded"));
  EXPECT_EQ(flat_shaded(cube()), "");
}

TEST(Hints, ALipOverANotchIsAFault) {
  Mesh prism;
  for (const double z : {0, 1}) {
    for (const auto& [x, y] : {std::pair(0, 0), {4, 0}, {4, 1}, {1, 1}, {1, 4}, {0, 4}})
      prism.points.add(Point(x, y, z));
  }
  for (int i = 0; i < 6; ++i) prism.faces.add({i, (i + 1) % 6, 6 + (i + 1) % 6, 6 + i});
  Mesh divided = prism;
  prism.faces.add({5, 4, 3, 2, 1, 0});
  prism.faces.add({6, 7, 8, 9, 10, 11});
  const Model model(prism, {});
  EXPECT_THAT(all_warnings(model), HasSubstr("lip over 2 faces, first over face 6"));
  EXPECT_EQ(model.report().warnings.back().severity, Severity::surface);

  for (const std::vector<int>& half :
       {std::vector{3, 2, 1, 0}, {5, 4, 3, 0}, {6, 7, 8, 9}, {6, 9, 10, 11}})
    divided.faces.add(half);
  EXPECT_THAT(all_warnings(Model(divided, {})), testing::Not(HasSubstr("lip")));
}

}  // namespace
}  // namespace fairshell::test
