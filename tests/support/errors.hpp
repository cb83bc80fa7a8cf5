#pragma once

#include <string>

#include "fairshell/types.hpp"

namespace fairshell::test {

/// The message of the Error with this code that `action` throws, or a text that says what happened.
template <class Action>
std::string error_message(ErrorCode code, const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.code() == code ? error.what() : "<another error code>";
  }
  return "<no error>";
}

}  // namespace fairshell::test
