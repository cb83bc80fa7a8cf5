// make_samples FOLDER writes the sample meshes there.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "fairshell/support/text.hpp"
#include "shapes.hpp"

namespace {

/// Rounding keeps the files short, and the same whatever the machine's sine and cosine.
void write_rounded(const fairshell::Mesh& mesh, int decimals, const std::filesystem::path& file) {
  const double scale = std::pow(10, decimals);
  std::ofstream out;
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out.open(file);
  for (const fairshell::Point& point : mesh.points) {
    out << 'v';
    for (const double x : point)
      out << ' ' << fairshell::to_exact_text(std::round(x * scale) / scale + 0.0);
    out << '\n';
  }
  for (const fairshell::FaceId f : mesh.faces.ids()) {
    out << 'f';
    for (const fairshell::VertexId v : mesh.faces[f]) out << ' ' << v.index() + 1;
    out << '\n';
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: make_samples FOLDER\n";
    return 2;
  }
  try {
    namespace samples = fairshell::samples;
    const std::filesystem::path folder = argv[1];
    write_rounded(samples::cube(), 0, folder / "cube.obj");
    write_rounded(samples::torus(), 12, folder / "torus.obj");
    write_rounded(samples::saddle(), 0, folder / "saddle.obj");
    write_rounded(samples::tripod(), 5, folder / "tripod.obj");
    write_rounded(samples::vase(), 5, folder / "vase.obj");
  } catch (const std::exception& error) {
    std::cerr << "make_samples: " << error.what() << '\n';
    return 1;
  }
}
