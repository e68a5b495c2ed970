#include "invariants/figures/buckets.h"

#include <algorithm>

#include "invariants/dust.h"

namespace dexspec::invariants::figures {
namespace {

bool has_same_cycle(const FeeDiscountSchedule& one, const FeeDiscountSchedule& other) {
  const auto denoms = [](const FeeDiscountSchedule& schedule) {
    return std::set(schedule.quote_denoms.begin(), schedule.quote_denoms.end());
  };
  return one.bucket_count == other.bucket_count && one.bucket_duration == other.bucket_duration &&
         denoms(one) == denoms(other);
}

/// A trade shows its fee without the share that the trader pays to itself.
Range whole_fee(const Trade& trade) {
  const Fill& fill = trade.fill;
  if (trade.is_rebated()) return {};
  if (address_of(fill.fee_recipient) != trade.owner) return fill.fee;
  const Exact rest = Exact{1} - trade.match.market->relayer_share;
  if (rest == 0) return {0, boundless()};
  return around(fill.fee.over(rest), dust::of_share(rest));
}

void check_bucket(std::int64_t start, const std::vector<AccountVolume>& before,
                  const std::vector<AccountVolume>& after, std::map<Address, Range> added,
                  Verdict& verdict) {
  std::map<Address, std::pair<Decimal, Decimal>> volumes;
  for (const auto& [account, volume] : before) volumes[account].first = volume;
  for (const auto& [account, volume] : after) volumes[account].second = volume;
  for (const auto& [account, pair] : volumes) {
    if (pair.first.or_zero() != pair.second.or_zero()) added[account];
  }
  for (const auto& [account, due] : added) {
    const Exact growth = Exact{volumes[account].second} - volumes[account].first;
    if (verdict.holds(due.contains(growth))) continue;
    verdict.report(about("fee_discount_bucket_volume_accounts/" + std::to_string(start), account),
                   "the bucket gained ", growth, ", but the fills that count come to ", due.text());
  }
}

}  // namespace

bool is_listed(const std::vector<std::string>& ids, const MarketId& market) {
  return std::ranges::count(ids, market, market_named) > 0;
}

/// An import takes its oldest bucket for the current one, and all later ones for the past.
Buckets::Buckets(const Genesis& genesis) {
  const ExchangeGenesis& exchange = genesis.exchange;
  const auto& buckets = exchange.fee_discount_bucket_volume_accounts;
  for (const auto& market : exchange.binary_options_markets) {
    imported_options_.insert(market.market_id);
  }
  if (!exchange.fee_discount_schedule || buckets.empty()) return;
  late_.bucket = buckets.front().bucket_start_timestamp;
  for (const auto& [start, volumes] : buckets) late_.bucket = std::min(late_.bucket, start);

  std::map<std::pair<std::int64_t, Address>, Decimal> imported;
  for (const auto& [start, volumes] : buckets) {
    for (const auto& [account, volume] : volumes) {
      imported[{start, account}] = volume;
      if (start != late_.bucket) past_volumes_[account] += volume;
    }
  }
  for (auto& [account, volume] : past_volumes_) volume = abs(volume);
  Table table;
  for (const auto& [key, volume] : imported) table[key.first].push_back({key.second, volume});
  turn(table, *exchange.fee_discount_schedule,
       std::chrono::floor<std::chrono::seconds>(genesis.time).time_since_epoch().count());
}

void Buckets::turn(const Table& table, const FeeDiscountSchedule& schedule, std::int64_t now) {
  const std::int64_t next = seconds_after(late_.bucket, schedule.bucket_duration);
  if (late_.bucket == 0 || now < next) return;
  for (const auto& [account, volume] : row(table, late_.bucket)) {
    past_volumes_[account] += abs(volume);
  }
  late_.bucket = next;

  if (table.empty()) return;
  const auto& [oldest, volumes] = *table.begin();
  const Exact window =
      Exact{static_cast<std::int64_t>(schedule.bucket_count)} * schedule.bucket_duration;
  if (oldest == 0 || oldest + window >= now) return;
  dropped_bucket_ = oldest;
  for (const auto& [account, volume] : volumes) {
    past_volumes_[account] -= abs(volume);
    dropped_.insert(account);
  }
}

void Buckets::follow_proposals(const Step& step) {
  if (!step.activity.any_proposal_passed) return;
  const FeeDiscountSchedule* current = early_.schedule;
  for (const auto* event : events_of<EventFeeDiscountSchedule>(step.result.end_events)) {
    has_restarted_ |= !current || !has_same_cycle(*current, event->schedule);
    has_forgotten_tiers_ = has_restarted_ || step.rules.new_schedule_forgets_tiers;
    current = &event->schedule;
    late_.counts_imported_options = true;
  }
  if (!has_restarted_) return;
  late_.bucket = step.now;
  late_.has_history = false;
}

void Buckets::advance(const Step& step) {
  // The transactions of the block that restarted the cycle still needed them.
  if (std::exchange(has_restarted_, false)) past_volumes_.clear();
  has_forgotten_tiers_ = false;
  dropped_bucket_.reset();
  dropped_.clear();
  late_.schedule = find(step.before.fee_discount_schedule, Whole{});
  if (late_.schedule) {
    turn(step.before.fee_discount_bucket_volume_accounts, *late_.schedule, step.now);
  }
  late_.has_history = row(step.before.is_first_fee_cycle_finished, Whole{}) || dropped_bucket_;
  early_ = late_;
  late_.schedule = find(step.after.fee_discount_schedule, Whole{});
  follow_proposals(step);
}

bool Buckets::is_cleared(std::int64_t bucket) const {
  return has_restarted_ || bucket == dropped_bucket_;
}

Exact Buckets::volume_at_start(const Step& step, const Address& account) const {
  const auto& bucket = row(step.before.fee_discount_bucket_volume_accounts, early_.bucket);
  const auto entry = std::ranges::find(bucket, account, &AccountVolume::account);
  const bool has_some = entry != bucket.end() && early_.bucket != dropped_bucket_;
  return row(past_volumes_, account) + (has_some ? Exact{entry->volume} : 0);
}

std::map<Address, Range> Buckets::additions(const Step& step, const Trades& trades) const {
  std::map<Address, Range> added;
  for (const Trade& trade : trades.all) {
    const Cycle& cycle = of(trade.match);
    const Market& market = *trade.match.market;
    if (!cycle.schedule || (has_restarted_ && trade.match.transaction)) continue;
    if (std::ranges::count(cycle.schedule->quote_denoms, market.quote) == 0 ||
        is_listed(cycle.schedule->disqualified_market_ids, market.id) ||
        (!cycle.counts_imported_options && imported_options_.contains(market.id))) {
      continue;
    }
    const Range counted = step.rules.buckets_hold_fees ? whole_fee(trade) : trade.notional;
    if (counted.most > 0) added[trade.owner] += counted;
  }
  for (const Address& account : trades.unseen) added[account].most = boundless();
  return added;
}

void Buckets::check(const Step& step, const Trades& trades, Verdict& verdict) const {
  const Table& before = step.before.fee_discount_bucket_volume_accounts;
  const std::map<Address, Range> added = additions(step, trades);
  std::set<std::int64_t> starts;
  for (const auto& entry : step.changes.fee_discount_bucket_volume_accounts) {
    starts.insert(entry.first);
  }
  if (!added.empty()) starts.insert(late_.bucket);
  if (dropped_bucket_) starts.insert(*dropped_bucket_);
  if (has_restarted_) {
    for (const auto& entry : before) starts.insert(entry.first);
  }
  static const std::vector<AccountVolume> cleared;
  for (const std::int64_t start : starts) {
    check_bucket(start, is_cleared(start) ? cleared : row(before, start),
                 row(step.after.fee_discount_bucket_volume_accounts, start),
                 start == late_.bucket ? added : std::map<Address, Range>{}, verdict);
  }

  const bool is_finished = row(step.after.is_first_fee_cycle_finished, Whole{});
  if (!late_.schedule || verdict.holds(is_finished == late_.has_history)) return;
  verdict.report({.key = "is_first_fee_cycle_finished"},
                 is_finished ? "no bucket has been dropped" : "a bucket has been dropped");
}

}  // namespace dexspec::invariants::figures
