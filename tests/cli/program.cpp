#include "cli/program.hpp"

#include <cstdlib>

#include <sys/wait.h>

namespace fairshell::test {

Program::Program() {
  std::filesystem::create_directory_symlink(sample(""), folder / "samples");
}

ShellResult Program::run(const std::string& script) const {
  const ScratchFolder capture;
  capture.write("script", script);
  const auto quoted = [](const std::filesystem::path& path) { return "'" + path.string() + "'"; };
  const int status =
      std::system(("cd " + quoted(folder.path()) + " && PATH=" + quoted(FAIRSHELL_BIN) +
                   ":\"$PATH\" bash " + quoted(capture / "script") + " </dev/null >" +
                   quoted(capture / "out") + " 2>" + quoted(capture / "err"))
                      .c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents_of(capture / "out"),
          contents_of(capture / "err")};
}

nlohmann::json Program::json_from(const std::string& script) const {
  const ShellResult result = run(script);
  EXPECT_EQ(result.status, 0) << script << '\n' << result.err;
  return nlohmann::json::parse(result.out);
}

void Program::expect_failure(const std::string& script, int status, const std::string& text) const {
  const ShellResult result = run(script);
  EXPECT_EQ(result.status, status) << script;
  EXPECT_THAT(result.err, ::testing::HasSubstr(text)) << script;
  EXPECT_EQ(result.out, "") << script;
}

Inspection Program::shape_in(const std::string& file) const {
  return inspect_shape(read_shape(folder / file));
}

std::set<std::string> Program::files() const {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
    names.insert(entry.path().filename().string());
  }
  names.erase("samples");
  return names;
}

}  // namespace fairshell::test
