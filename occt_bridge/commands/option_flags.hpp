// The flags for every field of the library's options.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "commands/values.hpp"
#include "fairshell/occt/exchange.hpp"
#include "fairshell/options.hpp"

namespace fairshell {

extern const Choices<Method> method_choices;
extern const Choices<Layout> layout_choices;
extern const Choices<Unit> unit_choices;
extern const Choices<ThinPlateScheme> scheme_choices;

/// Options as the user gives them: with files yet to be read, and faces as the mesh's file numbers
/// them.
struct SurfaceSettings {
  struct NumberRange {
    int first;
    int last;
  };

  Options options;
  std::string constraints_file;
  std::string reference_file;
  std::vector<NumberRange> region;

  /// Throws Error.
  Options options_for(const Mesh& mesh) const;
};

/// All of the settings' flags, those of repair_flags() and crease_flags() included.
std::vector<FlagGroup> surface_flags(SurfaceSettings& settings);
FlagGroup repair_flags(RepairOptions& repair);
FlagGroup crease_flags(CreaseOptions& creases);
Flag scheme_flag(ThinPlateScheme& scheme);
Flag tolerance_flag(std::optional<double>& tolerance);
Flag continuity_flag(Continuity& continuity);
Flag threads_flag(int& threads);

/// Objects to a flag unless one of these methods is chosen.
Objection needs_method(const Options& options, const std::vector<Method>& methods);

struct ExportSettings {
  std::vector<std::string> files;
  ExportOptions options;
  std::optional<Unit> unit;
  std::string name;

  /// The unit that the user gave, else the input's own, else millimetres.
  Unit unit_for(std::optional<Unit> input_unit) const {
    return unit.value_or(input_unit.value_or(Unit::millimetre));
  }
};

/// For all but the files, by whose formats the flags decide whether they have an effect.
std::vector<Flag> export_flags(ExportSettings& settings);
Flag unit_flag(std::optional<Unit>& unit);

}  // namespace fairshell
