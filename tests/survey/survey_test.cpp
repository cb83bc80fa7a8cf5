// Seeded modelling operations on Fairshell's shapes. With FAIRSHELL_LONG_TESTS set, there are over
// a hundred for each layout, and the rates are printed.
#include <iostream>
#include <map>
#include <tuple>

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fairshell/files.hpp"
#include "fairshell/occt/detail/compatibility.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/support/parallel.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"
#include "survey/survey_operations.hpp"

namespace fairshell::test {
namespace {

struct Specimen {
  std::string file;
  Method method;
  CreaseOptions creases = {};
};

CreaseOptions sharper_than(double degrees) {
  CreaseOptions creases;
  creases.angle = degrees;
  return creases;
}

/// Small ones first, for the short form.
std::vector<Specimen> closed_specimens() {
  std::vector<Specimen> specimens{{"tripod.obj", Method::g1}, {"cube.obj", Method::limit},
                                  {"torus.obj", Method::g1},  {"tripod.obj", Method::limit},
                                  {"cube.obj", Method::g1},   {"vase.obj", Method::g1},
                                  {"vase.obj", Method::limit}};
  if (has_corpus()) {
    specimens.push_back({"cages/bob_controlmesh.obj", Method::g1});
    specimens.push_back({"cages/spot_control_mesh.obj", Method::g1});
    specimens.push_back({"cages/spot_control_mesh.obj", Method::limit});
  }
  return specimens;
}

/// The samples have no creases of their own.
std::vector<Specimen> creased_specimens() {
  std::vector<Specimen> specimens{{"vase.obj", Method::g1, sharper_than(50)},
                                  {"vase.obj", Method::limit, sharper_than(50)}};
  if (has_corpus()) specimens.push_back({"opensubdiv/catmark_cube_creases1.obj", Method::limit});
  return specimens;
}

/// For the long form, the real closed meshes with their creases.
std::vector<Specimen> bored_specimens() {
  if (!has_corpus() || !long_tests()) return creased_specimens();
  return {{"remeshed/fandisk_quads.off", Method::g1, sharper_than(30)},
          {"remeshed/fandisk_quads.off", Method::limit, sharper_than(30)},
          {"opensubdiv/catmark_cube_creases1.obj", Method::limit},
          {"opensubdiv/catmark_cube_corner4.obj", Method::limit},
          {"opensubdiv/catmark_chaikin0.obj", Method::limit},
          {"opensubdiv/catmark_torus.obj", Method::g1},
          {"cages/spot_control_mesh.obj", Method::limit},
          {"cages/spot_quadrangulated.obj", Method::limit},
          {"cages/bob_controlmesh.obj", Method::limit},
          {"cages/bob_quad.obj", Method::g1}};
}

std::vector<Specimen> open_specimens() {
  std::vector<Specimen> specimens{{"saddle.obj", Method::g1}, {"saddle.obj", Method::limit}};
  if (has_corpus()) {
    // Open CASCADE 7.6 crashes as it thickens a shell whose boundary a crease meets aslant.
    CreaseOptions without_creases;
    without_creases.from_tags = false;
    specimens.push_back({"opensubdiv/catmark_helmet.obj", Method::g1, without_creases});
    specimens.push_back({"opensubdiv/catmark_gregory_test1.obj", Method::limit});
  }
  return specimens;
}

/// Runs the work in a process of its own, since an operation may crash, hang or eat all memory.
std::string in_own_process(const std::function<std::string()>& work) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return "no pipe";
  const pid_t child = fork();
  if (child == 0) {
    constexpr rlimit seconds{60, 60};
    constexpr rlimit none{0, 0};
    setrlimit(RLIMIT_CPU, &seconds);
    setrlimit(RLIMIT_CORE, &none);
#ifndef __SANITIZE_ADDRESS__  // Its shadow memory would count.
    constexpr rlimit bytes{4UL << 30, 4UL << 30};
    setrlimit(RLIMIT_DATA, &bytes);
#endif
    std::string fault;
    try {
      with_threads(1, [&] { fault = work(); });
    } catch (const Standard_Failure& failure) {
      fault = failure_text(failure);
    } catch (const std::exception& failure) {
      fault = failure.what();
    }
    _exit(write(ends[1], fault.data(), fault.size()) < 0 ? 1 : 0);
  }
  close(ends[1]);
  std::string fault(1024, '\0');
  fault.resize(std::max<ssize_t>(0, read(ends[0], fault.data(), fault.size())));
  close(ends[0]);
  int status = 1;
  if (child > 0) waitpid(child, &status, 0);
  if (status == 0) return fault;
  return WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL ? "over a minute" : "crashed";
}

/// The operations compare volumes with the shape's own, so that one must be right.
void expect_volume_of_surface(const Converted& converted) {
  if (converted.builder.solid_count() == 0) return;
  const double wanted = volume(converted.model.surface());
  const double diagonal = converted.model.mesh().cage.diagonal();
  const double shift = converted.builder.deviation().value_or(0);
  EXPECT_NEAR(volume_of(converted.shape()), wanted, 1e-6 * wanted + shift * diagonal * diagonal);
}

struct Series {
  const char* name;
  Operation operation;
  int long_count;
  int short_count;
  std::vector<Specimen> (*specimens)() = closed_specimens;
};

class Survey : public testing::TestWithParam<Layout> {
 protected:
  static bool has_blocks() { return GetParam() == Layout::packed || GetParam() == Layout::cad; }

  /// The share of trials that succeed.
  double success_rate(const std::vector<Series>& all) {
    int trials = 0;
    int successes = 0;
    for (const Series& series : all) {
      const int count = long_tests() ? series.long_count : has_blocks() ? series.short_count : 1;
      int passed = 0;
      for (int trial = 0; trial < count; ++trial) passed += succeeds(series, trial) ? 1 : 0;
      std::cout << series.name << ": " << passed << " of " << count << std::endl;
      trials += count;
      successes += passed;
    }
    return 1.0 * successes / trials;
  }

 private:
  bool succeeds(const Series& series, int trial) {
    const std::vector<Specimen> specimens = series.specimens();
    const Specimen& specimen = specimens[trial % specimens.size()];
    const Subject subject = subject_of(specimen);
    const Subject other = subject_of(closed_specimens()[(trial + 2) % 5]);
    const std::string label = series.name + (" " + std::to_string(trial));
    std::seed_seq seed(label.begin(), label.end());
    std::mt19937 random(seed);
    const std::string fault =
        in_own_process([&] { return series.operation(subject, other, random); });
    if (!fault.empty()) {
      std::cout << "  " << label << " on " << specimen.file << " by " << name_of(specimen.method)
                << ": " << fault << std::endl;
    }
    return fault.empty();
  }

  Subject subject_of(const Specimen& specimen) {
    std::unique_ptr<Converted>& known =
        converted_[{specimen.file, specimen.method, specimen.creases.angle}];
    if (!known) {
      const bool ours = specimen.file.find('/') == std::string::npos;
      Options options;
      options.method = specimen.method;
      options.creases = specimen.creases;
      // With one thread in all, no other can hold a lock when the process forks.
      with_threads(1, [&] {
        known = std::make_unique<Converted>(
            read_mesh(ours ? sample(specimen.file) : corpus_file(specimen.file)), GetParam(),
            options);
      });
      expect_volume_of_surface(*known);
    }
    EXPECT_TRUE(!specimen.creases.angle || edge_facts(known->shape()).sharp > 0);
    return {known->model.surface(), known->shape()};
  }

  std::map<std::tuple<std::string, Method, std::optional<double>>, std::unique_ptr<Converted>>
      converted_;
};

INSTANTIATE_TEST_SUITE_P(Layouts, Survey,
                         testing::Values(Layout::bezier, Layout::quad, Layout::packed, Layout::cad),
                         [](const auto& row) { return layout_name(row.param); });

TEST_P(Survey, Booleans) {
  EXPECT_GE(success_rate({{"box", boolean_with_box, 20, 3},
                          {"cylinder", boolean_with_cylinder, 20, 3},
                          {"other", boolean_with_other, 10, 2},
                          {"seam", boolean_along_seam, 10, 3}}),
            has_blocks() ? 0.98 : 0.9);
}

TEST_P(Survey, FilletsAndOffsets) {
  EXPECT_GE(success_rate({{"fillet", fillet_rim, 20, 3},
                          {"offset", offset_solid, 10, 2},
                          {"thicken", thicken_shell, 10, 2, open_specimens}}),
            0.9);
}

TEST_P(Survey, CreasedSolids) {
  const Series boxes{"creased box", boolean_with_box, 6, 2, creased_specimens};
  const Series fillets{"creased fillet", fillet_rim, 6, 2, creased_specimens};
  if (has_blocks()) {
    EXPECT_GE(success_rate({boxes, fillets}), 0.9);
    return;
  }
  EXPECT_EQ(success_rate({boxes}), 1);
  // Among small faces Open CASCADE fails on the first of these rims, so one trial says nothing.
  if (long_tests()) {
    EXPECT_GE(success_rate({fillets}), 0.6);
  }
}

TEST_P(Survey, Bores) {
  if (!has_blocks()) GTEST_SKIP() << "only blocks are recommended for blends";
  EXPECT_GE(success_rate({{"bore", round_bore, 60, 2, bored_specimens}}),
            GetParam() == Layout::cad ? 0.95 : 0.75);
}

TEST(G2Survey, OffsetsAndFilletsCrossTheCaps) {
  Options options;
  options.method = Method::limit;
  options.continuity = Continuity::g2;
  for (const int valence : {3, 5, 6, 8}) {
    const Mesh mesh = transformed(spindle(valence), Eigen::Affine3d(Eigen::Scaling(50.0)));
    for (const Layout layout : {Layout::packed, Layout::cad}) {
      if (layout == Layout::packed && !long_tests()) continue;
      SCOPED_TRACE(std::to_string(valence) + ", " + layout_name(layout));
      const Converted made(mesh, layout, options);
      const Subject subject{made.model.surface(), made.shape()};
      const Topology& topology = subject.surface.topology;
      VertexId vertex(0);
      while (topology.face_count(vertex) != valence) vertex = VertexId(vertex.index() + 1);
      std::mt19937 random(valence);
      EXPECT_EQ(in_own_process([&] { return fillet_through_vertex(subject, vertex); }), "");
      EXPECT_EQ(in_own_process([&] { return offset_solid(subject, subject, random); }), "");
    }
  }
}

}  // namespace
}  // namespace fairshell::test
