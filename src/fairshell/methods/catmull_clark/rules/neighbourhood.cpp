#include "fairshell/methods/catmull_clark/rules/neighbourhood.hpp"

#include <cstdint>

#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/catmull_clark/rules/excerpt.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

/// Padded to the width of a vector register.
using PaddedOffset = std::array<double, 4>;

/// Sets each result to a row's product with the points: row rows[i], or row i if `rows` is null. It
/// is summed as offsets from the first point, so that tiny neighbourhoods keep their digits.
FAIRSHELL_VECTORISED void apply_rows(const SparseMatrix& matrix, const VertexId* rows,
                                     const std::vector<Point>& points, PaddedOffset* offsets,
                                     std::vector<Point>& result) {
  const std::array<double, 3> origin{points[0].x(), points[0].y(), points[0].z()};
  PaddedOffset* next = offsets;
  for (const Point& p : points)
    *next++ = {p.x() - origin[0], p.y() - origin[1], p.z() - origin[2], 0};
  const int* const starts = matrix.outerIndexPtr();
  const int* const columns = matrix.innerIndexPtr();
  const double* const weights = matrix.valuePtr();
  int i = 0;
  for (Point& point : result) {
    const int row = rows != nullptr ? rows[i].index() : i;
    ++i;
    PaddedOffset sum{};
    for (std::ptrdiff_t k = starts[row], end = starts[row + 1]; k < end; ++k) {
      const double* const offset = offsets[columns[k]].data();
#pragma omp simd
      for (int c = 0; c < 4; ++c) sum[c] += weights[k] * offset[c];
    }
    point = {origin[0] + sum[0], origin[1] + sum[1], origin[2] + sum[2]};
  }
}

std::vector<Point> refined(const SparseMatrix& matrix, const VertexId* rows, std::size_t count,
                           const std::vector<Point>& points) {
  FAIRSHELL_ASSERT(matrix.isCompressed() && matrix.cols() == static_cast<int>(points.size()));
  // Only the neighbourhood of a pole needs the heap.
  constexpr std::size_t usual_size = 64;
  std::array<PaddedOffset, usual_size> few;
  std::vector<PaddedOffset> many(points.size() > usual_size ? points.size() : 0);
  std::vector<Point> result(count);
  apply_rows(matrix, rows, points, many.empty() ? few.data() : many.data(), result);
  return result;
}

}  // namespace

Neighbourhood::Neighbourhood(Topology topology, Sharpness sharpness, NeighbourhoodTable& table)
    : topology_(std::move(topology)),
      sharpness_(std::move(sharpness)),
      spline_(spline_quad(topology_, sharpness_, FaceId(0))),
      table_(table) {}

Eigen::Matrix<double, 16, Eigen::Dynamic> Neighbourhood::bezier_stencils() const {
  FAIRSHELL_ASSERT(is_regular());
  const SplineQuad quad = spline_.value_or(SplineQuad{});
  const Eigen::Matrix4d u = quad.spans_u()[0].poles;
  const Eigen::Matrix4d v = quad.spans_v()[0].poles;
  Eigen::Matrix<double, 16, Eigen::Dynamic> stencils(16, size());
  stencils.setZero();
  for (int pole = 0; pole < 16; ++pole) {
    for (int i = 0; i < 16; ++i) {
      stencils(pole, quad.grid[i].index()) += u(pole % 4, i % 4) * v(pole / 4, i / 4);
    }
  }
  return stencils;
}

SparseMatrix Neighbourhood::child_matrix(int corner) const {
  const std::vector<VertexId>& rows = child(corner).vertices;
  SparseMatrix matrix(static_cast<int>(rows.size()), size());
  for (int row = 0; row < matrix.rows(); ++row) {
    matrix.startVec(row);
    for (SparseMatrix::InnerIterator entry(refinement(), rows[row].index()); entry; ++entry) {
      matrix.insertBack(row, entry.index()) = entry.value();
    }
  }
  matrix.finalize();
  return matrix;
}

const VertexLimit& Neighbourhood::corner_limit() const {
  std::call_once(limit_made_, [&] { limit_ = vertex_limit(topology_, sharpness_, HalfedgeId(0)); });
  return limit_;
}

const Neighbourhood::Step& Neighbourhood::step() const {
  std::call_once(step_made_, [&] {
    const Topology fine = split_into_quads(topology_);
    const Sharpness fine_sharpness = refined_sharpness(topology_, sharpness_, fine);
    IdVector<VertexId, VertexId> row_of(fine.vertex_count());
    IdVector<VertexId, VertexId> used;
    for (const HalfedgeId h : topology_.halfedges(FaceId(0))) {
      step_.children.push_back(table_.around(fine, fine_sharpness, corner_quad(h)));
      for (VertexId& v : step_.children.back().vertices) {
        if (!row_of[v].valid()) row_of[v] = used.add(v);
        v = row_of[v];
      }
    }
    refinement_matrix(topology_, sharpness_, used).swap(step_.matrix);
  });
  return step_;
}

std::size_t NeighbourhoodTable::KeyHash::operator()(const std::vector<double>& key) const {
  // Keys are whole numbers but for sharpness, of which three decimals tell most values apart.
  constexpr double scale = 1024;
  std::size_t hash = 0;
  for (const double value : key) hash = 31 * hash + static_cast<std::int64_t>(scale * value);
  return hash;
}

Surroundings NeighbourhoodTable::around(const Topology& topology, const Sharpness& sharpness,
                                        FaceId f) {
  const Excerpt excerpt(topology, sharpness, f);
  std::vector<double> key = excerpt.key();
  std::unique_lock lock(mutex_);
  std::unique_ptr<Neighbourhood>& entry = known_[std::move(key)];
  if (!entry) {
    Topology local = excerpt.local_topology();
    Sharpness local_sharpness = excerpt.local_sharpness(local);
    entry = std::make_unique<Neighbourhood>(std::move(local), std::move(local_sharpness), *this);
  }
  const Neighbourhood* shape = entry.get();
  lock.unlock();
  return {shape, excerpt.vertices(shape->topology())};
}

LocalCage::LocalCage(const Surroundings& surroundings, const std::vector<Point>& mesh_points)
    : neighbourhood(surroundings.neighbourhood), points(surroundings.vertices.size()) {
  std::transform(surroundings.vertices.begin(), surroundings.vertices.end(), points.begin(),
                 [&](VertexId v) { return mesh_points[v.index()]; });
}

LocalCage LocalCage::child(int corner) const {
  const Surroundings& part = neighbourhood->child(corner);
  const SparseMatrix& matrix = neighbourhood->refinement();
  LocalCage result(part.neighbourhood);
  result.points = refined(matrix, part.vertices.data(), part.vertices.size(), points);
  return result;
}

std::vector<Point> LocalCage::refined_points() const {
  const SparseMatrix& matrix = neighbourhood->refinement();
  return refined(matrix, nullptr, matrix.rows(), points);
}

}  // namespace fairshell
