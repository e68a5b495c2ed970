// Works out what a block's launches and updates make of the records of markets and funds.
#pragma once

#include <deque>

#include "invariants/effects/expected.h"
#include "invariants/effects/market_terms.h"
#include "spec/chain.h"

namespace dexspec::invariants::effects {

template <class Launch>
concept SpotLaunch = requires(Launch launch) { launch.base_denom; };
template <class Launch>
concept DerivativeLaunch = requires(Launch launch) { launch.oracle_base, launch.maker_fee_rate; };
template <class Launch>
concept BinaryLaunch = requires(Launch launch) { launch.oracle_symbol; };

/// A launch does not name its market. Its event does, as the first to show that id.
struct NewIds {
  std::deque<MarketId> markets;
  std::deque<MarketId> funds;

  explicit NewIds(const Step& step) {
    for (const TransactionResult& outcome : step.result.txs) read(step.before, outcome.events);
    read(step.before, step.result.end_events);
  }

  void read(const Snapshot& before, const std::vector<Event>& events) {
    const auto note = [&](const auto& event) {
      if constexpr (requires { event.market.market_id; }) {
        if (!before.lists(event.market.market_id)) add(markets, event.market.market_id);
      } else if constexpr (requires { event.fund; }) {
        if (!before.insurance_funds.contains(event.fund.market_id))
          add(funds, event.fund.market_id);
      }
    };
    for (const Event& event : events) std::visit(note, event.body);
  }

  static void add(std::deque<MarketId>& ids, const MarketId& id) {
    if (std::ranges::find(ids, id) == ids.end()) ids.push_back(id);
  }
};

class MarketReader {
 public:
  MarketReader(const Step& step, const Constants& constants, Verdict& verdict)
      : step_{step}, constants_{constants}, verdict_{verdict} {
    for (const MarketId& id : row(step.before.spot_market_ids_scheduled_to_force_close, Whole{})) {
      auto& market = spot_[id];
      const bool is_final =
          step.rules.status_graph && market && market->status == MarketStatus::Demolished;
      if (market && !is_final) market->status = MarketStatus::Paused;
    }
  }

  void note(const MsgUpdateParams& message) { params_ = &message.params; }

  template <SpotLaunch Launch>
  void note(const Launch& launch) {
    SpotMarket market{.maker_fee_rate = params_->default_spot_maker_fee_rate,
                      .taker_fee_rate = params_->default_spot_taker_fee_rate};
    const SpotMarket defaults = market;
    if (!start(market, launch)) return;
    if (step_.rules.default_fees_at_launch) {
      market.maker_fee_rate = defaults.maker_fee_rate;
      market.taker_fee_rate = defaults.taker_fee_rate;
    }
    if (step_.rules.native_relayer_share && market.base_denom == native_token()) {
      market.relayer_fee_share_rate = 1;
    }
    spot_[market.market_id] = market;
  }

  template <DerivativeLaunch Launch>
  void note(const Launch& launch) {
    DerivativeMarket market;
    if (!start(market, launch)) return;
    const MarketId& id = market.market_id;
    if constexpr (requires { launch.expiry; }) {
      futures_[id] = {.market_id = id, .expiration_timestamp = launch.expiry};
    } else {
      market.isPerpetual = true;
      perpetuals_[id] = {.market_id = id,
                         .hourly_funding_rate_cap = params_->default_hourly_funding_rate_cap,
                         .hourly_interest_rate = params_->default_hourly_interest_rate,
                         .funding_interval = params_->default_funding_interval};
    }
    derivative_[id] = market;
  }

  template <BinaryLaunch Launch>
  void note(const Launch& launch) {
    BinaryOptionsMarket market;
    if (!start(market, launch)) return;
    market.admin_permissions = 0;  // The node drops those of the proposal.
    binary_[market.market_id] = market;
  }

  void note(const MsgCreateInsuranceFund& message) {
    constexpr std::int64_t binary_options = -2;
    InsuranceFund fund{.deposit_denom = message.quote_denom,
                       .redemption_notice_period_duration = message.expiry == binary_options
                                                                ? std::chrono::minutes{1}
                                                                : constants_.redemption_notice,
                       .market_ticker = message.ticker};
    copy_all(fund, message);
    if (take_id(ids_.funds, fund.market_id, message.ticker)) funds_[fund.market_id] = fund;
  }

  void note(const MsgUpdateSpotMarket& message) {
    if (auto* market = existing(spot_, message)) copy_given(*market, message, "new_");
  }

  void note(const MsgUpdateDerivativeMarket& message) {
    auto* market = existing(derivative_, message);
    if (!market) return;
    copy_given(*market, message, "new_");
    copy_eligibility(*market, message.cross_margin_eligibility);
    note_cap(*market);
  }

  // A proposal starts from the market as it is now, and replaces any update before it.
  void note(const SpotMarketParamUpdateProposal& update) {
    if (const auto* old = existing(spot_, update)) {
      spot_slots_[old->market_id] = updated(*old, update);
    }
  }

  void note(const DerivativeMarketParamUpdateProposal& update) {
    if (const auto* old = existing(derivative_, update)) {
      derivative_slots_[old->market_id] = {updated(*old, update), &update};
    }
  }

  template <class Update>
    requires requires(Update update) { update.settlement_price, update.settlement_timestamp; }
  void note(const Update& update) {
    if (const auto* old = existing(binary_, update)) {
      binary_slots_[old->market_id] = updated(*old, update);
    }
  }

  Amendments finish();

 private:
  bool take_id(std::deque<MarketId>& ids, MarketId& id, const std::string& ticker) {
    if (!verdict_.holds(!ids.empty())) {
      verdict_.report({"launch of " + ticker}, "it succeeded, but no event shows a new record");
      return false;
    }
    id = ids.front();
    ids.pop_front();
    return true;
  }

  template <class Record, class Launch>
  bool start(Record& market, const Launch& launch) {
    market.status = MarketStatus::Active;
    market.quote_decimals = row(constants_.decimals, launch.quote_denom);
    const bool is_native = step_.rules.native_relayer_share && launch.quote_denom == native_token();
    market.relayer_fee_share_rate = is_native ? 1 : params_->relayer_fee_share_rate;
    copy_all(market, launch);
    if constexpr (requires { launch.admin_info; }) {
      if (launch.admin_info) copy_all(market, *launch.admin_info);
    }
    if (!take_id(ids_.markets, market.market_id, launch.ticker)) return false;
    if constexpr (requires { market.open_notional_cap; }) note_cap(market);
    return true;
  }

  template <class Record, class Update>
  Record* existing(Expected<MarketId, Record>& table, const Update& update) {
    const MarketId id = market_named(update.market_id);
    std::optional<Record>& market = table[id];
    if (verdict_.holds(market.has_value())) return &*market;
    verdict_.report(about("markets", id), "an update succeeded, but there is no such market");
    return nullptr;
  }

  template <class Record>
  void note_cap(const Record& market) {
    if (!market.open_notional_cap.capped) return;
    const Decimal cap = market.open_notional_cap.capped->value.or_zero();
    std::optional<Decimal>& least = amendments_[market.market_id].least_cap;
    least = std::min(least.value_or(cap), cap);
  }

  template <class Record>
  Amendment& amend(const Record& old, const Record& wanted) {
    Amendment& amendment = amendments_[old.market_id];
    amendment.is_updated = true;
    amendment.raises_maker_hold = wanted.maker_fee_rate > max(old.maker_fee_rate, 0);
    amendment.raises_taker_hold = wanted.taker_fee_rate > max(old.taker_fee_rate, 0);
    return amendment;
  }

  void apply(const SpotMarket& wanted);
  void apply(const DerivativeMarket& wanted, const DerivativeMarketParamUpdateProposal& update);
  void apply(const BinaryOptionsMarket& wanted);
  void check_records();

  const Step& step_;
  const Constants& constants_;
  Verdict& verdict_;
  const Params* params_ = &row(step_.before.params, Whole{});
  NewIds ids_{step_};
  Amendments amendments_;

  Expected<MarketId, SpotMarket> spot_{DEXSPEC_TABLE(step_, spot_markets)};
  Expected<MarketId, DerivativeMarket> derivative_{DEXSPEC_TABLE(step_, derivative_markets)};
  Expected<MarketId, BinaryOptionsMarket> binary_{DEXSPEC_TABLE(step_, binary_options_markets)};
  Expected<MarketId, PerpetualMarketInfo> perpetuals_{DEXSPEC_TABLE(step_, perpetual_market_info)};
  Expected<MarketId, ExpiryFuturesMarketInfo> futures_{
      DEXSPEC_TABLE(step_, expiry_futures_market_info_state)};
  Expected<MarketId, InsuranceFund> funds_{DEXSPEC_TABLE(step_, insurance_funds)};

  std::map<MarketId, SpotMarket> spot_slots_;
  std::map<MarketId, std::pair<DerivativeMarket, const DerivativeMarketParamUpdateProposal*>>
      derivative_slots_;
  std::map<MarketId, BinaryOptionsMarket> binary_slots_;
  std::set<MarketId> with_given_status_;
};

}  // namespace dexspec::invariants::effects
