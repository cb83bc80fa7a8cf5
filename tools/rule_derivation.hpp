// The linear program behind the local thin-plate schemes (Weimer and Warren 1998, section 3).
#pragma once

#include <vector>

namespace fairshell::tools {

struct DerivedRules {
  /// As thin_plate::symmetric_masks() takes them.
  std::vector<double> weights;
  /// The norm (13) over the rows far from the boundary, and over all.
  double interior_residual = 0;
  double residual = 0;
};

/// The rules of width x width support, with constant and linear precision, that minimise
/// |4 E S - U E| in the maximum norm. The width is odd and at least 5.
DerivedRules derive_rules(int width);

}  // namespace fairshell::tools
