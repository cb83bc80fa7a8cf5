#include <utility>

#include <Draw_PluginMacro.hxx>

#include "commands/help.hpp"
#include "draw/command.hpp"
#include "fairshell/occt/detail/occt_call.hpp"

namespace fairshell {

int run_draw_command(Draw_Interpretor& draw, const Syntax& syntax, int count, const char** words,
                     const std::function<void()>& run) {
  std::string advice = "; usage: " + synopsis(syntax);
  try {
    parse_arguments(syntax, {words + 1, words + count});
    advice.clear();
    guarded("cannot go on", run);
    return 0;
  } catch (const std::exception& error) {
    draw.Reset();
    draw << (syntax.name + ": " + error.what() + advice).c_str();
    return 1;
  }
}

void add_draw_command(Draw_Interpretor& draw, const Syntax& syntax,
                      Draw_Interpretor::CommandFunction function) {
  const std::string help = synopsis(syntax) + '\n' + help_text(syntax);
  draw.Add(syntax.name.c_str(), help.c_str(), "", function, "Fairshell commands");
}

struct Plugin {
  /// Runs at every pload. Adding a command again would list it twice in the help.
  static void Factory(Draw_Interpretor& draw) {
    static bool loaded = false;
    if (std::exchange(loaded, true)) return;
    add_mesh_commands(draw);
    add_shape_commands(draw);
    add_fit_command(draw);
  }
};

}  // namespace fairshell

DPLUGIN(fairshell::Plugin)
