// Adds up, for each deposit, the bounds on the roundings that concern it.
#include "invariants/dust.h"
#include "invariants/ledger.h"
#include "invariants/opening_dust.h"

namespace dexspec::invariants {
namespace {

void note_widest(Ledger& ledger, const Denom& denom, const Exact& bound) {
  Exact& widest = ledger.widest_dust[denom];
  if (bound > widest) widest = bound;
}

void allow_opening_dust(Ledger& ledger, const Snapshot& state) {
  dust::Opening opening = dust::of_opening(state);
  for (const auto& [denom, bound] : opening.coins) note_widest(ledger, denom, bound);
  for (const auto& [key, bound] : opening.holds) note_widest(ledger, key.denom, bound);
  ledger.opening_dust = std::move(opening.coins);
  ledger.hold_dust = std::move(opening.holds);
  ledger.deposit_dust = std::move(opening.offsets);
}

void allow_deposit_dust(Ledger& ledger, const BalanceKey& key, const Exact& bound) {
  note_widest(ledger, key.denom, ledger.deposit_dust[key] += bound);
}

/// What fills and settlements pay is rounded too, and the auction takes or pays the rest of a fee.
void allow_payment_dust(Ledger& ledger, const Activity& activity) {
  std::map<Denom, Exact> sums;
  for (const Match& match : activity.matches) {
    const Market& market = *match.market;
    for (const Fill& fill : match.fills) {
      const Exact fee = market.on_chain(dust::of_fee(market, fill.quantity * fill.price));
      const Exact paid = fee + market.on_chain(market.is_spot() ? dust::of_notional(fill.quantity)
                                                                : dust::of_position(fill));
      allow_deposit_dust(ledger, {fill.subaccount, market.quote}, paid);
      allow_deposit_dust(ledger, {auction_subaccount(), market.quote}, fee);
      sums[market.quote] += paid;
    }
  }
  for (const auto& [id, move] : ledger.moves) {
    const Market& market = *move.market;
    for (const auto& [subaccount, claim] : move.claims) {
      allow_deposit_dust(ledger, {subaccount, market.quote}, market.on_chain(claim.dust));
    }
    sums[market.quote] += move.dust;
  }
  for (const auto& [denom, sum] : sums) note_widest(ledger, denom, sum);
}

void allow_hold_dust(Ledger& ledger, const Market& market, const SubaccountId& subaccount,
                     const Order& order, const Exact& quantity) {
  if (!dust::rounds_hold(market, order)) return;
  const Exact bound = market.on_chain(dust::of_hold(market, order.price, quantity));
  ledger.hold_dust[{subaccount, market.quote}] += bound;
  allow_deposit_dust(ledger, {subaccount, market.quote}, bound);
}

void allow_rate_change(Ledger& ledger, const Market& market, const Snapshot& state) {
  const auto allow = [&](const auto& order) {
    const OrderInfo& info = order.order_info;
    allow_hold_dust(ledger, market, info.subaccount_id, summarize_order(market.id, order),
                    info.quantity);
  };
  for (const auto& [key, order] : rows_of(state.spot_orderbook, market.id)) allow(order);
  for (const auto& [key, order] : rows_of(state.derivative_orderbook, market.id)) allow(order);
  const auto& conditional = row(state.conditional_derivative_orderbooks, market.id);
  for (const auto& order : conditional.limit_buy_orders) allow(order);
  for (const auto& order : conditional.limit_sell_orders) allow(order);
}

void allow_order_dust(Ledger& ledger, const Transition& transition) {
  const Activity& activity = transition.activity;
  for (const Notice& notice : activity.notices) {
    if (const Market* market = activity.terms(notice.order.market, transition.before)) {
      allow_hold_dust(ledger, *market, notice.subaccount, notice.order, notice.order.quantity);
    }
  }
  for (const Match& match : activity.matches) {
    const Market& market = *match.market;
    for (const Fill& fill : match.fills) {
      // An order that nothing names may have had a margin.
      const Order unnamed{.side = fill.side, .price = 0, .margin = 1};
      // A closing fill's margin is divided by the fill's quantity, which is at most the order's.
      allow_hold_dust(ledger, market, fill.subaccount, fill.order.value_or(unnamed), fill.quantity);
    }
  }
  for (const auto& [id, announced] : activity.announced) {
    const Market& old_terms = *activity.terms(id, transition.before);
    if (changes_holds(old_terms, announced)) allow_rate_change(ledger, old_terms, transition.after);
  }
}

}  // namespace

void allow_dust(Ledger& ledger, const Transition& transition) {
  if (transition.is_opening) return allow_opening_dust(ledger, transition.after);
  allow_order_dust(ledger, transition);
  allow_payment_dust(ledger, transition.activity);
}

std::map<Denom, std::string> coarse_dust_of(const Ledger& ledger) {
  std::map<Denom, std::string> coarse;
  for (const auto& [denom, bound] : ledger.widest_dust) {
    if (bound >= 1) coarse[denom] = bound.floor().text();
  }
  return coarse;
}

}  // namespace dexspec::invariants
