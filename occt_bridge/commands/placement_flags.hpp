// --up and --centre, for every command that makes a shape from a file.
#pragma once

#include <optional>

#include "commands/values.hpp"
#include "fairshell/heights.hpp"
#include "fairshell/options.hpp"

namespace fairshell {

extern const Choices<UpAxis> up_choices;

struct PlacementSettings {
  std::optional<UpAxis> up;
  bool centre = false;

  /// Turns and moves the input, and whatever the options give in its coordinates. Adds to its
  /// warnings a note for each of --up, --centre and --unit that seems to be wanted. `unit` is the
  /// one that the user gave. Returns the shift, if the input was centred.
  std::optional<Vector> place(Mesh& mesh, Options& options, std::optional<Unit> unit) const;
  std::optional<Vector> place(HeightSamples& samples, HeightOptions& options,
                              std::optional<Unit> unit) const;
};

FlagGroup placement_flags(PlacementSettings& settings);

}  // namespace fairshell
