// The program's commands.
#pragma once

#include <memory>

#include "commands/syntax.hpp"

namespace fairshell {

enum class ExitStatus { done = 0, failed = 1, wrong_usage = 2, faulty_surface = 3 };

class Command {
 public:
  virtual ~Command() = default;
  /// Parsing by it fills this command's settings.
  virtual Syntax syntax() = 0;
  /// Throws Error.
  virtual ExitStatus run() = 0;
};

std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> fit_command();
std::unique_ptr<Command> heights_command();
std::unique_ptr<Command> inspect_command();
std::unique_ptr<Command> render_command();

}  // namespace fairshell
