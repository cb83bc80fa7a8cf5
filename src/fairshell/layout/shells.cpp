#include "fairshell/layout/shells.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "fairshell/layout/enclosure.hpp"
#include "fairshell/layout/face_order.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

std::string part_name(const std::vector<Part>& parts, FaceId input_face) {
  const auto after = std::partition_point(parts.begin(), parts.end(), [&](const Part& part) {
    return !(input_face < part.first_face);
  });
  return after == parts.begin() ? std::string() : std::prev(after)->name;
}

Enclosure enclosure_of(const PatchSurface& surface, const FaceLayout& layout, const Shell& shell) {
  std::vector<const BezierPatch*> patches;
  for (const FaceId tile : shell.tiles) {
    for_each_patch(surface, layout.tiles[tile],
                   [&](const BezierPatch& patch) { patches.push_back(&patch); });
  }
  return Enclosure(std::move(patches));
}

/// Decides which shells are voids.
class Nesting {
 public:
  Nesting(const PatchSurface& surface, const FaceLayout& layout,
          IdVector<ComponentId, Shell>& shells, const IdVector<ComponentId, Box>& boxes)
      : surface_(surface), layout_(layout), shells_(shells), boxes_(boxes) {
    for (const auto& [i, j] : overlapping_boxes(boxes)) {
      const Shell& a = shells[ComponentId(i)];
      const Shell& b = shells[ComponentId(j)];
      if (a.closed && b.closed && a.part == b.part) pairs_.emplace_back(i, j);
    }
  }

  void mark_voids() {
    IdVector<ComponentId, std::vector<ComponentId>> outers(shells_.size());
    for (const auto& [a, b] : pairs_) {
      if (lies_within(a, b)) {
        outers[a].push_back(b);
      } else if (lies_within(b, a)) {
        outers[b].push_back(a);
      }
    }
    IdVector<ComponentId, ComponentId> parent(shells_.size());
    const auto shallower = [&](ComponentId a, ComponentId b) {
      return outers[a].size() < outers[b].size();
    };
    std::vector<ComponentId> order;
    for (const ComponentId id : shells_.ids()) {
      shells_[id].void_in = {};
      if (outers[id].empty()) continue;
      parent[id] = *std::max_element(outers[id].begin(), outers[id].end(), shallower);
      order.push_back(id);
    }
    std::set<ComponentId> crossing;
    for (const auto& [a, b] : pairs_) {
      if (parent[a].valid() && parent[a] == parent[b] && enclosure(a).meets(enclosure(b))) {
        crossing.insert({a, b});
      }
    }
    std::stable_sort(order.begin(), order.end(), shallower);
    for (const ComponentId id : order) {
      if (crossing.count(id) > 0 || shells_[parent[id]].void_in.valid()) continue;
      shells_[id].void_in = parent[id];
    }
  }

 private:
  const Enclosure& enclosure(ComponentId id) {
    const auto known = enclosures_.find(id);
    if (known != enclosures_.end()) return known->second;
    return enclosures_.emplace(id, enclosure_of(surface_, layout_, shells_[id])).first->second;
  }

  bool lies_within(ComponentId inner, ComponentId outer) {
    const Tile& tile = layout_.tiles[shells_[inner].tiles[0]];
    const Point& point = *surface_.pieces[tile.charts[0].chart][0].patch.begin();
    return boxes_[outer].contains(point) && enclosure(outer).contains(point) &&
           !enclosure(outer).meets(enclosure(inner));
  }

  const PatchSurface& surface_;
  const FaceLayout& layout_;
  IdVector<ComponentId, Shell>& shells_;
  const IdVector<ComponentId, Box>& boxes_;
  std::vector<std::pair<ComponentId, ComponentId>> pairs_;
  std::map<ComponentId, Enclosure> enclosures_;
};

}  // namespace

void Shells::Extent::add(const Extent& other) {
  box.extend(other.box);
  area += other.area;
  moment += other.moment;
  patches += other.patches;
}

Shells::Shells(const PatchSurface& surface, const FaceLayout& layout,
               const std::vector<Part>& parts)
    : surface_(surface), layout_(layout), tile_extents_(layout.tiles.size()) {
  Components components = connected_components(layout.topology);
  of_tile_ = std::move(components.of_face);
  for (const std::vector<FaceId>& tiles : components.faces) {
    const FaceId first = faces_under(surface, layout.tiles[tiles[0]])[0];
    shells_.emplace_back().part = part_name(parts, surface.provenance.input_face[first]);
  }
  const std::vector<FaceId> tiles = order_for_offsets(layout.topology);
  for (const FaceId tile : tiles) shells_[of(tile)].tiles.push_back(tile);
  for (const HalfedgeId h : layout.topology.halfedges()) {
    if (!layout.topology.twin(h).valid()) shells_[of(layout.topology.face(h))].closed = false;
  }
  shell_boxes_.resize(shells_.size());
  update(tiles);
}

Shells::Extent Shells::measure(const Tile& tile) const {
  Extent extent;
  for_each_patch(surface_, tile, [&](const BezierPatch& patch) {
    if (!std::all_of(patch.begin(), patch.end(), [](const Point& p) { return p.allFinite(); })) {
      throw Error(ErrorCode::invalid_mesh,
                  "the surface is not finite over " + describe_tile(surface_, tile));
    }
    const Vector area = corner_area_vector(patch);
    extent.add({bounding_box(patch), area, area.dot(corner_centre(patch)), 1});
  });
  return extent;
}

void Shells::update(const std::vector<FaceId>& tiles) {
  parallel_for(
      tiles, [&](FaceId tile) { tile_extents_[tile] = measure(layout_.tiles[tile]); },
      tile_block_size(layout_));
  IdVector<ComponentId, bool> changed(shells_.size(), false);
  for (const FaceId tile : tiles) changed[of(tile)] = true;

  box_.setEmpty();
  for (const ComponentId id : shells_.ids()) {
    Shell& shell = shells_[id];
    if (changed[id]) {
      Extent extent;
      for (const FaceId tile : shell.tiles) extent.add(tile_extents_[tile]);
      shell_boxes_[id] = extent.box;
      // The rough volume is trusted only to confirm that a fine surface faces outward.
      constexpr int patches_of_fine_surface = 500;
      shell.inside_out = shell.closed &&
                         (extent.patches < patches_of_fine_surface || extent.rough_volume() <= 0) &&
                         enclosure_of(surface_, layout_, shell).signed_volume() < 0;
    }
    box_.extend(shell_boxes_[id]);
  }
  Nesting(surface_, layout_, shells_, shell_boxes_).mark_voids();
}

}  // namespace fairshell
