// Reward pools and discount buckets follow the clock. No state key shows when the running one ends.
#include <algorithm>

#include "invariants/prices/claims.h"

namespace dexspec::invariants::prices {
namespace {

using Starts = std::set<Exact>;

Starts starts_of(const std::vector<CampaignRewardPool>& pools) {
  Starts starts;
  for (const CampaignRewardPool& pool : pools) starts.insert(pool.start_timestamp);
  return starts;
}

std::string listed(const Starts& starts) {
  std::string text;
  for (const Exact& start : starts) text += (text.empty() ? "" : ", ") + start.text();
  return '[' + text + ']';
}

class PoolsExaminer : public Examiner {
 public:
  explicit PoolsExaminer(const Genesis& genesis)
      : scheduled_{starts_of(genesis.exchange.trading_reward_pool_campaign_schedule)},
        pending_{starts_of(genesis.exchange.pending_trading_reward_pool_campaign_schedule)},
        vesting_{genesis.exchange.params.trading_rewards_vesting_duration} {
    const auto& campaign = genesis.exchange.trading_reward_campaign_info;
    const auto& pools = genesis.exchange.trading_reward_pool_campaign_schedule;
    if (!campaign || pools.empty()) return;
    duration_ = campaign->campaign_duration_seconds;
    end_ = Exact{pools.front().start_timestamp} + campaign->campaign_duration_seconds;
  }

  void examine(const Step& step, Verdicts& verdicts) override {
    const StateChanges& changes = step.changes;
    const bool has_moved = advance(step);
    vesting_ = row(step.after.params, Whole{}).trading_rewards_vesting_duration;
    if (!has_moved && changes.trading_reward_campaign_info.empty() &&
        changes.trading_reward_pool_campaign_schedule.empty() &&
        changes.pending_trading_reward_pool_campaign_schedule.empty()) {
      return;
    }
    compare(step, verdicts[reward_pools_end_on_time]);
  }

 private:
  /// Returns whether anything that the state shows was due.
  bool advance(const Step& step) {
    const bool ends = end_ && step.now >= *end_;
    if (ends && scheduled_.empty()) return false;
    if (ends) {
      scheduled_.erase(scheduled_.begin());
      pending_.insert(*end_);
      end_.reset();
    }
    const bool was_any_pending = !pending_.empty();
    const std::int64_t vesting = step.rules.rewards_at_campaign_end ? 0 : vesting_;
    const bool pays = was_any_pending && step.now >= *pending_.begin() + vesting;
    if (pays) pending_.erase(pending_.begin());
    if (duration_ && scheduled_.empty() && !was_any_pending) {
      duration_.reset();
      return true;
    }
    if (duration_ && !scheduled_.empty() && *scheduled_.begin() <= step.now) {
      end_ = *scheduled_.begin() + *duration_;
    }
    return ends || pays;
  }

  /// The next block starts from the recorded pools.
  void compare(const Step& step, Verdict& verdict) {
    const Snapshot& after = step.after;
    const Starts scheduled = starts_of(row(after.trading_reward_pool_campaign_schedule, Whole{}));
    const Starts pending =
        starts_of(row(after.pending_trading_reward_pool_campaign_schedule, Whole{}));
    const auto* campaign = find(after.trading_reward_campaign_info, Whole{});
    bool is_proposed = false;
    for_each_later_event<EventTradingRewardCampaignUpdate>(
        step.result, [&](const auto& /*event*/) { is_proposed = true; });
    const auto check = [&](const char* key, const Starts& shown, const Starts& due) {
      if (step.is_opening || verdict.holds(shown == due)) return;
      verdict.report({key}, "at ", step.now, " it has the pools of ", listed(shown),
                     ", but should have those of ", listed(due));
    };
    check("pending_trading_reward_pool_campaign_schedule", pending, pending_);
    if (!is_proposed) check("trading_reward_pool_campaign_schedule", scheduled, scheduled_);
    if (!is_proposed && !step.is_opening && (campaign != nullptr) != duration_.has_value()) {
      verdict.report({"trading_reward_campaign_info"}, "a campaign ends with its last pool");
    }
    scheduled_ = scheduled;
    pending_ = pending;
    duration_ = campaign ? std::optional{campaign->campaign_duration_seconds} : std::nullopt;
  }

  Starts scheduled_;
  Starts pending_;
  std::int64_t vesting_;
  std::optional<std::int64_t> duration_;  ///< Absent without a campaign.
  std::optional<Exact> end_;              ///< Of the running pool.
};

bool has_same_buckets(const FeeDiscountSchedule& old, const FeeDiscountSchedule& schedule) {
  const auto denoms = [](const std::vector<Denom>& list) {
    return std::set<Denom>{list.begin(), list.end()};
  };
  return old.bucket_count == schedule.bucket_count &&
         old.bucket_duration == schedule.bucket_duration &&
         denoms(old.quote_denoms) == denoms(schedule.quote_denoms);
}

class BucketsExaminer : public Examiner {
 public:
  explicit BucketsExaminer(const Genesis& genesis) {
    const auto& buckets = genesis.exchange.fee_discount_bucket_volume_accounts;
    if (!genesis.exchange.fee_discount_schedule || buckets.empty()) return;
    current_ =
        std::ranges::min(buckets, {}, &FeeDiscountBucketVolumeAccounts::bucket_start_timestamp)
            .bucket_start_timestamp;
  }

  void examine(const Step& step, Verdicts& verdicts) override {
    const auto* schedule =
        find((step.is_opening ? step.after : step.before).fee_discount_schedule, Whole{});
    const std::optional<std::int64_t> dropped = schedule ? advance(step, *schedule) : std::nullopt;
    bool restarts = false;
    for_each_later_event<EventFeeDiscountSchedule>(step.result, [&](const auto& event) {
      restarts |= !schedule || !has_same_buckets(*schedule, event.schedule);
      schedule = &event.schedule;
    });
    if (restarts) current_ = step.now;
    if (!step.is_opening) check(step, dropped, restarts, verdicts[discount_buckets_turn_on_time]);
  }

 private:
  /// Returns the bucket that is dropped.
  std::optional<std::int64_t> advance(const Step& step, const FeeDiscountSchedule& schedule) {
    if (current_.sign() == 0 || step.now < current_ + schedule.bucket_duration) return std::nullopt;
    current_ += schedule.bucket_duration;
    const auto& buckets = step.before.fee_discount_bucket_volume_accounts;
    const std::int64_t oldest = buckets.empty() ? 0 : buckets.begin()->first;
    const Exact window =
        Exact{static_cast<std::int64_t>(schedule.bucket_count)} * schedule.bucket_duration;
    return oldest != 0 && oldest < step.now - window ? std::optional{oldest} : std::nullopt;
  }

  void check(const Step& step, std::optional<std::int64_t> dropped, bool restarts,
             Verdict& verdict) const {
    const auto report = [&](std::int64_t start, std::string_view what) {
      verdict.report({"fee_discount_bucket_volume_accounts/" + std::to_string(start)}, "at ",
                     step.now, " it ", what, ", while the current bucket starts at ", current_);
    };
    const auto& buckets = step.after.fee_discount_bucket_volume_accounts;
    for (const auto& [start, volumes] : step.changes.fee_discount_bucket_volume_accounts) {
      if (verdict.holds(volumes ? start == current_ : restarts || start == dropped)) continue;
      report(start, volumes ? "was written" : "was dropped too soon");
    }
    if (dropped && !verdict.holds(*dropped == current_ || !buckets.contains(*dropped))) {
      report(*dropped, "should have been dropped");
    }
    const bool has_finished =
        !restarts && (dropped || row(step.before.is_first_fee_cycle_finished, Whole{}));
    if (row(step.after.is_first_fee_cycle_finished, Whole{}) == has_finished) return;
    verdict.report({"is_first_fee_cycle_finished"},
                   "the first cycle ends when a bucket is dropped");
  }

  Exact current_;  ///< The start of the current bucket, or 0 if the buckets do not advance.
};

}  // namespace

std::unique_ptr<Examiner> make_pools_examiner(const Genesis& genesis) {
  return std::make_unique<PoolsExaminer>(genesis);
}

std::unique_ptr<Examiner> make_buckets_examiner(const Genesis& genesis) {
  return std::make_unique<BucketsExaminer>(genesis);
}

}  // namespace dexspec::invariants::prices
