// An insurance fund issues and redeems its shares at their part of its balance.
#include <algorithm>

#include "invariants/figures/losses.h"

namespace dexspec::invariants::figures {
namespace {

constexpr std::int64_t module_shares = 10'000'000'000'000'000;
constexpr std::int64_t founder_shares = 990'000'000'000'000'000;

/// A fund's share of a product beyond 256 bits is 0.
bool overflows(const Exact& product) {
  Exact limit = 2;
  for (int doubling = 0; doubling < 8; ++doubling) limit = limit * limit;
  return product >= limit;
}

/// Follows the writes of funds through a block. The event after a write gives its reason.
class FundReader {
 public:
  FundReader(const Step& step, Verdict& verdict) : step_{step}, verdict_{verdict} {}

  void read(const std::vector<Event>& events) {
    for (auto event = events.begin(); event != events.end(); ++event) {
      if (const auto* update = std::get_if<EventInsuranceFundUpdate>(&event->body)) {
        const auto next = std::next(event);
        check_write(update->fund, next == events.end() ? nullptr : &next->body);
        written_[update->fund.market_id] = &update->fund;
      } else if (const auto* request = std::get_if<EventRequestRedemption>(&event->body)) {
        handed_in_.insert(request->schedule.redemption_amount.denom);
      }
    }
  }

  void finish() {
    for (const auto& entry : step_.changes.insurance_funds) check_stored(entry.first);
    for (const auto& entry : written_) check_stored(entry.first);
    for (const auto& [key, shares] : new_shares_) {
      if (!new_series_.contains(key.denom) || can_have_moved(key.denom)) continue;
      const Exact gain = rise(step_.before.bank, step_.after.bank, key);
      if (verdict_.holds(gain == shares)) continue;
      verdict_.report(about(key), "it got ", gain, " shares of a new series, not ", shares);
    }
  }

 private:
  [[nodiscard]] const InsuranceFund* current(const MarketId& market) const {
    const InsuranceFund* fund = row(written_, market);
    return fund ? fund : find(step_.before.insurance_funds, market);
  }

  void expect(const InsuranceFund& fund, std::string_view what, const Exact& is, const Exact& due) {
    if (verdict_.holds(is == due)) return;
    Subject subject = about("insurance_funds", fund.market_id);
    subject.denom = fund.deposit_denom;
    verdict_.report(std::move(subject), what, " is ", is, ", not ", due);
  }

  void expect_series(const InsuranceFund& fund, const Denom& denom, bool is_same) {
    if (verdict_.holds((fund.insurance_pool_token_denom == denom) == is_same)) return;
    verdict_.report(about("insurance_funds", fund.market_id), "the fund's shares are ",
                    fund.insurance_pool_token_denom, is_same ? ", not " : ", but should replace ",
                    denom);
  }

  void check_write(const InsuranceFund& fund, const decltype(Event::body)* reason) {
    const InsuranceFund* old = current(fund.market_id);
    if (!old) return check_creation(fund);
    if (const auto* event = std::get_if<EventUnderwrite>(reason)) {
      return check_underwriting(*old, fund, *event);
    }
    expect_series(fund, old->insurance_pool_token_denom, true);
    if (const auto* event = std::get_if<EventWithdrawRedemption>(reason)) {
      return check_redemption(*old, fund, *event);
    }
    expect(fund, "the total of shares", fund.total_share, old->total_share);
  }

  void start_series(const InsuranceFund& fund) {
    new_series_.insert(fund.insurance_pool_token_denom);
    new_shares_[{modules().insurance, fund.insurance_pool_token_denom}] += module_shares;
    expect(fund, "a new series' total", fund.total_share, module_shares + founder_shares);
  }

  /// Funds appear in the order of the messages that create them.
  void check_creation(const InsuranceFund& fund) {
    start_series(fund);
    while (next_deed_ < step_.activity.deeds.size()) {
      const auto* message = step_.activity.deeds[next_deed_++].as<MsgCreateInsuranceFund>();
      if (!message) continue;
      new_shares_[{account_named(message->sender), fund.insurance_pool_token_denom}] +=
          founder_shares;
      return expect(fund, "a new fund's balance", fund.balance, message->initial_deposit.amount);
    }
  }

  void check_underwriting(const InsuranceFund& old, const InsuranceFund& fund,
                          const EventUnderwrite& event) {
    const Exact deposit = event.deposit.amount;
    const bool restarts = Exact{old.balance} <= 0 || (!step_.rules.fund_restarts_when_empty &&
                                                      Exact{old.total_share} == module_shares);
    const Exact shares =
        restarts ? founder_shares : (deposit * old.total_share).over(old.balance).floor();
    expect(fund, "the underwriter's number of shares", event.shares.amount, shares);
    expect(fund, "the balance after a deposit", fund.balance, deposit + old.balance);
    expect_series(fund, old.insurance_pool_token_denom, !restarts);
    expect_series(fund, event.shares.denom, true);
    new_shares_[{account_named(event.underwriter), event.shares.denom}] += shares;
    if (restarts) return start_series(fund);
    expect(fund, "the total of shares", fund.total_share, shares + old.total_share);
  }

  void check_redemption(const InsuranceFund& old, const InsuranceFund& fund,
                        const EventWithdrawRedemption& event) {
    const Exact shares = event.schedule.redemption_amount.amount;
    const Exact paid = event.redeem_coin.amount;
    const auto worth = [&](const Exact& market_balance) {
      const Exact product = shares * max(min(market_balance, 0) + old.balance, 0).floor();
      return overflows(product) ? 0 : product.over(old.total_share).floor();
    };
    // Only a market that has ended redeems before the block's end, and only reopening it can change
    // its balance after that.
    const MarketId& id = fund.market_id;
    const Exact at_start = row(step_.activity.settlements, id)
                               .balance_left.value_or(row(step_.before.market_balances, id));
    if (!step_.activity.any_proposal_passed || paid != worth(at_start)) {
      expect(fund, "a redemption's payment", paid, worth(row(step_.after.market_balances, id)));
    }
    expect_series(fund, event.schedule.redemption_amount.denom, true);
    expect(fund, "the balance after a redemption", fund.balance, old.balance - paid);
    expect(fund, "the total of shares", fund.total_share, old.total_share - shares);
  }

  void check_stored(const MarketId& market) {
    static const InsuranceFund none;
    const InsuranceFund* known = current(market);
    const InsuranceFund& last = known ? *known : none;
    InsuranceFund stored = row(step_.after.insurance_funds, market);
    stored.market_id = market;
    expect_series(stored, last.insurance_pool_token_denom, true);
    expect(stored, "the stored balance", stored.balance, last.balance);
    expect(stored, "the stored total of shares", stored.total_share, last.total_share);
  }

  [[nodiscard]] bool can_have_moved(const Denom& denom) const {
    const auto has_denom = [&](const auto& entry) { return entry.first.denom == denom; };
    return handed_in_.contains(denom) || step_.after.community_pool.contains(denom) ||
           step_.before.bank.contains({modules().insurance, denom}) ||
           std::ranges::any_of(step_.activity.payments, has_denom) ||
           std::ranges::any_of(step_.activity.deposit_updates, has_denom);
  }

  const Step& step_;
  Verdict& verdict_;
  std::map<MarketId, const InsuranceFund*> written_;
  std::size_t next_deed_ = 0;
  std::set<Denom> new_series_;
  std::set<Denom> handed_in_;
  std::map<BankKey, Exact> new_shares_;
};

}  // namespace

void shares_follow_the_fund(const Step& step, Verdict& verdict) {
  if (step.activity.shares_issued.empty() && step.changes.insurance_funds.empty()) return;
  FundReader reader{step, verdict};
  reader.read(step.result.begin_events);
  for (const TransactionResult& outcome : step.result.txs) reader.read(outcome.events);
  reader.read(step.result.end_events);
  reader.finish();
}

}  // namespace dexspec::invariants::figures
