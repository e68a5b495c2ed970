// Records that the node keeps but that no trace shows.
#pragma once

#include <memory>
#include <set>

#include "spec/records/markets.h"
#include "spec/records/orders.h"

namespace dexspec {
struct MsgSubmitProposal;
}

namespace dexspec::ref {

struct PriceFeed {
  std::string base;
  std::string quote;
  std::set<Address> relayers;
};

struct PendingProposal {
  std::int64_t submitted_at_height = 0;
  std::shared_ptr<const MsgSubmitProposal> content;
};

struct ExpiryEntry {
  SubaccountId subaccount;
  std::string cid;
};

/// Any derivative order, with the hold that was taken for it.
struct HeldOrder : DerivativeLimitOrder {
  Decimal margin_hold;
};

/// Decided by the message that carries an order, not by its type.
enum class Style : std::uint8_t { limit, market };

struct ConditionalOrder : HeldOrder {
  Style style{};
  bool waits_for_rise = false;  ///< Its trigger price was above the mark price when it was placed.
};

/// One subaccount's open orders on one side of a derivative market. The node updates these figures
/// step by step, so a fault can leave them wrong; the counts wrap around.
struct OrderCounts {
  std::uint32_t vanilla_limit = 0;
  std::uint32_t reduce_only_limit = 0;
  std::uint32_t vanilla_conditional = 0;
  std::uint32_t reduce_only_conditional = 0;
  Decimal vanilla_quantity;
  Decimal reduce_only_quantity;
};

/// A quantity and its average price.
struct Lot {
  Decimal price;
  Decimal quantity;
};

/// A perpetual's atomic orders and liquidations of this block, which wait to count for funding.
struct ImmediateTrades {
  Lot average;
  Decimal first_mark;
};

/// A derivative market as a proposal wants it.
struct DerivativeUpdate {
  DerivativeMarket market;
  std::optional<Decimal> hourly_interest_rate;
  std::optional<Decimal> hourly_funding_rate_cap;
};

}  // namespace dexspec::ref
