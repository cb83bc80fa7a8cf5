#include <array>

#include <zlib.h>

#include "fairshell/io/binary.hpp"
#include "fairshell/io/encoding.hpp"
#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/scenes/assimp_import.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

bool has_set_byte(std::string_view bytes) {
  return bytes.find_first_not_of('\0') != std::string_view::npos;
}

bool inflates_to_set_byte(std::string_view packed) {
  z_stream stream{};
  if (inflateInit(&stream) != Z_OK) return false;
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  std::array<char, 1 << 14> block{};
  bool found = false;
  for (int status = Z_OK; status == Z_OK && !found;) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    status = inflate(&stream, Z_NO_FLUSH);
    found = has_set_byte({block.data(), block.size() - stream.avail_out});
  }
  inflateEnd(&stream);
  return found;
}

/// Removes the array from the front of `rest`, which follows its name, and tells whether any of its
/// numbers is not zero.
bool take_nonzero_array(std::string_view& rest) {
  if (starts_with(rest, ": *")) {
    std::string_view numbers = take_until(rest, '}');
    take_until(numbers, '{');
    return numbers.find_first_of("123456789") != std::string_view::npos;
  }
  // In a binary file: the type, and four bytes each for the count, the encoding and the length.
  constexpr std::size_t header = 13;
  if (rest.size() < header || (rest[0] != 'd' && rest[0] != 'f')) return false;
  const bool is_packed = has_set_byte(rest.substr(5, 4));
  const std::string_view data =
      rest.substr(header, unsigned_from(rest.substr(9, 4), ByteOrder::little_endian));
  rest.remove_prefix(header + data.size());
  return is_packed ? inflates_to_set_byte(data) : has_set_byte(data);
}

/// assimp passes over these arrays. Blender writes them for every subdivided mesh, mostly as zeros.
bool has_fbx_creases(std::string_view bytes) {
  for (const std::string_view name : {"EdgeCrease", "VertexCrease"}) {
    std::string_view rest = bytes;
    for (auto at = rest.find(name); at != std::string_view::npos; at = rest.find(name)) {
      rest.remove_prefix(at + name.size());
      if (take_nonzero_array(rest)) return true;
    }
  }
  return false;
}

}  // namespace

Mesh parse_fbx(const std::string& name, std::string bytes) {
  MemoryFiles files;
  std::string& model = files[model_key(AssimpFormat::fbx)];
  model = starts_with(bytes, "Kaydara FBX") ? std::move(bytes) : decode_text(std::move(bytes));
  Mesh mesh = import_with_assimp(AssimpFormat::fbx, files, name);
  if (has_fbx_creases(model)) {
    mesh.warnings.push_back({Severity::input,
                             "the file has creases, which cannot be carried over from FBX; export "
                             "ASCII USD to keep them"});
  }
  return mesh;
}

}  // namespace fairshell
