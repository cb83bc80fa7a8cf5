#pragma once

#include <optional>

#include <Eigen/Geometry>

#include "fairshell/io/meshes/usd_layer.hpp"

namespace fairshell {

/// From the four numbers of a quaternion, the real part first.
Eigen::Matrix3d usd_rotation(const double* q);

/// The typed values of one prim. An attribute that is absent, or blocked by None, gives nothing.
class UsdAttributes {
 public:
  UsdAttributes(const UsdPrim& prim, const TextFile& file) : prim_(prim), file_(file) {}

  /// The default value, or else the time samples' if they all agree. Refuses animation.
  std::optional<UsdValue> value(const std::string& name) const;

  std::vector<double> numbers(const std::string& name, std::size_t tuple_size = 1) const;
  /// Whole numbers in [0, end).
  std::vector<int> indices(const std::string& name, long long end) const;
  std::vector<Vector> vectors(const std::string& name) const;
  std::vector<std::string> tokens(const std::string& name) const;
  std::string token(const std::string& name) const;
  /// Empty if the attribute does not state one.
  std::string interpolation(const std::string& name) const;

  /// From the prim's coordinates to its parent's, or after !resetXformStack! to the world's.
  Eigen::Affine3d placement() const;

  /// Fails at the attribute's line, with "`name` of `prim` `fault`".
  [[noreturn]] void fail(const std::string& name, const std::string& fault,
                         ErrorCode code = ErrorCode::malformed_file) const;

 private:
  Eigen::Affine3d operation(const std::string& name) const;

  const UsdPrim& prim_;
  const TextFile& file_;
};

}  // namespace fairshell
