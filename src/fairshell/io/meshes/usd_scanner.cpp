#include "fairshell/io/meshes/usd_scanner.hpp"

#include <algorithm>
#include <utility>

#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

bool is_usd_symbol(char c) {
  return c == ',' || c == '(' || c == ')' || c == '[' || c == ']' || c == '{' || c == '}' ||
         c == '=';
}

bool ends_usd_word(std::string_view rest) {
  const char c = rest[0];
  if (is_digit(c)) return false;
  return is_usd_symbol(c) || c == ';' || c == '"' || c == '\'' || c == '@' || c == '<' ||
         c == '#' || starts_with_gap(rest);
}

/// Strings and assets are delimited by one character, or by three of it.
std::string_view delimiter_of(std::string_view text) {
  return text.substr(0, text.size() >= 3 && text[1] == text[0] && text[2] == text[0] ? 3 : 1);
}

int line_ends_in(std::string_view text) {
  return static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace

UsdScanner::UsdScanner(const TextFile& file, std::string_view text, int line)
    : file_(file), rest_(text), line_(line), next_(scan()) {}

UsdToken UsdScanner::take() {
  return std::exchange(next_, scan());
}

UsdToken UsdScanner::take_group() {
  UsdToken group = take();
  UsdToken last = group;
  for (int depth = group.is_one_of("([{") ? 1 : 0; depth > 0;) {
    last = take();
    if (last.kind == UsdToken::Kind::end) {
      file_.fail_at(group.line, "a bracket is never closed; the file may have been cut short");
    }
    depth += last.is_one_of("([{") ? 1 : last.is_one_of(")]}") ? -1 : 0;
  }
  group.text = {group.text.data(), last.text.data() - group.text.data() + last.text.size()};
  return group;
}

void UsdScanner::skip_separators() {
  while (next_.kind == UsdToken::Kind::separator) take();
}

void UsdScanner::skip_space() {
  while (!rest_.empty() && rest_[0] != '\n') {
    std::size_t length = 1;
    if (rest_[0] == '#' || starts_with(rest_, "//")) {
      length = std::min(rest_.find('\n'), rest_.size());
    } else if (starts_with(rest_, "/*")) {
      length = delimited_length("/*", "*/");
      line_ += line_ends_in(rest_.substr(0, length));
    } else if (starts_with(rest_, "\u00A0")) {
      length = 2;
    } else if (!is_blank(rest_[0])) {
      return;
    }
    rest_.remove_prefix(length);
  }
}

std::size_t UsdScanner::delimited_length(std::string_view open, std::string_view close) const {
  const bool has_escapes = open[0] == '"' || open[0] == '\'';
  for (std::size_t at = open.size(); at < rest_.size(); ++at) {
    if (starts_with(rest_.substr(at), close)) return at + close.size();
    if (has_escapes && rest_[at] == '\\') ++at;
  }
  file_.fail_at(line_, excerpt(rest_) + " is never closed; the file may have been cut short");
}

UsdToken UsdScanner::scan() {
  using Kind = UsdToken::Kind;
  skip_space();
  if (rest_.empty()) return {Kind::end, rest_, line_};
  const char first = rest_[0];
  Kind kind = Kind::word;
  std::size_t length = 1;
  if (is_usd_symbol(first)) {
    kind = Kind::symbol;
  } else if (first == '\n' || first == ';') {
    kind = Kind::separator;
  } else if (first == '"' || first == '\'' || first == '@') {
    kind = first == '@' ? Kind::reference : Kind::string;
    length = delimited_length(delimiter_of(rest_), delimiter_of(rest_));
  } else if (first == '<') {
    kind = Kind::reference;
    length = delimited_length("<", ">");
  } else {
    while (length < rest_.size() && !ends_usd_word(rest_.substr(length))) ++length;
  }
  const std::string_view text = rest_.substr(0, length);
  const UsdToken token{kind, text, line_};
  if (kind != Kind::word && kind != Kind::symbol) line_ += line_ends_in(text);
  rest_.remove_prefix(length);
  return token;
}

std::string unquoted(std::string_view token) {
  const std::size_t quote = delimiter_of(token).size();
  std::string text;
  for (std::size_t at = quote; at + quote < token.size(); ++at) {
    if (token[at] == '\\') ++at;
    text += token[at];
  }
  return text;
}

}  // namespace fairshell
