#include "cli/summary.hpp"

#include <iomanip>
#include <sstream>

#include "commands/option_flags.hpp"
#include "commands/records.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

std::string shape_text(const Report& report) {
  std::vector<std::string> bodies;
  if (report.solids > 0) bodies.push_back(counted(report.solids, "solid"));
  if (report.open_shells > 0) bodies.push_back(counted(report.open_shells, "open shell"));
  if (bodies.empty()) return counted(report.patches, "patch", "patches");
  return joined(bodies, " and ") + " of " + counted(report.faces, "face");
}

std::string folds_text(const Report& report) {
  std::string text = report.folds.empty() ? "none" : std::to_string(report.folds.size());
  if (report.untangled_faces > 0)
    text += ", after untangling " + counted(report.untangled_faces, "face");
  return text;
}

}  // namespace

std::string rounded(double number) {
  std::ostringstream text;
  text << std::setprecision(number < 99 ? 2 : 0) << (number < 99 ? std::defaultfloat : std::fixed)
       << number;
  return text.str();
}

std::string summary_line(const std::string& label, const std::string& text) {
  std::string line = "  " + label;
  line.resize(16, ' ');
  return line + text + '\n';
}

std::string repairs_text(const Repairs& repairs) {
  std::vector<std::string> done;
  for (const RepairKind& kind : repair_kinds) {
    const int count = repairs.*kind.count;
    if (count > 0) done.push_back(counted(count, kind.singular, kind.plural));
  }
  return joined(done, ", ");
}

std::string warning_lines(const std::vector<Warning>& warnings, Severity least) {
  std::string lines;
  for (const Warning& warning : warnings) {
    if (warning.severity < least) continue;
    lines += (warning.severity == Severity::note ? "note: " : "warning: ") + warning.message + '\n';
  }
  return lines;
}

std::string shift_line(const Vector& shift, Unit unit) {
  const std::vector<std::string> numbers{to_exact_text(shift.x()), to_exact_text(shift.y()),
                                         to_exact_text(shift.z())};
  return summary_line("moved", "by (" + joined(numbers, ", ") + ") " + name_of(unit, unit_choices));
}

std::string report_lines(const Report& report, Unit unit) {
  const auto within = [unit](double length) {
    return "within " + rounded(length) + " " + name_of(unit, unit_choices);
  };
  std::string lines;
  if (const std::string repairs = repairs_text(report.repairs); !repairs.empty()) {
    lines += summary_line("repaired", repairs);
  }
  if (report.patches == 0) return lines;
  lines += summary_line("made", shape_text(report));
  if (report.max_vertex_distance) {
    lines += summary_line("passes", within(*report.max_vertex_distance) + " of the given points");
  }
  if (report.max_deviation && report.rms_deviation && report.max_deviation_at) {
    lines += summary_line("lies", within(*report.max_deviation) + " of the mesh, and " +
                                      rounded(*report.rms_deviation) + " in the mean (RMS)");
    lines += summary_line("farthest", "at " + to_text(*report.max_deviation_at));
  } else if (report.max_deviation) {
    lines += summary_line("lies", within(*report.max_deviation) + " of the exact surface");
  }
  lines += summary_line("normals",
                        "agree to " + rounded(report.max_normal_jump) + " rad across smooth edges");
  lines += summary_line("curvature",
                        "jumps by at most " + rounded(report.max_curvature_jump) + " of its size");
  return lines + summary_line("folds", folds_text(report));
}

}  // namespace fairshell
