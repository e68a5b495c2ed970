// The table of this family, and its memory.
#include <utility>

#include "invariants/effects/follower.h"

namespace dexspec::invariants {
namespace effects {
namespace {

void check_result_counts(const Step& step, Verdict& verdict) {
  const auto& transactions = step.block.txs;
  const auto& results = step.result.txs;
  if (transactions.size() != results.size()) {
    return verdict.report({"txs"}, std::ssize(transactions), " transactions have ",
                          std::ssize(results), " results");
  }
  for (std::size_t index = 0; index < results.size(); ++index) {
    const std::int64_t messages = results[index].code == 0 ? std::ssize(transactions[index]) : 0;
    const std::int64_t responses = std::ssize(results[index].responses);
    if (verdict.holds(responses == messages)) continue;
    verdict.report({"txs/" + std::to_string(index)}, messages, " messages succeeded, with ",
                   responses, " responses");
  }
}

class EffectsExaminer : public Examiner {
 public:
  explicit EffectsExaminer(const Genesis& genesis)
      : constants_{genesis.denom_decimals,
                   genesis.insurance.params.default_redemption_notice_period_duration},
        orders_{genesis} {}

  void examine(const Step& step, Verdicts& verdicts) override {
    Amendments amendments;
    mode_.advance(step);
    if (!step.is_opening) {
      check_result_counts(step, verdicts[answered]);
      check_proposals(step, verdicts[proposals_end]);
      amendments = check_markets(step, constants_, verdicts[markets_follow]);
      check_schedules(step, amendments, verdicts[markets_follow]);
      check_settings(step, mode_, verdicts[settings_follow]);
      check_incentives(step, verdicts[settings_follow]);
      check_risk_profiles(step, verdicts);
    }
    Follower{step, amendments, orders_, verdicts}.follow_block();
  }

 private:
  void check_proposals(const Step& step, Verdict& verdict) {
    const auto expect = [&](bool condition, std::uint64_t id, std::string_view complaint) {
      if (!verdict.holds(condition)) verdict.report({"proposals/" + std::to_string(id)}, complaint);
    };
    for (const auto& [id, outcome] : step.result.proposals) {
      expect(due_.erase(id) > 0, id, "it ended, but the block before did not submit it");
    }
    for (const std::uint64_t id : std::exchange(due_, {})) {
      expect(false, id, "it did not end in the block after its own");
    }
    for (const Deed& deed : step.activity.deeds) {
      const auto* response = std::get_if<ProposalResponse>(&deed.response);
      if (!response || !deed.as<MsgSubmitProposal>()) continue;
      const std::uint64_t id = response->proposal_id;
      expect(id == last_proposal_ + 1, id, "its id does not follow the last one");
      due_.insert(last_proposal_ = id);
    }
  }

  Constants constants_;
  OpenOrders orders_;
  PostOnlyMode mode_;
  std::set<std::uint64_t> due_;
  std::uint64_t last_proposal_ = 0;
};

}  // namespace
}  // namespace effects

Family effects_family() {
  using enum Fault;
  using namespace effects;
  const auto entry = [](std::string_view name, std::string_view claim,
                        std::vector<Excuse> excuses = {}) {
    return Entry{name, Group::effects, Needs::block, nullptr, claim, std::move(excuses)};
  };
  // These leave a subaccount's order counts wrong.
  const std::vector<Excuse> miscounts{later(trigger_cancels_matched_order),
                                      later(order_cancelled_twice), later(import_miscounts_orders)};
  return {
      {entry(answered, "A success has a response for each message, and a hash for each order."),
       entry(nonces_used, "A subaccount's nonce rises by one for each of its orders."),
       entry(accounted_for,
             "An accepted order rests, waits, fills or is cancelled, and no other order appears.",
             {order_in_paused_market, later(trigger_cancels_matched_order),
              later(order_cancelled_twice)}),
       entry(terms_kept, "Events and the state show an order with the terms of its message."),
       entry(cut_to_fit, "A new reduce-only order is cut to the room that its position has left.",
             miscounts),
       entry(cancels_remove, "A cancel that succeeds removes the orders that it names.",
             {later(trigger_cancels_matched_order)}),
       entry(caused, "No order is cancelled, or vanishes, without a cause.", miscounts),
       entry(closures_empty,
             "A market that is closed, settled or paused by a loss loses its orders."),
       entry(liquidations_act,
             "A liquidation or an offset closes its position or pauses the market, and none "
             "happens unasked.",
             {later(trigger_cancels_matched_order)}),
       entry(proposals_end, "A proposal ends in the block after its own, and in no other."),
       entry(markets_follow,
             "Markets, insurance funds and scheduled closures are as their messages gave them."),
       entry(settings_follow,
             "Parameters, schedules, campaigns and grants are as their messages gave them.")},
      [](const Genesis& genesis) -> std::unique_ptr<Examiner> {
        return std::make_unique<EffectsExaminer>(genesis);
      }};
}

}  // namespace dexspec::invariants
