// Where tests find and leave files.
#pragma once

#include <filesystem>
#include <string>

namespace fairshell::test {

/// A file of the source tree.
std::filesystem::path project_file(const std::string& name);

/// A file of the project's samples folder.
std::filesystem::path sample(const std::string& name);

/// A file such as "cages/suzanne.obj" in the collection of other people's meshes that the
/// environment variable FAIRSHELL_CORPUS names.
std::filesystem::path corpus_file(const std::string& name);
bool has_corpus();

/// Whether FAIRSHELL_LONG_TESTS is set.
bool long_tests();

#define SKIP_WITHOUT_CORPUS() \
  if (!::fairshell::test::has_corpus()) GTEST_SKIP() << "FAIRSHELL_CORPUS is not set"

/// A new folder, removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  std::filesystem::path write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path path_;
};

std::string contents_of(const std::filesystem::path& file);

}  // namespace fairshell::test
