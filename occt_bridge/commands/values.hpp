// The values that flags take. Each reader throws ErrorCode::invalid_option, and says what it wants.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "commands/syntax.hpp"
#include "fairshell/support/text.hpp"
#include "fairshell/types.hpp"

namespace fairshell {

[[noreturn]] void reject(const std::string& message);

/// The finite numbers that a value may be.
struct Interval {
  double least = std::numeric_limits<double>::lowest();
  double most = std::numeric_limits<double>::max();
  const char* description = "a number";
};
inline constexpr Interval positive{std::numeric_limits<double>::min(), Interval().most,
                                   "a number above 0"};
inline constexpr Interval not_negative{0, Interval().most, "a number of 0 or more"};

double read_number(const std::string& text, const Interval& allowed = {});
int read_integer(const std::string& text, int least, int most = std::numeric_limits<int>::max());

/// A name with this extension, in any letter case.
std::string read_file_name(const std::string& text, const std::string& extension);

/// The items between separators, empty ones too.
std::vector<std::string> list_items(const std::string& text, char separator = ',');

template <class T>
struct Choice {
  std::string_view name;
  T value;
};
template <class T>
using Choices = std::vector<Choice<T>>;

template <class T>
std::vector<std::string> names_of(const Choices<T>& choices) {
  std::vector<std::string> names;
  for (const Choice<T>& choice : choices) names.emplace_back(choice.name);
  return names;
}

template <class T>
std::string name_of(T value, const Choices<T>& choices) {
  for (const Choice<T>& choice : choices) {
    if (choice.value == value) return std::string(choice.name);
  }
  return {};
}

template <class T>
T read_choice(const std::string& text, const Choices<T>& choices) {
  for (const Choice<T>& choice : choices) {
    if (text == choice.name) return choice.value;
  }
  reject("'" + text + "' is not one of " + alternatives(names_of(choices)));
}

// Flags that store their value in `target`, which may also be a std::optional.

template <class Target, class T>
Flag choice_flag(const char* name, const char* help, Target& target, const Choices<T>& choices) {
  return {name, joined(names_of(choices), "|"), help,
          [&target, choices](const std::string& text) { target = read_choice(text, choices); }};
}

template <class Target>
Flag number_flag(const char* name, const char* value_name, const char* help, Target& target,
                 const Interval& allowed = {}) {
  return {name, value_name, help,
          [&target, allowed](const std::string& text) { target = read_number(text, allowed); }};
}

template <class T>
Flag switch_flag(const char* name, const char* help, T& target, T value) {
  return {name, "", help, [&target, value](const std::string&) { target = value; }};
}

/// Takes any text but the empty one, which is what an unset shell variable gives.
Flag text_flag(const char* name, const char* value_name, const char* help, std::string& target);

}  // namespace fairshell
