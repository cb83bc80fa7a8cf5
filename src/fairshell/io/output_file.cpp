#include "fairshell/io/output_file.hpp"

#include <cerrno>
#include <random>
#include <utility>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fairshell/io/text_file.hpp"

namespace fairshell {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_output(const fs::path& target, int error = errno) {
  throw Error(ErrorCode::unwritable_file,
              "cannot write " + path_text(target) + ": " + std::generic_category().message(error));
}

/// An open file whose failures are reported as the target's.
class Descriptor {
 public:
  Descriptor(const fs::path& file, int flags, const fs::path& target)
      : number_(::open(file.c_str(), flags | O_CLOEXEC)), target_(target) {
    check(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { ::close(number_); }

  int number() const { return number_; }

  void check(long long result) const {
    if (result < 0) refuse_output(target_);
  }

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(number_, bytes.data(), bytes.size());
      if (count < 0 && errno == EINTR) continue;
      check(count);
      bytes.remove_prefix(count);
    }
  }

 private:
  int number_;
  const fs::path& target_;
};

/// Follows links, also to a file that does not exist yet. Empty if they lead to an open descriptor,
/// as /dev/stdout does: whoever opened that would not see a replacement.
fs::path file_behind_links(fs::path file) {
  std::error_code error;
  while (fs::is_symlink(file, error)) {
    const fs::path folder = fs::canonical(file.parent_path(), error);
    if (folder.native().rfind("/proc/", 0) == 0) return {};
    file = file.parent_path() / fs::read_symlink(file, error);
  }
  return file;
}

}  // namespace

OutputFile::OutputFile(fs::path target) : target_(std::move(target)) {
  struct stat status {};
  const bool exists = ::stat(target_.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) refuse_output(target_);
  if (S_ISDIR(status.st_mode) || !target_.has_filename()) refuse_output(target_, EISDIR);
  if (exists && ::access(target_.c_str(), W_OK) != 0) refuse_output(target_);

  std::error_code error;
  if (!exists || S_ISREG(status.st_mode)) {
    replaced_ = file_behind_links(fs::absolute(target_, error));
  }
  const fs::path folder =
      replaced_.empty() ? fs::temp_directory_path(error) : replaced_.parent_path();
  if (error) refuse_output(target_, error.value());
  create_temporary(folder);
  // What replaces a private file must not be open to others meanwhile.
  if (exists)
    ::chmod(temporary_.c_str(), replaced_.empty() ? 0600 : (status.st_mode & 0777) | 0600);
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : target_(std::move(other.target_)),
      replaced_(std::move(other.replaced_)),
      temporary_(std::exchange(other.temporary_, {})) {}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::create_temporary(const fs::path& folder) {
  std::random_device random;
  while (true) {
    temporary_ = folder / (".fairshell-" + std::to_string(random()) + target_.extension().string());
    const int number = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number >= 0) {
      ::close(number);
      return;
    }
    if (errno != EEXIST) refuse_output(target_);
  }
}

void OutputFile::write(std::string_view bytes) const {
  Descriptor(temporary_, O_WRONLY | O_APPEND, target_).write(bytes);
}

void OutputFile::sync() const {
  const Descriptor file(temporary_, O_WRONLY, target_);
  // If the disk, a quota or a size limit stopped the writer, one more block does not fit either.
  const off_t size = ::lseek(file.number(), 0, SEEK_END);
  file.write(std::string(4096, '\0'));
  file.check(::ftruncate(file.number(), size));
  if (replaced_.empty()) return;

  struct stat old {};
  if (::stat(replaced_.c_str(), &old) == 0) {
    // Only root may give a file away, and some file systems have no permissions.
    [[maybe_unused]] const int owner_kept = ::fchown(file.number(), old.st_uid, old.st_gid);
    ::fchmod(file.number(), old.st_mode & 0777);
  }
  if (::fsync(file.number()) != 0 && errno != EINVAL) refuse_output(target_);
}

void OutputFile::publish() {
  if (replaced_.empty()) {
    const Descriptor from(temporary_, O_RDONLY, target_);
    const Descriptor to(target_, O_WRONLY | O_APPEND, target_);
    std::string block(1 << 16, '\0');
    while (const ssize_t count = ::read(from.number(), block.data(), block.size())) {
      from.check(count);
      to.write(std::string_view(block).substr(0, count));
    }
    ::unlink(temporary_.c_str());
  } else if (::rename(temporary_.c_str(), replaced_.c_str()) != 0) {
    refuse_output(target_);
  }
  temporary_.clear();
}

void OutputFile::commit() {
  sync();
  publish();
}

void commit_all(std::vector<OutputFile>& files) {
  for (const OutputFile& file : files) file.sync();
  // Devices go first, because they can still fail.
  for (const bool devices : {true, false}) {
    for (OutputFile& file : files) {
      if (file.replaced_.empty() == devices) file.publish();
    }
  }
}

void write_file(const fs::path& file, std::string_view bytes) {
  OutputFile output(file);
  output.write(bytes);
  output.commit();
}

}  // namespace fairshell
