// A coarse change moves positions and tangents. Along each edge the curve follows as the one cubic
// that they determine, and twists and derivatives across edges follow as their defaults do. If P is
// that extension and A the energy's matrix, the correction is P (P' A P)^-1 P'. The coarse matrix
// has three unknowns for each vertex where A has fifteen, so it is a hundred times cheaper to
// factorise.
#include "fairshell/methods/g1/coarse_correction.hpp"

#include <algorithm>

#include "fairshell/methods/g1/defaults.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// Makes the matrix definite where rounding would not, as in a part that is held nowhere.
constexpr Shift coarse_shift{0, 1e-10};

/// The rows of P for the unknowns of the vertices.
class VertexExtension {
 public:
  VertexExtension(const Problem& problem, const Region& region, const Numbering& numbering)
      : space_(problem.space),
        numbering_(numbering),
        columns_(numbering.vertex_unknowns(), absent) {
    for (int group = 0; group < numbering.vertex_count; ++group) {
      const int first = numbering.unknowns(group).first;
      for (int i = first; i <= first + space_.star(region.vertices[group]).tangent_count; ++i) {
        if (numbering.is_held(i)) continue;
        entries_.emplace_back(i, column_count_, 1);
        columns_[i] = column_count_++;
      }
    }
    for (const VertexId v : region.vertices) add_second_derivatives(v);
  }

  SparseMatrix matrix() const {
    return sparse_matrix(numbering_.vertex_unknowns(), column_count_, entries_);
  }

 private:
  void add(int row, VertexId v, int unknown, double weight) {
    const int first = numbering_.vertex_starts[v];
    if (weight == 0 || first == absent || columns_[first + unknown] == absent) return;
    entries_.emplace_back(row, columns_[first + unknown], weight);
  }

  /// The defaults take a curve for the parabola to the end of an edge's vector. For a cubic, that
  /// vector is three times the chord, less the derivatives at both ends.
  void add_edge_vector(int row, const CurveEnd& near, const CurveEnd& far, double weight) {
    add(row, far.vertex, 0, 3 * weight);
    add(row, near.vertex, 0, -3 * weight);
    for (const auto [i, share] : near.spoke->tangent) add(row, near.vertex, i, -8 * share * weight);
    for (const auto [i, share] : far.spoke->tangent) add(row, far.vertex, i, 8 * share * weight);
  }

  void add_second_derivatives(VertexId v) {
    const Topology& topology = space_.topology();
    const Star& star = space_.star(v);
    std::vector<std::array<CurveEnd, 2>> curves;
    for (const HalfedgeId h : topology.fan(v)) {
      curves.push_back(space_.ends(h));
      if (topology.rotated(h).valid()) continue;
      const auto [far, near] = space_.ends(topology.previous(h));
      curves.push_back({near, far});
    }
    for (int i = 0; i < star.default_rest.rows(); ++i) {
      const int row = numbering_.vertex_starts[v] + 1 + star.tangent_count + i;
      if (numbering_.is_held(row)) continue;
      for (int k = 0; k < star.tangent_count; ++k) add(row, v, 1 + k, star.default_rest(i, k));
      int column = star.tangent_count;
      for (const auto& [near, far] : curves) {
        add_edge_vector(row, near, far, star.default_rest(i, column++));
      }
    }
  }

  const Space& space_;
  const Numbering& numbering_;
  std::vector<int> columns_;
  int column_count_ = 0;
  Triplets entries_;
};

/// From the unknowns of the vertices to those of the edges, which are counted from the first.
SparseMatrix edge_extension(const Problem& problem, const Region& region,
                            const Numbering& numbering) {
  const int first_row = numbering.vertex_unknowns();
  Triplets entries;
  for (int group = numbering.vertex_count; group < numbering.group_count(); ++group) {
    const auto add = [&](int place, VertexId v, int unknown, double weight) {
      const int row = numbering.unknowns(group).first + place;
      if (numbering.is_held(row) || numbering.vertex_starts[v] == absent) return;
      entries.emplace_back(row - first_row, numbering.vertex_starts[v] + unknown, weight);
    };
    for_each_default_term(problem.space, region.edges[group - numbering.vertex_count], add);
  }
  return sparse_matrix(numbering.size() - first_row, first_row, entries);
}

/// P' A P, quad by quad. The energy takes three columns of P at once, in place of x, y and z.
class GalerkinProduct {
 public:
  GalerkinProduct(const SparseMatrix& to_vertices, const SparseMatrix& to_edges)
      : to_vertices_(to_vertices), to_edges_(sparse_product(to_edges, to_vertices)) {}

  void add_quad(int quad, const QuadMap& map, const RimEnergy& energy, Triplets& entries) const {
    std::vector<int> columns;
    QuadHandles force;
    map.gather(
        [&](int unknown) {
          for (auto entry = row(unknown); entry; ++entry) columns.push_back(entry.index());
          return Vector(0, 0, 0);
        },
        force);
    sort_unique(columns);
    const int count = static_cast<int>(columns.size());

    std::vector<QuadHandles> changes((count + 2) / 3);
    for (int k = 0; k < count; k += 3) {
      const auto in_columns = [&](int unknown) {
        Vector weights = Vector::Zero();
        for (auto entry = row(unknown); entry; ++entry) {
          for (int c = 0; c < 3 && k + c < count; ++c) {
            if (columns[k + c] == entry.index()) weights[c] = entry.value();
          }
        }
        return weights;
      };
      map.gather(in_columns, changes[k / 3]);
    }
    for (int i = 0; i < count; ++i) {
      if (i % 3 == 0) energy.apply(quad, map, changes[i / 3], force);
      for (int j = 0; j <= i; ++j) {
        Lanes sum{};
        for (int h = 0; h < handle::count; ++h) sum += force[i % 3][h] * changes[j / 3][j % 3][h];
        entries.emplace_back(columns[i], columns[j], sum.sum());
      }
    }
  }

 private:
  SparseMatrix::InnerIterator row(int unknown) const {
    if (unknown < to_vertices_.rows()) return {to_vertices_, unknown};
    return {to_edges_, unknown - to_vertices_.rows()};
  }

  const SparseMatrix& to_vertices_;
  SparseMatrix to_edges_;
};

}  // namespace

bool needs_coarse_correction(const Problem& problem, const Numbering& numbering) {
  const Freedoms& optimised = problem.options.optimised;
  if (!optimised.vertex || !optimised.twist || !optimised.edge) return false;
  for (int group = 0; group < numbering.vertex_count; ++group) {
    if (!numbering.is_held(numbering.unknowns(group).first)) return true;
  }
  return false;
}

CoarseCorrection::CoarseCorrection(const Problem& problem, const Region& region,
                                   const Numbering& numbering, const RimEnergy& energy)
    : problem_(problem),
      region_(region),
      numbering_(numbering),
      to_vertices_(VertexExtension(problem, region, numbering).matrix()),
      to_edges_(edge_extension(problem, region, numbering)),
      from_vertices_(sparse_transpose(to_vertices_)),
      from_edges_(sparse_transpose(to_edges_)) {
  constexpr int block = 128;
  const GalerkinProduct galerkin(to_vertices_, to_edges_);
  const int quads = static_cast<int>(region.quads.size());
  std::vector<Triplets> parts(quads / block + 1);
  parallel_blocks(quads, block, [&](int first, int last) {
    for (int i = first; i < last; ++i) {
      galerkin.add_quad(i, numbering.maps[i], energy, parts[first / block]);
    }
  });
  Triplets lower;
  for (Triplets& part : parts) {
    lower.insert(lower.end(), part.begin(), part.end());
    part = {};
  }
  const int size = static_cast<int>(to_vertices_.cols());
  factor_ = Cholesky(sparse_matrix(size, size, lower), coarse_shift);
}

void CoarseCorrection::apply_locks(PointMatrix& on_vertices) const {
  for (int group = 0; group < numbering_.vertex_count; ++group) {
    const VertexLock& lock = problem_.locks[region_.vertices[group]];
    if (!lock.empty()) lock.project(&on_vertices(numbering_.unknowns(group).first, 0));
  }
}

void CoarseCorrection::add(const Eigen::VectorXd& residual, Eigen::VectorXd& change) const {
  const Eigen::Index vertex_rows = to_vertices_.rows();
  const Eigen::Index edge_rows = to_edges_.rows();
  PointMatrix on_vertices = multiply(from_edges_, as_points(residual).bottomRows(edge_rows));
  on_vertices += as_points(residual).topRows(vertex_rows);
  apply_locks(on_vertices);
  PointMatrix coarse = multiply(from_vertices_, on_vertices);
  factor_.solve_points(coarse);
  multiply(to_vertices_, coarse, on_vertices);
  apply_locks(on_vertices);
  as_points(change).topRows(vertex_rows) += on_vertices;
  as_points(change).bottomRows(edge_rows) += multiply(to_edges_, on_vertices);
}

}  // namespace fairshell::g1
