#include "fuzz/check_mesh.hpp"
#include "fuzz/fuzz.hpp"

void fairshell::test::fuzz(const std::string& bytes) {
  check_file("fuzz.obj", bytes);
}
