#include "ref/routing.h"

#include "ref/accounts/risk_profiles.h"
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
#include "ref/neighbours/redemptions.h"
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
  if constexpr (std::is_same_v<Proposal, MarketForcedSettlementProposal>) {
    if (state.rules.admins_force_settlement && message.sender != spelt_here(gov_module) &&
        is_exchange_admin(state, message.sender)) {
      return force_settlement_as_admin(state, *message.proposal);
    }
  }
  require(message.sender == spelt_here(gov_module), error::sdk::unauthorized);
  execute(state, *message.proposal);
}

static void check(const Context& context, const MsgSetDelegationTransferReceivers& /*message*/) {
  context.rule("blocks.retired-message");
  throw Rejection{error::retired_message};
}

/// Messages of the bank, of staking and of the oracle, and a few others, have no stateless check.
template <class Kind>
static void check_if_any(const Context& context, const Kind& kind) {
  if constexpr (requires { check(context, kind); }) check(context, kind);
}

static void execute(State& state, const MsgExecLegacyContent& message) {
  state.rule("governance.legacy-content");
  require(message.authority == spelt_here(gov_module), error::gov::wrong_signer);
  const auto run = [&](const auto& proposal) {
    check_if_any(state, proposal);
    execute(state, proposal);
  };
  const LegacyContent content = found(message.content, error::gov::bad_content);
  require(!attempt([&] { std::visit(run, content); }), error::gov::bad_content);
}

// Two messages that never get so far.

static void execute(State& /*state*/, const MsgReclaimLockedFunds& /*message*/) {
  throw Rejection{error::unregistered};
}

static void execute(State& /*state*/, const MsgSetDelegationTransferReceivers& /*message*/) {
  throw Rejection{error::retired_message};
}

template <class... Kinds>
static bool is_one_of(const Message& message) {
  return (std::holds_alternative<Kinds>(message.body) || ...);
}

/// For the switch `enabled_flags_gate`. The node stores the two flags but never reads them.
static void require_enabled(const State& state, const Message& message) {
  bool is_spot =
      is_one_of<MsgCreateSpotLimitOrder, MsgBatchCreateSpotLimitOrders, MsgCreateSpotMarketOrder,
                MsgCancelSpotOrder, MsgBatchCancelSpotOrders>(message);
  bool is_derivative =
      is_one_of<MsgCreateDerivativeLimitOrder, MsgBatchCreateDerivativeLimitOrders,
                MsgCreateDerivativeMarketOrder, MsgCancelDerivativeOrder,
                MsgBatchCancelDerivativeOrders, MsgLiquidatePosition, MsgIncreasePositionMargin>(
          message);
  if (const auto* batch = std::get_if<MsgBatchUpdateOrders>(&message.body)) {
    is_spot = has_spot_items(*batch);
    is_derivative = has_derivative_items(*batch);
  }
  require(!is_spot || *state.spot_enabled, error::spot_exchange_disabled);
  require(!is_derivative || *state.derivatives_enabled, error::derivatives_exchange_disabled);
}

template <class Kind>
static Response respond(State& state, const Kind& message) {
  if constexpr (std::is_void_v<decltype(execute(state, message))>) {
    execute(state, message);
    return EmptyResponse{};
  } else {
    return execute(state, message);
  }
}

bool is_routed(const Message& message) { return !is_one_of<MsgReclaimLockedFunds>(message); }

void check_message(const Context& context, const Message& message) {
  std::visit([&](const auto& kind) { check_if_any(context, kind); }, message.body);
}

Response execute_message(State& state, const Message& message) {
  if (state.rules.enabled_flags_gate) require_enabled(state, message);
  return std::visit([&](const auto& kind) { return respond(state, kind); }, message.body);
}

}  // namespace dexspec::ref
