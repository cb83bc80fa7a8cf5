#include "commands/help.hpp"

#include "commands/values.hpp"

namespace fairshell {
namespace {

constexpr std::size_t page_width = 80;
constexpr std::size_t help_column = 26;

/// Fills lines with the words of `text`. The first continues `line`, and the others are as
/// indented.
std::string wrapped(std::string line, const std::string& text) {
  const std::size_t indent = line.size();
  std::string lines;
  for (const std::string& word : list_items(text, ' ')) {
    if (line.size() > indent && line.size() + 1 + word.size() > page_width) {
      lines += line + '\n';
      line.assign(indent, ' ');
    }
    if (line.size() > indent) line += ' ';
    line += word;
  }
  return lines + line + '\n';
}

std::string flag_help(const Flag& flag) {
  std::string head = "  " + spelling(flag);
  if (head.size() + 2 > help_column) {
    return head + '\n' + wrapped(std::string(help_column, ' '), flag.help);
  }
  head.resize(help_column, ' ');
  return wrapped(head, flag.help);
}

}  // namespace

std::string synopsis(const Syntax& syntax) {
  std::string text = syntax.name;
  for (const Operand& operand : syntax.operands) {
    text += operand.optional ? " [" + operand.name + "]" : " " + operand.name;
  }
  for (const FlagGroup& group : syntax.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.occurs == Occurs::at_least_once) text += " -" + flag.letter + " " + flag.value_name;
    }
  }
  return syntax.groups.empty() ? text : text + " [OPTIONS]";
}

std::string spelling(const Flag& flag) {
  return (flag.letter.empty() ? "--" : "-" + flag.letter + ", --") + flag.name +
         (flag.value_name.empty() ? "" : " " + flag.value_name);
}

std::string help_text(const Syntax& syntax) {
  std::string text = wrapped("", syntax.summary);
  for (const FlagGroup& group : syntax.groups) {
    text += '\n' + group.title + ":\n";
    for (const Flag& flag : group.flags) text += flag_help(flag);
  }
  if (!syntax.examples.empty()) text += "\nExamples:\n  " + joined(syntax.examples, "\n  ") + '\n';
  return text;
}

}  // namespace fairshell
