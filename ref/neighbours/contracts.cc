#include "ref/neighbours/contracts.h"

#include "ref/core/checks.h"
#include "ref/neighbours/bank.h"
#include "spec/contract_call.h"

namespace dexspec::ref {
namespace {

std::vector<Coin> funds_of(const MsgPrivilegedExecuteContract& message) {
  if (message.funds == "0" || message.funds == "0inj") return {};
  return found(parse_funds(message.funds), error::sdk::bad_coins);
}

}  // namespace

void check(const Context& context, const MsgPrivilegedExecuteContract& message) {
  context.rule("blocks.contract-call");
  address_from(message.sender);
  funds_of(message);
  address_from(message.contract_address);
  const ContractCall call = found(parse_contract_call(message.data), error::unregistered);
  require(!call.name.empty(), error::bad_field);
  require(call.origin.empty() || call.origin == message.sender, error::bad_field);
}

void execute(State& state, const MsgPrivilegedExecuteContract& message) {
  state.rule("blocks.contract-call");
  for (const auto& [denom, amount] : funds_of(message)) {
    require(bank_balance(state, address_from(message.sender), denom) >= amount,
            error::sdk::insufficient_funds);
  }
  throw Rejection{error::wasm::no_contract};
}

}  // namespace dexspec::ref
