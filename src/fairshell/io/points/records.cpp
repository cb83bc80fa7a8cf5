#include "fairshell/io/points/records.hpp"

#include <algorithm>
#include <map>

#include "fairshell/io/points/decimals.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell::point_files {
namespace {

constexpr std::size_t surveyed_records = 1000;
/// The fields of a record beyond these are passed over.
constexpr int most_fields = 1000;

bool begins_comment(std::string_view line) {
  const auto begins = [&](std::string_view mark) { return starts_with(line, mark); };
  const auto spreadsheet_errors = {"#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
  if (std::any_of(spreadsheet_errors.begin(), spreadsheet_errors.end(), begins)) return false;
  return begins("#") || begins("%") || begins("!") || begins("//");
}

Table table_with(std::string_view text, std::string_view separator) {
  std::vector<Record> head;
  std::map<int, int> rows_by_width;
  RecordReader reader(text, separator);
  for (Record record; head.size() < surveyed_records && reader.next(record);) {
    if (record.is_numeric()) ++rows_by_width[record.width()];
    head.push_back(record);
  }

  Table table{separator, 0, {}, {}};
  int most_rows = 0;
  for (const auto& [width, rows] : rows_by_width) {
    if (rows > most_rows) table.width = width;
    most_rows = std::max(most_rows, rows);
  }
  for (Record& record : head) {
    if (record.width() == table.width && record.is_numeric()) {
      table.rows.push_back(std::move(record));
    } else if (table.rows.empty()) {
      table.preamble.push_back(std::move(record));
    }
  }
  return table;
}

}  // namespace

bool Record::is_numeric() const {
  return !is_comment && std::count_if(fields.begin(), fields.end(), any_number) >= 3;
}

bool RecordReader::next(Record& record) {
  while (!rest_.empty()) {
    record.line = line_;
    record.fields.clear();
    skip_padding();
    record.is_comment = begins_comment(rest_);
    for (bool more = true; more;) {
      const std::optional<std::string_view> quoted = take_quoted();
      const std::string_view field = trimmed(quoted ? *quoted : take_plain());
      if (record.width() < most_fields) record.fields.push_back(field);
      skip_padding();
      more = !rest_.empty() && rest_[0] != '\n';
      if (more && separator_ != blanks) rest_.remove_prefix(separator_.size());
      skip_padding();
    }
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++line_;
    const auto is_empty = [](std::string_view field) { return field.empty(); };
    if (!std::all_of(record.fields.begin(), record.fields.end(), is_empty)) return true;
  }
  return false;
}

void RecordReader::skip_padding() {
  const char* padding = separator_ == "\t" ? " " : " \t";
  rest_.remove_prefix(std::min(rest_.find_first_not_of(padding), rest_.size()));
}

bool RecordReader::ends_field(std::string_view text) const {
  if (text.empty() || text[0] == '\n') return true;
  return separator_ == blanks ? is_blank(text[0]) : starts_with(text, separator_);
}

// A quoted field may hold separators, line ends and doubled quotes.
std::optional<std::string_view> RecordReader::take_quoted() {
  if (!starts_with(rest_, "\"")) return std::nullopt;
  std::size_t end = rest_.find('"', 1);
  while (end != std::string_view::npos && starts_with(rest_.substr(end + 1), "\""))
    end = rest_.find('"', end + 2);
  if (end == std::string_view::npos) return std::nullopt;
  std::string_view after = rest_.substr(end + 1);
  while (!ends_field(after) && after[0] == ' ') after.remove_prefix(1);
  if (!ends_field(after)) return std::nullopt;

  const std::string_view field = rest_.substr(1, end - 1);
  line_ += static_cast<int>(std::count(field.begin(), field.end(), '\n'));
  rest_ = after;
  return field;
}

std::string_view RecordReader::take_plain() {
  std::size_t length = 0;
  while (!ends_field(rest_.substr(length))) ++length;
  if (separator_ == blanks && length == 0 && !rest_.empty() && rest_[0] != '\n') length = 1;
  const std::string_view field = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return field;
}

// The comma comes last, since it may be a decimal mark, and a tie goes to the earlier.
Table survey_table(std::string_view text) {
  Table best;
  for (const std::string_view separator : {"\t", ";", "|", " ", ", ", ","}) {
    Table table = table_with(text, separator);
    if (table.rows.size() > best.rows.size()) best = std::move(table);
  }
  return best;
}

}  // namespace fairshell::point_files
