#include <fstream>

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <STEPControl_Reader.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include "fairshell/io/text_file.hpp"
#include "fairshell/occt/detail/exchange_session.hpp"
#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/exchange.hpp"

namespace fairshell {
namespace {

[[noreturn]] void refuse_shape_file(const std::filesystem::path& file, const std::string& fault,
                                    ErrorCode code = ErrorCode::malformed_file) {
  throw Error(code, path_text(file) + ": " + fault);
}

std::ifstream open_shape_file(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream || (stream.peek() == EOF && stream.bad())) {
    refuse_shape_file(file, std::generic_category().message(errno), ErrorCode::unreadable_file);
  }
  if (stream.eof()) refuse_shape_file(file, "the file is empty");
  return stream;
}

/// The last line that is not blank.
std::string last_line(std::ifstream& stream) {
  // Room for the padding with which some programs fill their last block.
  constexpr std::streamoff tail_size = 4096;
  const std::streamoff size = stream.seekg(0, std::ios::end).tellg();
  std::string tail(std::min(size, tail_size), '\0');
  stream.seekg(size - static_cast<std::streamoff>(tail.size())).read(tail.data(), tail.size());
  stream.seekg(0);
  tail.erase(tail.find_last_not_of(std::string(" \t\r\n\x1A\0", 6)) + 1);
  return tail.substr(tail.find_last_of("\r\n") + 1);
}

template <class Reader>
TopoDS_Shape translate(const std::filesystem::path& file, const char* format,
                       const Progress& progress) {
  const ExchangeSession session(Unit::millimetre);
  Reader reader;
  progress.report(0);
  if (reader.ReadFile(file.string().c_str()) != IFSelect_RetDone) {
    refuse_shape_file(file, std::string("not ") + format + ", or damaged");
  }
  reader.WS()->TransferReader()->TransientProcess()->SetMessenger(silent_messenger());
  with_occt_progress(progress.part(0.3, 1),
                     [&](const Message_ProgressRange& range) { reader.TransferRoots(range); });
  return reader.OneShape();
}

TopoDS_Shape read_brep(std::ifstream& stream, const std::filesystem::path& file,
                       const Progress& progress) {
  // Open CASCADE's reader never looks at the stream's state, and would go on with garbage.
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  TopoDS_Shape shape;
  try {
    with_occt_progress(progress, [&](const Message_ProgressRange& range) {
      BRepTools::Read(shape, stream, BRep_Builder(), range);
    });
  } catch (const std::ios::failure&) {
    refuse_shape_file(file, "not BREP, or damaged");
  }
  return shape;
}

TopoDS_Shape read_format(const std::filesystem::path& file, const Progress& progress) {
  const ShapeFormat format = shape_format(file);
  std::ifstream stream = open_shape_file(file);
  switch (format) {
    case ShapeFormat::step:
      return translate<STEPControl_Reader>(file, "STEP", progress);
    case ShapeFormat::iges: {
      // Open CASCADE would make what it can of half a file.
      const std::string end = last_line(stream);
      // A line ends in its section's letter and a number of seven digits.
      constexpr std::size_t label = 8;
      if (end.size() < label || end[end.size() - label] != 'T') {
        refuse_shape_file(file, "not IGES, or cut short: the terminate line is missing");
      }
      return translate<IGESControl_Reader>(file, "IGES", progress);
    }
    case ShapeFormat::brep:
      return read_brep(stream, file, progress);
    case ShapeFormat::stl:
      break;
  }
  refuse_shape_file(file, "STL holds no B-rep; give a STEP, IGES or BREP file",
                    ErrorCode::unsupported_feature);
}

}  // namespace

TopoDS_Shape read_shape(const std::filesystem::path& file, const Progress& progress) {
  TopoDS_Shape shape = guarded(
      path_text(file), [&] { return read_format(file, progress); }, ErrorCode::malformed_file);
  if (shape.IsNull()) refuse_shape_file(file, "the file holds no shape");
  return shape;
}

}  // namespace fairshell
