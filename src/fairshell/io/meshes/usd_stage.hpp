// The prims of one USD layer as they are seen, with its references and inheritance resolved.
#pragma once

#include <deque>
#include <set>

#include "fairshell/io/meshes/usd_layer.hpp"

namespace fairshell {

/// All instances of a prim share its descendants, so these form an acyclic graph and no tree.
struct ComposedPrim {
  /// The strongest opinion on each field. It has no children of its own.
  UsdPrim fields;
  /// False for whatever is hidden or is no geometry, whose descendants are then left out.
  bool shown = false;
  /// Whether it takes opinions from another prim.
  bool is_instance = false;
  /// Whether it exists only to be referred to, if it is or lies under an `over`.
  bool is_referred_to = false;
  std::vector<const ComposedPrim*> children;
  /// A PointInstancer has these in the place of children.
  std::vector<const ComposedPrim*> prototypes;
  /// The number of prims in its tree.
  long long size = 1;
  int height = 1;
};

class UsdStage {
 public:
  /// Refuses other files, variants, cycles, and more instances than the limit. The layer and the
  /// file must outlive this.
  UsdStage(const UsdPrim& layer, const TextFile& file);

  const ComposedPrim& root() const { return *root_; }

 private:
  /// The prims as written that have opinions on one prim, strongest first.
  using Specs = std::vector<const UsdPrim*>;

  void mark_targets(const UsdPrim& spec);
  const Specs& children_named(const UsdPrim& spec, std::string_view name);
  Specs specs_at(std::string_view target);
  const Specs& with_arcs(const UsdPrim& spec);
  void append_specs(const Specs& weaker, Specs& specs);
  const ComposedPrim& compose(const Specs& specs, int depth);
  std::vector<Specs> child_specs(const Specs& specs);
  std::vector<Specs> prototype_specs(const UsdPrim& instancer);
  [[noreturn]] void refuse_cycle(const UsdPrim& spec) const;

  const UsdPrim& layer_;
  const TextFile& file_;
  std::map<const UsdPrim*, std::map<std::string_view, Specs>> names_;
  std::set<const UsdPrim*> targets_;
  /// In these two, an entry is empty while it is being worked out.
  std::map<const UsdPrim*, Specs> arcs_;
  std::map<Specs, const ComposedPrim*> composed_;
  std::deque<ComposedPrim> prims_;
  int arc_depth_ = 0;
  long long steps_ = 0;
  const ComposedPrim* root_ = nullptr;
};

}  // namespace fairshell
