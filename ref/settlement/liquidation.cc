#include "ref/settlement/liquidation.h"

#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/derivatives/orders.h"
#include "ref/formulas/position.h"
#include "ref/governance/params.h"
#include "ref/matching/market_orders.h"
#include "ref/orders/registers.h"
#include "ref/settlement/forced_close.h"

namespace dexspec::ref {
namespace {

enum class Outcome : std::uint8_t { closed, market_paused };
enum class Checks : std::uint8_t { enforced, ignored };

template <class Message>
void check_target(const Context& context, const Message& message) {
  context.rule("liquidation.form");
  address_from(message.sender);
  market_id_from(message.market_id);
  subaccount_from(message.subaccount_id);
}

/// Unlike the usual check, this takes anyone's full id and tells the bad short forms apart.
SubaccountId liquidators_subaccount(const std::string& sender, const std::string& text) {
  if (text.size() > 3) return subaccount_from(text);
  const int index = found(short_form_index(text), error::unregistered);
  require(index >= 0, error::bad_subaccount_nonce);
  return subaccount_of(address_from(sender), index);
}

/// It rests like any other order, but without an event.
OrderHash offer(State& state, const Target& target, const DerivativeOrder& submitted,
                Checks checks) {
  state.rule("liquidation.liquidators-order");
  const OrderHash hash = next_order_hash(state, target.sender, submitted);
  const Submission submission{target.sender, submitted, hash, Style::limit, true};
  DerivativeLimitOrder order = unchecked_order(submission);
  if (const auto refusal = attempt([&] { order = admit(state, target.market, submission); })) {
    require(checks == Checks::ignored, *refusal);
    mark_fault(state, Fault::uncharged_hold_refunded, target.market);
  }
  add_own_order(state, target.market.id, order);
  start_resting(state, state.derivative_orders, target.market.id, order);
  return hash;
}

void withdraw_offer(State& state, const Market& market, const OrderHash& hash) {
  for (const Side side : both_sides) {
    if (const auto* rest = state.derivative_orders.find({market.id, side, hash})) {
      cancel_resting(state, market, DerivativeLimitOrder{*rest});
    }
  }
}

/// The bankruptcy price, or the mark price where that is worse for the trader.
Decimal worst_price(const Target& target) {
  const Decimal bankrupt_at = bankruptcy_price(target.position, Decimal{0});
  const Decimal& mark = *target.market.mark;
  return target.position.isLong ? min(bankrupt_at, mark) : max(bankrupt_at, mark);
}

Outcome give_up(State& state, const Target& target, const State::Savepoint& start) {
  state.restore(start);
  pause(state, target.market);
  return Outcome::market_paused;
}

Outcome liquidate(State& state, const Target& target, const std::optional<DerivativeOrder>& bid,
                  Checks checks) {
  const State::Savepoint start = state.savepoint();
  const HeldOrder closing = prepare_closing(state, target, worst_price(target));
  const OrderHash offered = bid ? offer(state, target, *bid, checks) : OrderHash{};
  const Funds before = funds_of(state, target);

  state.rule("liquidation.match");
  Activity activity;
  const Batch batch = match_liquidation_order(state, activity, target.market, closing);
  require(batch.average.quantity > 0, error::no_liquidity);
  if (!commit_at_once(state, activity, batch)) {
    return state.rules.insolvent_liquidation_discarded ? give_up(state, target, start)
                                                       : Outcome::market_paused;
  }
  require(!state.rules.whole_liquidation || batch.average.quantity == closing.fillable,
          error::no_liquidity);

  if (bid) withdraw_offer(state, target.market, offered);
  const Decimal payout = payout_since(state, target, before);
  // It is measured on balances, so an older debt or a relayer's share distorts it.
  const Decimal traded =
      target.market.in_chain_units(batch.market_orders[side_of(closing)].trades.front().payout);
  if (payout != 0 && payout != traded && min(payout, traded) < 0) {
    mark_fault(state, Fault::negative_payout_leaves_books, target.market);
  }
  if (settle_payout(state, target, before, payout)) return Outcome::closed;

  state.rule("liquidation.beyond-insurance");
  return give_up(state, target, start);
}

bool is_white_knight(const State& state, const std::string& sender) {
  return std::ranges::any_of(
      state.params->white_knight_liquidators,
      [&](const std::string& knight) { return parse_address(knight) == address_from(sender); });
}

MsgLiquidatePosition on_its_own(const std::string& sender, const LiquidatePositionData& entry) {
  return {sender, entry.subaccount_id, entry.market_id, entry.order};
}

}  // namespace

void check(const Context& context, const MsgLiquidatePosition& message) {
  check_target(context, message);
  if (!message.order) return;
  const DerivativeOrder& order = *message.order;
  require(liquidators_subaccount(message.sender, order.order_info.subaccount_id) !=
              subaccount_from(message.subaccount_id),
          error::bad_liquidator_order);
  require(order.order_type == OrderType::BUY || order.order_type == OrderType::SELL,
          error::wrong_order_type);
  check_derivative_order(context, message.sender, order, Family::derivative);
}

void execute(State& state, const MsgLiquidatePosition& message) {
  Target target = failing_position(state, message.sender, message.market_id, message.subaccount_id);
  if (message.order && is_white_knight(state, message.sender)) {
    state.rule("liquidation.white-knight");
    target.is_white_knight = true;
  }
  liquidate(state, target, message.order, Checks::enforced);
}

void check(const Context& context, const MsgBatchLiquidatePositions& message) {
  context.rule("liquidation.batch");
  address_from(message.sender);
  require(!message.liquidations.empty(), error::bad_batch_update);
  std::set<TraderKey> targets;
  for (const LiquidatePositionData& entry : message.liquidations) {
    check(context, on_its_own(message.sender, entry));
    const TraderKey target{market_id_from(entry.market_id), subaccount_from(entry.subaccount_id)};
    require(targets.insert(target).second, error::bad_batch_update);
  }
}

BatchLiquidationResponse execute(State& state, const MsgBatchLiquidatePositions& message) {
  state.rule("liquidation.batch");
  BatchLiquidationResponse response;
  for (const LiquidatePositionData& entry : message.liquidations) {
    const State::Savepoint before = state.savepoint();
    const bool fails =
        attempt([&] { execute(state, on_its_own(message.sender, entry)); }).has_value();
    if (fails) state.restore(before);
    response.results.push_back(
        {entry.subaccount_id, entry.market_id, !fails, fails ? state.reason() : ""});
  }
  return response;
}

void check(const Context& context, const MsgEmergencySettleMarket& message) {
  check_target(context, message);
}

void execute(State& state, const MsgEmergencySettleMarket& message) {
  require(!state.rules.emergency_needs_admin || is_exchange_admin(state, message.sender),
          error::sdk::unauthorized);
  const Target target =
      failing_position(state, message.sender, message.market_id, message.subaccount_id);
  state.rule("liquidation.emergency");
  const Decimal& mark = *target.market.mark;
  const Decimal& quantity = target.position.quantity;
  const DerivativeOrder trial{
      .market_id = to_string(target.market.id),
      .order_info = {.price = mark, .quantity = quantity},
      .order_type = target.position.isLong ? OrderType::BUY : OrderType::SELL,
      .margin = quantity * mark};
  require(liquidate(state, target, trial, Checks::ignored) == Outcome::market_paused,
          error::no_emergency);
}

void check(const Context& context, const MsgOffsetPosition& message) {
  check_target(context, message);
  const std::vector<std::string>& others = message.offsetting_subaccount_ids;
  require(!others.empty(), error::no_offsetting_subaccounts);
  for (const std::string& other : others) subaccount_from(other);
  require(!contains(others, message.subaccount_id) && are_distinct(others),
          error::bad_subaccount_id);
}

}  // namespace dexspec::ref
