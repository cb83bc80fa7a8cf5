// The one set of options behind the command line, the Draw commands and the C++ interface.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "fairshell/constraints.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell {

enum class Method {
  g1,          ///< Biquartic G1 patches through the vertices (Bonneau and Hahmann).
  fair,        ///< Catmull-Clark of least energy through them (Halstead, Kass and DeRose).
  similar,     ///< Catmull-Clark through them, shaped like the cage's limit (Lai and Cheng).
  direct,      ///< Catmull-Clark through them with the mesh's own connectivity.
  limit,       ///< The cage's Catmull-Clark limit, as a modelling program shows it.
  thin_plate,  ///< Thin-plate subdivision of a rectangular grid (Weimer and Warren).
  fit,         ///< Catmull-Clark on a cage of its own, within the tolerance of a dense mesh.
};

/// What one B-rep face covers. The first three give the same surface.
enum class Layout {
  bezier,  ///< One polynomial piece.
  quad,    ///< One quad of the mesh, or one corner of another polygon.
  packed,  ///< A rectangular block of quads.
  cad,     ///< A whole flat region as one plane, or else a block of quads cut for a light file.
};

/// How smooth the Catmull-Clark methods make the surface at its irregular vertices.
enum class Continuity {
  g1,  ///< The tangent plane is continuous.
  g2,  ///< So is the curvature, except at the Report's g1_points.
};

/// Which of the four kinds of degree of freedom minimise the energy. The rest keep default values.
struct Freedoms {
  bool vertex = true;
  bool twist = true;
  bool edge = true;
  bool face = true;
};

enum class Weighting {
  length,   ///< Each quad by its side lengths, which overshoots less where short meets long.
  uniform,  ///< Each quad as a unit square, as published.
};

/// What the energy measures.
enum class Fairing {
  /// Geometric where the mesh is fine enough to show its curvature, and parametric elsewhere.
  /// Parametric everywhere if another of the G1Options is not at its default.
  automatic,
  geometric,   ///< How the curvature varies, whatever the shape of the quads.
  parametric,  ///< Second derivatives in each quad's parameters, as published.
};

struct G1Options {
  Freedoms optimised;
  Weighting weighting = Weighting::length;
  /// The paper's alpha: scales the default tangents.
  double tension = 1;
  /// The paper's lambda: the weight of the membrane energy beside the thin plate's.
  double membrane = 0;
  Fairing fairing = Fairing::automatic;
};

struct FairOptions {
  /// The paper's alpha.
  double membrane = 0;
  /// The paper's beta: the weight of the thin-plate energy.
  double bending = 1;
};

struct SimilarOptions {
  /// A cage with the mesh's connectivity whose limit is imitated, in place of the mesh's own.
  std::shared_ptr<const Mesh> reference;
  /// Stops the solver early. The surface passes through the vertices all the same.
  std::optional<int> max_iterations;
};

enum class ThinPlateScheme {
  exact,       ///< A sparse solve at each level.
  local,       ///< Fixed rules of 5 x 5 support.
  local_wide,  ///< Fixed rules of wider support, nearer to the exact scheme.
};

struct ThinPlateOptions {
  ThinPlateScheme scheme = ThinPlateScheme::exact;
  /// The faces of a rectangular grid within the mesh. Empty means the whole mesh.
  std::vector<FaceId> region;
};

struct FitOptions {
  /// Closes the holes that are at most this wide, in model units.
  std::optional<double> fill_holes;
};

struct RepairOptions {
  /// Closes open seams whose vertices coincide.
  bool weld = true;
  /// How far apart they may be, in model units. By default a millionth of the diagonal.
  std::optional<double> weld_tolerance;
  /// Joins pairs of triangles back into quads.
  bool join_triangles = false;
};

/// Where sharp edges come from, besides the constraints.
struct CreaseOptions {
  /// The mesh's own creases and corners.
  bool from_tags = true;
  /// Edges across which the mesh's corner normals differ.
  bool from_normals = false;
  /// Edges whose faces meet at more than this many degrees.
  std::optional<double> angle;
  /// Replaces the mesh's own rule.
  std::optional<BoundaryRule> boundary_rule;
};

enum class FoldPolicy {
  remove,  ///< Untangle them locally, and report any that remain.
  keep,    ///< Only report them.
};

struct Options {
  Method method = Method::g1;
  Layout layout = Layout::bezier;
  /// How far patches may lie from an exact subdivision limit, in model units. By default 1e-4 of
  /// the mesh's bounding-box diagonal. For Method::fit, how far the surface and the mesh may lie
  /// from one another, by default 1e-3 of that diagonal.
  std::optional<double> tolerance;

  RepairOptions repair;
  CreaseOptions creases;
  Constraints constraints;
  /// Also interpolates the mesh's normals, at the vertices whose corners agree on one.
  bool use_mesh_normals = false;

  FoldPolicy folds = FoldPolicy::remove;
  /// Looks everywhere for parts that pass through one another, not only where folds were removed.
  bool check_intersections = false;

  G1Options g1;
  FairOptions fair;
  SimilarOptions similar;
  ThinPlateOptions thin_plate;

  /// At most this many threads; 0 means one for each core. The result does not depend on it.
  int threads = 0;

  FitOptions fit = {};
  Continuity continuity = Continuity::g1;
};

}  // namespace fairshell
