#include "properties/generation/profile.h"

#include <algorithm>
#include <stdexcept>

#include "properties/generation/cast.h"

namespace dexspec::properties {
namespace {

constexpr std::array<std::string_view, 13> area_names{
    "accounts",      "spot",           "derivatives", "conditional-orders", "liquidation",
    "settlement",    "binary-options", "insurance",   "governance",         "rewards",
    "fee-discounts", "stake-grants",   "genesis"};
static_assert(area_names.size() == static_cast<std::size_t>(Area::trading));

std::optional<Area> area_named(const std::string& name) {
  if (name.empty()) return std::nullopt;
  const auto* found = std::find(area_names.begin(), area_names.end(), name);
  if (found == area_names.end()) throw std::invalid_argument{"no area is named " + name};
  return static_cast<Area>(found - area_names.begin());
}

std::set<Area> draw_areas(Choices& choices, std::optional<Area> focus) {
  std::set<Area> areas{Area::trading};
  const std::uint64_t chance = focus ? 15 : choices.among({25, 40, 70});
  for (std::size_t index = 0; index < area_names.size(); ++index) {
    if (choices.percent(chance)) areas.insert(static_cast<Area>(index));
  }
  if (focus) areas.insert(*focus);

  for (const Area area :
       {Area::conditional_orders, Area::liquidation, Area::settlement, Area::insurance}) {
    if (areas.contains(area)) areas.insert(Area::derivatives);
  }
  if (areas.contains(Area::stake_grants)) areas.insert(Area::fee_discounts);
  if (!areas.contains(Area::derivatives) && !areas.contains(Area::binary_options)) {
    areas.insert(Area::spot);
  }
  return areas;
}

/// The selection picks the moves, so the areas only say which markets and orders there are.
void fit_areas(Profile& profile) {
  const Needs& needs = profile.needs;
  const Selection& selection = profile.selection;
  const auto set = [&](Area area, bool on) {
    if (on) profile.areas.insert(area);
    if (!on) profile.areas.erase(area);
  };
  set(Area::derivatives, needs.derivative.markets ||
                             selection.has_any<MsgInstantPerpetualMarketLaunch>() ||
                             selection.proposes_any<PerpetualMarketLaunchProposal>());
  set(Area::settlement, (needs.derivative.markets && profile.has(Area::settlement)) ||
                            selection.has_any<MsgInstantExpiryFuturesMarketLaunch>() ||
                            selection.proposes_any<ExpiryFuturesMarketLaunchProposal>());
  set(Area::binary_options, needs.binary.markets || needs.binary.launches);
  set(Area::spot,
      needs.spot.markets || needs.spot.launches || !(needs.markets() || needs.launches()));
  set(Area::governance, selection.has_content());
}

void fit_to_selection(Choices& choices, Profile& profile) {
  profile.needs = needs_of(profile.selection, profile.rules);
  fit_areas(profile);
  profile.v1beta1_percent = profile.selection.has_v1beta1() ? 50 : 0;
  profile.wrapped_percent = profile.selection.has_any<MsgExec>() ? 40 : 0;
  profile.has_other_oracles = profile.selection.has_any<MsgRelayBandRates, MsgRelayStorkPrices>();
  // With few kinds of message, what is left to get wrong is mostly in the last digit.
  profile.fine = profile.fine || choices.percent(30);
  // Without orders, messages tend to use up what the genesis holds.
  profile.busiest_block = profile.needs.trading ? 1 + profile.busiest_block / 2 : 3;
}

}  // namespace

std::span<const std::string_view> focus_areas() { return area_names; }

Profile draw_profile(Choices& choices, const Recipe& recipe) {
  const bool unconstrained = recipe.style == Style::unconstrained;
  const std::optional<Area> focus = area_named(recipe.focus);
  Profile profile{
      .rules = recipe.rules,
      .areas = draw_areas(choices, focus),
      .focus = focus,
      .reckless = unconstrained || choices.percent(2),
      .fine = choices.percent(45),
      .accounts = static_cast<std::size_t>(choices.between(3, std::ssize(accounts()))),
      .subaccounts = choices.among<std::uint8_t>({1, 1, 2}),
      .default_percent = choices.among<std::uint64_t>({0, 25, 25, 70}),
      .edge_percent = choices.among<std::uint64_t>({5, 12, 25}),
      .mutation_percent = unconstrained ? choices.among<std::uint64_t>({3, 15, 35, 70}) : 0,
      .busiest_block = choices.among<std::uint64_t>({6, 12, 24}),
      .pace = choices.among({2, 6, 25}),
      .markets = choices.among<std::size_t>({1, 2, 2, 3, 4}),
      .tiers = choices.among<std::size_t>({1, 2, 3}),
      .enables_cross_margin = recipe.rules.release >= Release::v1_20 && choices.one_in(2),
      .selection = Selection{recipe.messages},
  };
  if (profile.is_from(Release::v1_18) && unconstrained && profile.has(Area::liquidation) &&
      choices.one_in(2)) {
    profile.areas.insert(Area::genesis);  // See `courts_insolvency`.
  }
  if (profile.selection.is_limited()) {
    fit_to_selection(choices, profile);
  } else {
    profile.v1beta1_percent = choices.among<std::uint64_t>({10, 10, 40, 90});
    profile.wrapped_percent = choices.among<std::uint64_t>({4, 4, 15, 40});
    profile.has_other_oracles = choices.one_in(3);
  }
  return profile;
}

}  // namespace dexspec::properties
