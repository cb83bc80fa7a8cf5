// The only header that knows how the versions of Open CASCADE differ. Tested with 7.6.
#pragma once

#include <string>

#include <Standard_Failure.hxx>
#include <Standard_Type.hxx>
#include <Standard_Version.hxx>

namespace fairshell {

/// The kind of an Open CASCADE exception, and its message if it has one.
inline std::string failure_text(const Standard_Failure& failure) {
#if OCC_VERSION_MAJOR >= 8
  const std::string kind = failure.ExceptionType();
  const std::string message = failure.what();
#else
  const std::string kind = failure.DynamicType()->Name();
  const std::string message = failure.GetMessageString();
#endif
  return message.empty() ? kind : kind + ": " + message;
}

}  // namespace fairshell
