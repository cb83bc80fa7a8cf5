// Calling Open CASCADE with Fairshell's points, lists, errors and progress.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Pnt.hxx>

#include "fairshell/occt/detail/compatibility.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

inline gp_Pnt to_occt(const Point& point) {
  return {point.x(), point.y(), point.z()};
}

inline Point from_occt(const gp_XYZ& xyz) {
  return {xyz.X(), xyz.Y(), xyz.Z()};
}

/// The only shape, or a compound of all.
TopoDS_Shape one_shape(const std::vector<TopoDS_Shape>& shapes);

/// Returns work(). An exception of Open CASCADE's becomes an Error that begins with `what`.
template <class Work>
decltype(auto) guarded(const std::string& what, const Work& work,
                       ErrorCode code = ErrorCode::kernel_failed) {
  try {
    return work();
  } catch (const Standard_Failure& failure) {
    throw Error(code, what + ": Open CASCADE failed with " + failure_text(failure));
  }
}

/// Runs a single-threaded algorithm of Open CASCADE. If the user cancels, it is asked to stop, and
/// this throws once it has.
void with_occt_progress(const Progress& progress,
                        const std::function<void(const Message_ProgressRange&)>& work);

}  // namespace fairshell
