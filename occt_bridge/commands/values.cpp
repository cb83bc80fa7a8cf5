#include "commands/values.hpp"

#include "fairshell/io/words.hpp"

namespace fairshell {

void reject(const std::string& message) {
  throw Error(ErrorCode::invalid_option, message);
}

double read_number(const std::string& text, const Interval& allowed) {
  const std::optional<double> number = parse_number(text);
  if (number && allowed.least <= *number && *number <= allowed.most) return *number;
  reject(excerpt(text) + " is not " + allowed.description);
}

int read_integer(const std::string& text, int least, int most) {
  const std::optional<long long> number = parse_integer(text);
  if (number && least <= *number && *number <= most) return static_cast<int>(*number);
  const bool bounded = most < std::numeric_limits<int>::max();
  reject(excerpt(text) + " is not a whole number from " + std::to_string(least) +
         (bounded ? " to " + std::to_string(most) : " up"));
}

std::string read_file_name(const std::string& text, const std::string& extension) {
  if (!ends_with(lower_case(text), extension)) reject(text + ": the name must end in " + extension);
  return text;
}

std::vector<std::string> list_items(const std::string& text, char separator) {
  std::vector<std::string> items(1);
  for (const char letter : text) {
    if (letter == separator) {
      items.emplace_back();
    } else {
      items.back() += letter;
    }
  }
  return items;
}

Flag text_flag(const char* name, const char* value_name, const char* help, std::string& target) {
  return {name, value_name, help, [&target](const std::string& text) {
            if (text.empty()) reject("its value is empty");
            target = text;
          }};
}

}  // namespace fairshell
