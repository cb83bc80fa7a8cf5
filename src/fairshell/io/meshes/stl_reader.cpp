#include "fairshell/io/binary.hpp"
#include "fairshell/io/encoding.hpp"
#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

constexpr std::size_t stl_header_bytes = 84;
constexpr std::size_t stl_facet_bytes = 50;

/// Facet normals are left out: they only repeat what the order of the corners says.
class Facets {
 public:
  explicit Facets(std::string name) : name_(std::move(name)) {}

  void add_corner(const Point& point) { loop_.push_back(vertices_.vertex_at(point, name_, mesh_)); }
  long long open_corners() const { return static_cast<long long>(loop_.size()); }
  void close_facet() {
    add_face(loop_, name_, mesh_);
    loop_.clear();
  }
  void begin_solid(std::string_view name) { begin_part(name, mesh_.faces.count(), mesh_.parts); }

  /// The name of a lone solid is mostly that of the exporter, so the file's is better.
  Mesh finish() && {
    if (mesh_.parts.size() == 1) mesh_.parts.clear();
    return std::move(mesh_);
  }

 private:
  std::string name_;
  Mesh mesh_;
  VertexTable vertices_;
  std::vector<VertexId> loop_;
};

std::size_t announced_facets(std::string_view bytes) {
  return unsigned_from(bytes.substr(stl_header_bytes - 4, 4), ByteOrder::little_endian);
}

Mesh parse_binary_stl(const std::string& name, std::string_view bytes) {
  const auto fail = [&](const std::string& fault) {
    throw Error(ErrorCode::malformed_file, name + ": " + fault);
  };
  if (bytes.size() < stl_header_bytes) fail("the file is too short to be STL");
  const std::size_t count = announced_facets(bytes);
  const std::size_t room = (bytes.size() - stl_header_bytes) / stl_facet_bytes;
  const std::size_t end = stl_header_bytes + count * stl_facet_bytes;
  if (room < count || (room > count && bytes.find_first_not_of('\0', end) != std::string::npos)) {
    fail("the header announces " + counted(static_cast<long long>(count), "triangle") +
         ", but the file holds " + std::to_string(room) + "; it was cut short or is damaged");
  }
  limits::faces.check(static_cast<long long>(count), name);

  Facets facets(name);
  for (std::size_t facet = 0; facet < count; ++facet) {
    std::size_t at = stl_header_bytes + facet * stl_facet_bytes + 12;
    for (int corner = 0; corner < 3; ++corner) {
      Point point;
      for (double& coordinate : point) {
        coordinate = real_from(bytes.substr(at, 4), ByteOrder::little_endian);
        at += 4;
      }
      if (!point.allFinite()) {
        fail("a coordinate of triangle " + std::to_string(facet) + " is not a finite number");
      }
      facets.add_corner(point);
    }
    facets.close_facet();
  }
  return std::move(facets).finish();
}

Mesh parse_ascii_stl(TextFile file) {
  Facets facets(file.name());
  bool in_solid = false;
  while (file.next_line()) {
    std::string_view words = file.line();
    for (auto word = take_word(words); !word.empty() && word[0] != '#'; word = take_word(words)) {
      const std::string keyword = lower_case(word);
      if (keyword == "vertex") {
        facets.add_corner(file.take_point(words));
        if (facets.open_corners() > 4) file.fail("the facet has too many vertices");
      } else if (keyword == "endloop") {
        if (facets.open_corners() < 3) file.fail("a facet needs three vertices");
        facets.close_facet();
      } else if (keyword == "normal") {
        file.take_normal(words);
      } else if (keyword == "solid" || keyword == "endsolid" ||
                 (keyword == "end" && lower_case(take_word(words)) == "solid")) {
        in_solid = keyword == "solid";
        if (in_solid) facets.begin_solid(trimmed(words));
        break;
      } else if (keyword == "color") {
        break;
      } else if (keyword != "facet" && keyword != "outer" && keyword != "loop" &&
                 keyword != "endfacet") {
        file.fail(excerpt(word) + " has no meaning here in STL");
      }
    }
  }
  if (in_solid || facets.open_corners() > 0) {
    file.fail("the file ends before endsolid; it was cut short");
  }
  return std::move(facets).finish();
}

}  // namespace

bool has_binary_stl_size(std::string_view bytes) {
  return bytes.size() > stl_header_bytes &&
         bytes.size() == stl_header_bytes + announced_facets(bytes) * stl_facet_bytes;
}

Mesh parse_stl(const std::string& name, std::string bytes) {
  // Binary files may begin with "solid" too, but the top byte of their count is zero.
  const std::string start = decode_text(bytes.substr(0, 1024));
  const bool is_text = start.find('\0') == std::string::npos;
  if (has_binary_stl_size(bytes) || !is_text) return parse_binary_stl(name, bytes);
  return parse_ascii_stl(TextFile(name, std::move(bytes)));
}

}  // namespace fairshell
