#include <algorithm>
#include <cmath>
#include <limits>

#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/meshes/ply_header.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

constexpr const char* ply_ends_early = "the file ends before all that its header announces";
constexpr const char* ply_goes_on = "the file holds more than its header announces";

/// The numbers after the header, one by one.
class PlyValues {
 public:
  virtual ~PlyValues() = default;
  /// May be NaN or infinite.
  virtual double take(PlyType type) = 0;
  virtual void end_record() {}
  virtual void end_file() = 0;
  virtual std::string place() const = 0;

  [[noreturn]] void fail(const std::string& fault) const {
    throw Error(ErrorCode::malformed_file, place() + ": " + fault);
  }

  long long take_integer(PlyType type) {
    const double value = take(type);
    if (std::abs(value) < 1e18 && value == std::floor(value)) return static_cast<long long>(value);
    fail(to_text(value) + " is not a whole number");
  }
};

class AsciiPlyValues final : public PlyValues {
 public:
  explicit AsciiPlyValues(TextFile& file) : file_(file) {}

  double take(PlyType /*type*/) override {
    if (!find_word()) fail(ply_ends_early);
    const std::string_view word = take_word(words_);
    if (const std::optional<double> value = parse_number(word)) return *value;
    if (!spells_non_finite(word)) fail(number_fault(word));
    return std::numeric_limits<double>::quiet_NaN();
  }
  void end_record() override {
    if (!trimmed(words_).empty()) fail("the values here do not match the header's properties");
  }
  void end_file() override {
    if (find_word()) fail(ply_goes_on);
  }
  std::string place() const override { return file_.place(); }

 private:
  bool find_word() {
    while ((words_ = trimmed(words_)).empty()) {
      if (!file_.next_line()) return false;
      words_ = file_.line();
    }
    return true;
  }

  TextFile& file_;
  std::string_view words_;
};

class BinaryPlyValues final : public PlyValues {
 public:
  BinaryPlyValues(const std::string& name, std::string_view bytes, std::size_t start,
                  ByteOrder order)
      : name_(name), bytes_(bytes), next_(start), order_(order) {}

  double take(PlyType type) override {
    if (bytes_.size() - next_ < type.bytes) fail(ply_ends_early);
    const std::string_view bytes = bytes_.substr(next_, type.bytes);
    next_ += type.bytes;
    if (type.kind == PlyType::Kind::real) return real_from(bytes, order_);
    const std::uint64_t bits = unsigned_from(bytes, order_);
    const std::uint64_t sign = std::uint64_t{1} << (8 * type.bytes - 1);
    if (type.kind == PlyType::Kind::unsigned_integer) return static_cast<double>(bits);
    return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
  }
  void end_file() override {
    const std::string_view padding("\0\x1A \r\n", 5);
    if (bytes_.find_first_not_of(padding, next_) != std::string_view::npos) fail(ply_goes_on);
  }
  std::string place() const override { return name_ + ": byte " + std::to_string(next_); }

 private:
  const std::string& name_;
  std::string_view bytes_;
  std::size_t next_;
  ByteOrder order_;
};

class PlyBody {
 public:
  PlyBody(const std::string& name, const PlyHeader& header, PlyValues& values)
      : name_(name), header_(header), values_(values) {}

  Mesh read() && {
    for (const PlyElement& element : header_.elements) {
      if (element.name == "vertex") {
        read_vertices(element);
      } else if (!element.properties.empty()) {
        read_records(element);
      }
    }
    values_.end_file();
    spread_vertex_normals(normals_, mesh_);
    return std::move(mesh_);
  }

 private:
  void skip(const PlyProperty& property) {
    long long length = property.length_type ? values_.take_integer(*property.length_type) : 1;
    for (; length > 0; --length) values_.take(property.type);
  }

  void read_vertices(const PlyElement& element) {
    const std::vector<std::string> wanted{"x", "y", "z", "nx", "ny", "nz"};
    std::vector<std::size_t> slots;
    bool has_normals = false;
    for (const PlyProperty& property : element.properties) {
      const auto found = std::find(wanted.begin(), wanted.end(), property.name);
      slots.push_back(property.length_type ? wanted.size() : found - wanted.begin());
      has_normals = has_normals || property.name == "nx";
    }
    Eigen::Matrix<double, 6, 1> record = Eigen::Matrix<double, 6, 1>::Zero();
    for (long long v = 0; v < element.count; ++v) {
      for (std::size_t i = 0; i < slots.size(); ++i) {
        if (slots[i] < wanted.size()) {
          record[static_cast<int>(slots[i])] = values_.take(element.properties[i].type);
        } else {
          skip(element.properties[i]);
        }
      }
      values_.end_record();
      if (!record.head<3>().allFinite()) {
        values_.fail("a coordinate of vertex " + std::to_string(v) + " is not a finite number");
      }
      add_point(record.head<3>(), name_, mesh_);
      if (has_normals) normals_.add(record.tail<3>());
    }
  }

  void read_records(const PlyElement& element) {
    const auto corners =
        std::find_if(element.properties.begin(), element.properties.end(), [&](const auto& p) {
          return element.name == "face" && (p.name == "vertex_indices" || p.name == "vertex_index");
        });
    for (long long record = 0; record < element.count; ++record) {
      for (auto p = element.properties.begin(); p != element.properties.end(); ++p) {
        if (p == corners && p->length_type) {
          read_face(*p->length_type, p->type);
        } else {
          skip(*p);
        }
      }
      values_.end_record();
    }
  }

  void read_face(PlyType length_type, PlyType index_type) {
    const long long sides = values_.take_integer(length_type);
    if (sides < 3) values_.fail("a face needs at least three vertices");
    if (!limits::face_sides.allows(sides)) limits::face_sides.refuse(values_.place() + ": a face");
    loop_.resize(sides);
    for (VertexId& v : loop_) {
      const long long index = values_.take_integer(index_type);
      if (index < 0 || index >= header_.vertex_count) {
        values_.fail(index_fault(index, header_.vertex_count, 0));
      }
      v = VertexId(static_cast<int>(index));
    }
    add_face(loop_, name_, mesh_);
  }

  const std::string& name_;
  const PlyHeader& header_;
  PlyValues& values_;
  Mesh mesh_;
  IdVector<VertexId, Vector> normals_;
  std::vector<VertexId> loop_;
};

/// Where the header ends, if it is in single bytes. Binary data may start with a line feed, so one
/// after a carriage return belongs to the header only if its other lines end that way.
std::optional<std::size_t> ply_header_size(std::string_view bytes) {
  constexpr std::string_view keyword = "end_header";
  std::size_t at = bytes.find(keyword);
  while (at != std::string_view::npos &&
         (at == 0 || (bytes[at - 1] != '\n' && bytes[at - 1] != '\r'))) {
    at = bytes.find(keyword, at + 1);
  }
  if (at == std::string_view::npos) return std::nullopt;
  const std::size_t end = bytes.find(bytes[at - 1], at);
  return end == std::string_view::npos ? bytes.size() : end + 1;
}

}  // namespace

Mesh parse_ply(const std::string& name, std::string bytes) {
  if (const std::optional<std::size_t> size = ply_header_size(bytes)) {
    TextFile text(name, bytes.substr(0, *size));
    const PlyHeader header = read_ply_header(text);
    if (header.byte_order) {
      BinaryPlyValues values(name, bytes, *size, *header.byte_order);
      return PlyBody(name, header, values).read();
    }
  }
  TextFile text(name, std::move(bytes));
  const PlyHeader header = read_ply_header(text);
  if (header.byte_order) text.fail("the binary data was damaged by saving the file as text");
  AsciiPlyValues values(text);
  return PlyBody(name, header, values).read();
}

}  // namespace fairshell
