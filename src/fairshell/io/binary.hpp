#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace fairshell {

enum class ByteOrder { little_endian, big_endian };

/// The unsigned number that up to eight bytes hold.
inline std::uint64_t unsigned_from(std::string_view bytes, ByteOrder order) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char byte = bytes[order == ByteOrder::big_endian ? i : bytes.size() - 1 - i];
    value = value << 8 | static_cast<unsigned char>(byte);
  }
  return value;
}

/// The IEEE 754 number that four or eight bytes hold.
inline double real_from(std::string_view bytes, ByteOrder order) {
  const auto as = [](auto real, auto bits) {
    std::memcpy(&real, &bits, sizeof real);
    return real;
  };
  const std::uint64_t bits = unsigned_from(bytes, order);
  return bytes.size() == 8 ? as(0.0, bits) : as(0.0F, static_cast<std::uint32_t>(bits));
}

}  // namespace fairshell
