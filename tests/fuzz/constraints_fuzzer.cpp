#include "fairshell/io/constraints/constraint_file.hpp"
#include "fuzz/check_mesh.hpp"
#include "fuzz/fuzz.hpp"

void fairshell::test::fuzz(const std::string& bytes) {
  static const Mesh mesh = pyramid();
  Options options;
  options.constraints = parse_constraints(TextFile("fuzz.json", bytes), mesh);
  check_prepared(mesh, options);
}
