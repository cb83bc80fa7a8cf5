#include <array>
#include <cmath>
#include <cstring>

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/writers.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

using Facet = std::array<Eigen::Vector3f, 3>;

/// Shares of the shape's diagonal. The default is under a pixel when the shape fills a screen.
/// Single precision holds no less than the least, and the triangles would run into the billions.
constexpr double default_deflection_ratio = 5e-4;
constexpr double least_deflection_ratio = 1e-7;

constexpr std::size_t stl_header_bytes = 80;

double stl_deflection(const TopoDS_Shape& shape, const ExportOptions& options) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box, false);
  const double diagonal = std::sqrt(box.SquareExtent());
  const double deflection = options.stl_deflection.value_or(default_deflection_ratio * diagonal);
  const double least = least_deflection_ratio * diagonal;
  if (!std::isfinite(deflection) || deflection < least) {
    throw Error(ErrorCode::invalid_option, "the STL deflection must be at least " + to_text(least));
  }
  return deflection;
}

/// A copy, because Open CASCADE keeps triangles in the faces.
TopoDS_Shape triangulated_copy(const Export& job) {
  TopoDS_Shape shape = BRepBuilderAPI_Copy(job.whole(), false).Shape();
  IMeshTools_Parameters parameters;
  parameters.Deflection = stl_deflection(shape, job.options);
  with_occt_progress(job.progress.part(0, 0.95), [&](const Message_ProgressRange& range) {
    const BRepMesh_IncrementalMesh mesher(shape, parameters, range);
  });
  return shape;
}

void add_facets(const TopoDS_Face& face, std::vector<Facet>& facets) {
  TopLoc_Location location;
  const Handle(Poly_Triangulation)& mesh = BRep_Tool::Triangulation(face, location);
  if (mesh.IsNull()) {
    const gp_Pnt place =
        BRep_Tool::Pnt(TopoDS::Vertex(TopExp_Explorer(face, TopAbs_VERTEX).Current()));
    throw Error(ErrorCode::kernel_failed,
                "Open CASCADE cannot triangulate the face at " + to_text(from_occt(place.XYZ())));
  }
  for (int t = 1; t <= mesh->NbTriangles(); ++t) {
    Facet facet;
    for (int k = 0; k < 3; ++k) {
      const gp_Pnt node = mesh->Node(mesh->Triangle(t).Value(k + 1)).Transformed(location);
      facet[k] = from_occt(node.XYZ()).cast<float>();
    }
    if (face.Orientation() == TopAbs_REVERSED) std::swap(facet[1], facet[2]);
    if (facet[0] != facet[1] && facet[1] != facet[2] && facet[2] != facet[0]) {
      facets.push_back(facet);
    }
  }
}

void append_little_endian(std::string& bytes, std::uint32_t value) {
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(value >> shift);
}

void append_vector(std::string& bytes, const Eigen::Vector3f& vector) {
  for (const float coordinate : vector) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &coordinate, sizeof bits);
    append_little_endian(bytes, bits);
  }
}

}  // namespace

void write_stl(const Export& job) {
  std::vector<Facet> facets;
  for (TopExp_Explorer faces(triangulated_copy(job), TopAbs_FACE); faces.More(); faces.Next()) {
    add_facets(TopoDS::Face(faces.Current()), facets);
  }
  if (facets.empty()) throw Error(ErrorCode::invalid_option, "STL needs a shape with faces");

  std::string bytes = "Binary STL from Fairshell";
  bytes.resize(stl_header_bytes, ' ');
  append_little_endian(bytes, facets.size());
  job.stream << bytes;
  for (const Facet& facet : facets) {
    bytes.clear();
    append_vector(bytes, (facet[1] - facet[0]).cross(facet[2] - facet[0]).stableNormalized());
    for (const Eigen::Vector3f& corner : facet) append_vector(bytes, corner);
    bytes.append(2, '\0');
    job.stream << bytes;
  }
}

}  // namespace fairshell
