#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace fairshell::test {

namespace fs = std::filesystem;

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
  return !corpus_file("").empty();
}

bool long_tests() {
  return std::getenv("FAIRSHELL_LONG_TESTS") != nullptr;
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
