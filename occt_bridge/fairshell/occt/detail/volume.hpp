#pragma once

#include <TopoDS_Shape.hxx>

namespace fairshell {

/// What the faces enclose, negative if they point inward. Unlike BRepGProp, it places its Gauss
/// points span by span, which is exact on untrimmed polynomial faces however many knots they have.
double enclosed_volume(const TopoDS_Shape& shape);

}  // namespace fairshell
