#include "fairshell/occt/embedding/history.hpp"

#include <TopExp.hxx>

#include "fairshell/support/assert.hpp"

namespace fairshell {

int EditHistory::number_of(const TopoDS_Shape& old) {
  if (old_parts_.IsEmpty()) {
    TopExp::MapShapes(before_, old_parts_);
    if (change_ == Change::updated) TopExp::MapShapes(after_, new_parts_);
    // An update keeps the structure, so a part's successor has the same number.
    FAIRSHELL_ASSERT(change_ == Change::rebuilt || old_parts_.Extent() == new_parts_.Extent());
  }
  return old_parts_.FindIndex(old);
}

TopoDS_Shape EditHistory::replacement(const TopoDS_Shape& old) {
  const int number = number_of(old);
  if (number == 0 || change_ == Change::rebuilt || new_parts_(number).IsSame(old)) return {};
  return new_parts_(number).Oriented(old.Orientation());
}

bool EditHistory::is_deleted(const TopoDS_Shape& old) {
  return change_ == Change::rebuilt && number_of(old) != 0;
}

}  // namespace fairshell
