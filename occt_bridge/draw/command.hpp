// How a command joins Draw. It is a struct with `Syntax syntax()`, by which parsing fills its
// fields, and `void run(Draw_Interpretor&)`, which throws Error.
#pragma once

#include <functional>

#include <Draw_Interpretor.hxx>

#include "commands/syntax.hpp"

namespace fairshell {

/// Parses the words, which begin with the command's name, and runs it. Returns Tcl's status.
int run_draw_command(Draw_Interpretor& draw, const Syntax& syntax, int count, const char** words,
                     const std::function<void()>& run);

void add_draw_command(Draw_Interpretor& draw, const Syntax& syntax,
                      Draw_Interpretor::CommandFunction function);

template <class DrawCommand>
void add_command(Draw_Interpretor& interpretor) {
  add_draw_command(interpretor, DrawCommand().syntax(),
                   [](Draw_Interpretor& draw, int count, const char** words) {
                     DrawCommand command;
                     return run_draw_command(draw, command.syntax(), count, words,
                                             [&] { command.run(draw); });
                   });
}

void add_fit_command(Draw_Interpretor& draw);
void add_mesh_commands(Draw_Interpretor& draw);
void add_shape_commands(Draw_Interpretor& draw);

}  // namespace fairshell
