#include "draw/tcl.hpp"

#include <Message.hxx>
#include <nlohmann/json.hpp>
#include <tcl.h>

#include "commands/values.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

Tcl_Obj* tcl_object(const Record& record) {
  if (record.is_structured()) {
    Tcl_Obj* list = Tcl_NewListObj(0, nullptr);
    for (auto item = record.begin(); item != record.end(); ++item) {
      if (record.is_object()) Tcl_ListObjAppendElement(nullptr, list, tcl_object(item.key()));
      Tcl_ListObjAppendElement(nullptr, list, tcl_object(*item));
    }
    return list;
  }
  if (record.is_string()) return Tcl_NewStringObj(record.get<std::string>().c_str(), -1);
  if (record.is_boolean()) return Tcl_NewBooleanObj(record.get<bool>());
  if (record.is_number_integer()) return Tcl_NewWideIntObj(record.get<Tcl_WideInt>());
  return record.is_null() ? Tcl_NewObj() : Tcl_NewDoubleObj(record.get<double>());
}

}  // namespace

std::vector<std::string> tcl_list_items(const std::string& list) {
  int count = 0;
  const char** words = nullptr;
  if (Tcl_SplitList(nullptr, list.c_str(), &count, &words) != TCL_OK) {
    reject(excerpt(list) + " is not a list");
  }
  std::vector<std::string> items(words, words + count);
  Tcl_Free(reinterpret_cast<char*>(words));
  return items;
}

void set_result(Draw_Interpretor& draw, const Record& record) {
  Tcl_SetObjResult(draw.Interp(), tcl_object(record));
}

void show_warnings(const Report& report) {
  for (const Warning& warning : report.warnings) {
    if (warning.severity == Severity::note) continue;
    Message::SendWarning(("Warning: " + warning.message).c_str());
  }
}

}  // namespace fairshell
