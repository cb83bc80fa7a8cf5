#include "fairshell/support/assert.hpp"

#include <cstdio>
#include <cstdlib>

namespace fairshell {

void fail_assertion(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: the invariant '%s' does not hold\n", file, line, condition);
  std::abort();
}

}  // namespace fairshell
