#include "ref/matching/screening.h"

#include "ref/derivatives/positions.h"
#include "ref/formulas/position.h"
#include "ref/matching/trade.h"

namespace dexspec::ref {
namespace {

const Position& screened_position(const State& state, Batch& batch, const Entry& entry) {
  const Position& working = working_position(state, batch, entry, true);
  if (!state.rules.screening_follows_walk) return working;
  return batch.walk_positions.try_emplace(entry.owner(), working).first->second;
}

bool passes_reduce_only_test(const State& state, Batch& batch, const Entry& entry) {
  const Position& position = screened_position(state, batch, entry);
  if (!state.rules.screening_follows_walk || !is_reduce_only(entry.order) ||
      batch.is_forced(entry)) {
    return true;
  }
  state.rule("matching.reduce-only-test");
  return is_closed_by(position, entry.side()) && position.quantity >= entry.unfilled();
}

bool passes_closing_test(const State& state, Batch& batch, const Entry& entry) {
  const Position& position = screened_position(state, batch, entry);
  if (batch.market.is_binary() || batch.is_forced(entry) || !is_closed_by(position, entry.side())) {
    return true;
  }
  state.rule("matching.closing-test");
  const Terms terms = terms_of(entry.order);
  const Decimal tested = state.rules.screening_follows_walk ? entry.unfilled() : terms.quantity;
  const Decimal closing_margin =
      pro_rata(terms.margin, min(tested, position.quantity), terms.quantity);
  return can_close_at(position, terms.price, closing_margin, batch.fee_rate(entry.origin));
}

bool passes_margin_test(State& state, const Market& market, const Entry& entry) {
  if (market.is_binary() || is_reduce_only(entry.order)) return true;
  state.rule("matching.margin-test");
  const Terms terms = terms_of(entry.order);
  if (terms.is_buy && (market.initial_margin_ratio - 1) * terms.quantity == 0) {
    halt(state, Fault::margin_test_divides_by_zero, market);
  }
  return has_margin_at_mark(terms, market.initial_margin_ratio, *market.mark);
}

Decimal interest_change(Batch& batch, const Entry& entry, const Decimal& quantity) {
  return open_interest_change(batch.sizes[entry.owner()], entry.side() == Side::buy, quantity);
}

Decimal notional_so_far(const State& state, const Batch& batch, Side side) {
  const Decimal stored = state.open_interest.get(batch.market.id) * batch.market.mark.value_or(0);
  const BySide<Growth>& growth = batch.growth;
  return stored + growth.buy.filled + growth.sell.filled + growth[opposite(side)].pending;
}

Decimal cap_value(State& state, const Market& market) {
  if (market.open_notional_cap.capped) return market.open_notional_cap.capped->value;
  halt(state, Fault::cap_without_variant, market);
}

}  // namespace

Screening screen(State& state, Batch& batch, const Entry& entry) {
  if (!passes_reduce_only_test(state, batch, entry)) return Screening::failed_otherwise;
  if (!passes_closing_test(state, batch, entry)) return Screening::failed_otherwise;
  if (!passes_margin_test(state, batch.market, entry)) return Screening::short_of_margin;
  return passes_cap_test(state, batch, entry) ? Screening::passed : Screening::failed_otherwise;
}

bool passes_cap_test(State& state, Batch& batch, const Entry& entry) {
  const Market& market = batch.market;
  const Position& position = working_position(state, batch, entry, true);
  batch.sizes.try_emplace(entry.owner(), for_side(position.isLong, position.quantity));
  if (market.open_notional_cap.uncapped && !market.open_notional_cap.capped) return true;
  if (batch.kind == BatchKind::liquidation && state.rules.liquidation_ignores_cap) return true;

  state.rule("matching.cap-test");
  const Decimal tested =
      state.rules.cap_tests_unfilled ? entry.unfilled() : entry.order.order_info.quantity;
  const Decimal growth = interest_change(batch, entry, tested) * market.mark.value_or(0);
  const bool passes = growth < 0 || notional_so_far(state, batch, entry.side()) + growth <=
                                        cap_value(state, market);
  batch.growth[entry.side()].pending = passes ? growth : 0;
  return passes;
}

void fill(const Context& context, Batch& batch, Entry& entry, const Decimal& quantity) {
  const Decimal change = interest_change(batch, entry, quantity);
  batch.open_interest_change += change;
  batch.sizes[entry.owner()] += for_side(entry.side() == Side::buy, quantity);
  Growth& growth = batch.growth[entry.side()];
  growth = {.filled = growth.filled + change * batch.market.mark.value_or(0), .pending = 0};
  entry.filled += quantity;
  if (!context.rules.screening_follows_walk) return;
  const auto [is_buy, price, whole, margin] = terms_of(entry.order);
  apply_trade(context, batch.walk_positions.at(entry.owner()),
              {is_buy, quantity, pro_rata(margin, quantity, whole), price}, 0);
}

Position& working_position(const State& state, Batch& batch, const Entry& entry,
                           bool is_screening) {
  if (!batch.positions.contains(entry.owner())) {
    const Position* stored = state.positions.find({batch.market.id, entry.owner()});
    const Position empty{
        .isLong = entry.side() == Side::buy,
        .cumulative_funding_entry = cumulative_funding(state, batch.market).value_or(0)};
    const Position& position = stored ? *stored : empty;
    batch.positions[entry.owner()] =
        is_screening ? with_funding(state, batch.market, position) : position;
  }
  return batch.positions[entry.owner()];
}

}  // namespace dexspec::ref
