#include "fairshell/io/meshes/usd_instancer.hpp"

#include <set>

#include "fairshell/io/meshes/scene.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {

std::vector<PointInstance> read_point_instances(const UsdPrim& instancer, int prototype_count,
                                                const TextFile& file) {
  const UsdAttributes attributes(instancer, file);
  const std::vector<int> prototypes = attributes.indices("protoIndices", prototype_count);
  scene_objects.check(static_cast<long long>(prototypes.size()), file.name());
  const auto for_each_instance = [&](const std::string& name, std::size_t size) {
    std::vector<double> numbers = attributes.numbers(name, size);
    if (numbers.size() != size * prototypes.size() && (!numbers.empty() || name == "positions")) {
      attributes.fail(name, "needs one value for each of protoIndices");
    }
    return numbers;
  };
  const std::vector<double> positions = for_each_instance("positions", 3);
  const std::vector<double> turns =
      for_each_instance(attributes.value("orientationsf") ? "orientationsf" : "orientations", 4);
  const std::vector<double> scales = for_each_instance("scales", 3);
  const std::vector<double> ids = for_each_instance("ids", 1);

  std::set<double> hidden;
  for (const double id : attributes.numbers("invisibleIds")) hidden.insert(id);
  for (const auto& [name, value] : instancer.metadata) {
    if (!starts_with(name, "inactiveIds")) continue;
    for (const double id : usd_numbers(value, 1, file)) hidden.insert(id);
  }

  std::vector<PointInstance> instances;
  for (std::size_t i = 0; i < prototypes.size(); ++i) {
    if (hidden.count(ids.empty() ? static_cast<double>(i) : ids[i]) > 0) continue;
    Eigen::Affine3d map = Eigen::Affine3d::Identity();
    if (!turns.empty()) map.linear() = usd_rotation(&turns[4 * i]);
    if (!scales.empty()) {
      for (int axis = 0; axis < 3; ++axis) map.linear().col(axis) *= scales[3 * i + axis];
    }
    map.translation() = Vector(&positions[3 * i]);
    instances.push_back({prototypes[i], map});
  }
  return instances;
}

}  // namespace fairshell
