#include "fairshell/io/encoding.hpp"

#include <algorithm>
#include <optional>
#include <string_view>

#include "fairshell/io/binary.hpp"

namespace fairshell {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

bool is_unicode(char32_t code) {
  return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

void append_utf8(char32_t code, std::string& text) {
  if (!is_unicode(code)) code = replacement_character;
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const unsigned lead = following == 0 ? 0 : 0xFF80U >> following;
  text += static_cast<char>(lead | code >> 6 * following);
  for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

struct WideEncoding {
  std::size_t width;
  ByteOrder order;

  char32_t unit(std::string_view bytes, std::size_t index) const {
    return static_cast<char32_t>(unsigned_from(bytes.substr(index * width, width), order));
  }
};

/// Without a mark, wide text gives itself away by starting with two ASCII characters.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, ByteOrder::little_endian},
                                      {4, ByteOrder::big_endian},
                                      {2, ByteOrder::little_endian},
                                      {2, ByteOrder::big_endian}}) {
    const auto is = [&](std::size_t index, char32_t low, char32_t high) {
      if (bytes.size() < (index + 1) * encoding.width) return false;
      return encoding.unit(bytes, index) >= low && encoding.unit(bytes, index) <= high;
    };
    if (is(0, 0xFEFF, 0xFEFF) || (is(0, '\t', '~') && is(1, '\t', '~'))) return encoding;
  }
  return std::nullopt;
}

std::string from_wide(std::string_view bytes, WideEncoding encoding) {
  const std::size_t count = bytes.size() / encoding.width;
  std::string text;
  text.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    char32_t code = encoding.unit(bytes, i);
    if (code >> 10 == 0x36 && i + 1 < count && encoding.unit(bytes, i + 1) >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3FF) << 10) + (encoding.unit(bytes, ++i) & 0x3FF);
    }
    append_utf8(code, text);
  }
  return text;
}

/// The length of the UTF-8 sequence at the start of `text`, or 0 if there is none.
std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & 0x7FU >> length;
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return is_unicode(code) && !overlong ? length : 0;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view from_0x80 = u"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/// Drops byte-order marks wherever they are, since joining files leaves them in the middle.
std::string valid_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::string_view letter = bytes.substr(0, utf8_length(bytes));
    if (letter.empty()) append_utf8(from_windows_1252(bytes[0]), text);
    if (letter != "\uFEFF") text += letter;
    bytes.remove_prefix(std::max<std::size_t>(letter.size(), 1));
  }
  return text;
}

/// CR CR LF, which a second conversion to CRLF leaves, is one line end too.
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool cr = text[i] == '\r';
    if (cr && (text[i + 1] == '\n' || (text[i + 1] == '\r' && text[i + 2] == '\n'))) continue;
    text[kept++] = cr ? '\n' : text[i];
  }
  text.resize(kept);
}

void drop_end_marks(std::string& text) {
  const std::size_t tail = text.find_last_not_of("\0\x1A \t\n"sv) + 1;
  text.resize(std::min(text.find_first_of("\0\x1A"sv, tail), text.size()));
}

}  // namespace

std::string decode_text(std::string bytes) {
  if (const auto encoding = wide_encoding_of(bytes)) bytes = from_wide(bytes, *encoding);
  const auto is_ascii = [](unsigned char c) { return c < 0x80; };
  if (!std::all_of(bytes.begin(), bytes.end(), is_ascii)) bytes = valid_utf8(bytes);
  unify_line_ends(bytes);
  drop_end_marks(bytes);
  return bytes;
}

}  // namespace fairshell
