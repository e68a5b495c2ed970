#include "ref/incentives/grants.h"

#include "ref/core/checks.h"

namespace dexspec::ref {
namespace {

bool is_backed(const State& state, const Address& granter) {
  return total_granted(state, granter) <= state.stakes.get(granter);
}

EventGrantActivation activate(State& state, const Address& grantee, const Address& granter) {
  const Integer amount = state.grants.get({granter, grantee});
  state.active_grants.set_or_erase(grantee,
                                   amount == 0 ? ActiveGrant{} : ActiveGrant{granter, amount});
  return {grantee, granter, amount};
}

}  // namespace

Integer total_granted(const State& state, const Address& granter) {
  return state.grant_totals.get(granter);
}

Integer net_granted_stake(const State& state, Activity& activity, const Address& account) {
  const Integer lent = total_granted(state, account);
  const ActiveGrant* grant = state.active_grants.find(account);
  if (!grant) return 0 - lent;

  state.rule("grants.evaluate");
  // A recent check is trusted, and then counts as a new check.
  const std::int64_t trusted_until = state.grants_checked_at.get(grant->granter) +
                                     state.discount_schedule->value().bucket_duration;
  if (state.now() <= trusted_until || is_backed(state, grant->granter)) {
    activity.checked_granters.insert(grant->granter);
    return grant->amount - lent;
  }
  activity.invalid_grants[to_string(account)] = {account, grant->granter};
  return 0 - lent;
}

void check(const Context& context, const MsgAuthorizeStakeGrants& message) {
  context.rule("grants.authorize");
  address_from(message.sender);
  std::set<Address> grantees;
  for (const auto& [grantee, amount] : message.grants) {
    const bool is_new = grantees.insert(address_from(grantee)).second;
    require(is_new || !context.rules.distinct_grantees, error::bad_grant);
    require(amount >= 0 && to_decimal(amount) <= power_of_ten(26), error::bad_grant);
  }
}

void execute(State& state, const MsgAuthorizeStakeGrants& message) {
  state.rule("grants.authorize");
  const Address granter = address_from(message.sender);
  Integer expected_total = total_granted(state, granter);
  for (const auto& [grantee, amount] : message.grants) {
    expected_total = expected_total + amount - state.grants.get({granter, address_from(grantee)});
  }
  require(expected_total <= state.stakes.get(granter), error::insufficient_stake);

  state.grants_checked_at.set(granter, state.now());
  for (const auto& [text, amount] : message.grants) {
    const Address grantee = address_from(text);
    const Integer total =
        total_granted(state, granter) + amount - state.grants.get({granter, grantee});
    // The node stores no sign, which shows when an imported total is too low.
    state.grant_totals.set(granter, abs(total));
    state.grants.set_or_erase({granter, grantee}, amount);
    const ActiveGrant* active = state.active_grants.find(grantee);
    if (!active || active->granter == granter) state.emit(activate(state, grantee, granter));
  }
  // The check above takes off a repeated grantee's old amount each time.
  if (!state.rules.distinct_grantees && !is_backed(state, granter)) {
    state.fault(Fault::grants_exceed_stake, {}, {});
  }
  state.emit(EventGrantAuthorizations{granter, message.grants});
}

void check(const Context& context, const MsgActivateStakeGrant& message) {
  context.rule("grants.activate");
  address_from(message.sender);
  address_from(message.granter);
}

void execute(State& state, const MsgActivateStakeGrant& message) {
  state.rule("grants.activate");
  const Address grantee = address_from(message.sender);
  const Address granter = address_from(message.granter);
  require(state.grants.contains({granter, grantee}) || state.rules.zero_grant_deactivates,
          error::bad_grant);
  require(is_backed(state, granter), error::bad_grant);
  const EventGrantActivation event = activate(state, grantee, granter);
  if (!state.rules.silent_grant_activation) state.emit(event);
}

}  // namespace dexspec::ref
