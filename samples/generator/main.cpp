// make_samples FOLDER writes the sample meshes there.
#include <cmath>
#include <filesystem>
#include <iostream>

#include "fairshell/files.hpp"
#include "shapes.hpp"

namespace {

/// Rounding keeps the files short, and the same whatever the machine's sine and cosine.
void write_rounded(fairshell::Mesh mesh, int decimals, const std::filesystem::path& file) {
  const double scale = std::pow(10, decimals);
  // Adding zero turns -0 into 0.
  for (fairshell::Point& point : mesh.points) point = (point.array() * scale).round() / scale + 0.0;
  fairshell::write_obj(mesh, file);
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
    write_rounded(samples::scan(), 2, folder / "scan.obj");
    write_rounded(samples::tripod(), 5, folder / "tripod.obj");
    write_rounded(samples::vase(), 5, folder / "vase.obj");
  } catch (const std::exception& error) {
    std::cerr << "make_samples: " << error.what() << '\n';
    return 1;
  }
}
