#include "spec/message.h"

#include <map>
#include <utility>

#include "spec/lifetimes.h"

namespace dexspec {
namespace {

template <class Kind>
const std::string& signer_of(const Kind& kind) {
  if constexpr (is_v1beta1<Kind>) {
    return std::visit([](const auto& twin) -> const auto& { return signer_of(twin); }, kind.twin);
  } else if constexpr (requires { kind.sender; }) {
    return kind.sender;
  } else if constexpr (requires { kind.authority; }) {
    return kind.authority;
  } else if constexpr (requires { kind.admin; }) {
    return kind.admin;
  } else if constexpr (requires { kind.from_address; }) {
    return kind.from_address;
  } else if constexpr (requires { kind.depositor; }) {
    return kind.depositor;
  } else if constexpr (requires { kind.delegator_address; }) {
    return kind.delegator_address;
  } else if constexpr (requires { kind.relayer; }) {
    return kind.relayer;
  } else if constexpr (requires { kind.proposer; }) {
    return kind.proposer;
  } else if constexpr (requires { kind.granter; }) {
    return kind.granter;
  } else {
    return kind.grantee;
  }
}

template <class... Kinds, class... Twins>
std::map<std::string_view, Lifetime> lifetimes_by_type(const std::variant<Kinds...>* /*body*/,
                                                       const InV1beta1<Twins...>* /*older*/) {
  std::map<std::string_view, Lifetime> lifetimes{{Kinds::type, lifetime_of<Kinds>}...,
                                                 {v1beta1_name<Twins>.text(), {}}...};
  lifetimes.erase(V1Message::type);
  return lifetimes;
}

}  // namespace

std::string_view Message::type_name() const {
  return std::visit([](const auto& kind) { return type_of(kind); }, body);
}

const std::string& Message::signer() const {
  return std::visit([](const auto& kind) -> const auto& { return signer_of(kind); }, body);
}

const std::vector<Message>* Message::inner() const {
  if (const auto* const wrapper = std::get_if<MsgExec>(&body)) return &wrapper->msgs;
  const auto* const proposal = std::get_if<MsgSubmitProposal>(&body);
  return proposal != nullptr ? &proposal->messages : nullptr;
}

std::vector<Message>* Message::inner() {
  return const_cast<std::vector<Message>*>(std::as_const(*this).inner());
}

Message::Message() = default;
Message::Message(const Message&) = default;
Message::Message(Message&&) noexcept = default;
Message& Message::operator=(const Message&) = default;
Message& Message::operator=(Message&&) noexcept = default;
Message::~Message() = default;
bool Message::operator==(const Message& other) const { return body == other.body; }

void for_each_message(const std::vector<Message>& messages,
                      const std::function<void(const Message&)>& visit) {
  for (const Message& message : messages) {
    visit(message);
    if (const auto* const inner = message.inner()) for_each_message(*inner, visit);
  }
}

std::optional<Lifetime> lifetime_of_type(std::string_view type) {
  static const auto lifetimes = lifetimes_by_type(static_cast<const Message::Body*>(nullptr),
                                                  static_cast<const V1Message*>(nullptr));
  const auto found = lifetimes.find(type);
  return found != lifetimes.end() ? std::optional{found->second} : std::nullopt;
}

}  // namespace dexspec
