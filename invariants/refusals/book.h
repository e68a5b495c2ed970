// The open orders at one moment, by owner, by client id and by price.
#pragma once

#include "invariants/refusals/journal.h"
#include "invariants/refusals/kinds.h"
#include "invariants/step.h"

namespace dexspec::invariants::refusals {

struct OrderId {
  PositionKey trader;
  OrderHash hash;
  friend auto operator<=>(const OrderId&, const OrderId&) = default;
};

struct OpenOrder {
  /// A limit order is `incoming`, and a market order `queued`, until the end of its block.
  enum class Stage : std::uint8_t { resting, incoming, queued, stop_limit, stop_market };
  Stage stage{};
  OrderType type{};
  Decimal price;
  Decimal quantity;
  Decimal fillable;
  Decimal margin;
  std::string cid;

  [[nodiscard]] Side side() const { return side_of(type); }
  [[nodiscard]] bool is_limit() const { return stage <= Stage::incoming; }
};

/// From a stored order of any kind.
template <class Stored>
std::pair<OrderId, OpenOrder> entry_of(const MarketId& market, const Stored& stored,
                                       OpenOrder::Stage stage) {
  const Order terms = summarize_order(market, stored);
  OpenOrder order{stage,          stored.order_type, terms.price,          terms.quantity,
                  terms.quantity, terms.margin,      stored.order_info.cid};
  if constexpr (requires { stored.fillable; }) order.fillable = stored.fillable.or_zero();
  return {{{market, stored.order_info.subaccount_id}, stored.order_hash}, std::move(order)};
}

class Book {
 public:
  using Orders = std::map<OrderId, OpenOrder>;
  using Queue = std::set<std::pair<Decimal, OrderId>>;

  /// Forgets what `put` did during the block, and takes the block's recorded outcome.
  void advance(const Step& step);
  /// Without an order, it removes one.
  void put(const OrderId& id, std::optional<OpenOrder> order, Journal& journal);

  [[nodiscard]] const OpenOrder* order(const OrderId& id) const { return find(orders_, id); }
  [[nodiscard]] Slice<Orders::const_iterator> orders_of(const PositionKey& trader) const;
  /// Only a genesis or a known fault gives one client id to several orders.
  [[nodiscard]] std::vector<OrderId> with_cid(const SubaccountId& owner,
                                              std::string_view cid) const;
  /// The resting orders of one side, by ascending price.
  [[nodiscard]] const Queue& resting(const MarketId& market, Side side) const {
    return row(queues_, {market, side});
  }

  /// Known faults hide an order from its owner, or from the state while it keeps its client id, or
  /// spoil the exchange's count of a trader's orders.
  [[nodiscard]] bool is_lost(const OrderId& id) const { return lost_.contains(id); }
  [[nodiscard]] bool hides(const SubaccountId& owner, std::string_view cid) const {
    return !hidden_cids_.empty() && hidden_cids_.contains({owner, std::string{cid}});
  }
  [[nodiscard]] bool is_miscounted(const PositionKey& trader) const {
    return miscounted_.contains(trader) || closed_markets_.contains(trader.market);
  }
  void miscount(const PositionKey& trader) { miscounted_.insert(trader); }

 private:
  /// Returns the order that was there.
  std::optional<OpenOrder> replace(const OrderId& id, std::optional<OpenOrder> order);
  template <class Stored>
  void follow(const Rows<OrderKey, Stored>& before, const ChangedRows<OrderKey, Stored>& changes);
  void note_closed_markets(const Step& step);
  void note_unmatched(const Step& step);
  void note_faults(const Step& step);

  Orders orders_;
  std::set<std::tuple<SubaccountId, std::string, OrderId>> cids_;
  std::map<std::pair<MarketId, Side>, Queue> queues_;
  std::map<OrderId, std::optional<OpenOrder>> at_start_;  ///< Of the orders that this block moved.
  std::set<OrderId> lost_;
  std::set<std::pair<SubaccountId, std::string>> hidden_cids_;
  std::set<PositionKey> miscounted_;
  std::set<MarketId> closed_markets_;
};

}  // namespace dexspec::invariants::refusals
