#pragma once

#include <cstdint>
#include <string>

#include "fairshell/types.hpp"

namespace fairshell::test {

/// Each fuzzer defines this. It may throw Error, and nothing else.
void fuzz(const std::string& bytes);

}  // namespace fairshell::test

// Each program has one source file that includes this.
// NOLINTNEXTLINE(misc-definitions-in-headers)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    fairshell::test::fuzz(std::string(data, data + size));
  } catch (const fairshell::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
