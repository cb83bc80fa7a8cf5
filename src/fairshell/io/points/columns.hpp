// Decides which columns of a table hold x, y and z.
#pragma once

#include <array>
#include <string>

#include "fairshell/heights.hpp"
#include "fairshell/io/points/records.hpp"
#include "fairshell/io/text_file.hpp"

namespace fairshell::point_files {

struct ColumnChoice {
  /// Counted from 0.
  std::array<int, 3> columns{};
  /// Of the header, or 0.
  int header_line = 0;
  /// Of the header's names or the rows' fields, whichever are more.
  int width = 0;
  std::vector<Warning> warnings;
};

/// As requested; or by the header's names; or else the first three columns of numbers, after one of
/// row numbers. The table has rows. Throws Error.
ColumnChoice choose_columns(const TextFile& file, const Table& table,
                            const std::optional<HeightColumns>& requested);

/// Whether most of the table's rows have a number there.
bool is_numeric_column(const Table& table, int column);

}  // namespace fairshell::point_files
