#include "ref/settlement/direct_offset.h"

#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"
#include "ref/settlement/settle.h"

namespace dexspec::ref {
namespace {

struct DirectOffset {
  const Target& target;
  Decimal price;
  Decimal rest = target.position.quantity;
  OffsetTrades trades{};
  std::map<SubaccountId, Decimal> due{};  ///< In chain units.
};

/// A counterparty bears a loss from the margin of what stays open, or else is passed over.
void close_counterparty(State& state, DirectOffset& offset, const SubaccountId& holder) {
  const Market& market = offset.target.market;
  const Position stored = state.positions.get({market.id, holder});
  if (stored.quantity == 0) return;
  require(stored.isLong != offset.target.position.isLong, error::cannot_offset);

  const Decimal quantity = min(offset.rest, stored.quantity);
  auto closing = close_part(state, with_funding(state, market, stored), quantity, offset.price, 0);
  if (closing.payout < 0) {
    closing.rest.margin += closing.payout;
    if (closing.rest.quantity == 0 ||
        !has_maintenance_margin(closing.rest, market.maintenance_margin_ratio, *market.mark)) {
      return;
    }
  }
  cancel_own_resting_orders(state, market, holder);
  write_position(state, market, holder, closing.rest);
  offset.trades[opposite(offset.target.closing_side())].push_back(
      closing_log(holder, stored, quantity, offset.price, 0, closing));
  offset.due[holder] += market.in_chain_units(positive_part(closing.payout));
  offset.rest -= quantity;
}

/// Returns the payout, in chain units. A bankrupt trader has none.
Decimal close_trader(State& state, DirectOffset& offset, bool is_bankrupt) {
  const auto& [market, trader, position, sender, is_white_knight] = offset.target;
  const Decimal quantity = position.quantity - offset.rest;
  auto closing = close_part(state, position, quantity, offset.price, 0);
  if (is_bankrupt) {
    closing.payout = 0;
    closing.rest.margin = position.margin + closing.pnl;
    if (offset.rest == 0) closing.rest = {};
  }
  require(closing.payout >= 0, error::cannot_offset);
  write_position(state, market, trader, closing.rest);
  offset.trades[offset.target.closing_side()] = {
      closing_log(trader, position, quantity, offset.price, 0, closing)};
  return market.in_chain_units(closing.payout);
}

}  // namespace

void offset_directly(State& state, Target target, const std::vector<std::string>& counterparties) {
  clear_the_way(state, target);
  state.rule("liquidation.direct-offset");
  const Market& market = target.market;
  const Decimal bankrupt_at = bankruptcy_price(target.position, Decimal{0});
  const bool is_bankrupt = for_side(target.position.isLong, *market.mark - bankrupt_at) <= 0;
  DirectOffset offset{target, is_bankrupt ? bankrupt_at : *market.mark};
  for (const std::string& text : counterparties) {
    if (offset.rest > 0) close_counterparty(state, offset, subaccount_from(text));
  }
  require(offset.rest < target.position.quantity, error::nothing_to_offset);

  const Decimal surplus = close_trader(state, offset, is_bankrupt);
  change_market_balance(state, market.id, -surplus);
  for (const auto& [holder, payout] : offset.due) change_market_balance(state, market.id, -payout);
  target.is_white_knight = true;
  offset.due[subaccount_of(address_from(target.sender), 0)] +=
      insure_surplus(state, target, surplus);
  announce_offset(state, target, offset.trades);
  for (const auto& [holder, amount] : offset.due) {
    adjust(state, holder, market.quote_denom, {amount, amount}, BankPull::forbidden);
  }
}

void announce_offset(State& state, const Target& target, const OffsetTrades& trades) {
  const Market& market = target.market;
  const Decimal closed = trades[target.closing_side()].front().position_delta.execution_quantity;
  if (state.rules.offset_keeps_books) {
    change_open_interest(state, market.id, -(closed + closed));
  } else {
    mark_fault(state, Fault::offset_keeps_open_interest, market);
  }
  for (const Side side : both_sides) {
    emit_closings(state, market, side, ExecutionType::OffsettingPosition,
                  side == target.closing_side(), trades[side]);
  }
}

}  // namespace dexspec::ref
