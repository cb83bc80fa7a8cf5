// Prints src/fairshell/methods/thin_plate/derived_rules.cpp.
#include <cstdio>
#include <exception>

#include "rule_derivation.hpp"

namespace {

void print_rules(const char* name, int width) {
  const fairshell::tools::DerivedRules rules = fairshell::tools::derive_rules(width);
  std::printf("// Residual %.4f in the interior, %.4f with the boundary.\n",
              rules.interior_residual, rules.residual);
  std::printf("const Masks& %s() {\n", name);
  std::printf("  static const Masks rules = symmetric_masks(subdivision_support(%d), {", width);
  int printed = 0;
  for (const double weight : rules.weights) {
    std::printf("%s%20.17f,", printed++ % 4 == 0 ? "\n      " : " ", weight);
  }
  std::printf("\n  });\n  return rules;\n}\n\n");
}

}  // namespace

int main() {
  try {
    std::printf(
        "// Written by tools/derive_rules. Do not edit.\n"
        "// clang-format off\n"
        "#include \"fairshell/methods/thin_plate/masks.hpp\"\n\n"
        "namespace fairshell::thin_plate {\n\n");
    print_rules("narrow_rules", 5);
    print_rules("wide_rules", 9);
    std::printf("}  // namespace fairshell::thin_plate\n");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "derive_rules: %s\n", error.what());
    return 1;
  }
  return 0;
}
