#include "cli/run.hpp"
#include "commands/height_flags.hpp"
#include "commands/placement_flags.hpp"

namespace fairshell {
namespace {

class Heights : public Command {
 public:
  Syntax syntax() override {
    return {
        "heights",
        "Makes one smooth face, or a solid, through the scattered heights in an XYZ or CSV file.",
        {{"POINTS", &points_file_}},
        {shape_output_flags(export_), height_flags(heights_), placement_flags(placement_),
         run_flags(run_)},
        {"fairshell heights samples/hills.csv -o hills.step --base -1 --unit m",
         "fairshell heights samples/hills.csv -o hills.igs --scheme local --smoothing 2"}};
  }

  ExitStatus run() override {
    Run run(run_, export_.files, {points_file_});
    HeightSamples samples = read_heights(points_file_, heights_.columns);
    Outcome outcome = outcome_for(samples, heights_.options, export_.unit_for({}));
    outcome.shift = placement_.place(samples, heights_.options, export_.unit);
    run.end_reading();

    MakeHeightField maker(std::move(samples), heights_.options);
    maker.BuildOrThrow(run.progress());
    outcome.report = maker.GetReport();

    const auto write = [&](const PendingOutputs& files, const Progress& progress) {
      write_shapes(maker, export_, outcome.unit, files, progress);
    };
    return run.finish(outcome, heights_.options.threads, write);
  }

 private:
  std::string points_file_;
  HeightSettings heights_;
  PlacementSettings placement_;
  ExportSettings export_;
  RunSettings run_;
};

}  // namespace

std::unique_ptr<Command> heights_command() {
  return std::make_unique<Heights>();
}

}  // namespace fairshell
