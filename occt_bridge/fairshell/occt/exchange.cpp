#include "fairshell/occt/exchange.hpp"

#include <algorithm>

#include "fairshell/io/text_file.hpp"
#include "fairshell/occt/detail/writers.hpp"

namespace fairshell {

ShapeFormat shape_format(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c; });
  if (extension == ".step" || extension == ".stp") return ShapeFormat::step;
  if (extension == ".iges" || extension == ".igs") return ShapeFormat::iges;
  if (extension == ".brep") return ShapeFormat::brep;
  if (extension == ".stl") return ShapeFormat::stl;
  throw Error(ErrorCode::invalid_option,
              path_text(file) + ": the name must end in .step, .stp, .iges, .igs, .brep or .stl");
}

void write_parts(const std::vector<NamedShape>& parts, const std::filesystem::path& file,
                 const ExportOptions& options, const ProgressCallback& progress) {
  shape_format(file);
  OutputFile output(file);
  write_parts(parts, output, options, Progress(progress).part(0, 1, "write"));
  output.commit();
}

void write_shape(const TopoDS_Shape& shape, const std::filesystem::path& file,
                 const ExportOptions& options, const ProgressCallback& progress) {
  write_parts({{path_text(file.stem()), shape}}, file, options, progress);
}

}  // namespace fairshell
