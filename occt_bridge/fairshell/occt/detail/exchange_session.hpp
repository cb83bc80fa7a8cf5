// Open CASCADE's translators read their settings from unlocked process-wide variables.
#pragma once

#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <Message_Messenger.hxx>

#include "fairshell/types.hpp"

namespace fairshell {

/// Holds the one lock under which STEP and IGES are translated, and puts every setting back when it
/// ends. Make it before a reader or a writer, since those read some settings as they are made.
class ExchangeSession {
 public:
  /// `unit` is what the numbers of shapes mean.
  explicit ExchangeSession(Unit unit);
  ExchangeSession(const ExchangeSession&) = delete;
  ExchangeSession& operator=(const ExchangeSession&) = delete;
  ~ExchangeSession();

  void set(const char* name, const char* value);

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  double host_unit_;
  std::vector<std::pair<const char*, std::string>> host_settings_;
};

/// As Open CASCADE's settings and IGES spell it.
const char* occt_unit_name(Unit unit);

/// For a translator, in place of the host's messenger.
Handle(Message_Messenger) silent_messenger();

}  // namespace fairshell
