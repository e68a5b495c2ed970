// Market orders and the auction in perpetual, expiry futures and binary options markets.
#include "engine/markets/markets.h"
#include "engine/matching/derivative_accounts.h"
#include "engine/matching/matching.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"
#include "engine/risk/settlement.h"

namespace dexspec::engine {
namespace {

using Trades = std::vector<DerivativeTradeLog>;

/// What the two kinds of match have in common.
class DerivativeMatch : public Match {
 protected:
  DerivativeMatch(Chain& chain, Ledger& ledger, Market& market, const std::optional<Dec>& mark,
                  bool is_liquidation)
      : chain_{chain},
        market_{market},
        context_{chain, market, mark, cumulative_funding(chain, market), is_liquidation},
        accounts_{context_, ledger},
        limits_{{.limits{market, false}}, {.limits{market, true}}} {}

  void refund_cancels(const WalkSide& side) {
    for (const Fill& cancel : side.resting_cancels) {
      accounts_.refund(*cancel.order, held_at(cancel, market_.terms.maker_rate));
    }
    for (const Fill& cancel : side.incoming_cancels) {
      accounts_.refund(*cancel.order, incoming_refund(cancel));
    }
  }

  [[nodiscard]] Dec held_at(const Fill& cancel, const Dec& rate) const {
    return held_margin(chain_, *cancel.order, cancel.unfilled, rate);
  }

  /// The accounts of a fill have left only the maker's fee held for the rest of its order.
  Dec incoming_refund(const Fill& cancel) {
    const Dec at_taker_rate = held_at(cancel, market_.terms.taker_rate);
    if (cancel.unfilled == cancel.order->quantity) return at_taker_rate;
    const Dec held = held_at(cancel, market_.terms.maker_rate);
    if (chain_.rules.rest_refunded_at_maker_rate) return held;
    if (at_taker_rate != held) chain_.mark(Fault::rest_refunded_at_taker_rate, market_);
    return at_taker_rate;
  }

  /// The faults met since there were `earlier` marks count only if the match is committed.
  void withhold_marks(std::size_t earlier) {
    const auto first = chain_.faults.begin() + static_cast<std::ptrdiff_t>(earlier);
    marks_.insert(marks_.end(), first, chain_.faults.end());
    chain_.faults.resize(earlier);
  }

  /// The insurance fund counts towards solvency, but is not drawn.
  bool commit_funds() {
    const Dec change = market_.to_chain(accounts_.balance_change);
    if ((market_balance(chain_, market_) + insurance_balance(chain_, market_) + change)
            .is_negative()) {
      if (accounts_.took_shortfall) chain_.mark(Fault::discarded_batch_keeps_shortfall, market_);
      pause_insolvent(chain_, market_);
      return false;
    }
    chain_.faults.insert(chain_.faults.end(), marks_.begin(), marks_.end());
    add_market_balance(chain_, market_, change);
    add_open_interest(chain_, market_, context_.interest_change);
    accounts_.deposits.apply_match(chain_, market_,
                                   context_.is_liquidation ? BankPull::barred : BankPull::allowed);
    accounts_.ledger.keep(accounts_.points);
    return true;
  }

  void commit_positions() {
    for (const auto* entry : context_.positions.sorted()) {
      write_position(chain_, *entry->entity, entry->value);
    }
  }

  void commit_orders(const WalkSide& side) {
    for (const Fill& fill : side.limits.drawn) {
      if (fill.order->place != Place::resting) {
        chain_.mark(Fault::trigger_cancels_matched_order, market_);
      }
      if (fill.takes_part()) reduce_resting(chain_, *fill.order, fill.filled());
    }
    for (const Fill& fill : side.limits.incoming) {
      if (!fill.cancelled) {
        reduce_incoming(chain_, *fill.order, fill.filled());
      } else if (fill.takes_part()) {
        shrink_incoming(chain_, *fill.order, fill.filled());
      }
    }
    for (const Fill& cancel : side.resting_cancels) {
      reduce_resting(chain_, *cancel.order, cancel.order->fillable);
    }
    for (const Fill& cancel : side.incoming_cancels) {
      reduce_incoming(chain_, *cancel.order, cancel.order->fillable);
    }
  }

  void announce_trades(bool is_buy, ExecutionType type, Trades& trades) {
    if (trades.empty()) return;
    chain_.emit(EventBatchDerivativeExecution{
        market_.id, is_buy, context_.is_liquidation && type == ExecutionType::Market,
        to_decimal(context_.funding), type, std::move(trades)});
  }

  void announce_limit_cancels() {
    for (const auto list : {&WalkSide::resting_cancels, &WalkSide::incoming_cancels}) {
      for (const bool is_buy : buys_then_sells) {
        for (const Fill& cancel : limits_[is_buy].*list) {
          announce_limit_cancel(chain_, *cancel.order);
        }
      }
    }
  }

  Chain& chain_;
  Market& market_;
  MatchContext context_;
  MatchAccounts accounts_;
  Sides<WalkSide> limits_;
  Sides<Trades> maker_trades_;
  Sides<Trades> taker_trades_;
  std::vector<FaultMark> marks_;
};

class MarketOrderMatch final : public DerivativeMatch {
 public:
  MarketOrderMatch(Chain& chain, Ledger& ledger, Market& market, const std::optional<Dec>& mark,
                   bool is_liquidation = false)
      : DerivativeMatch{chain, ledger, market, mark, is_liquidation} {}

  /// The orders are of one side, best first. They all get one price.
  void run_pass(const Orders& orders) {
    if (orders.empty()) return;
    const std::size_t earlier_marks = chain_.faults.size();
    const bool is_buy = orders.front()->is_buy;
    WalkSide takers{.limits{market_, is_buy}, .market_orders = fills_of(orders)};
    WalkSide& makers = limits_[!is_buy];
    const WalkResult result = walk(context_, takers, makers);
    Average& clearing = clearings_[is_buy];
    if (result.quantity.is_positive()) {
      clearing = {result.notional / result.quantity, result.quantity};
    }
    for (const Fill& fill : takers.market_orders) {
      if (result.quantity.is_positive()) {
        accounts_.account(fill, clearing.price, taker_trades_[is_buy]);
      } else {
        accounts_.refund(*fill.order, fill.order->hold);
      }
    }
    makers.limits.for_each([&](const Fill& fill) {
      accounts_.account(fill, fill.order->price, maker_trades_[!is_buy]);
    });
    refund_cancels(makers);
    takers_[is_buy] = std::move(takers.market_orders);
    withhold_marks(earlier_marks);
  }

  [[nodiscard]] DerivativeMarketOrderResults first_result(bool is_buy) const {
    if (taker_trades_[is_buy].empty()) return {};
    const DerivativeTradeLog& log = taker_trades_[is_buy].front();
    return {log.position_delta.execution_quantity, log.position_delta.execution_price, log.fee,
            log.position_delta, log.payout};
  }

  bool commit(Average& average) override {
    if (!commit_funds()) return false;
    for (const bool is_buy : buys_then_sells) commit_orders(limits_[is_buy]);
    commit_positions();
    for (const auto& [trader, position] : context_.positions.entries()) {
      chain_.journal.edit(trader->rewritten_height) = chain_.height;
    }
    Average own;
    for (const bool is_buy : buys_then_sells) {
      announce_trades(is_buy, ExecutionType::Market, taker_trades_[is_buy]);
      announce_trades(!is_buy, ExecutionType::LimitFill, maker_trades_[!is_buy]);
      merge(own, clearings_[is_buy].price, clearings_[is_buy].quantity);
    }
    announce_limit_cancels();
    for (const bool is_buy : buys_then_sells) {
      for (const Fill& fill : takers_[is_buy]) {
        move_order(chain_, *fill.order, Place::nowhere);
        if (!fill.is_done()) announce_market_cancel(chain_, *fill.order, fill.unfilled);
      }
    }
    if (market_.is_binary() || context_.mark->is_positive()) merge_own(average, own);
    return true;
  }

 private:
  Sides<std::vector<Fill>> takers_;
  Sides<Average> clearings_;
};

class Auction final : public DerivativeMatch {
 public:
  Auction(Chain& chain, Ledger& ledger, Market& market)
      : DerivativeMatch{chain, ledger, market, mark_price(chain, market), false} {
    const std::size_t earlier_marks = chain.faults.size();
    Sides<Orders> uncovered;
    for (const bool is_buy : buys_then_sells) {
      Orders incoming = orders_of(market, is_buy, Place::incoming);
      uncovered[is_buy] = filter_reduce_only(chain, incoming);
      limits_[is_buy].limits.incoming = fills_of(incoming);
    }
    const WalkResult result = walk(context_, limits_.buy, limits_.sell);
    if (result.quantity.is_positive()) {
      clearing_ = {clearing_price(result.last_first_price, result.last_second_price),
                   result.quantity};
    }
    for (const bool is_buy : buys_then_sells) {
      WalkSide& side = limits_[is_buy];
      side.limits.for_each([&](const Fill& fill) {
        accounts_.account(fill, clearing_.price,
                          (fill.rests ? maker_trades_ : taker_trades_)[is_buy]);
      });
      for (Order* order : uncovered[is_buy]) side.incoming_cancels.emplace_back(*order);
      refund_cancels(side);
    }
    withhold_marks(earlier_marks);
  }

  bool commit(Average& average) override {
    if (!commit_funds()) {
      // The pause has tried to cancel them, so this reports once more those that it could not.
      if (chain_.rules.unmatched_orders_cancelled) cancel_orders(chain_, market_, Place::incoming);
      return false;
    }
    commit_positions();
    EventNewDerivativeOrders rested{market_.id};
    for (const bool is_buy : buys_then_sells) {
      commit_orders(limits_[is_buy]);
      auto& listed = is_buy ? rested.buy_orders : rested.sell_orders;
      listed.reserve(limits_[is_buy].limits.incoming.size());
      for (const Fill& fill : limits_[is_buy].limits.incoming) {
        if (!fill.is_done()) listed.push_back(limit_record(*fill.order));
      }
    }
    if (!rested.buy_orders.empty() || !rested.sell_orders.empty()) chain_.emit(std::move(rested));
    for (const bool is_buy : buys_then_sells) {
      announce_trades(is_buy, ExecutionType::LimitMatchRestingOrder, maker_trades_[is_buy]);
    }
    for (const bool is_buy : buys_then_sells) {
      announce_trades(is_buy, ExecutionType::LimitMatchNewOrder, taker_trades_[is_buy]);
    }
    announce_limit_cancels();
    Average own;
    merge(own, clearing_.price, clearing_.quantity);
    merge_own(average, own);
    return true;
  }

 private:
  [[nodiscard]] Dec clearing_price(const Dec& last_buy, const Dec& last_sell) const {
    const std::optional<Dec> mid = resting_mid(market_);
    if (mid && last_buy <= *mid) return last_buy;
    if (mid && last_sell >= *mid) return last_sell;
    if (context_.mark) return min(last_buy, max(last_sell, *context_.mark));
    return mid ? *mid : (last_buy + last_sell) / 2;
  }

  Average clearing_;
};

}  // namespace

std::unique_ptr<Match> match_derivative_market_orders(Chain& chain, Ledger& ledger,
                                                      Market& market) {
  const Orders sells = orders_of(market, false, Place::pending);
  const Orders buys = orders_of(market, true, Place::pending);
  auto match = std::make_unique<MarketOrderMatch>(chain, ledger, market, mark_price(chain, market));
  match->run_pass(sells);
  match->run_pass(buys);
  return match;
}

std::unique_ptr<Match> match_derivative_auction(Chain& chain, Ledger& ledger, Market& market) {
  return std::make_unique<Auction>(chain, ledger, market);
}

ImmediateMatch execute_derivative_order(Chain& chain, Order& order, Immediacy immediacy) {
  Market& market = *order.trader->market;
  const bool is_liquidation = immediacy == Immediacy::liquidation;
  Ledger ledger{chain};
  MarketOrderMatch match{chain, ledger, market,
                         market.is_binary() ? std::nullopt : mark_price(chain, market),
                         is_liquidation};
  match.run_pass({&order});
  ImmediateMatch outcome{.results = match.first_result(order.is_buy)};
  if (is_liquidation && outcome.results.quantity.is_zero()) return outcome;
  Average average;
  outcome.solvent = match.commit(average);
  ledger.write();
  record_immediate_trades(chain, market, average);
  return outcome;
}

void write_position(Chain& chain, Trader& trader, const Exposure& position) {
  if (position.is_open() != trader.position->is_open()) {
    chain.journal.edit(trader.market->open_positions) += position.is_open() ? 1 : -1;
  }
  chain.positions.edit(trader) = {position, true};
  const auto& [sells, buys] = trader.counts;
  if (!position.is_open() && buys.reduce_only_conditional + sells.reduce_only_conditional != 0 &&
      !buys.has_vanilla() && !sells.has_vanilla()) {
    cancel_conditionals(chain, trader);
  }
}

void pause_insolvent(Chain& chain, Market& market) {
  cancel_orders(chain, market, Place::pending);
  cancel_orders(chain, market, Place::resting);
  cancel_conditionals(chain, market);
  cancel_orders(chain, market, Place::incoming);
  const Dec price = mark_price(chain, market).value_or(refund_price);
  chain.markets.settlements.set(market.id, {market.id, price.decimal()});
  if (market.is_binary()) {
    set_status(chain, market, MarketStatus::Demolished);
  } else {
    change_derivative_status(chain, market, MarketStatus::Paused);
  }
}

}  // namespace dexspec::engine
