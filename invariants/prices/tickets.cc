#include "invariants/prices/tickets.h"

#include <algorithm>

namespace dexspec::invariants::prices {
namespace {

class TicketReader {
 public:
  TicketReader(Tickets& tickets, const Activity& activity, std::size_t deed)
      : tickets_{tickets}, activity_{activity}, deed_{deed} {}

  template <class Body>
  void operator()(const Body& message) {
    if constexpr (requires { message.order.order_type; }) {
      if (const auto* limit = answer<LimitOrderResponse>()) {
        add(message.order, limit->order_hash, false);
      } else if (const auto* spot = answer<SpotMarketOrderResponse>()) {
        add(message.order, spot->order_hash, true);
      } else if (const auto* derivative = answer<DerivativeMarketOrderResponse>()) {
        add(message.order, derivative->order_hash, true);
      }
    } else if constexpr (requires { message.orders; }) {
      if (const auto* batch = answer<BatchCreateResponse>()) {
        add_all(message.orders, batch->order_hashes, false);
      }
    }
  }

  void operator()(const MsgBatchUpdateOrders& message) {
    const auto* batch = answer<BatchUpdateResponse>();
    if (!batch) return;
    add_all(message.spot_market_orders_to_create, batch->spot_market_order_hashes, true);
    add_all(message.spot_orders_to_create, batch->spot_order_hashes, false);
    add_all(message.derivative_market_orders_to_create, batch->derivative_market_order_hashes,
            true);
    add_all(message.derivative_orders_to_create, batch->derivative_order_hashes, false);
    add_all(message.binary_options_market_orders_to_create,
            batch->binary_options_market_order_hashes, true);
    add_all(message.binary_options_orders_to_create, batch->binary_options_order_hashes, false);
  }

 private:
  template <class Kind>
  [[nodiscard]] const Kind* answer() const {
    return std::get_if<Kind>(&activity_.deeds[deed_].response);
  }

  /// A refused order has an error code or nothing in place of its hash.
  template <class Submitted>
  void add(const Submitted& order, std::string_view text, bool is_market) {
    const auto hash = parse_hex32(text);
    if (!hash) return;
    tickets_.indexes[{*hash}] = tickets_.all.size();
    tickets_.all.push_back({{*hash},
                            row(activity_.placed, OrderHash{*hash}),
                            order.order_type,
                            is_market,
                            order.trigger_price.value_or(0).or_zero(),
                            order.expiration_block,
                            deed_,
                            tickets_.all.size() + 1});
  }

  template <class Submitted>
  void add_all(const std::vector<Submitted>& orders, const std::vector<std::string>& hashes,
               bool are_market) {
    for (std::size_t index = 0; index < std::min(orders.size(), hashes.size()); ++index) {
      add(orders[index], hashes[index], are_market);
    }
  }

  Tickets& tickets_;
  const Activity& activity_;
  std::size_t deed_;
};

}  // namespace

Tickets::Tickets(const Activity& activity) {
  for (std::size_t deed = 0; deed < activity.deeds.size(); ++deed) {
    std::visit(TicketReader{*this, activity, deed}, activity.deeds[deed].message.body);
  }
}

const Ticket* Tickets::of(const OrderHash& hash) const {
  const std::size_t* index = find(indexes, hash);
  return index ? &all[*index] : nullptr;
}

}  // namespace dexspec::invariants::prices
