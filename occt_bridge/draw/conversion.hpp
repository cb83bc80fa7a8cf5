// The shapes that the plugin makes.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <DBRep_DrawableShape.hxx>

#include "fairshell/occt/make_shape.hpp"

namespace fairshell {

/// What Fairshell knows of a shape besides its geometry.
struct ShapeFacts {
  Report report;
  std::vector<NamedShape> parts;
  std::optional<Unit> unit = {};
  /// As Mesh::first_number.
  int first_number = 0;
};

/// A shape variable that follows the edits to a mesh, until the variable is set to something else.
struct Conversion {
  /// Makes a new builder, or edits the present one.
  using Step = std::function<void(Conversion&)>;

  /// The builder, which is made again from the steps if it was dropped.
  MakeShape& restored_maker();

  std::string variable;
  Options options;
  /// Those that were accepted, of which the first makes the builder. Repeating them is the only way
  /// to take back an edit, since the surface depends on the order of its local edits.
  std::vector<Step> steps = {};
  std::unique_ptr<MakeShape> maker = {};
};

/// An ordinary shape to every other command: it has no run-time type of its own in Open CASCADE.
class MadeShape : public DBRep_DrawableShape {
 public:
  MadeShape(const TopoDS_Shape& shape, ShapeFacts known, std::shared_ptr<Conversion> origin = {});

  /// Null unless the variable holds one.
  static const MadeShape* find(const std::string& variable);

  const ShapeFacts facts;
  const std::shared_ptr<Conversion> conversion;
};

/// Builds with Draw's progress bar and break key. Throws Error.
void build_in_draw(Draw_Interpretor& draw, ShapeMaker& maker);

/// Throws ErrorCode::invalid_option if Draw does not take the variable.
void set_variable(const std::string& variable, const Handle(Draw_Drawable3D) & value);

}  // namespace fairshell
