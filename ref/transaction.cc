#include "ref/transaction.h"

#include "ref/routing.h"

namespace dexspec::ref {
namespace {

/// Two types of the protocol are not registered with the node.
bool is_decodable(const RuleSet& rules, const Message& message) {
  if (const auto* proposal = std::get_if<MsgSubmitProposal>(&message.body)) {
    return std::ranges::all_of(proposal->messages,
                               [&](const Message& inner) { return is_decodable(rules, inner); });
  }
  if (const auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
    return !legacy->content || !std::holds_alternative<DenomMinNotionalProposal>(*legacy->content);
  }
  return is_routed(message) || rules.reclaim_is_unrouted;
}

}  // namespace

TransactionResult run_transaction(State& state, const Transaction& transaction) {
  state.rule("blocks.transaction");
  std::vector<Response> responses;
  const std::optional<Error> failure = atomically(state, [&] {
    for (const Message& message : transaction) {
      require(is_decodable(state.rules, message), error::unregistered);
    }
    for (const Message& message : transaction) check_message(state, message);
    require(std::ranges::all_of(transaction, is_routed), error::sdk::unknown_request);
    for (const Message& message : transaction) responses.push_back(execute_message(state, message));
  });
  if (failure) return {failure->code, std::string{failure->codespace}, state.reason()};
  return {.responses = std::move(responses), .events = state.take_events()};
}

}  // namespace dexspec::ref
