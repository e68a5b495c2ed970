// What a market's status allows, and which status may follow it.
//
// A `Status` is anything that compares with a `MarketStatus`.
#pragma once

#include "spec/records/markets.h"
#include "spec/rule_set.h"

namespace dexspec::ref {

template <class Status>
auto allows_orders(const Status& status) {
  return status == MarketStatus::Active;
}

template <class Status>
auto allows_spot_cancels(const Status& status, const RuleSet& rules) {
  using enum MarketStatus;
  const MarketStatus cancels_only = rules.suspended_status ? Suspended : Paused;
  return status == Active || status == cancels_only || status == Demolished || status == Expired;
}

template <class Status>
auto allows_derivative_cancels(const Status& status) {
  using enum MarketStatus;
  return status == Active || status == Paused || status == Demolished || status == Expired;
}

/// The edges that the switch `status_graph` leaves to a spot update. Without it, all are allowed.
template <class Status>
auto follows_status_graph(const Status& from, const Status& to) {
  using enum MarketStatus;
  const auto was_stopped = from == Paused || from == Suspended;
  const auto stays_listed = to == Active || to == Paused || to == Suspended;
  return from == to || ((from == Active || was_stopped) && stays_listed) ||
         (was_stopped && to == Demolished);
}

inline MarketStatus status_after_forced_closure(MarketStatus status, const RuleSet& rules) {
  const bool is_final = rules.status_graph && status == MarketStatus::Demolished;
  return is_final ? status : MarketStatus::Paused;
}

/// What a scheduled settlement leaves a perpetual or a future in.
inline MarketStatus status_after_settlement(MarketStatus status, bool is_forced) {
  if (is_forced) return MarketStatus::Demolished;
  return status == MarketStatus::Active ? MarketStatus::Paused : status;
}

}  // namespace dexspec::ref
