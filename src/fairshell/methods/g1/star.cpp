#include "fairshell/methods/g1/star.hpp"

#include <cmath>

#include "fairshell/numerics/dense.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g1 {
namespace {

using Row = Eigen::RowVectorXd;

/// Sines and cosines of the angles here are either zero but for rounding, or above a thousandth.
bool vanishes(double x) {
  constexpr double rounding = 1e-12;
  return std::abs(x) < rounding;
}

Stencil stencil_of(const Row& row) {
  Stencil stencil;
  for (int unknown = 0; unknown < row.size(); ++unknown) {
    if (!vanishes(row[unknown])) stencil.terms.at(stencil.size++) = {unknown, row[unknown]};
  }
  return stencil;
}

/// Solves the G1 conditions sector by sector, naming a new unknown wherever they leave a choice.
///
/// The paper takes points q as unknowns, which is redundant at even valences. Here, wherever Phi is
/// not zero, the twist points c1 are the unknowns and (10) gives b2. The surfaces are the same.
class StarBuilder {
 public:
  explicit StarBuilder(const StarShape& shape)
      : shape_(shape),
        capacity_(3 * shape.edges + 3),
        tangents_(shape.edges),
        bends_(shape.edges),
        twists_(shape.faces, Row::Zero(capacity_)),
        phi_(shape.edges, 0.0) {
    if (shape.tip == Tip::pointed) {
      add_tip();
      return;
    }
    if (shape.tip == Tip::conical) {
      add_conical_tip();
      return;
    }
    const std::vector<Sector> sectors =
        shape.sectors.empty() ? std::vector<Sector>{{0, shape.faces, 2 * pi}} : shape.sectors;
    add_bounding_tangents(sectors);
    for (const Sector& sector : sectors) add_inner_tangents(sector);
    tangent_count_ = size_ - 1;
    for (const Sector& sector : sectors) add_twists(sector);
    for (int edge = 0; edge < shape.edges; ++edge) {
      if (bends_[edge].size() == 0) bends_[edge] = new_unknown(default_bend(edge));
    }
  }

  void write(Star& star) const {
    FAIRSHELL_ASSERT(size_ <= capacity_);
    FAIRSHELL_ASSERT(1 + tangent_count_ + static_cast<int>(defaults_.size()) == size_);
    star.size = size_;
    star.tangent_count = tangent_count_;
    Eigen::MatrixXd tangents(shape_.edges, tangent_count_);
    for (int edge = 0; edge < shape_.edges; ++edge) {
      star.spokes.push_back({stencil_of(tangents_[edge]), stencil_of(bends_[edge]), phi_[edge]});
      tangents.row(edge) = tangents_[edge].segment(1, tangent_count_);
    }
    for (const Row& twist : twists_) star.twists.push_back(stencil_of(twist));
    star.tangent_fit = pseudo_inverse(tangents);

    star.twist_modes.resize(size_, static_cast<int>(modes_.size()));
    for (int i = 0; i < star.twist_modes.cols(); ++i) {
      star.twist_modes.col(i) = modes_[i].head(size_).normalized().transpose();
    }
    star.default_rest.resize(static_cast<int>(defaults_.size()), tangent_count_ + shape_.edges);
    for (int i = 0; i < star.default_rest.rows(); ++i) star.default_rest.row(i) = defaults_[i];
  }

 private:
  int edge_of(const Sector& sector, int i) const { return (sector.first + i) % shape_.edges; }

  Row new_unknown() { return Row::Unit(capacity_, size_++); }
  Row new_unknown(const Row& default_value) {
    defaults_.push_back(default_value);
    return new_unknown();
  }

  // Default values are rows over the tangent unknowns and the mesh's edge vectors.
  Row edge_vector(int edge) const {
    return Row::Unit(tangent_count_ + shape_.edges, tangent_count_ + edge);
  }
  Row default_tangent(int edge) const {
    Row row = Row::Zero(tangent_count_ + shape_.edges);
    row.head(tangent_count_) = tangents_[edge].segment(1, tangent_count_);
    return row;
  }
  /// That of the parabola which leaves along the tangent and reaches the neighbouring vertex.
  Row default_bend(int edge) const { return 2 * default_tangent(edge) + overshoot(edge) / 24; }
  Row overshoot(int edge) const { return edge_vector(edge) - 8 * default_tangent(edge); }

  void add_tip() {
    for (int edge = 0; edge < shape_.edges; ++edge) {
      tangents_[edge] = Row::Zero(capacity_);
      bends_[edge] = new_unknown(edge_vector(edge) / 8);
    }
  }

  /// With b1 = b0 and Phi = 1, equation (10) makes the second derivatives a quadratic spline round
  /// the tip, whose control points are the twists. To leading order the surface is the cone over
  /// it.
  void add_conical_tip() {
    for (int face = 0; face < shape_.faces; ++face) {
      tangents_[face] = Row::Zero(capacity_);
      twists_[face] =
          new_unknown(3.0 / 64 * (edge_vector(face) + edge_vector((face + 1) % shape_.edges)));
    }
    for (int edge = 0; edge < shape_.edges; ++edge) set_bend_from_twists(edge, 1);
  }

  void add_bounding_tangents(const std::vector<Sector>& sectors) {
    for (const Sector& sector : sectors) {
      Row& start = tangents_[edge_of(sector, 0)];
      if (!vanishes(std::sin(sector.angle)) || start.size() != 0) continue;
      start = new_unknown();
      tangents_[edge_of(sector, sector.faces)] = std::cos(sector.angle) * start;
    }
    for (const Sector& sector : sectors) {
      for (const int edge : {edge_of(sector, 0), edge_of(sector, sector.faces)}) {
        if (tangents_[edge].size() == 0) tangents_[edge] = new_unknown();
      }
    }
  }

  /// Equation (11): the tangents are an affine image of evenly spaced ones.
  void add_inner_tangents(const Sector& sector) {
    if (sector.faces == 1) return;
    const double theta = sector.angle / sector.faces;
    const Row x = tangents_[edge_of(sector, 0)];
    Row y = Row::Zero(capacity_);
    if (!vanishes(std::sin(sector.angle))) {
      y = (tangents_[edge_of(sector, sector.faces)] - std::cos(sector.angle) * x) /
          std::sin(sector.angle);
    } else if (!vanishes(std::sin(theta))) {
      y = new_unknown();
    }
    for (int i = 1; i < sector.faces; ++i) {
      tangents_[edge_of(sector, i)] = std::cos(i * theta) * x + std::sin(i * theta) * y;
    }
  }

  /// Equation (10) across each smooth edge: (c1 + d1) / 2 = (1 - Phi) b1 + 3/4 Phi b2.
  void add_twists(const Sector& sector) {
    const double phi = std::cos(sector.angle / sector.faces);
    if (sector.faces == 1 || vanishes(phi)) return add_regular_twists(sector);

    Row mode = Row::Zero(capacity_);
    for (int i = 0; i < sector.faces; ++i) {
      const int a = edge_of(sector, i);
      const int b = edge_of(sector, i + 1);
      // Equation (13), with the q that comes nearest to the default bends.
      const double spread = vanishes(1 + phi) ? 0 : (1 + phi / 2) / (1 + phi);
      twists_[a] = new_unknown(spread * (default_tangent(a) + default_tangent(b)) +
                               phi / 64 * (overshoot(a) + overshoot(b)));
      mode += (i % 2 == 0 ? 1 : -1) * twists_[a];
    }
    const bool closed = shape_.sectors.empty();
    if (!closed || sector.faces % 2 == 0) modes_.push_back(mode);

    for (int i = closed ? 0 : 1; i < sector.faces; ++i)
      set_bend_from_twists(edge_of(sector, i), phi);
  }

  void set_bend_from_twists(int edge, double phi) {
    const Row middle = (twists_[edge] + twists_[(edge + shape_.faces - 1) % shape_.faces]) / 2;
    bends_[edge] = (middle - (1 - phi) * tangents_[edge]) / (0.75 * phi);
    phi_[edge] = phi;
  }

  /// With Phi zero the bends are free, and the twists complete parallelograms but for one vector.
  void add_regular_twists(const Sector& sector) {
    modes_.push_back(new_unknown(Row::Zero(tangent_count_ + shape_.edges)));
    for (int i = 0; i < sector.faces; ++i) {
      twists_[edge_of(sector, i)] = tangents_[edge_of(sector, i)] +
                                    tangents_[edge_of(sector, i + 1)] +
                                    (i % 2 == 0 ? 1 : -1) * modes_.back();
    }
  }

  const StarShape& shape_;
  int capacity_;
  int size_ = 1;
  int tangent_count_ = 0;
  std::vector<Row> tangents_;
  std::vector<Row> bends_;
  std::vector<Row> twists_;
  std::vector<double> phi_;
  std::vector<Row> modes_;
  std::vector<Row> defaults_;
};

}  // namespace

Star::Star(const StarShape& of_shape) : shape(of_shape) {
  StarBuilder(shape).write(*this);
}

}  // namespace fairshell::g1
