// The one description of a command, from which its parser, its help and its manual page come.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace fairshell {

/// Says why a flag would have no effect beside the others given, or returns an empty text.
using Objection = std::function<std::string()>;

enum class Occurs { at_most_once, at_least_once };

struct Flag {
  /// Without dashes.
  std::string name;
  /// What the help calls its value. Empty for a switch.
  std::string value_name;
  std::string help;
  /// Takes the value, or throws an Error that says what is expected.
  std::function<void(const std::string&)> read;
  Objection objection = {};
  /// A one-letter name for it, if any.
  std::string letter = {};
  Occurs occurs = Occurs::at_most_once;

  /// The same flag with one more objection, which is heard first.
  Flag unless(Objection reason) const;
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

struct Operand {
  std::string name;
  std::string* value;
  /// Only the last ones may be left out, and then keep their values.
  bool optional = false;
};

/// Refers to the settings that parsing fills, which must outlive it.
struct Syntax {
  std::string name;
  std::string summary;
  std::vector<Operand> operands;
  /// Where there are none, an operand may begin with a dash.
  std::vector<FlagGroup> groups = {};
  std::vector<std::string> examples = {};
};

/// Flags may begin with two dashes or, as is usual in Tcl, with one. Throws
/// ErrorCode::invalid_option for wrong usage, which includes a flag that would have no effect.
void parse_arguments(const Syntax& syntax, const std::vector<std::string>& arguments);

}  // namespace fairshell
