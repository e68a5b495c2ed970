#include "ref/derivatives/admission.h"

#include "ref/accounts/deposits.h"
#include "ref/core/checks.h"
#include "ref/derivatives/positions.h"
#include "ref/derivatives/reduce_only.h"
#include "ref/formulas/position.h"
#include "ref/governance/params.h"
#include "ref/orders/admission.h"

namespace dexspec::ref {
namespace {

/// One order on its way in.
struct Candidate {
  const Market& market;
  /// The market that the order names, where the top of the book, the position and the owner's
  /// other orders are looked up. Only a liquidator's order can name another one.
  MarketId named_market;
  HeldOrder order;
  Style style;

  [[nodiscard]] const SubaccountId& owner() const { return order.order_info.subaccount_id; }
};

Decimal fee_rate(const State& state, const Market& market, const Submission& submission) {
  const OrderType type = submission.order.order_type;
  if (is_post_only(type) || submission.is_liquidators) return market.maker_fee_rate;
  return is_atomic(type) ? atomic_fee_rate(state, market.family, market.id, market.taker_fee_rate)
                         : market.taker_fee_rate;
}

void require_fitting_price(const State& state, const Candidate& candidate) {
  const HeldOrder& order = candidate.order;
  const auto crosses_book = [&] {
    return crosses(state.derivative_orders, candidate.named_market, side_of(order),
                   order.order_info.price);
  };
  if (candidate.style == Style::market) {
    state.rule("derivatives.market-order");
    require(!is_post_only_mode(state), error::post_only_mode);
    require(is_conditional(order.order_type) || crosses_book(), error::worst_price_not_reached);
  } else if (is_post_only(order.order_type) || is_post_only_mode(state)) {
    state.rule("derivatives.post-only");
    require(!crosses_book(), error::post_only_order_crosses);
  }
}

void require_no_rival_order(const State& state, const Candidate& candidate) {
  const MarketId& market = candidate.market.id;
  const bool has_market_order =
      state.block->market_order_senders.contains({market, candidate.owner()});
  const bool is_exclusive = state.rules.limit_or_market_order && !candidate.market.is_binary();
  require(!has_market_order || (candidate.style == Style::limit && !is_exclusive),
          error::market_order_already_placed);
  if (candidate.style == Style::limit || !is_exclusive) return;
  for (const auto& [key, counts] : state.order_counts.under(market, candidate.owner())) {
    require(counts.vanilla_limit == 0 && counts.reduce_only_limit == 0,
            error::market_order_already_placed);
  }
}

void require_waiting_trigger(const State& state, const Candidate& candidate) {
  state.rule("conditional.placement");
  require(!candidate.market.is_binary(), error::derivative_market_not_found);
  const Decimal& trigger = *candidate.order.trigger_price;
  const Decimal& mark = *candidate.market.mark;
  require(waits_for_rise(candidate.order.order_type) ? trigger > mark : trigger < mark,
          error::bad_trigger_price);
}

void require_room(const State& state, const Candidate& candidate) {
  state.rule("derivatives.order-count");
  const OrderCounts counts =
      state.order_counts.get({candidate.market.id, candidate.owner(), side_of(candidate.order)});
  const std::uint32_t open_orders = counts.vanilla_limit + counts.reduce_only_limit +
                                    counts.vanilla_conditional + counts.reduce_only_conditional;
  require(open_orders < state.params->max_derivative_order_side_count, error::too_many_orders);
}

void admit_conditional(const State& state, const Candidate& candidate, const Position* position) {
  state.rule("conditional.placement");
  const MarketId& market = candidate.market.id;
  if (candidate.style == Style::market) {
    for (const ConditionalOrder& other : conditional_orders(state, market, Style::market)) {
      require(other.order_info.subaccount_id != candidate.owner() ||
                  other.waits_for_rise != waits_for_rise(candidate.order.order_type),
              error::conditional_market_order_exists);
    }
  }
  if (is_reduce_only(candidate.order)) {
    require(position || has_vanilla_orders(state, market, candidate.owner()),
            error::no_margin_locked);
  }
}

void admit_against_position(const State& state, const Candidate& candidate,
                            const Position* position, const Decimal& rate) {
  const HeldOrder& order = candidate.order;
  const bool closes = position && is_closed_by(*position, side_of(order));
  if (closes && !candidate.market.is_binary()) {
    state.rule("derivatives.bankruptcy-price");
    require(can_close_at(with_funding(state, candidate.market, *position), order.order_info.price,
                         order.margin, rate),
            error::beyond_bankruptcy_price);
  }
  if (is_reduce_only(order)) {
    state.rule("derivatives.reduce-only");
    require(position != nullptr, error::position_not_found);
    require(closes, error::reduce_only_on_wrong_side);
  }
}

void require_margin(const State& state, const Market& market, const HeldOrder& order) {
  const Terms terms = terms_of(order);
  if (market.is_binary()) {
    state.rule("binary.margin");
    require(terms.margin == binary_margin(terms.is_buy, terms.price, terms.quantity, market.payout),
            error::insufficient_margin);
    return;
  }
  state.rule("derivatives.initial-margin");
  const Decimal& mark = is_conditional(order.order_type) ? *order.trigger_price : *market.mark;
  require(has_margin_for_notional(terms, market.initial_margin_ratio), error::insufficient_margin);
  require(has_margin_at_mark(terms, market.initial_margin_ratio, mark), error::insufficient_margin);
}

void take_hold(State& state, Candidate& candidate, const Decimal& rate) {
  state.rule("derivatives.hold");
  const Market& market = candidate.market;
  HeldOrder& order = candidate.order;
  order.margin_hold = margin_hold(terms_of(order), rate);
  hold(state, candidate.owner(), market.quote_denom, market.in_chain_units(order.margin_hold));
  if (candidate.style == Style::limit && is_atomic(order.order_type)) {
    mark_fault(state, Fault::atomic_limit_order_locks_fee, market);
  }
}

}  // namespace

HeldOrder unchecked_order(const Submission& submission) {
  const DerivativeOrder& order = submission.order;
  return {{.order_info = resolved(submission.sender, order.order_info),
           .order_type = order.order_type,
           .margin = order.margin,
           .fillable = order.order_info.quantity,
           .trigger_price = order.trigger_price,
           .order_hash = submission.hash,
           .expiration_block = order.expiration_block}};
}

HeldOrder admit(State& state, const Market& market, const Submission& submission) {
  state.rule("derivatives.admission");
  Candidate candidate{market, market_id_from(submission.order.market_id),
                      unchecked_order(submission), submission.style};
  HeldOrder& order = candidate.order;
  const bool conditional = is_conditional(order.order_type);
  const Position* position = state.positions.find({candidate.named_market, candidate.owner()});
  const Decimal rate = fee_rate(state, market, submission);

  require_unused_cid(state, order.order_info);
  require_unexpired(state, candidate.style, order.expiration_block);
  require_fitting_price(state, candidate);
  if (conditional) {
    require_waiting_trigger(state, candidate);
  } else {
    require_no_rival_order(state, candidate);
  }
  require_ticks_and_notional(market, order.order_info);
  require(!market.is_binary() || order.order_info.price < market.payout, error::bad_price);
  if (conditional || candidate.style == Style::limit) require_room(state, candidate);
  if (conditional) {
    admit_conditional(state, candidate, position);
  } else {
    admit_against_position(state, candidate, position, rate);
  }

  if (!is_reduce_only(order)) {
    require_margin(state, market, order);
    take_hold(state, candidate, rate);
  }
  if (!conditional && position && is_closed_by(*position, side_of(order))) {
    make_room_for(state, market, candidate.named_market, order, position->quantity);
  }
  return order;
}

bool waits_for_rise(OrderType conditional_type) {
  return conditional_type == OrderType::STOP_BUY || conditional_type == OrderType::TAKE_SELL;
}

}  // namespace dexspec::ref
