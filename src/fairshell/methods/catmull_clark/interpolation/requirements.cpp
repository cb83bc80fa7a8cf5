// The limit's position and derivatives at any parameter are stencils over the control points, so
// every demand is linear in them. A position gives three equations, one for each axis. A normal
// gives two: it is perpendicular to both tangents. A direction gives two: the derivative is
// perpendicular to two vectors across it. A planar boundary beside dummy faces gives one for each
// of its control points.
#include "fairshell/methods/catmull_clark/interpolation/requirements.hpp"

#include "fairshell/mesh/components.hpp"
#include "fairshell/methods/catmull_clark/interpolation/input_places.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/methods/g1/locks.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

/// A parameter so near a vertex that only the tangents' modes are left in the derivatives.
constexpr double beside_vertex = 1e-40;

/// The regions between infinitely sharp edges that lie in planes, until a demand leaves the plane.
class FlatRegions {
 public:
  explicit FlatRegions(const Cage& cage) : cage_(cage) {
    Cage creased = cage;
    std::replace_if(creased.edge_sharpness.begin(), creased.edge_sharpness.end(), is_semi_sharp,
                    0.0);
    normals_ =
        g1::flat_regions(creased, IdVector<VertexId, Vector>(cage.points.size(), Vector::Zero()));
    regions_ = connected_components(cage.topology,
                                    [&](EdgeId e) { return creased.edge_sharpness[e] == 0; });
  }

  /// Frees the face's region unless the vector lies in its plane, or else is normal to it.
  void admit_tangent(FaceId f, const Vector& tangent) {
    if (std::abs(normals_[f].dot(tangent)) > slack * tangent.norm()) release(f);
  }
  void admit_normal(FaceId f, const Vector& normal) {
    if (normals_[f].cross(normal).norm() > slack) release(f);
  }
  void admit_position(FaceId f, const Point& position) {
    admit_tangent(f, position - cage_.centre(f));
  }

  const IdVector<FaceId, Vector>& normals() const { return normals_; }

 private:
  /// In radians. Only rounding is forgiven, since a demand is met exactly or not at all.
  static constexpr double slack = 1e-13;

  void release(FaceId f) {
    for (const FaceId face : regions_.faces[regions_.of_face[f]]) normals_[face].setZero();
  }

  const Cage& cage_;
  Components regions_;
  IdVector<FaceId, Vector> normals_;
};

class RequirementsBuilder {
 public:
  RequirementsBuilder(const Job& job, const ControlNet& net)
      : job_(job), cage_(job.mesh.cage), net_(net), limit_(net.cage), places_(job), flats_(cage_) {
    result_.origin = bounding_box(cage_.points).center();
    result_.movable = places_.faired();
  }

  Requirements build() {
    add_vertices();
    add_vertex_normals();
    const Constraints& constraints = job_.options.constraints;
    for (const PointPosition& position : constraints.positions) add(position);
    for (const PointNormal& normal : constraints.normals) add(normal);
    for (const PointDirection& direction : constraints.directions) add(direction);
    add_planar_curves();

    const int count = static_cast<int>(values_.size());
    result_.rows = sparse_matrix(count, 3 * net_.cage.points.count(), entries_);
    result_.values = Eigen::VectorXd::Map(values_.data(), count);
    result_.flats = flats_.normals();
    return std::move(result_);
  }

 private:
  void add_vertices() {
    const IdVector<VertexId, bool> interpolated = places_.interpolated();
    std::vector<Point> targets;
    Triplets entries;
    for (const VertexId v : interpolated.ids()) {
      if (!interpolated[v]) continue;
      const VertexLimit limit = limit_.at_vertex(net_.cage.topology.halfedge(v));
      for (Eigen::Index i = 0; i < limit.weights.cols(); ++i) {
        if (limit.weights(0, i) == 0) continue;
        entries.emplace_back(targets.size(), limit.vertices[i].index(), limit.weights(0, i));
      }
      result_.vertices.push_back(v);
      targets.emplace_back(cage_.points[v] - result_.origin);
    }
    result_.targets = as_matrix(targets);
    result_.limits =
        sparse_matrix(static_cast<int>(targets.size()), net_.cage.points.count(), entries);
  }

  /// A mesh's own normals are left out where they cannot be had; a constraint is refused.
  void add_vertex_normals() {
    const IdVector<VertexId, bool> constrained = places_.with_constrained_normal();
    int on_creases = 0;
    for (const auto& [v, normal] : job_.mesh.normals) {
      const auto name = [&cage = cage_, v = v] { return "the normal at " + cage.describe(v); };
      if (!has_one_normal(v)) {
        if (constrained[v])
          refuse(name() + " contradicts the crease or corner there; remove one of them");
        ++on_creases;
      } else if (constrained[v] || is_movable(v)) {
        const HalfedgeId h = net_.cage.topology.halfedge(v);
        result_.demands.push_back(
            {name, limit_.charts().on_halfedge(net_.cage.topology, h, 0), normal});
        add_normal_at_vertex(h, normal);
      }
    }
    if (on_creases == 0) return;
    job_.report.warn(Severity::note, "left out the normals of " +
                                         counted(on_creases, "vertex", "vertices") +
                                         " on creases and corners");
  }

  bool has_one_normal(VertexId v) const {
    const Topology& topology = cage_.topology;
    int creases = topology.is_boundary(v) ? 1 : 0;
    for (const HalfedgeId h : topology.fan(v)) {
      if (topology.twin(h).valid() && is_infinite(cage_.edge_sharpness[topology.edge(h)]))
        ++creases;
    }
    return creases <= 1 && (topology.is_boundary(v) || !is_infinite(cage_.vertex_sharpness[v]));
  }

  bool is_movable(VertexId v) const {
    for (const HalfedgeId h : cage_.topology.fan(v)) {
      if (!result_.movable[cage_.topology.face(h)]) return false;
    }
    return true;
  }

  /// Where the limit has a tangent plane only if the ring round the vertex is flat, it is made
  /// flat.
  void add_normal_at_vertex(HalfedgeId h, const Vector& normal) {
    const Topology& topology = net_.cage.topology;
    flats_.admit_normal(net_.base_faces[topology.face(h)], normal);
    const VertexLimit limit = limit_.at_vertex(h);
    if (limit.has_tangent_plane) {
      for (const int tangent : {1, 2}) add_row(limit.vertices, limit.weights.row(tangent), normal);
      return;
    }
    const Eigen::RowVector2d difference(1, -1);
    const VertexId v = topology.from(h);
    for_each_spoke(topology, v, [&](const Spoke& spoke) {
      add_row({spoke.tip, v}, difference, normal);
    });
    for (const HalfedgeId side : topology.fan(v)) {
      add_row({topology.to(topology.next(side)), v}, difference, normal);
    }
  }

  void add(const PointPosition& demand) {
    const ChartPoint at = start_demand("position", demand.at, demand.position).at;
    flats_.admit_position(base_face(at), demand.position);
    const JetStencils jet = limit_.stencils(at);
    for (int axis = 0; axis < 3; ++axis) {
      add_row(jet.vertices, jet.weights.row(0), Vector::Unit(axis),
              (demand.position - result_.origin)[axis]);
    }
  }

  void add(const PointNormal& demand) {
    const ChartPoint at = start_demand("normal", demand.at, demand.normal).at;
    const Vector normal = result_.demands.back().normal = unit_vector(demand.normal);
    if (at.u == 0 && at.v == 0) {
      add_normal_at_vertex(net_.cage.topology.halfedges(FaceId(at.chart.index()))[0], normal);
      return;
    }
    flats_.admit_normal(base_face(at), normal);
    const JetStencils jet = limit_.stencils(at);
    for (const int row : {jet_row(1, 0), jet_row(0, 1)})
      add_row(jet.vertices, jet.weights.row(row), normal);
  }

  void add(const PointDirection& demand) {
    auto [at, axes_swapped] = start_demand("direction", demand.at, demand.direction);
    const Vector direction = result_.demands.back().direction = unit_vector(demand.direction);
    flats_.admit_tangent(base_face(at), direction);
    const bool along_u = (demand.along == Parameter::u) != axes_swapped;
    // An irregular vertex has no derivatives, but each edge leaves it in some direction.
    if (at.u == 0 && at.v == 0) (along_u ? at.u : at.v) = beside_vertex;
    const JetStencils jet = limit_.stencils(at);
    const Vector across = direction.unitOrthogonal();
    for (const Vector& normal : {across, direction.cross(across)}) {
      add_row(jet.vertices, jet.weights.row(along_u ? jet_row(1, 0) : jet_row(0, 1)), normal);
    }
  }

  /// A curve gives way to what is prescribed on it, except that a plane admits any normal.
  void add_planar_curves() {
    const Topology& topology = net_.cage.topology;
    IdVector<VertexId, bool> displaced(topology.vertex_count(), false);
    IdVector<VertexId, bool> bent = displaced;
    for (const Demand& demand : result_.demands) {
      const FaceList::Loop quad = topology.vertices(FaceId(demand.at.chart.index()));
      for (const int k : {0, 1, 2, 3}) {
        const bool bears_on_it =
            demand.at.u != (k == 0 || k == 3 ? 1 : 0) && demand.at.v != (k < 2 ? 1 : 0);
        if (bears_on_it) (demand.normal.isZero() ? displaced : bent)[quad[k]] = true;
      }
    }
    for (PlanarCurve& curve : planar_curves(cage_, net_)) {
      const auto is_prescribed = [&](HalfedgeId h) {
        const auto at = [&](VertexId v) {
          return displaced[v] || (bent[v] && curve.normals.size() > 1);
        };
        return at(topology.from(h)) || at(topology.to(h));
      };
      if (std::any_of(curve.sides.begin(), curve.sides.end(), is_prescribed)) continue;
      const HalfedgeId twin = topology.twin(curve.sides[0]);
      if (twin.valid() && topology.face(twin).index() >= net_.real_faces.size()) {
        add_planar_boundary(curve);
      } else {
        result_.planar_curves.push_back(std::move(curve));
      }
    }
  }

  /// Beside dummy faces the boundary is a cubic B-spline whose coefficients are means of three
  /// control points. It lies in a plane if its knots do, and one more point at each end.
  void add_planar_boundary(const PlanarCurve& curve) {
    const Topology& topology = net_.cage.topology;
    const auto on_side = [&](HalfedgeId h, double t) {
      return limit_.charts().on_halfedge(topology, h, t);
    };
    const ChartPoint start = on_side(curve.sides[0], 0);
    std::vector<Vector> normals = curve.normals;
    // The locks of a flat region leave the boundary only one way to stray, if it is straight.
    if (const Vector& flat = flats_.normals()[base_face(start)]; !flat.isZero()) {
      if (normals.size() == 1) return;
      normals = {flat.cross(normals[0].cross(normals[1])).normalized()};
    }
    const VertexId first = topology.from(curve.sides[0]);
    const auto name = [&cage = cage_, first] {
      return "keeping the boundary through " + cage.describe(first) + " in its plane";
    };
    result_.demands.push_back({name, start});
    const auto keep = [&](const ChartPoint& at) {
      const JetStencils jet = limit_.stencils(at);
      for (const Vector& normal : normals) {
        add_row(jet.vertices, jet.weights.row(0), normal,
                normal.dot(cage_.points[first] - result_.origin));
      }
    };
    for (const HalfedgeId h : curve.sides) {
      const VertexId to = topology.to(h);
      const auto is_end = [&](VertexId v) {
        return std::find(curve.ends.begin(), curve.ends.end(), v) != curve.ends.end();
      };
      if (!sorted_contains(result_.vertices, topology.from(h))) keep(on_side(h, 0));
      if (is_end(topology.from(h)) || is_end(to)) keep(on_side(h, 0.5));
      if (is_end(to) && !sorted_contains(result_.vertices, to)) keep(on_side(h, 1));
    }
  }

  NetPoint start_demand(const char* kind, const FacePoint& at, const Vector& value) {
    const auto name = [&input = job_.input, kind, at, value] {
      return std::string("the ") + kind + " " + to_text(value) + " at " + describe(input, at);
    };
    if (!value.allFinite()) refuse(name() + " is not finite");
    const NetPoint point = places_.locate(at, net_, name());
    result_.demands.push_back({name, point.at});
    return point;
  }

  Vector unit_vector(const Vector& vector) const {
    if (vector == Vector::Zero())
      refuse(result_.demands.back().name() + " is zero, and so has no direction");
    return vector.stableNormalized();
  }

  FaceId base_face(const ChartPoint& at) const { return net_.base_faces[FaceId(at.chart.index())]; }

  /// `axis` . (the stencil's result) = `value`, for the latest demand.
  void add_row(const std::vector<VertexId>& vertices, const Eigen::RowVectorXd& weights,
               const Vector& axis, double value = 0) {
    // Beside a vertex the weights are too small to square.
    const double largest = weights.lpNorm<Eigen::Infinity>();
    const double length = largest > 0 ? largest * (weights * (1 / largest)).norm() : 0;
    for (Eigen::Index i = 0; i < weights.size(); ++i) {
      for (int c = 0; c < 3; ++c) {
        const double entry = weights[i] / length * axis[c];
        if (entry != 0) entries_.emplace_back(values_.size(), 3 * vertices[i].index() + c, entry);
      }
    }
    values_.push_back(value / length);
    result_.demand_of_row.push_back(static_cast<int>(result_.demands.size()) - 1);
  }

  [[noreturn]] static void refuse(const std::string& message) {
    throw Error(ErrorCode::invalid_constraint, message);
  }

  const Job& job_;
  const Cage& cage_;
  const ControlNet& net_;
  ExactLimit limit_;
  InputPlaces places_;
  FlatRegions flats_;
  Triplets entries_;
  std::vector<double> values_;
  Requirements result_;
};

}  // namespace

Requirements requirements_of(const Job& job, const ControlNet& net) {
  return RequirementsBuilder(job, net).build();
}

}  // namespace fairshell::interpolation
