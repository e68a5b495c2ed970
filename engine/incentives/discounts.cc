// Fee discounts: the schedule, volume buckets, tiers and the stake grants that count for them.
#include <set>

#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/incentives/incentives.h"
#include "engine/markets/markets.h"
#include "engine/orders/checks.h"
#include "spec/genesis.h"

namespace dexspec::engine {
namespace {

constexpr std::uint32_t discount_denom_decimals = 6;

void require_schedule(bool condition) { require(condition, error::bad_discount_schedule); }

void add_past_volume(DiscountTables& tables, const Address& account, const Dec& volume) {
  tables.past_volumes.set(account, tables.past_volumes.get(account) + volume);
}

Dec granted_by(const Chain& chain, const Address& account) {
  const Granter* const granter = chain.discounts.granters.find(account);
  return granter != nullptr ? granter->total : 0;
}

bool stake_covers_grants(const Chain& chain, const Address& granter) {
  return granted_by(chain, granter) <= chain.stakes.get(granter);
}

/// A grant that was looked at within one bucket's time is not checked again.
bool is_grant_valid(const Chain& chain, const Address& address, std::int64_t bucket_duration) {
  const Granter* const granter = chain.discounts.granters.find(address);
  return chain.now <= wrapping_sum(granter != nullptr ? granter->checked_at : 0, bucket_duration) ||
         stake_covers_grants(chain, address);
}

void authorize(Granter& granter, const Address& grantee, const Integer& amount) {
  // The node stores no sign, which shows when an imported total is too low.
  granter.total = (granter.total + Dec{amount} - Dec{granter.grants[grantee]}).abs();
  granter.grants[grantee] = amount;
  if (amount.is_zero()) granter.grants.erase(grantee);
}

void activate(Chain& chain, const Address& grantee, const ActiveGrant& grant) {
  if (grant.amount.is_zero()) {
    chain.discounts.active_grants.erase(grantee);
  } else {
    chain.discounts.active_grants.set(grantee, grant);
  }
}

/// Every rebate must stay covered by the most discounted taker fee.
template <class Record>
void check_rebates(Chain& chain, const Table<MarketId, Record>& markets,
                   const FeeDiscountSchedule& schedule) {
  for (const auto& [id, record] : markets.rows()) {
    if (record.maker_fee_rate >= 0 || contains(schedule.disqualified_market_ids, to_string(id))) {
      continue;
    }
    check_protocol_fee(
        chain, record.maker_fee_rate, record.taker_fee_rate,
        checked_share(chain, chain.registry.market(id), record.relayer_fee_share_rate), &schedule,
        record.has_disabled_minimal_protocol_fee);
  }
}

bool has_same_buckets(const FeeDiscountSchedule& left, const FeeDiscountSchedule& right) {
  return left.bucket_count == right.bucket_count && left.bucket_duration == right.bucket_duration &&
         std::set(left.quote_denoms.begin(), left.quote_denoms.end()) ==
             std::set(right.quote_denoms.begin(), right.quote_denoms.end());
}

void store_schedule(Chain& chain, const FeeDiscountSchedule& schedule) {
  DiscountTables& tables = chain.discounts;
  tables.qualified.clear();
  qualify_markets(chain, tables.qualified, schedule.quote_denoms, schedule.disqualified_market_ids);
  tables.schedule.set({}, schedule);
}

}  // namespace

void mark_active(Chain& chain, const Trader& trader) {
  Account& owner = *trader.subaccount->owner;
  if (owner.marked || !chain.discounts.qualified.get(trader.market->id)) return;
  chain.journal.edit(owner.marked) = true;
  chain.journal.append(chain.marked_accounts, &owner);
}

TierLookup look_up_tier(const Chain& chain, const Address& account) {
  const DiscountTables& tables = chain.discounts;
  const FeeDiscountTierTTL* const stored = tables.tiers.find(account);
  const FeeDiscountSchedule& schedule = *tables.schedule.find({});
  if (stored != nullptr && stored->ttl_timestamp >= tables.bucket_start &&
      (stored->tier <= schedule.tier_infos.size() || !chain.rules.new_schedule_forgets_tiers)) {
    return {stored->tier};
  }

  TierLookup lookup{.is_computed = true};
  Dec stake = chain.stakes.get(account) - granted_by(chain, account);
  if (const ActiveGrant* grant = tables.active_grants.find(account)) {
    lookup.granter = grant->granter;
    lookup.is_grant_valid = is_grant_valid(chain, grant->granter, schedule.bucket_duration);
    if (lookup.is_grant_valid) stake += Dec{grant->amount};
  }
  if (schedule.tier_infos.empty()) panic("the schedule has no tier");
  // Until the first cycle is over, everyone has the last tier's volume.
  const Dec volume = tables.first_cycle_finished.get({})
                         ? tables.past_volumes.get(account) +
                               Dec{tables.buckets.get({tables.bucket_start, account})}
                         : Dec{schedule.tier_infos.back().volume};
  for (const FeeDiscountTierInfo& tier : schedule.tier_infos) {
    if (volume < Dec{tier.volume} || stake < Dec{tier.staked_amount}) break;
    ++lookup.tier;
  }
  return lookup;
}

void store_tier(Chain& chain, const Address& account, const TierLookup& lookup) {
  if (!lookup.is_computed) return;
  DiscountTables& tables = chain.discounts;
  const std::int64_t duration = tables.schedule.find({})->bucket_duration;
  tables.tiers.set(account, {lookup.tier, wrapping_sum(tables.bucket_start, duration)});
  if (!lookup.granter) return;
  if (lookup.is_grant_valid) {
    Granter granter = tables.granters.get(*lookup.granter);
    granter.checked_at = chain.now;
    tables.granters.set(*lookup.granter, granter);
  } else {
    chain.emit(EventInvalidGrant{account, *lookup.granter});
  }
}

void refresh_marked_tiers(Chain& chain) {
  std::sort(chain.marked_accounts.begin(), chain.marked_accounts.end(),
            [](const Account* left, const Account* right) { return precedes(*left, *right); });
  for (const Account* account : chain.marked_accounts) {
    store_tier(chain, account->address, look_up_tier(chain, account->address));
  }
}

void advance_buckets(Chain& chain) {
  DiscountTables& tables = chain.discounts;
  if (tables.bucket_start == 0) return;
  const FeeDiscountSchedule& schedule = *tables.schedule.find({});
  const std::int64_t next_start = wrapping_sum(tables.bucket_start, schedule.bucket_duration);
  if (chain.now < next_start) return;
  for (const auto& [account, volume] : rows_at(tables.buckets, tables.bucket_start)) {
    add_past_volume(tables, account, Dec{volume});
  }
  tables.bucket_start = next_start;

  if (tables.buckets.rows().empty()) return;
  const std::int64_t oldest = tables.buckets.rows().begin()->first.first;
  const std::uint64_t window = schedule.bucket_count * schedule.bucket_duration;
  if (oldest == 0 || oldest >= wrapping_sum(chain.now, -window)) return;
  tables.first_cycle_finished.set({}, true);
  for (const auto& [account, volume] : rows_at(tables.buckets, oldest)) {
    add_past_volume(tables, account, -Dec{volume});
    tables.buckets.erase({oldest, account});
    tables.tiers.erase(account);
  }
}

void import_discounts(Chain& chain, const ExchangeGenesis& genesis) {
  DiscountTables& tables = chain.discounts;
  for (const FullGrantAuthorizations& entry : genesis.grant_authorizations) {
    Granter granter = tables.granters.get(entry.granter);
    for (const auto& [grantee, amount] : entry.grants) {
      authorize(granter, checked_account(chain, grantee).address, Dec{amount}.abs().integer());
    }
    granter.total = Dec{entry.total_grant_amount}.abs();
    granter.checked_at = entry.last_delegations_checked_time;
    tables.granters.set(entry.granter, granter);
  }
  for (const auto& [grantee, grant] : genesis.active_grants) activate(chain, grantee, grant);

  const auto& schedule = genesis.fee_discount_schedule;
  tables.first_cycle_finished.set({}, schedule && genesis.is_first_fee_cycle_finished);
  if (!schedule) return;
  store_schedule(chain, *schedule);
  for (const auto& [account, tier] : genesis.fee_discount_account_tier_ttl) {
    tables.tiers.set(account, tier);
  }
  // The node takes the earliest bucket for the current one.
  const auto& buckets = genesis.fee_discount_bucket_volume_accounts;
  if (!buckets.empty()) tables.bucket_start = INT64_MAX;
  for (const auto& bucket : buckets) {
    tables.bucket_start = std::min(tables.bucket_start, bucket.bucket_start_timestamp);
  }
  std::map<Address, Dec> past;
  for (const auto& [start, volumes] : buckets) {
    for (const auto& [account, volume] : volumes) {
      tables.buckets.set({start, account}, Dec{volume}.abs().decimal());
      if (start != tables.bucket_start) past[account] += Dec{volume};
    }
  }
  for (const auto& [account, volume] : past) tables.past_volumes.set(account, volume.abs());
}

void validate(Chain& chain, const FeeDiscountProposal& proposal) {
  const auto& schedule = proposal.schedule;
  require_schedule(schedule && schedule->bucket_count >= 2 && schedule->bucket_duration >= 10 &&
                   !has_duplicates(schedule->quote_denoms));
  for (const std::string& id : schedule->disqualified_market_ids) checked_market(chain, id);
  require_schedule(!has_duplicates(schedule->disqualified_market_ids));
  require_schedule(!schedule->tier_infos.empty());
  FeeDiscountTierInfo lower;
  for (const FeeDiscountTierInfo& tier : schedule->tier_infos) {
    require_schedule(is_between(tier.maker_discount_rate, Dec{lower.maker_discount_rate}, 1) &&
                     is_between(tier.taker_discount_rate, Dec{lower.taker_discount_rate}, 1) &&
                     tier.staked_amount.or_zero() > 0 && is_positive(tier.volume) &&
                     tier.staked_amount >= lower.staked_amount && tier.volume >= lower.volume);
    lower = tier;
  }
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const FeeDiscountProposal& proposal) {
  const FeeDiscountSchedule& schedule = *proposal.schedule;
  for (const Denom& denom : schedule.quote_denoms) {
    require(
        has_supply(chain, denom) && chain.registry.token(denom).decimals == discount_denom_decimals,
        error::bad_quote_denom);
  }
  check_rebates(chain, chain.markets.spot, schedule);
  check_rebates(chain, chain.markets.derivative, schedule);
  check_rebates(chain, chain.markets.binary, schedule);

  DiscountTables& tables = chain.discounts;
  const FeeDiscountSchedule* const old = tables.schedule.find({});
  if (old == nullptr || !has_same_buckets(*old, schedule)) {
    tables.buckets.clear();
    tables.past_volumes.clear();
    tables.tiers.clear();
    tables.first_cycle_finished.set({}, false);
    chain.journal.edit(tables.bucket_start) = chain.now;
  }
  if (chain.rules.new_schedule_forgets_tiers) tables.tiers.clear();
  store_schedule(chain, schedule);
  chain.emit(EventFeeDiscountSchedule{schedule});
}

void validate(Chain& chain, const MsgAuthorizeStakeGrants& message) {
  checked_party(chain, message.sender);
  std::set<const Account*> named;
  for (const auto& [grantee, amount] : message.grants) {
    const bool is_repeated = !named.insert(&checked_account(chain, grantee)).second;
    require(!(is_repeated && chain.rules.distinct_grantees), error::bad_grant);
    require(amount >= 0 && Dec{amount} <= Dec{1}.shifted(26), error::bad_grant);
  }
}

void execute(Chain& chain, const MsgAuthorizeStakeGrants& message) {
  const Address& sender = checked_account(chain, message.sender).address;
  Granter granter = chain.discounts.granters.get(sender);
  // A grantee that is named twice has its old amount taken off twice.
  Dec expected_total = granter.total;
  for (const auto& [grantee, amount] : message.grants) {
    const auto old = granter.grants.find(checked_account(chain, grantee).address);
    expected_total += Dec{amount} - (old != granter.grants.end() ? Dec{old->second} : 0);
  }
  require(expected_total <= chain.stakes.get(sender), error::insufficient_stake);

  granter.checked_at = chain.now;
  for (const auto& [text, amount] : message.grants) {
    const Address& grantee = checked_account(chain, text).address;
    authorize(granter, grantee, amount);
    const ActiveGrant* const active = chain.discounts.active_grants.find(grantee);
    if (active != nullptr && active->granter != sender) continue;
    activate(chain, grantee, {sender, amount});
    chain.emit(EventGrantActivation{grantee, sender, amount});
  }
  chain.discounts.granters.set(sender, granter);
  if (!chain.rules.distinct_grantees && !stake_covers_grants(chain, sender)) {
    chain.mark(Fault::grants_exceed_stake, Denom{});
  }
  chain.emit(EventGrantAuthorizations{sender, message.grants});
}

void validate(Chain& chain, const MsgActivateStakeGrant& message) {
  checked_party(chain, message.sender);
  checked_party(chain, message.granter);
}

void execute(Chain& chain, const MsgActivateStakeGrant& message) {
  const Address& grantee = checked_account(chain, message.sender).address;
  const Address& granter = checked_account(chain, message.granter).address;
  const Integer amount = chain.discounts.granters.get(granter).grants[grantee];
  require((!amount.is_zero() || chain.rules.zero_grant_deactivates) &&
              stake_covers_grants(chain, granter),
          error::bad_grant);
  activate(chain, grantee, {granter, amount});
  if (!chain.rules.silent_grant_activation) {
    chain.emit(EventGrantActivation{grantee, granter, amount});
  }
}

}  // namespace dexspec::engine
