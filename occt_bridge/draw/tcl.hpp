// Values on their way to and from Tcl.
#pragma once

#include <string>
#include <vector>

#include <Draw_Interpretor.hxx>

#include "commands/records.hpp"

namespace fairshell {

/// Throws ErrorCode::invalid_option if the text is no Tcl list.
std::vector<std::string> tcl_list_items(const std::string& list);

/// Objects become dicts, arrays lists, and null the empty text.
void set_result(Draw_Interpretor& draw, const Record& record);

/// Prints the warnings through Draw's messenger.
void show_warnings(const Report& report);

}  // namespace fairshell
