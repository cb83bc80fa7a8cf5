// The files of one run, which appear all together or not at all.
#pragma once

#include <string>
#include <vector>

#include "fairshell/io/output_file.hpp"

namespace fairshell {

/// Throws unless each output can be written, is named once and is none of the inputs. Empty names
/// are passed over.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// While this lives, a signal that ends the program first removes the unfinished files. Only one
/// may live at a time.
class PendingOutputs {
 public:
  /// Empty names are passed over.
  explicit PendingOutputs(const std::vector<std::string>& names);
  PendingOutputs(const PendingOutputs&) = delete;
  PendingOutputs& operator=(const PendingOutputs&) = delete;
  ~PendingOutputs();

  const OutputFile& operator[](const std::string& name) const;

  /// A signal that comes meanwhile waits until this object is gone.
  void commit();

 private:
  std::vector<OutputFile> files_;
};

/// Throws ErrorCode::unwritable_file if standard output does not take it.
void print(const std::string& text);

}  // namespace fairshell
