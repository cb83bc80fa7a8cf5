#include "fairshell/occt/detail/occt_call.hpp"

#include <exception>

#include <BRep_Builder.hxx>
#include <Message_ProgressIndicator.hxx>
#include <TopoDS_Compound.hxx>

namespace fairshell {
namespace {

/// Holds back what the callback throws, since Open CASCADE reports progress from destructors.
class ProgressRelay : public Message_ProgressIndicator {
 public:
  explicit ProgressRelay(const Progress& progress) : progress_(progress) {}

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  bool UserBreak() override { return failure_ != nullptr; }

  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {
    // Finer than any progress bar, yet it spares the callback a call for every face.
    constexpr double least_step = 0.002;
    if (failure_ || GetPosition() < shown_ + least_step) return;
    shown_ = GetPosition();
    try {
      progress_.report(shown_);
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  Progress progress_;
  double shown_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

TopoDS_Shape one_shape(const std::vector<TopoDS_Shape>& shapes) {
  if (shapes.size() == 1) return shapes[0];
  TopoDS_Compound compound;
  BRep_Builder().MakeCompound(compound);
  for (const TopoDS_Shape& shape : shapes) BRep_Builder().Add(compound, shape);
  return compound;
}

void with_occt_progress(const Progress& progress,
                        const std::function<void(const Message_ProgressRange&)>& work) {
  progress.report(0);
  const Handle(ProgressRelay) relay = new ProgressRelay(progress);
  try {
    work(relay->Start());
  } catch (...) {
    // An algorithm that was told to stop may well fail for it.
    relay->rethrow();
    throw;
  }
  relay->rethrow();
}

}  // namespace fairshell
