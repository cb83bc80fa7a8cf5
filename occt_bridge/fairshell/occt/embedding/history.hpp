#pragma once

#include <NCollection_IndexedMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>

namespace fairshell {

/// What an edit did to the parts of a shape. It costs nothing until it is asked.
class EditHistory {
 public:
  enum class Change {
    updated,  ///< Parts were replaced where they stood.
    rebuilt,
  };

  EditHistory(TopoDS_Shape before, TopoDS_Shape after, Change change)
      : before_(std::move(before)), after_(std::move(after)), change_(change) {}

  /// Null unless another part took this one's place.
  TopoDS_Shape replacement(const TopoDS_Shape& old);
  bool is_deleted(const TopoDS_Shape& old);

 private:
  using Parts = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

  /// 0 if it was no part of the shape.
  int number_of(const TopoDS_Shape& old);

  TopoDS_Shape before_;
  TopoDS_Shape after_;
  Change change_;
  Parts old_parts_;
  Parts new_parts_;
};

}  // namespace fairshell
