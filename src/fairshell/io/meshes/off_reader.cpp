#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

class OffReader {
 public:
  explicit OffReader(TextFile file) : file_(std::move(file)) {}

  Mesh read() && {
    read_header();
    for (long long v = 0; v < vertex_count_; ++v) read_vertex();
    for (long long f = 0; f < face_count_; ++f) read_face();
    while (next_record()) {
      // Some programs list the edges too, two numbers to a line.
      take_word(words_);
      take_word(words_);
      if (!trimmed(words_).empty()) file_.fail("the file holds more than " + announced());
    }
    spread_vertex_normals(normals_, mesh_);
    return std::move(mesh_);
  }

 private:
  /// Moves to the next line that has more than a comment.
  bool next_record() {
    while (file_.next_line()) {
      words_ = without_comment(file_.line());
      if (!words_.empty()) return true;
    }
    return false;
  }

  std::string announced() const {
    return "the " + counted(vertex_count_, "vertex", "vertices") + " and " +
           counted(face_count_, "face") + " that its header announces";
  }

  void require_record() {
    if (!next_record()) file_.fail("the file ends before " + announced());
  }

  /// The keyword is optional, and the counts may follow it on its line, even without a space.
  void read_header() {
    if (!next_record()) file_.fail("the file has only comments");
    const std::string line = lower_case(words_);
    if (const std::size_t at = line.find("off"); at != std::string::npos) {
      const std::string_view prefix = words_.substr(0, at);
      if (prefix.find_first_of("4n") != std::string::npos || ends_with(line, "binary")) {
        file_.fail(excerpt(words_) + " is not supported; save three-dimensional ASCII OFF",
                   ErrorCode::unsupported_feature);
      }
      has_normals_ = prefix.find('N') != std::string::npos;
      words_ = trimmed(words_.substr(at + 3));
      if (words_.empty() && !next_record()) file_.fail("the file ends before its counts");
    }
    vertex_count_ = file_.integer(take_word(words_));
    face_count_ = file_.integer(take_word(words_));
    if (vertex_count_ < 0 || face_count_ < 0) file_.fail("a count is negative");
    limits::vertices.check(vertex_count_, file_.place() + ": the mesh");
    limits::faces.check(face_count_, file_.place() + ": the mesh");
  }

  void read_vertex() {
    require_record();
    add_point(file_.take_point(words_), file_.name(), mesh_);
    if (has_normals_) normals_.add(file_.take_normal(words_));
  }

  void read_face() {
    require_record();
    const long long sides = file_.integer(take_word(words_));
    if (sides < 3) file_.fail("a face needs at least three vertices");
    if (!limits::face_sides.allows(sides)) limits::face_sides.refuse(file_.place() + ": the face");
    loop_.resize(sides);
    for (VertexId& v : loop_) {
      const long long index = file_.integer(take_word(words_));
      if (index < 0 || index >= vertex_count_) file_.fail(index_fault(index, vertex_count_, 0));
      v = VertexId(static_cast<int>(index));
    }
    add_face(loop_, file_.name(), mesh_);
  }

  TextFile file_;
  std::string_view words_;
  long long vertex_count_ = 0;
  long long face_count_ = 0;
  bool has_normals_ = false;
  Mesh mesh_;
  IdVector<VertexId, Vector> normals_;
  std::vector<VertexId> loop_;
};

}  // namespace

Mesh parse_off(TextFile file) {
  return OffReader(std::move(file)).read();
}

}  // namespace fairshell
