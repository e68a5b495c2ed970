// Updating a perpetual or futures market by proposal.

#include "ref/derivatives/cancel.h"
#include "ref/derivatives/funding.h"
#include "ref/markets/oracle_terms.h"
#include "ref/markets/terms.h"
#include "ref/markets/updates.h"
#include "ref/neighbours/insurance.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

using enum MarketStatus;

DerivativeMarket proposed(const DerivativeMarket& old,
                          const DerivativeMarketParamUpdateProposal& proposal) {
  DerivativeMarket market = with_common_terms(old, proposal);
  update(market.status, proposal.status);
  update(market.initial_margin_ratio, proposal.initial_margin_ratio);
  update(market.maintenance_margin_ratio, proposal.maintenance_margin_ratio);
  update(market.reduce_margin_ratio, proposal.reduce_margin_ratio);
  update(market.open_notional_cap, proposal.open_notional_cap);
  set_eligibility(market, proposal.cross_margin_eligibility);
  if (proposal.cross_margin_eligibility != CrossMarginEligibility{} &&
      proposal.admin_info == AdminInfo{}) {
    market.admin = old.admin;
    market.admin_permissions = old.admin_permissions;
  }
  if (const auto& oracle = proposal.oracle_params) {
    market.oracle_base = oracle->oracle_base;
    market.oracle_quote = oracle->oracle_quote;
    market.oracle_type = oracle->oracle_type;
    market.oracle_scale_factor = oracle->oracle_scale_factor;
  }
  return market;
}

void require_similar_price(const State& state, const DerivativeMarket& old,
                           const DerivativeMarket& market) {
  const Decimal old_price = found(mark_price(state, old), error::bad_oracle);
  const Decimal new_price = found(mark_price(state, market), error::bad_oracle);
  require(abs(old_price - new_price) / old_price <= "0.9"_decimal,
          error::oracle_prices_too_far_apart);
}

bool has_positions(const State& state, const MarketId& id) {
  return !state.positions.under(id).empty();
}

/// A market without positions starts again from a balance of zero.
void reset_unused_balance(State& state, const MarketId& id) {
  state.rule("markets.reactivate");
  if (!has_positions(state, id)) state.market_balances.erase(id);
}

void adjust_conditional_holds(State& state, const Market& market, const Decimal& new_taker_rate) {
  if (new_taker_rate == market.taker_fee_rate) return;
  const RateChange change{market.taker_fee_rate, new_taker_rate, market.quote_denom,
                          market.quote_decimals};
  for (const Style style : {Style::market, Style::limit}) {
    for (const ConditionalOrder& order : conditional_orders(state, market.id, style)) {
      if (is_reduce_only(order)) continue;
      if (!adjust_hold(state, change, order.order_info, order.fillable)) {
        cancel_conditional(state, market, order);
      } else if (style == Style::market) {
        // Its `margin_hold`, which is what it will get back, stays as it was.
        mark_fault(state, Fault::taker_rate_breaks_stop_hold, market);
      }
    }
  }
}

void pass_oracle_to_fund(State& state, const DerivativeMarket& market) {
  const InsuranceFund old = state.insurance_funds.at(market.market_id);
  InsuranceFund fund = old;
  fund.oracle_base = market.oracle_base;
  fund.oracle_quote = market.oracle_quote;
  fund.oracle_type = market.oracle_type;
  if (fund != old) write_fund(state, fund);
}

void update_funding_terms(State& state, const DerivativeUpdate& wanted, bool is_reactivated) {
  const MarketId& id = wanted.market.market_id;
  if (!state.perpetuals.contains(id)) return;
  PerpetualMarketInfo info = state.perpetuals.at(id);
  update(info.hourly_interest_rate, wanted.hourly_interest_rate);
  update(info.hourly_funding_rate_cap, wanted.hourly_funding_rate_cap);
  if (is_reactivated) info.next_funding_timestamp = next_funding_time(state, info.funding_interval);
  state.perpetuals.set(id, info);
}

void apply_update(State& state, const DerivativeUpdate& wanted) {
  state.rule("markets.apply-derivative-update");
  const DerivativeMarket& market = wanted.market;
  const MarketId& id = market.market_id;
  const Market old = view_of(state, state.derivative_markets.at(id));
  if (market.status == Expired || market.status == Demolished) empty_book(state, old);
  adjust_resting_holds(state, old, market.maker_fee_rate);
  adjust_conditional_holds(state, old, market.taker_fee_rate);

  const bool changes_activity = (old.status == Active) != (market.status == Active);
  if (!state.insurance_funds.contains(id)) {
    // The node stops halfway, with the record already taken out of its old list.
    if (changes_activity) state.derivative_markets.erase(id);
    return mark_fault(state, Fault::uninsured_market_update, old);
  }
  pass_oracle_to_fund(state, market);

  const bool is_reactivated = changes_activity && market.status == Active;
  if (is_reactivated) reset_unused_balance(state, id);
  if (market.isPerpetual) {
    update_funding_terms(state, wanted, is_reactivated);
  } else if (is_reactivated && !state.futures.contains(id)) {
    mark_fault(state, Fault::revived_future, old);
  }
  state.derivative_markets.set(id, market);
  announce(state, market);
}

}  // namespace

void check(const Context& context, const DerivativeMarketParamUpdateProposal& proposal) {
  context.rule("markets.derivative-update-form");
  const auto& interest = proposal.HourlyInterestRate;
  const auto& cap = proposal.HourlyFundingRateCap;
  market_id_from(proposal.market_id);
  require(changes_common_terms(proposal) || proposal.initial_margin_ratio ||
              proposal.maintenance_margin_ratio || interest || cap || proposal.oracle_params ||
              proposal.admin_info || proposal.open_notional_cap ||
              proposal.cross_margin_eligibility != CrossMarginEligibility{},
          error::gov::bad_content);
  require(is_known(proposal.cross_margin_eligibility), error::gov::bad_content);
  check_new_rates(proposal);
  if_given(proposal.initial_margin_ratio, check_margin_ratio);
  if_given(proposal.maintenance_margin_ratio, check_margin_ratio);
  check_new_sizes(proposal);
  if_given(proposal.open_notional_cap, check_cap);
  require(!interest || is_between(*interest, 0, "0.01"_decimal), error::bad_interest_rate);
  require(!cap || (*cap > 0 && *cap <= "0.03"_decimal), error::bad_funding_cap);
  if_given(proposal.admin_info, check_new_admin);
  check_new_ticker(proposal.ticker);
  check_new_status(proposal.status);
  if (const auto& oracle = proposal.oracle_params) {
    check_oracle(context, oracle->oracle_base, oracle->oracle_quote, oracle->oracle_type,
                 oracle->oracle_scale_factor);
  }
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const DerivativeMarketParamUpdateProposal& proposal) {
  state.rule("markets.derivative-update");
  const MarketId id = market_id_from(proposal.market_id);
  const DerivativeMarket old =
      found(state.derivative_markets.find(id), error::derivative_market_not_found);
  const DerivativeMarket market = proposed(old, proposal);
  require_ordered_ratios(market.maintenance_margin_ratio, market.initial_margin_ratio,
                         market.reduce_margin_ratio);
  if (proposal.oracle_params) require_similar_price(state, old, market);
  require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
  require(market.isPerpetual || (!proposal.HourlyInterestRate && !proposal.HourlyFundingRateCap),
          error::not_a_perpetual);
  if (old.status != Active && market.status == Active) {
    reset_unused_balance(state, id);
    require(!has_positions(state, id) ||
                state.market_balances.get(id) + insurance_balance(state, id) > 0,
            error::insufficient_market_balance);
  }
  state.block->derivative_updates.set(
      id, {market, proposal.HourlyInterestRate, proposal.HourlyFundingRateCap});
}

void apply_derivative_updates(State& state) {
  for (const DerivativeUpdate& wanted : state.block->derivative_updates.values()) {
    apply_update(state, wanted);
  }
}

}  // namespace dexspec::ref
