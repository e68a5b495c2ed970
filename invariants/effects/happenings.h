// What a list of events says about orders, one order at a time.
#pragma once

#include "invariants/effects/open_orders.h"

namespace dexspec::invariants::effects {

struct Happening {
  enum class What : std::uint8_t { rested, waits, cancelled, filled, fired, misfired };
  What what{};
  /// As the event shows it. `unfilled` is the quantity that rests, is cancelled or is filled. A
  /// fill gives only the id, the client id and the trade's price, and a trigger only the hash.
  OpenOrder order;
  OrderHash successor;        ///< The hash under which a fired order was placed anew.
  bool is_requested = false;  ///< A cancel has been matched with it.

  // For a fill.
  ExecutionType type{};
  Side side{};
  bool is_liquidation = false;
  Bytes20 fee_recipient{};
  Decimal fee;

  [[nodiscard]] bool cancels() const { return what == What::cancelled; }
  [[nodiscard]] bool fills(ExecutionType wanted) const {
    return what == What::filled && type == wanted;
  }
};

std::vector<Happening> happenings_in(const std::vector<Event>& events);

}  // namespace dexspec::invariants::effects
