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

void DrawableMesh::restart(Conversion& conversion) const {
  conversion.maker = std::make_unique<MakeShape>(mesh_, conversion.options);
  for (const auto& [v, normal] : normals_) conversion.maker->SetNormal(v, normal);
}

void DrawableMesh::publish(const std::shared_ptr<Conversion>& conversion) const {
  MakeShape& maker = *conversion->maker;
  ShapeFacts facts{maker.GetReport(), maker.Parts(), mesh_.unit, mesh_.first_number};
  set_variable(conversion->variable, new MadeShape(maker.Shape(), std::move(facts), conversion));
  show_warnings(maker.GetReport());
}

void DrawableMesh::convert(Draw_Interpretor& draw, const std::string& variable, Options options) {
  const auto conversion = std::make_shared<Conversion>(Conversion{variable, std::move(options)});
  restart(*conversion);
  build_in_draw(draw, *conversion->maker);
  conversions_.push_back(conversion);
  // The shape may take this mesh's own variable.
  const Handle(Draw_Drawable3D) kept_alive = this;
  publish(conversion);
}

void DrawableMesh::update_shapes(Draw_Interpretor& draw, const Tell& tell,
                                 const std::function<void()>& undo) {
  conversions_.erase(std::remove_if(conversions_.begin(), conversions_.end(),
                                    [](const auto& link) { return link.expired(); }),
                     conversions_.end());
  std::vector<std::shared_ptr<Conversion>> in_scope;
  try {
    for (const auto& link : conversions_) {
      const std::shared_ptr<Conversion> conversion = link.lock();
      tell(*conversion);
      const MadeShape* shape = MadeShape::find(conversion->variable);
      if (shape == nullptr || shape->conversion != conversion) continue;
      build_in_draw(draw, *conversion->maker);
      in_scope.push_back(conversion);
    }
  } catch (...) {
    undo();
    for (const auto& link : conversions_) restart(*link.lock());
    throw;
  }
  for (const auto& conversion : in_scope) publish(conversion);
  Draw::Repaint();
}

void DrawableMesh::move_vertex(Draw_Interpretor& draw, VertexId v, const Point& position) {
  // Vertices in one place move as one, or the next conversion would find a torn seam.
  const IdVector<VertexId, Point> old = mesh_.points;
  const double reach = 1e-6 * bounding_box(old).diagonal().stableNorm();
  std::vector<VertexId> moved;
  for (const VertexId other : old.ids()) {
    if (other != v && !((old[other] - old[v]).norm() <= reach)) continue;
    mesh_.points[other] = position;
    moved.push_back(other);
  }
  const auto tell = [&](Conversion& conversion) {
    for (const VertexId vertex : moved) conversion.maker->MoveVertex(vertex, to_occt(position));
  };
  update_shapes(draw, tell, [&] { mesh_.points = old; });
}

void DrawableMesh::set_normal(Draw_Interpretor& draw, VertexId v,
                              const std::optional<gp_Dir>& normal) {
  const Normals old = normals_;
  normals_.erase(v);
  if (normal) normals_.emplace(v, *normal);
  update_shapes(
      draw, [&](Conversion& conversion) { conversion.maker->SetNormal(v, normal); },
      [&] { normals_ = old; });
}

void DrawableMesh::replace(Draw_Interpretor& draw, Mesh mesh) {
  std::swap(mesh_, mesh);
  update_shapes(
      draw, [&](Conversion& conversion) { restart(conversion); }, [&] { std::swap(mesh_, mesh); });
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
