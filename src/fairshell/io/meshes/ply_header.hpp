#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairshell/io/binary.hpp"
#include "fairshell/io/text_file.hpp"

namespace fairshell {

struct PlyType {
  enum class Kind { signed_integer, unsigned_integer, real };
  Kind kind = Kind::real;
  std::size_t bytes = 4;
};

struct PlyProperty {
  std::string name;
  PlyType type;
  /// Set for a list.
  std::optional<PlyType> length_type;
};

struct PlyElement {
  std::string name;
  long long count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  /// Not set for ASCII.
  std::optional<ByteOrder> byte_order;
  /// In the order of the data. There is one called vertex, with x, y and z, within the size limits.
  std::vector<PlyElement> elements;
  long long vertex_count = 0;
};

/// Leaves the file on its end_header line.
PlyHeader read_ply_header(TextFile& file);

}  // namespace fairshell
