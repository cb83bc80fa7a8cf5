#include "fairshell/support/text.hpp"

#include <array>
#include <charconv>

namespace fairshell {
namespace {

template <class... Format>
std::string formatted(double value, Format... format) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

}  // namespace

std::string to_text(double value) {
  return formatted(value + 0.0, std::chars_format::general, 6);  // Adding zero turns -0 into 0.
}

std::string to_text(const Point& point) {
  const auto coordinate = [&](int axis) {
    return formatted(point[axis] + 0.0, std::chars_format::general,
                     std::abs(point[axis]) < 1000 ? 6 : 10);
  };
  return "(" + coordinate(0) + ", " + coordinate(1) + ", " + coordinate(2) + ")";
}

std::string to_exact_text(double value) {
  return formatted(value);
}

std::string counted(long long count, std::string_view singular, std::string_view plural) {
  const std::string number = std::to_string(count) + " ";
  if (count == 1) return number + std::string(singular);
  return number + (plural.empty() ? std::string(singular) + "s" : std::string(plural));
}

std::string joined(const std::vector<std::string>& items, const std::string& separator) {
  std::string text;
  for (const std::string& item : items) {
    if (&item != &items.front()) text += separator;
    text += item;
  }
  return text;
}

std::string alternatives(std::vector<std::string> items) {
  if (items.size() < 2) return joined(items, "");
  const std::string last = std::move(items.back());
  items.pop_back();
  return joined(items, ", ") + " or " + last;
}

}  // namespace fairshell
