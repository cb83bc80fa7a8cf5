#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include <Draw_Drawable3D.hxx>

#include "draw/conversion.hpp"

namespace fairshell {

/// A mesh as a Draw variable, drawn as its edges. The shapes made from it follow its edits, and an
/// edit that one of them cannot follow is an Error and changes nothing.
class DrawableMesh : public Draw_Drawable3D {
  DEFINE_STANDARD_RTTI_INLINE(DrawableMesh, Draw_Drawable3D)

 public:
  using Normals = std::map<VertexId, gp_Dir>;

  explicit DrawableMesh(Mesh mesh, Normals normals = {})
      : mesh_(std::move(mesh)), normals_(std::move(normals)) {}

  /// These two throw ErrorCode::invalid_option if there is no such thing.
  static DrawableMesh& named(const std::string& variable);
  VertexId vertex(const std::string& number) const;

  const Mesh& mesh() const { return mesh_; }

  void convert(Draw_Interpretor& draw, const std::string& variable, Options options);
  void move_vertex(Draw_Interpretor& draw, VertexId v, const Point& position);
  void set_normal(Draw_Interpretor& draw, VertexId v, const std::optional<gp_Dir>& normal);
  /// For any other change, after which the shapes are made anew.
  void replace(Draw_Interpretor& draw, Mesh mesh);

  void DrawOn(Draw_Display& display) const override;
  Handle(Draw_Drawable3D) Copy() const override { return new DrawableMesh(mesh_, normals_); }
  void Dump(Standard_OStream& stream) const override;
  void Whatis(Draw_Interpretor& draw) const override { draw << "Fairshell mesh"; }

 private:
  using Step = Conversion::Step;

  /// Makes a builder for the mesh as it is now.
  Step first_step() const;
  void publish(const std::shared_ptr<Conversion>& conversion) const;
  /// Has one shape take a step. Lists it in `changed` if its builder may now hold that step.
  void follow(Draw_Interpretor& draw, Conversion& conversion, const Step& step,
              std::vector<Conversion*>& changed) const;
  /// Follows a change that has been made to the mesh, or else calls `undo` and throws.
  void update_shapes(Draw_Interpretor& draw, const Step& step, const std::function<void()>& undo);

  Mesh mesh_;
  Normals normals_;
  std::vector<std::weak_ptr<Conversion>> conversions_;
};

}  // namespace fairshell
