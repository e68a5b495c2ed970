// Offsetting a failing position against the positions that an admin names.
#include "engine/accounts/ledger.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/cancellation.h"
#include "engine/risk/forced_close.h"
#include "engine/risk/settlement.h"

namespace dexspec::engine {
namespace {

/// What the two kinds of offset have in common.
class Offset : protected ForcedClose {
 public:
  using ForcedClose::ForcedClose;

 protected:
  /// Offers the open part of the position to each in turn. `take` returns how much one takes over.
  template <class Take>
  Dec hand_over(const std::vector<std::string>& ids, Take take) {
    const Dec whole = trader_.position->quantity;
    Dec taken;
    for (auto id = ids.begin(); id != ids.end() && taken < whole; ++id) {
      Trader& other = chain_.registry.trader(market_, checked_full_subaccount(chain_, *id));
      require(!other.position->opposes(!position_.is_long), error::cannot_offset);
      taken += take(other, min(whole - taken, other.position->quantity));
    }
    require(taken.is_positive(), error::nothing_to_offset);
    return taken;
  }

  /// Stores what is `left` of the holder's position, and logs the trade.
  void write_closing(Trader& holder, const Exposure& left, const Dec& quantity, const Dec& price,
                     const TradeOutcome& outcome) {
    const bool was_long = holder.position->is_long;
    write_position(chain_, holder, left);
    trades_[!was_long].push_back(closing_log(holder, was_long, quantity, price, 0, outcome));
  }

  /// What is paid comes out of the market's balance, but a debt does not go into it.
  void pay(Wallet& payee, const Dec& amount) {
    payouts_.add(payee, amount, amount);
    add_market_balance(chain_, market_, -amount.positive_part());
  }

  void announce_trades(const Dec& quantity) {
    if (chain_.rules.offset_keeps_books) {
      add_open_interest(chain_, market_, -quantity - quantity);
    } else {
      chain_.mark(Fault::offset_keeps_open_interest, market_);
    }
    for (const bool is_buy : buys_then_sells) {
      chain_.emit(EventBatchDerivativeExecution{
          market_.id, is_buy, is_buy != position_.is_long, shown_funding(chain_, market_),
          ExecutionType::OffsettingPosition, std::move(trades_[is_buy])});
    }
  }

  const std::optional<Dec> funding_ = cumulative_funding(chain_, market_);
  DepositChanges payouts_;

 private:
  Sides<std::vector<DerivativeTradeLog>> trades_;
};

/// The book takes what it can, and the rest is closed at the mark price.
class OffsetAfterBook : public Offset {
 public:
  using Offset::Offset;

  void run(const std::vector<std::string>& ids) {
    const BookResult result = match(prepare(position_.bankruptcy_price(0)));
    if (!result.match.solvent) return;
    const Dec payout = payout_of(result);
    require(trader_.position->is_open() && !is_shortfall(payout), error::cannot_offset);
    share_payout(payout, result.available_before);
    close_trader(hand_over(ids, [&](Trader& other, const Dec& quantity) {
      close_counterparty(other, quantity);
      return quantity;
    }));
  }

 private:
  /// Returns the payout in chain units.
  Dec close_at_mark(Trader& holder, const Dec& quantity) {
    Exposure position = *holder.position;
    if (chain_.rules.offset_keeps_books) position.apply_funding(funding_);
    const TradeOutcome outcome = position.close(chain_.rules, quantity, mark_, 0);
    write_closing(holder, position, quantity, mark_, outcome);
    const Dec payout = market_.to_chain(outcome.payout);
    pay(quote_wallet(chain_, holder), payout);
    return payout;
  }

  void close_counterparty(Trader& other, const Dec& quantity) {
    cancel_orders(chain_, other, Place::resting);
    if (quantity.is_zero()) return;
    if (!chain_.rules.offset_keeps_books && funding_ &&
        *funding_ != other.position->funding_entry) {
      chain_.mark(Fault::offset_drops_funding, market_);
    }
    require(!close_at_mark(other, quantity).is_negative(), error::cannot_offset);
  }

  void close_trader(const Dec& quantity) {
    const Dec payout = close_at_mark(trader_, quantity);
    announce_trades(quantity);
    const Dec available_before = wallet().funds->available;
    payouts_.apply(chain_, BankPull::barred);
    if (is_shortfall(payout)) {
      require(cover_shortfall(available_before), error::cannot_offset);
    } else if (payout.is_negative()) {
      announce_loss(-payout, Decimal::unset());
    } else if (payout.is_positive()) {
      split_surplus(payout);
    }
  }
};

/// Under the switch `offset_without_book`. A bankrupt position is closed at its bankruptcy price.
class DirectOffset : public Offset {
 public:
  using Offset::Offset;

  void run(const std::vector<std::string>& ids) {
    clear_orders();
    const Dec taken = hand_over(ids, [&](Trader& other, const Dec& quantity) {
      return !quantity.is_zero() && try_close_counterparty(other, quantity) ? quantity : 0;
    });
    const Dec surplus = close_trader(taken);
    is_white_knight_ = true;
    const Dec insured = insured_part(surplus);
    add_market_balance(chain_, market_, -surplus);
    payouts_.add(liquidator_wallet(), surplus - insured, surplus - insured);
    if (insured.is_positive()) pay_into_fund(chain_, market_, insured);
    announce_trades(taken);
    payouts_.apply(chain_, BankPull::barred);
  }

 private:
  [[nodiscard]] bool is_maintained(const Exposure& position) const {
    return position.is_open() && position.margin + position.profit(mark_, position.quantity) >=
                                     mark_ * position.quantity * maintenance_ratio_;
  }

  /// A loss beyond the closed part's margin falls on what stays open, if that can bear it.
  bool try_close_counterparty(Trader& other, const Dec& quantity) {
    Exposure position = *other.position;
    position.apply_funding(funding_);
    const TradeOutcome outcome = position.close(chain_.rules, quantity, price_, 0);
    if (outcome.payout.is_negative()) {
      position.margin += outcome.payout;
      if (!is_maintained(position)) return false;
    }
    cancel_orders(chain_, other, Place::resting);
    write_closing(other, position, quantity, price_, outcome);
    pay(quote_wallet(chain_, other), market_.to_chain(outcome.payout.positive_part()));
    return true;
  }

  /// Returns the surplus in chain units.
  Dec close_trader(const Dec& quantity) {
    Exposure left = position_;
    TradeOutcome outcome = left.close(chain_.rules, quantity, price_, 0);
    if (is_bankrupt_) {
      outcome.payout = 0;
      left.margin = position_.margin + outcome.pnl;
      if (!left.is_open()) left = {};
    }
    require(!outcome.payout.is_negative(), error::cannot_offset);
    write_closing(trader_, left, quantity, price_, outcome);
    return market_.to_chain(outcome.payout);
  }

  const Dec bankruptcy_price_ = position_.bankruptcy_price(0);
  const bool is_bankrupt_ = !position_.directed(mark_ - bankruptcy_price_).is_positive();
  const Dec price_ = is_bankrupt_ ? bankruptcy_price_ : mark_;
};

}  // namespace

void validate(Chain& chain, const MsgOffsetPosition& message) {
  check_target(chain, message);
  const std::vector<std::string>& ids = message.offsetting_subaccount_ids;
  require(!ids.empty(), error::no_offsetting_subaccounts);
  for (const std::string& id : ids) checked_full_subaccount(chain, id);
  require(!contains(ids, message.subaccount_id) && !has_duplicates(ids), error::bad_subaccount_id);
}

void execute(Chain& chain, const MsgOffsetPosition& message) {
  require(is_exchange_admin(chain, message.sender), error::sdk::unauthorized);
  if (chain.rules.offset_without_book) {
    DirectOffset{chain, message}.run(message.offsetting_subaccount_ids);
  } else {
    OffsetAfterBook{chain, message}.run(message.offsetting_subaccount_ids);
  }
}

}  // namespace dexspec::engine
