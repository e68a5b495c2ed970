// Placing orders in perpetual, expiry futures and binary options markets.
#include "engine/accounts/funds.h"
#include "engine/book/book.h"
#include "engine/incentives/incentives.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

Dec binary_margin(const Order& order) {
  return order.quantity *
         (order.is_buy ? order.price : order.trader->market->payoff() - order.price);
}

void check_timing_and_book(const Chain& chain, const Order& order, const Market& book) {
  require_free_cid(chain, order);
  require(
      order.expiration_block == 0 || (!order.is_market && order.expiration_block > chain.height),
      error::bad_expiration_block);
  require(!order.is_market || !chain.post_only_mode(), error::post_only_mode);
  if (is_post_only(order.type) || chain.post_only_mode()) {
    require(!crosses(book, order.is_buy, order.price), error::post_only_order_crosses);
  }
  if (is_conditional(order.type)) return;

  const Trader& trader = *order.trader;
  const bool exclusive = chain.rules.limit_or_market_order && !trader.market->is_binary();
  if (order.is_market) {
    require(crosses(book, order.is_buy, order.price), error::worst_price_not_reached);
    const auto has_limit_orders = [](const OrderCounts& counts) {
      return counts.vanilla_limit != 0 || counts.reduce_only_limit != 0;
    };
    require(!exclusive ||
                !(has_limit_orders(trader.counts.buy) || has_limit_orders(trader.counts.sell)),
            error::market_order_already_placed);
  }
  if (order.is_market || exclusive) {
    require(trader.market_order_height != chain.height, error::market_order_already_placed);
  }
}

/// Also fixes which way the price must move to fire the order.
void check_trigger(Order& order, const std::optional<Dec>& mark) {
  require(mark.has_value(), error::derivative_market_not_found);
  order.awaits_rise = order.type == OrderType::STOP_BUY || order.type == OrderType::TAKE_SELL;
  require(order.awaits_rise ? *order.trigger > *mark : *order.trigger < *mark,
          error::bad_trigger_price);
}

void check_order_count(const Chain& chain, const Order& order) {
  const OrderCounts& counts = order.trader->counts[order.is_buy];
  const std::uint32_t count = counts.vanilla_limit + counts.reduce_only_limit +
                              counts.vanilla_conditional + counts.reduce_only_conditional;
  require(count < chain.params().max_derivative_order_side_count, error::too_many_orders);
}

void check_conditional(const Order& order) {
  const Trader& trader = *order.trader;
  if (order.is_market) {
    for (const Order& other : trader.conditionals) {
      require(!other.is_market || other.awaits_rise != order.awaits_rise,
              error::conditional_market_order_exists);
    }
  }
  require(!order.is_reduce_only() || trader.position->is_open() ||
              trader.counts.buy.has_vanilla() || trader.counts.sell.has_vanilla(),
          error::no_margin_locked);
}

void check_against_position(const Chain& chain, const Order& order, const Exposure& position,
                            const Dec& fee_rate) {
  const Market& market = *order.trader->market;
  if (position.opposes(order.is_buy) && !market.is_binary()) {
    Exposure funded = position;
    funded.apply_funding(cumulative_funding(chain, market));
    require(!funded.bankrupt_at(order.price, order.margin, fee_rate),
            error::beyond_bankruptcy_price);
  }
  if (order.is_reduce_only()) {
    require(position.is_open(), error::position_not_found);
    require(position.opposes(order.is_buy), error::reduce_only_on_wrong_side);
  }
}

void check_margin(const Order& order, const Dec& notional, const std::optional<Dec>& mark) {
  const Market& market = *order.trader->market;
  if (market.is_binary()) {
    require(order.margin == binary_margin(order), error::insufficient_margin);
    return;
  }
  const Dec& ratio = market.terms.initial_margin_ratio;
  const Dec& price = is_conditional(order.type) ? *order.trigger : *mark;
  require(order.margin >= ratio * notional &&
              margin_holds_at(price, order.is_buy, notional, order.quantity, order.margin, ratio),
          error::insufficient_margin);
}

/// The node's checks in their order, with the hold among them.
void admit(Chain& chain, Order& order, Trader& named, const Dec& fee_rate) {
  static constexpr std::optional<Dec> no_mark;
  Market& market = *order.trader->market;
  const std::optional<Dec>& mark = market.is_binary() ? no_mark : mark_price(chain, market);
  const bool conditional = is_conditional(order.type);
  use_nonce(chain, order);
  check_timing_and_book(chain, order, *named.market);
  if (conditional) check_trigger(order, mark);
  const Dec notional = checked_notional(order);
  if (market.is_binary()) require(order.price < market.payoff(), error::bad_price);
  if (conditional || !order.is_market) check_order_count(chain, order);
  if (conditional) {
    check_conditional(order);
  } else {
    check_against_position(chain, order, *named.position, fee_rate);
  }
  if (!order.is_reduce_only()) {
    check_margin(order, notional, mark);
    order.hold = order.margin + notional * fee_rate.positive_part();
    hold(chain, quote_wallet(chain, *order.trader), market.to_chain(order.hold));
  }
  if (!conditional && named.position->opposes(order.is_buy)) {
    resolve_reduce_only(chain, order, named);
  }
}

void enter_conditional(Chain& chain, Order& order) {
  const Trader& trader = *order.trader;
  enter_order(chain, order, Place::conditional);
  const SubmittedOrderInfo info{to_string(trader.subaccount->id), order.recipient->text,
                                order.price.decimal(), order.quantity.decimal(), order.cid.text()};
  chain.emit(EventNewConditionalDerivativeOrder{trader.market->id,
                                                {to_string(trader.market->id), info, order.type,
                                                 order.margin.decimal(), to_decimal(order.trigger)},
                                                order.hash,
                                                order.is_market});
}

void enter_post_only(Chain& chain, Order& order) {
  enter_order(chain, order, Place::resting);
  EventNewDerivativeOrders event{order.trader->market->id};
  (order.is_buy ? event.buy_orders : event.sell_orders).push_back(limit_record(order));
  chain.emit(std::move(event));
}

DerivativeMarketOrderResults run_atomic(Chain& chain, Order& order) {
  if (chain.rules.atomic_option_panics && order.trader->market->is_binary() &&
      chain.params().atomic_market_order_access_level ==
          AtomicMarketOrderAccessLevel::SmartContractsOnly) {
    panic("the access check of an atomic binary option");
  }
  try {
    require_atomic_access(chain);
    const ImmediateMatch match = execute_derivative_order(chain, order, Immediacy::atomic);
    require(match.solvent, error::insufficient_market_balance);
    return match.results;
  } catch (const Refusal&) {
    if (!order.is_reduce_only()) {
      chain.mark(Fault::refused_atomic_order_keeps_hold, *order.trader->market);
    }
    throw;
  }
}

}  // namespace

bool is_tradable_derivative(const Chain& chain, Market& market) {
  return market.is_derivative() && market.is_active() && mark_price(chain, market);
}

void trim_binary_margin(Order& order) {
  const Dec needed = binary_margin(order);
  if (order.margin <= needed) return;
  order.margin = needed;
  order.hashed_nonce.reset();
}

std::optional<DerivativeMarketOrderResults> place_derivative_order(Chain& chain, Order& order) {
  Trader& trader = *order.trader;
  const Market& market = *trader.market;
  admit(chain, order, trader,
        is_post_only(order.type) ? market.terms.maker_rate : taker_rate(chain, market, order.type));
  if (!market.is_active() && !chain.rules.unmatched_orders_cancelled) {
    chain.mark(Fault::order_in_paused_market, market);
  }

  std::optional<DerivativeMarketOrderResults> results;
  if (is_conditional(order.type)) {
    enter_conditional(chain, order);
    return results;
  }
  if (is_post_only(order.type)) {
    enter_post_only(chain, order);
    return results;
  }
  if (!order.is_market) {
    if (is_atomic(order.type) && !order.is_reduce_only()) {
      chain.mark(Fault::atomic_limit_order_locks_fee, market);
    }
    enter_order(chain, order, Place::incoming);
  } else if (is_atomic(order.type)) {
    results = run_atomic(chain, order);
  } else {
    enter_order(chain, order, Place::pending);
    chain.journal.edit(trader.market_order_height) = chain.height;
  }
  mark_active(chain, trader);
  return results;
}

void admit_liquidator_order(Chain& chain, Order& order, Trader& named) {
  admit(chain, order, named, order.trader->market->terms.maker_rate);
}

}  // namespace dexspec::engine
