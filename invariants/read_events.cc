// Sorts a block's events by subject, and groups its trades into matches.
#include <utility>

#include "invariants/activity.h"
#include "spec/block.h"

namespace dexspec::invariants {
namespace {

enum class Phase : std::uint8_t { begin, transaction, end };

Side side_if(bool is_buy) { return is_buy ? Side::buy : Side::sell; }

template <class Stored>
Notice notice_of(Notice::What what, const MarketId& market, const Stored& order) {
  Notice notice{.what = what,
                .hash = order.order_hash,
                .subaccount = order.order_info.subaccount_id,
                .order = summarize_order(market, order)};
  if constexpr (requires { order.fillable; }) notice.fillable = order.fillable;
  return notice;
}

Fill fill_of(const TradeLog& trade) {
  return {.subaccount = trade.subaccount_id,
          .hash = trade.order_hash,
          .fee_recipient = trade.fee_recipient_address,
          .quantity = trade.quantity,
          .price = trade.price,
          .fee = trade.fee};
}

Fill fill_of(const DerivativeTradeLog& trade) {
  return {.subaccount = trade.subaccount_id,
          .hash = trade.order_hash,
          .fee_recipient = trade.fee_recipient_address,
          .quantity = trade.position_delta.execution_quantity,
          .price = trade.position_delta.execution_price,
          .fee = trade.fee,
          .margin = trade.position_delta.execution_margin,
          .payout = trade.payout,
          .pnl = trade.pnl};
}

class EventReader {
 public:
  EventReader(Activity& activity, const Snapshot& before) : activity_{activity}, before_{before} {}

  void read(const std::vector<Event>& events, Phase phase, std::size_t transaction = 0) {
    phase_ = phase;
    transaction_ = transaction;
    last_execution_.reset();
    for (const Event& event : events) {
      next_ = &event == &events.back() ? nullptr : &event + 1;
      activity_.anything_was_due |=
          !std::holds_alternative<EventBatchDepositUpdate>(event.body) &&
          !std::holds_alternative<EventOrderbookUpdate>(event.body) &&
          !std::holds_alternative<EventBatchDerivativePosition>(event.body);
      std::visit([this](const auto& body) { note(body); }, event.body);
    }
  }

 private:
  template <class Other>
  void note(const Other& /*event*/) {}

  void note(const EventSpotMarketUpdate& event) { announce(event.market); }
  void note(const EventPerpetualMarketUpdate& event) { announce(event.market); }
  void note(const EventExpiryFuturesMarketUpdate& event) { announce(event.market); }
  void note(const EventBinaryOptionsMarketUpdate& event) { announce(event.market); }

  void note(const EventDerivativeMarketUpdate& event) {
    const MarketId& id = event.market.market_id;
    activity_.new_statuses.emplace(id, summarize(id, event.market));
  }

  template <class Record>
  void announce(const Record& market) {
    activity_.announced.emplace(market.market_id, summarize(market.market_id, market));
    // At the start of a block a market is written only as it closes, expires or settles.
    if (phase_ == Phase::begin) activity_.closed_early.insert(market.market_id);
  }

  void note(const EventNewSpotOrders& event) { note_resting(event); }
  void note(const EventNewDerivativeOrders& event) { note_resting(event); }

  template <class NewOrders>
  void note_resting(const NewOrders& event) {
    for (const auto& order : event.buy_orders) add(Notice::What::rested, event.market_id, order);
    for (const auto& order : event.sell_orders) add(Notice::What::rested, event.market_id, order);
  }

  void note(const EventCancelSpotOrder& event) {
    add(Notice::What::cancelled, event.market_id, event.order);
  }

  void note(const EventCancelDerivativeOrder& event) {
    if (event.limit_order) add(Notice::What::cancelled, event.market_id, *event.limit_order);
    if (event.market_order_cancel) {
      add(Notice::What::other, event.market_id, event.market_order_cancel->market_order);
    }
  }

  void note(const EventNewConditionalDerivativeOrder& event) {
    const auto subaccount = parse_hex32(event.order.order_info.subaccount_id);
    activity_.notices.push_back({.what = Notice::What::other,
                                 .hash = event.hash,
                                 .subaccount = {subaccount.value_or(Bytes32{})},
                                 .order = summarize_order(event.market_id, event.order)});
  }

  void note(const EventCancelConditionalDerivativeOrder& event) {
    if (event.limit_order) add(Notice::What::other, event.market_id, *event.limit_order);
    if (event.market_order) add(Notice::What::other, event.market_id, *event.market_order);
    if (event.limit_order || event.market_order) {
      conditionals_[activity_.notices.back().hash] = activity_.notices.back().order;
    }
  }

  /// A conditional order is cancelled, and then placed again under a new hash.
  void note(const EventConditionalDerivativeOrderTrigger& event) {
    if (const Order* order = find(conditionals_, event.triggered_order_hash)) {
      activity_.placed[event.placed_order_hash] = *order;
    }
  }

  template <class Stored>
  void add(Notice::What what, const MarketId& market, const Stored& order) {
    activity_.notices.push_back(notice_of(what, market, order));
  }

  void note(const EventBatchSpotExecution& event) { note_trades(event, false); }

  void note(const EventBatchDerivativeExecution& event) {
    if (phase_ != Phase::begin) return note_trades(event, event.is_liquidation);
    auto& closings = activity_.settlements[event.market_id].closings;
    for (const DerivativeTradeLog& trade : event.trades) closings[trade.subaccount_id] = &trade;
  }

  template <class Execution>
  void note_trades(const Execution& event, bool is_liquidation) {
    const Market* market = activity_.terms(event.market_id, before_);
    if (!market) {
      activity_.unknown_markets.insert(event.market_id);
      return;
    }
    if (!continues_match(event.market_id, event.executionType, event.is_buy)) {
      activity_.matches.push_back({.market = market});
      if (phase_ == Phase::transaction) activity_.matches.back().transaction = transaction_;
    }
    last_execution_ = {event.market_id, event.executionType};
    Match& match = activity_.matches.back();
    match.is_liquidation |= is_liquidation;
    match.paid_to_fund += std::exchange(paid_ahead_, 0);
    for (const auto& trade : event.trades) {
      Fill& fill = match.fills.emplace_back(fill_of(trade));
      fill.type = event.executionType;
      fill.side = side_if(event.is_buy);
      fill.is_liquidation = is_liquidation;
    }
  }

  /// Makers follow their market orders, an offset lists its buys and then its sells, and an
  /// auction has up to four events.
  [[nodiscard]] bool continues_match(const MarketId& market, ExecutionType type,
                                     bool is_buy) const {
    if (!last_execution_ || last_execution_->first != market) return false;
    const ExecutionType last = last_execution_->second;
    if (type == ExecutionType::LimitFill) return last == ExecutionType::Market;
    if (type == ExecutionType::OffsettingPosition) return last == type && !is_buy;
    return is_auction(type) && is_auction(last);
  }

  // A market that is forced and due in one block settles twice, the second time with no positions.
  void note(const EventDerivativeMarketPaused& event) {
    Settlement& settlement = activity_.settlements[event.market_id];
    if (!settlement.balance_left) settlement.deficit = &event;
  }
  void note(const EventAllPositionsHaircut& event) { note_cut_margins(event.market_id); }
  void note(const EventMarketBeyondBankruptcy& event) { note_cut_margins(event.market_id); }
  void note_cut_margins(const MarketId& market) {
    Settlement& settlement = activity_.settlements[market];
    if (!settlement.balance_left) settlement.cuts_margins = true;
  }
  void note(const EventSettledMarketBalance& event) {
    activity_.settlements[event.market_id].balance_left = event.amount;
    activity_.closed_early.insert(event.market_id);
  }

  /// The match just before, if it is a liquidation or an offset in this market.
  Match* liquidation_in(const MarketId& market) {
    if (!last_execution_ || last_execution_->first != market) return nullptr;
    return activity_.matches.back().is_liquidation ? &activity_.matches.back() : nullptr;
  }

  /// A direct offset pays the fund before it announces its trades.
  [[nodiscard]] bool offset_follows(const MarketId& market) const {
    const auto* trades = next_ ? std::get_if<EventBatchDerivativeExecution>(&next_->body) : nullptr;
    return trades && phase_ != Phase::begin && trades->market_id == market &&
           trades->executionType == ExecutionType::OffsettingPosition;
  }

  /// No event announces a payment into a fund. It is what the fund gains without another reason.
  void count_for_fund(const MarketId& market, const Exact& amount) {
    if (Match* match = liquidation_in(market)) match->paid_to_fund += amount;
  }

  void note(const EventLostFundsFromLiquidation& event) {
    Match* match = liquidation_in(event.market_id);
    if (match && !match->lost) match->lost = &event;
  }

  void note(const EventUnderwrite& event) {
    count_for_fund(event.marketId, -Exact{event.deposit.amount});
  }

  void note(const EventWithdrawRedemption& event) {
    count_for_fund(event.schedule.marketId, event.redeem_coin.amount);
  }

  void note(const EventInsuranceWithdraw& event) {
    ++activity_.draws[event.market_id];
    count_for_fund(event.market_id, event.withdrawal.amount);
    if (Match* match = liquidation_in(event.market_id)) {
      match->drawn_from_fund += event.withdrawal.amount;
    }
  }

  void note(const EventInsuranceFundUpdate& event) {
    const InsuranceFund& fund = event.fund;
    activity_.shares_issued[fund.insurance_pool_token_denom] = fund.total_share;
    const InsuranceFund*& last =
        funds_.try_emplace(fund.market_id, find(before_.insurance_funds, fund.market_id))
            .first->second;
    if (last && offset_follows(fund.market_id)) {
      paid_ahead_ = Exact{fund.balance} - last->balance;
    } else if (last) {
      count_for_fund(fund.market_id, Exact{fund.balance} - last->balance);
    }
    last = &fund;
    if (phase_ != Phase::begin) return;
    const Exact gain = Exact{fund.balance} - row(before_.insurance_funds, fund.market_id).balance;
    if (gain > 0) activity_.settlements[fund.market_id].surplus_to_fund = gain;
  }

  void note(const EventPerpetualMarketFundingUpdate& event) {
    if (event.is_hourly_funding) activity_.fundings.push_back(&event);
  }

  void note(const EventTradingRewardDistribution& event) {
    for (const AccountRewards& account : event.account_rewards) {
      activity_.rewards.push_back(&account);
      for (const Coin& coin : account.rewards) {
        activity_.payments[{account.account, coin.denom}] += coin.amount;
      }
    }
  }

  void note(const EventSubaccountDeposit& event) { transfer(event.subaccount_id, event.amount, 1); }
  void note(const EventSubaccountWithdraw& event) {
    transfer(event.subaccount_id, event.amount, -1);
  }
  void note(const EventSubaccountBalanceTransfer& event) {
    transfer(event.src_subaccount_id, event.amount, -1);
    transfer(event.dst_subaccount_id, event.amount, 1);
  }

  void transfer(const SubaccountId& subaccount, const Coin& coin, const Exact& direction) {
    if (subaccount != auction_subaccount()) return;
    activity_.auction_transfers[coin.denom] += direction * coin.amount;
  }

  void note(const EventBatchDepositUpdate& event) {
    for (const DepositUpdate& update : event.deposit_updates) {
      for (const SubaccountDeposit& entry : update.deposits) {
        activity_.deposit_updates[{entry.subaccount_id, update.denom}] = &entry.deposit;
      }
    }
  }

  void note(const EventBatchDerivativePosition& event) {
    for (const SubaccountPosition& entry : event.positions) {
      activity_.position_updates[{event.market_id, entry.subaccount_id}] = &entry.position;
    }
  }

  void note(const EventOrderbookUpdate& event) {
    for (const auto& update : event.spot_updates) activity_.book_updates.push_back(&update);
    for (const auto& update : event.derivative_updates) activity_.book_updates.push_back(&update);
  }

  Activity& activity_;
  const Snapshot& before_;
  Phase phase_ = Phase::begin;
  std::size_t transaction_ = 0;
  std::optional<std::pair<MarketId, ExecutionType>> last_execution_;
  const Event* next_ = nullptr;
  Exact paid_ahead_;  ///< To the fund, by the offset whose trades are next.
  std::map<OrderHash, Order> conditionals_;
  std::map<MarketId, const InsuranceFund*> funds_;  ///< As last announced.
};

}  // namespace

const Market* Activity::terms(const MarketId& market, const Snapshot& before) const {
  if (const Market* known = find(before.markets, market)) return known;
  const auto [launch, end] = announced.equal_range(market);
  return launch == end ? nullptr : &launch->second;
}

bool Activity::sweeps_to(const BankKey& account) const {
  return deposit_updates.contains({default_subaccount(account.address), account.denom});
}

void read_events(Activity& activity, const BlockResult& result, const Snapshot& before) {
  EventReader reader{activity, before};
  reader.read(result.begin_events, Phase::begin);
  for (std::size_t index = 0; index < result.txs.size(); ++index) {
    reader.read(result.txs[index].events, Phase::transaction, index);
  }
  reader.read(result.end_events, Phase::end);
}

}  // namespace dexspec::invariants
