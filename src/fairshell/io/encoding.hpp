#pragma once

#include <string>

namespace fairshell {

/// Valid UTF-8 with "\n" line ends, from text as editors and exporters save it: UTF-8, UTF-16 or
/// UTF-32, with or without a byte-order mark; LF, CRLF or CR; NULs or Ctrl-Z at the end. Bytes that
/// are not UTF-8 are taken as Windows-1252, which can misspell a name but never a number.
std::string decode_text(std::string bytes);

}  // namespace fairshell
