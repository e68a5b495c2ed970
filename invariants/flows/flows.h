// The parts of the family, which share one pass over a block.
#pragma once

#include "invariants/family.h"
#include "invariants/flows/purses.h"
#include "invariants/flows/timeline.h"

namespace dexspec::invariants::flows {

inline constexpr std::string_view balances_follow_flows = "balances_follow_flows";
inline constexpr std::string_view funds_follow_flows = "funds_follow_flows";
inline constexpr std::string_view transfer_events_match_messages = "transfer_events_match_messages";
inline constexpr std::string_view trades_name_their_parties = "trades_name_their_parties";
inline constexpr std::string_view liquidations_settle_with_the_fund =
    "liquidations_settle_with_the_fund";
inline constexpr std::string_view positions_follow_flows = "positions_follow_flows";
inline constexpr std::string_view payouts_follow_positions = "payouts_follow_positions";

/// What a later block will pay, and no state key shows.
struct Promises {
  std::multimap<Time, std::pair<Address, Coin>> unbondings;      ///< By when they began.
  std::multimap<std::uint64_t, RedemptionSchedule> redemptions;  ///< By id.
};

/// A transfer that has both a message and an event.
struct Transfer {
  std::size_t transaction = 0;
  std::string_view type;  ///< Of the event.
  std::variant<Address, SubaccountId> from;
  std::variant<Address, SubaccountId, MarketId> to;
  Coin amount;
};

struct Flows {
  const Step& step;
  Verdicts& verdicts;
  AddressBook& addresses;
  Promises& promises;
  Timeline timeline = timeline_of(step);
  Purses purses{step};
};

/// In chain units. A default subaccount adds margin in whole coins.
Exact margin_taken(const Step& step, const SubaccountId& source, const Market& market,
                   const Decimal& amount);

/// Runs before `book_trades`, for which it completes each `Trade`.
void follow_positions(Flows& flows);
void check_closings(const Step& step, Verdict& verdict);
void check_parties(Flows& flows);
void check_announcements(Flows& flows, const std::vector<Transfer>& asked);

void book_payments(Flows& flows);
void book_vouchers(Flows& flows);
void book_trades(Flows& flows);
void book_rewards(Flows& flows);

}  // namespace dexspec::invariants::flows
