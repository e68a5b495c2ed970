#include "engine/risk/settlement.h"

#include "engine/accounts/ledger.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/cancellation.h"

namespace dexspec::engine {
namespace {

struct Holder {
  Trader* trader;
  Exposure position;
  bool is_winner = false;
  Dec deficit;  ///< What a bankrupt owes, before any haircut.
};

/// Amounts are in human units.
class Settlement {
 public:
  Settlement(Chain& chain, Market& market, const Dec& price, const Dec& fee_rate)
      : chain_{chain},
        market_{market},
        price_{price},
        fee_rate_{fee_rate},
        is_refund_{market.is_binary() && price == refund_price} {
    for (Trader* trader : market.traders) {
      if (trader->position->is_open()) holders_.push_back({trader, *trader->position});
    }
    std::sort(holders_.begin(), holders_.end(), [](const Holder& left, const Holder& right) {
      return precedes(*left.trader, *right.trader);
    });
    const std::optional<Dec> funding = cumulative_funding(chain, market);
    for (Holder& holder : holders_) holder.position.apply_funding(funding);
  }

  void run() {
    if (const std::optional<Dec> deficit = is_refund_ ? assess_refund() : assess()) {
      Dec missing = market_.to_chain(*deficit);
      refusal_of([&] { missing = draw_from_fund(chain_, market_, missing); });
      share_loss(market_.to_human(missing));
    }
    close_positions();
  }

 private:
  [[nodiscard]] Dec fee_of(const Exposure& position, const Dec& price) const {
    return price * position.quantity * fee_rate_;
  }

  [[nodiscard]] Dec pay_of(const Exposure& position) const {
    return position.profit(price_, position.quantity) - fee_of(position, price_) + position.margin;
  }

  [[nodiscard]] Dec balance() const { return market_.to_human(market_balance(chain_, market_)); }

  /// Returns what the market lacks.
  Dec assess() {
    Dec deficits;
    for (Holder& holder : holders_) {
      const Exposure& position = holder.position;
      const Dec pay = pay_of(position);
      holder.is_winner = position.directed(price_ - position.entry_price).is_positive();
      if (holder.is_winner) {
        profits_ += pay - position.margin.positive_part();
      } else {
        holder.deficit = (-pay).positive_part();
      }
      deficits += holder.deficit;
      payouts_ += pay.positive_part();
    }
    return max(deficits, payouts_ - balance());
  }

  /// Returns what the market lacks, or nothing if it has a surplus to give away.
  std::optional<Dec> assess_refund() {
    Dec margins;
    Dec quantities;
    for (Holder& holder : holders_) {
      holder.is_winner = true;
      margins += holder.position.margin;
      quantities += holder.position.quantity;
    }
    profits_ = quantities * market_.payoff() / 2;
    const Dec surplus = (profits_ - margins).positive_part();
    const Dec deficit = max(margins - profits_, surplus + margins - balance()).positive_part();
    const Dec coins = market_.to_chain(surplus);
    if (deficit.is_positive() && surplus > deficit) {
      chain_.mark(Fault::haircut_strands_funds, market_);
    }
    if (deficit.is_positive() || coins < 1) return deficit;
    if (refusal_of([&] { pay_into_fund(chain_, market_, coins.trunc()); })) {
      credit(chain_, auction_wallet(), coins);
    }
    return std::nullopt;
  }

  /// Moves the entry price towards the settlement price by `part` / `whole` of the distance.
  void shift(Exposure& position, const Dec& part, const Dec& whole) const {
    position.entry_price += part * (price_ - position.entry_price) / whole;
    position.margin = max(position.margin, -position.profit(price_, position.quantity));
  }

  void cut_profits(const Dec& part) {
    for (auto& [trader, position, is_winner, deficit] : holders_) {
      if (!is_winner) continue;
      if (market_.is_binary()) {
        position.margin -= part * position.margin / profits_;
        const Dec each = position.margin / position.quantity;
        position.entry_price = position.is_long ? each : market_.payoff() - each;
      } else {
        shift(position, part, profits_);
      }
    }
  }

  /// First from the winners' profits, then from everyone who would be paid.
  void share_loss(const Dec& missing) {
    lacks_funds_ = missing.is_positive();
    bool is_inexact = is_refund_ || !fee_rate_.is_zero();
    for (const Holder& holder : holders_) {
      is_inexact |= holder.is_winner && holder.position.margin.is_negative();
    }
    if (lacks_funds_ && is_inexact) chain_.mark(Fault::haircut_strands_funds, market_);
    const bool cuts_profits = lacks_funds_ && profits_.is_positive();
    if (cuts_profits) cut_profits(min(missing, profits_));
    chain_.emit(EventDerivativeMarketPaused{market_.id, price_.decimal(), missing.decimal(),
                                            (cuts_profits ? missing / profits_ : 0).decimal()});
    if (!missing.is_positive() || missing <= profits_) return;

    const Dec rest = missing - profits_;
    const Dec payable = payouts_ - profits_;
    for (Holder& holder : holders_) {
      Exposure& position = holder.position;
      if (!pay_of(position).is_positive()) continue;
      if (payable >= rest) {
        shift(position, rest, payable);
        position.margin -= position.margin * rest / payable;
      } else {
        position = {};
      }
    }
    if (payable >= rest) {
      chain_.emit(
          EventAllPositionsHaircut{market_.id, price_.decimal(), (rest / payable).decimal()});
    } else {
      chain_.emit(
          EventMarketBeyondBankruptcy{market_.id, price_.decimal(), (rest - payable).decimal()});
    }
  }

  /// Returns what the position takes from the market's balance, in chain units.
  Dec close_position(Holder& holder) {
    Exposure& position = holder.position;
    const Dec quantity = position.quantity;
    const Dec price = price_ == refund_price ? position.entry_price : price_;
    const Dec fee = fee_of(position, price);
    const TradeOutcome outcome =
        position.is_open() ? position.close(chain_.rules, quantity, price, fee) : TradeOutcome{};
    write_position(chain_, *holder.trader, position);
    trades_[!position.is_long].push_back(
        closing_log(*holder.trader, position.is_long, quantity, price, fee, outcome));
    if (fee_rate_.is_positive() && price_.is_positive()) fees_ += market_.to_chain(fee);

    Wallet& wallet = quote_wallet(chain_, *holder.trader);
    const Dec due = market_.to_chain(outcome.payout + holder.deficit);
    deposits_.add(wallet, due, due);
    if (holder.is_winner && due.is_negative()) {
      chain_.mark(Fault::winner_debt_paid_twice, market_);
      if (spendable(chain_, wallet) < -due) chain_.mark(Fault::negative_deposit, market_);
    }
    return due;
  }

  void close_positions() {
    Dec paid;
    for (Holder& holder : holders_) paid += close_position(holder);
    add_market_balance(chain_, market_, -paid);
    const Dec left = market_balance(chain_, market_);
    chain_.emit(EventSettledMarketBalance{market_.id, left.decimal()});
    chain_.markets.open_interest.set(market_.id, 0);
    if (left.is_negative()) {
      chain_.mark(Fault::rounding_cancels_payouts, market_);
      return;
    }
    if (lacks_funds_ && fees_ > left) chain_.mark(Fault::closing_fee_unbacked, market_);
    const bool is_liquidation = fee_rate_.is_zero() && !market_.is_binary();
    for (const bool is_buy : buys_then_sells) {
      chain_.emit(EventBatchDerivativeExecution{
          market_.id, is_buy, is_liquidation, shown_funding(chain_, market_),
          is_liquidation ? ExecutionType::MarketLiquidation : ExecutionType::ExpiryMarketSettlement,
          std::move(trades_[is_buy])});
    }
    deposits_.add(auction_wallet(), fees_, fees_);
    deposits_.apply(chain_);
  }

  Wallet& auction_wallet() {
    return chain_.registry.wallet(chain_.registry.auction_subaccount(), *market_.terms.quote);
  }

  Chain& chain_;
  Market& market_;
  const Dec price_;
  const Dec fee_rate_;
  const bool is_refund_;
  bool lacks_funds_ = false;  ///< Even after the insurance fund has paid.
  std::vector<Holder> holders_;
  Dec profits_;
  Dec payouts_;
  Dec fees_;  ///< In chain units.
  DepositChanges deposits_;
  Sides<std::vector<DerivativeTradeLog>> trades_;
};

}  // namespace

void settle_market(Chain& chain, Market& market, const Dec& price, const Dec& fee_rate) {
  cancel_orders(chain, market, Place::resting);
  cancel_conditionals(chain, market);
  Settlement{chain, market, price, fee_rate}.run();
}

DerivativeTradeLog closing_log(const Trader& trader, bool was_long, const Dec& quantity,
                               const Dec& price, const Dec& fee, const TradeOutcome& outcome) {
  return {.subaccount_id = trader.subaccount->id,
          .position_delta = {!was_long, quantity.decimal(), 0, price.decimal()},
          .payout = outcome.payout.decimal(),
          .fee = fee.decimal(),
          .pnl = outcome.pnl.decimal()};
}

Decimal shown_funding(const Chain& chain, const Market& market) {
  return to_decimal(cumulative_funding(chain, market)).value_or(Decimal::unset());
}

}  // namespace dexspec::engine
