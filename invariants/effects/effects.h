// The names of this family's invariants, and what its passes share.
#pragma once

#include <boost/describe/enum_to_string.hpp>
#include <boost/describe/members.hpp>

#include "invariants/family.h"
#include "invariants/oracle.h"
#include "invariants/post_only_mode.h"
#include "invariants/stoppages.h"

namespace dexspec::invariants::effects {

inline constexpr std::string_view answered = "successes_are_answered";
inline constexpr std::string_view nonces_used = "orders_use_nonces";
inline constexpr std::string_view accounted_for = "orders_are_accounted_for";
inline constexpr std::string_view terms_kept = "orders_keep_their_terms";
inline constexpr std::string_view cut_to_fit = "reduce_only_orders_are_cut_to_fit";
inline constexpr std::string_view cancels_remove = "cancels_remove_their_orders";
inline constexpr std::string_view caused = "cancellations_have_a_cause";
inline constexpr std::string_view closures_empty = "closures_empty_the_book";
inline constexpr std::string_view liquidations_act = "liquidations_take_effect";
inline constexpr std::string_view proposals_end = "proposals_end_in_the_next_block";
inline constexpr std::string_view markets_follow = "markets_follow_messages";
inline constexpr std::string_view settings_follow = "settings_follow_messages";

template <class Value>
std::string text_of(const Value& value) {
  if constexpr (std::is_same_v<Value, std::string>) {
    return '"' + value + '"';
  } else if constexpr (std::is_enum_v<Value>) {
    return boost::describe::enum_to_string(value, "unknown");
  } else if constexpr (std::is_integral_v<Value>) {
    return std::to_string(value);
  } else if constexpr (std::is_convertible_v<Value, Exact>) {
    return Exact{value}.text();
  } else {
    return {};
  }
}

template <class Record>
using FieldsOf = boost::describe::describe_members<Record, boost::describe::mod_public>;

/// The first field in which two records differ, as a clause. Empty if there is none.
template <class Record>
std::string difference(const Record& shown, const Record& expected) {
  std::string clause;
  boost::mp11::mp_for_each<FieldsOf<Record>>([&](auto field) {
    if (!clause.empty() || shown.*field.pointer == expected.*field.pointer) return;
    const std::string value = text_of(shown.*field.pointer);
    clause = std::string{field.name} + " is " +
             (value.empty() ? "another" : value + ", not " + text_of(expected.*field.pointer));
  });
  return clause;
}

/// Shows `action` a message, or else the proposals that it carries, in the order in which they run.
template <class Action, class Part>
void for_each_part(const Action& action, const Part& part) {
  const auto each = [&](const auto&... parts) { (for_each_part(action, parts), ...); };
  if constexpr (std::is_same_v<Part, MsgExecLegacyContent>) {
    if (part.content) std::visit(each, *part.content);
  } else if constexpr (std::is_same_v<Part, BatchExchangeModificationProposal>) {
    each(part.spot_market_param_update_proposals, part.derivative_market_param_update_proposals,
         part.spot_market_launch_proposals, part.perpetual_market_launch_proposals,
         part.expiry_futures_market_launch_proposals, part.binary_options_market_launch_proposals,
         part.binary_options_param_update_proposals,
         part.auction_exchange_transfer_denom_decimals_update_proposal,
         part.trading_reward_campaign_update_proposal, part.fee_discount_proposal,
         part.market_forced_settlement_proposals, part.denom_min_notional_proposal);
  } else if constexpr (requires { part.proposal; }) {
    each(part.proposal);
  } else if constexpr (requires { part.has_value(); }) {
    if (part) each(*part);
  } else if constexpr (requires { part.begin(); }) {
    for (const auto& item : part) each(item);
  } else {
    action(part);
  }
}

/// Calls `reader.note` with each part of each deed for which it has an overload.
template <class Reader>
void read_deeds(const Step& step, Reader& reader) {
  const auto note = [&](const auto& part) {
    if constexpr (requires { reader.note(part); }) reader.note(part);
  };
  for (const Deed& deed : step.activity.deeds) {
    std::visit([&](const auto& body) { for_each_part(note, body); }, deed.message.body);
  }
}

/// What a block's messages did to a market, as far as it can cost an order its place.
struct Amendment {
  std::optional<Decimal> least_cap;  ///< Of those that held at once.
  // The rest is about an update that waits for the end of the block.
  bool is_updated = false;
  bool empties_book = false;
  bool raises_maker_hold = false;
  bool raises_taker_hold = false;
};
using Amendments = std::map<MarketId, Amendment>;

/// What a launch reads, and no state key shows.
struct Constants {
  std::map<Denom, std::uint32_t> decimals;
  Duration redemption_notice{};
};

Amendments check_markets(const Step& step, const Constants& constants, Verdict& verdict);
void check_schedules(const Step& step, const Amendments& amendments, Verdict& verdict);
void check_settings(const Step& step, const PostOnlyMode& mode, Verdict& verdict);
void check_incentives(const Step& step, Verdict& verdict);
void check_risk_profiles(const Step& step, Verdicts& verdicts);

/// Whether the block shows that a loss paused the market, which schedules its settlement.
bool was_paused(const Step& step, const Amendments& amendments, const MarketId& market);

}  // namespace dexspec::invariants::effects
