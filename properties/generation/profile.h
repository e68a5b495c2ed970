// The character of one generated chain. Each seed enables a different subset of the areas and
// pushes the knobs differently: a chain that tries everything at once goes deep in nothing.
#pragma once

#include <set>

#include "properties/generation/selection.h"
#include "properties/generator.h"

namespace dexspec::properties {

/// In the order of `focus_areas`, apart from the last two.
enum class Area : std::uint8_t {
  accounts,
  spot,
  derivatives,
  conditional_orders,
  liquidation,
  settlement,
  binary_options,
  insurance,
  governance,
  rewards,
  fee_discounts,
  stake_grants,
  genesis,
  trading,     ///< Always on.
  on_request,  ///< Never on. Its moves serve only a limited selection of messages.
};

struct Profile {
  RuleSet rules;
  std::set<Area> areas;
  std::optional<Area> focus;
  bool reckless = false;  ///< May take the steps that lead to the node's known faults.
  bool fine = false;      ///< Ticks and rates have so many digits that every product rounds.
  std::size_t accounts = 0;
  std::uint8_t subaccounts = 0;        ///< Of each account, besides the default one.
  std::uint64_t default_percent = 0;   ///< How often a trader uses the default subaccount.
  std::uint64_t edge_percent = 0;      ///< How often a number aims at an exact threshold.
  std::uint64_t mutation_percent = 0;  ///< How many messages get arbitrary fields.
  std::uint64_t busiest_block = 0;     ///< The most moves in one block.
  std::int64_t pace = 0;               ///< The most seconds between ordinary blocks.
  std::size_t markets = 0;             ///< How many markets it tries to keep active.
  std::size_t tiers = 0;               ///< Of a fee discount schedule.
  /// Whether the parameters may enable cross margin for a denom. If so, no subaccount asks for it.
  bool enables_cross_margin = false;
  Selection selection;
  Needs needs;
  std::uint64_t v1beta1_percent = 0;  ///< How many messages are sent in v1beta1, if they can be.
  std::uint64_t wrapped_percent = 0;  ///< How many travel inside `MsgExec`.
  bool has_other_oracles = false;     ///< Whether the genesis has `other_prices`.

  [[nodiscard]] bool has(Area area) const { return areas.contains(area); }
  [[nodiscard]] bool is_from(Release release) const { return rules.release >= release; }
  /// Whether the genesis has large positions, whose margins a market's balance does not count.
  [[nodiscard]] bool courts_insolvency() const {
    return is_from(Release::v1_18) && reckless && has(Area::liquidation) && has(Area::genesis);
  }
  /// Whether an open notional cap can bind without a known fault.
  [[nodiscard]] bool survives_caps() const {
    return rules.screening_follows_walk && rules.rest_refunded_at_maker_rate;
  }
};

Profile draw_profile(Choices& choices, const Recipe& recipe);

}  // namespace dexspec::properties
