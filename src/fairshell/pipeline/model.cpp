#include "fairshell/pipeline/model.hpp"

#include "fairshell/mesh/reach.hpp"
#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/pipeline/edit.hpp"
#include "fairshell/pipeline/hints.hpp"
#include "fairshell/pipeline/measure.hpp"
#include "fairshell/pipeline/methods.hpp"
#include "fairshell/pipeline/validation.hpp"
#include "fairshell/repair/prepare.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/stopwatch.hpp"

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
      result = description_of(options.method).run(job(progress.part(0.1, 0.8, "solving")));
      stopwatch.lap("surface");
      measure(result.surface, job(progress.part(0.8, 1, "checking")));
      add_hints(result.surface, job());
      lasting_warnings = report.warnings.size();
      warn_of_faults(result.surface, job());
      check_lips(result.surface, all_faces(result.surface.topology), lips, job());
      stopwatch.lap("checks");
    });
  }

  Job job(const Progress& progress = {}) { return {input, mesh, options, report, progress}; }

  std::vector<FaceId> change_locally(const std::vector<VertexChange>& changes) {
    report.seconds.clear();
    Stopwatch stopwatch(report);
    edit_cage(changes, mesh);
    std::vector<FaceId> faces = result.editor->follow(job(), changes, result.surface);
    stopwatch.lap("surface");
    report.warnings.resize(lasting_warnings);
    measure_again(result.surface, faces, job());
    warn_of_faults(result.surface, job());
    check_lips(result.surface, faces, lips, job());
    stopwatch.lap("checks");
    return faces;
  }

  Mesh input;
  Options options;
  Report report;
  /// Those after this many speak of faults that an edit may mend.
  std::size_t lasting_warnings = 0;
  /// By the faces of the surface.
  std::vector<Fold> lips;
  PreparedMesh mesh;
  MethodResult result;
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
  return state_->result.surface;
}

const Report& Model::report() const {
  return state_->report;
}

std::optional<Mesh> Model::control_mesh() const {
  if (!state_->result.control) return std::nullopt;
  return to_mesh(*state_->result.control);
}

std::optional<std::vector<FaceId>> Model::apply(const Edit& edit, const Progress& progress) {
  State& state = *state_;
  const std::vector<VertexChange> changes = changes_to_cage(edit, state.input, state.mesh);
  if (state.result.editor && state.result.editor->can_follow(changes)) {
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
