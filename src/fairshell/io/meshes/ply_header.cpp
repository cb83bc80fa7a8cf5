#include "fairshell/io/meshes/ply_header.hpp"

#include <algorithm>
#include <array>

#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {
namespace {

PlyType ply_type(std::string_view name, const TextFile& file) {
  using Kind = PlyType::Kind;
  struct Entry {
    std::string_view name;
    std::string_view sized_name;
    PlyType type;
  };
  constexpr std::array<Entry, 10> types{{{"char", "int8", {Kind::signed_integer, 1}},
                                         {"uchar", "uint8", {Kind::unsigned_integer, 1}},
                                         {"short", "int16", {Kind::signed_integer, 2}},
                                         {"ushort", "uint16", {Kind::unsigned_integer, 2}},
                                         {"int", "int32", {Kind::signed_integer, 4}},
                                         {"uint", "uint32", {Kind::unsigned_integer, 4}},
                                         {"int64", "int64", {Kind::signed_integer, 8}},
                                         {"uint64", "uint64", {Kind::unsigned_integer, 8}},
                                         {"float", "float32", {Kind::real, 4}},
                                         {"double", "float64", {Kind::real, 8}}}};
  for (const Entry& entry : types) {
    if (name == entry.name || name == entry.sized_name) return entry.type;
  }
  file.fail(excerpt(name) + " is not a PLY type");
}

std::optional<ByteOrder> ply_byte_order(std::string_view format, const TextFile& file) {
  if (format == "binary_little_endian") return ByteOrder::little_endian;
  if (format == "binary_big_endian") return ByteOrder::big_endian;
  if (format != "ascii") file.fail(excerpt(format) + " is not a PLY format");
  return std::nullopt;
}

PlyElement read_ply_element(std::string_view words, const TextFile& file) {
  PlyElement element;
  element.name = take_word(words);
  element.count = file.integer(take_word(words));
  if (element.count < 0) file.fail("the count is negative");
  if (element.name == "vertex") limits::vertices.check(element.count, file.place() + ": the mesh");
  if (element.name == "face") limits::faces.check(element.count, file.place() + ": the mesh");
  if (element.name == "tristrips" && element.count > 0) {
    file.fail("triangle strips are not supported; save the mesh with ordinary faces",
              ErrorCode::unsupported_feature);
  }
  return element;
}

PlyProperty read_ply_property(std::string_view words, const TextFile& file) {
  PlyProperty property;
  std::string_view type = take_word(words);
  if (type == "list") {
    property.length_type = ply_type(take_word(words), file);
    type = take_word(words);
  }
  property.type = ply_type(type, file);
  property.name = take_word(words);
  return property;
}

const PlyElement& vertex_element(const std::vector<PlyElement>& elements, const TextFile& file) {
  const auto is_vertex = [](const PlyElement& element) { return element.name == "vertex"; };
  if (std::count_if(elements.begin(), elements.end(), is_vertex) != 1) {
    file.fail("the header must declare one vertex element");
  }
  const PlyElement& vertex = *std::find_if(elements.begin(), elements.end(), is_vertex);
  for (const std::string axis : {"x", "y", "z"}) {
    const auto is_axis = [&](const PlyProperty& p) { return p.name == axis && !p.length_type; };
    if (std::none_of(vertex.properties.begin(), vertex.properties.end(), is_axis)) {
      file.fail("the header gives the vertices no property " + axis);
    }
  }
  return vertex;
}

}  // namespace

PlyHeader read_ply_header(TextFile& file) {
  PlyHeader header;
  bool has_format = false;
  while (file.next_line()) {
    const std::string line = lower_case(file.line());
    std::string_view words = line;
    const std::string_view keyword = take_word(words);
    if (keyword == "format") {
      header.byte_order = ply_byte_order(take_word(words), file);
      has_format = true;
    } else if (keyword == "element") {
      header.elements.push_back(read_ply_element(words, file));
    } else if (keyword == "property") {
      if (header.elements.empty()) file.fail("a property comes before any element");
      header.elements.back().properties.push_back(read_ply_property(words, file));
    } else if (keyword == "end_header") {
      if (!has_format) file.fail("the header has no format line");
      header.vertex_count = vertex_element(header.elements, file).count;
      return header;
    }
    // Anything else is a comment, which some exporters do not mark as one.
  }
  file.fail("the PLY header has no end_header; the file was cut short or is of another format");
}

}  // namespace fairshell
