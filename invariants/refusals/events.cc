// What the events of the start of a block, and of a transaction, add to what its requests did.
#include "invariants/dust.h"
#include "invariants/refusals/moment.h"

namespace dexspec::invariants::refusals {
namespace {

/// To the quote purse, in human units. An atomic order's hold was never counted; a maker's was.
Funds proceeds_of(const Terms& terms, const Fill& fill, const Exact& greatest_rate) {
  const Exact notional = fill.price * fill.quantity;
  const Exact fee = notional * greatest_rate + dust::of_fee(terms, notional) +
                    dust::of_hold(terms, fill.price, fill.quantity) +
                    dust::of_notional(fill.quantity);
  if (terms.is_spot()) {
    const Exact gain = directed(fill.side == Side::sell, notional);
    const Exact freed = fill.is_maker() ? max(gain, 0) : gain;
    return {freed - fee, freed + fee, gain - fee};
  }
  const Exact margin_held = fill.is_maker() ? fill.margin : 0;
  const Exact least_total = fill.payout - fill.margin - fee;
  return {least_total + margin_held, max(fill.payout, 0) + margin_held + fee, least_total};
}

}  // namespace

void Moment::read_fills(const std::vector<Event>& events) {
  // A reduce-only order can rest with less than it asked for.
  for (const Event& event : events) {
    const auto* rested = std::get_if<EventNewDerivativeOrders>(&event.body);
    if (!rested) continue;
    for (const auto& stored :
         rested->buy_orders.empty() ? rested->sell_orders : rested->buy_orders) {
      const auto [id, order] = entry_of(rested->market_id, stored, OpenOrder::Stage::resting);
      if (order.margin.is_zero() && book.order(id)) book.put(id, order, journal);
    }
  }
  const std::vector<Match>& matches = step.activity.matches;
  for (; matches_ < matches.size(); ++matches_) {
    const Match& match = matches[matches_];
    if (!match.transaction || *match.transaction > transaction_) break;
    if (const Terms* terms = market(match.market->id)) {
      for (const Fill& fill : match.fills) note_fill(*terms, fill);
    }
  }
}

void Moment::note_fill(const Terms& terms, const Fill& fill) {
  const OrderId id{{terms.id, fill.subaccount}, fill.hash};
  traded_.insert(terms.id);
  const Funds gain = proceeds_of(terms, fill, max(abs(terms.maker_rate), abs(atomic_rate(terms))));
  purses.add(
      BalanceKey{fill.subaccount, terms.quote},
      {terms.on_chain(gain.least), terms.on_chain(gain.most), terms.on_chain(gain.least_total)});
  purses.may_gain(BalanceKey{default_subaccount(address_of(fill.fee_recipient)), terms.quote});

  const Exact bought = directed(fill.side == Side::buy, fill.quantity);
  if (terms.is_spot()) {
    const Exact coins = bought.shifted(terms.base_decimals);
    const Exact freed = fill.is_maker() ? max(coins, 0) : coins;
    purses.add(BalanceKey{fill.subaccount, terms.base}, {freed, freed, coins});
  } else {
    holding(id.trader).size += bought;
    holding(id.trader).has_traded = true;
  }

  const OpenOrder* maker = fill.is_maker() ? book.order(id) : nullptr;
  if (!maker) return;
  OpenOrder rest = *maker;
  rest.fillable = parse_decimal((rest.fillable - fill.quantity).text()).value_or(Decimal{});
  book.put(id, rest.fillable > 0 ? std::optional{rest} : std::nullopt, journal);
}

/// A known fault can cancel the payouts that the events name.
void Moment::note_settlement(const MarketId& id, const Settlement& settlement) {
  const Terms* terms = market(id);
  if (!terms) return;
  for (const auto& [key, position] : rows_of(step.before.positions, id)) {
    purses.may_gain(BalanceKey{key.subaccount, terms->quote});
  }
  for (const auto& [holder, trade] : settlement.closings) {
    const Exact loss = terms->on_chain(min(trade->payout, 0));
    purses.add(BalanceKey{holder, terms->quote}, {loss, 0, loss});
  }
}

/// A known fault refunds such an order twice, and takes it off its owner's count twice.
void Moment::note_double_cancellations() {
  std::set<OrderId> cancelled;
  for (const Notice& notice : step.activity.notices) {
    const OrderId id{{notice.order.market, notice.subaccount}, notice.hash};
    if (notice.what != Notice::What::cancelled || cancelled.insert(id).second) continue;
    book.miscount(id.trader);
    if (const Terms* terms = market(id.trader.market)) {
      purses.may_gain(BalanceKey{notice.subaccount, terms->quote});
    }
  }
}

template <class Stored>
void Moment::note_cancelled(const MarketId& market, const Stored& order) {
  cancel({{market, order.order_info.subaccount_id}, order.order_hash});
}

template <class Kind>
void Moment::note(const Kind& event) {
  if constexpr (requires { event.market.status; }) {
    markets_[event.market.market_id] = terms_of(event.market.market_id, event.market);
  } else if constexpr (std::is_same_v<Kind, EventCancelSpotOrder>) {
    note_cancelled(event.market_id, event.order);
  } else if constexpr (std::is_same_v<Kind, EventCancelDerivativeOrder>) {
    if (event.limit_order) note_cancelled(event.market_id, *event.limit_order);
    if (const auto& rest = event.market_order_cancel) {
      note_cancelled(event.market_id, rest->market_order);
    }
  } else if constexpr (std::is_same_v<Kind, EventCancelConditionalDerivativeOrder>) {
    if (event.limit_order) note_cancelled(event.market_id, *event.limit_order);
    if (event.market_order) note_cancelled(event.market_id, *event.market_order);
  } else if constexpr (std::is_same_v<Kind, EventWithdrawRedemption>) {
    const Coin& coin = event.redeem_coin;
    purses.may_gain(BankKey{account_named(event.schedule.redeemer), coin.denom});
  } else if constexpr (std::is_same_v<Kind, EventSetVoucher>) {
    voucher({event.addr, event.voucher.denom}) = event.voucher.amount;
  } else if constexpr (std::is_same_v<Kind, EventTradingRewardDistribution>) {
    for (const auto& [account, coins] : event.account_rewards) {
      for (const Coin& coin : coins) purses.add(BankKey{account, coin.denom}, coin.amount);
    }
  }
}

void Moment::read(const std::vector<Event>& events) {
  for (const Event& event : events) {
    std::visit([this](const auto& body) { this->note(body); }, event.body);
  }
}

}  // namespace dexspec::invariants::refusals
