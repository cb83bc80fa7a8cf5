#include "cli/run.hpp"

#include <algorithm>
#include <iostream>

#include "cli/summary.hpp"
#include "commands/records.hpp"
#include "fairshell/occt/detail/writers.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/stopwatch.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {

Flag report_flag(std::string& file) {
  return text_flag("report", "FILE", "Write what was measured as JSON; - is standard output.",
                   file);
}

FlagGroup run_flags(RunSettings& settings) {
  Flag quiet = switch_flag("quiet", "Print only warnings and errors.", settings.quiet, true);
  quiet.letter = "q";
  return {"Messages",
          {report_flag(settings.report_file),
           switch_flag("strict", "Exit with status 3 if there is a warning about the surface.",
                       settings.strict, true),
           quiet}};
}

FlagGroup shape_output_flags(ExportSettings& settings) {
  const auto add_file = [&settings](const std::string& file) {
    shape_format(file);
    settings.files.push_back(file);
  };
  FlagGroup group{"Output", export_flags(settings)};
  group.flags.insert(group.flags.begin(),
                     {"output",
                      "OUT",
                      "A .step, .stp, .iges, .igs, .brep or .stl file. May be repeated.",
                      add_file,
                      {},
                      "o",
                      Occurs::at_least_once});
  return group;
}

bool is_shape_file(const std::string& file) {
  try {
    return shape_format(file) != ShapeFormat::stl;
  } catch (const Error&) {
    return false;
  }
}

void concerning(const std::string& file, const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    throw Error(error.code(), file + ": " + error.what());
  }
}

void write_shapes(ShapeMaker& maker, const ExportSettings& settings, Unit unit,
                  const PendingOutputs& outputs, const Progress& progress) {
  const std::vector<NamedShape> parts =
      settings.name.empty() ? maker.Parts()
                            : std::vector<NamedShape>{{settings.name, maker.Shape()}};
  ExportOptions options = settings.options;
  options.unit = unit;
  const double share = 1.0 / static_cast<double>(settings.files.size());
  double done = 0;
  for (const std::string& file : settings.files) {
    write_parts(parts, outputs[file], options, progress.part(done, done + share));
    done += share;
  }
}

Outcome outcome_for(const std::string& file, const Mesh& mesh, const Options& options, Unit unit) {
  return {file + ": " + counted(mesh.points.count(), "vertex", "vertices") + ", " +
              counted(mesh.faces.count(), "face") + "; method " +
              name_of(options.method, method_choices),
          {},
          unit,
          mesh.first_number};
}

Outcome outcome_for(const HeightSamples& samples, const HeightOptions& options, Unit unit) {
  return {samples.file + ": " + counted(static_cast<long long>(samples.points.size()), "point") +
              (options.tension > 0 ? "; tension " + to_text(options.tension)
                                   : "; scheme " + name_of(options.scheme, scheme_choices)),
          {},
          unit};
}

Run::Run(RunSettings settings, std::vector<std::string> outputs,
         const std::vector<std::string>& inputs)
    : settings_(std::move(settings)), outputs_(std::move(outputs)), line_(!settings_.quiet) {
  if (settings_.report_file != "-") outputs_.push_back(settings_.report_file);
  outputs_.erase(std::remove(outputs_.begin(), outputs_.end(), ""), outputs_.end());
  check_outputs(outputs_, inputs);
  Progress(progress()).part(0, 1, "reading").report(0);
}

ExitStatus Run::finish(Outcome outcome, int threads, const Writer& write) {
  outcome.report.seconds.insert(outcome.report.seconds.begin(), {"read", reading_seconds_});
  commit(outcome, threads, write);
  const std::vector<Warning>& warnings = outcome.report.warnings;
  std::cerr << (settings_.quiet ? warning_lines(warnings, Severity::input) : summary(outcome));
  const bool faulty = std::any_of(warnings.begin(), warnings.end(), [](const Warning& warning) {
    return warning.severity == Severity::surface;
  });
  return settings_.strict && faulty ? ExitStatus::faulty_surface : ExitStatus::done;
}

double Run::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Run::commit(Outcome& outcome, int threads, const Writer& write) {
  PendingOutputs files(outputs_);
  const ProgressCallback callback = line_.between(making_share, 1);
  Stopwatch stopwatch(outcome.report);
  with_threads(threads, [&] { write(files, Progress(callback).part(0, 1, "writing")); });
  stopwatch.lap("write");
  line_.clear();

  const auto json = [&] { return json_text(outcome.report, outcome.first_number, outcome.shift); };
  if (settings_.report_file == "-") {
    print(json());
  } else if (!settings_.report_file.empty()) {
    files[settings_.report_file].write(json());
  }
  files.commit();
}

std::string Run::summary(const Outcome& outcome) const {
  return outcome.heading + '\n' + report_lines(outcome.report, outcome.unit) +
         (outcome.shift ? shift_line(*outcome.shift, outcome.unit) : "") +
         summary_line("wrote", joined(outputs_, ", ") + " after " + rounded(seconds()) + " s") +
         warning_lines(outcome.report.warnings) +
         (outcome.hint.empty() ? "" : "hint: " + outcome.hint + '\n');
}

}  // namespace fairshell
