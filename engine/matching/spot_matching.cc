// Spot market orders and the spot auction.
#include "engine/accounts/ledger.h"
#include "engine/book/limit_side.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"

namespace dexspec::engine {
namespace {

class SpotMatch {
 public:
  SpotMatch(Chain& chain, Ledger& ledger, Market& market)
      : chain_{chain}, ledger_{ledger}, market_{market}, terms_{market.terms} {}

  /// The orders are of one side, best first. They all get one price.
  void run_market_orders(const Orders& orders) {
    const bool is_buy = orders.front()->is_buy;
    std::vector<Fill> takers = fills_of(orders);
    LimitSide& makers = sides_.emplace_back(market_, !is_buy);
    Dec notional;
    auto taker = takers.begin();
    while (Fill* const maker = makers.candidate()) {
      if (taker == takers.end()) break;
      const Dec& price = maker->order->price;
      if (is_better(is_buy, price, taker->order->price) &&
          !takes_any_price(chain_, *taker->order)) {
        break;
      }
      notional += trade(*taker, *maker) * price;
      if (taker->is_done()) ++taker;
    }
    if (quantity_.is_positive()) price_ = notional / quantity_;

    start_execution(is_buy, ExecutionType::Market);
    for (const Fill& fill : takers) settle_market_order(fill);
    start_execution(!is_buy, ExecutionType::LimitFill);
    for (const Fill& fill : makers.drawn) settle_limit_order(fill, fill.order->price);
  }

  void run_auction() {
    sides_.reserve(2);
    LimitSide& buys = sides_.emplace_back(market_, true, orders_of(market_, true, Place::incoming));
    LimitSide& sells =
        sides_.emplace_back(market_, false, orders_of(market_, false, Place::incoming));
    if (!buys.is_empty() && !sells.is_empty()) cross(buys, sells);
    for (const LimitSide& side : sides_) {
      start_execution(side.is_buy, ExecutionType::LimitMatchRestingOrder);
      for (const Fill& fill : side.drawn) settle_limit_order(fill, price_);
    }
    for (const LimitSide& side : sides_) {
      start_execution(side.is_buy, ExecutionType::LimitMatchNewOrder);
      for (const Fill& fill : side.incoming) settle_limit_order(fill, price_);
    }
  }

  [[nodiscard]] SpotMarketOrderResults first_result() const {
    const TradeLog& log = executions_.front().trades.front();
    return {log.quantity, log.price, log.fee};
  }

  void commit(Average& average) {
    base_changes_.apply(chain_);
    quote_changes_.apply_match(chain_, market_);
    EventNewSpotOrders rested{market_.id};
    for (const LimitSide& side : sides_) {
      auto& listed = side.is_buy ? rested.buy_orders : rested.sell_orders;
      listed.reserve(side.incoming.size());
      for (const Fill& fill : side.incoming) {
        reduce_incoming(chain_, *fill.order, fill.filled());
        if (!fill.is_done()) listed.push_back(spot_record(*fill.order));
      }
      for (const Fill& fill : side.drawn) reduce_resting(chain_, *fill.order, fill.filled());
    }
    if (!rested.buy_orders.empty() || !rested.sell_orders.empty()) chain_.emit(std::move(rested));
    for (EventBatchSpotExecution& execution : executions_) {
      if (!execution.trades.empty()) chain_.emit(std::move(execution));
    }
    ledger_.keep(points_);
    Average own;
    merge(own, price_, quantity_);
    merge_own(average, own);
  }

 private:
  Dec trade(Fill& one, Fill& other) {
    const Dec traded = min(one.unfilled, other.unfilled);
    one.unfilled -= traded;
    other.unfilled -= traded;
    quantity_ += traded;
    return traded;
  }

  void cross(LimitSide& buys, LimitSide& sells) {
    Dec last_buy;
    Dec last_sell;
    while (true) {
      Fill* const buy = buys.candidate();
      Fill* const sell = sells.candidate();
      if (buy == nullptr || sell == nullptr || sell->order->price > buy->order->price) break;
      trade(*buy, *sell);
      last_buy = buy->order->price;
      last_sell = sell->order->price;
    }
    if (quantity_.is_zero()) return;
    const std::optional<Dec> mid = resting_mid(market_);
    price_ = mid ? min(last_buy, max(last_sell, *mid)) : (last_buy + last_sell) / 2;
  }

  void start_execution(bool is_buy, ExecutionType type) {
    executions_.push_back({market_.id, is_buy, type});
  }

  /// A change that is positive is available too; a negative one comes out of the hold.
  void add_change(const Order& order, bool is_base, const Dec& change, const Dec& refund) {
    const std::uint32_t decimals = is_base ? terms_.base_decimals : terms_.quote_decimals;
    Token& token = is_base ? *terms_.base : *terms_.quote;
    (is_base ? base_changes_ : quote_changes_)
        .add(chain_.registry.wallet(*order.trader->subaccount, token),
             (refund + change.positive_part()).shifted(decimals), change.shifted(decimals));
  }

  void add_trade(const Order& order, const Dec& filled, const Dec& price, const Fees& fees) {
    quote_changes_.add_fees(chain_, order, fees);
    executions_.back().trades.push_back({filled.decimal(), price.decimal(),
                                         order.trader->subaccount->id, fees.logged(order).decimal(),
                                         order.hash, order.recipient->bytes, order.cid.text()});
  }

  void settle_market_order(const Fill& fill) {
    const Order& order = *fill.order;
    const Dec filled = fill.filled();
    const Fees fees = ledger_.charge(order, filled, price_, taker_rate(chain_, market_, order.type),
                                     false, points_);
    if (order.is_buy) {
      const Dec cost = fees.notional + fees.total;
      add_change(order, true, filled, 0);
      add_change(order, false, -cost, order.hold - cost);
    } else {
      if (fees.total > fees.notional) chain_.mark(Fault::fee_above_notional, market_);
      add_change(order, true, -filled, fill.unfilled);
      add_change(order, false, fees.notional - fees.total, 0);
    }
    add_trade(order, filled, price_, fees);
  }

  /// What a filled buy gets back of its hold. Each product rounds where the node's does.
  Dec buy_refund(const Fill& fill, const Dec& filled, const Dec& price, const Fees& fees) {
    const Dec& limit = fill.order->price;
    const Dec improvement = limit - price;
    const Dec saved = filled * improvement;
    if (!fill.rests) {
      return saved + filled * fees.rate * improvement +
             filled * limit * (terms_.taker_rate - fees.rate);
    }
    if (fees.total.is_negative()) return saved + fees.trader.abs();
    const Dec refund = saved + fees.rate.positive_part() * saved;
    if (fees.total.is_positive()) return refund + filled * limit * (terms_.maker_rate - fees.rate);
    if (fees.rate < terms_.maker_rate) {
      chain_.mark(Fault::full_discount_locks_fee, market_);
    }
    return refund;
  }

  void settle_limit_order(const Fill& fill, const Dec& price) {
    const Order& order = *fill.order;
    const Dec filled = fill.filled();
    const Dec& rate = fill.rests ? terms_.maker_rate : terms_.taker_rate;
    const Fees fees = ledger_.charge(order, filled, price, rate, fill.rests, points_);
    if (order.is_buy && !fill.rests) {
      // What goes on to rest needs only the maker's fee held.
      add_change(order, false, 0,
                 fill.unfilled * order.price * (rate - terms_.maker_rate.positive_part()));
    }
    if (filled.is_zero()) return;
    if (order.is_buy) {
      add_change(order, true, filled, 0);
      const Dec& paid = fill.rests ? fees.trader : fees.total;
      add_change(order, false, -fees.notional - paid, buy_refund(fill, filled, price, fees));
    } else {
      add_change(order, true, -filled, 0);
      add_change(order, false, fees.notional - fees.trader, 0);
    }
    add_trade(order, filled, price, fees);
  }

  Chain& chain_;
  Ledger& ledger_;
  Market& market_;
  const Terms& terms_;
  std::vector<LimitSide> sides_;
  Dec price_;
  Dec quantity_;
  DepositChanges base_changes_;
  DepositChanges quote_changes_;
  Points points_;
  std::vector<EventBatchSpotExecution> executions_;
};

}  // namespace

void match_spot_market_orders(Chain& chain, Ledger& ledger, Market& market, const Orders& orders) {
  SpotMatch match{chain, ledger, market};
  match.run_market_orders(orders);
  match.commit(market.block_average);
}

void match_spot_auction(Chain& chain, Ledger& ledger, Market& market) {
  SpotMatch match{chain, ledger, market};
  match.run_auction();
  match.commit(market.block_average);
}

SpotMarketOrderResults execute_spot_order(Chain& chain, Order& order) {
  Market& market = *order.trader->market;
  Ledger ledger{chain};
  SpotMatch match{chain, ledger, market};
  match.run_market_orders({&order});
  const SpotMarketOrderResults results = match.first_result();
  Average average;
  match.commit(average);
  ledger.write();
  record_immediate_trades(chain, market, average);
  return results;
}

}  // namespace dexspec::engine
