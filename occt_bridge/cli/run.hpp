// What the commands that make a surface have in common, from their flags to their last word.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/outputs.hpp"
#include "cli/progress_line.hpp"
#include "commands/option_flags.hpp"
#include "fairshell/occt/make_shape.hpp"

namespace fairshell {

struct RunSettings {
  /// "-" means standard output.
  std::string report_file;
  bool strict = false;
  bool quiet = false;
};

Flag report_flag(std::string& file);
FlagGroup run_flags(RunSettings& settings);

/// -o and the flags for writing shapes.
FlagGroup shape_output_flags(ExportSettings& settings);

/// Whether the name is that of a STEP, IGES or BREP file.
bool is_shape_file(const std::string& file);

/// Gives the Error that `work` throws the name of the file that it concerns.
void concerning(const std::string& file, const std::function<void()>& work);

/// Writes the settings' files, which are among the outputs.
void write_shapes(ShapeMaker& maker, const ExportSettings& settings, Unit unit,
                  const PendingOutputs& outputs, const Progress& progress);

struct Outcome {
  /// The summary's first line.
  std::string heading;
  Report report;
  Unit unit = Unit::millimetre;
  /// As Mesh::first_number.
  int first_number = 0;
  /// A line of advice, if there is any.
  std::string hint = {};
  /// What --centre added to every point.
  std::optional<Vector> shift = {};
};

/// All but the report, the hint and the shift.
Outcome outcome_for(const std::string& file, const Mesh& mesh, const Options& options, Unit unit);
Outcome outcome_for(const HeightSamples& samples, const HeightOptions& options, Unit unit);

class Run {
 public:
  using Writer = std::function<void(const PendingOutputs&, const Progress&)>;

  /// Checks the outputs before any long work is done. Empty names are passed over.
  Run(RunSettings settings, std::vector<std::string> outputs,
      const std::vector<std::string>& inputs);

  void end_reading() { reading_seconds_ = seconds(); }
  /// For the work between reading and writing.
  ProgressCallback progress() { return line_.between(0, making_share); }

  /// Writes all outputs and the report, or none, and then prints the summary.
  ExitStatus finish(Outcome outcome, int threads, const Writer& write);

 private:
  static constexpr double making_share = 0.5;

  double seconds() const;
  void commit(Outcome& outcome, int threads, const Writer& write);
  std::string summary(const Outcome& outcome) const;

  RunSettings settings_;
  std::vector<std::string> outputs_;
  ProgressLine line_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double reading_seconds_ = 0;
};

}  // namespace fairshell
