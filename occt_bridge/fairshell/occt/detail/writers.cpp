#include "fairshell/occt/detail/writers.hpp"

#include <algorithm>

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Interface_FloatWriter.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "fairshell/io/text_file.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/size_check.hpp"

namespace fairshell {
namespace {

/// Passes text on in large blocks, whoever flushes, and lets the file's errors through.
class BlockBuffer : public std::streambuf {
 public:
  explicit BlockBuffer(const OutputFile& file) : file_(file), block_(block_bytes, '\0') {
    rewind();
  }

  void drain() {
    file_.write({pbase(), static_cast<std::size_t>(pptr() - pbase())});
    rewind();
  }

 private:
  /// Large enough that the system's calls cost nothing beside the formatting.
  static constexpr std::size_t block_bytes = 1 << 20;

  void rewind() { setp(block_.data(), block_.data() + block_.size()); }

  int_type overflow(int_type c) override {
    drain();
    return c == traits_type::eof() ? traits_type::not_eof(c) : sputc(traits_type::to_char_type(c));
  }

  const OutputFile& file_;
  std::string block_;
};

long long surface_pole_count(const TopoDS_Shape& shape) {
  long long count = 0;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    TopLoc_Location location;
    const Geom_Surface* surface = BRep_Tool::Surface(TopoDS::Face(faces.Current()), location).get();
    if (const auto* bezier = dynamic_cast<const Geom_BezierSurface*>(surface)) {
      count += 1LL * bezier->NbUPoles() * bezier->NbVPoles();
    } else if (const auto* spline = dynamic_cast<const Geom_BSplineSurface*>(surface)) {
      count += 1LL * spline->NbUPoles() * spline->NbVPoles();
    }
  }
  return count;
}

void write_brep(const Export& job) {
  // Draw's restore command needs the first line, and version 1 is the one that all programs read.
  job.stream << "DBRep_DrawableShape\n";
  with_occt_progress(job.progress, [&](const Message_ProgressRange& range) {
    BRepTools::Write(job.whole(), job.stream, false, false, TopTools_FormatVersion_VERSION_1,
                     range);
  });
}

void write_format(ShapeFormat format, const Export& job) {
  switch (format) {
    case ShapeFormat::step:
      limits::step_poles.check(surface_pole_count(job.whole()), "the shape");
      check_written_size(format, job.options, write_step);
      return write_step(job);
    case ShapeFormat::iges:
      limits::iges_poles.check(surface_pole_count(job.whole()), "the shape");
      check_written_size(format, job.options, write_iges);
      return write_iges(job);
    case ShapeFormat::brep:
      return write_brep(job);
    case ShapeFormat::stl:
      return write_stl(job);
  }
}

}  // namespace

void write_parts(const std::vector<NamedShape>& parts, const OutputFile& file,
                 const ExportOptions& options, const Progress& progress) {
  const ShapeFormat format = shape_format(file.target());
  const std::string failure = "cannot write " + path_text(file.target());
  const auto is_empty = [](const NamedShape& part) {
    return part.shape.IsNull() || !TopExp_Explorer(part.shape, TopAbs_VERTEX).More();
  };
  if (parts.empty() || std::any_of(parts.begin(), parts.end(), is_empty)) {
    throw Error(ErrorCode::invalid_option, failure + ": the shape is empty");
  }
  BlockBuffer buffer(file);
  std::ostream stream(&buffer);
  stream.imbue(std::locale::classic());
  stream.exceptions(std::ios::badbit);
  guarded(failure, [&] {
    write_format(format, {parts, options, path_text(file.target().filename()), stream, progress});
  });
  buffer.drain();
  progress.report(1);
}

TopoDS_Shape Export::whole() const {
  std::vector<TopoDS_Shape> shapes;
  for (const NamedShape& part : parts) shapes.push_back(part.shape);
  return one_shape(shapes);
}

void Export::choose_digits(Interface_FloatWriter& numbers) const {
  // Within this distance, 13 digits round by less than a hundredth of the tolerance of 1e-7.
  constexpr double near_origin = 1e4;
  constexpr int decimals = 12;
  numbers.SetDefaults(decimals);
  for (TopExp_Explorer vertices(whole(), TopAbs_VERTEX); vertices.More(); vertices.Next()) {
    if (BRep_Tool::Pnt(TopoDS::Vertex(vertices.Current())).XYZ().Modulus() < near_origin) continue;
    // Dropping trailing zeros would cut numbers this long short.
    numbers.SetFormat("%.15E");
    numbers.SetZeroSuppress(false);
    return;
  }
}

std::u32string code_points(const std::string& text) {
  const auto byte = [&](std::size_t i) -> char32_t {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
  };
  std::u32string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const int more = byte(i) >= 0xF0 ? 3 : byte(i) >= 0xE0 ? 2 : byte(i) >= 0xC2 ? 1 : 0;
    char32_t code = byte(i) & (0x3F >> more);
    int read = 0;
    while (read < more && (byte(i + read + 1) & 0xC0) == 0x80) {
      code = code << 6 | (byte(i + ++read) & 0x3F);
    }
    const bool whole = more > 0 && read == more && code <= 0x10FFFF;
    result.push_back(whole ? code : byte(i));
    if (whole) i += more;
  }
  return result;
}

}  // namespace fairshell
