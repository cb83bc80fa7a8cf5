#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <gtest/gtest.h>

namespace fairshell::test {

namespace fs = std::filesystem;

namespace {

/// Lists the running test under the variable that it lacks, for ./dev to tell at the end of the
/// run.
bool note_unless(bool is_set, const char* variable) {
  const char* list = std::getenv("FAIRSHELL_OMISSIONS");
  const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info();
  if (!is_set && list != nullptr && test != nullptr) {
    // In one piece, since tests run side by side.
    std::ofstream(list, std::ios::app)
        << std::string(variable) + ' ' + test->test_suite_name() + '.' + test->name() + '\n';
  }
  return is_set;
}

}  // namespace

fs::path project_file(const std::string& name) {
  return fs::path(FAIRSHELL_SOURCE) / name;
}

fs::path sample(const std::string& name) {
  return project_file("samples") / name;
}

fs::path corpus_file(const std::string& name) {
  const char* folder = std::getenv("FAIRSHELL_CORPUS");
  return folder == nullptr || *folder == '\0' ? fs::path() : fs::path(folder) / name;
}

bool has_corpus() {
  return note_unless(!corpus_file("").empty(), "FAIRSHELL_CORPUS");
}

bool long_tests() {
  return note_unless(std::getenv("FAIRSHELL_LONG_TESTS") != nullptr, "FAIRSHELL_LONG_TESTS");
}

ScratchFolder::ScratchFolder() {
  std::string pattern = (fs::temp_directory_path() / "fairshell-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(const std::string& name, const std::string& contents) const {
  std::ofstream(path_ / name, std::ios::binary) << contents;
  return path_ / name;
}

std::string contents_of(const fs::path& file) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf();
  return contents.str();
}

}  // namespace fairshell::test
