#include "fairshell/pipeline/model.hpp"

#include "fairshell/g1/method.hpp"
#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/pipeline/measure.hpp"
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
      run_method(job(progress.part(0.1, 0.8, "solving")));
      stopwatch.lap("surface");
      measure(surface, job(progress.part(0.8, 1, "checking")));
      warn_of_faults(job());
      stopwatch.lap("checks");
    });
  }

  Job job(const Progress& progress = {}) { return {input, mesh, options, report, progress}; }

  void run_method(const Job& job) {
    if (options.method != Method::g1) throw Error(ErrorCode::unsupported_feature, "no such method");
    interpolant = g1::interpolate(job);
    surface = interpolant->surface();
  }

  Mesh input;
  Options options;
  Report report;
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
  Mesh input = state_->input;
  Options options = state_->options;
  for (const auto& [vertex, position] : edit.moves) input.points.at(vertex.index()) = position;
  for (const auto& normal : edit.normals) options.constraints.vertex_normals.push_back(normal);
  state_ = std::make_unique<State>(std::move(input), std::move(options), progress);
  return std::nullopt;
}

}  // namespace fairshell
