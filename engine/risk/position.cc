#include "engine/risk/position.h"

namespace dexspec::engine {

bool Exposure::bankrupt_at(const Dec& price, const Dec& extra_margin, const Dec& fee_rate) const {
  const Dec limit = bankruptcy_price(extra_margin) / (1 - directed(fee_rate));
  return is_long ? price < limit : price > limit;
}

bool Exposure::liquidable_at(const Dec& mark, const Dec& maintenance_ratio) const {
  const Dec limit = bankruptcy_price(0) / (1 - directed(maintenance_ratio));
  return is_long ? mark <= limit : mark >= limit;
}

Position Exposure::record() const {
  return {is_long, quantity.decimal(), entry_price.decimal(), margin.decimal(),
          funding_entry.decimal()};
}

void Exposure::apply_funding(const std::optional<Dec>& cumulative_funding) {
  if (!cumulative_funding || *cumulative_funding == funding_entry) return;
  margin -= directed(quantity * (*cumulative_funding - funding_entry));
  funding_entry = *cumulative_funding;
}

TradeOutcome Exposure::close(const RuleSet& rules, const Dec& closed, const Dec& price,
                             const Dec& fee) {
  const Dec pnl = profit(price, closed) - fee;
  const Dec kept = margin * (quantity - closed) / quantity;
  const Dec payout =
      pnl + (rules.closing_conserves_margin ? margin - kept : margin * closed / quantity);
  margin = kept;
  quantity -= closed;
  return {.payout = payout, .pnl = pnl};
}

TradeOutcome Exposure::trade(const RuleSet& rules, bool is_buy, const Dec& traded, const Dec& price,
                             const Dec& trade_margin, const Dec& fee) {
  TradeOutcome outcome;
  Dec opened = traded;
  if (opposes(is_buy)) {
    const Dec closed = min(quantity, traded);
    outcome = close(rules, closed, price, trade_margin.is_zero() ? fee : 0);
    outcome.released = trade_margin * closed / traded;
    opened -= closed;
  }
  if (opened.is_positive()) {
    is_long = is_buy;
    entry_price = (quantity * entry_price + opened * price) / (quantity + opened);
    quantity += opened;
    outcome.locked = trade_margin - outcome.released;
    margin += outcome.locked;
  }
  return outcome;
}

bool margin_holds_at(const Dec& mark, bool is_buy, const Dec& notional, const Dec& quantity,
                     const Dec& margin, const Dec& ratio) {
  return is_buy ? mark >= (margin - notional) / ((ratio - 1) * quantity)
                : mark <= (margin + notional) / ((ratio + 1) * quantity);
}

}  // namespace dexspec::engine
