// A small front to the Clp simplex solver.
#pragma once

#include <limits>
#include <map>
#include <vector>

namespace fairshell::tools {

/// The coefficient of each variable in a linear expression.
using Terms = std::map<int, double>;

class LinearProgram {
 public:
  static constexpr double unbounded = std::numeric_limits<double>::max();

  int add_variable(double lower = -unbounded);
  void constrain(Terms terms, double lower, double upper);

  /// The variables at a minimum. Throws std::runtime_error if there is none.
  std::vector<double> minimise(const Terms& objective) const;

 private:
  std::vector<double> variable_lower_;
  std::vector<Terms> rows_;
  std::vector<double> row_lower_;
  std::vector<double> row_upper_;
};

}  // namespace fairshell::tools
