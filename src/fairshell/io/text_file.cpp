#include "fairshell/io/text_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <memory>

#include "fairshell/io/encoding.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {

std::string path_text(const std::filesystem::path& file) {
  return decode_text(file.string());
}

std::string read_bytes(const std::filesystem::path& file) {
  const std::string name = path_text(file);
  const auto refuse = [&] {
    throw Error(ErrorCode::unreadable_file,
                "cannot read " + name + ": " + std::generic_category().message(errno));
  };
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
  if (!stream) refuse();

  std::string bytes;
  std::error_code has_no_size;
  const auto size = static_cast<long long>(std::filesystem::file_size(file, has_no_size));
  if (!has_no_size) {
    limits::file_bytes.check(size, name);
    bytes.reserve(size);
  }
  std::string block(1 << 16, '\0');
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    limits::file_bytes.check(static_cast<long long>(bytes.size()) + count, name);
    bytes.append(block, 0, count);
  }
  if (std::ferror(stream.get()) != 0) refuse();
  return bytes;
}

TextFile::TextFile(const std::filesystem::path& file)
    : TextFile(path_text(file), read_bytes(file)) {}

TextFile::TextFile(std::string name, std::string bytes)
    : name_(std::move(name)), text_(decode_text(std::move(bytes))) {
  if (trimmed(text_).empty()) throw Error(ErrorCode::malformed_file, name_ + ": the file is empty");
  if (const std::size_t nul = text_.find('\0'); nul != std::string::npos) {
    const std::string_view before(text_.data(), nul);
    fail_at(1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
            "found binary data where text should be; the file is damaged or of another format");
  }
}

bool TextFile::next_line() {
  const std::size_t start = line_number_ == 0 ? 0 : line_start_ + line_size_ + 1;
  if (start >= text_.size()) return false;
  line_start_ = start;
  line_size_ = std::min(text_.find('\n', start), text_.size()) - start;
  ++line_number_;
  return true;
}

void TextFile::fail_at(int line, const std::string& fault, ErrorCode code) const {
  throw Error(code, place(line) + ": " + fault);
}

double TextFile::number(std::string_view word) const {
  const std::optional<double> value = parse_number(word);
  if (!value) fail(number_fault(word));
  return *value;
}

long long TextFile::integer(std::string_view word) const {
  const std::optional<long long> value = parse_integer(word);
  if (!value) fail(word.empty() ? number_fault(word) : excerpt(word) + " is not a whole number");
  return *value;
}

Point TextFile::take_point(std::string_view& words) const {
  Point point;
  for (double& coordinate : point) coordinate = number(take_word(words));
  return point;
}

Vector TextFile::take_normal(std::string_view& words) const {
  Vector normal;
  for (double& coordinate : normal) {
    const std::string_view word = take_word(words);
    const std::optional<double> value = parse_number(word);
    if (!value && !spells_non_finite(word)) fail(number_fault(word));
    coordinate = value.value_or(std::nan(""));
  }
  return normal.allFinite() ? normal : Vector::Zero();
}

std::string number_fault(std::string_view word) {
  if (word.empty()) return "a number is missing; the file may have been cut short";
  std::string with_point(word);
  std::replace(with_point.begin(), with_point.end(), ',', '.');
  if (parse_number(with_point)) {
    return excerpt(word) + " has a comma; save the file with decimal points, and with spaces " +
           "between the numbers";
  }
  return excerpt(word) + " is not a finite number";
}

}  // namespace fairshell
