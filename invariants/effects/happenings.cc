#include "invariants/effects/happenings.h"

namespace dexspec::invariants::effects {
namespace {

struct HappeningReader {
  using What = Happening::What;
  std::vector<Happening> list;

  template <class Stored>
  Happening& add(What what, const MarketId& market, const Stored& order, Stage stage) {
    return list.emplace_back(Happening{what, open_order(market, order, stage)});
  }

  template <class NewOrders>
    requires requires(NewOrders event) { event.buy_orders; }
  void note(const NewOrders& event) {
    for (const auto& order : event.buy_orders)
      add(What::rested, event.market_id, order, Stage::resting);
    for (const auto& order : event.sell_orders)
      add(What::rested, event.market_id, order, Stage::resting);
  }

  void note(const EventNewConditionalDerivativeOrder& event) {
    const SubaccountId owner{parse_hex32(event.order.order_info.subaccount_id).value_or(Bytes32{})};
    Terms terms = terms_of(event.order);
    terms.is_market_order = event.is_market;
    list.push_back({What::waits, {{{event.market_id, owner}, event.hash}, terms, Stage::waiting}});
  }

  void note(const EventCancelSpotOrder& event) {
    add(What::cancelled, event.market_id, event.order, Stage::resting);
  }

  void note(const EventCancelDerivativeOrder& event) {
    if (event.limit_order)
      add(What::cancelled, event.market_id, *event.limit_order, Stage::resting);
    if (const auto& rest = event.market_order_cancel) {
      add(What::cancelled, event.market_id, rest->market_order, Stage::queued).order.unfilled =
          rest->cancel_quantity;
    }
  }

  void note(const EventCancelConditionalDerivativeOrder& event) {
    if (event.limit_order)
      add(What::cancelled, event.market_id, *event.limit_order, Stage::waiting);
    if (event.market_order)
      add(What::cancelled, event.market_id, *event.market_order, Stage::waiting);
  }

  void note(const EventConditionalDerivativeOrderTrigger& event) {
    list.push_back(
        {What::fired, {{{event.market_id}, event.triggered_order_hash}}, event.placed_order_hash});
  }

  template <class Failure>
    requires requires(Failure event) { event.trigger_err; }
  void note(const Failure& event) {
    list.push_back({What::misfired, {{{event.market_id}, event.order_hash}}});
  }

  void note(const EventBatchSpotExecution& event) {
    for (const TradeLog& trade : event.trades) add_fill(event, trade, trade.quantity, trade.price);
  }

  void note(const EventBatchDerivativeExecution& event) {
    for (const DerivativeTradeLog& trade : event.trades) {
      const PositionDelta& delta = trade.position_delta;
      add_fill(event, trade, delta.execution_quantity, delta.execution_price);
      list.back().is_liquidation = event.is_liquidation;
    }
  }

  template <class Execution, class Trade>
  void add_fill(const Execution& event, const Trade& trade, const Decimal& quantity,
                const Decimal& price) {
    list.push_back({.what = What::filled,
                    .order = {.id = {{event.market_id, trade.subaccount_id}, trade.order_hash},
                              .terms = {.price = price, .cid = trade.cid},
                              .unfilled = quantity},
                    .type = event.executionType,
                    .side = event.is_buy ? Side::buy : Side::sell,
                    .fee_recipient = trade.fee_recipient_address,
                    .fee = trade.fee});
  }
};

}  // namespace

std::vector<Happening> happenings_in(const std::vector<Event>& events) {
  HappeningReader reader;
  const auto note = [&](const auto& body) {
    if constexpr (requires { reader.note(body); }) reader.note(body);
  };
  for (const Event& event : events) std::visit(note, event.body);
  return std::move(reader.list);
}

}  // namespace dexspec::invariants::effects
