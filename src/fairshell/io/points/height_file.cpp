#include "fairshell/io/points/height_file.hpp"

#include <algorithm>
#include <set>

#include "fairshell/io/points/columns.hpp"
#include "fairshell/io/points/decimals.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace point_files {
namespace {

constexpr Limit point_rows{5'000'000, "points", "thin them out"};

bool is_one_of(std::string_view field, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), lower_case(field)) != words.end();
}

bool is_missing(std::string_view field) {
  return is_one_of(field, {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"});
}

bool begins_with_digit(std::string_view field) {
  return !field.empty() && is_digit(field[0]);
}

/// What elevation models write where they have no height.
bool is_no_data(double height) {
  return height == -9999 || height == -99999 || height == -32768;
}

class HeightReader {
 public:
  HeightReader(const TextFile& file, const Table& table, ColumnChoice choice)
      : file_(file),
        table_(table),
        choice_(std::move(choice)),
        ends_in_numbers_(is_numeric_column(table, table.width - 1)) {
    samples_.file = file.name();
    samples_.warnings = choice_.warnings;
  }

  HeightSamples read() {
    RecordReader reader(file_.text(), table_.separator);
    for (Record record; reader.next(record);) {
      if (!record.is_comment && record.line > choice_.header_line) take(record);
    }
    const std::optional<char> mark = decimal_mark();
    for (const Row& row : rows_) {
      const Point point(number(row, 0, mark), number(row, 1, mark), number(row, 2, mark));
      if (is_no_data(point.z())) {
        skipped_lines_.insert(row.line);
      } else {
        samples_.points.push_back({point, row.line});
      }
    }
    if (!skipped_lines_.empty()) {
      if (samples_.points.empty()) {
        file_.fail_at(*skipped_lines_.begin(),
                      "x, y or z has no value, here or in any other line; choose other columns");
      }
      warn(*skipped_lines_.begin(),
           "passed over " + counted(static_cast<int>(skipped_lines_.size()), "line") +
               " without a whole point" +
               (skipped_lines_.size() > 1 ? ", of which this is the first" : ""));
    }
    return std::move(samples_);
  }

 private:
  struct Row {
    int line;
    std::array<std::string_view, 3> fields;
  };

  void warn(int line, const std::string& message) {
    samples_.warnings.push_back({Severity::input, file_.place(line) + ": " + message});
  }

  void take(const Record& record) {
    Row row{record.line, {}};
    for (int axis = 0; axis < 3; ++axis) row.fields[axis] = record.field(choice_.columns[axis]);
    const auto numbers = std::count_if(row.fields.begin(), row.fields.end(), any_number);
    const bool is_title = record.line < table_.rows.front().line && numbers < 2;
    if (is_title) return;
    const bool is_summary = is_one_of(
        record.fields[0], {"total", "totals", "total:", "sum", "mean", "average", "min", "max"});
    if (is_summary ||
        (numbers == 0 && !record.is_numeric() && !begins_with_digit(record.fields[0]))) {
      skipped_lines_.insert(record.line);
      return;
    }
    check_width(record);
    if (numbers < 3 && std::any_of(row.fields.begin(), row.fields.end(), is_missing)) {
      skipped_lines_.insert(record.line);
      return;
    }
    rows_.push_back(row);
    point_rows.check(static_cast<long long>(rows_.size()), file_.name());
  }

  /// A number too few or too many would move the others into the wrong columns.
  void check_width(const Record& record) const {
    const int needed = table_.separator == blanks && ends_in_numbers_
                           ? table_.width
                           : 1 + *std::max_element(choice_.columns.begin(), choice_.columns.end());
    if (record.width() >= needed && !any_number(record.field(choice_.width))) return;
    file_.fail_at(record.line, "this line has " + counted(record.width(), "field") +
                                   " where others have " + std::to_string(table_.width) +
                                   "; mend it or remove it");
  }

  /// "1,234" has two readings. The file's other numbers settle which, if they all agree.
  std::optional<char> decimal_mark() {
    bool needs_point = false;
    bool needs_comma = false;
    std::optional<Row> doubtful_comma;
    bool doubtful_point = false;
    for (const Row& row : rows_) {
      for (const std::string_view field : row.fields) {
        const std::optional<double> with_point = decimal_number(field, '.');
        const std::optional<double> with_comma = decimal_number(field, ',');
        needs_point = needs_point || (with_point && !with_comma);
        needs_comma = needs_comma || (with_comma && !with_point);
        if (!with_point || !with_comma || with_point == with_comma) continue;
        const bool has_comma = field.find(',') != std::string_view::npos;
        if (has_comma && !doubtful_comma) doubtful_comma = row;
        doubtful_point = doubtful_point || !has_comma;
      }
    }
    if (needs_point != needs_comma) return needs_point ? '.' : ',';
    if (needs_point || (doubtful_point && doubtful_comma)) return std::nullopt;
    if (!doubtful_comma) return '.';
    if (table_.separator != ";")
      warn(doubtful_comma->line, "commas within numbers are taken as decimal commas");
    return ',';
  }

  double number(const Row& row, int axis, std::optional<char> mark) const {
    const std::string_view field = row.fields[axis];
    const std::optional<double> value = mark ? decimal_number(field, *mark) : any_number(field);
    if (!value) {
      file_.fail_at(row.line, excerpt(field) + " in column " +
                                  std::to_string(choice_.columns[axis] + 1) + " is not a number");
    }
    if (!mark && decimal_number(field, ',').value_or(*value) != *value) {
      file_.fail_at(row.line,
                    excerpt(field) +
                        " may have a decimal mark or a thousands separator, as the file "
                        "has both points and commas in its numbers; save it with one kind");
    }
    return *value;
  }

  const TextFile& file_;
  const Table& table_;
  ColumnChoice choice_;
  bool ends_in_numbers_;
  std::vector<Row> rows_;
  std::set<int> skipped_lines_;
  HeightSamples samples_;
};

}  // namespace
}  // namespace point_files

HeightSamples parse_heights(const TextFile& file, const std::optional<HeightColumns>& columns) {
  const point_files::Table table = point_files::survey_table(file.text());
  if (table.rows.empty()) {
    throw Error(ErrorCode::malformed_file,
                file.name() +
                    ": found no line with three numbers, x, y and z, "
                    "separated by commas, semicolons, tabs, bars or spaces");
  }
  return point_files::HeightReader(file, table, choose_columns(file, table, columns)).read();
}

HeightSamples read_heights(const std::filesystem::path& file,
                           const std::optional<HeightColumns>& columns) {
  HeightSamples samples = parse_heights(TextFile(file), columns);
  samples.name = path_text(file.stem());
  return samples;
}

}  // namespace fairshell
