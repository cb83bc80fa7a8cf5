#include "fairshell/occt/exchange.hpp"

#include <algorithm>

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
              file.string() + ": the name must end in .step, .stp, .iges, .igs, .brep or .stl");
}

}  // namespace fairshell
