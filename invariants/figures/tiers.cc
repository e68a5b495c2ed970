#include "invariants/figures/tiers.h"

#include <algorithm>

#include "invariants/dust.h"
#include "invariants/flows/fee_split.h"

namespace dexspec::invariants::figures {
namespace {

std::int64_t tiers_reached(const Cycle& cycle, const Exact& stake, const Exact& volume) {
  const std::vector<FeeDiscountTierInfo>& tiers = cycle.schedule->tier_infos;
  const auto is_reached = [&](const FeeDiscountTierInfo& tier) {
    return stake >= tier.staked_amount &&
           (cycle.has_history ? volume : Exact{tiers.back().volume}) >= tier.volume;
  };
  return std::ranges::find_if_not(tiers, is_reached) - tiers.begin();
}

/// A rebate needs no tier, so only its volume can come before the tier is worked out, unless a
/// proposal has deleted the tier since.
Range volume_of(const Tiers& view, const Address& account, const Cycle& cycle) {
  const bool is_anew = view.buckets.has_forgotten_tiers() && &cycle == &view.buckets.late();
  Range volume = view.buckets.volume_at_start(view.step, account);
  for (const Trade& trade : view.trades.all) {
    if (!trade.match.transaction) break;
    if (trade.owner == account && (is_anew || trade.is_rebated())) {
      volume.most += trade.notional.most;
    }
  }
  if (view.trades.unseen.contains(account)) volume.most = boundless();
  return volume;
}

/// An order that is read but not filled needs a tier too, so no event says when that was.
Range earned_tier(const Tiers& view, const Address& account, const Cycle& cycle) {
  Range stake = view.stakes.counted(view.step, account, cycle.schedule->bucket_duration);
  // A grant that the block's earlier schedule still trusted can have been renewed under it.
  if (const auto* early = view.buckets.early().schedule; early && early != cycle.schedule) {
    stake.include(view.stakes.counted(view.step, account, early->bucket_duration));
  }
  const Range volume = volume_of(view, account, cycle);
  return {tiers_reached(cycle, stake.least, volume.least),
          tiers_reached(cycle, stake.most, volume.most)};
}

Exact number_of(const FeeDiscountTierTTL& stored) { return static_cast<std::int64_t>(stored.tier); }

/// The stored tier that still held when the transactions began, or null.
const FeeDiscountTierTTL* kept_tier(const Tiers& view, const Address& account) {
  const FeeDiscountTierTTL* stored = find(view.step.before.fee_discount_account_tier_ttl, account);
  const FeeDiscountSchedule* schedule = view.buckets.early().schedule;
  if (view.step.rules.new_schedule_forgets_tiers && stored && schedule &&
      stored->tier > schedule->tier_infos.size()) {
    return nullptr;
  }
  const bool holds = stored && stored->ttl_timestamp >= view.buckets.early().bucket &&
                     !view.buckets.dropped().contains(account);
  return holds ? stored : nullptr;
}

void check_new_tier(const Tiers& view, const Address& account, const FeeDiscountTierTTL& stored,
                    Verdict& verdict) {
  const Cycle& early = view.buckets.early();
  const Cycle& late = view.buckets.late();
  Range earned = earned_tier(view, account, late);
  if (early.schedule && !view.buckets.has_forgotten_tiers() &&
      view.step.activity.any_proposal_passed) {
    earned.include(earned_tier(view, account, early));
  }
  const std::int64_t until = seconds_after(late.bucket, late.schedule->bucket_duration);
  if (verdict.holds(earned.contains(number_of(stored)) && stored.ttl_timestamp == until)) return;
  verdict.report(about("fee_discount_account_tier_ttl", account), "the tier is ", number_of(stored),
                 " until ", stored.ttl_timestamp, ", but stake and volume earn ", earned.text(),
                 " until ", until);
}

/// Whether the block ends with new schedules alone, so that no order needs a tier after them.
bool ends_without_orders(const Step& step) {
  const Activity& activity = step.activity;
  return activity.placed.empty() && activity.matches.empty() &&
         activity.liquidators_orders.empty() &&
         std::ranges::all_of(activity.deeds, [](const Deed& deed) {
           return !deed.proposal || deed.carried<FeeDiscountProposal>();
         });
}

void check_tier(const Tiers& view, const Address& account, bool is_needed, Verdict& verdict) {
  const auto object_unless = [&](bool condition, std::string_view reason) {
    if (verdict.holds(condition)) return;
    verdict.report(about("fee_discount_account_tier_ttl", account), reason);
  };
  const FeeDiscountTierTTL* stored = find(view.step.after.fee_discount_account_tier_ttl, account);
  const FeeDiscountTierTTL* kept = kept_tier(view, account);
  if (kept && !view.buckets.has_forgotten_tiers()) {
    object_unless(stored && *stored == *kept, "the tier was not kept until its time");
  } else if (!stored) {
    object_unless(!is_needed, "the account paid a fee, but has no tier");
    object_unless(
        is_needed || view.buckets.has_forgotten_tiers() || view.buckets.dropped().contains(account),
        "the tier was deleted, although no volume was dropped");
  } else if (view.step.rules.new_schedule_forgets_tiers && view.buckets.has_forgotten_tiers() &&
             ends_without_orders(view.step)) {
    object_unless(false, "the tier has outlasted a new schedule");
  } else if (view.buckets.late().schedule) {
    check_new_tier(view, account, *stored, verdict);
  } else {
    object_unless(false, "there is a tier, but no schedule");
  }
}

/// The stored tier, unless a proposal has deleted the one that this trade met.
Range tier_met(const Tiers& view, const Trade& trade) {
  const bool is_deleted = trade.match.transaction && view.buckets.has_forgotten_tiers();
  const FeeDiscountTierTTL* stored =
      is_deleted ? kept_tier(view, trade.owner)
                 : find(view.step.after.fee_discount_account_tier_ttl, trade.owner);
  return stored ? number_of(*stored) : earned_tier(view, trade.owner, view.buckets.of(trade.match));
}

bool has_discount(const Step& step, const Trade& trade, const Exact& discount) {
  const Fill& fill = trade.fill;
  const Market& market = *trade.match.market;
  const Exact notional = fill.quantity * fill.price;
  Exact fee = notional * (fill.is_maker() ? market.maker_rate : market.taker_rate) * (1 - discount);
  if (address_of(fill.fee_recipient) == trade.owner) fee -= fee * market.relayer_share;
  const Exact bound = dust::of_fee(market, notional);
  if (!trade.match.transaction || fill.is_maker()) return agree(fill.fee, fee, bound);
  return std::ranges::any_of(flows::atomic_multipliers(step, market), [&](const Exact& multiplier) {
    return agree(fill.fee, fee * multiplier, bound);
  });
}

}  // namespace

void tiers_are_earned(const Tiers& tiers, Verdict& verdict) {
  std::map<Address, bool> is_needed;
  for (const auto& entry : tiers.step.changes.fee_discount_account_tier_ttl) is_needed[entry.first];
  for (const Address& account : tiers.buckets.dropped()) is_needed[account];
  const bool has_forgotten = tiers.buckets.has_forgotten_tiers();
  if (has_forgotten) {
    for (const auto& entry : tiers.step.before.fee_discount_account_tier_ttl) {
      is_needed[entry.first];
    }
  }
  for (const Trade& trade : tiers.trades.all) {
    if (!tiers.buckets.of(trade.match).schedule || trade.is_rebated()) continue;
    if (!has_forgotten || !trade.match.transaction) is_needed[trade.owner] = true;
  }
  for (const auto& [account, needed] : is_needed) check_tier(tiers, account, needed, verdict);
}

void discounts_follow_tiers(const Tiers& tiers, Verdict& verdict) {
  for (const Trade& trade : tiers.trades.all) {
    const FeeDiscountSchedule* schedule = tiers.buckets.of(trade.match).schedule;
    const Market& market = *trade.match.market;
    const bool is_maker = trade.fill.is_maker();
    const Exact rate = is_maker ? market.maker_rate : market.taker_rate;
    if (!schedule || trade.fill.is_liquidation || rate <= 0) continue;

    const Range tier = tier_met(tiers, trade);
    bool fits = tier.contains(0) && has_discount(tiers.step, trade, 0);
    std::int64_t number = 0;
    for (const FeeDiscountTierInfo& info : schedule->tier_infos) {
      if (fits || !tier.contains(++number)) continue;
      fits = has_discount(tiers.step, trade,
                          is_maker ? info.maker_discount_rate : info.taker_discount_rate);
    }
    if (verdict.holds(fits)) continue;
    verdict.report(about(trade.fill, trade.match), "the fee on ", trade.fill.quantity, " at ",
                   trade.fill.price, " is ", trade.fill.fee,
                   ", which is not that of the trader's tier, ", tier.text());
  }
}

}  // namespace dexspec::invariants::figures
