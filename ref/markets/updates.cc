#include "ref/markets/updates.h"

#include "ref/accounts/deposits.h"
#include "ref/derivatives/cancel.h"

namespace dexspec::ref {

void check_new_ticker(const std::string& ticker) {
  require(ticker.empty() || is_ticker(ticker), error::bad_ticker);
}

void check_new_status(MarketStatus status, MarketStatus highest) {
  require(status >= MarketStatus::Unspecified && status <= highest, error::bad_market_status);
}

bool adjust_hold(State& state, const RateChange& change, const OrderInfo& order,
                 const Decimal& unfilled) {
  if (positive_part(change.from) == positive_part(change.to)) return true;
  state.rule("markets.adjust-holds");
  const Decimal more =
      to_chain(hold_adjustment(change.from, change.to, unfilled, order.price), change.decimals);
  if (change.to < change.from) {
    release(state, order.subaccount_id, change.denom, -more);
    return true;
  }
  if (!can_afford(state, order.subaccount_id, change.denom, more)) return false;
  hold(state, order.subaccount_id, change.denom, more);
  return true;
}

void adjust_resting_holds(State& state, const Market& market, const Decimal& new_maker_rate) {
  const RateChange change{market.maker_fee_rate, new_maker_rate, market.quote_denom,
                          market.quote_decimals};
  for (const auto& order : whole_book(state.derivative_orders, market.id)) {
    if (is_reduce_only(order) || adjust_hold(state, change, order.order_info, order.fillable)) {
      continue;
    }
    cancel_resting(state, market, order);
  }
}

}  // namespace dexspec::ref
