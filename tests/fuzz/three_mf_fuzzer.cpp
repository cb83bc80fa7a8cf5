#include "fuzz/check_mesh.hpp"
#include "fuzz/fuzz.hpp"
#include "scenes/zip.hpp"

void fairshell::test::fuzz(const std::string& bytes) {
  // Changes to packed bytes would seldom get past the archive, so XML is packed here.
  const bool is_archive = bytes.compare(0, 2, "PK") == 0;
  check_file("fuzz.3mf",
             is_archive ? bytes : zip_of({three_mf_relationships, {"3D/3dmodel.model", bytes}}));
}
