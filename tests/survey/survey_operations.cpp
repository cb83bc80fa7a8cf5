#include "survey/survey_operations.hpp"

#include <BOPAlgo_PaveFiller.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepGProp.hxx>
#include <BRepLProp_SLProps.hxx>
#include <BRepOffset_MakeOffset.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <GProp_GProps.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

/// The standard's distributions differ between libraries.
double uniform(std::mt19937& random, double low, double high) {
  return low + (high - low) * std::ldexp(random(), -32);
}

Vector random_vector(std::mt19937& random) {
  Vector vector;
  for (double& coordinate : vector) coordinate = uniform(random, -1, 1);
  return vector;
}

Frame random_frame(const PatchSurface& surface, std::mt19937& random) {
  const ChartId chart(random() % surface.charts.count());
  return surface.frame({chart, uniform(random, 0, 1), uniform(random, 0, 1)});
}

double size_of(const PatchSurface& surface) {
  Box box;
  for (const VertexId v : surface.topology.vertices()) box.extend(frame_at(surface, v).position);
  return box.sizes().norm();
}

gp_Ax2 axes_at(const Point& origin, const Vector& up) {
  return {to_occt(origin), gp_Dir(to_occt(up).XYZ())};
}

/// A cube that stands on the plane through `foot`.
TopoDS_Shape box_on(const Point& foot, const Vector& up, double side) {
  const gp_Pnt corner(-side / 2, -side / 2, 0);
  gp_Trsf placement;
  placement.SetDisplacement(gp_Ax3(), axes_at(foot, up));
  return BRepPrimAPI_MakeBox(corner, side, side, side).Shape().Moved(placement);
}

TopoDS_Shape drill_through(const Frame& frame, const Vector& axis, double radius, double size) {
  const Point start = frame.position - 2 * size * axis.normalized();
  return BRepPrimAPI_MakeCylinder(axes_at(start, axis), radius, 4 * size).Shape();
}

double measured_area(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties);
  return properties.Mass();
}

std::string mismatch(const std::string& what, double found, double expected, double allowed) {
  if (std::abs(found - expected) <= allowed) return {};
  return what + " is " + to_text(found) + " and not " + to_text(expected) + "; ";
}

/// Every tool holds some of the subject's surface, so no result may be empty.
std::string booleans(const Subject& subject, const TopoDS_Shape& tool, double fuzz = 0) {
  BOPAlgo_PaveFiller crossings;
  crossings.AddArgument(subject.shape);
  crossings.AddArgument(tool);
  crossings.SetFuzzyValue(fuzz);
  crossings.Perform();
  if (crossings.HasErrors()) return "the intersection failed";

  std::array<double, 3> volumes{};
  for (const BOPAlgo_Operation kind : {BOPAlgo_COMMON, BOPAlgo_FUSE, BOPAlgo_CUT}) {
    const std::string name = std::array<const char*, 3>{"common", "fuse", "cut"}[kind];
    BRepAlgoAPI_BooleanOperation operation(crossings);
    NCollection_List<TopoDS_Shape> objects;
    NCollection_List<TopoDS_Shape> tools;
    objects.Append(subject.shape);
    tools.Append(tool);
    operation.SetArguments(objects);
    operation.SetTools(tools);
    operation.SetOperation(kind);
    operation.Build();
    if (!operation.IsDone()) return name + " failed";
    if (!is_valid(operation.Shape())) return name + " is invalid";
    volumes[kind] = volume_of(operation.Shape());
    if (!(volumes[kind] > 0)) return name + " is empty or inside out";
  }
  const double whole = volume_of(subject.shape);
  const double both = whole + volume_of(tool);
  const double common = volumes[BOPAlgo_COMMON];
  return mismatch("cut + common", volumes[BOPAlgo_CUT] + common, whole, 1e-4 * whole) +
         mismatch("fuse + common", volumes[BOPAlgo_FUSE] + common, both, 1e-4 * both);
}

/// A plane that grazes a seam without holding it, as where a mesh is symmetric only to the digits
/// of its file, needs a fuzzy Boolean on any shape.
double fuzz_for_plane(const PatchSurface& surface, const Point& foot, const Vector& up) {
  const double fuzz = 1e-5 * size_of(surface);
  for (const VertexId v : surface.topology.vertices()) {
    const double distance = std::abs(up.dot(frame_at(surface, v).position - foot));
    if (distance > 1e-7 && distance < fuzz) return fuzz;
  }
  return 0;
}

/// The edges that a cut leaves between the subject and the tool.
struct Rim {
  std::vector<TopoDS_Edge> edges;
  double length = 0;
  double max_curvature = 0;
  /// The angles by which the normal turns across it.
  double least_turn = pi;
  double most_turn = 0;
  /// What a fillet removes, over the square of its radius.
  double unit_loss = 0;
  /// A fillet's area, over its radius.
  double unit_area = 0;
};

std::pair<Vector, double> normal_and_curvature(const TopoDS_Edge& edge, const TopoDS_Shape& face,
                                               double t) {
  const gp_Pnt2d uv = BRepAdaptor_Curve2d(edge, TopoDS::Face(face)).Value(t);
  BRepLProp_SLProps at(BRepAdaptor_Surface(TopoDS::Face(face), false), uv.X(), uv.Y(), 2, 1e-9);
  return {from_occt(at.Normal().XYZ()) * (face.Orientation() == TopAbs_REVERSED ? -1 : 1),
          std::max(std::abs(at.MinCurvature()), std::abs(at.MaxCurvature()))};
}

Rim rim_of(BRepAlgoAPI_Cut& cut) {
  NCollection_IndexedDataMap<TopoDS_Shape, NCollection_List<TopoDS_Shape>, TopTools_ShapeMapHasher>
      faces;
  TopExp::MapShapesAndAncestors(cut.Shape(), TopAbs_EDGE, TopAbs_FACE, faces);
  Rim rim;
  for (const TopoDS_Shape& section : cut.SectionEdges()) {
    if (!faces.Contains(section)) continue;
    const TopoDS_Edge& edge = rim.edges.emplace_back(TopoDS::Edge(section));
    const BRepAdaptor_Curve curve(edge);
    constexpr int samples = 24;
    const double step = (curve.LastParameter() - curve.FirstParameter()) / samples;
    for (int i = 0; i < samples; ++i) {
      const double t = curve.FirstParameter() + (i + 0.5) * step;
      const auto [left, left_bend] = normal_and_curvature(edge, faces.FindFromKey(edge).First(), t);
      const auto [right, right_bend] =
          normal_and_curvature(edge, faces.FindFromKey(edge).Last(), t);
      const double turn = angle_between(left, right);
      const double length = curve.DN(t, 1).Magnitude() * step;
      rim.length += length;
      rim.max_curvature = std::max({rim.max_curvature, left_bend, right_bend});
      rim.least_turn = std::min(rim.least_turn, turn);
      rim.most_turn = std::max(rim.most_turn, turn);
      rim.unit_loss += length * (std::tan(turn / 2) - turn / 2);
      rim.unit_area += length * turn;
    }
  }
  return rim;
}

std::string round_rim(const TopoDS_Shape& solid, const Rim& rim, double radius) {
  BRepFilletAPI_MakeFillet fillet(solid);
  for (const TopoDS_Edge& edge : rim.edges) {
    if (fillet.Contour(edge) == 0) fillet.Add(radius, edge);
  }
  fillet.Build();
  if (!fillet.IsDone()) return "the fillet failed";
  if (!is_valid(fillet.Shape())) return "the fillet is invalid";
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> blends;
  for (const TopoDS_Edge& edge : rim.edges) {
    for (const TopoDS_Shape& face : fillet.Generated(edge)) blends.Add(face);
  }
  double area = 0;
  for (int i = 1; i <= blends.Extent(); ++i) area += measured_area(blends(i));
  // The estimates take the faces as flat, and the radius is up to a tenth of their own.
  constexpr double allowance = 0.25;
  const double loss = rim.unit_loss * radius * radius;
  const double blend_area = rim.unit_area * radius;
  return mismatch("the fillet's area", area, blend_area, allowance * blend_area) +
         mismatch("the loss", volume_of(solid) - volume_of(fillet.Shape()), loss, allowance * loss);
}

double curvature_at(const BezierPatch& patch, double u, double v) {
  const auto d = [&](int du, int dv) { return patch.derivative(u, v, du, dv); };
  const Vector n = d(1, 0).cross(d(0, 1)).normalized();
  Eigen::Matrix<double, 3, 2> tangents;
  tangents << d(1, 0), d(0, 1);
  Eigen::Matrix2d second;
  second << n.dot(d(2, 0)), n.dot(d(1, 1)), n.dot(d(1, 1)), n.dot(d(0, 2));
  const Eigen::Matrix2d shape = (tangents.transpose() * tangents).inverse() * second;
  const double mean = std::abs(shape.trace()) / 2;
  return mean + std::sqrt(std::max(0.0, mean * mean - shape.determinant()));
}

double max_curvature_of(const PatchSurface& surface) {
  double most = 0;
  for (const std::vector<Piece>& pieces : surface.pieces) {
    for (const Piece& piece : pieces) {
      for (int k = 0; k < 25; ++k) {
        const int row = k / 5;
        most = std::max(most, curvature_at(piece.patch, k % 5 / 4.0, row / 4.0));
      }
    }
  }
  return most;
}

/// Whether a ball can roll round a bore along the normal of a frame: within its reach there is no
/// crease, and no bend that is tighter than the ball.
bool ball_can_roll(const PatchSurface& surface, const Frame& frame, double bore, double ball) {
  const auto clearance = [&](const Point& p) {
    return (p - frame.position).cross(frame.normal()).norm() - bore - 2 * ball;
  };
  constexpr int samples = 48;
  for (const EdgeId e : surface.topology.edges()) {
    const HalfedgeId h = surface.topology.halfedge(e);
    for (int k = 0; k <= samples && surface.joins[e] == Join::sharp; ++k) {
      const ChartPoint at = surface.charts.on_halfedge(surface.topology, h, 1.0 * k / samples);
      if (clearance(surface.frame(at).position) < 0) return false;
    }
  }
  for (const std::vector<Piece>& pieces : surface.pieces) {
    for (const Piece& piece : pieces) {
      const Box box = bounding_box(piece.patch);
      if (clearance(box.center()) > box.diagonal().norm() / 2) continue;
      const int steps = 2 + static_cast<int>(box.diagonal().norm() / (4 * ball));
      for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
          const double u = 1.0 * i / steps;
          const double v = 1.0 * j / steps;
          if (clearance(piece.patch.position(u, v)) < 0 &&
              curvature_at(piece.patch, u, v) * ball > 1) {
            return false;
          }
        }
      }
    }
  }
  return true;
}

double random_offset(const PatchSurface& surface, std::mt19937& random) {
  const double reach = std::min(0.3 / max_curvature_of(surface), 0.02 * size_of(surface));
  const double distance = reach * uniform(random, 0.5, 1);
  return random() % 2 == 0 ? distance : -distance;
}

/// Null if it fails.
TopoDS_Shape offset_of(const TopoDS_Shape& shape, double distance, bool thicken) {
  BRepOffset_MakeOffset offset;
  offset.Initialize(shape, distance, 1e-6, BRepOffset_Skin, false, false, GeomAbs_Arc, thicken);
  offset.MakeOffsetShape();
  return offset.IsDone() ? offset.Shape() : TopoDS_Shape();
}

}  // namespace

std::string boolean_with_box(const Subject& subject, const Subject&, std::mt19937& random) {
  const double side = size_of(subject.surface) * uniform(random, 0.15, 0.55);
  const Point inside = random_frame(subject.surface, random).position;
  const Vector up = random_vector(random).normalized();
  return booleans(subject, box_on(inside - uniform(random, 0.2, 0.8) * side * up, up, side));
}

std::string boolean_with_cylinder(const Subject& subject, const Subject&, std::mt19937& random) {
  const double size = size_of(subject.surface);
  const Frame frame = random_frame(subject.surface, random);
  const Vector axis = random_vector(random);
  return booleans(subject, drill_through(frame, axis, size * uniform(random, 0.03, 0.15), size));
}

std::string boolean_with_other(const Subject& subject, const Subject& other, std::mt19937& random) {
  const Point meeting = random_frame(subject.surface, random).position;
  const Point on_other = random_frame(other.surface, random).position;
  gp_Trsf scaling;
  scaling.SetScale(to_occt(on_other),
                   uniform(random, 0.4, 0.8) * size_of(subject.surface) / size_of(other.surface));
  gp_Trsf placement;
  placement.SetDisplacement(axes_at(on_other, Vector::UnitZ()),
                            axes_at(meeting, random_vector(random)));
  return booleans(subject,
                  BRepBuilderAPI_Transform(other.shape, placement * scaling, true).Shape());
}

std::string boolean_along_seam(const Subject& subject, const Subject&, std::mt19937& random) {
  const PatchSurface& surface = subject.surface;
  const double size = size_of(surface);
  const int edges = surface.topology.edge_count();
  const int start = random() % edges;
  for (int tried = 0; tried < 2 * edges; ++tried) {
    const HalfedgeId h = surface.topology.halfedge(EdgeId((start + tried) % edges));
    const auto at = [&](double t) {
      return surface.frame(surface.charts.on_halfedge(surface.topology, h, t));
    };
    const Point middle = at(0.5).position;
    const Vector area = (at(0).position - middle).cross(at(1).position - middle);
    const Vector up = area.normalized();
    const bool planar = std::abs(up.dot(at(0.2).position - middle)) < 1e-9 * size;
    const bool crosses =
        area.norm() > 1e-6 * size * size && std::abs(up.dot(at(0.5).normal())) < 0.8;
    if (crosses && (planar || tried >= edges)) {
      return booleans(subject, box_on(middle, up, 3 * size), fuzz_for_plane(surface, middle, up));
    }
  }
  return "the surface has no curved edge";
}

std::string fillet_rim(const Subject& subject, const Subject&, std::mt19937& random) {
  const double size = size_of(subject.surface);
  const bool drill = random() % 2 == 0;
  for (int attempt = 0; attempt < 20; ++attempt) {
    const Frame frame = random_frame(subject.surface, random);
    const double reach = size * uniform(random, 0.03, 0.06);
    const Vector tilt = 0.2 * random_vector(random);
    const TopoDS_Shape tool = drill
                                  ? drill_through(frame, frame.normal() + tilt, reach, size)
                                  : box_on(frame.position, frame.du.normalized() + tilt, 3 * size);
    BRepAlgoAPI_Cut cut(subject.shape, tool);
    if (!cut.IsDone() || !is_valid(cut.Shape())) return "the cut before the fillet failed";
    const Rim rim = rim_of(cut);
    if (rim.edges.empty() || rim.least_turn < radians(30) || rim.most_turn > radians(150)) continue;
    return round_rim(cut.Shape(), rim, std::min(0.01 * size, 0.1 / rim.max_curvature));
  }
  return "no rim could be rounded";
}

std::string fillet_through_vertex(const Subject& subject, VertexId vertex) {
  const Frame frame = frame_at(subject.surface, vertex);
  // Aslant, so that the cut runs along no seam.
  const Vector up =
      (frame.du.normalized() + 0.4 * frame.dv.normalized()).normalized() + 0.3 * frame.normal();
  const double size = size_of(subject.surface);
  BRepAlgoAPI_Cut cut(subject.shape,
                      box_on(frame.position + 1e-3 * size * up, up.normalized(), 4 * size));
  const Rim rim = rim_of(cut);
  return rim.edges.empty()
             ? "the cut failed"
             : round_rim(cut.Shape(), rim, std::min(0.1 / rim.max_curvature, 0.02 * size));
}

std::string round_bore(const Subject& subject, const Subject&, std::mt19937& random) {
  const double size = size_of(subject.surface);
  const double radius = 0.02 * size;
  for (int attempt = 0; attempt < 20; ++attempt) {
    const Frame frame = random_frame(subject.surface, random);
    if (!ball_can_roll(subject.surface, frame, radius, radius / 10)) continue;
    BRepAlgoAPI_Cut cut(subject.shape, drill_through(frame, frame.normal(), radius, size));
    if (!cut.IsDone() || !is_valid(cut.Shape())) return "the cut before the fillet failed";
    const Rim rim = rim_of(cut);
    if (rim.edges.empty()) return "the bore left no rim";
    if (rim.least_turn < radians(30) || rim.most_turn > radians(150)) continue;
    return round_rim(cut.Shape(), rim, radius / 10);
  }
  return "no bore was plain";
}

std::string offset_solid(const Subject& subject, const Subject&, std::mt19937& random) {
  const double distance = random_offset(subject.surface, random);
  const TopoDS_Shape offset = offset_of(subject.shape, distance, false);
  if (offset.IsNull()) return "the offset failed";
  if (!is_valid(offset) || edge_facts(offset).free > 0) return "the offset is invalid";
  const double gain = distance * (measured_area(subject.shape) + measured_area(offset)) / 2;
  return mismatch("the gain", volume_of(offset) - volume_of(subject.shape), gain,
                  0.02 * std::abs(gain));
}

std::string thicken_shell(const Subject& subject, const Subject&, std::mt19937& random) {
  const double distance = random_offset(subject.surface, random);
  const TopoDS_Shape solid = offset_of(subject.shape, distance, true);
  if (solid.IsNull()) return "the thickening failed";
  if (!is_valid(solid) || count_of(solid, TopAbs_SOLID) != 1) return "the thickening is invalid";
  const double slab = std::abs(distance) * measured_area(subject.shape);
  return mismatch("the volume", volume_of(solid), slab, 0.1 * slab);
}

}  // namespace fairshell::test
