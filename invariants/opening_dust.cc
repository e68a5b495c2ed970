#include "invariants/opening_dust.h"

#include <algorithm>

#include "invariants/dust.h"
#include "invariants/order_needs.h"

namespace dexspec::invariants::dust {
namespace {

/// An order rests once and is cancelled once, and each pair of fills uses an order up.
constexpr std::int64_t events_per_order = 4;
/// A fill can be the only one of an order that also rested and was cancelled.
constexpr std::int64_t hold_events_per_fill = 3;

/// The least and the greatest of some amounts above 0. Both are 0 if there are none.
struct Extremes {
  Exact least;
  Exact greatest;

  void include(const Exact& amount) {
    if (amount.sign() <= 0) return;
    if (least.sign() == 0 || amount < least) least = amount;
    if (amount > greatest) greatest = amount;
  }
};

/// What a state shows of one market's trading. Its past is taken to have looked alike.
struct Sample {
  Exact price_tick;
  Extremes quantities;
  Extremes traded_prices;
  Extremes order_prices;

  void include_trade(const Exact& price, const Exact& quantity) {
    traded_prices.include(price);
    quantities.include(quantity);
  }
  [[nodiscard]] Exact greatest_price() const {
    return max(traded_prices.greatest, order_prices.greatest);
  }
  /// How many fills a volume has room for.
  [[nodiscard]] Exact fills_in(const Exact& volume) const {
    return ceiling(volume.over(quantities.least * traded_prices.least));
  }
};

Exact volume_of(const VolumeRecord& record) {
  return abs(record.maker_volume) + abs(record.taker_volume);
}

/// A nonce proves no rounding, so what nonces alone allow stops at half a chain unit, short of
/// hiding a coin. Roundings are in human units, so a finer token gets as much as one of 6 decimals.
Exact benefit_of_doubt(const Market& market) {
  constexpr int usual_decimals = 6;
  return Exact{5}.shifted(std::max(market.quote_decimals - usual_decimals, 0) - 1);
}

/// What one fill can do to the coins, in chain units. It can also leave a position to settle.
Exact of_past_fill(const Market& market, const Exact& least, const Exact& greatest) {
  if (market.is_spot()) return market.on_chain(of_notional(greatest));
  const Fill fill{.quantity = greatest, .size_before = greatest};
  return market.on_chain(of_position(fill) + of_share(least) + of_closing(least, {}));
}

class Past {
 public:
  explicit Past(const Snapshot& state) : state_{state} {
    sample_trades();
    sample_orders();
    for (const auto& [id, market] : state.markets) finish_sample(market);
    for (const auto& [subaccount, record] : state.subaccount_trade_nonces) orders_ += record.nonce;
  }

  [[nodiscard]] std::map<Denom, Exact> of_coins() const {
    std::map<Denom, Exact> worst_fill;
    std::map<Denom, Exact> evidence;
    std::map<Denom, Exact> quantities;
    for (const auto& [id, market] : state_.markets) {
      const Sample& sample = row(samples_, id);
      const Exact volume = volume_of(row(state_.market_volumes, id));
      const auto positions = rows_of(state_.positions, id);
      const Exact fills = sample.fills_in(volume) + std::distance(positions.first, positions.last);
      if (fills.sign() == 0) continue;
      const auto& [least, greatest] = sample.quantities;
      Exact& worst = worst_fill[market.quote];
      worst = max(worst, of_past_fill(market, min(least, market.quantity_tick), greatest));
      evidence[market.quote] += min(fills, orders_ * 2) * of_past_fill(market, least, greatest);
      // The state may no longer show the largest fills, but the volume limits their sum.
      quantities[market.quote] +=
          market.on_chain(last_places(volume.over(sample.traded_prices.least)));
    }
    std::map<Denom, Exact> bounds;
    for (const auto& [denom, worst] : worst_fill) {
      bounds[denom] = credible(denom, worst * orders_ * 2 + quantities[denom], evidence[denom]);
    }
    return bounds;
  }

  [[nodiscard]] Exact of_deposit(const BalanceKey& key) const {
    const HoldEvent* event = find(hold_events_, key.denom);
    if (!event) return 0;
    // An imported order needs no nonce.
    const Exact orders = Exact{row(state_.subaccount_trade_nonces, key.subaccount).nonce} + 1;
    const Exact evidence = event->plain * orders + of_own_fills(key);
    return row(open_orders_, key) +
           credible(key.denom, event->worst * orders * events_per_order, evidence);
  }

  /// How far a deposit's hold is from what its orders need, or its available balance below 0.
  [[nodiscard]] Exact offset_of(const BalanceKey& key, const Deposit& deposit) const {
    const Exact held = Exact{deposit.total_balance} - deposit.available_balance;
    return abs(held - row(needs_.sums, key)) + max(-Exact{deposit.available_balance}, 0);
  }

  [[nodiscard]] bool has_orders(const BalanceKey& key) const { return needs_.sums.contains(key); }

 private:
  /// The greatest hold bound among the markets of one quote denom, in chain units.
  struct HoldEvent {
    Exact plain;  ///< If no price or quantity magnifies it.
    Exact worst;  ///< At the quantity tick and the greatest price.
  };

  [[nodiscard]] Exact credible(const Denom& denom, const Exact& by_nonces,
                               const Exact& by_evidence) const {
    return min(by_nonces, max(by_evidence, row(benefits_, denom)));
  }

  void sample_trades() {
    const auto note_ticks = [&](const auto& markets) {
      for (const auto& [id, record] : markets) samples_[id].price_tick = record.min_price_tick_size;
    };
    note_ticks(state_.spot_markets);
    note_ticks(state_.derivative_markets);
    note_ticks(state_.binary_options_markets);
    for (const auto& [key, position] : state_.positions) {
      samples_[key.market].include_trade(position.entry_price, position.quantity);
      orders_ += 1;
    }
    for (const auto& [id, trades] : state_.historical_trade_records) {
      for (const TradeRecord& trade : trades)
        samples_[id].include_trade(trade.price, trade.quantity);
    }
  }

  void sample_orders() {
    const auto sample_book = [&](const auto& book) {
      for (const auto& [key, order] : book) {
        const Market* market = find(state_.markets, key.market);
        if (!market) continue;
        needs_.count(*market, key, order, true);
        sample_order(*market, order);
      }
    };
    sample_book(state_.spot_orderbook);
    sample_book(state_.derivative_orderbook);
    for (const auto& [id, book] : state_.conditional_derivative_orderbooks) {
      const Market* market = find(state_.markets, id);
      if (!market) continue;
      needs_.count(*market, id, book, true);
      for (const auto& order : book.limit_buy_orders) sample_order(*market, order);
      for (const auto& order : book.limit_sell_orders) sample_order(*market, order);
    }
  }

  template <class Stored>
  void sample_order(const Market& market, const Stored& stored) {
    const Order order = summarize_order(market.id, stored);
    Sample& sample = samples_[market.id];
    sample.quantities.include(order.quantity);
    orders_ += 1;
    if (!rounds_hold(market, order)) return;
    // A sell's price can be far from any trade's, so it says nothing of the market.
    if (order.side == Side::buy) sample.order_prices.include(order.price);
    open_orders_[{stored.order_info.subaccount_id, market.quote}] +=
        market.on_chain(of_hold(market, order.price, order.quantity));
  }

  /// Where the state shows no trading, the ticks stand in for it.
  void finish_sample(const Market& market) {
    Sample& sample = samples_[market.id];
    if (sample.quantities.least.sign() == 0) sample.quantities.include(market.quantity_tick);
    if (sample.traded_prices.least.sign() == 0) sample.traded_prices.include(sample.price_tick);
    benefits_[market.quote] = max(benefits_[market.quote], benefit_of_doubt(market));
    auto& [plain, worst] = hold_events_[market.quote];
    plain = max(plain, market.on_chain(of_hold(market, 0, 1)));
    const Exact least = min(sample.quantities.least, market.quantity_tick);
    worst = max(worst, market.on_chain(of_hold(market, sample.greatest_price(), least)));
  }

  /// What the fills that the subaccount's volumes have room for can have done to its hold.
  [[nodiscard]] Exact of_own_fills(const BalanceKey& key) const {
    Exact bound;
    const auto& volumes = state_.subaccount_volumes;
    for (auto entry = volumes.lower_bound({key.subaccount});
         entry != volumes.end() && entry->first.subaccount == key.subaccount; ++entry) {
      const Market* market = find(state_.markets, entry->first.market);
      if (!market || market->quote != key.denom) continue;
      const Sample& sample = row(samples_, market->id);
      bound += sample.fills_in(volume_of(entry->second)) * hold_events_per_fill *
               market->on_chain(of_hold(*market, sample.greatest_price(), sample.quantities.least));
    }
    return bound;
  }

  const Snapshot& state_;
  Exact orders_;  ///< No more were ever placed or imported.
  std::map<MarketId, Sample> samples_;
  std::map<Denom, HoldEvent> hold_events_;
  std::map<Denom, Exact> benefits_;
  std::map<BalanceKey, Exact> open_orders_;  ///< The sum of their hold bounds, in chain units.
  OrderNeeds needs_;
};

}  // namespace

Opening of_opening(const Snapshot& state) {
  const Past past{state};
  Opening opening{.coins = past.of_coins()};
  for (const auto& [key, deposit] : state.balances) {
    const Decimal available = deposit.available_balance.or_zero();
    // Most deposits of a large export hold nothing, and exact arithmetic is slow.
    const bool is_idle = available >= 0 && available == deposit.total_balance.or_zero();
    if (is_idle && !past.has_orders(key)) continue;
    const Exact& bound = opening.holds[key] = past.of_deposit(key);
    const Exact offset = past.offset_of(key, deposit);
    if (offset.sign() != 0) opening.offsets[key] = min(offset, bound);
  }
  return opening;
}

}  // namespace dexspec::invariants::dust
