#include "linear_program.hpp"

#include <stdexcept>

#include <ClpSimplex.hpp>

namespace fairshell::tools {
namespace {

/// Clp's default of 1e-7 would show in the rules, which must reproduce planes.
constexpr double primal_tolerance = 1e-10;
/// Likewise, so that each stage ends at its true optimum.
constexpr double dual_tolerance = 1e-9;

}  // namespace

int LinearProgram::add_variable(double lower) {
  variable_lower_.push_back(lower);
  return static_cast<int>(variable_lower_.size()) - 1;
}

void LinearProgram::constrain(Terms terms, double lower, double upper) {
  rows_.push_back(std::move(terms));
  row_lower_.push_back(lower);
  row_upper_.push_back(upper);
}

std::vector<double> LinearProgram::minimise(const Terms& objective) const {
  const int count = static_cast<int>(variable_lower_.size());
  ClpSimplex solver;
  solver.setLogLevel(0);
  solver.setPrimalTolerance(primal_tolerance);
  solver.setDualTolerance(dual_tolerance);
  solver.resize(0, count);
  for (int v = 0; v < count; ++v) solver.setColumnBounds(v, variable_lower_[v], unbounded);
  for (const auto& [variable, cost] : objective) solver.setObjectiveCoefficient(variable, cost);

  std::vector<CoinBigIndex> starts{0};
  std::vector<int> variables;
  std::vector<double> coefficients;
  for (const Terms& row : rows_) {
    for (const auto& [variable, coefficient] : row) {
      variables.push_back(variable);
      coefficients.push_back(coefficient);
    }
    starts.push_back(static_cast<CoinBigIndex>(variables.size()));
  }
  solver.addRows(static_cast<int>(rows_.size()), row_lower_.data(), row_upper_.data(),
                 starts.data(), variables.data(), coefficients.data());

  solver.initialSolve();
  if (!solver.isProvenOptimal()) throw std::runtime_error("the linear program has no optimum");
  return {solver.primalColumnSolution(), solver.primalColumnSolution() + count};
}

}  // namespace fairshell::tools
