#include <algorithm>

#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/io/meshes/obj_tags.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Statements that say nothing about polygons. Any other word may be a damaged `v` or `f`, and to
/// skip that would renumber the vertices or leave a hole.
bool is_irrelevant_statement(std::string_view keyword) {
  return is_any_of(keyword, {"vt", "s", "usemtl", "mtllib", "l", "p", "vp", "vc", "vw", "mg",
                             "bevel", "c_interp", "d_interp", "lod", "shadow_obj", "trace_obj",
                             "usemap", "maplib"}) ||
         is_any_of(keyword, {"cstype", "deg", "bmat", "step", "curv", "curv2", "parm", "trim",
                             "hole", "scrv", "sp", "end", "con", "ctech", "stech"});
}

/// A backslash that ends one of these is part of a name or a Windows path.
bool takes_a_name(std::string_view keyword) {
  return keyword == "usemtl" || keyword == "mtllib" || keyword == "o" || keyword == "g";
}

/// Maya's comment names the unit of its own scene. People change the scale without regard to it,
/// so it is only a hint.
std::optional<Unit> unit_in_comment(std::string_view comment) {
  for (const auto& [start, unit] : {std::pair("This file uses millimeters", Unit::millimetre),
                                    {"This file uses centimeters", Unit::centimetre},
                                    {"This file uses meters", Unit::metre},
                                    {"This file uses inches", Unit::inch}}) {
    if (starts_with(trimmed(comment), start)) return unit;
  }
  return std::nullopt;
}

class ObjReader {
 public:
  explicit ObjReader(TextFile file) : file_(std::move(file)) { mesh_.first_number = 1; }

  Mesh read() && {
    while (file_.next_line()) read_statement();
    if (highest_vertex_ > mesh_.points.count()) {
      file_.fail_at(highest_vertex_line_, index_fault(highest_vertex_, mesh_.points.count(), 1));
    }
    if (!ends_with(file_.text(), "\n")) refuse_if_cut_short();
    attach_normals();
    mesh_.parts = std::move(objects_.empty() ? groups_ : objects_);
    return std::move(mesh_);
  }

 private:
  void read_statement() {
    std::string_view rest = file_.line();
    const std::string keyword = lower_case(take_word(rest));
    if (keyword == "#" && mesh_.points.empty() && !mesh_.likely_unit) {
      mesh_.likely_unit = unit_in_comment(rest);
    }
    if (keyword.empty() || keyword[0] == '#') return;
    const std::string_view words = takes_a_name(keyword) ? trimmed(rest) : continued(rest);
    if (keyword == "v") {
      read_vertex(words);
    } else if (keyword == "f" || keyword == "fo") {
      read_face(words);
    } else if (keyword == "vn") {
      read_normal(words);
    } else if (keyword == "t") {
      read_obj_tag(words, file_, mesh_);
    } else if (keyword == "o") {
      begin_part(words, mesh_.faces.count(), objects_);
    } else if (keyword == "g") {
      begin_part(words == "default" || words == "(null)" ? "" : words, mesh_.faces.count(),
                 groups_);
    } else if (keyword == "surf") {
      file_.fail("free-form surfaces are not supported; export the model as a polygon mesh",
                 ErrorCode::unsupported_feature);
    } else if (!is_irrelevant_statement(keyword)) {
      file_.fail(excerpt(keyword) + " is not an OBJ statement; if the line is a remark, start it " +
                 "with #");
    }
  }

  /// The words of a statement, without comments, with the lines that backslashes join to it.
  std::string_view continued(std::string_view rest) {
    std::string_view words = without_comment(rest);
    if (!ends_with(words, "\\")) return words;
    joined_.clear();
    while (ends_with(words, "\\")) {
      joined_.append(words.substr(0, words.size() - 1)) += ' ';
      if (!file_.next_line()) file_.fail("the file ends after a backslash; it was cut short");
      words = without_comment(file_.line());
    }
    return joined_.append(words);
  }

  void read_vertex(std::string_view words) {
    add_point(file_.take_point(words), file_.name(), mesh_);
    // A weight or a colour may follow, but not another statement whose line end was lost.
    for (auto word = take_word(words); !word.empty(); word = take_word(words)) file_.number(word);
  }

  void read_normal(std::string_view words) {
    limits::face_corners.check(static_cast<long long>(normals_.size()) + 1, file_.name());
    normals_.push_back(file_.take_normal(words));
  }

  void read_face(std::string_view words) {
    loop_.clear();
    for (auto corner = take_word(words); !corner.empty(); corner = take_word(words)) {
      if (loop_.size() > limits::face_sides.most) {
        limits::face_sides.refuse(file_.place() + ": the face");
      }
      loop_.push_back(vertex_of(take_until(corner, '/')));
      if (const std::string_view texture = take_until(corner, '/'); !texture.empty()) {
        file_.integer(texture);
      }
      if (!corner.empty()) note_normal(file_.integer(corner));
    }
    if (loop_.size() < 3) {
      file_.fail("a face needs at least three vertices; the file may have been cut short");
    }
    add_face(loop_, file_.name(), mesh_);
  }

  /// A face may come before its vertices, so the highest number is checked at the end.
  VertexId vertex_of(std::string_view word) {
    const long long number = file_.integer(word);
    const int count = mesh_.points.count();
    if (number == 0 || number < -count || !limits::vertices.allows(number)) {
      file_.fail(index_fault(number, count, 1));
    }
    if (number > highest_vertex_) {
      highest_vertex_ = number;
      highest_vertex_line_ = file_.line_number();
    }
    return VertexId(static_cast<int>(number < 0 ? count + number : number - 1));
  }

  void note_normal(long long number) {
    const long long index =
        number < 0 ? static_cast<long long>(normals_.size()) + number : number - 1;
    normal_of_corner_.resize(mesh_.faces.corner_count() + loop_.size(), -1);
    if (index >= 0 && limits::face_corners.allows(index)) {
      normal_of_corner_.back() = static_cast<int>(index);
    }
  }

  /// OBJ does not state its length, and hand-typed files often lack the last line end. But a file
  /// that lacks it and leaves many vertices without a face has lost its end.
  void refuse_if_cut_short() const {
    IdVector<VertexId, bool> used(mesh_.points.count(), false);
    for (int i = 0; i < mesh_.faces.corner_count(); ++i) used[mesh_.faces.corner_vertex(i)] = true;
    const auto unused = std::count(used.begin(), used.end(), false);
    if (mesh_.faces.count() == 0 || unused < std::max(10, used.count() / 50)) return;
    file_.fail("the file stops within a line and leaves " + counted(unused, "vertex", "vertices") +
               " without a face, so it seems cut short; if it is whole, end it with a line break");
  }

  /// A corner whose normal is missing has none: people strip `vn` lines to make files smaller.
  void attach_normals() {
    if (normals_.empty() || normal_of_corner_.empty()) return;
    normal_of_corner_.resize(mesh_.faces.corner_count(), -1);
    mesh_.corner_normals.reserve(normal_of_corner_.size());
    for (const int index : normal_of_corner_) {
      const bool exists = index >= 0 && index < static_cast<int>(normals_.size());
      mesh_.corner_normals.push_back(exists ? normals_[index] : Vector::Zero());
    }
  }

  TextFile file_;
  Mesh mesh_;
  std::vector<Vector> normals_;
  std::vector<int> normal_of_corner_;
  std::vector<Part> objects_;
  /// Maya and 3ds Max write objects as groups.
  std::vector<Part> groups_;
  long long highest_vertex_ = 0;
  int highest_vertex_line_ = 0;
  std::vector<VertexId> loop_;
  std::string joined_;
};

}  // namespace

Mesh parse_obj(TextFile file) {
  return ObjReader(std::move(file)).read();
}

}  // namespace fairshell
