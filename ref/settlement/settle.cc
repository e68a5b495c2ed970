#include "ref/settlement/settle.h"

#include "ref/accounts/deposits.h"
#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"
#include "ref/formulas/losses.h"
#include "ref/identity.h"
#include "ref/neighbours/insurance.h"

namespace dexspec::ref {
namespace {

struct Claim {
  SubaccountId holder;
  Position position;
  bool is_winner = false;  ///< By price alone, whatever fee and funding leave.
  Decimal forgiven;        ///< A loser's debt beyond the margin.
};

/// Amounts are in human units.
struct Settlement {
  const Market& market;
  Decimal price;
  Decimal fee_rate;
  std::vector<Claim> claims;
  Decimal profits;  ///< What the first haircut can take.
  Decimal payouts;  ///< What all claims add up to, before any haircut.
  Decimal missing;  ///< What the insurance fund could not make up.

  [[nodiscard]] bool is_refund() const { return market.is_binary() && price == refund_price; }
  [[nodiscard]] Decimal worth(const Position& position) const {
    return net_profit(position, price, fee_rate) + position.margin;
  }
};

Decimal balance_of(const State& state, const Market& market) {
  return market.in_human_units(state.market_balances.get(market.id));
}

/// Sorts out winners and bankrupts, and returns what the market lacks.
Decimal assess(const State& state, Settlement& settlement) {
  state.rule("settlement.deficit");
  Decimal forgiven;
  for (Claim& claim : settlement.claims) {
    const Position& position = claim.position;
    const Decimal worth = settlement.worth(position);
    claim.is_winner = for_side(position.isLong, settlement.price - position.entry_price) > 0;
    if (claim.is_winner) {
      settlement.profits += worth - positive_part(position.margin);
    } else {
      claim.forgiven = positive_part(-worth);
    }
    forgiven += claim.forgiven;
    settlement.payouts += positive_part(worth);
  }
  return max(forgiven, settlement.payouts - balance_of(state, settlement.market));
}

/// Margins that were traded on no longer add up to what backs the contracts. Returns what the
/// market lacks, or nothing if it had a surplus and has passed that on.
std::optional<Decimal> assess_refund(State& state, Settlement& settlement) {
  state.rule("binary.refund");
  const Market& market = settlement.market;
  Decimal margins;
  Decimal contracts;
  for (Claim& claim : settlement.claims) {
    claim.is_winner = true;
    margins += claim.position.margin;
    contracts += claim.position.quantity;
  }
  const Decimal backing = settlement.profits = (contracts * market.payout) / 2;
  const Decimal deficit =
      positive_part(max(margins - backing, max(margins, backing) - balance_of(state, market)));
  const Decimal surplus = deficit > 0 ? 0 : market.in_chain_units(backing - margins);
  if (deficit > 0 && backing - margins > deficit) {
    mark_fault(state, Fault::haircut_strands_funds, market);
  }
  if (surplus < 1) return deficit;

  if (state.insurance_funds.contains(market.id)) {
    pay_into_insurance(state, market.id, truncated(surplus));
  } else {
    credit(state, auction_subaccount(), market.quote_denom, surplus);
  }
  return {};
}

void cut_profits(State& state, Settlement& settlement, const Decimal& cut) {
  state.rule("settlement.profit-haircut");
  const Market& market = settlement.market;
  for (Claim& claim : settlement.claims) {
    if (!claim.is_winner) continue;
    claim.position =
        market.is_binary()
            ? binary_haircut(claim.position, market.payout, cut, settlement.profits)
            : profit_haircut(claim.position, settlement.price, cut, settlement.profits);
  }
}

/// Takes `cut` from all who are still due something, or everything if that is not enough.
void cut_everyone(State& state, Settlement& settlement, const Decimal& cut) {
  state.rule("settlement.general-haircut");
  const Decimal& price = settlement.price;
  const Decimal pool = settlement.payouts - settlement.profits;
  for (Claim& claim : settlement.claims) {
    if (settlement.worth(claim.position) <= 0) continue;
    claim.position =
        pool < cut ? Position{}
                   : margin_haircut(profit_haircut(claim.position, price, cut, pool), cut, pool);
  }
  if (pool < cut) {
    state.emit(EventMarketBeyondBankruptcy{settlement.market.id, price, cut - pool});
  } else {
    state.emit(EventAllPositionsHaircut{settlement.market.id, price, cut / pool});
  }
}

/// Whether a haircut's rate comes from the same amounts that it is applied to.
bool cuts_exactly(const Settlement& settlement) {
  for (const Claim& claim : settlement.claims) {
    if (claim.is_winner && claim.position.margin < 0) return false;
  }
  return settlement.fee_rate == 0 && !settlement.is_refund();
}

void share_loss(State& state, Settlement& settlement, const Decimal& deficit) {
  const Market& market = settlement.market;
  const Decimal wanted = market.in_chain_units(deficit);
  const Decimal missing = market.in_human_units(state.insurance_funds.contains(market.id)
                                                    ? draw_insurance(state, market.id, wanted)
                                                    : wanted);

  settlement.missing = missing;
  if (missing > 0 && !cuts_exactly(settlement)) {
    mark_fault(state, Fault::haircut_strands_funds, market);
  }
  const Decimal& profits = settlement.profits;
  const bool cuts_profits = missing > 0 && profits > 0;
  if (cuts_profits) cut_profits(state, settlement, min(missing, profits));
  state.emit(EventDerivativeMarketPaused{market.id, settlement.price, missing,
                                         cuts_profits ? missing / profits : 0});
  if (missing > 0 && missing > profits) cut_everyone(state, settlement, missing - profits);
}

/// In chain units.
struct Closings {
  BySide<std::vector<DerivativeTradeLog>> trades;
  std::map<SubaccountId, Decimal> due;
  Decimal fees;
};

Closings close_all(State& state, const Settlement& settlement) {
  state.rule("settlement.close");
  const Market& market = settlement.market;
  Closings closings;
  for (const auto& [holder, position, is_winner, forgiven] : settlement.claims) {
    // This step alone takes the price for a refund in any kind of market.
    const Decimal& price =
        settlement.price == refund_price ? position.entry_price : settlement.price;
    const DerivativeTradeLog trade =
        close_position(state, market, holder, position, position.quantity, price,
                       closing_fee(position, price, settlement.fee_rate));
    closings.trades[position.isLong ? Side::sell : Side::buy].push_back(trade);
    const Decimal due = closings.due[holder] = market.in_chain_units(trade.payout + forgiven);
    closings.fees += market.in_chain_units(trade.fee);
    change_market_balance(state, market.id, -due);

    if (!is_winner || due >= 0) continue;
    mark_fault(state, Fault::winner_debt_paid_twice, market);
    if (spendable(state, holder, market.quote_denom) < -due) {
      mark_fault(state, Fault::negative_deposit, market);
    }
  }
  state.open_interest.erase(market.id);
  return closings;
}

void pay_out(State& state, const Settlement& settlement, Closings closings) {
  state.rule("settlement.pay-out");
  const Market& market = settlement.market;
  const Decimal rest = state.market_balances.get(market.id);
  state.emit(EventSettledMarketBalance{market.id, rest});
  // However little is missing, the positions are gone and nobody is paid.
  if (rest < 0) return mark_fault(state, Fault::rounding_cancels_payouts, market);

  const bool is_liquidation = settlement.fee_rate == 0 && !market.is_binary();
  const auto type =
      is_liquidation ? ExecutionType::MarketLiquidation : ExecutionType::ExpiryMarketSettlement;
  for (const Side side : both_sides) {
    emit_closings(state, market, side, type, is_liquidation, closings.trades[side]);
  }

  // The fees are paid, but stay counted in the market balance. With nothing missing, they exceed
  // it only by dust.
  if (settlement.missing > 0 && closings.fees > rest) {
    mark_fault(state, Fault::closing_fee_unbacked, market);
  }
  closings.due[auction_subaccount()] += closings.fees;
  for (const auto& [holder, amount] : closings.due) {
    credit(state, holder, market.quote_denom, amount);
  }
}

}  // namespace

void settle(State& state, const Market& market, const Decimal& price, const Decimal& fee_rate) {
  empty_book(state, market);
  Settlement settlement{market, price, fee_rate};
  for (const auto& [key, position] : state.positions.under(market.id)) {
    settlement.claims.push_back(
        {std::get<SubaccountId>(key), with_funding(state, market, position)});
  }
  const auto deficit =
      settlement.is_refund() ? assess_refund(state, settlement) : assess(state, settlement);
  if (deficit) share_loss(state, settlement, *deficit);
  pay_out(state, settlement, close_all(state, settlement));
}

DerivativeTradeLog close_position(State& state, const Market& market, const SubaccountId& holder,
                                  const Position& position, const Decimal& quantity,
                                  const Decimal& price, const Decimal& fee) {
  // A position that a haircut has wiped out has nothing to close.
  const auto closing = quantity > 0 ? close_part(state, position, quantity, price, fee)
                                    : Closing<Position, Decimal>{position};
  write_position(state, market, holder, closing.rest);
  return closing_log(holder, position, quantity, price, fee, closing);
}

DerivativeTradeLog closing_log(const SubaccountId& holder, const Position& position,
                               const Decimal& quantity, const Decimal& price, const Decimal& fee,
                               const Closing<Position, Decimal>& closing) {
  return {.subaccount_id = holder,
          .position_delta = {!position.isLong, quantity, 0, price},
          .payout = closing.payout,
          .fee = fee,
          .pnl = closing.pnl};
}

void emit_closings(State& state, const Market& market, Side side, ExecutionType type,
                   bool is_liquidation, const std::vector<DerivativeTradeLog>& trades) {
  const Decimal funding = cumulative_funding(state, market).value_or(Decimal::unset());
  state.emit(EventBatchDerivativeExecution{market.id, side == Side::buy, is_liquidation, funding,
                                           type, trades});
}

}  // namespace dexspec::ref
