#include <array>
#include <optional>

#include "fairshell/files.hpp"
#include "fairshell/io/encoding.hpp"
#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Enough to get past the comments at the head of a file, without decoding all of it.
constexpr std::size_t sniffed_bytes = 1 << 16;

enum class MeshFormat { obj, ply, off, stl, usda, gltf, fbx, three_mf };

constexpr const char* readable_formats = "OBJ, PLY, OFF, STL, ASCII USD, glTF, FBX or 3MF";

/// Names what people are likely to bring by mistake.
void refuse_foreign_format(const std::string& name, std::string_view bytes) {
  struct Signature {
    std::string_view start;
    const char* what;
    const char* advice;
  };
  constexpr std::array<Signature, 8> signatures{{
      {"PXR-USDC", "binary USD", "export it as .usda, or convert it with usdcat"},
      {"PK\x03\x04", "a zip archive, such as USDZ", nullptr},
      {"\x1F\x8B", "compressed with gzip", "unpack it first"},
      {"BLENDER", "a Blender file", nullptr},
      {"//Maya ASCII", "a Maya scene", nullptr},
      {"ISO-10303-21", "STEP, not a mesh", nullptr},
      {"<!DOCTYPE html", "a web page", "download the raw file instead"},
      {"version https://git-lfs", "a Git LFS pointer", "fetch its contents with git lfs pull"},
  }};
  for (const auto& [start, what, advice] : signatures) {
    if (!starts_with(trimmed(bytes), start)) continue;
    throw Error(ErrorCode::unsupported_feature,
                name + ": the file is " + what + "; " +
                    (advice != nullptr ? advice : std::string("export ") + readable_formats));
  }
}

std::optional<MeshFormat> format_by_signature(const std::filesystem::path& file,
                                              std::string_view bytes) {
  if (starts_with(bytes, "glTF")) return MeshFormat::gltf;
  if (starts_with(bytes, "Kaydara FBX")) return MeshFormat::fbx;
  // An archive lists the names of its entries uncompressed.
  if (starts_with(bytes, "PK\x03\x04") && (lower_case(file.extension().string()) == ".3mf" ||
                                           bytes.find("3dmodel.model") != std::string_view::npos)) {
    return MeshFormat::three_mf;
  }
  return std::nullopt;
}

/// Judges by the first word that is not in a comment.
std::optional<MeshFormat> format_by_content(std::string_view bytes) {
  const std::string start = lower_case(decode_text(std::string(bytes.substr(0, sniffed_bytes))));
  for (std::string_view lines = start; !lines.empty();) {
    std::string_view line = take_until(lines, '\n');
    const std::string_view word = take_word(line);
    if (word == "#usda") return MeshFormat::usda;
    if (word == ";" && take_word(line) == "fbx") return MeshFormat::fbx;
    if (starts_with(word, "{") && start.find("\"asset\"") != std::string::npos)
      return MeshFormat::gltf;
    if (word.empty() || word[0] == '#') continue;
    if (word == "ply") return MeshFormat::ply;
    if (word == "solid") return MeshFormat::stl;
    if (is_any_of(word, {"v", "vn", "vt", "o", "g", "s", "mtllib", "usemtl"})) {
      return MeshFormat::obj;
    }
    const std::size_t prefix = std::min(word.find_first_not_of("stcn4"), word.size());
    const std::string_view keyword = word.substr(prefix, 4);
    if (starts_with(keyword, "off") && (keyword == "off" || is_digit(keyword[3]))) {
      return MeshFormat::off;
    }
    break;
  }
  return std::nullopt;
}

std::optional<MeshFormat> format_by_extension(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".obj") return MeshFormat::obj;
  if (extension == ".ply") return MeshFormat::ply;
  if (extension == ".off" || extension == ".coff") return MeshFormat::off;
  if (extension == ".stl") return MeshFormat::stl;
  if (extension == ".usda" || extension == ".usd") return MeshFormat::usda;
  if (extension == ".gltf" || extension == ".glb") return MeshFormat::gltf;
  if (extension == ".fbx") return MeshFormat::fbx;
  if (extension == ".3mf") return MeshFormat::three_mf;
  return std::nullopt;
}

MeshFormat recognise_format(const std::filesystem::path& file, std::string_view bytes) {
  const std::string name = path_text(file);
  if (bytes.empty()) throw Error(ErrorCode::malformed_file, name + ": the file is empty");
  if (has_binary_stl_size(bytes)) return MeshFormat::stl;
  if (const auto format = format_by_signature(file, bytes)) return *format;
  refuse_foreign_format(name, bytes);
  if (const auto format = format_by_content(bytes)) return *format;
  if (const auto format = format_by_extension(file)) return *format;
  throw Error(ErrorCode::unsupported_feature, name + ": the file is not " + readable_formats);
}

Mesh parse_as(MeshFormat format, const std::filesystem::path& file, std::string bytes) {
  const std::string name = path_text(file);
  if (format == MeshFormat::gltf) return parse_gltf(file, bytes);
  if (format == MeshFormat::fbx) return parse_fbx(name, std::move(bytes));
  if (format == MeshFormat::three_mf) return parse_3mf(name, bytes);
  if (format == MeshFormat::ply) return parse_ply(name, std::move(bytes));
  if (format == MeshFormat::stl) return parse_stl(name, std::move(bytes));
  TextFile text(name, std::move(bytes));
  if (format == MeshFormat::usda) return parse_usda(text);
  return format == MeshFormat::off ? parse_off(std::move(text)) : parse_obj(std::move(text));
}

}  // namespace

Mesh parse_mesh(const std::filesystem::path& file, std::string bytes) {
  const MeshFormat format = recognise_format(file, bytes);
  Mesh mesh = parse_as(format, file, std::move(bytes));
  if (mesh.faces.count() == 0) {
    const std::string found = mesh.points.empty()
                                  ? "no mesh"
                                  : counted(mesh.points.count(), "vertex", "vertices") +
                                        " but no faces; it is a point cloud or was cut short";
    throw Error(ErrorCode::malformed_file, path_text(file) + ": the file has " + found);
  }
  if (!mesh.parts.empty() && mesh.parts.back().first_face.index() == mesh.faces.count()) {
    mesh.parts.pop_back();
  }
  mesh.name = path_text(file.stem());
  return mesh;
}

Mesh read_mesh(const std::filesystem::path& file) {
  return parse_mesh(file, read_bytes(file));
}

}  // namespace fairshell
