#include "fairshell/pipeline/methods.hpp"

#include "fairshell/methods/catmull_clark/conversion/method.hpp"
#include "fairshell/methods/catmull_clark/fit/method.hpp"
#include "fairshell/methods/catmull_clark/interpolation/method.hpp"
#include "fairshell/methods/g1/method.hpp"
#include "fairshell/methods/thin_plate/thin_plate_surface.hpp"

namespace fairshell {

std::vector<const MethodDescription*> all_methods() {
  return {&g1::method,
          &interpolation::fair_method,
          &interpolation::similar_method,
          &interpolation::direct_method,
          &limit_method,
          &thin_plate_method,
          &fit::method};
}

std::vector<Method> methods_that(bool (*accepts)(const MethodDescription&)) {
  std::vector<Method> methods;
  for (const MethodDescription* description : all_methods()) {
    if (accepts(*description)) methods.push_back(description->id);
  }
  return methods;
}

const MethodDescription& description_of(Method method) {
  for (const MethodDescription* description : all_methods()) {
    if (description->id == method) return *description;
  }
  throw Error(ErrorCode::invalid_option, "there is no such method");
}

}  // namespace fairshell
