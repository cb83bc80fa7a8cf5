// Scattered heights, from which thin-plate subdivision makes one smooth face.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "fairshell/options.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// The height z over the place (x, y).
struct HeightSample {
  Point position;
  /// Its line in the file, for messages. Without one they count the samples from 1.
  int line = 0;
};

struct HeightSamples {
  std::vector<HeightSample> points;
  /// Names the result.
  std::string name;
  /// Names the file in messages.
  std::string file;
  /// What the reader chose or passed over. These reach the report.
  std::vector<Warning> warnings;
};

/// Each is a name in the file's header, in any letter case, or a number counted from 1.
struct HeightColumns {
  std::string x;
  std::string y;
  std::string z;
};

/// Reads XYZ or CSV text with any common separator, decimal mark and encoding. Without `columns`
/// they are found by their names or their order. Throws an Error that names the line.
HeightSamples read_heights(const std::filesystem::path& file,
                           const std::optional<HeightColumns>& columns = {});

struct HeightOptions {
  ThinPlateScheme scheme = ThinPlateScheme::exact;
  /// `quad` and `packed` both make the surface one face.
  Layout layout = Layout::packed;
  /// How far the face may lie from the scheme's limit, in model units. By default 1e-4 of the
  /// samples' bounding-box diagonal.
  std::optional<double> tolerance;
  /// For noisy data: the wavelength, in model units, of a ripple that is damped to half its height.
  /// Shorter ones all but vanish. At 0 the face passes through every sample.
  double smoothing = 0;
  /// Closes the face into a solid, with walls down to a floor at this height.
  std::optional<double> base;
  /// As Options::threads.
  int threads = 0;
  /// From 0, the thin plate, to below 1. More tension pulls the face taut like a membrane, so that
  /// it overshoots less beside steps. Above 0 the scheme and the tolerance play no part.
  double tension = 0;
};

}  // namespace fairshell
