// Matching. A derivative match is worked out on the state as it is, and committed later, since the
// node works out all markets before it writes any. No spot match depends on what another writes.
#pragma once

#include <memory>

#include "engine/state/chain.h"
#include "spec/response.h"

namespace dexspec::engine {

class Ledger;

class Match {
 public:
  virtual ~Match() = default;
  /// Writes the result, and merges its price into `average`. Returns false if it pauses an
  /// insolvent market instead.
  virtual bool commit(Average& average) = 0;
};

/// The pending market orders of one side, best first, against the resting book.
void match_spot_market_orders(Chain& chain, Ledger& ledger, Market& market, const Orders& orders);
void match_spot_auction(Chain& chain, Ledger& ledger, Market& market);
SpotMarketOrderResults execute_spot_order(Chain& chain, Order& order);

inline bool takes_any_price(const Chain& chain, const Order& spot_market_order) {
  return chain.rules.market_sell_without_limit && !spot_market_order.is_buy;
}

std::unique_ptr<Match> match_derivative_market_orders(Chain& chain, Ledger& ledger, Market& market);
std::unique_ptr<Match> match_derivative_auction(Chain& chain, Ledger& ledger, Market& market);

enum class Immediacy : std::uint8_t { atomic, liquidation };

struct ImmediateMatch {
  bool solvent = true;
  DerivativeMarketOrderResults results;
};

/// A liquidation that fills nothing leaves no trace.
ImmediateMatch execute_derivative_order(Chain& chain, Order& order, Immediacy immediacy);

/// Stores a position. If it is closed, conditional orders that nothing backs any more go too.
void write_position(Chain& chain, Trader& trader, const Exposure& position);
/// Cancels every order and has the market settled in the next block.
void pause_insolvent(Chain& chain, Market& market);

/// Each merge rounds, even the first.
void merge(Average& average, const Dec& price, const Dec& quantity);
/// Merges the average of one match, unless its price is zero.
inline void merge_own(Average& average, const Average& own) {
  if (!own.price.is_zero()) merge(average, own.price, own.quantity);
}
/// The trade record and the premium of an order that was executed at once, if it traded.
void record_immediate_trades(Chain& chain, Market& market, const Average& average);
/// The same for the market's matches at the end of the block.
void record_block_trades(Chain& chain, Market& market);

void append_trade_record(Chain& chain, Market& market, const TradeRecord& record);
void prune_trade_records(Chain& chain);
void pay_funding(Chain& chain);

}  // namespace dexspec::engine
