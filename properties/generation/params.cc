// Draws the exchange's parameters, for a genesis or an update.
#include "properties/generation/cross_margin.h"
#include "properties/generation/listings.h"
#include "properties/generation/proposals.h"

namespace dexspec::properties {
namespace {

Params draw_common_params(Setting& setting) {
  using enum AtomicMarketOrderAccessLevel;
  Choices& choices = setting.choices;
  Params params = default_params();
  params.exchange_admins = {operator_account().text};
  params.is_instant_derivative_market_launch_enabled = !choices.one_in(12);
  params.atomic_market_order_access_level =
      choices.one_in(4)
          ? choices.among({Nobody, BeginBlockerSmartContractsOnly, SmartContractsOnly})
          : Everyone;
  params.min_post_only_mode_downtime_duration =
      choices.among<std::string>({"DURATION_48H", "DURATION_48H", "DURATION_10M", "DURATION_1M"});
  params.post_only_mode_blocks_amount_after_downtime = 1 + choices.below(4);
  params.trading_rewards_vesting_duration = setting.seconds_for(0, 10);
  params.default_funding_interval = choices.one_in(3) ? 3600 : 1 + setting.seconds_for(4, 20);
  params.margin_decrease_price_timestamp_threshold_seconds =
      choices.among({60, 60, 5, 2'000'000'000});
  params.max_derivative_order_side_count = choices.among({100U, 100U, 20U, 5U});
  if (choices.one_in(3)) return params;

  const FeeRates rates = draw_fee_rates(setting);
  params.default_spot_maker_fee_rate = rates.maker;
  params.default_spot_taker_fee_rate = rates.taker;
  params.relayer_fee_share_rate = draw_relayer_share(setting);
  params.liquidator_reward_share_rate =
      draw_decimal(choices, {"0.05", "0", "1", "0.333333333333333333"});
  params.default_hourly_funding_rate_cap =
      setting.roughen(draw_decimal(choices, {"0.000625", "0.00005", "0.003"}));
  params.default_hourly_interest_rate =
      setting.roughen(draw_decimal(choices, {"0.00000416666", "0", "0.0002"}));
  params.spot_atomic_market_order_fee_multiplier = setting.roughen(2);
  params.derivative_atomic_market_order_fee_multiplier = setting.roughen(3);
  params.binary_options_atomic_market_order_fee_multiplier = setting.roughen(1);
  params.derivative_market_instant_listing_fee = {tokens()[0].denom, 5'000'000};
  if (setting.dare(50)) params.inj_reward_staked_requirement_threshold = whole_part(ten_to(18));
  return params;
}

void add_white_knights(Setting& setting, Params& params) {
  Choices& choices = setting.choices;
  // An update with an empty list keeps the knights that there are.
  const std::uint64_t chance = choices.among({60, 60, 0});
  for (const Account& account : accounts().first(setting.profile.accounts)) {
    if (!choices.percent(chance)) continue;
    params.white_knight_liquidators.push_back(choices.one_in(4) ? upper_case(account.text)
                                                                : account.text);
  }
  params.white_knight_liquidator_reward_share_rate =
      std::max(params.liquidator_reward_share_rate,
               draw_decimal(choices, {"0.5", "1", "0", "0.666666666666666667"}));
}

}  // namespace

Params draw_params(Setting& setting) {
  Params params = draw_common_params(setting);
  if (setting.profile.is_from(Release::v1_18) && setting.choices.one_in(4)) {
    params.deprecated_enforced_restrictions_contracts = {{"0x" + std::string(40, '1'), "Pause()"}};
  }
  if (setting.profile.rules.atomic_option_panics && setting.profile.has(Area::binary_options) &&
      setting.choices.one_in(6)) {
    params.atomic_market_order_access_level = AtomicMarketOrderAccessLevel::SmartContractsOnly;
  }
  if (setting.profile.is_from(Release::v1_20)) {
    add_white_knights(setting, params);
    if (setting.choices.one_in(2)) params.cross_margin_params = draw_cross_margin_params(setting);
  }
  return params;
}

}  // namespace dexspec::properties
