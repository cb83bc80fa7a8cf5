#include "fairshell/io/output_file.hpp"

#include <csignal>
#include <fstream>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/errors.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

namespace fs = std::filesystem;

class Output : public testing::Test {
 protected:
  auto file_count() const { return std::distance(fs::directory_iterator(folder.path()), {}); }

  ScratchFolder folder;
  fs::path old_file = folder.write("a.step", "old");
};

/// Makes writes beyond a size fail, as they do on a full disk.
class SmallDisk {
 public:
  explicit SmallDisk(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit small{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
  }
  ~SmallDisk() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit before_{};
};

TEST_F(Output, AppearsOnlyOnCommit) {
  OutputFile(old_file).write("abandoned");
  OutputFile file(old_file);
  file.write("n");
  file.write("ew");
  EXPECT_EQ(contents_of(old_file), "old");
  file.commit();
  EXPECT_EQ(contents_of(old_file), "new");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, ChangesNothingIfOneOfSeveralWasCutShortInSilence) {
  const std::string message = error_message(ErrorCode::unwritable_file, [&] {
    const SmallDisk disk(10000);
    std::vector<OutputFile> files;
    files.emplace_back(old_file).write("new");
    std::ofstream(files.emplace_back(folder / "b.iges").temporary()) << std::string(20000, 'x');
    commit_all(files);
  });
  EXPECT_THAT(message, testing::HasSubstr("b.iges: File too large"));
  EXPECT_EQ(contents_of(old_file), "old");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, KeepsLinksAndPermissions) {
  fs::permissions(old_file, fs::perms(0640));
  fs::create_symlink("a.step", folder / "link");
  fs::create_symlink("b.step", folder / "dangling");
  write_file(folder / "link", "new");
  write_file(folder / "dangling", "first");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(contents_of(old_file), "new");
  EXPECT_EQ(fs::status(old_file).permissions(), fs::perms(0640));
  EXPECT_EQ(contents_of(folder / "b.step"), "first");
}

TEST_F(Output, WritesIntoAPipeInsteadOfReplacingIt) {
  const fs::path pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
  write_file(pipe, "new");
  std::string received(8, '\0');
  EXPECT_EQ(read(reader, received.data(), received.size()), 3);
  close(reader);
  EXPECT_STREQ(received.c_str(), "new");
  EXPECT_TRUE(fs::is_fifo(pipe));
}

TEST_F(Output, FailsBeforeAnythingIsWritten) {
  fs::create_symlink("loop", folder / "loop");
  for (const fs::path& target : {folder / "none/a.step", folder.path(), folder / "loop"}) {
    EXPECT_THAT(error_message(ErrorCode::unwritable_file, [&] { return OutputFile(target); }),
                testing::StartsWith("cannot write " + target.string() + ": "));
  }
}

}  // namespace
}  // namespace fairshell::test
