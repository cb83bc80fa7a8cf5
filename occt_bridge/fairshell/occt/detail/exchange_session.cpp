#include "fairshell/occt/detail/exchange_session.hpp"

#include <array>

#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <UnitsMethods.hxx>

namespace fairshell {
namespace {

/// Recursive, because a progress callback may itself write a file.
std::recursive_mutex& exchange_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

}  // namespace

ExchangeSession::ExchangeSession(Unit unit)
    : lock_(exchange_mutex()), host_unit_(UnitsMethods::GetCasCadeLengthUnit()) {
  // Until then the settings do not exist, and setting one fails quietly.
  STEPControl_Controller::Init();
  IGESControl_Controller::Init();
  set("xstep.cascade.unit", occt_unit_name(unit));
  UnitsMethods::SetCasCadeLengthUnit(Interface_Static::IVal("xstep.cascade.unit"));
}

ExchangeSession::~ExchangeSession() {
  for (const auto& [name, value] : host_settings_) Interface_Static::SetCVal(name, value.c_str());
  UnitsMethods::SetCasCadeLengthUnit(host_unit_);
}

void ExchangeSession::set(const char* name, const char* value) {
  host_settings_.emplace_back(name, Interface_Static::CVal(name));
  if (!Interface_Static::SetCVal(name, value)) {
    throw Error(ErrorCode::kernel_failed,
                std::string("Open CASCADE refuses the setting ") + name + " = " + value);
  }
}

const char* occt_unit_name(Unit unit) {
  constexpr std::array<const char*, 4> names{"MM", "CM", "M", "INCH"};
  return names[static_cast<int>(unit)];
}

Handle(Message_Messenger) silent_messenger() {
  Handle(Message_Messenger) messenger = new Message_Messenger;
  messenger->ChangePrinters().Clear();
  return messenger;
}

}  // namespace fairshell
