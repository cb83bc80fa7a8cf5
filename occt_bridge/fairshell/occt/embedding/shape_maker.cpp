#include <new>

#include <Message_ProgressScope.hxx>
#include <StdFail_NotDone.hxx>

#include "fairshell/occt/make_shape.hpp"

namespace fairshell {

void ShapeMaker::Build(const Message_ProgressRange& range) {
  Message_ProgressScope scope(range, "Fairshell", 1);
  double done = 0;
  const auto advance = [&](std::string_view stage, double fraction) {
    scope.SetName(TCollection_AsciiString(std::string(stage).c_str()));
    if (fraction > done) scope.Next(fraction - std::exchange(done, fraction));
    return scope.More();
  };
  try {
    BuildOrThrow(advance);
  } catch (const Error& error) {
    failure_ = error;
  }
}

void ShapeMaker::BuildOrThrow(const ProgressCallback& progress) {
  if (IsDone()) return;
  failure_.reset();
  try {
    report_ = Perform(progress);
    Done();
    return;
  } catch (const Error& error) {
    failure_ = error;
  } catch (const std::bad_alloc&) {
    failure_ =
        Error(ErrorCode::limit_exceeded, "out of memory; use fewer faces or a coarser input");
  }
  myShape.Nullify();
  throw Error(*failure_);
}

void ShapeMaker::Invalidate() {
  NotDone();
  failure_.reset();
}

void ShapeMaker::EnsureDone() {
  if (!IsDone() && !failure_) Build();
  if (failure_) throw StdFail_NotDone(failure_->what());
}

const TopoDS_Shape& ShapeMaker::Shape() {
  EnsureDone();
  return myShape;
}

const Report& ShapeMaker::GetReport() {
  EnsureDone();
  return report_;
}

}  // namespace fairshell
