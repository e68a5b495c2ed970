#include "invariants/figures/stakes.h"

#include <algorithm>

#include "invariants/figures/trades.h"

namespace dexspec::invariants::figures {
namespace {

Range own_stake(const Step& step, const Address& account) {
  Exact stake = stake_at_start(step, account);
  Range range = stake;
  for (const StakeAction& action : step.activity.stake_actions) {
    if (action.account == account) range.include(stake += action.delegated);
  }
  return range;
}

/// Without an event, an activation has any amount that its granter authorized in the block.
void add_silent_activation(std::vector<ActiveGrant>& grants, const Step& step,
                           const Address& account, const Address& granter) {
  const auto add = [&](const std::vector<GrantAuthorization>& list) {
    for (const auto& [grantee, amount] : list) {
      if (account_named(grantee) == account) grants.push_back({granter, amount});
    }
  };
  if (step.rules.zero_grant_deactivates) grants.emplace_back();
  add(row(step.before.grant_authorizations, granter).grants);
  for (const StakeAction& action : step.activity.stake_actions) {
    if (action.grants && action.account == granter) add(*action.grants);
  }
}

/// Those that the account had in the block. No grant is one of nothing.
std::vector<ActiveGrant> active_grants(const Step& step, const Address& account) {
  std::vector grants{row(step.before.active_grants, account),
                     row(step.after.active_grants, account)};
  for (const TransactionResult& outcome : step.result.txs) {
    for (const auto* event : events_of<EventGrantActivation>(outcome.events)) {
      if (event->grantee == account) grants.push_back({event->granter, event->amount});
    }
  }
  if (!step.rules.silent_grant_activation) return grants;
  for (const Deed& deed : step.activity.deeds) {
    const auto* message = deed.as<MsgActivateStakeGrant>();
    if (!message || account_named(message->sender) != account) continue;
    add_silent_activation(grants, step, account, account_named(message->granter));
  }
  return grants;
}

}  // namespace

Exact stake_at_start(const Step& step, const Address& account) {
  Exact stake = row(step.ledger.stakes, account);
  for (const StakeAction& action : step.activity.stake_actions) {
    if (action.account == account) stake -= action.delegated;
  }
  return stake;
}

Stakes::Stakes(const Genesis& genesis) {
  std::set<Address> granters;
  for (const FullGrantAuthorizations& record : genesis.exchange.grant_authorizations) {
    std::map<Address, Exact> grants;
    for (const auto& [grantee, amount] : record.grants) grants[account_named(grantee)] = amount;
    Exact total;
    for (const auto& [grantee, amount] : grants) total += abs(amount);
    if (!granters.insert(record.granter).second || total != abs(record.total_grant_amount)) {
      miscounted_.insert(record.granter);
    }
  }
}

Range Stakes::lent(const Step& step, const Address& granter) const {
  const auto authorizes = [&](const Authorization& each) { return each.granter == granter; };
  const FullGrantAuthorizations* before = find(step.before.grant_authorizations, granter);
  if (miscounted_.contains(granter) &&
      (!before || std::ranges::any_of(step.ledger.authorizations, authorizes))) {
    return {0, boundless()};
  }
  Range range = before ? Exact{before->total_grant_amount} : 0;
  for (const Authorization& each : step.ledger.authorizations) {
    if (authorizes(each)) range.include(each.total);
  }
  return range;
}

Range Stakes::worth(const Step& step, const ActiveGrant& grant, std::int64_t trust) const {
  const Exact amount = grant.amount;
  if (amount == 0) return amount;
  const FullGrantAuthorizations* record = find(step.before.grant_authorizations, grant.granter);
  const Range stake = own_stake(step, grant.granter);
  const Range total = lent(step, grant.granter);
  const bool is_trusted =
      record && step.now <= seconds_after(record->last_delegations_checked_time, trust);
  if (is_trusted || total.most <= stake.least) return amount;

  // Authorizing counts as a check, and without a record the time of the last one is hidden.
  const bool can_count =
      !record || total.least <= stake.most ||
      std::ranges::count(step.ledger.authorizations, grant.granter, &Authorization::granter) > 0;
  Range range;
  if (can_count) range.include(amount);
  return range;
}

Range Stakes::counted(const Step& step, const Address& account, std::int64_t trust) const {
  const std::vector<ActiveGrant> grants = active_grants(step, account);
  Range range = worth(step, grants.front(), trust);
  for (const ActiveGrant& grant : grants) range.include(worth(step, grant, trust));
  const Range total = lent(step, account);
  range += own_stake(step, account);
  return range += {-total.most, -total.least};
}

}  // namespace dexspec::invariants::figures
