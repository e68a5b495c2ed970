// Markets close, expire and settle when they are due, and at the price that is due.
#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "invariants/liquidations.h"
#include "invariants/prices/agenda.h"

namespace dexspec::invariants::prices {
namespace {

/// What the block's proposals forced, with 0 for no price.
std::map<MarketId, Exact> forced_prices(const Step& step) {
  std::map<MarketId, Exact> prices;
  const auto add = [&](const MarketForcedSettlementProposal& proposal) {
    prices[market_named(proposal.market_id)] = proposal.settlement_price.value_or(0);
  };
  for (const Deed& deed : step.activity.deeds) {
    if (const auto* proposal = deed.carried<MarketForcedSettlementProposal>()) add(*proposal);
    if (const auto* batch = deed.carried<BatchExchangeModificationProposal>()) {
      std::ranges::for_each(batch->market_forced_settlement_proposals, add);
    }
  }
  return prices;
}

/// Whether the block put the market on the schedule, where it may also have stood before.
bool is_newly_scheduled(const Step& step, const Agenda& agenda, const MarketId& id) {
  return scheduled_settlement(step.after, id) &&
         (!scheduled_settlement(step.before, id) || agenda.settlements.contains(id));
}

void check_status(const Step& step, const Agenda& agenda, const MarketId& id, Verdict& verdict) {
  const Market* old = find(step.before.markets, id);
  const MarketStatus* moved = find(agenda.statuses, id);
  const MarketStatus due = moved ? *moved : old ? old->status : MarketStatus::Active;
  const Market& market = row(step.after.markets, id);
  const bool is_binary = market.kind == MarketKind::binary;
  const bool may_be_set =
      !is_binary && step.activity.any_proposal_passed && step.activity.announced.contains(id);
  const bool is_insolvent =
      due == MarketStatus::Active && scheduled_settlement(step.after, id) &&
      !rules_out_pause(step, id) &&
      market.status == (is_binary ? MarketStatus::Demolished : MarketStatus::Paused);
  if (verdict.holds(market.status == due || may_be_set || is_insolvent)) return;
  verdict.report(about("markets", id), "at ", step.now, " the market is ",
                 boost::describe::enum_to_string(market.status, "unknown"), ", but should be ",
                 boost::describe::enum_to_string(due, "unknown"));
}

void check_settled(const Step& step, const Agenda& agenda, Verdict& verdict) {
  for (const auto& [id, prices] : agenda.settlements) {
    if (verdict.holds(row(step.activity.settlements, id).balance_left.has_value())) continue;
    verdict.report(about("markets", id), "its settlement was due at ", step.now,
                   ", but did not happen");
  }
  for (const auto& [id, settlement] : step.activity.settlements) {
    if (verdict.holds(agenda.settlements.contains(id))) continue;
    verdict.report(about("markets", id), "it was settled at ", step.now, ", before it was due");
  }
}

void check_emptied(const Step& step, const MarketId& id, Verdict& verdict) {
  const auto spot = rows_of(step.after.spot_orderbook, id);
  const auto other = rows_of(step.after.derivative_orderbook, id);
  if (verdict.holds(spot.begin() == spot.end() && other.begin() == other.end())) return;
  verdict.report(about("markets", id), "the market has closed, but its orders still rest");
}

/// An entry leaves its list when it is carried out, and only then.
void check_schedules(const Step& step, const Agenda& agenda, Verdict& verdict) {
  const auto check = [&](bool is_right, const MarketId& id) {
    if (verdict.holds(is_right)) return;
    verdict.report(about("markets", id), "its schedule does not show what the block carried out");
  };
  for (const auto& [id, price, is_forced] :
       row(step.before.derivative_market_settlement_scheduled, Whole{})) {
    const bool stays = scheduled_settlement(step.after, id);
    check(agenda.settlements.contains(id) ? !stays || forced_prices(step).contains(id) : stays, id);
  }
  for (const MarketId& id : row(step.after.spot_market_ids_scheduled_to_force_close, Whole{})) {
    check(forced_prices(step).contains(id), id);
  }
  for (const MarketId& id :
       row(step.after.binary_options_market_ids_scheduled_for_settlement, Whole{})) {
    check(!agenda.outcomes.contains(id), id);
  }
}

void check_window(const Step& step, const Agenda& agenda, const MarketId& id, Verdict& verdict) {
  const ExpiryFuturesMarketInfo* old = find(step.before.expiry_futures_market_info_state, id);
  const ExpiryFuturesMarketInfo* info = find(step.after.expiry_futures_market_info_state, id);
  if (!old || !info) return;
  const auto sums_of = [](const ExpiryFuturesMarketInfo& record) {
    return std::pair<Exact, Exact>{record.expiration_twap_start_base_cumulative_price,
                                   record.expiration_twap_start_quote_cumulative_price};
  };
  const auto* opened = find(agenda.windows, id);
  const std::int64_t start = opened ? step.now : old->twap_start_timestamp;
  const std::pair<Exact, Exact> sums = opened ? *opened : sums_of(*old);
  if (verdict.holds(info->twap_start_timestamp == start && sums_of(*info) == sums &&
                    info->expiration_timestamp == old->expiration_timestamp)) {
    return;
  }
  verdict.report(about("expiry_futures_market_info_state", id), "its average should run from ",
                 start, " to ", old->expiration_timestamp, ", from the cumulative prices ",
                 sums.first, " and ", sums.second);
}

/// Every price that the events and the state give for the block's settlements.
void check_prices(const Step& step, const Agenda& agenda, Verdict& verdict) {
  const auto check = [&](const MarketId& id, const Exact& price, const Exact& due) {
    if (verdict.holds(price == due)) return;
    verdict.report(about("markets", id), "it was settled at ", price, ", but its price is ", due);
  };
  const auto check_event = [&](const MarketId& id, const Exact& price) {
    const std::vector<Exact>& due = row(agenda.settlements, id);
    if (!due.empty()) check(id, price, std::ranges::count(due, price) > 0 ? price : due.front());
  };
  const auto check_stated = [&](const auto& event) {
    check_event(event.market_id, event.settle_price);
  };
  const std::vector<Event>& events = step.result.begin_events;
  for_each_event<EventDerivativeMarketPaused>(events, check_stated);
  for_each_event<EventAllPositionsHaircut>(events, check_stated);
  for_each_event<EventMarketBeyondBankruptcy>(events, check_stated);
  for_each_event<EventExpiryFuturesMarketUpdate>(events, [&](const auto& event) {
    const auto& info = event.expiry_futures_market_info;
    if (info) check_event(event.market.market_id, info->settlement_price);
  });
  for (const auto& [id, prices] : agenda.settlements) {
    const Settlement& settlement = row(step.activity.settlements, id);
    for (const auto& [subaccount, trade] : settlement.closings) {
      const Exact price = trade->position_delta.execution_price;
      // A refund closes each position at its entry price, which only a haircut moves.
      if (prices.front() != -1) {
        check(id, price, prices.front());
      } else if (!settlement.deficit) {
        check(id, price, row(step.before.positions, {id, subaccount}).entry_price);
      }
    }
  }
  for (const auto& [id, due] : agenda.outcomes) {
    const BinaryOptionsMarket& market = row(step.after.binary_options_markets, id);
    if (market.settlement_price) check(id, *market.settlement_price, due);
  }
}

/// The transaction whose events announce the market's pause, or their number for the block's end.
std::optional<std::size_t> transaction_of_pause(const Step& step, const MarketId& id) {
  if (!step.activity.new_statuses.contains(id)) return std::nullopt;
  const auto announces = [&](const Event& event) {
    const auto* update = std::get_if<EventDerivativeMarketUpdate>(&event.body);
    return update && update->market.market_id == id;
  };
  const auto& outcomes = step.result.txs;
  const auto has_it = [&](const auto& outcome) {
    return std::ranges::any_of(outcome.events, announces);
  };
  return std::ranges::find_if(outcomes, has_it) - outcomes.begin();
}

/// The numbers of deeds after which the market can have been paused.
std::vector<std::size_t> moments_of_pause(const Step& step, const MarketId& id) {
  const std::vector<Deed>& deeds = step.activity.deeds;
  std::set<std::size_t> traded;
  for (const auto& [match, deed] : liquidating_deeds(step.activity)) traded.insert(deed);
  const std::optional<std::size_t> transaction = transaction_of_pause(step, id);
  std::vector<std::size_t> moments;
  if (!transaction || transaction == step.result.txs.size()) moments.push_back(deeds.size());
  for (std::size_t index = 0; index < deeds.size(); ++index) {
    if (transaction && transaction != deeds[index].transaction) continue;
    const std::optional<PositionKey> target = target_of(deeds[index]);
    // Only a pause lets one of these succeed without a trade.
    if (target && target->market == id && !traded.contains(index)) return {index};
    // An atomic order that pauses its market fails any other message.
    if (deeds[index].as<MsgBatchUpdateOrders>()) moments.push_back(index);
  }
  return moments;
}

void check_stored_price(const Step& step, const DerivativeMarketSettlementInfo& entry,
                        Verdict& verdict) {
  const auto& [id, stored, is_forced] = entry;
  const Market* market = step.activity.terms(id, step.before);
  if (!market) return;
  std::vector<Exact> due;
  if (const auto forced = forced_prices(step).extract(id)) due.push_back(forced.mapped());
  if (market->status == MarketStatus::Active && may_have_stopped(step, id) &&
      !rules_out_pause(step, id)) {
    for (const std::size_t deeds : moments_of_pause(step, id)) {
      due.push_back(mark_of(step, *market, deeds).value_or(-1));
    }
  }
  if (verdict.holds(std::ranges::count(due, Exact{stored}) > 0)) return;
  verdict.report(about("derivative_market_settlement_scheduled", id), "it is to settle at ", stored,
                 ", which neither a proposal nor the mark price at a pause gave");
}

}  // namespace

void markets_close_on_time(const Step& step, Verdict& verdict) {
  const Agenda agenda = agenda_of(step);
  std::set<MarketId> markets = changed_markets(step);
  for (const auto& [id, status] : agenda.statuses) {
    markets.insert(id);
    // A future that is paused for want of a price keeps its book.
    const bool keeps_book =
        status == MarketStatus::Paused && !step.before.spot_markets.contains(id);
    if (!keeps_book) check_emptied(step, id, verdict);
  }
  for (const MarketId& id : markets) check_status(step, agenda, id, verdict);
  check_announcements(step, agenda, verdict);
  check_settled(step, agenda, verdict);
  check_schedules(step, agenda, verdict);
  for (const auto& [id, sums] : agenda.windows) check_window(step, agenda, id, verdict);
  for (const auto& [id, info] : step.changes.expiry_futures_market_info_state) {
    if (!agenda.windows.contains(id)) check_window(step, agenda, id, verdict);
  }
}

void settlements_use_their_price(const Step& step, Verdict& verdict) {
  const auto& schedule = row(step.after.derivative_market_settlement_scheduled, Whole{});
  if (step.activity.settlements.empty() && schedule.empty()) return;
  const Agenda agenda = agenda_of(step);
  check_prices(step, agenda, verdict);
  for (const DerivativeMarketSettlementInfo& entry : schedule) {
    if (is_newly_scheduled(step, agenda, entry.market_id)) check_stored_price(step, entry, verdict);
  }
}

}  // namespace dexspec::invariants::prices
