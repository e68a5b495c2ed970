// Books what messages pay, at once or when an unbonding or a redemption ends.
#include <algorithm>
#include <queue>

#include "invariants/flows/flows.h"
#include "spec/chain.h"

namespace dexspec::invariants::flows {
namespace {

constexpr std::chrono::days unbonding_period{21};
constexpr std::int64_t founders_shares = 990'000'000'000'000'000;

class Cashier {
 public:
  explicit Cashier(Flows& flows) : flows_{flows}, step_{flows.step}, purses_{flows.purses} {}

  void book() {
    for (const Moment& moment : flows_.timeline.moments) {
      if (moment.match) continue;
      transaction_ = moment.deed->transaction;
      params_ = moment.params;
      std::visit([this](const auto& message) { note(message); }, moment.deed->message.body);
      if (const auto* batch = moment.deed->carried<BatchCommunityPoolSpendProposal>())
        spend(*batch);
    }
    read(step_.result.begin_events);
    for (const TransactionResult& result : step_.result.txs) read(result.events);
    read(step_.result.end_events);
    end_unbondings();
    check_announcements(flows_, asked_);
  }

 private:
  void read(const std::vector<Event>& events) {
    for (const Event& event : events) {
      std::visit([this](const auto& body) { note(body); }, event.body);
    }
  }

  const Address& account(const std::string& text) { return flows_.addresses.account(text); }

  SubaccountId subaccount(const std::string& sender, const std::string& text) {
    return flows_.addresses.subaccount(sender, text);
  }

  void credit(const Address& owner, const Coin& coin) {
    purses_.add(BankKey{owner, coin.denom}, {coin.amount});
  }
  void debit(const Address& owner, const Coin& coin) {
    purses_.add(BankKey{owner, coin.denom}, {-Exact{coin.amount}});
  }
  void credit(const SubaccountId& id, const Coin& coin) {
    purses_.add(purses_.of(id, coin.denom), {coin.amount});
  }
  void debit(const SubaccountId& id, const Coin& coin) {
    purses_.add(purses_.of(id, coin.denom), {-Exact{coin.amount}});
  }

  template <class From, class To>
  void pay(const From& from, const To& to, const Coin& coin) {
    debit(from, coin);
    credit(to, coin);
  }

  template <class Announcement, class From, class To>
  void transfer(const From& from, const To& to, const Coin& coin) {
    pay(from, to, coin);
    asked_.push_back({transaction_, Announcement::type, from, to, coin});
  }

  template <class Other>
  void note(const Other& /*message_or_event*/) {}

  // The exchange.

  void note(const MsgDeposit& message) {
    transfer<EventSubaccountDeposit>(
        account(message.sender), subaccount(message.sender, message.subaccount_id), message.amount);
  }

  void note(const MsgWithdraw& message) {
    transfer<EventSubaccountWithdraw>(subaccount(message.sender, message.subaccount_id),
                                      account(message.sender), message.amount);
  }

  void note(const MsgSubaccountTransfer& message) { note_transfer(message); }
  void note(const MsgExternalTransfer& message) { note_transfer(message); }
  template <class Kind>
  void note_transfer(const Kind& message) {
    transfer<EventSubaccountBalanceTransfer>(
        subaccount(message.sender, message.source_subaccount_id),
        subaccount(message.sender, message.destination_subaccount_id), message.amount);
  }

  void note(const MsgIncreasePositionMargin& message) {
    const Market* market = step_.activity.terms(market_named(message.market_id), step_.before);
    if (!market) return;
    const SubaccountId source = subaccount(message.sender, message.source_subaccount_id);
    purses_.add(purses_.of(source, market->quote),
                {-margin_taken(step_, source, *market, message.amount)});
  }

  void note(const MsgDecreasePositionMargin& message) {
    const Market* market = step_.activity.terms(market_named(message.market_id), step_.before);
    if (!market) return;
    const SubaccountId payee = subaccount(message.sender, message.destination_subaccount_id);
    purses_.add(purses_.of(payee, market->quote), {market->on_chain(message.amount)});
  }

  // The community pool.

  void note(const MsgInstantSpotMarketLaunch& message) {
    fund_pool(message.sender, params_->spot_market_instant_listing_fee);
  }
  void note(const MsgInstantPerpetualMarketLaunch& message) {
    fund_pool(message.sender, params_->derivative_market_instant_listing_fee);
  }
  void note(const MsgInstantExpiryFuturesMarketLaunch& message) {
    fund_pool(message.sender, params_->derivative_market_instant_listing_fee);
  }
  void note(const MsgInstantBinaryOptionsMarketLaunch& message) {
    fund_pool(message.sender, params_->binary_options_market_instant_listing_fee);
  }
  void note(const MsgFundCommunityPool& message) {
    for (const Coin& coin : message.amount) fund_pool(message.depositor, coin);
  }

  void fund_pool(const std::string& payer, const Coin& coin) {
    debit(account(payer), coin);
    purses_.add_to_pool(coin.denom, coin.amount);
  }

  void spend(const BatchCommunityPoolSpendProposal& batch) {
    for (const auto& proposal : batch.proposals) {
      for (const Coin& coin : proposal.amount) {
        purses_.add_to_pool(coin.denom, -Exact{coin.amount});
        credit(account(proposal.recipient), coin);
      }
    }
  }

  // The bank and staking.

  void note(const MsgSend& message) {
    for (const Coin& coin : message.amount) {
      pay(account(message.from_address), account(message.to_address), coin);
    }
  }

  const Address& bonded_pool() { return account(spelt_here(bonded_tokens_pool_module)); }

  void note(const MsgDelegate& message) {
    pay(account(message.delegator_address), bonded_pool(), message.amount);
  }

  void note(const MsgUndelegate& message) {
    pay(bonded_pool(), modules().unbonding, message.amount);
    flows_.promises.unbondings.emplace(
        step_.block.time, std::pair{account(message.delegator_address), message.amount});
  }

  void end_unbondings() {
    auto& unbondings = flows_.promises.unbondings;
    while (!unbondings.empty() &&
           step_.block.time - unbondings.begin()->first >= unbonding_period) {
      const auto& [delegator, coin] = unbondings.begin()->second;
      pay(modules().unbonding, delegator, coin);
      unbondings.erase(unbondings.begin());
    }
  }

  // Insurance. The events give the fund's id, the number of shares and what they are worth.

  void note(const MsgCreateInsuranceFund& message) {
    debit(account(message.sender), message.initial_deposit);
    foundings_.push_back(&message);
  }
  void note(const EventInsuranceFundUpdate& event) {
    const InsuranceFund& fund = event.fund;
    if (step_.before.insurance_funds.contains(fund.market_id)) return;
    if (founded_.size() == foundings_.size() || !founded_.insert(fund.market_id).second) return;
    const MsgCreateInsuranceFund& message = *foundings_[founded_.size() - 1];
    purses_.add_to_fund(fund.market_id, message.initial_deposit.amount);
    credit(account(message.sender), {fund.insurance_pool_token_denom, founders_shares});
  }

  void note(const MsgUnderwrite& message) {
    debit(account(message.sender), message.deposit);
    asked_.push_back({transaction_, EventUnderwrite::type, account(message.sender),
                      market_named(message.market_id), message.deposit});
  }
  void note(const EventUnderwrite& event) {
    purses_.add_to_fund(event.marketId, event.deposit.amount);
    credit(account(event.underwriter), event.shares);
  }

  void note(const MsgRequestRedemption& message) {
    pay(account(message.sender), modules().insurance, message.amount);
    requests_.push(asked_.size());
    asked_.push_back({transaction_, EventRequestRedemption::type, account(message.sender),
                      market_named(message.market_id), message.amount});
  }
  void note(const EventRequestRedemption& event) {
    const RedemptionSchedule& request = event.schedule;
    if (!requests_.empty()) {
      if (step_.rules.redemptions_merge) merge(asked_[requests_.front()].amount, request);
      requests_.pop();
    }
    flows_.promises.redemptions.emplace(request.id, request);
  }

  /// A request that joins an open one replaces it, and is announced with the shares of both.
  void merge(Coin& shares, const RedemptionSchedule& merged) {
    const auto is_part = [&](const auto& entry) {
      const RedemptionSchedule& older = entry.second;
      return older.marketId == merged.marketId &&
             account(older.redeemer) == account(merged.redeemer) &&
             older.redemption_amount.denom == shares.denom &&
             Exact{older.redemption_amount.amount} + shares.amount ==
                 merged.redemption_amount.amount;
    };
    auto& open = flows_.promises.redemptions;
    const auto [first, last] = open.equal_range(merged.id);
    const auto older = std::find_if(first, last, is_part);
    if (older == last) return;
    open.erase(older);
    shares.amount = merged.redemption_amount.amount;
  }

  void note(const EventWithdrawRedemption& event) {
    const RedemptionSchedule& request = event.schedule;
    purses_.add_to_fund(request.marketId, -Exact{event.redeem_coin.amount});
    credit(account(request.redeemer), event.redeem_coin);
    end_request(request);
  }

  void note(const EventWithdrawRedemptionFailed& event) { end_request(event.schedule); }

  void end_request(const RedemptionSchedule& request) {
    const auto [first, last] = flows_.promises.redemptions.equal_range(request.id);
    const auto promise =
        std::find_if(first, last, [&](const auto& each) { return each.second == request; });
    Verdict& verdict = flows_.verdicts[transfer_events_match_messages];
    if (verdict.holds(promise != last)) {
      flows_.promises.redemptions.erase(promise);
    } else {
      verdict.report(about("insurance_funds", request.marketId), "it redeems shares for ",
                     request.redeemer, ", who has no such request");
    }
  }

  void note(const EventInsuranceWithdraw& event) {
    purses_.add_to_fund(event.market_id, -Exact{event.withdrawal.amount});
  }

  Flows& flows_;
  const Step& step_;
  Purses& purses_;
  std::size_t transaction_ = 0;
  const Params* params_ = nullptr;
  std::vector<Transfer> asked_;
  std::queue<std::size_t> requests_;  ///< Those of `asked_` to redeem whose event is yet to come.
  std::vector<const MsgCreateInsuranceFund*> foundings_;
  std::set<MarketId> founded_;
};

}  // namespace

void book_payments(Flows& flows) { Cashier{flows}.book(); }

}  // namespace dexspec::invariants::flows
