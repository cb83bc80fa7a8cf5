#pragma once

#include <string>

#include <gmock/gmock.h>

#include "fairshell/repair/prepare.hpp"
#include "fairshell/repair/summary.hpp"
#include "repair/edits.hpp"
#include "support/errors.hpp"
#include "support/mesh_files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {

using testing::HasSubstr;

/// A prepared mesh with its report, and words for both that tests can compare.
struct Prepared : PreparedMesh {
  explicit Prepared(const Mesh& mesh, const Options& options = {})
      : summary(summarise_mesh(mesh, options)) {
    Report report;
    PreparedMesh::operator=(prepare_mesh(mesh, options, report));
  }

  /// The faces of each component: "6 closed, 1 open".
  std::string sheets() const {
    std::string text;
    for (const ComponentSummary& component : summary.components) {
      text += (text.empty() ? "" : ", ") + std::to_string(component.faces) +
              (component.boundary_loops == 0 ? " closed" : " open");
    }
    return text;
  }

  /// Those that are not zero: "welded 16, flipped 1".
  std::string repairs() const {
    const Repairs& r = summary.repairs;
    std::string text;
    for (const auto& [name, count] : {std::pair("unused", r.unused_vertices),
                                      {"repeated faces", r.repeated_faces},
                                      {"repeated corners", r.repeated_corners},
                                      {"zero length", r.zero_length_edges},
                                      {"zero area", r.zero_area_faces},
                                      {"welded", r.welded_vertices},
                                      {"flipped", r.flipped_faces},
                                      {"split vertices", r.split_vertices},
                                      {"split edges", r.split_edges},
                                      {"joined", r.joined_triangle_pairs}}) {
      if (count != 0) text += (text.empty() ? "" : ", ") + (name + (" " + std::to_string(count)));
    }
    return text;
  }

  std::string warnings() const {
    std::string text;
    for (const Warning& warning : summary.warnings) text += warning.message + "\n";
    return text;
  }

  double volume() const {
    double sum = 0;
    for (const FaceId f : cage.topology.faces()) {
      sum += cage.area_vector(f).dot(cage.centre(f) - cage.points.front()) / 3;
    }
    return sum;
  }

  MeshSummary summary;
};

inline std::string preparation_error(ErrorCode code, const Mesh& mesh,
                                     const Options& options = {}) {
  Report report;
  return error_message(code, [&] { return prepare_mesh(mesh, options, report); });
}

}  // namespace fairshell::test
