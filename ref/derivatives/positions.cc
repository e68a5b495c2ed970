#include "ref/derivatives/positions.h"

#include "ref/accounts/deposits.h"
#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/formulas/status.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

template <class Message>
void check_margin_message(const Context& context, const Message& message) {
  context.rule("derivatives.margin-form");
  address_from(message.sender);
  market_id_from(message.market_id);
  require(message.amount > 0, error::sdk::bad_coins);
  require(message.amount <= largest_amount(), error::margin_too_large);
  own_subaccount_from(message.sender, message.source_subaccount_id);
}

SubaccountId margin_recipient(const Context& context, const MsgIncreasePositionMargin& message) {
  const std::string& text = message.destination_subaccount_id;
  return context.rules.margin_to_own_position ? own_subaccount_from(message.sender, text)
                                              : subaccount_from(text);
}

bool has_reduce_only_conditional_orders(const State& state, const MarketId& market,
                                        const SubaccountId& subaccount) {
  return std::ranges::any_of(both_sides, [&](Side side) {
    return state.order_counts.get({market, subaccount, side}).reduce_only_conditional > 0;
  });
}

void require_fresh_price(const State& state, const DerivativeMarket& market) {
  require(state.now() - trusted_timestamp(state, market) <=
              state.params->margin_decrease_price_timestamp_threshold_seconds,
          error::stale_oracle_price);
}

}  // namespace

Closing<Position, Decimal> close_part(const Context& context, const Position& position,
                                      const Decimal& quantity, const Decimal& price,
                                      const Decimal& fee) {
  return context.rules.closing_conserves_margin
             ? closed_conserving_margin(position, quantity, price, fee)
             : closed(position, quantity, price, fee);
}

std::optional<Decimal> cumulative_funding(const State& state, const Market& market) {
  const PerpetualMarketFunding* funding = state.funding.find(market.id);
  if (!market.is_perpetual || !funding) return {};
  return funding->cumulative_funding;
}

Position with_funding(const State& state, const Market& market, const Position& position) {
  const auto funding = cumulative_funding(state, market);
  if (!funding || *funding == position.cumulative_funding_entry) return position;
  state.rule("funding.apply");
  return funded(position, *funding);
}

void write_position(State& state, const Market& market, const SubaccountId& subaccount,
                    const Position& position) {
  state.block->touched_positions.set({market.id, subaccount}, position);
  if (position.quantity != 0) {
    state.positions.set({market.id, subaccount}, position);
    return;
  }
  state.positions.erase({market.id, subaccount});
  if (has_reduce_only_conditional_orders(state, market.id, subaccount) &&
      !has_vanilla_orders(state, market.id, subaccount)) {
    state.rule("conditional.position-closed");
    cancel_own_conditional_orders(state, market, subaccount);
  }
}

void emit_position_updates(State& state) {
  std::map<MarketId, std::vector<SubaccountPosition>> updates;
  for (const auto& [key, position] : state.block->touched_positions) {
    const auto& [market, subaccount] = key;
    updates[market].push_back({position, subaccount});
  }
  for (const auto& [market, positions] : updates) {
    state.rule("blocks.position-event");
    state.emit(EventBatchDerivativePosition{market, positions});
  }
}

void check(const Context& context, const MsgIncreasePositionMargin& message) {
  check_margin_message(context, message);
  margin_recipient(context, message);
}

void execute(State& state, const MsgIncreasePositionMargin& message) {
  state.rule("derivatives.increase-margin");
  const SubaccountId source = own_subaccount_from(message.sender, message.source_subaccount_id);
  const SubaccountId holder = margin_recipient(state, message);
  const Market market =
      found(find_market(state, Family::derivative, market_id_from(message.market_id)),
            error::derivative_market_not_found);
  require(allows_orders(market.status), error::derivative_market_not_found);

  const Decimal taken =
      take(state, source, market.quote_denom, market.in_chain_units(message.amount));
  Position position = found(state.positions.find({market.id, holder}), error::position_not_found);
  position.margin += market.in_human_units(taken);
  change_market_balance(state, market.id, taken);
  write_position(state, market, holder, position);
}

void check(const Context& context, const MsgDecreasePositionMargin& message) {
  check_margin_message(context, message);
  own_subaccount_from(message.sender, message.destination_subaccount_id);
}

void execute(State& state, const MsgDecreasePositionMargin& message) {
  state.rule("derivatives.decrease-margin");
  const SubaccountId holder = own_subaccount_from(message.sender, message.source_subaccount_id);
  const SubaccountId payee = own_subaccount_from(message.sender, message.destination_subaccount_id);
  const Market market =
      found(open_market(state, Family::derivative, market_id_from(message.market_id)),
            error::derivative_market_not_found);
  const DerivativeMarket record = state.derivative_markets.at(market.id);
  require_fresh_price(state, record);

  Position position = with_funding(
      state, market, found(state.positions.find({market.id, holder}), error::position_not_found));
  position.margin -= message.amount;
  const Terms<Decimal> terms{position.isLong, position.entry_price, position.quantity,
                             position.margin};
  require(has_margin_for_notional(terms, record.reduce_margin_ratio), error::insufficient_margin);
  require(has_margin_at_mark(terms, record.reduce_margin_ratio, *market.mark),
          error::insufficient_margin);
  const Decimal amount = market.in_chain_units(message.amount);
  require(state.market_balances.get(market.id) >= amount, error::insufficient_market_balance);

  change_market_balance(state, market.id, -amount);
  credit(state, payee, market.quote_denom, amount);
  write_position(state, market, holder, position);
}

}  // namespace dexspec::ref
