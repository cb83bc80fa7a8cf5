#include <algorithm>
#include <csignal>
#include <iostream>
#include <new>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Standard_OutOfMemory.hxx>

#include "cli/command.hpp"
#include "cli/manual_page.hpp"
#include "cli/outputs.hpp"
#include "commands/help.hpp"
#include "commands/values.hpp"
#include "fairshell/occt/detail/compatibility.hpp"

namespace fairshell {
namespace {

using Arguments = std::vector<std::string>;

bool is_help_flag(const std::string& word) {
  return word == "--help" || word == "-help" || word == "-h";
}

std::string overview(const std::vector<Syntax>& commands) {
  std::string text =
      "Smooth CAD solids through the vertices of a polygon mesh, or close to a scan.\n\nUsage:\n";
  for (const Syntax& command : commands) text += "  fairshell " + synopsis(command) + '\n';
  text += "  fairshell COMMAND --help\n  fairshell --version\n\nExamples:\n";
  for (const Syntax& command : commands) text += "  " + command.examples.front() + '\n';
  return text +
         "\nExit status: 0 done, 1 unusable input or output, 2 wrong usage, 3 see --strict.\n";
}

ExitStatus answer(const std::string& text) {
  print(text);
  return ExitStatus::done;
}

ExitStatus run_command(Command& command, const Arguments& arguments) {
  const Syntax syntax = command.syntax();
  const auto flags_end = std::find(arguments.begin(), arguments.end(), "--");
  if (std::any_of(arguments.begin(), flags_end, is_help_flag)) {
    return answer("Usage: fairshell " + synopsis(syntax) + "\n\n" + help_text(syntax));
  }
  try {
    parse_arguments(syntax, arguments);
  } catch (const Error& error) {
    reject(std::string(error.what()) + "\nSee 'fairshell " + syntax.name + " --help'.");
  }
  return command.run();
}

ExitStatus dispatch(Arguments arguments) {
  const std::unique_ptr<Command> commands[] = {convert_command(), fit_command(), heights_command(),
                                               inspect_command(), render_command()};
  std::vector<Syntax> syntaxes;
  for (const auto& command : commands) syntaxes.push_back(command->syntax());

  if (arguments.empty()) {
    std::cerr << overview(syntaxes);
    return ExitStatus::wrong_usage;
  }
  if (arguments.size() == 2 && arguments[0] == "help") arguments = {arguments[1], "--help"};
  const std::string& verb = arguments[0];
  if (verb == "help" || is_help_flag(verb)) return answer(overview(syntaxes));
  if (verb == "--manual-page") return answer(manual_page(syntaxes));
  if (verb == "--version") {
    return answer("fairshell " FAIRSHELL_VERSION " (Open CASCADE " OCC_VERSION_COMPLETE ")\n");
  }

  std::vector<std::string> names;
  for (const auto& command : commands) {
    names.push_back(command->syntax().name);
    if (names.back() == verb)
      return run_command(*command, {arguments.begin() + 1, arguments.end()});
  }
  reject("'" + verb + "' is no command; begin with " + alternatives(names));
}

ExitStatus complain(const char* message, ExitStatus status = ExitStatus::failed) {
  std::cerr << "fairshell: " << message << '\n';
  return status;
}

ExitStatus run_program(const Arguments& arguments) {
  constexpr const char* out_of_memory = "out of memory; use --faces packed or a coarser input";
  try {
    return dispatch(arguments);
  } catch (const Error& error) {
    const bool usage = error.code() == ErrorCode::invalid_option;
    return complain(error.what(), usage ? ExitStatus::wrong_usage : ExitStatus::failed);
  } catch (const std::bad_alloc&) {
    return complain(out_of_memory);
  } catch (const Standard_OutOfMemory&) {
    return complain(out_of_memory);
  } catch (const Standard_Failure& failure) {
    return complain(failure_text(failure).c_str());
  } catch (const std::exception& error) {
    return complain(error.what());
  }
}

}  // namespace
}  // namespace fairshell

int main(int count, char** words) {
  // A closed pipe and a limit on file size are then errors that can be reported and cleared up.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  Message::DefaultMessenger()->ChangePrinters().Clear();
  return static_cast<int>(fairshell::run_program({words + 1, words + count}));
}
