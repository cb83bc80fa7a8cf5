#include "draw/drawable_mesh.hpp"

#include <algorithm>

#include <Draw.hxx>
#include <Draw_Display.hxx>

#include "commands/values.hpp"
#include "draw/tcl.hpp"
#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

DrawableMesh& DrawableMesh::named(const std::string& variable) {
  auto* mesh = dynamic_cast<DrawableMesh*>(Draw::GetExisting(variable.c_str()).get());
  if (mesh == nullptr) reject(variable + " is not a mesh; make one with fsread or fsmesh");
  return *mesh;
}

VertexId DrawableMesh::vertex(const std::string& number) const {
  const int first = mesh_.first_number;
  return VertexId(read_integer(number, first, first + mesh_.points.count() - 1) - first);
}

Conversion::Step DrawableMesh::first_step() const {
  return [mesh = mesh_, normals = normals_](Conversion& conversion) {
    conversion.maker = std::make_unique<MakeShape>(mesh, conversion.options);
    for (const auto& [v, normal] : normals) conversion.maker->SetNormal(v, normal);
  };
}

void DrawableMesh::publish(const std::shared_ptr<Conversion>& conversion) const {
  MakeShape& maker = *conversion->maker;
  ShapeFacts facts{maker.GetReport(), maker.Parts(), mesh_.unit, mesh_.first_number};
  set_variable(conversion->variable, new MadeShape(maker.Shape(), std::move(facts), conversion));
  show_warnings(maker.GetReport());
}

void DrawableMesh::convert(Draw_Interpretor& draw, const std::string& variable, Options options) {
  const auto conversion = std::make_shared<Conversion>(Conversion{variable, std::move(options)});
  conversion->steps = {first_step()};
  conversion->steps[0](*conversion);
  build_in_draw(draw, *conversion->maker);
  conversions_.push_back(conversion);
  // The shape may take this mesh's own variable.
  const Handle(Draw_Drawable3D) kept_alive = this;
  publish(conversion);
}

void DrawableMesh::follow(Draw_Interpretor& draw, Conversion& conversion, const Step& step,
                          std::vector<Conversion*>& changed) const {
  // Only a builder that has a shape can refuse an edit: any other takes it as part of its input.
  conversion.restored_maker().Build();
  if (!conversion.maker->IsDone()) {
    // It refuses an edit that was made while it was out of scope, so it starts from the mesh.
    conversion.steps.clear();
    first_step()(conversion);
  }
  const MakeShape* const built = conversion.maker->IsDone() ? conversion.maker.get() : nullptr;
  changed.push_back(&conversion);
  step(conversion);
  const bool had_shape = conversion.maker.get() == built;
  try {
    build_in_draw(draw, *conversion.maker);
  } catch (const Error& error) {
    if (had_shape && error.code() != ErrorCode::cancelled) {
      // It has dropped the edit itself, and keeps its faces.
      conversion.maker->Build();
      changed.pop_back();
    }
    throw;
  }
}

void DrawableMesh::update_shapes(Draw_Interpretor& draw, const Step& step,
                                 const std::function<void()>& undo) {
  conversions_.erase(std::remove_if(conversions_.begin(), conversions_.end(),
                                    [](const auto& link) { return link.expired(); }),
                     conversions_.end());
  std::vector<std::shared_ptr<Conversion>> in_scope;
  std::vector<std::shared_ptr<Conversion>> out_of_scope;
  for (const auto& link : conversions_) {
    const std::shared_ptr<Conversion> conversion = link.lock();
    const MadeShape* shape = MadeShape::find(conversion->variable);
    const bool found = shape != nullptr && shape->conversion == conversion;
    (found ? in_scope : out_of_scope).push_back(conversion);
  }
  std::vector<Conversion*> changed;
  try {
    for (const auto& conversion : in_scope) follow(draw, *conversion, step, changed);
  } catch (...) {
    undo();
    for (Conversion* conversion : changed) {
      conversion->maker.reset();
      if (conversion->steps.empty()) conversion->steps = {first_step()};
    }
    throw;
  }
  for (const auto& conversion : out_of_scope) {
    if (conversion->maker) step(*conversion);
    conversion->steps.push_back(step);
  }
  for (const auto& conversion : in_scope) {
    conversion->steps.push_back(conversion->steps.empty() ? first_step() : step);
  }
  for (const auto& conversion : in_scope) publish(conversion);
  Draw::Repaint();
}

void DrawableMesh::move_vertex(Draw_Interpretor& draw, VertexId v, const Point& position) {
  // Vertices in one place move as one, or the next conversion would find a torn seam. That is
  // within the share of the diagonal at which repair welds by default.
  constexpr double same_place_ratio = 1e-6;
  const IdVector<VertexId, Point> old = mesh_.points;
  const double reach = same_place_ratio * bounding_box(old).diagonal().stableNorm();
  std::vector<VertexId> moved;
  for (const VertexId other : old.ids()) {
    if (other != v && !((old[other] - old[v]).norm() <= reach)) continue;
    mesh_.points[other] = position;
    moved.push_back(other);
  }
  const auto step = [moved, position](Conversion& conversion) {
    for (const VertexId vertex : moved) conversion.maker->MoveVertex(vertex, to_occt(position));
  };
  update_shapes(draw, step, [&] { mesh_.points = old; });
}

void DrawableMesh::set_normal(Draw_Interpretor& draw, VertexId v,
                              const std::optional<gp_Dir>& normal) {
  const Normals old = normals_;
  normals_.erase(v);
  if (normal) normals_.emplace(v, *normal);
  update_shapes(
      draw, [v, normal](Conversion& conversion) { conversion.maker->SetNormal(v, normal); },
      [&] { normals_ = old; });
}

void DrawableMesh::replace(Draw_Interpretor& draw, Mesh mesh) {
  std::swap(mesh_, mesh);
  const Step start = first_step();
  update_shapes(draw, start, [&] { std::swap(mesh_, mesh); });
  for (const auto& link : conversions_) {
    if (const auto conversion = link.lock()) conversion->steps = {start};
  }
}

void DrawableMesh::DrawOn(Draw_Display& display) const {
  display.SetColor(Draw_or);
  for (const FaceId f : mesh_.faces.ids()) {
    const FaceList::Loop loop = mesh_.faces[f];
    for (int k = 0; k < loop.size(); ++k) {
      display.Draw(to_occt(mesh_.points[loop[k]]),
                   to_occt(mesh_.points[loop[(k + 1) % loop.size()]]));
    }
  }
  display.SetColor(Draw_magenta);
  for (const Crease& crease : mesh_.creases) {
    display.Draw(to_occt(mesh_.points[crease.from]), to_occt(mesh_.points[crease.to]));
  }
}

void DrawableMesh::Dump(Standard_OStream& stream) const {
  stream << obj_text(mesh_);
}

}  // namespace fairshell
