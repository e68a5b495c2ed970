// A run of status changes as a trace. A proposal takes effect two blocks after its own.
#include "proofs/runs/scripts.h"
#include "spec/chain.h"

namespace dexspec::proofs::status {
namespace {

template <class Proposal>
void pass(Script& script, Proposal proposal) {
  proposal.title = proposal.description = "status";
  proposal.market_id = to_string(spot_id());
  const std::string governance{gov_module};
  script.add_block({{MsgSubmitProposal{{AuthorityMessage<Proposal>{governance, proposal}}}}});
  script.add_block({});
  script.add_block({});
}

}  // namespace

Script script_of(const Run& run, const Witness& values, const std::string& about,
                 const std::string& rules) {
  Script script{about, rules};
  script.list(spot_market(1));
  const Trader trader;
  script.endow(trader, {base_denom, 1000});
  for (const auto& stage : run) {
    // An order is named after its place in the book, and the newest is cancelled first.
    const int orders = values.choice(stage.before.orders);
    switch (values.choice(stage.step.action)) {
      case update:
        pass(script, SpotMarketParamUpdateProposal{.status = static_cast<MarketStatus>(
                                                       values.choice(stage.step.proposed.number))});
        break;
      case force_closure:
        pass(script, MarketForcedSettlementProposal{});
        break;
      case place:
        script.add_block(
            {{spot_order(trader, {OrderType::SELL, 1, 1, 0, std::to_string(orders + 1)})}});
        break;
      default:
        script.add_block({{MsgCancelSpotOrder{trader.sender(), to_string(spot_id()), trader.id(),
                                              "", std::to_string(orders)}}});
    }
  }
  const State& last = run.back().after;
  script.predict("the status", values[last.status.number], [](const ObservedState& state) {
    return Decimal{static_cast<int>(row_of(state.spot_markets, spot_id()).status)};
  });
  script.predict("the number of orders", values[last.orders], [](const ObservedState& state) {
    return Decimal{static_cast<int>(state.spot_orderbook.size())};
  });
  return script;
}

}  // namespace dexspec::proofs::status
