// The whole effect of choosing a risk profile is one row and one event.
#include "invariants/effects/expected.h"

namespace dexspec::invariants::effects {
namespace {

SubaccountRiskProfile held_in_full(RiskMode mode) {
  return {mode, ReservationPolicy::RESERVATION_POLICY_FULL_HOLD};
}

std::string in_words(const SubaccountRiskProfile& profile) {
  return text_of(profile.mode) + ' ' + text_of(profile.reservation_policy) + profile.credit_line_id;
}

std::string in_words(const EventSubaccountRiskProfileUpdated& event) {
  return "the change of " + to_string(event.subaccount_id) + " from " +
         in_words(event.previous_profile) + " to " + in_words(event.new_profile) +
         (event.is_default ? ", the default" : "");
}

}  // namespace

void check_risk_profiles(const Step& step, Verdicts& verdicts) {
  Expected<SubaccountId, SubaccountRiskProfile> profiles{
      DEXSPEC_TABLE(step, subaccount_risk_profiles)};
  // By transaction and event, how many more are due than shown.
  std::map<std::pair<std::size_t, std::string>, int> owed;
  const SubaccountRiskProfile isolated = held_in_full(RiskMode::RISK_MODE_ISOLATED);
  for (const Deed& deed : step.activity.deeds) {
    const auto* update = deed.as<MsgUpdateSubaccountRiskProfile>();
    if (!update) continue;
    const SubaccountId subaccount = subaccount_named(update->sender, update->subaccount_id);
    const SubaccountRiskProfile wanted = held_in_full(update->risk_profile.mode);
    std::optional<SubaccountRiskProfile>& stored = profiles[subaccount];
    ++owed[{deed.transaction,
            in_words({subaccount, stored.value_or(isolated), wanted, wanted == isolated})}];
    stored = wanted == isolated ? std::nullopt : std::optional{wanted};
  }
  const auto& outcomes = step.result.txs;
  for (std::size_t index = 0; index <= outcomes.size(); ++index) {
    for (const Event& event :
         index < outcomes.size() ? outcomes[index].events : step.result.end_events) {
      const auto* update = std::get_if<EventSubaccountRiskProfileUpdated>(&event.body);
      if (update) --owed[{index, in_words(*update)}];
    }
  }
  for (const auto& [event, count] : owed) {
    if (verdicts[answered].holds(count == 0)) continue;
    verdicts[answered].report({"txs/" + std::to_string(event.first)},
                              count > 0 ? "no event shows " : "no message asked for ",
                              event.second);
  }
  profiles.check(verdicts[settings_follow]);
}

}  // namespace dexspec::invariants::effects
