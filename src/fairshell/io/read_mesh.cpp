#include "fairshell/files.hpp"
#include "fairshell/io/obj.hpp"

namespace fairshell {

Mesh read_mesh(const std::filesystem::path& file) {
  Mesh mesh = parse_obj(TextFile(file));
  if (mesh.faces.count() == 0) {
    throw Error(ErrorCode::malformed_file, path_text(file) + ": the file has no faces");
  }
  mesh.name = path_text(file.stem());
  return mesh;
}

}  // namespace fairshell
