#include "properties/generation/cross_margin.h"

namespace dexspec::properties {
namespace {

void update_risk_profile(Scene& scene) {
  using enum RiskMode;
  using enum ReservationPolicy;
  Choices& choices = scene.choices;
  SubaccountRiskProfile risk{
      choices.among({RISK_MODE_ISOLATED, RISK_MODE_CROSS}),
      choices.among({RESERVATION_POLICY_FULL_HOLD, RESERVATION_POLICY_UNSPECIFIED})};
  if (choices.one_in(6)) risk.mode = choices.among({RISK_MODE_PORTFOLIO, RISK_MODE_UNSPECIFIED});
  if (choices.one_in(6)) {
    risk.reservation_policy =
        choices.among({RESERVATION_POLICY_NO_HOLD, RESERVATION_POLICY_PARTIAL_HOLD});
  }
  if (choices.one_in(12)) risk.credit_line_id = "line";
  const SubaccountId trader = scene.any_trader();
  scene.send(MsgUpdateSubaccountRiskProfile{owner_of(trader).text, scene.spell_own(trader), risk});
}

void liquidate_pool(Scene& scene) {
  scene.send(MsgLiquidateCrossMarginPool{scene.any_account().text, to_string(scene.any_trader()),
                                         scene.any_token().denom});
}

}  // namespace

CrossMarginParams draw_cross_margin_params(Setting& setting) {
  Choices& choices = setting.choices;
  CrossMarginParams params{
      .positive_upnl_haircut_rate = draw_decimal(choices, {"0.5", "0", "1"}),
      .fees_buffer = draw_decimal(choices, {"0", "2.5"}),
      .perpetual_enabled = !choices.one_in(3),
      .expiry_enabled = !choices.one_in(3),
      .max_active_derivative_markets_per_pool = choices.among({100U, 0U, 1000U}),
      .emergency_paused = choices.one_in(4)};
  if (setting.profile.enables_cross_margin) {
    params.enabled_quote_denoms = {tokens()[0].denom, tokens()[1].denom};
  }
  return params;
}

void keep_out_of_cross_margin(const Profile& profile, Message& message) {
  if (std::vector<Message>* messages = message.inner()) {
    for (Message& inner : *messages) keep_out_of_cross_margin(profile, inner);
  } else if (auto* update = std::get_if<MsgUpdateParams>(&message.body)) {
    if (!profile.enables_cross_margin)
      update->params.cross_margin_params.enabled_quote_denoms.clear();
  } else if (auto* request = std::get_if<MsgUpdateSubaccountRiskProfile>(&message.body)) {
    if (profile.enables_cross_margin && request->risk_profile.mode == RiskMode::RISK_MODE_CROSS) {
      request->subaccount_id = "0";
    }
  }
}

std::vector<Move> cross_margin_moves() {
  return {
      {Area::accounts, 2, update_risk_profile, types<MsgUpdateSubaccountRiskProfile>(),
       Release::v1_20},
      {Area::liquidation, 1, liquidate_pool, types<MsgLiquidateCrossMarginPool>(), Release::v1_20},
  };
}

}  // namespace dexspec::properties
