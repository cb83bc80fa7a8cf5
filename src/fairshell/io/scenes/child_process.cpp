// The child reports through a pipe alone: a byte for how it ended, the length of its result, and
// the result. Its exit status is of no use, since the program that embeds Fairshell may reap
// children itself. Whatever is incomplete is a crash.
#include "fairshell/io/scenes/child_process.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <new>
#include <string_view>
#include <system_error>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fairshell/types.hpp"

namespace fairshell {
namespace {

using End = ChildResult::End;

/// A lock that another thread held at the fork would stop the child without using any CPU time.
/// So it also ends after so many times its allowance on the clock.
constexpr int patience = 30;

/// Set in the child only, for its handlers.
int pipe_to_parent = -1;

void send_to_parent(const void* data, std::size_t size) {
  for (const char* next = static_cast<const char*>(data); size > 0;) {
    const ssize_t written = write(pipe_to_parent, next, size);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) _exit(1);
    next += written;
    size -= written;
  }
}

[[noreturn]] void end_child(End end, std::string_view bytes = {}) {
  const std::uint64_t size = bytes.size();
  send_to_parent(&end, sizeof end);
  send_to_parent(&size, sizeof size);
  send_to_parent(bytes.data(), bytes.size());
  _exit(0);
}

/// Zero if the system does not say.
long long address_space_in_use() {
  long long pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

template <class Resource>
void lower_limit(Resource resource, long long most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, static_cast<rlim_t>(most));
  setrlimit(resource, &limit);
}

void confine(const Allowance& allowance, long long bytes_in_use) {
  // The parent's handlers would clean up after the parent, or throw into its code.
  for (int number = 1; number < NSIG; ++number) std::signal(number, SIG_DFL);
  for (const int number : {SIGXCPU, SIGALRM})
    std::signal(number, [](int) { end_child(End::out_of_time); });
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  std::set_new_handler([] { end_child(End::out_of_memory); });
  std::set_terminate([] { end_child(End::crashed); });
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (stream != pipe_to_parent) close(stream);
  }
  lower_limit(RLIMIT_NOFILE, 0);
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_CPU, allowance.cpu_seconds);
  if (bytes_in_use > 0) lower_limit(RLIMIT_AS, bytes_in_use + allowance.bytes);
  alarm(patience * allowance.cpu_seconds);
}

[[noreturn]] void work_as_child(const std::function<std::string()>& work) {
  try {
    end_child(End::done, work());
  } catch (const std::bad_alloc&) {
    end_child(End::out_of_memory);
  } catch (const std::exception& error) {
    end_child(End::threw, error.what());
  } catch (...) {
    end_child(End::crashed);
  }
}

/// Ends and reaps the child, also if reading from it throws.
class Child {
 public:
  Child(pid_t id, int pipe) : id_(id), pipe_(pipe) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    close(pipe_);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  bool receive(void* data, std::size_t size) const {
    for (char* next = static_cast<char*>(data); size > 0;) {
      const ssize_t count = read(pipe_, next, size);
      if (count < 0 && errno == EINTR) continue;
      if (count <= 0) return false;
      next += count;
      size -= count;
    }
    return true;
  }

 private:
  pid_t id_;
  int pipe_;
};

[[noreturn]] void refuse_process(int error) {
  throw Error(ErrorCode::unreadable_file,
              "cannot start a process to read the file: " + std::generic_category().message(error));
}

}  // namespace

ChildResult run_in_child_process(const std::function<std::string()>& work,
                                 const Allowance& allowance) {
  const long long bytes_in_use = address_space_in_use();
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) refuse_process(errno);
  const pid_t id = fork();
  const int error = errno;
  if (id == 0) {
    close(ends[0]);
    pipe_to_parent = ends[1];
    confine(allowance, bytes_in_use);
    work_as_child(work);
  }
  close(ends[1]);
  if (id < 0) {
    close(ends[0]);
    refuse_process(error);
  }

  const Child child(id, ends[0]);
  ChildResult result;
  std::uint64_t size = 0;
  if (!child.receive(&result.end, sizeof result.end) || !child.receive(&size, sizeof size) ||
      size > static_cast<std::uint64_t>(allowance.bytes)) {
    return {};
  }
  result.bytes.resize(size);
  if (!child.receive(result.bytes.data(), size)) return {};
  return result;
}

}  // namespace fairshell
