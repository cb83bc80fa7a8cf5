#include "fairshell/subdivision/cap_fit.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>

#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

using ColumnMatrix = Eigen::SparseMatrix<double>;

// Of a net's 8 x 8 poles, the two outer rows are given. Of the other 6 x 6, the 20 in the two rows
// along the fan's edges (the seam) are bound by the G1 conditions, and 16 are free.
constexpr int seam_size = 20;
constexpr int rim_size = 48;

struct PoleIndex {
  int i;
  int j;
};

/// The seam, then the outer rows, then the free poles.
constexpr std::array<PoleIndex, 64> pole_order = [] {
  std::array<PoleIndex, 64> order{};
  std::array<int, 3> next{0, seam_size, rim_size};
  for (int j = 0; j < 8; ++j) {
    for (int i = 0; i < 8; ++i) {
      const int kind = std::max(i, j) >= 6 ? 1 : (std::min(i, j) < 2 ? 0 : 2);
      order[next[kind]++] = {i, j};
    }
  }
  return order;
}();

Eigen::MatrixXd solve_positive(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& right_side) {
  return matrix.llt().solve(right_side);
}

/// Least squares over the samples of one quad.
struct SampleFit {
  Eigen::Matrix<double, 6, cap_sample_count> inverse;
  Eigen::Matrix<double, 6, 8> inverse_basis;
  /// The best change of the free poles for a change of the seam, and the cost of both together.
  Eigen::Matrix<double, 16, seam_size> response;
  Eigen::Matrix<double, seam_size, seam_size> seam_cost;

  SampleFit() {
    const auto& basis = sampled_net_basis();
    const Eigen::Matrix<double, 8, 8> gram = basis.transpose().lazyProduct(basis);
    inverse = solve_positive(gram.topLeftCorner<6, 6>(), basis.leftCols<6>().transpose());
    inverse_basis = inverse.lazyProduct(basis);

    Eigen::MatrixXd cost(64, 64);
    for (int a = 0; a < 64; ++a) {
      for (int b = 0; b < 64; ++b) {
        cost(a, b) =
            gram(pole_order[a].i, pole_order[b].i) * gram(pole_order[a].j, pole_order[b].j);
      }
    }
    const Eigen::MatrixXd coupling = cost.bottomLeftCorner(16, seam_size);
    response = -solve_positive(cost.bottomRightCorner(16, 16), coupling);
    seam_cost =
        cost.topLeftCorner(seam_size, seam_size) + coupling.transpose().lazyProduct(response);
  }
};

const SampleFit& sample_fit() {
  static const SampleFit fit;
  return fit;
}

bool is_given(const CapShape& shape, int face, int place) {
  const auto [i, j] = pole_order[place];
  if (place >= seam_size || i + j == 0) return true;
  return shape.fan == CapShape::Fan::open &&
         ((face == 0 && j == 0) || (face == shape.faces - 1 && i == 0));
}

}  // namespace

Topology fan_topology(int faces, CapShape::Fan fan) {
  const int tips = faces + (fan == CapShape::Fan::open ? 1 : 0);
  FaceList quads;
  for (int i = 0; i < faces; ++i) quads.add({0, 1 + 2 * i, 2 + 2 * i, 1 + 2 * ((i + 1) % tips)});
  return {std::move(quads), 1 + faces + tips};
}

NetGrid nearest_net(const Rings::Ring& outer_ring, const SampleGrid& samples) {
  const std::array<BezierPatch, 3> quartics{
      outer_ring[0].elevated(4, 4), outer_ring[1].elevated(4, 4), outer_ring[2].elevated(4, 4)};
  NetGrid net;
  for (int j = 0; j < 8; ++j) {
    for (int i = 0; i < 8; ++i) {
      const BezierPatch& patch = quartics[j < 4 ? 0 : (i < 4 ? 2 : 1)];
      const bool is_outer = std::max(i, j) >= 6;
      net.set(i, j, is_outer ? patch.pole(i < 4 ? i : i - 3, j < 4 ? j : j - 3) : Point::Zero());
    }
  }
  const SampleFit& fit = sample_fit();
  for (int c = 0; c < 3; ++c) {
    net.xyz[c].topLeftCorner<6, 6>() =
        on_both_sides(fit.inverse, samples.xyz[c]) - on_both_sides(fit.inverse_basis, net.xyz[c]);
  }
  net.set(0, 0, Point::Zero());
  return net;
}

/// The space's unknowns fall into those that the given poles determine, and the rest.
struct CapFit::System {
  explicit System(const CapShape& cap_shape);

  void factorise(const g1::Space& space, const Triplets& rim);

  CapShape shape;
  Join inner_join = Join::tangent;
  /// The rim poles of all faces, over each kind of unknown; and those of them that are given.
  SparseMatrix from_fixed;
  SparseMatrix from_free;
  SparseMatrix given_from_fixed;
  Eigen::SimplicialLDLT<ColumnMatrix> fixed_solver;
  Eigen::SimplicialLDLT<ColumnMatrix> free_solver;
  /// The free tangents at the vertex come first among the free unknowns. A column for each: the
  /// cheapest change that moves it by one and leaves the others.
  Eigen::MatrixXd tangent_moves;
};

CapFit::System::System(const CapShape& cap_shape) : shape(cap_shape) {
  const Topology fan = fan_topology(shape.faces, shape.fan);
  IdVector<EdgeId, bool> sharp(fan.edge_count(), false);
  sharp[fan.edge(HalfedgeId(0))] = shape.fan == CapShape::Fan::dart;
  const g1::Space space(fan, sharp, [&](VertexId v, g1::StarShape& star) {
    if (v != VertexId(0)) {
      for (g1::Sector& sector : star.sectors) sector.angle = sector.faces * pi / 2;
    } else if (shape.fan == CapShape::Fan::open) {
      star.sectors[0].angle = shape.angle;
      star.tip = shape.tip;
    }
  });
  inner_join = space.join(fan.edge(HalfedgeId(3)));

  Triplets rim;
  for (const FaceId f : fan.faces()) {
    const SparseMatrix net = space.net_matrix(f);
    for (int place = 0; place < rim_size; ++place) {
      const auto [i, j] = pole_order[place];
      for (SparseMatrix::InnerIterator entry(net, 8 * j + i); entry; ++entry) {
        rim.emplace_back(rim_size * f.index() + place, entry.index(), entry.value());
      }
    }
  }
  factorise(space, rim);
}

void CapFit::System::factorise(const g1::Space& space, const Triplets& rim) {
  const auto in_given_row = [&](const auto& entry) {
    return is_given(shape, entry.row() / rim_size, entry.row() % rim_size);
  };
  std::vector<bool> is_fixed(space.unknowns(FaceId(0)).first, false);
  for (const auto& entry : rim) {
    if (in_given_row(entry)) is_fixed[entry.col()] = true;
  }
  std::vector<int> column;
  int fixed_count = 0;
  int free_count = 0;
  for (const bool fixed : is_fixed) column.push_back(fixed ? fixed_count++ : free_count++);

  Triplets fixed;
  Triplets free;
  Triplets given;
  for (const auto& entry : rim) {
    Triplets& kind = is_fixed[entry.col()] ? fixed : free;
    kind.emplace_back(entry.row(), column[entry.col()], entry.value());
    if (in_given_row(entry)) given.push_back(kind.back());
  }
  const int rows = rim_size * shape.faces;
  from_fixed = sparse_matrix(rows, fixed_count, fixed);
  from_free = sparse_matrix(rows, free_count, free);
  given_from_fixed = sparse_matrix(rows, fixed_count, given);
  fixed_solver.compute(ColumnMatrix(given_from_fixed.transpose() * given_from_fixed));

  Triplets cost;
  for (int first = 0; first < rows; first += rim_size) {
    for (int a = 0; a < seam_size; ++a) {
      for (int b = 0; b < seam_size; ++b) {
        cost.emplace_back(first + a, first + b, sample_fit().seam_cost(a, b));
      }
    }
  }
  const SparseMatrix weighted = sparse_matrix(rows, rows, cost) * from_free;
  free_solver.compute(ColumnMatrix(from_free.transpose() * weighted));

  const auto tangents = is_fixed.begin() + 1;
  const Eigen::Index count =
      std::count(tangents, tangents + space.star(VertexId(0)).tangent_count, false);
  const Eigen::MatrixXd moves =
      free_solver.solve(Eigen::MatrixXd::Identity(free_count, count).eval());
  tangent_moves = solve_positive(moves.topRows(count), moves.transpose()).transpose();
}

CapFit::CapFit(const CapShape& shape) : system_(std::make_unique<System>(shape)) {}

CapFit::~CapFit() = default;

Join CapFit::inner_join() const {
  return system_->inner_join;
}

void CapFit::join(std::vector<NetGrid>& nets, const Vector& normal) const {
  const System& system = *system_;
  const int faces = system.shape.faces;
  PointMatrix wanted(rim_size * faces, 3);
  for (int row = 0; row < wanted.rows(); ++row) {
    const auto [i, j] = pole_order[row % rim_size];
    wanted.row(row) = nets[row / rim_size](i, j);
  }
  const auto seam_of = [](PointMatrix& poles, int face) {
    return poles.middleRows<seam_size>(rim_size * face);
  };

  const PointMatrix fixed =
      system.fixed_solver.solve(Eigen::MatrixXd(system.given_from_fixed.transpose() * wanted));
  PointMatrix rim = system.from_fixed * fixed;
  PointMatrix pull = wanted - rim;
  for (int face = 0; face < faces; ++face) {
    seam_of(pull, face) = sample_fit().seam_cost.lazyProduct(seam_of(pull, face)).eval();
  }
  PointMatrix free = system.free_solver.solve(Eigen::MatrixXd(system.from_free.transpose() * pull));
  for (Eigen::Index k = 0; k < system.tangent_moves.cols(); ++k) {
    free -= system.tangent_moves.col(k) * (free.row(k).dot(normal) * normal.transpose()).eval();
  }
  rim += system.from_free * free;

  for (int face = 0; face < faces; ++face) {
    const Eigen::Matrix<double, 16, 3> change =
        sample_fit().response.lazyProduct((seam_of(rim, face) - seam_of(wanted, face)).eval());
    for (int place = 0; place < 64; ++place) {
      const auto [i, j] = pole_order[place];
      nets[face].set(i, j,
                     place < rim_size
                         ? Vector(rim.row(rim_size * face + place))
                         : Vector(nets[face](i, j) + change.row(place - rim_size).transpose()));
    }
  }
}

const CapFit& CapFits::of(const CapShape& shape) {
  const std::lock_guard lock(mutex_);
  return known_.try_emplace(shape, shape).first->second;
}

}  // namespace fairshell
