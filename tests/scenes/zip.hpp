// A zip archive, written without the library that reads it.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include <zlib.h>

namespace fairshell::test {

inline std::string little_endian(std::uint64_t value, int size) {
  std::string bytes;
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> 8 * i);
  return bytes;
}

inline std::string zip_of(const std::map<std::string, std::string>& entries) {
  std::string body;
  std::string directory;
  for (const auto& [name, text] : entries) {
    const auto* data = reinterpret_cast<const Bytef*>(text.data());
    uLongf size = compressBound(text.size());
    std::string packed(size, '\0');
    compress2(reinterpret_cast<Bytef*>(packed.data()), &size, data, text.size(), 3);
    packed = packed.substr(2, size - 6);  // Without zlib's header and checksum.
    const std::string facts = little_endian(20, 4) + little_endian(Z_DEFLATED, 6) +
                              little_endian(crc32(0, data, text.size()), 4) +
                              little_endian(packed.size(), 4) + little_endian(text.size(), 4) +
                              little_endian(name.size(), 4);
    directory.append("PK\1\2" + little_endian(20, 2))
        .append(facts)
        .append(10, '\0')
        .append(little_endian(body.size(), 4))
        .append(name);
    body.append("PK\3\4").append(facts).append(name).append(packed);
  }
  return body + directory + "PK\5\6" + little_endian(0, 4) + little_endian(entries.size(), 2) +
         little_endian(entries.size(), 2) + little_endian(directory.size(), 4) +
         little_endian(body.size(), 6);
}

/// The entry by which a 3MF names its root model.
inline const std::pair<std::string, std::string> three_mf_relationships{
    "_rels/.rels",
    "<Relationships><Relationship Target='/3D/3dmodel.model' "
    "Type='/2013/01/3dmodel'/></Relationships>"};

}  // namespace fairshell::test
