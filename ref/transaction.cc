#include "ref/transaction.h"

#include "ref/neighbours/authz.h"
#include "ref/routing.h"

namespace dexspec::ref {
namespace {

constexpr std::size_t most_parts = 100;
constexpr std::size_t deepest_part = 10;

/// Three types of the protocol are not registered with the node, or not with every release.
bool is_registered(const RuleSet& rules, const Message& message) {
  if (const auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
    return !legacy->content || !std::holds_alternative<DenomMinNotionalProposal>(*legacy->content);
  }
  if (std::holds_alternative<MsgReclaimLockedFunds>(message.body)) return rules.reclaim_is_unrouted;
  return !std::holds_alternative<MsgRelayBandRates>(message.body) ||
         rules.release != Release::v1_18;
}

/// A part is whatever has a `@type`: a message, legacy content or an authorization.
std::size_t decode_parts(const RuleSet& rules, const Message& message, std::size_t depth) {
  const auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body);
  const auto* request = std::get_if<MsgGrant>(&message.body);
  const std::size_t own = (legacy && legacy->content) || (request && request->grant.authorization);
  require(is_registered(rules, message) && depth + own <= deepest_part, error::unregistered);
  std::size_t parts = 1 + own;
  if (const auto* messages = message.inner()) {
    for (const Message& inner : *messages) parts += decode_parts(rules, inner, depth + 1);
  }
  return parts;
}

}  // namespace

TransactionResult run_transaction(State& state, const Transaction& transaction) {
  state.rule("blocks.transaction");
  std::vector<Response> responses;
  const std::optional<Error> failure = atomically(state, [&] {
    for (const Message& message : transaction) {
      require(decode_parts(state.rules, message, 1) <= most_parts, error::unregistered);
    }
    for (const Message& message : transaction) check_message(state, message);
    require(std::ranges::all_of(transaction, is_routed), error::sdk::unknown_request);
    require(std::ranges::none_of(transaction, is_forbidden_grant), error::sdk::unauthorized);
    for (const Message& message : transaction) responses.push_back(execute_message(state, message));
  });
  if (failure) return {failure->code, std::string{failure->codespace}, state.reason()};
  return {.responses = std::move(responses), .events = state.take_events()};
}

}  // namespace dexspec::ref
