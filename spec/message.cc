#include "spec/message.h"

namespace dexspec {

std::string_view Message::type_name() const {
  return std::visit([](const auto& kind) { return kind.type; }, body);
}

Message::Message() = default;
Message::Message(const Message&) = default;
Message::Message(Message&&) noexcept = default;
Message& Message::operator=(const Message&) = default;
Message& Message::operator=(Message&&) noexcept = default;
Message::~Message() = default;
bool Message::operator==(const Message& other) const { return body == other.body; }

}  // namespace dexspec
