#include "fairshell/pipeline/validation.hpp"

#include <cmath>
#include <string>

#include "fairshell/pipeline/methods.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

void require(bool holds, const char* option, const char* range, double value) {
  if (holds && std::isfinite(value)) return;
  throw Error(ErrorCode::invalid_option,
              std::string(option) + " must be " + range + ", but is " + to_text(value));
}

void validate_numbers(const Options& options) {
  if (options.tolerance) {
    require(*options.tolerance > 0, "the tolerance", "positive", *options.tolerance);
  }
  if (const std::optional<double> width = options.fit.fill_holes) {
    require(*width > 0, "the width of the holes to fill", "positive", *width);
  }
  require(options.threads >= 0, "the number of threads", "0 or more", options.threads);
  require(options.g1.tension > 0 && options.g1.tension <= 100, "the tension",
          "above 0 and at most 100", options.g1.tension);
  for (const double weight : {options.g1.membrane, options.fair.membrane, options.fair.bending}) {
    require(weight >= 0, "the weight of an energy", "0 or more", weight);
  }
  const double total = options.fair.membrane + options.fair.bending;
  require(total > 0, "the sum of the membrane and thin-plate weights", "positive", total);
  const auto [vertex, twist, edge, face] = options.g1.optimised;
  if (options.g1.fairing == Fairing::geometric &&
      (options.g1.membrane != 0 || !(vertex && twist && edge && face))) {
    throw Error(ErrorCode::invalid_option,
                "geometric fairing moves every degree of freedom and has no membrane energy; "
                "leave those options out, or choose parametric fairing");
  }
  if (const std::optional<int> limit = options.similar.max_iterations) {
    require(*limit >= 0, "the number of iterations", "0 or more", *limit);
  }
}

template <class Accepts>
std::vector<std::string> names_of_methods_that(const Accepts& accepts) {
  std::vector<std::string> names;
  for (const MethodDescription* method : all_methods()) {
    if (accepts(*method)) names.emplace_back(method->name);
  }
  return names;
}

void validate_continuity(const Options& options) {
  const auto reaches = [&](const MethodDescription& method) {
    return options.continuity <= method.best_continuity;
  };
  if (reaches(description_of(options.method))) return;
  throw Error(ErrorCode::invalid_option, "the method " + std::string(name_of(options.method)) +
                                             " has no option for G2; use " +
                                             alternatives(names_of_methods_that(reaches)));
}

/// Refuses the constraint that `what` names, unless the method honours its kind.
void require_method(Method method, bool ConstraintKinds::*kind, const std::string& what) {
  const auto honours = [&](const MethodDescription& other) { return other.honours.*kind; };
  if (honours(description_of(method))) return;
  throw Error(ErrorCode::invalid_constraint, "the method " + std::string(name_of(method)) +
                                                 " cannot honour " + what + "; use " +
                                                 joined(names_of_methods_that(honours), " or "));
}

void validate_constraints(const Options& options, const Mesh& mesh) {
  const Constraints& constraints = options.constraints;
  const auto number = [&](auto id) { return std::to_string(id.index() + mesh.first_number); };
  const auto require_at_points = [&](const auto& list, const std::string& kind) {
    if (list.empty()) return;
    const FacePoint& at = list.front().at;
    require_method(options.method, &ConstraintKinds::points,
                   "the " + kind + " at (" + to_text(at.u) + ", " + to_text(at.v) + ") of face " +
                       number(at.face));
  };
  require_at_points(constraints.positions, "position");
  require_at_points(constraints.normals, "normal");
  require_at_points(constraints.directions, "direction");

  const auto with_normals = &ConstraintKinds::vertex_normals;
  if (!constraints.vertex_normals.empty()) {
    require_method(options.method, with_normals,
                   "the normal at vertex " + number(constraints.vertex_normals.front().vertex));
  }
  if (options.use_mesh_normals) require_method(options.method, with_normals, "the mesh's normals");
  if (constraints.interpolated) {
    require_method(options.method, &ConstraintKinds::chosen_vertices,
                   "a choice of vertices to interpolate");
  }
  if (constraints.faired_region)
    require_method(options.method, &ConstraintKinds::faired_region, "a region to fair");
}

}  // namespace

void validate(const Options& options, const Mesh& mesh) {
  validate_numbers(options);
  validate_continuity(options);
  validate_constraints(options, mesh);
}

}  // namespace fairshell
