#include "ref/transaction.h"

#include "ref/accounts/transfers.h"
#include "ref/derivatives/orders.h"
#include "ref/derivatives/positions.h"
#include "ref/governance/params.h"
#include "ref/governance/proposals.h"
#include "ref/governance/settings.h"
#include "ref/incentives/campaigns.h"
#include "ref/incentives/discounts.h"
#include "ref/incentives/grants.h"
#include "ref/incentives/rewards.h"
#include "ref/markets/admin.h"
#include "ref/markets/launch.h"
#include "ref/markets/updates.h"
#include "ref/neighbours/bank.h"
#include "ref/neighbours/insurance.h"
#include "ref/neighbours/oracle.h"
#include "ref/neighbours/staking.h"
#include "ref/orders/batch_update_form.h"
#include "ref/orders/batches.h"
#include "ref/orders/cancellation.h"
#include "ref/settlement/liquidation.h"
#include "ref/settlement/schedule.h"
#include "ref/spot/orders.h"
#include "spec/chain.h"

namespace dexspec::ref {

// The two wrappers of a proposal.

template <class Proposal>
static void check(const Context& context, const AuthorityMessage<Proposal>& message) {
  context.rule("governance.authority-message");
  address_from(message.sender, error::unregistered);
  if (!message.proposal) throw Panic{"the proposal is missing"};
  check(context, *message.proposal);
}

template <class Proposal>
static void execute(State& state, const AuthorityMessage<Proposal>& message) {
  require(message.sender == gov_module, error::sdk::unauthorized);
  execute(state, *message.proposal);
}

/// Messages of the bank, of staking and of the oracle, and a few others, have no stateless check.
template <class Kind>
static void check_if_any(const Context& context, const Kind& kind) {
  if constexpr (requires { check(context, kind); }) check(context, kind);
}

static void execute(State& state, const MsgExecLegacyContent& message) {
  state.rule("governance.legacy-content");
  require(message.authority == gov_module, error::gov::wrong_signer);
  const auto run = [&](const auto& proposal) {
    check_if_any(state, proposal);
    execute(state, proposal);
  };
  const LegacyContent content = found(message.content, error::gov::bad_content);
  require(!attempt([&] { std::visit(run, content); }), error::gov::bad_content);
}

namespace {

template <class Kind, class... Kinds>
constexpr bool is_one_of = (std::is_same_v<Kind, Kinds> || ...);

/// Two types of the protocol are not registered with the node.
bool is_decodable(const Message& message) {
  if (const auto* proposal = std::get_if<MsgSubmitProposal>(&message.body)) {
    return std::ranges::all_of(proposal->messages, is_decodable);
  }
  if (const auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
    return !legacy->content || !std::holds_alternative<DenomMinNotionalProposal>(*legacy->content);
  }
  return !std::holds_alternative<MsgReclaimLockedFunds>(message.body);
}

/// For the switch `enabled_flags_gate`. The node stores the two flags but never reads them.
template <class Kind>
void require_enabled(const State& state, const Kind& message) {
  bool is_spot = is_one_of<Kind, MsgCreateSpotLimitOrder, MsgBatchCreateSpotLimitOrders,
                           MsgCreateSpotMarketOrder, MsgCancelSpotOrder, MsgBatchCancelSpotOrders>;
  bool is_derivative =
      is_one_of<Kind, MsgCreateDerivativeLimitOrder, MsgBatchCreateDerivativeLimitOrders,
                MsgCreateDerivativeMarketOrder, MsgCancelDerivativeOrder,
                MsgBatchCancelDerivativeOrders, MsgLiquidatePosition, MsgIncreasePositionMargin>;
  if constexpr (is_one_of<Kind, MsgBatchUpdateOrders>) {
    is_spot = has_spot_items(message);
    is_derivative = has_derivative_items(message);
  }
  require(!is_spot || *state.spot_enabled, error::spot_exchange_disabled);
  require(!is_derivative || *state.derivatives_enabled, error::derivatives_exchange_disabled);
}

template <class Kind>
Response respond(State& state, const Kind& message) {
  if (state.rules.enabled_flags_gate) require_enabled(state, message);
  if constexpr (is_one_of<Kind, MsgReclaimLockedFunds>) {
    throw Rejection{error::unregistered};
  } else if constexpr (std::is_void_v<decltype(execute(state, message))>) {
    execute(state, message);
    return EmptyResponse{};
  } else {
    return execute(state, message);
  }
}

}  // namespace

TransactionResult run_transaction(State& state, const Transaction& transaction) {
  state.rule("blocks.transaction");
  std::vector<Response> responses;
  const std::optional<Error> failure = atomically(state, [&] {
    require(std::ranges::all_of(transaction, is_decodable), error::unregistered);
    for (const Message& message : transaction) check_message(state, message);
    for (const Message& message : transaction) responses.push_back(execute_message(state, message));
  });
  if (failure) return {failure->code, std::string{failure->codespace}, state.reason()};
  return {.responses = std::move(responses), .events = state.take_events()};
}

void check_message(const Context& context, const Message& message) {
  std::visit([&](const auto& kind) { check_if_any(context, kind); }, message.body);
}

Response execute_message(State& state, const Message& message) {
  return std::visit([&](const auto& kind) { return respond(state, kind); }, message.body);
}

}  // namespace dexspec::ref
