// A prim is composed from a list of specs, the prims as written: its own, then those that it
// inherits, refers to and specialises. Each field takes the first opinion in that list. A child's
// list gathers the children of that name from all of them. Equal lists are composed once, so the
// work follows the length of the file and not the number of instances.
#include "fairshell/io/meshes/usd_stage.hpp"

#include <algorithm>
#include <array>

#include "fairshell/io/meshes/scene.hpp"
#include "fairshell/io/meshes/usd_attributes.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// Strongest first.
constexpr std::array<const char*, 4> arc_kinds{"inherits", "references", "payload", "specializes"};

/// Overrides can make every instance's list differ, and then nothing is shared.
constexpr Limit composition_steps{5'000'000, "opinions to compose", "export without instancing"};

std::string usd_subject(const UsdPrim& prim) {
  return prim.name.empty() ? "the layer" : excerpt(prim.name);
}

void refuse_composition(const UsdPrim& spec, const TextFile& file) {
  for (const auto& [key, value] : spec.metadata) {
    std::string_view edit = key;
    const std::string_view feature = take_until(edit, '.');
    const bool is_arc = std::find(arc_kinds.begin(), arc_kinds.end(), feature) != arc_kinds.end();
    if (is_arc ? value.text.find('@') == std::string_view::npos
               : !is_any_of(feature, {"subLayers", "variantSet", "relocates", "clips"})) {
      continue;
    }
    if (value.text == "None" || value.text.find_first_not_of("[]{} \t\n") == std::string_view::npos)
      continue;
    file.fail_at(value.line,
                 usd_subject(spec) + " uses " + std::string(feature) +
                     (is_arc ? " to another file" : "") +
                     ", which Fairshell does not compose; flatten the stage with usdcat --flatten",
                 ErrorCode::unsupported_feature);
  }
}

bool can_show_surfaces(const UsdPrim& prim, const TextFile& file) {
  if (prim.specifier == "class" || ends_with(prim.type, "Light") ||
      is_any_of(prim.type, {"Material", "Shader", "NodeGraph", "GeomSubset"})) {
    return false;
  }
  const auto active = prim.metadata.find("active");
  if (active != prim.metadata.end() && is_any_of(active->second.text, {"false", "False", "0"})) {
    return false;
  }
  const UsdAttributes attributes(prim, file);
  return attributes.token("visibility") != "invisible" &&
         !is_any_of(attributes.token("purpose"), {"guide", "proxy"});
}

UsdPrim strongest_opinions(const std::vector<const UsdPrim*>& specs) {
  UsdPrim prim{specs[0]->specifier, {}, specs[0]->name, specs[0]->line, {}, {}, {}};
  for (const UsdPrim* spec : specs) {
    if (prim.specifier == "over") prim.specifier = spec->specifier;
    if (prim.type.empty()) prim.type = spec->type;
    prim.metadata.insert(spec->metadata.begin(), spec->metadata.end());
    for (const auto& [name, value] : spec->attributes) {
      // Stronger time samples hide a weaker default.
      const auto timed = prim.attributes.find(name + ".timeSamples");
      if (timed != prim.attributes.end()) continue;
      UsdValue& opinion = prim.attributes.try_emplace(name, value).first->second;
      if (opinion.text.empty()) opinion.text = value.text;
      if (opinion.metadata.empty()) opinion.metadata = value.metadata;
    }
  }
  return prim;
}

/// "a/b" for </a/b>. Empty for an asset or a relative path.
std::string_view path_in(std::string_view target) {
  return starts_with(target, "</") ? target.substr(2, target.size() - 3) : std::string_view();
}

}  // namespace

UsdStage::UsdStage(const UsdPrim& layer, const TextFile& file) : layer_(layer), file_(file) {
  mark_targets(layer);
  root_ = &compose({&layer}, 0);
}

/// Also for hidden instances, whose prototype would otherwise appear in their stead.
void UsdStage::mark_targets(const UsdPrim& spec) {
  for (const char* kind : arc_kinds) {
    for (const std::string_view target : usd_targets(spec.metadata, kind, file_)) {
      const UsdPrim* found = &layer_;
      for (std::string_view path = path_in(target); found != nullptr && !path.empty();) {
        const Specs& named = children_named(*found, take_until(path, '/'));
        found = named.empty() ? nullptr : named[0];
      }
      targets_.insert(found);
    }
  }
  for (const UsdPrim& child : spec.children) mark_targets(child);
}

const UsdStage::Specs& UsdStage::children_named(const UsdPrim& spec, std::string_view name) {
  const auto [entry, is_new] = names_.try_emplace(&spec);
  if (is_new) {
    for (const UsdPrim& child : spec.children) entry->second[child.name].push_back(&child);
  }
  return entry->second[name];
}

UsdStage::Specs UsdStage::specs_at(std::string_view target) {
  Specs specs;
  for (std::string_view path = path_in(target); !path.empty();) {
    const Specs parents = specs.empty() ? Specs{&layer_} : std::move(specs);
    const std::string_view name = take_until(path, '/');
    specs = {};
    for (const UsdPrim* parent : parents) {
      for (const UsdPrim* child : children_named(*parent, name)) {
        // A prim may refer to its own descendant, and is then passed through as it is written.
        const auto known = arcs_.find(child);
        const bool is_pending = known != arcs_.end() && known->second.empty();
        append_specs(is_pending && !path.empty() ? Specs{child} : with_arcs(*child), specs);
      }
    }
    if (specs.empty()) break;
  }
  return specs;
}

const UsdStage::Specs& UsdStage::with_arcs(const UsdPrim& spec) {
  const auto [entry, is_new] = arcs_.try_emplace(&spec);
  if (!is_new) {
    if (entry->second.empty()) refuse_cycle(spec);
    return entry->second;
  }
  scene_depth.check(++arc_depth_, file_.name());
  Specs specs{&spec};
  for (const std::string kind : arc_kinds) {
    const std::vector<std::string_view> targets = usd_targets(spec.metadata, kind, file_);
    // Other files are refused later, unless the prim is a material or is hidden.
    if (std::any_of(targets.begin(), targets.end(), [](auto t) { return t[0] == '@'; })) continue;
    for (const std::string_view target : targets) {
      const Specs found = specs_at(target);
      append_specs(found, specs);
      // A class need not exist.
      const bool is_class = kind == "inherits" || kind == "specializes";
      if (!found.empty() || is_class || !can_show_surfaces(strongest_opinions({&spec}), file_))
        continue;
      file_.fail_at(spec.line, usd_subject(spec) + " refers to " + excerpt(target) +
                                   ", which is not in the file; it may have been cut short");
    }
  }
  --arc_depth_;
  return entry->second = std::move(specs);
}

void UsdStage::append_specs(const Specs& weaker, Specs& specs) {
  for (const UsdPrim* spec : weaker) {
    composition_steps.check(steps_ += 1 + static_cast<long long>(specs.size()), file_.name());
    if (std::find(specs.begin(), specs.end(), spec) == specs.end()) specs.push_back(spec);
  }
}

/// Siblings of one name are not valid USD, but are kept apart rather than lost.
std::vector<UsdStage::Specs> UsdStage::child_specs(const Specs& specs) {
  std::vector<Specs> children;
  std::map<std::pair<std::string_view, int>, std::size_t> places;
  for (const UsdPrim* spec : specs) {
    std::map<std::string_view, int> seen;
    for (const UsdPrim& child : spec->children) {
      const auto [place, is_new] =
          places.try_emplace({child.name, seen[child.name]++}, children.size());
      if (is_new) children.emplace_back();
      append_specs(with_arcs(child), children[place->second]);
    }
  }
  return children;
}

std::vector<UsdStage::Specs> UsdStage::prototype_specs(const UsdPrim& instancer) {
  std::vector<Specs> prototypes;
  for (const std::string_view target : usd_targets(instancer.attributes, "prototypes", file_)) {
    prototypes.push_back(specs_at(target));
    if (!prototypes.back().empty()) continue;
    UsdAttributes(instancer, file_)
        .fail("prototypes", "names " + excerpt(target) + ", which is not in the file");
  }
  return prototypes;
}

const ComposedPrim& UsdStage::compose(const Specs& specs, int depth) {
  const auto [entry, is_new] = composed_.try_emplace(specs, nullptr);
  if (!is_new) {
    if (entry->second == nullptr) refuse_cycle(*specs[0]);
    return *entry->second;
  }
  scene_depth.check(depth, file_.name());
  for (const UsdPrim* spec : specs)
    steps_ += static_cast<long long>(spec->attributes.size() + spec->metadata.size());
  ComposedPrim& prim = prims_.emplace_back();
  prim.fields = strongest_opinions(specs);
  prim.shown = can_show_surfaces(prim.fields, file_);
  prim.is_instance = with_arcs(*specs[0]).size() > 1;
  prim.is_referred_to = targets_.count(specs[0]) > 0;
  if (prim.shown) {
    for (const UsdPrim* spec : specs) refuse_composition(*spec, file_);
    const bool is_instancer = prim.fields.type == "PointInstancer";
    for (const Specs& below : is_instancer ? prototype_specs(prim.fields) : child_specs(specs)) {
      const ComposedPrim& child = compose(below, depth + 1);
      (is_instancer ? prim.prototypes : prim.children).push_back(&child);
      prim.height = std::max(prim.height, child.height + 1);
      scene_objects.check(prim.size += child.size, file_.name());
      scene_depth.check(child.height, file_.name());
    }
  }
  entry->second = &prim;
  return prim;
}

void UsdStage::refuse_cycle(const UsdPrim& spec) const {
  file_.fail_at(spec.line, usd_subject(spec) + " contains or refers to itself");
}

}  // namespace fairshell
