// Makes a solid from a program's own arrays, pulls at a vertex, and writes STEP.
#include <iostream>

#include <fairshell/occt/make_shape.hpp>

int main(int count, char** words) try {
  const double coordinates[] = {0, 0, 0,  10, 0, 0,  10, 10, 0,  0, 10, 0,
                                0, 0, 10, 10, 0, 10, 10, 10, 10, 0, 10, 10};
  const int sizes[] = {4, 4, 4, 4, 4, 4};
  const int corners[] = {3, 2, 1, 0, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};

  fairshell::Options options;
  options.layout = fairshell::Layout::cad;
  fairshell::MakeShape maker(fairshell::MeshArrays{coordinates, 8, sizes, 6, corners, 24}, options);
  maker.Build();
  if (!maker.IsDone()) {
    std::cerr << maker.Failure()->what() << '\n';
    return 1;
  }
  std::cout << maker.GetReport().faces << " faces\n";

  const TopoDS_Face top = maker.Faces(fairshell::FaceId(1)).front();
  maker.MoveVertex(fairshell::VertexId(6), gp_Pnt(12, 12, 14));
  maker.Build();
  const bool stayed = !maker.IsDeleted(top) && maker.Modified(top).IsEmpty();
  std::cout << "the top face " << (stayed ? "stayed" : "moved") << '\n';

  fairshell::ExportOptions settings;
  settings.unit = fairshell::Unit::centimetre;
  fairshell::write_shape(maker.Shape(), count > 1 ? words[1] : "pebble.step", settings);
  return 0;
} catch (const fairshell::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
