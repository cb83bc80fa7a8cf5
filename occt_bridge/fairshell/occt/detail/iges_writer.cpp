#include <set>

#include <IGESBasic_Name.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_GlobalSection.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <IGESSolid_ManifoldSolid.hxx>
#include <IGESSolid_Shell.hxx>
#include <TCollection_HAsciiString.hxx>
#include <Transfer_FinderProcess.hxx>
#include <UnitsMethods.hxx>

#include "fairshell/occt/detail/exchange_session.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/writers.hpp"

namespace fairshell {
namespace {

/// IGES has no escapes, so what is not printable ASCII becomes an underscore.
Handle(TCollection_HAsciiString) iges_text(const std::string& text) {
  std::string result;
  for (const char32_t c : code_points(text)) {
    result += c >= ' ' && c <= '~' ? static_cast<char>(c) : '_';
  }
  return new TCollection_HAsciiString(result.c_str());
}

/// Returns the number of the part's entity.
int add_iges_part(IGESControl_Writer& writer, const NamedShape& part, const Progress& progress) {
  const int root = writer.Model()->NbEntities() + 1;
  bool added = false;
  with_occt_progress(progress, [&](const Message_ProgressRange& range) {
    added = writer.AddShape(part.shape, range);
  });
  if (!added) {
    throw Error(ErrorCode::kernel_failed, "Open CASCADE cannot express " + part.name + " in IGES");
  }
  if (part.name.empty()) return root;
  const Handle(IGESBasic_Name) name = new IGESBasic_Name;
  name->Init(1, iges_text(part.name));
  writer.Model()->Entity(root)->AddProperty(name);
  writer.AddEntity(name);
  return root;
}

/// Open CASCADE writes every shell as a solid's: closed, and physically dependent. IGES 5.3 wants
/// form 2 for one that stands alone, and readers pass over a dependent entity without a parent.
void mark_free_shells(const IGESData_IGESModel& model, const std::set<int>& roots) {
  std::set<int> in_solids;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    const auto solid = Handle(IGESSolid_ManifoldSolid)::DownCast(model.Entity(i));
    if (solid.IsNull()) continue;
    in_solids.insert(model.Number(solid->Shell()));
    for (int k = 1; k <= solid->NbVoidShells(); ++k)
      in_solids.insert(model.Number(solid->VoidShell(k)));
  }
  constexpr int independent = 0;
  constexpr int member_of_group = 2;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    const auto shell = Handle(IGESSolid_Shell)::DownCast(model.Entity(i));
    if (shell.IsNull() || in_solids.count(i) > 0) continue;
    shell->SetClosed(false);
    shell->InitStatus(shell->BlankStatus(), roots.count(i) > 0 ? independent : member_of_group,
                      shell->UseFlag(), shell->HierarchyStatus());
  }
}

void describe_iges_file(IGESData_IGESModel& model, const Export& job) {
  IGESData_GlobalSection header = model.GlobalSection();
  const std::string& product = job.parts.size() == 1 ? job.parts[0].name : job.file_name;
  header.SetSendName(iges_text(product));
  header.SetReceiveName(iges_text(product));
  header.SetFileName(iges_text(job.file_name));
  header.SetSystemId(iges_text("Fairshell"));
  header.SetAuthorName(iges_text(""));
  header.SetCompanyName(iges_text(""));
  // Otherwise the writer takes the shape to be in millimetres, and rescales it.
  header.SetCascadeUnit(UnitsMethods::GetCasCadeLengthUnit());
  model.SetGlobalSection(header);
}

}  // namespace

void write_iges(const Export& job) {
  ExchangeSession session(job.options.unit);
  session.set("write.iges.unit", occt_unit_name(job.options.unit));
  session.set("write.precision.mode", "Average");
  // In the other mode a solid becomes loose faces.
  constexpr int brep_mode = 1;
  IGESControl_Writer writer(occt_unit_name(job.options.unit), brep_mode);
  writer.TransferProcess()->SetMessenger(silent_messenger());
  describe_iges_file(*writer.Model(), job);

  std::set<int> roots;
  const double share = 0.5 / job.parts.size();
  for (std::size_t i = 0; i < job.parts.size(); ++i) {
    roots.insert(
        add_iges_part(writer, job.parts[i], job.progress.part(i * share, (i + 1) * share)));
  }
  writer.ComputeModel();
  mark_free_shells(*writer.Model(), roots);

  IGESData_IGESWriter printer(writer.Model());
  job.choose_digits(printer.FloatWriter());
  printer.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
  constexpr int parameter_section = 4;
  constexpr Limit lines{9'999'999, "lines in one IGES file", limits::iges_poles.advice};
  lines.check(printer.SectionStrings(parameter_section)->Length(), "the shape");
  job.progress.report(0.9);
  printer.Print(job.stream);
}

}  // namespace fairshell
