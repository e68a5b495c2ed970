// Applies the updates that wait for the end of a block, and compares the records with the state.
#include "invariants/effects/market_reader.h"

namespace dexspec::invariants::effects {
namespace {

bool is_scheduled(const Snapshot& state, const MarketId& market) {
  return std::ranges::count(row(state.derivative_market_settlement_scheduled, Whole{}), market,
                            &DerivativeMarketSettlementInfo::market_id) > 0;
}

bool is_forced(const Snapshot& state, const MarketId& market) {
  return std::ranges::any_of(
      row(state.derivative_market_settlement_scheduled, Whole{}),
      [&](const auto& entry) { return entry.market_id == market && entry.is_forced_settlement; });
}

/// Whether a perpetual or a future can have come to this status without a proposal.
bool closes_by_itself(const Step& step, const DerivativeMarket& old, MarketStatus status) {
  const MarketId& id = old.market_id;
  const bool is_active = old.status == MarketStatus::Active;
  const bool is_settled = step.activity.settlements.contains(id);
  const auto* expiry = find(step.before.expiry_futures_market_info_state, id);
  const bool is_ending = expiry && expiry->twap_start_timestamp <= step.now &&
                         (is_active || step.rules.inactive_future_expires);
  if (status == MarketStatus::Demolished) return is_settled && is_forced(step.before, id);
  if (status == MarketStatus::Expired) return is_settled && is_ending;
  return status == MarketStatus::Paused &&
         (is_ending ||
          (is_active && (is_scheduled(step.before, id) || is_scheduled(step.after, id))));
}

bool closes_by_itself(const Step& step, const BinaryOptionsMarket& old, MarketStatus status) {
  const MarketId& id = old.market_id;
  if (status == MarketStatus::Expired) return old.expiration_timestamp < step.now;
  const auto& asked = row(step.before.binary_options_market_ids_scheduled_for_settlement, Whole{});
  return status == MarketStatus::Demolished &&
         (old.settlement_timestamp < step.now || std::ranges::count(asked, id) > 0 ||
          is_scheduled(step.before, id) || is_scheduled(step.after, id));
}

/// The three lists of markets that are to be closed at the start of the next block.
struct ScheduleReader {
  const Step& step;
  Expected<Whole, std::vector<MarketId>> closures{
      DEXSPEC_TABLE(step, spot_market_ids_scheduled_to_force_close)};
  Expected<Whole, std::vector<DerivativeMarketSettlementInfo>> settlements{
      DEXSPEC_TABLE(step, derivative_market_settlement_scheduled)};
  Expected<Whole, std::vector<MarketId>> outcomes{
      DEXSPEC_TABLE(step, binary_options_market_ids_scheduled_for_settlement)};
  std::map<MarketId, bool> asks_to_settle;

  void note(const MarketForcedSettlementProposal& proposal) {
    const MarketId id = market_named(proposal.market_id);
    if (step.after.spot_markets.contains(id)) return put(closures[{}], id, std::identity{});
    put(settlements[{}],
        {id, proposal.settlement_price.value_or(0), step.rules.forced_settlement_demolishes},
        &DerivativeMarketSettlementInfo::market_id);
  }

  template <class Update>
    requires requires(Update update) { update.settlement_price, update.settlement_timestamp; }
  void note(const Update& update) {
    asks_to_settle[market_named(update.market_id)] = update.status == MarketStatus::Demolished;
  }
};

}  // namespace

bool was_paused(const Step& step, const Amendments& amendments, const MarketId& market) {
  return is_scheduled(step.after, market) && !rules_out_pause(step, market) &&
         (row(step.after.markets, market).status != MarketStatus::Active ||
          row(amendments, market).is_updated);
}

void MarketReader::apply(const SpotMarket& wanted) {
  std::optional<SpotMarket>& market = spot_[wanted.market_id];
  if (!market) return;
  amend(*market, wanted).empties_book = wanted.status == MarketStatus::Demolished;
  const auto fits = [&](const Denom& denom, std::uint32_t decimals) {
    return row(constants_.decimals, denom) == 0 || row(constants_.decimals, denom) == decimals;
  };
  if (fits(wanted.base_denom, wanted.base_decimals) &&
      fits(wanted.quote_denom, wanted.quote_decimals)) {
    market = wanted;
  }
}

void MarketReader::apply(const DerivativeMarket& wanted,
                         const DerivativeMarketParamUpdateProposal& update) {
  const MarketId& id = wanted.market_id;
  std::optional<DerivativeMarket>& market = derivative_[id];
  if (!market) return;
  amend(*market, wanted).empties_book =
      wanted.status == MarketStatus::Demolished || wanted.status == MarketStatus::Expired;
  std::optional<InsuranceFund>& fund = funds_[id];
  if (!fund) {
    // The update stops halfway, which can delete the record.
    if (!step_.after.lists(id)) market.reset();
    return;
  }
  market = wanted;
  if (update.status != MarketStatus::Unspecified) with_given_status_.insert(id);
  fund->oracle_base = wanted.oracle_base;
  fund->oracle_quote = wanted.oracle_quote;
  fund->oracle_type = wanted.oracle_type;
  if (auto& info = perpetuals_[id]; info && wanted.isPerpetual) {
    info->hourly_interest_rate = update.HourlyInterestRate.value_or(info->hourly_interest_rate);
    info->hourly_funding_rate_cap =
        update.HourlyFundingRateCap.value_or(info->hourly_funding_rate_cap);
  }
}

void MarketReader::apply(const BinaryOptionsMarket& wanted) {
  const MarketId& id = wanted.market_id;
  std::optional<BinaryOptionsMarket>& market = binary_[id];
  if (!market || row(step_.after.markets, id).status == MarketStatus::Demolished) return;
  amend(*market, wanted);
  // It keeps its status until it has been settled.
  const MarketStatus status = market->status;
  market = wanted;
  market->status = status;
}

void MarketReader::check_records() {
  spot_.check(verdict_);
  derivative_.check(verdict_, [&](const MarketId& id, const auto* shown, auto& market) {
    if (market && step_.activity.settlements.contains(id) && is_forced(step_.before, id)) {
      market->force_paused_info.reset();
    }
    if (!shown || !market || with_given_status_.contains(id)) return;
    if (closes_by_itself(step_, *market, shown->status)) market->status = shown->status;
  });
  binary_.check(verdict_, [&](const MarketId& id, const auto* shown, auto& market) {
    if (!shown || !market) return;
    const BinaryOptionsMarket* old = find(step_.before.binary_options_markets, id);
    if (closes_by_itself(step_, old ? *old : *market, shown->status))
      market->status = shown->status;
    if (step_.activity.settlements.contains(id)) market->settlement_price = shown->settlement_price;
  });
  perpetuals_.check(verdict_, [](const MarketId& /*id*/, const auto* shown, auto& info) {
    if (shown && info) info->next_funding_timestamp = shown->next_funding_timestamp;
  });
  futures_.check(verdict_, [&](const MarketId& id, const auto* shown, auto& info) {
    if (shown && info) {
      const std::int64_t expiry = info->expiration_timestamp;
      info = *shown;
      info->expiration_timestamp = expiry;
    }
    const bool can_end =
        step_.activity.settlements.contains(id) || step_.rules.delete_disabled_expiry;
    if (!shown && can_end && step_.before.expiry_futures_market_info_state.contains(id))
      info.reset();
  });
  funds_.check(verdict_, [](const MarketId& /*id*/, const auto* shown, auto& fund) {
    if (!shown || !fund) return;
    fund->balance = shown->balance;
    fund->total_share = shown->total_share;
    fund->insurance_pool_token_denom = shown->insurance_pool_token_denom;
  });
}

Amendments MarketReader::finish() {
  for (const auto& [id, wanted] : spot_slots_) apply(wanted);
  for (const auto& [id, slot] : derivative_slots_) apply(slot.first, *slot.second);
  for (const auto& [id, wanted] : binary_slots_) apply(wanted);
  check_records();
  return std::move(amendments_);
}

Amendments check_markets(const Step& step, const Constants& constants, Verdict& verdict) {
  MarketReader reader{step, constants, verdict};
  read_deeds(step, reader);
  return reader.finish();
}

void check_schedules(const Step& step, const Amendments& amendments, Verdict& verdict) {
  const auto& settled = step.activity.settlements;
  ScheduleReader reader{step};
  reader.closures[{}].reset();
  drop(reader.settlements[{}],
       [&](const auto& entry) { return settled.contains(entry.market_id); });
  drop(reader.outcomes[{}], [&](const MarketId& id) { return settled.contains(id); });
  read_deeds(step, reader);
  for (const auto& entry : row(step.after.derivative_market_settlement_scheduled, Whole{})) {
    // A pause schedules the market at its mark price.
    const Market* old = step.activity.terms(entry.market_id, step.before);
    if (!old || old->status != MarketStatus::Active || !was_paused(step, amendments, old->id)) {
      continue;
    }
    // Without an event, a forced settlement and an update together look like a pause.
    const auto& expected = reader.settlements[{}];
    if (!step.rules.status_change_announced && expected &&
        std::ranges::count(*expected, entry) > 0) {
      continue;
    }
    put(reader.settlements[{}], {entry.market_id, entry.settlement_price},
        &DerivativeMarketSettlementInfo::market_id);
  }
  for (const auto& [id, asks] : reader.asks_to_settle) {
    if (asks && row(amendments, id).is_updated) put(reader.outcomes[{}], id, std::identity{});
  }
  reader.closures.check(verdict);
  reader.settlements.check(verdict);
  reader.outcomes.check(verdict);
}

}  // namespace dexspec::invariants::effects
