// A privileged call of a contract. The chain of a trace has none, so each one fails.
#include "engine/handlers.h"
#include "engine/orders/checks.h"
#include "spec/contract_call.h"

namespace dexspec::engine {
namespace {

std::optional<std::vector<Coin>> attached_coins(const std::string& funds) {
  return parse_funds(funds == "0" || funds == "0inj" ? "" : funds);
}

}  // namespace

void validate(Chain& chain, const MsgPrivilegedExecuteContract& message) {
  checked_party(chain, message.sender);
  require(attached_coins(message.funds).has_value(), error::sdk::bad_coins);
  checked_party(chain, message.contract_address);
  const auto call = parse_contract_call(message.data);
  if (!call) refuse(error::unregistered);
  require(!call->name.empty() && (call->origin.empty() || call->origin == message.sender),
          error::bad_field);
}

void execute(Chain& chain, const MsgPrivilegedExecuteContract& message) {
  Account& sender = checked_account(chain, message.sender);
  const auto lacks = [&](const Coin& coin) {
    return *chain.registry.holding(sender, chain.registry.token(coin.denom)).amount <
           Dec{coin.amount};
  };
  refuse(std::ranges::any_of(attached_coins(message.funds).value(), lacks)
             ? error::sdk::insufficient_funds
             : error::wasm::no_contract);
}

}  // namespace dexspec::engine
