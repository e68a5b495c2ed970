// The checks and steps that orders of every kind of market share on their way in.
#pragma once

#include "ref/orders/book.h"

namespace dexspec::ref {

inline constexpr std::size_t longest_cid = 36;

void check_cid(const std::string& cid);
void check_trigger_price(const std::optional<Decimal>& price);
void check_order_info(const Context& context, const std::string& sender,
                      const SubmittedOrderInfo& info, Family family);

/// Uses up a nonce of the order's subaccount.
OrderHash next_order_hash(State& state, const std::string& sender, const SpotOrder& order);
OrderHash next_order_hash(State& state, const std::string& sender, const DerivativeOrder& order);

/// With the full subaccount id, and the sender, in lower case, as fee recipient if it names none.
OrderInfo resolved(const std::string& sender, const SubmittedOrderInfo& info);

/// For a spot market or a `Market`.
template <class AnyMarket>
void require_ticks_and_notional(const AnyMarket& market, const OrderInfo& info) {
  require(is_multiple_of(info.price, market.min_price_tick_size), error::bad_price);
  require(is_multiple_of(info.quantity, market.min_quantity_tick_size), error::bad_quantity);
  require(info.quantity * info.price >= market.min_notional, error::bad_notional);
}

void require_unexpired(const State& state, Style style, std::int64_t expiration_block);
void require_unused_cid(const State& state, const OrderInfo& info);

bool admits_atomic_orders(const State& state);
Decimal atomic_fee_rate(const State& state, Family family, const MarketId& market,
                        const Decimal& taker_fee_rate);

}  // namespace dexspec::ref
