// Seeded cages in which boundaries, creases, corners, holes and polygons of all kinds run into one
// another, taken all the way to shapes.
#include <algorithm>
#include <random>

#include <gtest/gtest.h>

#include "fairshell/pipeline/validation.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"

namespace fairshell::test {
namespace {

class CageMaker {
 public:
  explicit CageMaker(unsigned seed) : random_(seed) {}

  Mesh make() {
    Mesh mesh = jittered(plain_cage(), one_of({0.0, 0.004, 0.08}), random_());
    mesh.faces = divided_and_dropped(mesh.faces);
    add_tags(mesh);
    mesh.boundary_rule = one_of({BoundaryRule::keep_corners, BoundaryRule::round_corners});
    mesh.crease_rule = one_of({CreaseRule::uniform, CreaseRule::chaikin});
    return mesh;
  }

 private:
  // The standard's distributions differ between libraries.
  bool chance(double share) { return std::ldexp(random_(), -32) < share; }

  template <class T>
  T one_of(std::initializer_list<T> values) {
    return values.begin()[random_() % values.size()];
  }

  Mesh plain_cage() {
    return one_of({cube(), grid(3, 3), torus(5, 3), uv_sphere(5, 3), capped_cylinder(5), spindle(5),
                   quad_ball(2)});
  }

  FaceList divided_and_dropped(const FaceList& faces) {
    const double dropped = one_of({0.0, 0.1, 0.25});
    const double divided = one_of({0.0, 0.2, 1.0});
    FaceList result;
    for (const FaceId f : faces.ids()) {
      if (f.index() > 0 && chance(dropped)) continue;
      std::vector<VertexId> loop(faces[f].begin(), faces[f].end());
      std::rotate(loop.begin(), loop.begin() + one_of({0, 1}), loop.end());
      if (loop.size() > 3 && chance(divided)) {
        result.add({loop[0], loop[1], loop[2]});
        loop.erase(loop.begin() + 1);
      }
      result.add(loop);
    }
    return result;
  }

  void add_tags(Mesh& mesh) {
    const double creased = one_of({0.0, 0.1, 0.3});
    const double cornered = one_of({0.0, 0.0, 0.05});
    const double least = one_of({infinitely_sharp, infinitely_sharp, 0.6});
    const auto sharpness = [&] { return std::max(least, one_of({0.6, 2.5, infinitely_sharp})); };
    for (const FaceId f : mesh.faces.ids()) {
      const FaceList::Loop loop = mesh.faces[f];
      for (int i = 0; i < loop.size(); ++i) {
        if (chance(creased)) {
          mesh.creases.push_back({loop[i], loop[(i + 1) % loop.size()], sharpness()});
        }
        if (chance(cornered)) mesh.corners.push_back({loop[i], sharpness()});
      }
      if (f.index() > 0 && chance(0.02)) mesh.holes.push_back(f);
    }
  }

  std::mt19937 random_;
};

void expect_sound(const Mesh& mesh, Method method, Layout layout) {
  Options options;
  options.method = method;
  options.folds = FoldPolicy::keep;
  options.tolerance = 0.01;
  options.layout = layout;
  const Converted converted(mesh, layout, options);
  const Report& report = converted.model.report();
  EXPECT_LT(report.max_normal_jump, 1e-8);
  EXPECT_LE(report.max_deviation.value_or(0), *options.tolerance);
  EXPECT_LE(converted.builder.deviation().value_or(0), *options.tolerance);
  if (method != Method::direct) {
    EXPECT_LT(report.max_vertex_distance.value_or(0), 1e-9);
  }
  const PatchSurface& surface = converted.model.surface();
  std::vector<Point> singular;
  for (const VertexId v : surface.singular_vertices) {
    if (const std::optional<Frame> frame = surface.frame(v)) singular.push_back(frame->position);
  }
  EXPECT_EQ(shape_faults(converted.shape(), singular), "");
}

class RandomCages : public testing::TestWithParam<Method> {};

INSTANTIATE_TEST_SUITE_P(Methods, RandomCages,
                         testing::Values(Method::g1, Method::limit, Method::direct, Method::fair,
                                         Method::similar),
                         [](const auto& row) { return std::string(name_of(row.param)); });

TEST_P(RandomCages, GiveValidTangentContinuousShapes) {
  for (int seed = 0; seed < (long_tests() ? 300 : 20); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    EXPECT_NO_THROW(expect_sound(CageMaker(seed).make(), GetParam(),
                                 seed % 4 == 0 ? Layout::quad : Layout::packed));
    if (seed % 2 == 0) continue;
    EXPECT_NO_THROW(expect_sound(CageMaker(seed).make(), GetParam(), Layout::cad));
  }
}

}  // namespace
}  // namespace fairshell::test
