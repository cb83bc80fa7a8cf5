// What was measured, as the trees that the program writes as JSON and Draw returns as Tcl dicts.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/repair/summary.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

using Record = nlohmann::ordered_json;

Record record_of(const Point& point);
Record record_of(const MeshSummary& mesh);

/// Vertices and faces are numbered from `first_number`, as the input's file does.
Record record_of(const Report& report, int first_number);

/// Each kind of repair, with its key in a record and the words for one of it.
struct RepairKind {
  int Repairs::*count;
  const char* key;
  const char* singular;
  const char* plural;
};
extern const std::vector<RepairKind> repair_kinds;

/// The key `shift` is there only if the model was moved.
std::string json_text(const Report& report, int first_number,
                      const std::optional<Vector>& shift = {});
std::string json_text(const MeshSummary& mesh);
std::string json_text(const Inspection& shape);

}  // namespace fairshell
