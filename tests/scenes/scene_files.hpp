// What the tests of glTF, FBX and 3MF share.
#pragma once

#include "io/reading.hpp"
#include "scenes/zip.hpp"

namespace fairshell::test {

inline Point lowest_of(const Mesh& mesh) {
  Point low = mesh.points.front();
  for (const Point& point : mesh.points) low = low.cwiseMin(point);
  return low;
}

/// Positive if the faces, which must be flat, look outward.
inline double enclosed_volume(const Mesh& mesh) {
  const Mesh triangles = triangulated(mesh);
  double sum = 0;
  for (const FaceId f : triangles.faces.ids()) {
    const auto corner = [&](int k) { return triangles.points[triangles.faces[f][k]]; };
    sum += corner(0).dot(corner(1).cross(corner(2))) / 6;
  }
  return sum;
}

/// Every shorter start of the file is refused, and a changed byte is at worst refused.
inline void expect_damage_to_be_harmless(const std::string& name, const std::string& bytes) {
  for (std::size_t at = 1; at + 2 < bytes.size(); at += 1 + bytes.size() / 40) {
    EXPECT_THROW(parse_mesh(name, bytes.substr(0, at)), Error) << at;
    std::string changed = bytes;
    changed[at] = '9';
    try {
      EXPECT_GT(parse_mesh(name, changed).faces.count(), 0);
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), StartsWith(name));
    }
  }
}

}  // namespace fairshell::test
