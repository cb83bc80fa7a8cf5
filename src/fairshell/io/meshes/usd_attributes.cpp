#include "fairshell/io/meshes/usd_attributes.hpp"

#include "fairshell/io/words.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Whether `kind` is the verb followed by this many of X, Y and Z.
bool is_along_axes(std::string_view kind, std::string_view verb, std::size_t axes) {
  return starts_with(kind, verb) && kind.size() == verb.size() + axes &&
         kind.find_first_not_of("XYZ", verb.size()) == std::string_view::npos;
}

}  // namespace

Eigen::Matrix3d usd_rotation(const double* q) {
  return Eigen::Quaterniond(q[0], q[1], q[2], q[3]).normalized().toRotationMatrix();
}

std::optional<UsdValue> UsdAttributes::value(const std::string& name) const {
  const auto present = [](const UsdValue& value) {
    return value.text.empty() || value.text == "None" ? std::nullopt : std::optional(value);
  };
  const auto plain = prim_.attributes.find(name);
  if (plain != prim_.attributes.end() && present(plain->second)) return plain->second;
  const auto timed = prim_.attributes.find(name + ".timeSamples");
  if (timed == prim_.attributes.end()) return std::nullopt;
  const std::vector<UsdValue> samples = usd_samples(timed->second, file_);
  for (const UsdValue& sample : samples) {
    if (sample.text == samples[0].text) continue;
    fail(timed->first, "are animation, which is not supported; export a single frame",
         ErrorCode::unsupported_feature);
  }
  return samples.empty() ? std::nullopt : present(samples[0]);
}

std::vector<double> UsdAttributes::numbers(const std::string& name, std::size_t tuple_size) const {
  return usd_numbers(value(name).value_or(UsdValue()), tuple_size, file_);
}

std::vector<int> UsdAttributes::indices(const std::string& name, long long end) const {
  std::vector<int> indices;
  for (const double number : numbers(name)) {
    if (number != std::floor(number) || number < 0 || number >= static_cast<double>(end)) {
      fail(name, "has the value " + to_exact_text(number) + ", which is out of range: it must be " +
                     "a whole number from 0 to " + std::to_string(end - 1));
    }
    indices.push_back(static_cast<int>(number));
  }
  return indices;
}

std::vector<Vector> UsdAttributes::vectors(const std::string& name) const {
  const std::vector<double> flat = numbers(name, 3);
  std::vector<Vector> vectors;
  for (std::size_t i = 0; i < flat.size(); i += 3) vectors.emplace_back(&flat[i]);
  return vectors;
}

std::vector<std::string> UsdAttributes::tokens(const std::string& name) const {
  return usd_strings(value(name).value_or(UsdValue()), file_);
}

std::string UsdAttributes::token(const std::string& name) const {
  const std::vector<std::string> all = tokens(name);
  return all.empty() ? "" : all[0];
}

std::string UsdAttributes::interpolation(const std::string& name) const {
  const auto attribute = prim_.attributes.find(name);
  if (attribute == prim_.attributes.end()) return {};
  const std::vector<std::string> stated =
      usd_strings(usd_metadata(attribute->second, file_)["interpolation"], file_);
  return stated.empty() ? "" : stated[0];
}

Eigen::Affine3d UsdAttributes::placement() const {
  constexpr std::string_view invert = "!invert!";
  Eigen::Affine3d placement = Eigen::Affine3d::Identity();
  for (const std::string& name : tokens("xformOpOrder")) {
    if (name == "!resetXformStack!") {
      placement.setIdentity();
    } else if (starts_with(name, invert)) {
      placement = placement * operation(name.substr(invert.size())).inverse();
    } else {
      placement = placement * operation(name);
    }
    if (!placement.matrix().allFinite()) fail(name, "gives no finite transform");
  }
  return placement;
}

Eigen::Affine3d UsdAttributes::operation(const std::string& name) const {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  if (!value(name)) return map;
  std::string_view fields = name;
  take_until(fields, ':');
  const std::string_view kind = take_until(fields, ':');
  const auto values = [&](std::size_t count) {
    std::vector<double> all = numbers(name, std::min<std::size_t>(count, 4));
    if (all.size() != count)
      fail(name, "needs " + counted(static_cast<long long>(count), "number"));
    return all;
  };

  if (kind == "translate") {
    map.translation() = Vector(values(3).data());
  } else if (kind == "scale") {
    map.linear().diagonal() = Vector(values(3).data());
  } else if (is_along_axes(kind, "translate", 1)) {
    map.translation()[kind.back() - 'X'] = values(1)[0];
  } else if (is_along_axes(kind, "scale", 1)) {
    map.linear().diagonal()[kind.back() - 'X'] = values(1)[0];
  } else if (is_along_axes(kind, "rotate", 1) || is_along_axes(kind, "rotate", 3)) {
    // The axes turn in the order of the name, but the angles are always listed as X, Y, Z.
    const std::string_view axes = kind.substr(kind.find_first_of("XYZ"));
    const std::vector<double> degrees = values(axes.size());
    for (const char axis : axes) {
      const double angle = radians(degrees[axes.size() == 1 ? 0 : axis - 'X']);
      map.linear() = Eigen::AngleAxisd(angle, Vector::Unit(axis - 'X')) * map.linear().eval();
    }
  } else if (kind == "orient") {
    map.linear() = usd_rotation(values(4).data());
  } else if (kind == "transform") {
    // USD writes rows and multiplies row vectors, which reading by columns undoes.
    map.affine() = Eigen::Matrix4d(values(16).data()).topRows<3>();
  } else {
    fail(name, "is no transform that Fairshell knows", ErrorCode::unsupported_feature);
  }
  return map;
}

void UsdAttributes::fail(const std::string& name, const std::string& fault, ErrorCode code) const {
  const auto attribute = prim_.attributes.find(name);
  file_.fail_at(attribute == prim_.attributes.end() ? prim_.line : attribute->second.line,
                name + " of " + excerpt(prim_.name) + " " + fault, code);
}

}  // namespace fairshell
