// Runs the real programs, as a user at a shell does.
#pragma once

#include <set>
#include <string>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "fairshell/occt/detail/inspection.hpp"
#include "support/files.hpp"

namespace fairshell::test {

struct ShellResult {
  int status = 0;
  std::string out;
  std::string err;
};

/// Works in a new folder that holds `samples`, with the built programs on the path.
class Program : public ::testing::Test {
 protected:
  Program();

  ShellResult run(const std::string& script) const;
  /// Standard output, as JSON, of a script that must succeed.
  nlohmann::json json_from(const std::string& script) const;
  /// Expects this status, with the text on standard error and nothing on standard output.
  void expect_failure(const std::string& script, int status, const std::string& text) const;

  /// As Open CASCADE reads it back.
  Inspection shape_in(const std::string& file) const;
  std::string text_in(const std::string& file) const { return contents_of(folder / file); }
  /// All but `samples`, hidden ones too.
  std::set<std::string> files() const;

  ScratchFolder folder;
};

}  // namespace fairshell::test
