#include "fairshell/remesh/flats.hpp"

#include <algorithm>

#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

void grow_flat(const TriangleMesh& mesh, FaceId seed, double thickness, Flats& flats,
               std::vector<FaceId>& faces) {
  const FlatId id = flats.all.add({mesh.centre(seed), mesh.normal(seed)});
  Flat& flat = flats.all[id];
  flat.thickness = thickness;
  Vector area_vector = Vector::Zero();
  Vector moment = Vector::Zero();
  faces.assign(1, seed);
  flats.of_face[seed] = id;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    // The plane follows the region, as the seed alone may be tilted by rounding.
    const Vector own = mesh.area_vector(faces[i]);
    area_vector += own;
    flat.area += own.norm();
    moment += own.norm() * (mesh.centre(faces[i]) - mesh.centre(seed));
    flat.normal = area_vector.normalized();
    if (flat.area > 0) flat.origin = mesh.centre(seed) + moment / flat.area;
    for (const HalfedgeId h : mesh.sides(faces[i])) {
      const HalfedgeId twin = mesh.twin(h);
      if (twin.valid() && flats.of_face[mesh.face(twin)] == id) continue;
      if (mesh.is_feature(h) || flats.of_face[mesh.face(twin)].valid() ||
          std::abs(flat.height(mesh.points[mesh.apex(twin)])) > thickness ||
          mesh.normal(mesh.face(twin)).dot(flat.normal) < std::cos(radians(2))) {
        flat.perimeter += mesh.along(h).norm();
        continue;
      }
      flats.of_face[mesh.face(twin)] = id;
      faces.push_back(mesh.face(twin));
    }
  }
  flat.triangles = static_cast<int>(faces.size());
}

}  // namespace

Flats find_planar_regions(const TriangleMesh& mesh, double diagonal, double tolerance) {
  // Text files often have five or six digits.
  const double thickness = std::min(2e-5 * diagonal, tolerance / 20);
  std::vector<std::pair<double, FaceId>> largest_first;
  largest_first.reserve(mesh.faces().size());
  for (const FaceId f : mesh.faces()) largest_first.emplace_back(-mesh.area_vector(f).norm(), f);
  std::sort(largest_first.begin(), largest_first.end());
  Flats flats;
  flats.all.reserve(mesh.faces().size());
  flats.of_face.resize(mesh.faces().size());
  std::vector<FaceId> faces;
  for (const auto& [area, f] : largest_first) {
    if (!flats.of_face[f].valid()) grow_flat(mesh, f, thickness, flats, faces);
  }
  return flats;
}

void keep_true_flats(Flats& flats, const TriangleMesh& mesh, double diagonal) {
  const double least_width = diagonal / 50;
  constexpr double least_area_ratio = 4;
  constexpr double least_width_ratio = 2.5;
  // A flat may well run smoothly into another over a short stretch.
  constexpr double most_share_beside_equals = 0.2;
  IdVector<FlatId, double> smooth_length(flats.all.size(), 0.0);
  IdVector<FlatId, double> beside_equals(flats.all.size(), 0.0);
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (mesh.is_feature(h)) continue;
    const FlatId own = flats.of_face[mesh.face(h)];
    const FlatId other = flats.of_face[mesh.face(mesh.twin(h))];
    if (own == other) continue;
    smooth_length[own] += mesh.along(h).norm();
    if (flats.all[own].area < least_area_ratio * flats.all[other].area ||
        flats.all[own].width() < least_width_ratio * flats.all[other].width()) {
      beside_equals[own] += mesh.along(h).norm();
    }
  }
  IdVector<FlatId, Flat> kept;
  IdVector<FlatId, FlatId> renamed(flats.all.size());
  for (const FlatId id : flats.all.ids()) {
    const Flat& flat = flats.all[id];
    const bool stands_out = flat.width() >= least_width && flat.triangles >= 2 &&
                            beside_equals[id] <= most_share_beside_equals * smooth_length[id];
    if (smooth_length[id] == 0 || stands_out) renamed[id] = kept.add(flat);
  }
  flats.all = std::move(kept);
  for (FlatId& id : flats.of_face) id = renamed[id];
}

}  // namespace fairshell::remesh
