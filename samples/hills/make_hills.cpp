// make_hills FOLDER writes the three stages of Weimer and Warren's figure 9: the original surface
// (hills_original.obj), thirty random samples of it (hills.csv), and the control mesh whose limit
// under the 5 x 5 rules passes through them (hills_control.obj).
#include <cstdio>
#include <random>

#include "fairshell/files.hpp"
#include "fairshell/io/output_file.hpp"
#include "fairshell/methods/thin_plate/height_field.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

double hills(double x, double y) {
  const auto bump = [&](double a, double b) {
    return std::exp(-(x - a) * (x - a) - (y - b) * (y - b));
  };
  return -0.4 * bump(1, -1) + 0.6 * bump(-1.2, -1.2) + bump(1, 1);
}

double rounded(double value) {
  return std::round(1000 * value) / 1000;
}

/// Over [-2.5, 2.5]², and no two nearer than 0.6.
std::vector<Point> random_samples() {
  std::mt19937 random(9);
  const auto coordinate = [&] { return rounded(5 * std::ldexp(random(), -32) - 2.5); };
  std::vector<Point> samples;
  while (samples.size() < 30) {
    const double x = coordinate();
    const double y = coordinate();
    const auto near = [&](const Point& p) { return std::hypot(p.x() - x, p.y() - y) < 0.6; };
    if (std::none_of(samples.begin(), samples.end(), near))
      samples.emplace_back(x, y, rounded(hills(x, y)));
  }
  return samples;
}

template <class Height>
Mesh net_over(const thin_plate::HeightField& field, const Height& height) {
  const Eigen::Array2i cells = field.plan.cells;
  Mesh mesh;
  for (int j = 0; j <= cells.y(); ++j) {
    for (int i = 0; i <= cells.x(); ++i) {
      const Eigen::Array2d at = Eigen::Array2d(i, j) / cells.cast<double>();
      Point point = field.footprint.point(at.x(), at.y(), field.trend_at(at));
      point.z() = height(point, field.plan.margin + i, field.plan.margin + j);
      const int k = mesh.points.add(point).index();
      if (i > 0 && j > 0) mesh.faces.add({k - cells.x() - 2, k - cells.x() - 1, k, k - 1});
    }
  }
  return mesh;
}

void write_hills(const std::filesystem::path& folder) {
  const std::vector<Point> samples = random_samples();
  std::string text = "x,y,z\n";
  for (const Point& p : samples)
    text += to_text(p.x()) + "," + to_text(p.y()) + "," + to_text(p.z()) + "\n";
  write_file(folder / "hills.csv", text);

  HeightOptions options;
  options.scheme = ThinPlateScheme::local;
  const thin_plate::HeightField field =
      fit_heights(samples, thin_plate::footprint_of(samples), options);
  const auto original = [](const Point& p, int, int) { return hills(p.x(), p.y()); };
  const auto control = [&](const Point& trend, int i, int j) {
    return trend.z() + field.fit.control(i, j);
  };
  write_obj(net_over(field, original), folder / "hills_original.obj");
  write_obj(net_over(field, control), folder / "hills_control.obj");
}

}  // namespace
}  // namespace fairshell

int main(int argc, char** argv) {
  try {
    fairshell::write_hills(argc > 1 ? argv[1] : ".");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "make_hills: %s\n", error.what());
    return 1;
  }
  return 0;
}
