#include <cstdlib>

#include "fairshell/io/points/height_file.hpp"
#include "fuzz/fuzz.hpp"

void fairshell::test::fuzz(const std::string& bytes) {
  std::optional<HeightColumns> columns;
  if (bytes.size() % 4 == 0) columns = {"y", "1", "Height (m)"};
  int previous_line = 0;
  for (const HeightSample& sample : parse_heights(TextFile("fuzz.csv", bytes), columns).points) {
    if (!sample.position.allFinite() || sample.line <= previous_line) std::abort();
    previous_line = sample.line;
  }
}
