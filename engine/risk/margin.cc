// The two messages that change a position's margin.
#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"
#include "engine/orders/order_checks.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

template <class Change>
Subaccount& own_subaccount(Chain& chain, const Change& message, const std::string& text) {
  return checked_own_subaccount(chain, chain.registry.party(message.sender), text);
}

template <class Change>
void check_margin_change(Chain& chain, const Change& message) {
  checked_party(chain, message.sender);
  checked_market(chain, message.market_id);
  require(message.amount > 0, error::sdk::bad_coins);
  require(Dec{message.amount} <= largest_amount(), error::margin_too_large);
  own_subaccount(chain, message, message.source_subaccount_id);
}

Subaccount& position_holder(Chain& chain, const MsgIncreasePositionMargin& message) {
  return chain.rules.margin_to_own_position
             ? own_subaccount(chain, message, message.destination_subaccount_id)
             : checked_full_subaccount(chain, message.destination_subaccount_id);
}

}  // namespace

void validate(Chain& chain, const MsgIncreasePositionMargin& message) {
  check_margin_change(chain, message);
  position_holder(chain, message);
}

void execute(Chain& chain, const MsgIncreasePositionMargin& message) {
  require_enabled(chain, Venue::derivative);
  Market& market = checked_market(chain, message.market_id);
  require(market.is_derivative() && market.is_active(), error::derivative_market_not_found);
  Subaccount& source = own_subaccount(chain, message, message.source_subaccount_id);
  const Dec taken = take(chain, chain.registry.wallet(source, *market.terms.quote),
                         market.to_chain(Dec{message.amount}));
  Trader& holder = chain.registry.trader(market, position_holder(chain, message));
  Exposure position = *holder.position;
  require(position.is_open(), error::position_not_found);
  add_market_balance(chain, market, taken);
  position.margin += market.to_human(taken);
  write_position(chain, holder, position);
}

void validate(Chain& chain, const MsgDecreasePositionMargin& message) {
  check_margin_change(chain, message);
  own_subaccount(chain, message, message.destination_subaccount_id);
}

void execute(Chain& chain, const MsgDecreasePositionMargin& message) {
  Market& market = checked_market(chain, message.market_id);
  require(is_tradable_derivative(chain, market), error::derivative_market_not_found);
  const DerivativeMarket& record = derivative_record(chain, market);
  check_price_age(chain, record);
  Trader& holder =
      chain.registry.trader(market, own_subaccount(chain, message, message.source_subaccount_id));
  Exposure position = *holder.position;
  require(position.is_open(), error::position_not_found);
  position.apply_funding(cumulative_funding(chain, market));
  position.margin -= Dec{message.amount};
  const Dec ratio{record.reduce_margin_ratio};
  const Dec notional = position.entry_price * position.quantity;
  require(position.margin >= ratio * notional &&
              margin_holds_at(*mark_price(chain, market), position.is_long, notional,
                              position.quantity, position.margin, ratio),
          error::insufficient_margin);
  const Dec amount = market.to_chain(Dec{message.amount});
  require(market_balance(chain, market) >= amount, error::insufficient_market_balance);

  add_market_balance(chain, market, -amount);
  Subaccount& destination = own_subaccount(chain, message, message.destination_subaccount_id);
  credit(chain, chain.registry.wallet(destination, *market.terms.quote), amount);
  write_position(chain, holder, position);
}

}  // namespace dexspec::engine
