// A request to redeem insurance shares is met when its notice is over or its market has ended.
#include <algorithm>

#include "invariants/prices/claims.h"
#include "spec/chain.h"

namespace dexspec::invariants::prices {
namespace {

bool has_ended(const Snapshot& state, const MarketId& id) {
  const Market& market = row(state.markets, id);
  return state.lists(id) && !market.is_spot() &&
         (market.status == MarketStatus::Expired || market.status == MarketStatus::Demolished);
}

/// Any other request is dropped without an event.
bool can_be_paid(const Step& step, const RedemptionSchedule& request, bool may_lack_shares) {
  const Coin& shares = request.redemption_amount;
  const InsuranceFund* fund = find(step.after.insurance_funds, request.marketId);
  const std::optional<Address> redeemer = parse_address(request.redeemer);
  const Exact held = row(step.after.bank, {modules().insurance, shares.denom});
  return fund && fund->insurance_pool_token_denom == shares.denom && Exact{shares.amount} > 0 &&
         (!may_lack_shares || held >= shares.amount) && redeemer &&
         !is_blocked(step.rules, *redeemer);
}

class RedemptionsExaminer : public Examiner {
 public:
  explicit RedemptionsExaminer(const Genesis& genesis)
      : may_lack_shares_{!genesis.insurance.redemption_schedule.empty()} {
    for (const RedemptionSchedule& request : genesis.insurance.redemption_schedule) add(request);
  }

  void examine(const Step& step, Verdicts& verdicts) override {
    std::set<MarketId> markets = changed_markets(step);
    for_each_later_event<EventRequestRedemption>(step.result, [&](const auto& event) {
      add(event.schedule);
      markets.insert(event.schedule.marketId);
    });
    Verdict& verdict = verdicts[redemptions_are_paid_on_time];
    const auto check = [&](const auto& event) { check_paid(step, event.schedule, verdict); };
    for_each_event<EventWithdrawRedemption>(step.result.begin_events, check);
    for_each_later_event<EventWithdrawRedemption>(step.result, check);

    while (!waiting_.empty() && waiting_.begin()->first.first < step.block.time) {
      check_unpaid(step, waiting_.begin()->first, verdict);
    }
    for (const MarketId& id : markets) {
      if (!has_ended(step.after, id)) continue;
      for (const Key& key : std::exchange(by_market_[id], {})) check_unpaid(step, key, verdict);
    }
  }

 private:
  using Key = std::pair<Time, std::uint64_t>;

  void add(const RedemptionSchedule& request) {
    const Key key{request.claimable_redemption_time, request.id};
    waiting_[key] = request;
    by_market_[request.marketId].insert(key);
  }

  std::optional<RedemptionSchedule> take(Key key) {
    const auto entry = waiting_.extract(key);
    if (!entry) return std::nullopt;
    by_market_[entry.mapped().marketId].erase(key);
    return entry.mapped();
  }

  static Subject about_request(const RedemptionSchedule& request) {
    return {"redemption " + std::to_string(request.id),
            request.marketId,
            {},
            account_named(request.redeemer)};
  }

  void check_paid(const Step& step, const RedemptionSchedule& paid, Verdict& verdict) {
    const auto request = take({paid.claimable_redemption_time, paid.id});
    const MarketId& id = paid.marketId;
    // A proposal can reopen a market that had ended when the request came.
    const bool is_due =
        step.block.time > paid.claimable_redemption_time || has_ended(step.before, id) ||
        has_ended(step.after, id) ||
        (step.activity.closed_early.contains(id) && step.activity.any_proposal_passed);
    if (verdict.holds(request && is_due)) return;
    verdict.report(about_request(paid), request ? "it was paid before its notice period was over"
                                                : "it was paid, but no such request was waiting");
  }

  void check_unpaid(const Step& step, Key key, Verdict& verdict) {
    const auto request = take(key);
    // No trace shows the events of block 1.
    if (!request || step.is_opening ||
        verdict.holds(!can_be_paid(step, *request, may_lack_shares_)))
      return;
    verdict.report(about_request(*request), "it is due at ", step.now, ", but was not paid");
  }

  bool may_lack_shares_;  ///< Only a genesis can list shares that the module does not hold.
  std::map<Key, RedemptionSchedule> waiting_;
  std::map<MarketId, std::set<Key>> by_market_;
};

}  // namespace

std::unique_ptr<Examiner> make_redemptions_examiner(const Genesis& genesis) {
  return std::make_unique<RedemptionsExaminer>(genesis);
}

}  // namespace dexspec::invariants::prices
