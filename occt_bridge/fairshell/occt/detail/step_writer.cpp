// Open CASCADE translates the shapes into STEP's entities, and this file prints them. That lets it
// escape names as the standard says, give points all their digits, report progress and stay silent.
#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>

#include <APIHeaderSection_MakeHeader.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepData_WriterLib.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <TCollection_HAsciiString.hxx>
#include <Transfer_FinderProcess.hxx>
#include <UnitsMethods.hxx>
#include <XSControl_TransferWriter.hxx>
#include <XSControl_WorkSession.hxx>

#include "fairshell/occt/detail/exchange_session.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/writers.hpp"

namespace fairshell {
namespace {

/// Printable ASCII, with the escapes of ISO 10303-21 for all else.
std::string step_escaped(const std::string& text) {
  // Open CASCADE's reader ends a string at any apostrophe before a comma or a bracket.
  const bool plain_apostrophes = text.find_first_of(",)") == std::string::npos;
  std::string result;
  for (const char32_t c : code_points(text)) {
    if (c >= ' ' && c <= '~' && (c != '\'' || plain_apostrophes)) {
      result.append(c == '\'' || c == '\\' ? 2 : 1, static_cast<char>(c));
      continue;
    }
    std::array<char, 20> escape{};
    std::snprintf(escape.data(), escape.size(), c > 0xFFFF ? R"(\X4\%08X\X0\)" : R"(\X2\%04X\X0\)",
                  static_cast<unsigned>(c));
    result += escape.data();
  }
  return result;
}

/// Open CASCADE would double the backslashes of an escape and break lines within it. So the model
/// holds a token for each text, which is replaced as the lines are written.
class StepTexts {
 public:
  Handle(TCollection_HAsciiString) token(const std::string& text) {
    texts_.push_back(step_escaped(text));
    return new TCollection_HAsciiString((mark + std::to_string(texts_.size() - 1) + mark).c_str());
  }

  void write_line(std::string_view line, std::ostream& stream) const {
    for (std::size_t start = line.find(mark); start != line.npos; start = line.find(mark)) {
      stream << line.substr(0, start) << texts_[std::stoi(std::string(line.substr(start + 1)))];
      line.remove_prefix(line.find(mark, start + 1) + 1);
    }
    stream << line << '\n';
  }

 private:
  static constexpr char mark = '\x01';
  std::vector<std::string> texts_;
};

void configure_step(ExchangeSession& session, const ExportOptions& options) {
  constexpr std::array<const char*, 3> schemas{"AP214IS", "AP203", "AP242DIS"};
  session.set("write.step.schema", schemas[static_cast<int>(options.schema)]);
  session.set("write.step.unit", occt_unit_name(options.unit));
  session.set("write.surfacecurve.mode", options.pcurves ? "On" : "Off");
  session.set("write.step.assembly", "Off");
  session.set("write.step.nonmanifold", "Off");
  session.set("write.precision.mode", "Average");
}

/// Names the product and the solids among the model's entities from `first` on.
void name_entities(const StepData_StepModel& model, int first,
                   const Handle(TCollection_HAsciiString) & text) {
  for (int i = first; i <= model.NbEntities(); ++i) {
    Standard_Transient* entity = model.Value(i).get();
    if (entity->IsInstance(STANDARD_TYPE(StepBasic_Product))) {
      static_cast<StepBasic_Product*>(entity)->SetId(text);
      static_cast<StepBasic_Product*>(entity)->SetName(text);
    } else if (entity->IsKind(STANDARD_TYPE(StepShape_ManifoldSolidBrep))) {
      static_cast<StepShape_ManifoldSolidBrep*>(entity)->SetName(text);
    }
  }
}

void transfer_part(STEPControl_Writer& writer, const NamedShape& part, const Progress& progress) {
  IFSelect_ReturnStatus status = IFSelect_RetVoid;
  with_occt_progress(progress, [&](const Message_ProgressRange& range) {
    status = writer.Transfer(part.shape, STEPControl_AsIs, false, range);
  });
  if (status != IFSelect_RetDone) {
    throw Error(ErrorCode::kernel_failed, "Open CASCADE cannot express " + part.name + " in STEP");
  }
}

/// The shortest digits that read back as the same number. A real of STEP always has a point.
void append_step_real(std::string& line, double value) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
  char* exponent = std::find(text.data(), end, 'e');
  line.append(text.data(), exponent);
  if (std::find(text.data(), exponent, '.') == exponent) line += '.';
  if (exponent != end) line.append("E").append(exponent + 1, end);
}

/// Points are most of a file. Written here, they lose no digit and take a fraction of the time.
void print_point(int number, const StepGeom_CartesianPoint& point, std::ostream& stream) {
  std::string line;
  line.reserve(128);
  line.append("#").append(std::to_string(number)).append(" = CARTESIAN_POINT('',(");
  for (int axis = 1; axis <= point.NbCoordinates(); ++axis) {
    if (axis > 1) line += ',';
    append_step_real(line, point.CoordinatesValue(axis));
  }
  stream << line.append("));\n");
}

// STEPControl_Writer::Write() would talk to the console, and cannot be cancelled.
void print_step(const Handle(StepData_StepModel) & model, const StepTexts& texts,
                const Export& job) {
  const auto protocol = Handle(StepData_Protocol)::DownCast(model->Protocol());
  const StepData_WriterLib library(protocol);
  StepData_StepWriter printer(model);
  job.choose_digits(printer.FloatWriter());
  int written = 0;
  const auto write_new_lines = [&] {
    while (written < printer.NbLines())
      texts.write_line(printer.Line(++written)->ToCString(), job.stream);
  };

  job.stream << "ISO-10303-21;\n";
  constexpr bool header_only = true;
  printer.SendModel(protocol, header_only);
  printer.SendData();
  // Some milliseconds of work, so that a cancel is prompt and costs nothing.
  constexpr int entities_per_report = 8192;
  for (int i = 1; i <= model->NbEntities(); ++i) {
    if (i % entities_per_report == 0) job.progress.report(0.5 + 0.5 * i / model->NbEntities());
    write_new_lines();
    const Standard_Transient& entity = *model->Value(i);
    if (entity.IsInstance(STANDARD_TYPE(StepGeom_CartesianPoint))) {
      print_point(i, static_cast<const StepGeom_CartesianPoint&>(entity), job.stream);
    } else {
      printer.SendEntity(i, library);
    }
  }
  printer.EndSec();
  printer.EndFile();
  write_new_lines();
}

}  // namespace

void write_step(const Export& job) {
  ExchangeSession session(job.options.unit);
  configure_step(session, job.options);
  STEPControl_Writer writer;
  const Handle(StepData_StepModel) model = writer.Model();
  // Version 7.8 labels the file with the unit that was set, but scales it to millimetres.
  model->SetWriteLengthUnit(UnitsMethods::GetCasCadeLengthUnit());
  writer.WS()->TransferWriter()->FinderProcess()->SetMessenger(silent_messenger());

  StepTexts texts;
  const double share = 0.5 / job.parts.size();
  for (std::size_t i = 0; i < job.parts.size(); ++i) {
    const int first = model->NbEntities() + 1;
    transfer_part(writer, job.parts[i], job.progress.part(i * share, (i + 1) * share));
    name_entities(*model, first, texts.token(job.parts[i].name));
  }
  APIHeaderSection_MakeHeader header(model);
  header.SetName(texts.token(job.file_name));
  header.SetDescriptionValue(1, texts.token(job.parts.size() == 1 ? job.parts[0].name : ""));
  header.SetAuthorValue(1, texts.token(""));
  header.SetOrganizationValue(1, texts.token(""));
  header.SetOriginatingSystem(texts.token("Fairshell"));
  print_step(model, texts, job);
}

}  // namespace fairshell
