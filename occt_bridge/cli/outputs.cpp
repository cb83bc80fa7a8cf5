#include "cli/outputs.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>

#include <unistd.h>

#include "commands/values.hpp"

namespace fairshell {
namespace {

/// Set while a signal may end the program at once. While files come and go, it has to wait.
std::atomic<const std::vector<OutputFile>*> unfinished_files{nullptr};
std::atomic<int> waiting_signal{0};

void on_ending_signal(int signal) {
  waiting_signal = signal;
  if (const std::vector<OutputFile>* files = unfinished_files) {
    for (const OutputFile& file : *files) ::unlink(file.temporary().c_str());
    std::raise(signal);
  }
}

/// The handler serves once, so raising the signal again ends the program as the shell expects.
void handle_ending_signals(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction action {};
    ::sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action.sa_handler = handler;
    action.sa_flags = SA_RESETHAND;
    ::sigaction(signal, &action, nullptr);
  }
}

void stop_handling_signals() {
  handle_ending_signals(SIG_DFL);
  if (waiting_signal != 0) std::raise(waiting_signal);
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  if (a.empty() || b.empty()) return false;
  std::error_code error;
  if (std::filesystem::exists(a, error)) return std::filesystem::equivalent(a, b, error);
  const auto full = [&](const std::filesystem::path& name) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(name, error), error);
  };
  return full(a) == full(b) && !error;
}

}  // namespace

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const auto is_this = [&](const std::string& other) { return is_same_file(*output, other); };
    if (std::any_of(inputs.begin(), inputs.end(), is_this)) {
      throw Error(ErrorCode::unwritable_file,
                  "cannot write " + *output + ": it is also an input; choose another name");
    }
    if (std::any_of(outputs.begin(), output, is_this)) reject(*output + " would be written twice");
  }
  const PendingOutputs trial(outputs);
}

PendingOutputs::PendingOutputs(const std::vector<std::string>& names) {
  handle_ending_signals(on_ending_signal);
  try {
    for (const std::string& name : names) {
      if (!name.empty()) files_.emplace_back(name);
    }
  } catch (...) {
    files_.clear();
    stop_handling_signals();
    throw;
  }
  unfinished_files = &files_;
  if (waiting_signal != 0) on_ending_signal(waiting_signal);
}

PendingOutputs::~PendingOutputs() {
  unfinished_files = nullptr;
  files_.clear();
  stop_handling_signals();
}

const OutputFile& PendingOutputs::operator[](const std::string& name) const {
  return *std::find_if(files_.begin(), files_.end(),
                       [&](const OutputFile& file) { return file.target() == name; });
}

void PendingOutputs::commit() {
  unfinished_files = nullptr;
  commit_all(files_);
}

void print(const std::string& text) {
  if (std::cout << text << std::flush) return;
  throw Error(ErrorCode::unwritable_file, "cannot write to standard output");
}

}  // namespace fairshell
