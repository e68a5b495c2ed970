// Whose money moved: each of these invariants' name and claim, and the known faults that break it.
#include "invariants/flows/flows.h"

namespace dexspec::invariants::flows {
namespace {

class FlowsExaminer : public Examiner {
 public:
  explicit FlowsExaminer(const Genesis& genesis) {
    for (const RedemptionSchedule& request : genesis.insurance.redemption_schedule) {
      promises_.redemptions.emplace(request.id, request);
    }
  }

  void examine(const Step& step, Verdicts& verdicts) override {
    if (step.is_opening) return;
    Flows flows{step, verdicts, addresses_, promises_};
    check_parties(flows);
    follow_positions(flows);
    check_closings(step, verdicts[payouts_follow_positions]);

    book_payments(flows);
    book_vouchers(flows);
    book_trades(flows);
    book_rewards(flows);
    flows.purses.check_balances(verdicts[balances_follow_flows]);
    flows.purses.check_funds(verdicts[funds_follow_flows]);
  }

 private:
  AddressBook addresses_;
  Promises promises_;
};

std::unique_ptr<Examiner> make_flows_examiner(const Genesis& genesis) {
  return std::make_unique<FlowsExaminer>(genesis);
}

}  // namespace
}  // namespace dexspec::invariants::flows

namespace dexspec::invariants {

Family flows_family() {
  using namespace flows;
  using enum Fault;
  return {
      {
          {balances_follow_flows, Group::conservation, Needs::block, nullptr,
           "Each deposit and each bank balance changes by its messages, fills, fees and payouts."},
          {"whole_coins_return_to_the_bank", Group::conservation, Needs::block,
           whole_coins_return_to_the_bank,
           "A default subaccount keeps no whole coin that no order holds."},
          {funds_follow_flows, Group::conservation, Needs::block, nullptr,
           "Each insurance fund and voucher, and the community pool, change by what is paid in and "
           "out."},
          {transfer_events_match_messages, Group::conservation, Needs::block, nullptr,
           "The event of a transfer has the parties and the amount of its message."},
          {trades_name_their_parties, Group::conservation, Needs::block, nullptr,
           "A trade has the subaccount and the fee recipient of its order."},
          {liquidations_settle_with_the_fund, Group::conservation, Needs::block, nullptr,
           "The insurance fund gets its share of a liquidation's surplus, and pays only its debt."},
          {positions_follow_flows,
           Group::margin,
           Needs::block,
           nullptr,
           "A position's margin and entry price follow from its fills, funding and messages.",
           {funding_skipped, offset_drops_funding}},
          {payouts_follow_positions,
           Group::margin,
           Needs::block,
           nullptr,
           "A trade pays out the margin and the profit of what it closes.",
           {funding_skipped, offset_drops_funding}},
      },
      make_flows_examiner};
}

}  // namespace dexspec::invariants
