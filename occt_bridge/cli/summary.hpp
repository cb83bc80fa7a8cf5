// What was made and measured, in a few lines for people.
#pragma once

#include <string>

#include "fairshell/report.hpp"

namespace fairshell {

/// An indented label and its text, aligned with other such lines.
std::string summary_line(const std::string& label, const std::string& text);

/// "1 unused vertex, 2 faces flipped", or an empty text.
std::string repairs_text(const Repairs& repairs);

/// One line for each warning that is at least this severe.
std::string warning_lines(const std::vector<Warning>& warnings, Severity least = Severity::note);

std::string report_lines(const Report& report, Unit unit);

/// With every digit, so that the move can be undone.
std::string shift_line(const Vector& shift, Unit unit);

/// Two significant digits.
std::string rounded(double number);

}  // namespace fairshell
