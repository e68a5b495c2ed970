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
#include "ref/neighbours/authz.h"
#include "ref/neighbours/band.h"
#include "ref/neighbours/bank.h"
#include "ref/neighbours/contracts.h"
#include "ref/neighbours/insurance.h"
#include "ref/neighbours/oracle.h"
#include "ref/neighbours/redemptions.h"
#include "ref/neighbours/staking.h"
#include "ref/neighbours/stork.h"
#include "ref/orders/batch_update_form.h"
#include "ref/orders/batches.h"
#include "ref/orders/cancellation.h"
#include "ref/settlement/liquidation.h"
#include "ref/settlement/schedule.h"
#include "ref/spot/orders.h"
#include "ref/v1beta1/messages.h"
#include "ref/v1beta1/proposals.h"
#include "spec/chain.h"
#include "spec/implementation.h"
#include "spec/lifetimes.h"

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

static void run_content(State& state, const LegacyContent& content) {
  const auto run = [&]<class Proposal>(const Proposal& proposal) {
    if constexpr (is_v1beta1<Proposal>) {
      run_content(state, converted(state, proposal));
    } else {
      check_if_any(state, proposal);
      execute(state, proposal);
    }
  };
  std::visit(run, content);
}

static void execute(State& state, const MsgExecLegacyContent& message) {
  state.rule("governance.legacy-content");
  require(message.authority == spelt_here(gov_module), error::gov::wrong_signer);
  const LegacyContent content = found(message.content, error::gov::bad_content);
  require(!attempt([&] { run_content(state, content); }), error::gov::bad_content);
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

static bool is_left_unrouted(std::string_view type) {
  constexpr std::array types{
      MsgReclaimLockedFunds::type, v1beta1_name<MsgReclaimLockedFunds>.text(),
      v1beta1_name<MsgUpdateParams>.text(), v1beta1_name<MsgInstantPerpetualMarketLaunch>.text(),
      v1beta1_name<MsgInstantExpiryFuturesMarketLaunch>.text()};
  return std::ranges::find(types, type) != types.end();
}

bool is_routed(const Message& message) { return !is_left_unrouted(message.type_name()); }

bool has_handler(const RuleSet& rules, std::string_view type) {
  if (type == MsgSetDelegationTransferReceivers::type) return false;
  if (type == MsgRelayBandRates::type) return rules.release == Release::v1_17;
  if (const auto lifetime = lifetime_of_type(type)) {
    return lifetime->includes(rules.release) && !is_left_unrouted(type);
  }
  if (is_of_another_module(type)) {
    throw Unsupported{"a grant for the message " + std::string{type} + " is out of scope"};
  }
  return false;
}

void check_message(const Context& context, const Message& message) {
  std::visit([&](const auto& kind) { check_if_any(context, kind); }, message.body);
}

void check_inner_message(const Context& context, const Message& message) {
  check_message(context, message);
  const auto check_bare = [&](const auto& kind) {
    if constexpr (requires { check_relay(context, kind); }) check_relay(context, kind);
  };
  std::visit(check_bare, message.body);
  if (is_one_of<MsgRelayPythPrices, MsgExecLegacyContent>(message)) {
    address_from(message.signer(), error::unregistered);
  }
}

Response execute_message(State& state, const Message& message) {
  if (state.rules.enabled_flags_gate) require_enabled(state, message);
  return std::visit([&](const auto& kind) { return respond(state, kind); }, message.body);
}

}  // namespace dexspec::ref
