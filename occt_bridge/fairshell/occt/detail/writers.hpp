// The writer of each format, behind write_parts().
#pragma once

#include <ostream>

#include "fairshell/io/output_file.hpp"
#include "fairshell/occt/exchange.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/progress.hpp"

class Interface_FloatWriter;

namespace fairshell {

namespace limits {

/// Open CASCADE holds the whole file in memory, at about a kilobyte for each control point.
inline constexpr Limit step_poles{10'000'000, "control points in one STEP file",
                                  "use the packed layout, a coarser mesh, or write BREP"};
/// IGES numbers its lines with seven digits.
inline constexpr Limit iges_poles{3'000'000, "control points in one IGES file",
                                  "use the packed layout, a coarser mesh, or write STEP"};

}  // namespace limits

/// As the public write_parts(), but leaves it to the caller to commit the file.
void write_parts(const std::vector<NamedShape>& parts, const OutputFile& file,
                 const ExportOptions& options, const Progress& progress);

/// What a format's writer is given. There is at least one part, and none is null.
struct Export {
  const std::vector<NamedShape>& parts;
  const ExportOptions& options;
  /// The file's name without its folder, in UTF-8.
  std::string file_name;
  std::ostream& stream;
  Progress progress;

  /// The only part, or a compound of all.
  TopoDS_Shape whole() const;
  /// Sets 13 significant digits, or 16 where coordinates are so large that the tolerance needs
  /// them.
  void choose_digits(Interface_FloatWriter& numbers) const;
};

void write_step(const Export& job);
void write_iges(const Export& job);
void write_stl(const Export& job);

/// The characters of UTF-8 text. A byte that is not part of one stands for itself, as in Latin-1.
std::u32string code_points(const std::string& text);

}  // namespace fairshell
