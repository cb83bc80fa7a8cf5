// A polygon mesh as a file or a program gives it: nothing about it has been checked yet.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "fairshell/report.hpp"
#include "fairshell/types.hpp"

namespace fairshell {

/// Polygons, each a counter-clockwise loop of vertices. Corners are numbered through all faces.
class FaceList {
 public:
  /// The vertices of one face. Adding a face invalidates it.
  struct Loop {
    const VertexId* first;
    const VertexId* last;
    const VertexId* begin() const { return first; }
    const VertexId* end() const { return last; }
    int size() const { return static_cast<int>(last - first); }
    VertexId operator[](int corner) const { return first[corner]; }
  };

  template <class Vertices>
  FaceId add(const Vertices& vertices) {
    for (const auto vertex : vertices) corners_.emplace_back(vertex);
    starts_.push_back(corner_count());
    return FaceId(count() - 1);
  }
  FaceId add(std::initializer_list<VertexId> vertices) { return add<>(vertices); }
  FaceId add(std::initializer_list<int> vertices) { return add<>(vertices); }

  int count() const { return static_cast<int>(starts_.size()) - 1; }
  IdRange<FaceId> ids() const { return {0, count()}; }
  Loop operator[](FaceId face) const {
    return {corners_.data() + starts_[face.index()], corners_.data() + starts_[face.index() + 1]};
  }

  int corner_count() const { return static_cast<int>(corners_.size()); }
  int first_corner(FaceId face) const { return starts_[face.index()]; }
  VertexId corner_vertex(int corner) const { return corners_[corner]; }

 private:
  std::vector<int> starts_{0};
  std::vector<VertexId> corners_;
};

/// Sharpness counts the subdivisions for which an edge or vertex stays sharp. As in OpenSubdiv, ten
/// or more means for ever.
inline constexpr double infinitely_sharp = 10;

struct Crease {
  VertexId from;
  VertexId to;
  double sharpness = infinitely_sharp;
};

struct Corner {
  VertexId vertex;
  double sharpness = infinitely_sharp;
};

/// What becomes of a boundary vertex that has a single face.
enum class BoundaryRule { keep_corners, round_corners };

/// How sharpness decays along a crease whose edges differ in it.
enum class CreaseRule { uniform, chaikin };

/// A named object: the faces from `first_face` up to the next part's.
struct Part {
  std::string name;
  FaceId first_face;
};

enum class UpAxis { x, y, z };

struct Mesh {
  IdVector<VertexId, Point> points;
  FaceList faces;

  /// Empty, or one for each face corner. A zero vector means that the corner has none.
  std::vector<Vector> corner_normals;

  std::vector<Crease> creases;
  std::vector<Corner> corners;
  /// Faces that shape the surface round them but get none themselves.
  std::vector<FaceId> holes;
  BoundaryRule boundary_rule = BoundaryRule::keep_corners;
  CreaseRule crease_rule = CreaseRule::uniform;

  /// Names the result where no part does.
  std::string name;
  /// Ordered by first face.
  std::vector<Part> parts;
  /// Set if the file states it.
  std::optional<Unit> unit;
  /// The number by which messages call the first vertex and the first face: 1 for OBJ.
  int first_number = 0;

  /// Set if the file states it, or its format does.
  std::optional<UpAxis> up_axis = {};
  /// The usual unit of the program that wrote the file, if the file states none.
  std::optional<Unit> likely_unit = {};
  /// False if the file says that the faces are the shape itself, and no cage.
  bool may_be_subdivided = true;
  /// What the reader chose or passed over. These reach the report.
  std::vector<Warning> warnings = {};
};

}  // namespace fairshell
