// Updating a spot market by proposal.

#include "ref/formulas/status.h"
#include "ref/markets/terms.h"
#include "ref/markets/updates.h"
#include "ref/spot/cancel.h"

namespace dexspec::ref {
namespace {

void note_rescaled_holds(State& state, const SpotMarket& old, const SpotMarket& market) {
  const MarketId& id = market.market_id;
  if (old.quote_decimals != market.quote_decimals &&
      !state.spot_orders.under(id, Side::buy).empty()) {
    state.fault(Fault::decimals_change_breaks_holds, id, market.quote_denom);
  }
  if (old.base_decimals != market.base_decimals &&
      !state.spot_orders.under(id, Side::sell).empty()) {
    state.fault(Fault::decimals_change_breaks_holds, id, market.base_denom);
  }
}

void apply_update(State& state, const SpotMarket& market) {
  state.rule("markets.apply-spot-update");
  const MarketId& id = market.market_id;
  const SpotMarket old = state.spot_markets.at(id);
  if (market.status == MarketStatus::Demolished) empty_book(state, old);
  require_decimals(state, market);

  const RateChange change{old.maker_fee_rate, market.maker_fee_rate, old.quote_denom,
                          old.quote_decimals};
  for (const SpotLimitOrder& buy : best_first(state.spot_orders.under(id, Side::buy))) {
    if (!adjust_hold(state, change, buy.order_info, buy.fillable)) cancel_resting(state, old, buy);
  }
  note_rescaled_holds(state, old, market);
  state.spot_markets.set(id, market);
  state.emit(EventSpotMarketUpdate{market});
}

}  // namespace

void check(const Context& context, const SpotMarketParamUpdateProposal& proposal) {
  context.rule("markets.spot-update-form");
  market_id_from(proposal.market_id);
  require(changes_common_terms(proposal) || proposal.admin_info, error::gov::bad_content);
  check_new_rates(proposal);
  check_new_sizes(proposal);
  if_given(proposal.admin_info, check_new_admin);
  check_new_ticker(proposal.ticker);
  check_new_status(proposal.status, context.rules.suspended_status ? MarketStatus::Suspended
                                                                   : MarketStatus::Expired);
  require(proposal.base_decimals <= 18 && proposal.quote_decimals <= 18, error::bad_decimals);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const SpotMarketParamUpdateProposal& proposal) {
  state.rule("markets.spot-update");
  const SpotMarket old = found(state.spot_markets.find(market_id_from(proposal.market_id)),
                               error::spot_market_not_found);
  SpotMarket market = with_common_terms(old, proposal);
  update(market.status, proposal.status);
  update(market.base_decimals, proposal.base_decimals);
  update(market.quote_decimals, proposal.quote_decimals);
  require(!state.rules.status_graph || follows_status_graph(old.status, market.status),
          error::bad_market_status);
  require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
  state.block->spot_updates.set(market.market_id, market);
}

void apply_spot_updates(State& state) {
  // A refusal this late is only logged, and undoes nothing.
  for (const SpotMarket& market : state.block->spot_updates.values()) {
    attempt([&] { apply_update(state, market); });
  }
}

}  // namespace dexspec::ref
