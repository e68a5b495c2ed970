// What a successful message did to orders, by its own account and that of its response.
#pragma once

#include "invariants/effects/open_orders.h"

namespace dexspec::invariants::effects {

/// Each has its own messages, which see only its markets.
enum class OrderFamily : std::uint8_t { spot, derivative, binary };

struct Placement {
  OpenOrder order;  ///< With the message's terms.
  bool is_spot = false;
  std::uint32_t refusal = 0;                      ///< The code of a batch's item that failed.
  std::optional<SpotMarketOrderResults> results;  ///< What a response says of an atomic order.
  bool has_own_response = false;
};

struct Cancel {
  OrderId id;
  std::string cid;  ///< It wins over the hash.
};

struct CancelAll {
  PositionKey trader;
  OrderFamily family{};
};

/// A liquidation, an emergency settlement or an offset.
struct Liquidation {
  PositionKey trader;
  std::optional<OpenOrder> offer;  ///< The liquidator's order, in the market that it names.
  std::set<SubaccountId> offsetting;
  bool is_emergency = false;

  [[nodiscard]] bool is_offset() const { return !offsetting.empty(); }
};

/// Orders or cancels in a proposal. No response says what became of them.
struct Unanswered {};

using Request = std::variant<Placement, Cancel, CancelAll, Liquidation, Unanswered>;

/// In the order in which they run. `verdict` is about the response.
std::vector<Request> requests_of(const Deed& deed, Verdict& verdict);

}  // namespace dexspec::invariants::effects
