#include "fairshell/pipeline/model.hpp"

#include "fairshell/g1/method.hpp"
#include "fairshell/interpolation/method.hpp"
#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/pipeline/edit.hpp"
#include "fairshell/pipeline/measure.hpp"
#include "fairshell/pipeline/validation.hpp"
#include "fairshell/repair/prepare.hpp"
#include "fairshell/subdivision/limit_surface.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/stopwatch.hpp"
#include "fairshell/thin_plate/thin_plate_surface.hpp"

namespace fairshell {

struct Model::State {
  State(Mesh input_mesh, Options choices, const Progress& progress)
      : input(std::move(input_mesh)), options(std::move(choices)) {
    validate(options, input);
    with_threads(options.threads, [&] {
      Stopwatch stopwatch(report);
      progress.part(0, 0.1, "repairing").report(0);
      mesh = prepare_mesh(input, options, report);
      stopwatch.lap("repair");
      run_method(job(progress.part(0.1, 0.8, "solving")));
      stopwatch.lap("surface");
      measure(surface, job(progress.part(0.8, 1, "checking")));
      lasting_warnings = report.warnings.size();
      warn_of_faults(surface, job());
      stopwatch.lap("checks");
    });
  }

  Job job(const Progress& progress = {}) { return {input, mesh, options, report, progress}; }

  void run_method(const Job& job) {
    switch (options.method) {
      case Method::g1:
        interpolant = g1::interpolate(job, surface);
        break;
      case Method::fair:
      case Method::similar:
      case Method::direct: {
        interpolation::Interpolant solved = interpolation::interpolate(job);
        surface = std::move(solved.surface);
        control = std::move(solved.control);
        break;
      }
      case Method::limit:
        surface = limit_surface(job);
        control = mesh.cage;
        break;
      case Method::thin_plate:
        surface = thin_plate_surface(job);
        break;
    }
  }

  std::vector<FaceId> change_locally(const std::vector<g1::VertexChange>& changes) {
    report.seconds.clear();
    Stopwatch stopwatch(report);
    edit_cage(changes, mesh);
    std::vector<FaceId> faces = g1::follow(job(), changes, *interpolant, surface);
    stopwatch.lap("surface");
    report.warnings.resize(lasting_warnings);
    measure_again(surface, faces, job());
    warn_of_faults(surface, job());
    stopwatch.lap("checks");
    return faces;
  }

  Mesh input;
  Options options;
  Report report;
  /// Those after this many speak of faults that an edit may mend.
  std::size_t lasting_warnings = 0;
  PreparedMesh mesh;
  PatchSurface surface;
  std::optional<Cage> control;
  /// Kept for edits.
  std::unique_ptr<g1::Interpolant> interpolant;
};

Model::Model(Mesh input, Options options, const Progress& progress)
    : state_(std::make_unique<State>(std::move(input), std::move(options), progress)) {}

Model::Model(Model&& other) noexcept = default;
Model& Model::operator=(Model&& other) noexcept = default;
Model::~Model() = default;

const Mesh& Model::input() const {
  return state_->input;
}

const Options& Model::options() const {
  return state_->options;
}

const PreparedMesh& Model::mesh() const {
  return state_->mesh;
}

const PatchSurface& Model::surface() const {
  return state_->surface;
}

const Report& Model::report() const {
  return state_->report;
}

std::optional<Mesh> Model::control_mesh() const {
  if (!state_->control) return std::nullopt;
  return to_mesh(*state_->control);
}

std::optional<std::vector<FaceId>> Model::apply(const Edit& edit, const Progress& progress) {
  State& state = *state_;
  const std::vector<g1::VertexChange> changes = changes_to_cage(edit, state.input, state.mesh);
  if (state.interpolant && state.interpolant->can_change(changes)) {
    progress.report(0);  // The last chance to cancel: half an edit could not be undone.
    edit_input(edit, state.mesh.survivor, state.input, state.options);
    std::vector<FaceId> faces;
    with_threads(state.options.threads, [&] { faces = state.change_locally(changes); });
    return faces;
  }
  Mesh input = state.input;
  Options options = state.options;
  edit_input(edit, state.mesh.survivor, input, options);
  state_ = std::make_unique<State>(std::move(input), std::move(options), progress);
  return std::nullopt;
}

}  // namespace fairshell
