#include "commands/syntax.hpp"

#include <algorithm>

#include <CLI/CLI.hpp>

#include "commands/values.hpp"

namespace fairshell {
namespace {

struct DeclaredFlag {
  const Flag& flag;
  const CLI::Option* option;
};

std::vector<DeclaredFlag> declare_flags(CLI::App& parser, const Syntax& syntax) {
  std::vector<DeclaredFlag> declared;
  for (const FlagGroup& group : syntax.groups) {
    for (const Flag& flag : group.flags) {
      const std::string names =
          (flag.letter.empty() ? "--" : "-" + flag.letter + ",--") + flag.name;
      CLI::Option* option = flag.value_name.empty()
                                ? parser.add_flag(names)->disable_flag_override()
                                : parser.add_option(names)->type_name(flag.value_name)->take_all();
      declared.push_back({flag, option});
    }
  }
  return declared;
}

void read_operands(const Syntax& syntax, const std::vector<std::string>& words) {
  std::size_t count = 0;
  bool flags_ended = syntax.groups.empty();
  for (const std::string& word : words) {
    if (word == "--") {
      flags_ended = true;
    } else if (!flags_ended && word.size() > 1 && word[0] == '-') {
      reject("there is no option " + word);
    } else if (count == syntax.operands.size()) {
      reject("'" + word + "' is one argument too many");
    } else {
      *syntax.operands[count++].value = word;
    }
  }
  if (count < syntax.operands.size() && !syntax.operands[count].optional) {
    reject(syntax.operands[count].name + " is missing");
  }
}

void read_flag(const Flag& flag, const std::vector<std::string>& values) {
  if (flag.occurs == Occurs::at_least_once && values.empty()) {
    reject("-" + flag.letter + " " + flag.value_name + " is missing");
  }
  if (flag.occurs == Occurs::at_most_once && values.size() > 1 && !flag.value_name.empty()) {
    reject("--" + flag.name + " is given more than once");
  }
  for (const std::string& value : values) {
    try {
      flag.read(value);
    } catch (const Error& error) {
      reject("--" + flag.name + ": " + error.what());
    }
  }
}

}  // namespace

Flag Flag::unless(Objection reason) const {
  Flag flag = *this;
  flag.objection = [first = std::move(reason), second = objection] {
    const std::string text = first();
    return text.empty() && second ? second() : text;
  };
  return flag;
}

void parse_arguments(const Syntax& syntax, std::vector<std::string> arguments) {
  if (syntax.groups.empty()) return read_operands(syntax, arguments);

  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  const std::vector<DeclaredFlag> declared = declare_flags(parser, syntax);

  for (std::string& word : arguments) {
    if (word == "--") break;
    for (const auto& [flag, option] : declared) {
      if (word == "-" + flag.name) word.insert(0, "-");
    }
  }
  // CLI11 takes its arguments from the back.
  std::reverse(arguments.begin(), arguments.end());
  try {
    parser.parse(arguments);
  } catch (const CLI::ParseError& error) {
    reject(error.what());
  }

  read_operands(syntax, parser.remaining());
  for (const auto& [flag, option] : declared) read_flag(flag, option->results());
  for (const auto& [flag, option] : declared) {
    if (option->count() == 0 || !flag.objection) continue;
    if (const std::string reason = flag.objection(); !reason.empty()) {
      reject("--" + flag.name + " " + reason);
    }
  }
}

}  // namespace fairshell
