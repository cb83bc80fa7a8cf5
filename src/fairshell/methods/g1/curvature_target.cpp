// The second fundamental form is averaged at each vertex of the mesh, against that vertex's hat
// function, and blended between the vertices. Along a line of edges such a mean depends on the
// points alone and not on the curve through them, so it forgets the lumps between them. That is not
// so at the vertices that a split or an inset adds, which therefore only blend.
//
// Tensors move from one tangent plane to another by the least rotation, which changes nothing on a
// sphere or a cylinder. No mean reaches across a sharp edge. On such an edge the points say nothing
// of the curvature across it, which is taken from the next vertices inward, or is zero without any.
#include "fairshell/methods/g1/curvature_target.hpp"

#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/g1/features.hpp"
#include "fairshell/methods/g1/transport.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {
namespace {

/// The curvature in a direction d of its tangent plane is d' T d.
using Tensor = Eigen::Matrix3d;

/// The axes of a quad's frame, in the tangent plane with this normal.
std::array<Vector, 2> axes_at(const QuadFrame& frame, const Vector& normal) {
  const Vector first = transported(frame.along, frame.normal, normal);
  return {first, normal.cross(first)};
}

Eigen::Matrix3d transport(const Vector& from, const Vector& to) {
  Eigen::Matrix3d matrix;
  for (int axis = 0; axis < 3; ++axis) matrix.col(axis) = transported(Vector::Unit(axis), from, to);
  return matrix;
}

class TargetFinder {
 public:
  TargetFinder(const Polygons& polygons, const std::vector<FaceId>& faces,
               const std::vector<MeasuredQuad>& quads)
      : polygons_(polygons),
        topology_(polygons.cage.topology),
        faces_(faces),
        quads_(quads),
        first_corners_(topology_.face_count(), absent) {
    int count = 0;
    for (const FaceId f : faces) {
      first_corners_[f] = count;
      count += topology_.side_count(f);
    }
    corners_.resize(count);
    parallel_for(faces, [&](FaceId f) { integrate_face(f); });
    vertices_ = vertices_of(topology_, faces);
    for_each_sector([&](const std::vector<HalfedgeId>& sector) { average(sector); });
    for_each_sector([&](const std::vector<HalfedgeId>& sector) { extend_to_edge(sector); });
    for_each_sector([&](const std::vector<HalfedgeId>& sector) { blend_if_added(sector); });
  }

  std::vector<LaneTensor> targets() const {
    std::vector<LaneTensor> targets(quads_.size(), LaneTensor{});
    parallel_for(faces_, [&](FaceId f) {
      for (int place = 0; place < polygons_.quads_of(f).size(); ++place) {
        targets[first_quad(f) + place] = target(f, place);
      }
    });
    return targets;
  }

 private:
  /// First the integrals over one face, and then the mean over the sector.
  struct Corner {
    Vector normal = Vector::Zero();
    double area = 0;
    Tensor curvature = Tensor::Zero();
  };

  int first_quad(FaceId f) const { return first_corners_[f] / (polygons_.is_split ? 1 : 4); }
  int index_of(HalfedgeId h) const { return first_corners_[topology_.face(h)] + topology_.side(h); }
  /// The side of a cone keeps to itself.
  bool counts(HalfedgeId h) const {
    const FaceId f = topology_.face(h);
    return first_corners_[f] != absent && !quads_[first_quad(f)].frame.apex;
  }
  bool is_sharp(HalfedgeId h) const {
    return !topology_.twin(h).valid() ||
           polygons_.cage.edge_sharpness[topology_.edge(h)] >= least_sharpness;
  }
  bool is_given(VertexId v) const { return polygons_.cage.provenance.input_vertex[v].valid(); }
  bool is_inner(VertexId v) const {
    if (!is_given(v)) return false;
    for (const HalfedgeId h : topology_.fan(v)) {
      if (is_sharp(h)) return false;
    }
    return true;
  }

  /// The hat function of a face's corner, at the corners of its quad in this place.
  Lanes hat(FaceId f, int corner, int place) const {
    Lanes values{};
    if (!polygons_.is_split) {
      values.set(corner, 1);
      return values;
    }
    const int sides = topology_.side_count(f);
    const auto is = [&](int step) { return (place + step) % sides == corner ? 1.0 : 0.0; };
    return lanes(is(0), (is(0) + is(1)) / 2, 1.0 / sides, (is(0) + is(sides - 1)) / 2);
  }

  void integrate_face(FaceId f) {
    const MeasuredQuad* quads = &quads_[first_quad(f)];
    for (int k = 0; k < topology_.side_count(f); ++k) {
      Corner& corner = corners_[first_corners_[f] + k];
      corner.normal = polygons_.is_split ? quads[k].corner_normals[0] : quads->corner_normals[k];
      for (int place = 0; place < polygons_.quads_of(f).size(); ++place) {
        const auto integral = [&](const Lanes& moment) {
          return (hat(f, k, place) * moment).sum();
        };
        const auto& [xx, xy, yy] = quads[place].moments.curvature;
        const auto [x, y] = axes_at(quads[place].frame, corner.normal);
        corner.area += integral(quads[place].moments.area);
        corner.curvature += x * (integral(xx) * x + integral(xy) * y).transpose() +
                            y * (integral(xy) * x + integral(yy) * y).transpose();
      }
    }
  }

  /// Calls visit(corners), in the order of the fan, for the sectors of all vertices in parallel.
  template <class Visit>
  void for_each_sector(const Visit& visit) const {
    parallel_blocks(static_cast<int>(vertices_.size()), 128, [&](int first, int last) {
      std::vector<HalfedgeId> fan;
      std::vector<HalfedgeId> sector;
      const auto starts = [&](HalfedgeId h) { return is_sharp(h); };
      for (int i = first; i < last; ++i) {
        fan.clear();
        for (const HalfedgeId h : topology_.fan(vertices_[i])) fan.push_back(h);
        std::rotate(fan.begin(), std::find_if(fan.begin(), fan.end(), starts), fan.end());
        for (auto start = fan.begin(); start != fan.end();) {
          const auto end = std::find_if(start + 1, fan.end(), starts);
          sector.assign(start, end);
          visit(sector);
          start = end;
        }
      }
    });
  }

  void average(const std::vector<HalfedgeId>& sector) {
    Corner sum;
    for (const HalfedgeId h : sector) {
      if (!counts(h)) continue;
      sum.area += corners_[index_of(h)].area;
      sum.curvature += corners_[index_of(h)].curvature;
    }
    for (const HalfedgeId h : sector) {
      if (counts(h)) corners_[index_of(h)].curvature = sum.curvature / sum.area;
    }
  }

  void extend_to_edge(const std::vector<HalfedgeId>& sector) {
    const auto own = std::find_if(sector.begin(), sector.end(), [&](auto h) { return counts(h); });
    if (!is_sharp(sector.front()) || own == sector.end()) return;
    const Vector normal = corners_[index_of(*own)].normal;
    const Vector along = polygons_.cage.along(sector.front()).normalized() +
                         polygons_.cage.along(topology_.previous(sector.back())).normalized();
    const Vector inward = normal.cross(along).normalized();

    double sum = 0;
    int count = 0;
    for (const HalfedgeId h : sector) {
      for (const HalfedgeId other : topology_.halfedges(topology_.face(h))) {
        if (!counts(h) || !is_inner(topology_.from(other))) continue;
        const Corner& inner = corners_[index_of(other)];
        const Vector direction = transported(inward, normal, inner.normal);
        sum += direction.dot(inner.curvature * direction);
        ++count;
      }
    }
    // At the corner of a single face, its two edges decide.
    if (count == 0 && sector.size() == 1) return;
    for (const HalfedgeId h : sector) {
      if (!counts(h)) continue;
      Tensor& curvature = corners_[index_of(h)].curvature;
      const double change = (count == 0 ? 0 : sum / count) - inward.dot(curvature * inward);
      curvature += change * inward * inward.transpose();
    }
  }

  void blend_if_added(const std::vector<HalfedgeId>& sector) {
    const auto own = std::find_if(sector.begin(), sector.end(), [&](auto h) { return counts(h); });
    if (own == sector.end() || is_given(topology_.from(*own))) return;
    const Vector normal = corners_[index_of(*own)].normal;
    Tensor sum = Tensor::Zero();
    int count = 0;
    for (const HalfedgeId h : sector) {
      for (const HalfedgeId other : topology_.halfedges(topology_.face(h))) {
        if (!counts(h) || !is_given(topology_.from(other))) continue;
        const Corner& given = corners_[index_of(other)];
        const Tensor turn = transport(given.normal, normal);
        sum += turn * given.curvature * turn.transpose();
        ++count;
      }
    }
    for (const HalfedgeId h : sector) {
      if (counts(h)) corners_[index_of(h)].curvature = sum / std::max(count, 1);
    }
  }

  LaneTensor target(FaceId f, int place) const {
    const MeasuredQuad& quad = quads_[first_quad(f) + place];
    LaneTensor target{};
    if (quad.frame.apex) {
      target[2] = lanes(quad.moments.curvature[2].sum() / quad.moments.area.sum());
      return target;
    }
    for (int k = 0; k < topology_.side_count(f); ++k) {
      const Corner& corner = corners_[first_corners_[f] + k];
      const auto [x, y] = axes_at(quad.frame, corner.normal);
      const Lanes share = hat(f, k, place);
      target[0] += x.dot(corner.curvature * x) * share;
      target[1] += x.dot(corner.curvature * y) * share;
      target[2] += y.dot(corner.curvature * y) * share;
    }
    return target;
  }

  const Polygons& polygons_;
  const Topology& topology_;
  const std::vector<FaceId>& faces_;
  const std::vector<MeasuredQuad>& quads_;
  IdVector<FaceId, int> first_corners_;
  std::vector<Corner> corners_;
  std::vector<VertexId> vertices_;
};

}  // namespace

std::vector<LaneTensor> curvature_targets(const Polygons& polygons,
                                          const std::vector<FaceId>& faces,
                                          const std::vector<MeasuredQuad>& quads) {
  return TargetFinder(polygons, faces, quads).targets();
}

}  // namespace fairshell::g1
