// Every method and layout on the samples and on real meshes.
#include <BRepFilletAPI_MakeFillet.hxx>
#include <gtest/gtest.h>

#include "fairshell/files.hpp"
#include "fairshell/layout/face_layout.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/sorted.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

Model model_of(const std::filesystem::path& file, Method method) {
  Options options;
  options.method = method;
  return {read_mesh(file), options};
}

void expect_reads_back(const ShellBuilder& builder, const PatchSurface& surface) {
  const ScratchFolder folder;
  for (const char* name : {"a.step", "a.iges"}) {
    write_shape(builder.shape(), folder / name);
    const TopoDS_Shape shape = read_shape(folder / name);
    EXPECT_TRUE(is_valid(shape)) << name;
    EXPECT_EQ(count_of(shape, TopAbs_SOLID), builder.solid_count()) << name;
    EXPECT_EQ(count_of(shape, TopAbs_FACE), builder.face_count()) << name;
    if (builder.open_shell_count() > 0) continue;
    EXPECT_NEAR(volume_of(shape) / volume(surface), 1, 1e-6) << name;
  }
}

/// Between the surface at its charts' parameters and the faces at theirs.
double distance_to_faces(const PatchSurface& surface, const TopoDS_Shape& shape) {
  const std::vector<double> fractions{0.01, 0.4, 0.6, 0.99};
  std::vector<Point> wanted;
  for (const ChartId chart : surface.charts.ids()) {
    if (surface.pieces[chart].empty()) continue;
    for (int k = 0; k < 16; ++k) {
      wanted.push_back(surface.frame({chart, fractions[k % 4], fractions[k / 4]}).position);
    }
  }
  return farthest_from(wanted, face_points(shape, fractions));
}

/// Free edges along each edge that has one face, and no others.
int free_edges_due(const PatchSurface& surface, const ShellBuilder& builder) {
  const Topology& topology = surface.topology;
  const auto is_filled = [&](HalfedgeId h) {
    return h.valid() && !surface.is_hole(topology.face(h));
  };
  std::vector<TopoDS_TShape*> edges;
  for (const HalfedgeId h : topology.halfedges()) {
    if (!is_filled(h) || is_filled(topology.twin(h))) continue;
    for (const TopoDS_Edge& edge : builder.edges(topology.edge(h)))
      edges.push_back(edge.TShape().get());
  }
  sort_unique(edges);
  return static_cast<int>(edges.size());
}

ShellBuilder checked_shape(const Model& model, Layout layout) {
  SCOPED_TRACE(layout_name(layout));
  ShellBuilder builder(model.surface(), layout);
  const Cage& cage = model.mesh().cage;
  std::vector<Point> singular;
  for (const SingularPoint& point : model.report().singular_points)
    singular.push_back(point.position);
  EXPECT_EQ(shape_faults(builder.shape(), singular), "");
  EXPECT_EQ(edge_facts(builder.shape()).free, free_edges_due(model.surface(), builder));
  if (model.options().method != Method::limit) {
    EXPECT_LT(farthest_from(cage.points, face_points(builder.shape(), {0, 1})),
              1e-9 * cage.diagonal());
  }
  if (layout != Layout::bezier) {
    EXPECT_LT(distance_to_faces(model.surface(), builder.shape()), 1e-10 * cage.diagonal());
    EXPECT_EQ(count_creased_splines(builder.shape()), 0);
  }
  return builder;
}

void check_with_files(const std::filesystem::path& file, Method method) {
  SCOPED_TRACE(file.filename().string() + " by " + std::string(name_of(method)));
  const Model model = model_of(file, method);
  for (const Layout layout : {Layout::bezier, Layout::quad, Layout::packed}) {
    // Open CASCADE takes a millisecond or more to check or read a face.
    const int faces = count_faces(model.surface(), layout);
    if (faces > 1000 && !long_tests()) continue;
    const ShellBuilder builder = checked_shape(model, layout);
    if (layout == Layout::quad || (faces > 200 && !long_tests())) continue;
    expect_reads_back(builder, model.surface());
  }
}

TEST(Corpus, SamplesByG1) {
  for (const char* name : {"cube.obj", "torus.obj", "saddle.obj", "tripod.obj", "vase.obj"}) {
    check_with_files(sample(name), Method::g1);
  }
}

TEST(Corpus, SamplesBySubdivision) {
  for (const Method method : {Method::limit, Method::fair, Method::similar, Method::direct}) {
    for (const char* name : {"cube.obj", "saddle.obj"}) check_with_files(sample(name), method);
    for (const char* name : {"torus.obj", "tripod.obj", "vase.obj"}) {
      if (long_tests()) check_with_files(sample(name), method);
    }
  }
}

TEST(Corpus, RealMeshesByG1) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name :
       {"cages/spot_control_mesh.obj", "cages/bob_controlmesh.obj", "cages/monsterfrog.obj",
        "remeshed/gargoyle_quadriflow.obj", "opensubdiv/catmark_helmet.obj"}) {
    check_with_files(corpus_file(name), Method::g1);
  }
}

void check_limit(const Mesh& mesh) {
  for (const double share : {1e-3, 1e-4, 1e-5}) {
    if (share != 1e-5 && !long_tests()) continue;
    SCOPED_TRACE(mesh.name + " at " + std::to_string(share));
    Options options;
    options.method = Method::limit;
    options.tolerance = share * bounding_box(mesh.points).sizes().norm();
    const Model model(mesh, options);
    for (const Layout layout : {Layout::bezier, Layout::packed}) {
      const int most = long_tests() ? 30000 : 300;
      if (count_faces(model.surface(), layout) <= most) checked_shape(model, layout);
    }
  }
}

TEST(Corpus, LimitsOfRealMeshes) {
  SKIP_WITHOUT_CORPUS();
  std::vector<std::filesystem::path> files(
      std::filesystem::directory_iterator(corpus_file("opensubdiv")), {});
  std::sort(files.begin(), files.end());
  for (const char* name : {"spot_control_mesh.obj", "suzanne.obj", "imrod.obj"}) {
    if (long_tests()) files.push_back(corpus_file("cages") / name);
  }
  for (const std::filesystem::path& file : files) check_limit(read_mesh(file));
}

TEST(Corpus, LimitOfASphereWithManySidedPoles) {
  check_limit(uv_sphere(32, 4));
}

TEST(Corpus, VerticesOfValenceTwoGiveValidSolids) {
  SKIP_WITHOUT_CORPUS();
  const Model oloid = model_of(corpus_file("cages/oloid64_quad.obj"), Method::g1);
  EXPECT_EQ(checked_shape(oloid, Layout::bezier).solid_count(), 1);
  if (!long_tests()) return;
  const Model bunny = model_of(corpus_file("remeshed/bunny_tri2quad.obj"), Method::g1);
  EXPECT_EQ(checked_shape(bunny, Layout::quad).solid_count(), 1);
}

TEST(Corpus, AMachinedPartKeepsItsSharpEdgesAndOneCanBeRounded) {
  SKIP_WITHOUT_CORPUS();
  Options options;
  options.creases.angle = 30;
  const Model model(read_mesh(corpus_file("remeshed/fandisk_quads.off")), options);
  const ShellBuilder builder = checked_shape(model, Layout::packed);
  const Cage& cage = model.mesh().cage;
  const Topology& topology = cage.topology;
  const PatchSurface& surface = model.surface();

  EdgeId longest;
  double length = 0;
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    const double bend = angle_between(cage.area_vector(topology.face(h)),
                                      cage.area_vector(topology.face(topology.twin(h))));
    if (bend < radians(60)) continue;
    const EdgeId kept = find_edge(surface.topology, topology.from(h), topology.to(h));
    ASSERT_EQ(surface.joins[kept], Join::sharp);
    if (cage.along(h).norm() < length) continue;
    length = cage.along(h).norm();
    longest = kept;
  }

  BRepFilletAPI_MakeFillet fillet(builder.shape());
  fillet.Add(length / 20, builder.edges(longest).at(0));
  fillet.Build();
  ASSERT_TRUE(fillet.IsDone());
  EXPECT_TRUE(is_valid(fillet.Shape()));
  EXPECT_GT(count_of(fillet.Shape(), TopAbs_FACE), builder.face_count());
  EXPECT_NEAR(volume_of(fillet.Shape()) / volume(surface), 1, 1e-3);
}

TEST(Corpus, EveryRealMeshGivesAValidShape) {
  SKIP_WITHOUT_CORPUS();
  if (!long_tests()) GTEST_SKIP() << "FAIRSHELL_LONG_TESTS is not set";
  for (const char* folder : {"cages", "formats", "opensubdiv", "remeshed", "triangles"}) {
    for (const auto& entry : std::filesystem::directory_iterator(corpus_file(folder))) {
      if (entry.path().stem() == "blender_moebius") continue;
      for (const Method method : {Method::g1, Method::limit}) {
        const Model model = model_of(entry.path(), method);
        EXPECT_TRUE(is_valid(ShellBuilder(model.surface(), Layout::packed).shape()))
            << entry.path() << " by " << name_of(method);
      }
    }
  }
}

TEST(Corpus, PackingLeavesFewFaces) {
  for (const Method method : {Method::g1, Method::limit}) {
    const auto packed = [&](const std::filesystem::path& file) {
      return count_faces(model_of(file, method).surface(), Layout::packed);
    };
    EXPECT_EQ(packed(sample("cube.obj")), 6);
    EXPECT_EQ(packed(sample("torus.obj")), 4);
    if (!has_corpus()) continue;
    EXPECT_LE(packed(corpus_file("cages/spot_quadrangulated.obj")), 300);
    EXPECT_LE(packed(corpus_file("cages/bob_quad.obj")), 60);
  }
}

}  // namespace
}  // namespace fairshell::test
