// Kinds of message and of order.
#pragma once

#include "invariants/activity.h"
#include "spec/errors.h"

namespace dexspec::invariants::refusals {

template <class Kind, class... Kinds>
constexpr bool is_one_of = (std::is_same_v<Kind, Kinds> || ...);

/// Perpetuals and futures share their messages.
enum class Product : std::uint8_t { spot, derivative, binary };

/// For a message that places or cancels orders.
template <class Kind>
constexpr Product product_of =
    Kind::type.find("Spot") != std::string_view::npos     ? Product::spot
    : Kind::type.find("Binary") != std::string_view::npos ? Product::binary
                                                          : Product::derivative;

template <class Kind>
constexpr bool is_market_message = Kind::type.ends_with("MarketOrder");

template <class Kind>
constexpr bool is_instant_launch = Kind::type.find("MsgInstant") != std::string_view::npos;

/// Either wrapper of a proposal.
template <class Kind>
constexpr bool carries_proposal =
    requires(Kind message) { message.proposal; } || std::is_same_v<Kind, MsgExecLegacyContent>;

using ForcedSettlement = AuthorityMessage<MarketForcedSettlementProposal>;

inline Error market_not_open(Product product) {
  if (product == Product::spot) return error::spot_market_not_found;
  return product == Product::binary ? error::binary_options_market_not_found
                                    : error::derivative_market_not_found;
}

inline bool is_post_only(OrderType type) {
  return type == OrderType::BUY_PO || type == OrderType::SELL_PO;
}
inline bool is_atomic(OrderType type) {
  return type == OrderType::BUY_ATOMIC || type == OrderType::SELL_ATOMIC;
}
inline bool is_conditional(OrderType type) {
  return type >= OrderType::STOP_BUY && type <= OrderType::TAKE_SELL;
}
inline bool waits_for_rise(OrderType type) {
  return type == OrderType::STOP_BUY || type == OrderType::TAKE_SELL;
}
inline Side opposite(Side side) { return side == Side::buy ? Side::sell : Side::buy; }

/// No price, quantity or margin may be larger.
inline const Decimal& largest_amount() {
  static const Decimal largest = "100000000000000000000000000000000"_decimal;
  return largest;
}

}  // namespace dexspec::invariants::refusals
