#pragma once

#include <functional>

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

using ComponentId = Id<struct ComponentTag>;

/// Connected sets of faces, numbered in the order of their first faces.
struct Components {
  IdVector<FaceId, ComponentId> of_face;
  IdVector<ComponentId, std::vector<FaceId>> faces;
};

/// Faces are connected across every inner edge, or only across those that `connects` accepts.
Components connected_components(const Topology& topology,
                                const std::function<bool(EdgeId)>& connects = {});

}  // namespace fairshell
