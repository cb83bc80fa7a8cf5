#pragma once

#include <vector>

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

/// The faces in their own order, except that the fan of each boundary vertex grows without a gap
/// wherever it can. Open CASCADE offsets faces one by one, and hands a boundary vertex on only
/// across edges, so a face that fills a gap is left with two copies of the vertex.
std::vector<FaceId> order_for_offsets(const Topology& topology);

}  // namespace fairshell
