// Output that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace fairshell {

/// A temporary file that takes the target's place on commit(), and is removed otherwise. A symbolic
/// link is followed, and a replaced file keeps its permissions. A device or a pipe is never
/// replaced: it is sent the contents on commit(). Every failure is ErrorCode::unwritable_file.
class OutputFile {
 public:
  /// Fails at once if the target cannot be written, so make it before a long computation.
  explicit OutputFile(std::filesystem::path target);
  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&&) = delete;
  ~OutputFile();

  const std::filesystem::path& target() const { return target_; }
  /// An existing file with the target's extension, for writers that open a path themselves.
  const std::filesystem::path& temporary() const { return temporary_; }

  /// Appends. Each call opens the file, so pass large blocks.
  void write(std::string_view bytes) const;

  /// Also fails if the disk is full, since not every writer notices that it was cut short.
  void commit();

  /// Commits all, but none until all are safely on disk.
  friend void commit_all(std::vector<OutputFile>& files);

 private:
  void create_temporary(const std::filesystem::path& folder);
  void sync() const;
  void publish();

  std::filesystem::path target_;
  /// The regular file to be replaced, behind any links. Empty for a device or a pipe.
  std::filesystem::path replaced_;
  std::filesystem::path temporary_;
};

void commit_all(std::vector<OutputFile>& files);

/// Writes and commits.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace fairshell
