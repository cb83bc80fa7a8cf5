#include "fairshell/pipeline/motion.hpp"

namespace fairshell {

// From y the turn is about x, as in Blender's importers. Subtracting from 0 gives no negative zero.
Vector Motion::turned(const Vector& vector) const {
  if (up == UpAxis::x) return {0 - vector.z(), vector.y(), vector.x()};
  if (up == UpAxis::y) return {vector.x(), 0 - vector.z(), vector.y()};
  return vector;
}

void Motion::apply(Mesh& mesh) const {
  for (Point& point : mesh.points) point = moved(point);
  for (Vector& normal : mesh.corner_normals) normal = turned(normal);
  if (up != UpAxis::z) mesh.up_axis = UpAxis::z;
}

void Motion::apply(Options& options) const {
  Constraints& constraints = options.constraints;
  for (VertexNormal& demand : constraints.vertex_normals) demand.normal = turned(demand.normal);
  for (PointPosition& demand : constraints.positions) demand.position = moved(demand.position);
  for (PointNormal& demand : constraints.normals) demand.normal = turned(demand.normal);
  for (PointDirection& demand : constraints.directions) demand.direction = turned(demand.direction);
  if (!options.similar.reference) return;
  const auto reference = std::make_shared<Mesh>(*options.similar.reference);
  apply(*reference);
  options.similar.reference = reference;
}

void Motion::apply(HeightSamples& samples) const {
  for (HeightSample& sample : samples.points) sample.position = moved(sample.position);
}

}  // namespace fairshell
