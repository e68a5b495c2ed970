// Two messages whose whole effect is one row and one event: a claim of a voucher, and a change of
// risk profile.
#include "invariants/effects/expected.h"

namespace dexspec::invariants::effects {
namespace {

SubaccountRiskProfile held_in_full(RiskMode mode) {
  return {mode, ReservationPolicy::RESERVATION_POLICY_FULL_HOLD};
}

std::string receipt_for(const SubaccountRiskProfile& profile) {
  return text_of(profile.mode) + ' ' + text_of(profile.reservation_policy) + profile.credit_line_id;
}

std::string receipt_for(const EventSubaccountRiskProfileUpdated& event) {
  return "the change of " + to_string(event.subaccount_id) + " from " +
         receipt_for(event.previous_profile) + " to " + receipt_for(event.new_profile) +
         (event.is_default ? ", the default" : "");
}

std::string receipt_for(const Address& owner, const Denom& denom) {
  return "the claim of the " + denom + " voucher of " + to_string(owner);
}

/// Each message's event, in words, with how many more are owed than shown.
class Receipts {
 public:
  explicit Receipts(const Step& step) : step_{step} {}

  void owe(const Deed& deed) {
    if (const auto* claim = deed.as<MsgClaimVoucher>()) {
      ++owed_[{deed.transaction, receipt_for(account_named(claim->sender), claim->denom)}];
    } else if (const auto* update = deed.as<MsgUpdateSubaccountRiskProfile>()) {
      const SubaccountId subaccount = subaccount_named(update->sender, update->subaccount_id);
      const SubaccountRiskProfile isolated = held_in_full(RiskMode::RISK_MODE_ISOLATED);
      const SubaccountRiskProfile wanted = held_in_full(update->risk_profile.mode);
      std::optional<SubaccountRiskProfile>& stored = profiles_[subaccount];
      ++owed_[{deed.transaction,
               receipt_for({subaccount, stored.value_or(isolated), wanted, wanted == isolated})}];
      stored = wanted == isolated ? std::nullopt : std::optional{wanted};
    }
  }

  void show(const std::vector<Event>& events, std::size_t transaction) {
    for (const Event& event : events) {
      if (const auto* set = std::get_if<EventSetVoucher>(&event.body)) {
        std::optional<Integer>& voucher = vouchers_[{set->addr, set->voucher.denom}];
        voucher = set->voucher.amount;
        if (!set->voucher.amount.is_zero()) continue;
        voucher.reset();
        --owed_[{transaction, receipt_for(set->addr, set->voucher.denom)}];
      } else if (const auto* update = std::get_if<EventSubaccountRiskProfileUpdated>(&event.body)) {
        --owed_[{transaction, receipt_for(*update)}];
      }
    }
  }

  void check(Verdicts& verdicts) {
    Verdict& verdict = verdicts[answered];
    for (const auto& [receipt, count] : owed_) {
      if (verdict.holds(count == 0)) continue;
      verdict.report({"txs/" + std::to_string(receipt.first)},
                     count > 0 ? "no event shows " : "no message asked for ", receipt.second);
    }
    profiles_.check(verdicts[settings_follow]);
    vouchers_.check(verdicts[settings_follow]);
  }

 private:
  const Step& step_;
  Expected<SubaccountId, SubaccountRiskProfile> profiles_{
      DEXSPEC_TABLE(step_, subaccount_risk_profiles)};
  Expected<BankKey, Integer> vouchers_{DEXSPEC_TABLE(step_, insurance_vouchers)};
  std::map<std::pair<std::size_t, std::string>, int> owed_;  ///< By transaction.
};

}  // namespace

void check_receipts(const Step& step, Verdicts& verdicts) {
  Receipts receipts{step};
  for (const Deed& deed : step.activity.deeds) receipts.owe(deed);
  const BlockResult& result = step.result;
  for (std::size_t index = 0; index < result.txs.size(); ++index) {
    receipts.show(result.txs[index].events, index);
  }
  receipts.show(result.end_events, step.block.txs.size());
  receipts.check(verdicts);
}

}  // namespace dexspec::invariants::effects
