#include "spec/event.h"

namespace dexspec {

std::string_view Event::type_name() const {
  return std::visit([](const auto& kind) { return kind.type; }, body);
}

Event::Event() = default;
Event::Event(const Event&) = default;
Event::Event(Event&&) noexcept = default;
Event& Event::operator=(const Event&) = default;
Event& Event::operator=(Event&&) noexcept = default;
Event::~Event() = default;
bool Event::operator==(const Event& other) const { return body == other.body; }

}  // namespace dexspec
