// Splits delimited text into records of fields.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace fairshell::point_files {

/// As a separator, any run of spaces and tabs.
inline constexpr std::string_view blanks = " ";

struct Record {
  int line = 0;
  /// It begins with #, %, ! or //, which are still in its first field.
  bool is_comment = false;
  /// Without their quotes and the blanks round them. They point into the text.
  std::vector<std::string_view> fields;

  /// Empty beyond the last.
  std::string_view field(int column) const { return column < width() ? fields[column] : ""; }
  int width() const { return static_cast<int>(fields.size()); }
  /// It has at least three numbers.
  bool is_numeric() const;
};

class RecordReader {
 public:
  RecordReader(std::string_view text, std::string_view separator)
      : rest_(text), separator_(separator) {}

  /// Reads the next record that has any field that is not empty. False at the end.
  bool next(Record& record);

 private:
  void skip_padding();
  std::optional<std::string_view> take_quoted();
  std::string_view take_plain();
  bool ends_field(std::string_view text) const;

  std::string_view rest_;
  std::string_view separator_;
  int line_ = 1;
};

/// How a table is laid out, judged by its first records.
struct Table {
  std::string_view separator;
  /// The commonest number of fields among the numeric records, and those that have it.
  int width = 0;
  std::vector<Record> rows;
  /// The records before the first of those.
  std::vector<Record> preamble;
};

/// Tries each common separator. The table has no rows if none gives three numbers in a record.
Table survey_table(std::string_view text);

}  // namespace fairshell::point_files
