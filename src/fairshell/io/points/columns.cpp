#include "fairshell/io/points/columns.hpp"

#include <algorithm>
#include <set>

#include "fairshell/io/points/decimals.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::point_files {
namespace {

/// The names that each axis goes by, the surest first.
constexpr std::array<std::string_view, 3> axis_names = {
    "x easting east eastings e rechtswert ost lon long lng longitude",
    "y northing north northings n hochwert nord lat latitude",
    "z elevation elev height altitude alt level rl h ele höhe hoehe cota"};
/// In characters, so that a very wide table still gives a readable message.
constexpr std::size_t longest_name_list = 200;

/// "Point_X [m]" gives "x".
std::string bare_name(std::string_view name) {
  std::string bare = lower_case(name.substr(0, name.find_first_of("([/")));
  std::replace_if(
      bare.begin(), bare.end(), [](char c) { return c == '_' || c == '-' || c == '.'; }, ' ');
  const std::set<std::string_view> fillers = {"m",     "mm",     "cm",         "ft",
                                              "in",    "point",  "pos",        "position",
                                              "coord", "coords", "coordinate", "utm"};
  std::string kept;
  for (std::string_view words = bare; !trimmed(words).empty();) {
    const std::string_view word = take_word(words);
    if (fillers.count(word) == 0) kept += word;
  }
  return kept;
}

struct Header {
  int line = 0;
  std::vector<std::string_view> names;

  /// The column that has one of these names, or -1.
  int find(std::string_view wanted) const {
    while (!wanted.empty()) {
      const std::string_view name = take_word(wanted);
      for (std::size_t column = 0; column < names.size(); ++column) {
        if (bare_name(names[column]) == name) return static_cast<int>(column);
      }
    }
    return -1;
  }

  int known_axes() const {
    return static_cast<int>(std::count_if(axis_names.begin(), axis_names.end(),
                                          [&](std::string_view axis) { return find(axis) >= 0; }));
  }
};

/// Lines the record's fields up with the table's columns.
Header header_from(const Record& record, const Table& table) {
  Header header{record.line, {}};
  for (std::string_view name : record.fields) {
    if (header.names.empty() && record.is_comment) {
      name = trimmed(name.substr(std::min(name.find_first_not_of("#%!/"), name.size())));
    }
    const bool is_unit = starts_with(name, "(") || starts_with(name, "[");
    if (table.separator != blanks || !(name.empty() || is_unit)) header.names.push_back(name);
  }
  // R leaves out the name of its row numbers.
  const bool is_one_short = static_cast<int>(header.names.size()) + 1 == table.width;
  const auto is_numbered = [&](const Record& row) {
    return parse_integer(row.fields[0]) == &row - table.rows.data() + 1;
  };
  if (is_one_short && std::all_of(table.rows.begin(), table.rows.end(), is_numbered)) {
    header.names.insert(header.names.begin(), "");
  }
  return header;
}

/// ",0,1,2" is how pandas heads columns that have no names.
bool is_numbered_header(const Record& record) {
  for (int column = 1; column < record.width(); ++column) {
    if (record.fields[column] != std::to_string(column - 1)) return false;
  }
  return record.fields[0].empty();
}

/// Of the lines before the rows, the last one that names the most axes.
Header find_header(const Table& table) {
  if (is_numbered_header(table.rows.front())) return {table.rows.front().line, {}};
  Header best;
  int most_axes = 0;
  for (const Record& record : table.preamble) {
    if (std::count_if(record.fields.begin(), record.fields.end(), any_number) >= 2) continue;
    Header header = header_from(record, table);
    const int width = static_cast<int>(header.names.size());
    const bool lines_up = table.separator == blanks
                              ? width == table.width || (width == 3 && header.known_axes() == 3)
                              : width >= 3;
    if (!lines_up || header.known_axes() < most_axes) continue;
    most_axes = header.known_axes();
    best = std::move(header);
  }
  return best;
}

class ColumnChooser {
 public:
  ColumnChooser(const TextFile& file, const Table& table)
      : file_(file), table_(table), header_(find_header(table)) {
    choice_.header_line = header_.line;
    choice_.width = std::max(table.width, static_cast<int>(header_.names.size()));
  }

  ColumnChoice requested(const HeightColumns& names) {
    choice_.columns = {column_called(names.x), column_called(names.y), column_called(names.z)};
    if (std::set<int>(choice_.columns.begin(), choice_.columns.end()).size() < 3) {
      fail("x, y and z must be three different columns", ErrorCode::invalid_option);
    }
    return choice_;
  }

  ColumnChoice automatic() {
    std::vector<int> unclaimed;
    for (int axis = 0; axis < 3; ++axis) choice_.columns[axis] = header_.find(axis_names[axis]);
    const auto [x, y, z] = choice_.columns;
    const bool by_name = x >= 0 && y >= 0;
    for (int column = 0; column < table_.width; ++column) {
      const bool is_claimed = by_name && (column == x || column == y);
      if (!is_claimed && is_numeric_column(table_, column)) unclaimed.push_back(column);
    }
    if (!by_name) {
      take_in_order(unclaimed);
    } else if (z < 0) {
      take_remaining(unclaimed);
    }
    if (by_name && x == header_.find("lon long lng longitude")) {
      warn(Severity::input,
           "longitude and latitude are taken as lengths; project them to get a true shape");
    }
    return choice_;
  }

 private:
  [[noreturn]] void fail(const std::string& fault,
                         ErrorCode code = ErrorCode::malformed_file) const {
    file_.fail_at(header_.line > 0 ? header_.line : table_.rows.front().line, fault, code);
  }

  void warn(Severity severity, const std::string& message) {
    choice_.warnings.push_back({severity, file_.name() + ": " + message});
  }

  std::string describe_table() const {
    if (header_.names.empty())
      return "the file has " + counted(table_.width, "column") + " and no header";
    std::string names;
    for (const std::string_view name : header_.names) {
      if (names.size() < longest_name_list) names += (names.empty() ? "" : ", ") + excerpt(name);
    }
    return "the columns are " + names;
  }

  int column_called(std::string_view name) const {
    const std::string wanted = lower_case(trimmed(name));
    for (std::size_t column = 0; column < header_.names.size(); ++column) {
      if (lower_case(header_.names[column]) == wanted) return static_cast<int>(column);
    }
    const std::optional<long long> number = parse_integer(wanted);
    if (number && *number >= 1 && *number <= choice_.width) return static_cast<int>(*number) - 1;
    const int column = header_.find(bare_name(wanted));
    if (column < 0)
      fail("there is no column " + excerpt(name) + "; " + describe_table(),
           ErrorCode::invalid_option);
    return column;
  }

  /// Whole numbers that rise from row to row.
  bool numbers_rows(int column) const {
    std::optional<long long> previous;
    for (const Record& row : table_.rows) {
      if (row.line == header_.line) continue;
      const std::optional<long long> number = parse_integer(row.field(column));
      if (!number || number <= previous) return false;
      previous = number;
    }
    return true;
  }

  void take_in_order(std::vector<int> numeric) {
    if (numeric.size() < 3) fail("there are fewer than three columns of numbers");
    const bool has_spare = numeric.size() > 3;
    const bool is_named_id = numeric[0] == header_.find("id no nr pt pid index row rownames");
    if (has_spare && (is_named_id || numbers_rows(numeric[0]))) numeric.erase(numeric.begin());
    std::copy_n(numeric.begin(), 3, choice_.columns.begin());
    if (!has_spare) return;
    warn(Severity::note, "x, y and z are taken from columns " + std::to_string(numeric[0] + 1) +
                             ", " + std::to_string(numeric[1] + 1) + " and " +
                             std::to_string(numeric[2] + 1) +
                             "; name the columns to choose others");
  }

  void take_remaining(std::vector<int> numeric) {
    if (!numeric.empty() && numeric[0] == 0 && numbers_rows(0)) numeric.erase(numeric.begin());
    if (numeric.size() != 1)
      fail("cannot tell which column has the heights; " + describe_table() +
           "; name the columns for x, y and z");
    choice_.columns[2] = numeric[0];
    if (numeric[0] >= static_cast<int>(header_.names.size())) return;
    warn(Severity::note,
         "the heights are taken from the column " + excerpt(header_.names[numeric[0]]));
  }

  const TextFile& file_;
  const Table& table_;
  Header header_;
  ColumnChoice choice_;
};

}  // namespace

bool is_numeric_column(const Table& table, int column) {
  const auto has_number = [&](const Record& row) {
    return any_number(row.field(column)).has_value();
  };
  return 2 * std::count_if(table.rows.begin(), table.rows.end(), has_number) >
         static_cast<std::ptrdiff_t>(table.rows.size());
}

ColumnChoice choose_columns(const TextFile& file, const Table& table,
                            const std::optional<HeightColumns>& requested) {
  ColumnChooser chooser(file, table);
  return requested ? chooser.requested(*requested) : chooser.automatic();
}

}  // namespace fairshell::point_files
