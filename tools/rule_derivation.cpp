// Local rules S should keep the energy of the exact scheme: 4 E S = U E. The largest row sum of the
// difference is minimised instead (Weimer and Warren 1998, equation 13). Its entries are linear in
// the weights, so with each absolute value split into two parts that is a linear program.
// Reproducing planes adds three equations for each rule.
#include "rule_derivation.hpp"

#include <cmath>

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/masks.hpp"
#include "linear_program.hpp"

namespace fairshell::tools {
namespace {

/// Later stages may exceed an optimum by this share, lest the solver's rounding leave them no
/// solution.
constexpr double optimum_slack = 1e-9;

using thin_plate::Support;

/// An entry of 4 E S - U E: linear in the weights, plus a constant.
using Entry = std::pair<Terms, double>;

double value_of(const Terms& terms, const std::vector<double>& variables) {
  double sum = 0;
  for (const auto& [variable, coefficient] : terms) sum += coefficient * variables[variable];
  return sum;
}

class Derivation {
 public:
  explicit Derivation(int width)
      : support_(thin_plate::subdivision_support(width)),
        cells_(2 * width),
        coarse_energy_(thin_plate::energy_matrix(cells_ + 1, cells_ + 1)),
        fine_energy_(thin_plate::energy_matrix(2 * cells_ + 1, 2 * cells_ + 1)) {
    for (int k = 0; k < weight_count(); ++k) program_.add_variable();
    // Beyond this, rows of the residual repeat with period 2.
    const int interior = support_.border + 2;
    for (int i = 0; i < interior + 2; ++i) {
      for (int j = 0; j <= i; ++j) {
        require_linear_precision(i, j);
        norms_.push_back(row_norm(i, j));
        if (j >= interior) interior_norms_.push_back(norms_.back());
      }
    }
  }

  // The largest row decides the norm and leaves the other rules open. So settle the interior, which
  // shapes most of the surface, then the worst row of all, then the sum of the rows.
  DerivedRules solve() {
    DerivedRules rules;
    rules.interior_residual = minimise_largest(interior_norms_);
    rules.residual = minimise_largest(norms_);
    Terms total;
    for (const Terms& norm : norms_) {
      for (const auto& [variable, count] : norm) total[variable] += count;
    }
    rules.weights = program_.minimise(total);
    rules.weights.resize(weight_count());
    return rules;
  }

 private:
  int weight_count() const { return support_.tap_count() * (support_.tap_count() + 1) / 2; }

  /// Calls visit(k, l, variable) for the weight of each control point (k, l) in new point (i, j).
  template <class Visit>
  void for_rule(int i, int j, const Visit& visit) const {
    const Support::Row along_u = support_.row(i, cells_);
    const Support::Row along_v = support_.row(j, cells_);
    int k = along_u.first;
    for (const int tap_u : along_u.taps) {
      int l = along_v.first;
      for (const int tap_v : along_v.taps) {
        const auto [low, high] = std::minmax(tap_u, tap_v);
        visit(k, l++, high * (high + 1) / 2 + low);
      }
      ++k;
    }
  }

  void require_linear_precision(int i, int j) {
    Terms one;
    Terms u;
    Terms v;
    for_rule(i, j, [&](int k, int l, int weight) {
      one[weight] += 1;
      u[weight] += 2 * k - i;
      v[weight] += 2 * l - j;
    });
    program_.constrain(one, 1, 1);
    program_.constrain(u, 0, 0);
    program_.constrain(v, 0, 0);
  }

  std::map<int, Entry> residual_row(int i, int j) const {
    const int coarse = cells_ + 1;
    const int fine = 2 * cells_ + 1;
    std::map<int, Entry> row;
    for (SparseMatrix::InnerIterator e(fine_energy_, i + j * fine); e; ++e) {
      for_rule(e.index() % fine, e.index() / fine, [&](int k, int l, int weight) {
        row[k + l * coarse].first[weight] += thin_plate::energy_per_level * e.value();
      });
    }
    if (i % 2 == 0 && j % 2 == 0) {
      for (SparseMatrix::InnerIterator e(coarse_energy_, i / 2 + j / 2 * coarse); e; ++e) {
        row[e.index()].second -= e.value();
      }
    }
    return row;
  }

  /// The sum of a row's absolute values. Each distinct entry is the difference of two new
  /// variables, neither negative, and their sum stands for its absolute value.
  Terms row_norm(int i, int j) {
    Terms norm;
    for (const auto& [column, entry] : residual_row(i, j)) {
      const auto [known, is_new] = positive_parts_.try_emplace(entry);
      if (is_new) {
        Terms terms = entry.first;
        known->second = program_.add_variable(0);
        terms[known->second] = -1;
        terms[program_.add_variable(0)] = 1;
        program_.constrain(terms, -entry.second, -entry.second);
      }
      norm[known->second] += 1;
      norm[known->second + 1] += 1;
    }
    return norm;
  }

  /// Returns the least bound on these norms, and holds later solutions to it.
  double minimise_largest(const std::vector<Terms>& norms) {
    const int bound = program_.add_variable(0);
    for (Terms norm : norms) {
      norm[bound] = -1;
      program_.constrain(norm, -LinearProgram::unbounded, 0);
    }
    const Terms objective{{bound, 1}};
    const double least = value_of(objective, program_.minimise(objective));
    program_.constrain(objective, 0, least * (1 + optimum_slack));
    return least;
  }

  Support support_;
  int cells_;
  SparseMatrix coarse_energy_;
  SparseMatrix fine_energy_;
  LinearProgram program_;
  std::map<Entry, int> positive_parts_;
  std::vector<Terms> norms_;
  std::vector<Terms> interior_norms_;
};

}  // namespace

DerivedRules derive_rules(int width) {
  return Derivation(width).solve();
}

}  // namespace fairshell::tools
