// The CAD demonstration of Bonneau and Hahmann's figure 13: interpolates the vase, hollows it with
// a solid of revolution, rounds the rim and cuts it in half.
#include <iostream>
#include <string>
#include <vector>

#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <Geom_BSplineCurve.hxx>
#include <TopoDS.hxx>
#include <fairshell/files.hpp>
#include <fairshell/occt/make_shape.hpp>

namespace {

/// Both tools are turned off the planes of symmetry: a seam or a cut that lies in one defeats Open
/// CASCADE at the fillet.
TopoDS_Shape turned(const TopoDS_Shape& tool, double degrees) {
  gp_Trsf turn;
  turn.SetRotation(gp::OZ(), degrees * M_PI / 180);
  return tool.Moved(turn);
}

/// Follows the vase's wall from within, and ends above its top.
TopoDS_Shape cavity() {
  const gp_Pnt poles[] = {{0, 7, 32},   {0, 17, 32},  {0, 28, 47},  {0, 49, 82},
                          {0, 56, 108}, {0, 47, 128}, {0, 25, 138}, {0, 16, 153},
                          {0, 17, 180}, {0, 21, 196}, {0, 26, 210}};
  const double knots[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
  const int multiplicities[] = {4, 1, 1, 1, 1, 1, 1, 1, 4};
  const Handle(Geom_Curve) wall = new Geom_BSplineCurve(
      NCollection_Array1<gp_Pnt>(poles[0], 1, 11), NCollection_Array1<double>(knots[0], 1, 9),
      NCollection_Array1<int>(multiplicities[0], 1, 9), 3);
  BRepBuilderAPI_MakeWire outline(BRepBuilderAPI_MakeEdge(wall).Edge());
  outline.Add(BRepBuilderAPI_MakePolygon(poles[10], {0, 0, 210}, {0, 0, 32}, poles[0]).Wire());
  return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(outline.Wire()).Face(), gp::OZ());
}

TopoDS_Shape hollowed_half(const TopoDS_Shape& vase) {
  BRepAlgoAPI_Cut hollow(vase, turned(cavity(), 210));
  BRepFilletAPI_MakeFillet rounded(hollow.Shape());
  for (const TopoDS_Shape& rim : hollow.SectionEdges()) rounded.Add(2, TopoDS::Edge(rim));
  BRepPrimAPI_MakeBox back(gp_Pnt(-100, 0, -10), gp_Pnt(100, 100, 220));
  return BRepAlgoAPI_Common(rounded.Shape(), turned(back.Shape(), 2));
}

}  // namespace

int main(int count, char** words) try {
  if (count < 3) {
    std::cerr << "Usage: hollow_vase VASE.obj OUT.step [g1|fair] [packed|bezier]\n";
    return 2;
  }
  fairshell::Options options;
  options.layout = fairshell::Layout::packed;
  for (const std::string& word : std::vector<std::string>(words + 3, words + count)) {
    if (word == "fair") options.method = fairshell::Method::fair;
    if (word == "bezier") options.layout = fairshell::Layout::bezier;
  }
  fairshell::MakeShape vase(fairshell::read_mesh(words[1]), options);
  fairshell::write_shape(hollowed_half(vase.Shape()), words[2]);
  return 0;
} catch (const Standard_Failure& failure) {
  std::cerr << failure << '\n';
  return 1;
} catch (const fairshell::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
