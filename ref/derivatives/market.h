// One view of perpetual, futures and binary options markets, which share orders, matching and
// positions.
#pragma once

#include "ref/orders/book.h"

namespace dexspec::ref {

/// The settlement price that calls off a binary options market and returns all margin.
inline constexpr Decimal refund_price = -1;

/// A market as it was when it was read.
struct Market {
  MarketId id;
  Family family{};
  bool is_perpetual = false;
  MarketStatus status{};
  Denom quote_denom;
  std::uint32_t quote_decimals = 0;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal relayer_fee_share_rate;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  OpenNotionalCap open_notional_cap;
  Decimal initial_margin_ratio;      ///< Not for binary options.
  Decimal maintenance_margin_ratio;  ///< Not for binary options.
  Decimal payout;                    ///< Binary options only: what one winning contract pays.
  std::optional<Decimal> mark;       ///< For binary options, the provider's price, unscaled.

  [[nodiscard]] bool is_binary() const { return family == Family::binary; }
  [[nodiscard]] Decimal in_chain_units(const Decimal& amount) const {
    return to_chain(amount, quote_decimals);
  }
  [[nodiscard]] Decimal in_human_units(const Decimal& amount) const {
    return to_human(amount, quote_decimals);
  }
};

Market view_of(const State& state, const DerivativeMarket& market);
Market view_of(const State& state, const BinaryOptionsMarket& market);

/// In any status, and of either family unless one is named.
std::optional<Market> find_market(const State& state, const MarketId& id);
std::optional<Market> find_market(const State& state, Family family, const MarketId& id);

/// A market that can trade: `Active`, and with a mark price unless it is for binary options.
std::optional<Market> open_market(const State& state, const MarketId& id);
std::optional<Market> open_market(const State& state, Family family, const MarketId& id);

/// The market balance tracks, in chain units, the funds behind a market's positions.
void change_market_balance(State& state, const MarketId& market, const Decimal& change);
void change_open_interest(State& state, const MarketId& market, const Decimal& change);

void set_status(State& state, const MarketId& derivative_market, MarketStatus status);
/// The same, with the event of `status_change_announced`.
void change_status(State& state, const MarketId& derivative_market, MarketStatus status);
/// Emits the market with its funding or expiry record.
void announce(State& state, const DerivativeMarket& market);
/// Every write of a binary options market is announced.
void write_market(State& state, const BinaryOptionsMarket& market);

void mark_fault(State& state, Fault fault, const Market& market);
/// For a known fault at which the node panics.
[[noreturn]] void halt(State& state, Fault fault, const Market& market);

}  // namespace dexspec::ref
