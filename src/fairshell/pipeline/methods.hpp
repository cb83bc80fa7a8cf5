// The list of methods. Nothing else outside their folders names them.
#pragma once

#include <string_view>
#include <vector>

#include "fairshell/methods/method.hpp"

namespace fairshell {

/// In the order in which help and messages name them.
std::vector<const MethodDescription*> all_methods();

std::vector<Method> methods_that(bool (*accepts)(const MethodDescription&));

/// Throws ErrorCode::invalid_option for a value that is none of the enumeration's.
const MethodDescription& description_of(Method method);

inline std::string_view name_of(Method method) {
  return description_of(method).name;
}

}  // namespace fairshell
