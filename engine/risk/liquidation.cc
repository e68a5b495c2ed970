// Liquidation, emergency settlement and offsetting.
#include "engine/accounts/ledger.h"
#include "engine/book/book.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/checks.h"
#include "engine/orders/order_checks.h"
#include "engine/orders/placement.h"
#include "engine/risk/settlement.h"

namespace dexspec::engine {
namespace {

enum class Ending : std::uint8_t {
  completed,
  paused,       ///< The match was insolvent, and has paused the market.
  must_settle,  ///< The insurance fund cannot cover the loss.
};

/// What the match of a position against the book left the trader with, in chain units.
struct BookResult {
  ImmediateMatch match;
  Dec available_before;
  Dec spendable_before;
};

template <class Command>
void check_target(Chain& chain, const Command& message) {
  checked_party(chain, message.sender);
  checked_market(chain, message.market_id);
  checked_full_subaccount(chain, message.subaccount_id);
}

class Liquidation {
 public:
  /// Refuses unless the message names a position that may be liquidated.
  template <class Command>
  Liquidation(Chain& chain, const Command& message)
      : chain_{chain},
        sender_{chain.registry.party(message.sender)},
        market_{checked_market(chain, message.market_id)},
        trader_{
            chain.registry.trader(market_, checked_full_subaccount(chain, message.subaccount_id))},
        position_{*trader_.position} {
    require(is_tradable_derivative(chain, market_), error::derivative_market_not_found);
    require(position_.is_open(), error::position_not_found);
    mark_ = *mark_price(chain, market_);
    position_.apply_funding(cumulative_funding(chain, market_));
    const Dec ratio{derivative_record(chain, market_).maintenance_margin_ratio};
    require(position_.liquidable_at(mark_, ratio), error::position_is_healthy);
  }

  /// If the market must settle, everything is undone and the market is paused instead.
  /// `make_offer` gives the order that the liquidator adds to the book, or null.
  template <class MakeOffer>
  Ending liquidate(MakeOffer make_offer) {
    {
      Attempt attempt{chain_};
      const Dec bankruptcy = position_.bankruptcy_price(0);
      Order& order = prepare(position_.is_long ? min(bankruptcy, mark_) : max(bankruptcy, mark_));
      const Ending ending = close_against_book(order, make_offer());
      if (ending != Ending::must_settle) {
        attempt.keep();
        return ending;
      }
    }
    pause_insolvent(chain_, market_, mark_, true);
    return Ending::must_settle;
  }

  /// The order is checked in the market that it names, but placed in the liquidated one.
  Order* offer(const DerivativeOrder& submitted) {
    const Order& draft = draft_order(chain_, sender_, submitted, false);
    Order& order =
        new_limit_order(*draft.trader->subaccount, draft.type, draft.price, draft.quantity);
    order.margin = draft.margin;
    order.trigger = draft.trigger;
    order.expiration_block = draft.expiration_block;
    order.cid = draft.cid;
    order.recipient = draft.recipient;
    order.recipient_digest = draft.recipient_digest;
    order.market_digest = draft.market_digest;
    admit_liquidator_order(chain_, order, *draft.trader);
    return &order;
  }

  /// It takes the whole position at the mark price, and is placed even if it fails its checks.
  Order* emergency_offer() {
    Order& order = new_limit_order(chain_.registry.numbered_subaccount(sender_, 0),
                                   position_.is_long ? OrderType::BUY : OrderType::SELL, mark_,
                                   position_.quantity);
    order.margin = position_.quantity * mark_;
    order.recipient_digest = &chain_.registry.party("").text_digest;
    if (refusal_of([&] { admit_liquidator_order(chain_, order, *order.trader); })) {
      chain_.mark(Fault::uncharged_hold_refunded, market_);
    }
    return &order;
  }

  void offset(const std::vector<std::string>& counterparties) {
    const BookResult result = match(prepare(position_.bankruptcy_price(0)));
    if (!result.match.solvent) return;
    const Dec payout = payout_of(result);
    require(trader_.position->is_open() && !is_shortfall(payout), error::cannot_offset);
    share_payout(payout, result.available_before);
    offset_against(counterparties);
  }

 private:
  Wallet& wallet() { return quote_wallet(chain_, trader_); }

  Order& new_limit_order(Subaccount& subaccount, OrderType type, const Dec& price,
                         const Dec& quantity) {
    Order& order = new_order(chain_, chain_.registry.trader(market_, subaccount), type);
    order.price = price;
    order.fillable = order.quantity = quantity;
    order.recipient = &sender_;
    order.recipient_digest = &sender_.text_digest;
    order.market_digest = &market_.text_digest;
    return order;
  }

  /// Clears the trader's orders away, and returns the market order that closes the position.
  Order& prepare(const Dec& worst_price) {
    const bool narrow = chain_.rules.narrow_liquidation_cancels;
    cancel_orders(chain_, trader_, Place::incoming, narrow);
    cancel_orders(chain_, trader_, Place::resting, narrow);
    write_position(chain_, trader_, position_);
    cancel_orders(chain_, trader_, Place::pending);
    if (!narrow) cancel_conditionals(chain_, trader_);
    Order& order =
        new_limit_order(*trader_.subaccount, position_.is_long ? OrderType::SELL : OrderType::BUY,
                        worst_price, position_.quantity);
    order.is_market = true;
    use_nonce(chain_, order);
    return order;
  }

  BookResult match(Order& order) {
    BookResult result{.available_before = wallet().funds->available,
                      .spendable_before = spendable(chain_, wallet())};
    result.match = execute_derivative_order(chain_, order, Immediacy::liquidation);
    return result;
  }

  Ending close_against_book(Order& order, Order* offer) {
    if (offer != nullptr) enter_order(chain_, *offer, Place::resting);
    const BookResult result = match(order);
    if (!result.match.solvent) return Ending::paused;
    const Dec filled{result.match.results.quantity};
    require(chain_.rules.whole_liquidation ? filled == order.quantity : filled.is_positive(),
            error::no_liquidity);
    if (offer != nullptr && offer->place == Place::resting) cancel_order(chain_, *offer);
    const Dec payout = payout_of(result);
    const Dec traded = market_.to_chain(Dec{result.match.results.payout});
    if (!payout.is_zero() && payout != traded && min(payout, traded).is_negative()) {
      chain_.mark(Fault::negative_payout_leaves_books, market_);
    }
    return share_payout(payout, result.available_before);
  }

  /// It is measured on the trader's balances.
  Dec payout_of(const BookResult& result) {
    return spendable(chain_, wallet()) - result.spendable_before.positive_part();
  }

  bool is_shortfall(const Dec& payout) {
    return payout.is_negative() && wallet().funds->available.is_negative();
  }

  void announce_loss(const Dec& from_available, const Decimal& from_cancels) {
    chain_.emit(EventLostFundsFromLiquidation{market_.id, trader_.subaccount->id,
                                              from_available.decimal(), from_cancels});
    add_market_balance(chain_, market_, from_available + Dec{from_cancels.or_zero()});
  }

  /// The trader keeps nothing of a surplus. The liquidator gets the fraction of a unit.
  void split_surplus(const Dec& surplus) {
    const Dec share = chain_.rules.half_of_surplus
                          ? Dec::fraction(5, 1)
                          : Dec{chain_.params().liquidator_reward_share_rate};
    const Dec insured = (surplus * (1 - share)).trunc();
    Subaccount& liquidator = chain_.registry.numbered_subaccount(sender_, 0);
    credit(chain_, chain_.registry.wallet(liquidator, *market_.terms.quote), surplus - insured);
    credit(chain_, wallet(), -surplus);
    if (insured.is_positive()) pay_into_fund(chain_, market_, insured);
  }

  Ending cover_shortfall(const Dec& available_before) {
    const Funds& funds = *wallet().funds;
    const Dec debt = -funds.available;
    if (funds.available < funds.total) {
      cancel_orders(chain_, trader_, Place::incoming);
      cancel_orders(chain_, trader_, Place::resting);
    }
    const Dec rest = (-funds.available).positive_part();
    announce_loss(available_before, (debt - rest).decimal());
    if (rest.is_zero()) return Ending::completed;
    Funds& written = chain_.wallets.edit(wallet());  // Nothing is settled with the bank.
    written = {0, written.total + rest, true};
    return draw_from_fund(chain_, market_, rest).is_positive() ? Ending::must_settle
                                                               : Ending::completed;
  }

  Ending share_payout(const Dec& payout, const Dec& available_before) {
    if (is_shortfall(payout)) return cover_shortfall(available_before);
    if (payout.is_positive()) split_surplus(payout);
    announce_loss((-payout).positive_part(), 0);
    return Ending::completed;
  }

  /// What closing positions at the mark price comes to.
  struct Offsets {
    Sides<std::vector<DerivativeTradeLog>> trades;
    DepositChanges payouts;
  };

  /// Returns the payout in chain units.
  Dec close_at_mark(Trader& holder, const Dec& quantity, Offsets& offsets) {
    Exposure position = *holder.position;
    const TradeOutcome outcome = position.close(quantity, mark_, 0);
    write_position(chain_, holder, position);
    offsets.trades[!position.is_long].push_back(
        closing_log(holder, position.is_long, quantity, mark_, 0, outcome));
    const Dec payout = market_.to_chain(outcome.payout);
    offsets.payouts.add(quote_wallet(chain_, holder), payout, payout);
    add_market_balance(chain_, market_, -payout.positive_part());
    return payout;
  }

  /// Returns the quantity that they take over. Their funding is not settled first.
  Dec close_counterparties(const std::vector<std::string>& ids, Offsets& offsets) {
    const std::optional<Dec> funding = cumulative_funding(chain_, market_);
    Dec rest = trader_.position->quantity;
    for (auto id = ids.begin(); id != ids.end() && rest.is_positive(); ++id) {
      Trader& other = chain_.registry.trader(market_, checked_full_subaccount(chain_, *id));
      cancel_orders(chain_, other, Place::resting);
      if (!other.position->is_open()) continue;
      require(other.position->is_long != position_.is_long, error::cannot_offset);
      if (funding && *funding != other.position->funding_entry) {
        chain_.mark(Fault::offset_drops_funding, market_);
      }
      const Dec closed = min(rest, other.position->quantity);
      require(!close_at_mark(other, closed, offsets).is_negative(), error::cannot_offset);
      rest -= closed;
    }
    return trader_.position->quantity - rest;
  }

  void offset_against(const std::vector<std::string>& counterparties) {
    Offsets offsets;
    const Dec quantity = close_counterparties(counterparties, offsets);
    require(quantity.is_positive(), error::nothing_to_offset);
    const Dec payout = close_at_mark(trader_, quantity, offsets);
    chain_.mark(Fault::offset_keeps_open_interest, market_);
    for (const bool is_buy : buys_then_sells) {
      chain_.emit(EventBatchDerivativeExecution{
          market_.id, is_buy, is_buy != position_.is_long, shown_funding(chain_, market_),
          ExecutionType::OffsettingPosition, std::move(offsets.trades[is_buy])});
    }
    const Dec available_before = wallet().funds->available;
    offsets.payouts.apply(chain_, BankPull::barred);
    if (is_shortfall(payout)) {
      require(cover_shortfall(available_before) == Ending::completed, error::cannot_offset);
    } else if (payout.is_negative()) {
      announce_loss(-payout, Decimal::unset());
    } else if (payout.is_positive()) {
      split_surplus(payout);
    }
  }

  Chain& chain_;
  const Party& sender_;
  Market& market_;
  Trader& trader_;
  Exposure position_;  ///< As the message found it, with its funding settled.
  Dec mark_;
};

/// Unlike other messages, this one tells the ways apart in which a short form can be wrong.
Subaccount& liquidator_subaccount(Chain& chain, const Party& sender, const std::string& text) {
  if (text.size() > longest_short_form) return checked_full_subaccount(chain, text);
  const std::optional<int> number = parse_short_subaccount(text);
  require(number.has_value(), error::unregistered);
  require(*number >= 0, error::bad_subaccount_nonce);
  return chain.registry.numbered_subaccount(sender, *number);
}

}  // namespace

void validate(Chain& chain, const MsgLiquidatePosition& message) {
  check_target(chain, message);
  if (!message.order) return;
  const Party& sender = chain.registry.party(message.sender);
  require(&liquidator_subaccount(chain, sender, message.order->order_info.subaccount_id) !=
              &checked_full_subaccount(chain, message.subaccount_id),
          error::bad_liquidator_order);
  const OrderType type = message.order->order_type;
  require(type == OrderType::BUY || type == OrderType::SELL, error::wrong_order_type);
  check_order(chain, sender, *message.order, Venue::derivative);
}

void execute(Chain& chain, const MsgLiquidatePosition& message) {
  require_enabled(chain, Venue::derivative);
  Liquidation liquidation{chain, message};
  liquidation.liquidate(
      [&] { return message.order ? liquidation.offer(*message.order) : nullptr; });
}

void validate(Chain& chain, const MsgEmergencySettleMarket& message) {
  check_target(chain, message);
}

void execute(Chain& chain, const MsgEmergencySettleMarket& message) {
  Liquidation liquidation{chain, message};
  const Ending ending = liquidation.liquidate([&] { return liquidation.emergency_offer(); });
  require(ending != Ending::completed, error::no_emergency);
}

void validate(Chain& chain, const MsgOffsetPosition& message) {
  check_target(chain, message);
  const std::vector<std::string>& ids = message.offsetting_subaccount_ids;
  require(!ids.empty(), error::no_offsetting_subaccounts);
  for (const std::string& id : ids) checked_full_subaccount(chain, id);
  require(!contains(ids, message.subaccount_id) && !has_duplicates(ids), error::bad_subaccount_id);
}

void execute(Chain& chain, const MsgOffsetPosition& message) {
  require(is_exchange_admin(chain, message.sender), error::sdk::unauthorized);
  Liquidation{chain, message}.offset(message.offsetting_subaccount_ids);
}

}  // namespace dexspec::engine
