// The claims about an order's terms, what is due, and what a price follows. family.cc gives them in
// words.
#pragma once

#include "invariants/dust.h"
#include "invariants/family.h"
#include "invariants/oracle.h"
#include "invariants/stoppages.h"

namespace dexspec::invariants::prices {

Check prices_follow_relays;
Check only_relayers_relay;
Check funding_is_paid_on_time;
Check markets_close_on_time;
Check settlements_use_their_price;

// Examiners test these.
inline constexpr std::string_view post_only_never_takes = "post_only_never_takes";
inline constexpr std::string_view market_orders_keep_their_limit = "market_orders_keep_their_limit";
inline constexpr std::string_view market_orders_take_what_they_can =
    "market_orders_take_what_they_can";
inline constexpr std::string_view orders_fill_in_turn = "orders_fill_in_turn";
inline constexpr std::string_view orders_have_margin_at_the_mark = "orders_have_margin_at_the_mark";
inline constexpr std::string_view auctions_clear_at_the_reference =
    "auctions_clear_at_the_reference";
inline constexpr std::string_view liquidations_follow_the_mark = "liquidations_follow_the_mark";
inline constexpr std::string_view triggers_follow_the_mark = "triggers_follow_the_mark";
inline constexpr std::string_view orders_expire_on_time = "orders_expire_on_time";
inline constexpr std::string_view redemptions_are_paid_on_time = "redemptions_are_paid_on_time";
inline constexpr std::string_view reward_pools_end_on_time = "reward_pools_end_on_time";
inline constexpr std::string_view discount_buckets_turn_on_time = "discount_buckets_turn_on_time";

std::unique_ptr<Examiner> make_redemptions_examiner(const Genesis& genesis);
std::unique_ptr<Examiner> make_pools_examiner(const Genesis& genesis);
std::unique_ptr<Examiner> make_buckets_examiner(const Genesis& genesis);
std::unique_ptr<Examiner> make_orders_examiner(const Genesis& genesis);

/// As `Oracle::mark`, and for binary options the provider's price, which is not scaled.
std::optional<Exact> mark_of(const Step& step, const Market& market, std::size_t deeds);

/// The market's entry among the scheduled settlements, or null.
const DerivativeMarketSettlementInfo* scheduled_settlement(const Snapshot& state,
                                                           const MarketId& market);

/// Calls `visit` with each event of this kind.
template <class Kind, class Visit>
void for_each_event(const std::vector<Event>& events, const Visit& visit) {
  for (const Event& event : events) {
    if (const auto* body = std::get_if<Kind>(&event.body)) visit(*body);
  }
}

/// The same over the transactions and the end of a block.
template <class Kind, class Visit>
void for_each_later_event(const BlockResult& result, const Visit& visit) {
  for (const TransactionResult& outcome : result.txs) for_each_event<Kind>(outcome.events, visit);
  for_each_event<Kind>(result.end_events, visit);
}

}  // namespace dexspec::invariants::prices
