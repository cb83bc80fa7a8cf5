// Lists the Bézier patches of a mesh's surface, without Open CASCADE.
#include <iostream>

#include <fairshell/files.hpp>
#include <fairshell/surface.hpp>

int main(int count, char** words) try {
  if (count != 2) {
    std::cerr << "Usage: embed_core MESH\n";
    return 2;
  }
  const fairshell::Surface surface(fairshell::read_mesh(words[1]));
  for (const fairshell::Patch& patch : surface.patches()) {
    std::cout << "face " << patch.face.index() << ", degrees " << patch.degree_u << " and "
              << patch.degree_v << ", from " << patch.poles.front().transpose() << '\n';
  }
  return 0;
} catch (const fairshell::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
