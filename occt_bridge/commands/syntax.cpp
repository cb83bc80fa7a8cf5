#include "commands/syntax.hpp"

#include <algorithm>

#include "commands/values.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// Sorts a command's words into each flag's values and the rest. A parsing library would do no
/// more here, and takes longer to compile than all of the commands.
class SortedWords {
 public:
  struct Given {
    const Flag* flag;
    /// One for each time that it occurs. A switch's are empty.
    std::vector<std::string> values;
  };

  SortedWords(const Syntax& syntax, const std::vector<std::string>& words)
      : next_(words.begin()), end_(words.end()) {
    for (const FlagGroup& group : syntax.groups) {
      for (const Flag& flag : group.flags) flags.push_back({&flag, {}});
    }
    while (next_ != end_ && *next_ != "--") {
      const std::string& word = *next_++;
      if (!take_name(word) && !take_letters(word)) rest.push_back(word);
    }
    rest.insert(rest.end(), next_, end_);
  }

  std::vector<Given> flags;
  std::vector<std::string> rest;

 private:
  Given* find(std::string Flag::*key, const std::string& text) {
    const auto found = std::find_if(flags.begin(), flags.end(),
                                    [&](const Given& given) { return given.flag->*key == text; });
    return found == flags.end() ? nullptr : &*found;
  }

  /// The value may begin with a dash, as a negative number does.
  std::string next_value(const Flag& flag) {
    if (next_ == end_) reject("--" + flag.name + " needs a value: " + flag.value_name);
    return *next_++;
  }

  /// --name, --name VALUE or --name=VALUE, also with one dash.
  bool take_name(const std::string& word) {
    if (!starts_with(word, "-")) return false;
    const std::size_t dashes = starts_with(word, "--") ? 2 : 1;
    const std::size_t equals = word.find('=');
    Given* given = find(&Flag::name, word.substr(0, equals).substr(dashes));
    if (given == nullptr) return false;
    const Flag& flag = *given->flag;
    const std::string value = equals == word.npos ? "" : word.substr(equals + 1);
    if (flag.value_name.empty()) {
      if (!value.empty() && value != "true") reject("--" + flag.name + " takes no value");
      given->values.emplace_back();
    } else {
      given->values.push_back(value.empty() ? next_value(flag) : value);
    }
    return true;
  }

  /// -q, -o VALUE, -oVALUE, or several as in -qo VALUE.
  bool take_letters(const std::string& word) {
    if (word.size() < 2 || word[0] != '-') return false;
    for (std::size_t i = 1; i < word.size(); ++i) {
      Given* given = find(&Flag::letter, word.substr(i, 1));
      if (given == nullptr) return false;
      if (!given->flag->value_name.empty()) {
        given->values.push_back(i + 1 < word.size() ? word.substr(i + 1)
                                                    : next_value(*given->flag));
        break;
      }
      given->values.emplace_back();
    }
    return true;
  }

  std::vector<std::string>::const_iterator next_;
  std::vector<std::string>::const_iterator end_;
};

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

void parse_arguments(const Syntax& syntax, const std::vector<std::string>& arguments) {
  if (syntax.groups.empty()) return read_operands(syntax, arguments);

  const SortedWords words(syntax, arguments);
  read_operands(syntax, words.rest);
  for (const auto& [flag, values] : words.flags) read_flag(*flag, values);
  for (const auto& [flag, values] : words.flags) {
    if (values.empty() || !flag->objection) continue;
    if (const std::string reason = flag->objection(); !reason.empty()) {
      reject("--" + flag->name + " " + reason);
    }
  }
}

}  // namespace fairshell
