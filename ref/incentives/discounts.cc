#include "ref/incentives/discounts.h"

#include "ref/core/checks.h"
#include "ref/formulas/fees.h"
#include "ref/incentives/grants.h"
#include "ref/incentives/qualification.h"
#include "ref/markets/terms.h"
#include "ref/neighbours/bank.h"

namespace dexspec::ref {
namespace {

std::uint64_t earned_tier(const State& state, Activity& activity, const Address& account) {
  state.rule("discounts.tier");
  const std::vector<FeeDiscountTierInfo>& tiers = state.discount_schedule->value().tier_infos;
  const Integer stake = state.stakes.get(account) + net_granted_stake(state, activity, account);
  if (tiers.empty()) throw Panic{"the schedule has no tier"};
  // Until there is a full history of volume, everyone has that of the last tier.
  const Decimal volume = *state.first_cycle_finished
                             ? state.past_volumes.get(account) +
                                   state.bucket_volumes.get({*state.current_bucket, account})
                             : tiers.back().volume;
  const auto is_earned = [&](const FeeDiscountTierInfo& tier) {
    return stake >= tier.staked_amount && volume >= tier.volume;
  };
  return std::ranges::find_if_not(tiers, is_earned) - tiers.begin();
}

bool is_current(const State& state, const FeeDiscountTierTTL& stored) {
  const bool is_missing = stored.tier > state.discount_schedule->value().tier_infos.size();
  return stored.ttl_timestamp >= *state.current_bucket &&
         !(is_missing && state.rules.new_schedule_forgets_tiers);
}

/// A tier holds for the rest of this bucket and all of the next.
std::uint64_t tier_of(const State& state, Activity& activity, const Address& account) {
  const FeeDiscountTierTTL* stored = state.tiers.find(account);
  if (stored && is_current(state, *stored)) return stored->tier;
  if (!activity.new_tiers.contains(account)) {
    const std::int64_t expiry =
        *state.current_bucket + state.discount_schedule->value().bucket_duration;
    activity.new_tiers[account] = {earned_tier(state, activity, account), expiry};
  }
  return activity.new_tiers[account].tier;
}

void drop_bucket(State& state, std::int64_t start) {
  state.rule("discounts.drop-bucket");
  state.first_cycle_finished.set(true);
  const auto rows = state.bucket_volumes.under(start);
  for (const auto& [key, volume] : std::vector(rows.begin(), rows.end())) {
    const Address& account = std::get<Address>(key);
    state.past_volumes.set(account, state.past_volumes.get(account) - volume);
    state.bucket_volumes.erase(key);
    state.tiers.erase(account);
  }
}

void require_of_schedule(bool condition) { require(condition, error::bad_discount_schedule); }

void check_tiers(const std::vector<FeeDiscountTierInfo>& tiers) {
  require_of_schedule(!tiers.empty());
  FeeDiscountTierInfo below;
  for (const FeeDiscountTierInfo& tier : tiers) {
    require_of_schedule(is_between(tier.maker_discount_rate, below.maker_discount_rate, 1));
    require_of_schedule(is_between(tier.taker_discount_rate, below.taker_discount_rate, 1));
    require_of_schedule(tier.staked_amount.or_zero() > 0 &&
                        tier.staked_amount >= below.staked_amount);
    require_of_schedule(tier.volume.or_zero() > 0 && tier.volume >= below.volume);
    below = tier;
  }
}

template <class Record>
void require_affordable_rebates(const State& state, const Table<MarketId, Record>& markets,
                                const FeeDiscountSchedule& schedule) {
  for (const auto& [id, market] : markets) {
    if (market.maker_fee_rate < 0 && !contains(schedule.disqualified_market_ids, to_string(id))) {
      require_sound_fees(state, fee_rates_of(market), schedule);
    }
  }
}

bool has_same_buckets(const FeeDiscountSchedule& left, const FeeDiscountSchedule& right) {
  return left.bucket_count == right.bucket_count && left.bucket_duration == right.bucket_duration &&
         std::set(left.quote_denoms.begin(), left.quote_denoms.end()) ==
             std::set(right.quote_denoms.begin(), right.quote_denoms.end());
}

}  // namespace

Decimal discounted_rate(State& state, Activity& activity, const Address& account, Role role,
                        const Decimal& rate) {
  if (rate < 0 || !*state.discount_schedule) return rate;
  const std::uint64_t tier = tier_of(state, activity, account);
  if (tier == 0) return rate;

  state.rule("discounts.rate");
  const std::vector<FeeDiscountTierInfo>& tiers = state.discount_schedule->value().tier_infos;
  if (tier > tiers.size()) {
    state.fault(Fault::missing_fee_tier, {}, {});
    throw Panic{"the schedule no longer has this tier"};
  }
  const FeeDiscountTierInfo& info = tiers[tier - 1];
  return discounted(rate,
                    role == Role::maker ? info.maker_discount_rate : info.taker_discount_rate);
}

void mark_active(State& state, const MarketId& market, const SubaccountId& subaccount) {
  if (state.qualifies_for_discounts.get(market)) {
    state.block->active_accounts.insert(owner_of(subaccount));
  }
}

void refresh_active_tiers(State& state) {
  for (const Address& account : state.block->active_accounts.keys()) {
    state.rule("discounts.active-accounts");
    Activity activity;
    tier_of(state, activity, account);
    record_incentives(state, activity);
  }
}

void advance_discount_buckets(State& state) {
  const std::int64_t current = *state.current_bucket;
  if (current == 0) return;
  const FeeDiscountSchedule& schedule = state.discount_schedule->value();
  if (state.now() < current + schedule.bucket_duration) return;

  state.rule("discounts.next-bucket");
  for (const auto& [key, volume] : state.bucket_volumes.under(current)) {
    const Address& account = std::get<Address>(key);
    state.past_volumes.set(account, state.past_volumes.get(account) + volume);
  }
  state.current_bucket.set(current + schedule.bucket_duration);

  if (state.bucket_volumes.empty()) return;
  const std::int64_t oldest = std::get<0>(state.bucket_volumes.begin()->first);
  const std::int64_t window =
      static_cast<std::int64_t>(schedule.bucket_count) * schedule.bucket_duration;
  if (oldest != 0 && oldest < state.now() - window) drop_bucket(state, oldest);
}

void check(const Context& context, const FeeDiscountProposal& proposal) {
  context.rule("discounts.schedule-form");
  const FeeDiscountSchedule schedule = found(proposal.schedule, error::bad_discount_schedule);
  require_of_schedule(schedule.bucket_count >= 2 && schedule.bucket_duration >= 10 &&
                      are_distinct(schedule.quote_denoms));
  check_market_ids(schedule.disqualified_market_ids, error::bad_discount_schedule);
  check_tiers(schedule.tier_infos);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const FeeDiscountProposal& proposal) {
  const FeeDiscountSchedule& schedule = *proposal.schedule;
  // Volumes are added across denoms, which suits only dollar tokens.
  for (const Denom& denom : schedule.quote_denoms) {
    require(has_supply(state, denom) && decimals_of(state, denom) == 6, error::bad_quote_denom);
  }
  require_affordable_rebates(state, state.spot_markets, schedule);
  require_affordable_rebates(state, state.derivative_markets, schedule);
  require_affordable_rebates(state, state.binary_markets, schedule);

  state.rule("discounts.schedule");
  if (!*state.discount_schedule || !has_same_buckets(**state.discount_schedule, schedule)) {
    state.bucket_volumes.clear();
    state.past_volumes.clear();
    state.tiers.clear();
    state.first_cycle_finished.set(false);
    state.current_bucket.set(state.now());
  }
  if (state.rules.new_schedule_forgets_tiers) state.tiers.clear();
  state.discount_schedule.set(schedule);
  state.qualifies_for_discounts.clear();
  qualify_for_discounts(state, schedule);
  state.emit(EventFeeDiscountSchedule{schedule});
}

}  // namespace dexspec::ref
