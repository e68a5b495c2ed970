// A request to redeem insurance shares is met when its notice is over or its market has ended.
#include <algorithm>
#include <deque>
#include <utility>

#include "invariants/prices/claims.h"
#include "spec/chain.h"

namespace dexspec::invariants::prices {
namespace {

bool has_ended(const Snapshot& state, const MarketId& id) {
  const Market& market = row(state.markets, id);
  return state.lists(id) && !market.is_spot() &&
         (market.status == MarketStatus::Expired || market.status == MarketStatus::Demolished);
}

/// What the end of a block shows of a request that fell due in it.
struct Prospect {
  bool has_fund = false;
  bool is_void = false;  ///< Its shares are of an earlier series, and are burned without an event.
  bool has_shares = false;  ///< It names some, and the module holds them.
  bool has_payee = false;
};

class RedemptionsExaminer : public Examiner {
 public:
  explicit RedemptionsExaminer(const Genesis& genesis)
      : may_lack_shares_{!genesis.insurance.redemption_schedule.empty()},
        next_id_{genesis.insurance.next_redemption_schedule_id},
        next_failure_{
            std::max<std::uint64_t>(genesis.insurance.next_failed_redemption_schedule_id, 1)} {
    for (const RedemptionSchedule& request : genesis.insurance.redemption_schedule) add(request);
    for (const auto& failed : genesis.insurance.failed_redemption_schedules) {
      failures_[failed.id] = failed.schedule;
    }
  }

  void examine(const Step& step, Verdicts& verdicts) override {
    Verdict& verdict = verdicts[redemptions_are_paid_on_time];
    markets_ = changed_markets(step);
    for (const Deed& deed : step.activity.deeds) {
      if (const auto* message = deed.as<MsgRequestRedemption>()) messages_.push_back(message);
    }
    read(step, step.result.begin_events, verdict);
    for (const TransactionResult& outcome : step.result.txs) read(step, outcome.events, verdict);
    read(step, step.result.end_events, verdict);
    for (const MsgRequestRedemption* message : std::exchange(messages_, {})) {
      verdict.report(about("redemptions", account_named(message->sender)),
                     "a request succeeded, but no event shows it");
    }

    while (!waiting_.empty() && waiting_.begin()->first.first < step.block.time) {
      check_unpaid(step, waiting_.begin()->first, verdict);
    }
    for (const MarketId& id : markets_) {
      if (!has_ended(step.after, id)) continue;
      for (const Key& key : std::exchange(by_market_[id], {})) check_unpaid(step, key, verdict);
    }
    check_failures(step, verdict);
  }

 private:
  using Key = std::pair<Time, std::uint64_t>;

  static Key key_of(const RedemptionSchedule& request) {
    return {request.claimable_redemption_time, request.id};
  }
  std::set<Key>& of_same_owner(const RedemptionSchedule& request) {
    return by_owner_[{request.marketId, account_named(request.redeemer)}];
  }

  void read(const Step& step, const std::vector<Event>& events, Verdict& verdict) {
    for (const Event& event : events) {
      if (const auto* asked = std::get_if<EventRequestRedemption>(&event.body)) {
        check_request(step, asked->schedule, verdict);
      } else if (const auto* paid = std::get_if<EventWithdrawRedemption>(&event.body)) {
        check_due(step, paid->schedule, "it was paid", verdict);
      } else if (const auto* failed = std::get_if<EventWithdrawRedemptionFailed>(&event.body)) {
        check_failed(step, failed->schedule, verdict);
      }
    }
  }

  void add(const RedemptionSchedule& request) {
    const Key key = key_of(request);
    take(key);
    waiting_[key] = request;
    by_market_[request.marketId].insert(key);
    of_same_owner(request).insert(key);
  }

  std::optional<RedemptionSchedule> take(Key key) {
    const auto entry = waiting_.extract(key);
    if (!entry) return std::nullopt;
    by_market_[entry.mapped().marketId].erase(key);
    of_same_owner(entry.mapped()).erase(key);
    return entry.mapped();
  }

  static Subject about_request(const RedemptionSchedule& request) {
    return {"redemption " + std::to_string(request.id),
            request.marketId,
            {},
            account_named(request.redeemer)};
  }

  /// Takes the owner's first request that is due within a day of this one, if their shares agree.
  std::optional<RedemptionSchedule> take_neighbour(const RedemptionSchedule& request) {
    constexpr std::chrono::days day{1};
    const Time time =
        std::clamp(request.claimable_redemption_time, Time::min() + day, Time::max() - day);
    const std::set<Key>& keys = of_same_owner(request);
    const auto first = keys.lower_bound({time - day, 0});
    const bool merges =
        first != keys.end() && first->first <= time + day &&
        row(waiting_, *first).redemption_amount.denom == request.redemption_amount.denom;
    return merges ? take(*first) : std::nullopt;
  }

  void check_request(const Step& step, const RedemptionSchedule& shown, Verdict& verdict) {
    const auto older = step.rules.redemptions_merge ? take_neighbour(shown) : std::nullopt;
    const std::uint64_t id = older ? older->id : next_id_++;
    add(shown);
    markets_.insert(shown.marketId);
    if (!verdict.holds(!messages_.empty())) {
      return verdict.report(about_request(shown), "no message asked for it");
    }
    const MsgRequestRedemption& message = *messages_.front();
    messages_.pop_front();
    const Exact shares =
        Exact{message.amount.amount} + (older ? older->redemption_amount.amount : 0);
    const Duration notice =
        row(step.after.insurance_funds, shown.marketId).redemption_notice_period_duration;
    const auto ticks = [](auto span) { return Exact{std::int64_t{span.count()}}; };
    if (shown.id != id || shown.redemption_amount.amount != shares ||
        shown.redemption_amount.denom != message.amount.denom ||
        account_named(shown.redeemer) != account_named(message.sender)) {
      verdict.report(about_request(shown), "it should be request ", std::to_string(id), " of ",
                     message.sender, ", for ", shares, " ", message.amount.denom);
    } else if (ticks(shown.claimable_redemption_time.time_since_epoch()) !=
               ticks(step.block.time.time_since_epoch()) + ticks(notice)) {
      verdict.report(about_request(shown), "its notice is not that of its fund");
    }
  }

  [[nodiscard]] Prospect prospect_of(const Step& step, const RedemptionSchedule& request) const {
    const Coin& shares = request.redemption_amount;
    const InsuranceFund* fund = find(step.after.insurance_funds, request.marketId);
    const std::optional<Address> redeemer = parse_address(request.redeemer);
    const Exact held = row(step.after.bank, {modules().insurance, shares.denom});
    return {.has_fund = fund != nullptr,
            .is_void = fund && fund->insurance_pool_token_denom != shares.denom,
            .has_shares = Exact{shares.amount} > 0 && (!may_lack_shares_ || held >= shares.amount),
            .has_payee = redeemer && !is_blocked(step.rules, *redeemer)};
  }

  void check_failed(const Step& step, const RedemptionSchedule& request, Verdict& verdict) {
    check_due(step, request, "it failed", verdict);
    failures_[next_failure_++] = request;
    const Prospect prospect = prospect_of(step, request);
    if (verdict.holds(prospect.has_fund && !prospect.has_shares)) return;
    verdict.report(about_request(request), "it failed, but not for want of shares");
  }

  /// The state keeps each failure under the next id, and nothing else.
  void check_failures(const Step& step, Verdict& verdict) {
    auto due = std::exchange(failures_, {});
    for (const auto& [id, request] : step.changes.failed_redemptions) {
      const auto failure = due.extract(id);
      const bool is_announced = failure && request == failure.mapped();
      if (step.is_opening) {
        // No trace shows the events of block 1.
        if (!is_announced) ++next_failure_;
      } else if (!verdict.holds(is_announced)) {
        verdict.report({"failed_redemptions/" + std::to_string(id)}, "no event gave it this value");
      }
    }
    for (const auto& [id, request] : due) {
      if (step.is_opening || row(step.after.failed_redemptions, id) == request) continue;
      verdict.report(about_request(request), "it failed, but is not kept as a failure");
    }
  }

  void check_due(const Step& step, const RedemptionSchedule& paid, std::string_view outcome,
                 Verdict& verdict) {
    const auto request = take(key_of(paid));
    const MarketId& id = paid.marketId;
    // A proposal can reopen a market that had ended when the request came.
    const bool is_due =
        step.block.time > paid.claimable_redemption_time || has_ended(step.before, id) ||
        has_ended(step.after, id) ||
        (step.activity.closed_early.contains(id) && step.activity.any_proposal_passed);
    if (verdict.holds(request == paid && is_due)) return;
    verdict.report(about_request(paid), outcome,
                   request == paid ? " before its notice period was over"
                                   : ", but no such request was waiting");
  }

  void check_unpaid(const Step& step, Key key, Verdict& verdict) {
    const auto request = take(key);
    // No trace shows the events of block 1.
    if (!request || step.is_opening) return;
    const auto [has_fund, is_void, has_shares, has_payee] = prospect_of(step, *request);
    // From 1.20 on, whatever else goes wrong ends in a voucher or in the event of a failure.
    const bool can_lapse =
        !has_fund || is_void || (step.rules.release < Release::v1_20 && !(has_shares && has_payee));
    if (verdict.holds(can_lapse)) return;
    verdict.report(about_request(*request), "it is due at ", step.now, ", but was not paid");
  }

  bool may_lack_shares_;  ///< Only a genesis can list shares that the module does not hold.
  std::uint64_t next_id_;
  std::uint64_t next_failure_;
  std::map<Key, RedemptionSchedule> waiting_;
  std::map<MarketId, std::set<Key>> by_market_;
  std::map<std::pair<MarketId, Address>, std::set<Key>> by_owner_;

  // These describe the current block.
  std::set<MarketId> markets_;  ///< Those whose requests can have fallen due by their end.
  std::deque<const MsgRequestRedemption*> messages_;  ///< Those that wait for their event.
  std::map<std::uint64_t, RedemptionSchedule> failures_;
};

}  // namespace

std::unique_ptr<Examiner> make_redemptions_examiner(const Genesis& genesis) {
  return std::make_unique<RedemptionsExaminer>(genesis);
}

}  // namespace dexspec::invariants::prices
