#include "cli/manual_page.hpp"

#include <set>

#include "commands/help.hpp"
#include "commands/values.hpp"

namespace fairshell {
namespace {

constexpr const char* opening =
    ".TH FAIRSHELL 1 \"\" \"Fairshell " FAIRSHELL_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
fairshell \- smooth CAD solids through the vertices of a polygon mesh
)";

constexpr const char* description = R"(.SH DESCRIPTION
Turns a polygon mesh of any topology into a tangent-continuous B-rep for Open CASCADE and other CAD
programs.
Messages go to standard error, and name vertices and faces by the numbers that the input file gives
them.
A run that fails or is interrupted leaves existing files as they were.
)";

constexpr const char* closing = R"(.SH EXIT STATUS
.IP 0
Done.
.IP 1
The input or the output could not be handled.
.IP 2
Wrong usage.
.IP 3
The files were written, but the surface has a fault and \fB\-\-strict\fR was given.
.SH SEE ALSO
.BR fairshell\-draw (1)
)";

std::string troff_line(const std::string& text) {
  return "\\&" + joined(list_items(text, '-'), "\\-") + '\n';
}

std::string command_section(const Syntax& command, std::set<std::string>& described) {
  std::string text = ".SH \"fairshell " + command.name + "\"\n" + troff_line(command.summary);
  for (const FlagGroup& group : command.groups) {
    text += ".SS " + troff_line(group.title);
    std::vector<std::string> repeated;
    for (const Flag& flag : group.flags) {
      if (described.insert(flag.name + flag.help).second) {
        text += ".TP\n.B " + troff_line(spelling(flag)) + troff_line(flag.help);
      } else {
        repeated.push_back("--" + flag.name);
      }
    }
    if (!repeated.empty()) text += ".PP\nAs above:\n.B " + troff_line(joined(repeated, ", "));
  }
  text += ".SS Examples\n.nf\n";
  for (const std::string& example : command.examples) text += troff_line(example);
  return text + ".fi\n";
}

}  // namespace

std::string manual_page(const std::vector<Syntax>& commands) {
  std::string page = std::string(opening) + ".SH SYNOPSIS\n";
  for (const Syntax& command : commands) {
    page += ".B fairshell\n" + troff_line(synopsis(command)) + ".br\n";
  }
  page += description;
  std::set<std::string> described;
  for (const Syntax& command : commands) page += command_section(command, described);
  return page + closing;
}

}  // namespace fairshell
