// What a liquidation, an emergency settlement or an offset must bring about.
#include <algorithm>

#include "invariants/effects/follower.h"

namespace dexspec::invariants::effects {
namespace {

/// Of the failing trader.
bool closes(const Happening& happening, const Liquidation& liquidation) {
  return happening.fills(liquidation.is_offset() ? ExecutionType::OffsettingPosition
                                                 : ExecutionType::Market) &&
         happening.is_liquidation && happening.order.id.trader == liquidation.trader;
}

/// An offset lists its buys and then its sells, so these can follow the failing trader's.
bool is_counterparty_sale(const Happening& happening) {
  return happening.fills(ExecutionType::OffsettingPosition) && happening.side == Side::sell;
}

/// Those that the next offset of this trader closes against.
std::set<SubaccountId> closed_against(std::span<const Happening> happenings,
                                      const Liquidation& liquidation) {
  auto end = std::ranges::find_if(
      happenings, [&](const Happening& happening) { return closes(happening, liquidation); });
  if (end != happenings.end() && end->side == Side::buy) {
    end = std::find_if_not(end + 1, happenings.end(), is_counterparty_sale);
  }
  std::set<SubaccountId> counterparties;
  for (const Happening& happening : std::span{happenings.begin(), end}) {
    if (happening.fills(ExecutionType::OffsettingPosition) && !happening.is_liquidation) {
      counterparties.insert(happening.order.id.trader.subaccount);
    }
  }
  return counterparties;
}

}  // namespace

void Follower::follow(const Liquidation& liquidation) {
  const PositionKey& trader = liquidation.trader;
  occasion_.liquidation = &liquidation;
  if (liquidation.is_offset() && step_.rules.offset_without_book) {
    return follow_direct_offset(liquidation);
  }
  occasion_.counterparties = liquidation.offsetting;
  occasion_.matching = trader.market;
  had_market_order_.insert(trader.market);
  if (const auto& offer = liquidation.offer) {
    occasion_.newcomer = occasion_.offer = admitted(*offer);
    // Its cut is worked out from parts of two markets if it names another.
    occasion_.offer->is_made_up |=
        offer->id.trader.market != trader.market && offer->is_reduce_only();
    occasion_.offer->id.trader.market = trader.market;
    occasion_.offer->stage = Stage::resting;
  }
  const Happening* closing = take_closing(liquidation);
  const bool is_paused = !closing && was_paused(step_, amendments_, trader.market);
  if (is_paused) occasion_.pausing = trader.market;
  take_consequences();
  expect(liquidations_act, is_paused || (closing && !liquidation.is_emergency), trader,
         "the message succeeded, but ",
         liquidation.is_emergency ? "did not pause" : "neither closed any of it nor paused",
         " the market");
  // A loss beyond the insurance fund undoes the liquidation, nonces included. An insolvent match
  // may do so too.
  if (closing || liquidation.is_offset() || !step_.rules.insolvent_liquidation_discarded) {
    const auto count = closing ? &Nonces::used : &Nonces::doubtful;
    ++(nonces_[trader.subaccount].*count);
    if (liquidation.offer) ++(nonces_[liquidation.offer->id.trader.subaccount].*count);
  }
  if (closing) check_aftermath(liquidation);
  if (is_paused) check_emptied(trader.market);
}

/// It meets no book, uses no nonce and pauses nothing.
void Follower::follow_direct_offset(const Liquidation& liquidation) {
  occasion_.counterparties = closed_against(std::span{happenings_}.subspan(next_), liquidation);
  if (!expect(liquidations_act, take_closing(liquidation) != nullptr, liquidation.trader,
              "the offset succeeded, but closed none of it")) {
    return;
  }
  check_aftermath(liquidation);
  for (const SubaccountId& other : occasion_.counterparties) {
    for (const auto& [id, order] : orders_.of(PositionKey{liquidation.trader.market, other})) {
      expect(liquidations_act, order.stage != Stage::resting, id,
             "it still rests after an offset against its owner");
    }
  }
}

const Happening* Follower::take_closing(const Liquidation& liquidation) {
  const Happening* closing =
      take_through([&](const Happening& happening) { return closes(happening, liquidation); });
  if (closing && liquidation.is_offset() && closing->side == Side::buy) {
    take_while(is_counterparty_sale);
  }
  return closing;
}

void Follower::check_aftermath(const Liquidation& liquidation) {
  const bool offer_is_gone =
      !occasion_.offer && !(occasion_.passing && orders_.get(*occasion_.passing));
  expect(liquidations_act, offer_is_gone, liquidation.trader,
         "the liquidator's order was neither filled nor cancelled");
  for (const auto& [id, order] : orders_.of(liquidation.trader)) {
    const bool is_spared =
        step_.rules.narrow_liquidation_cancels &&
        (order.stage == Stage::waiting || (order.is_limit() && !order.is_reduce_only()));
    expect(liquidations_act, is_spared || order.stage == Stage::lost, id,
           "it outlasts the liquidation of its owner");
  }
}

}  // namespace dexspec::invariants::effects
