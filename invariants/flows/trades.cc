// Books what settlements, fills and liquidations pay.
#include <algorithm>

#include "invariants/flows/flows.h"
#include "spec/chain.h"

namespace dexspec::invariants::flows {
namespace {

class Bookkeeper {
 public:
  explicit Bookkeeper(Flows& flows) : flows_{flows}, step_{flows.step}, purses_{flows.purses} {}

  void book() {
    for (const auto& [id, settlement] : step_.activity.settlements) {
      const Market* market = step_.activity.terms(id, step_.before);
      if (market) book_settlement(*market, settlement, row(step_.ledger.moves, id));
    }
    for (const Moment& moment : flows_.timeline.moments) {
      if (!moment.match) continue;
      const Market& market = *moment.match->market;
      for (const Trade& trade : moment.trades) {
        market.is_spot() ? book_spot_fill(trade, market) : book_derivative_fill(trade, market);
        book_fee(trade, market);
        if (trade.fill.is_liquidation) book_liquidation(moment, trade);
      }
      for (const Trade& trade : moment.trades) {
        if (trade.spares_deposit) continue;
        if (trade.shortfall || trade.fill.payout.sign() < 0) debtors_.insert(trade.fill.subaccount);
      }
    }
  }

 private:
  void add(const SubaccountId& subaccount, const Market& market, const Estimate& amount) {
    purses_.add(purses_.of(subaccount, market.quote), amount.shifted(market.quote_decimals));
  }

  void book_settlement(const Market& market, const Settlement& settlement, const MarketMove& move) {
    for (const auto& [holder, closing] : settlement.closings) {
      const Claim& claim = row(move.claims, holder);
      Estimate due{closing->payout};
      // A loser is forgiven its debt, and a winner is not.
      if (claim.profit.sign() == 0 && claim.payout < claim.dust) {
        due += {max(-claim.payout, 0), claim.dust};
      }
      add(holder, market, due);
      if (due.low().sign() < 0) debtors_.insert(holder);
    }
    const bool is_refund_of_surplus = !settlement.deficit && !settlement.surplus_to_fund;
    purses_.add(purses_.of(auction_subaccount(), market.quote),
                {move.paid_to_auction, is_refund_of_surplus ? move.dust : 0});
    if (settlement.surplus_to_fund) purses_.add_to_fund(market.id, *settlement.surplus_to_fund);
  }

  void book_spot_fill(const Trade& trade, const Market& market) {
    const Fill& fill = trade.fill;
    const Exact bought = directed(fill.side == Side::buy, fill.quantity);
    purses_.add(purses_.of(fill.subaccount, market.base), {bought.shifted(market.base_decimals)});
    add(fill.subaccount, market, -product(bought, fill.price));
  }

  void book_derivative_fill(const Trade& trade, const Market& market) {
    add(trade.fill.subaccount, market, Estimate{trade.fill.payout} - trade.locked + trade.charged);
  }

  static SubaccountId relayer_of(const Fill& fill) {
    return fill.fee_recipient == Bytes20{} ? auction_subaccount()
                                           : default_subaccount(address_of(fill.fee_recipient));
  }

  /// The fee that a trade shows goes to the auction. The relayer's share comes out of that, or on
  /// top of it if the trader is its own relayer.
  void book_fee(const Trade& trade, const Market& market) {
    const Fill& fill = trade.fill;
    const bool pays_from_deposit = market.is_spot() || trade.has_margin;
    if (pays_from_deposit) add(fill.subaccount, market, {-fill.fee});
    add(auction_subaccount(), market, {fill.fee});

    const bool is_own = is_own_relayer(fill);
    if (is_own && !pays_from_deposit) return add(relayer_of(fill), market, trade.fee.relayer);
    purses_.move(purses_.of(is_own ? fill.subaccount : auction_subaccount(), market.quote),
                 purses_.of(relayer_of(fill), market.quote),
                 trade.fee.relayer.shifted(market.quote_decimals));
  }

  /// What the match added to the liquidated trader's available balance, in chain units.
  static Estimate proceeds_of(const Moment& moment, const Trade& closing) {
    Estimate proceeds = Estimate{closing.fill.payout} + closing.charged;
    for (const Trade& trade : moment.trades) {
      if (relayer_of(trade.fill) == closing.fill.subaccount) proceeds += trade.fee.relayer;
    }
    return proceeds.shifted(moment.match->market->quote_decimals);
  }

  /// Whether the match can have released holds of the trader's, which count as proceeds.
  [[nodiscard]] bool may_release_holds(const Moment& moment, const Fill& closing) const {
    if (!step_.rules.narrow_liquidation_cancels || closing.type != ExecutionType::Market) {
      return false;
    }
    const auto is_own_maker = [&](const Fill& fill) {
      return fill.is_maker() && fill.subaccount == closing.subaccount;
    };
    const auto is_own_order = [&](const Notice& notice) {
      return notice.subaccount == closing.subaccount && notice.what != Notice::What::rested &&
             notice.order.market == moment.match->market->id && !notice.order.margin.is_zero();
    };
    return std::ranges::any_of(moment.match->fills, is_own_maker) ||
           std::ranges::any_of(step_.activity.notices, is_own_order);
  }

  /// Whether an older debt, or coins that the bank refuses, can have taken part of the proceeds.
  [[nodiscard]] bool may_lose_proceeds(const Fill& closing, const Market& market) const {
    if (closing.type != ExecutionType::Market) return false;
    const SubaccountId& trader = closing.subaccount;
    return debtors_.contains(trader) ||
           row(step_.before.balances, {trader, market.quote}).available_balance.or_zero() < 0 ||
           (!step_.rules.refused_sweep_stays && is_bank_backed(step_, trader) &&
            is_blocked(step_.rules, owner_of(trader)));
  }

  void book_liquidation(const Moment& moment, const Trade& closing) {
    Verdict& verdict = flows_.verdicts[liquidations_settle_with_the_fund];
    if (!verdict.holds(moment.deed != nullptr)) {
      return verdict.report(about(closing.fill, *moment.match), "no message asked for it");
    }
    const bool takes_loss = moment.match->lost || moment.match->drawn_from_fund.sign() != 0;
    if (is_direct_offset(step_, closing.fill) && !verdict.holds(!takes_loss)) {
      verdict.report(about(closing.fill, *moment.match),
                     "a direct offset took a loss from the deposit or the fund");
    }
    const Estimate proceeds = proceeds_of(moment, closing);
    if (moment.match->drawn_from_fund.sign() != 0) {
      book_debt(moment, closing.fill, proceeds, verdict);
    } else {
      book_surplus(moment, closing.fill, proceeds, verdict);
    }
  }

  void book_debt(const Moment& moment, const Fill& closing, const Estimate& proceeds,
                 Verdict& verdict) {
    const Match& match = *moment.match;
    const Exact& drawn = match.drawn_from_fund;
    Estimate debt = -proceeds;
    if (const auto* lost = match.lost) {
      debt -= {Exact{lost->lost_funds_from_available_during_payout} +
               lost->lost_funds_from_order_cancels};
    }
    const bool fits = ceiling(debt.low()) <= drawn && drawn <= ceiling(debt.high());
    if (may_release_holds(moment, closing)) {
      debt = Estimate::between(drawn - 1, drawn);
    } else if (!verdict.holds(fits)) {
      verdict.report(about(closing, match), "the fund pays ", drawn, " for a debt of ", debt.value);
    }
    purses_.add(purses_.of(closing.subaccount, match.market->quote), debt);
  }

  bool is_by_white_knight(const Moment& moment) {
    const auto* liquidation = moment.deed->as<MsgLiquidatePosition>();
    if (!liquidation || !liquidation->order) return false;
    AddressBook& addresses = flows_.addresses;
    return std::ranges::any_of(*moment.white_knights, [&](const std::string& knight) {
      return addresses.account(knight) == addresses.account(liquidation->sender);
    });
  }

  Exact liquidators_share(const Moment& moment, const Fill& closing) {
    if (step_.rules.half_of_surplus) return Exact{5}.shifted(-1);
    return is_direct_offset(step_, closing) || is_by_white_knight(moment)
               ? moment.params->white_knight_liquidator_reward_share_rate
               : moment.params->liquidator_reward_share_rate;
  }

  void book_surplus(const Moment& moment, const Fill& closing, const Estimate& proceeds,
                    Verdict& verdict) {
    const Match& match = *moment.match;
    const Market& market = *match.market;
    const Exact& insured = match.paid_to_fund;
    const Exact funds_share = 1 - liquidators_share(moment, closing);
    Estimate surplus = Estimate::between(max(proceeds.low(), 0), max(proceeds.high(), 0));
    const Estimate due = surplus.times(funds_share);
    const bool may_be_more = may_release_holds(moment, closing);
    const bool may_be_less = may_lose_proceeds(closing, market);
    if (!verdict.holds((may_be_more || insured <= due.high().floor()) &&
                       (may_be_less || insured >= due.low().floor() ||
                        (may_be_more && insured.sign() >= 0)))) {
      verdict.report(about(closing, match), "the fund gets ", insured, " of a surplus of ",
                     surplus.value, ", but its share is ", due.value.floor());
    }
    if (may_be_more || may_be_less) {
      // Only the fund's part tells the surplus. No amount reaches 10^78.
      const Exact most = may_be_more ? Exact{1}.shifted(78) : surplus.high();
      surplus = funds_share.sign() > 0 ? Estimate::between(insured, insured + 1).over(funds_share)
                                       : Estimate::between(0, most);
    }

    const auto* offset = moment.deed->as<MsgOffsetPosition>();
    const auto* liquidation = moment.deed->as<MsgLiquidatePosition>();
    if (!offset && !liquidation) return;
    const Address& sender = flows_.addresses.account(offset ? offset->sender : liquidation->sender);
    const Purse liquidator = purses_.of(default_subaccount(sender), market.quote);
    purses_.move(purses_.of(closing.subaccount, market.quote), liquidator, surplus);
    purses_.add(liquidator, {-insured});
    if (insured.sign() != 0) purses_.add_to_fund(market.id, insured);
  }

  Flows& flows_;
  const Step& step_;
  Purses& purses_;
  std::set<SubaccountId> debtors_;  ///< Those that this block can have overdrawn so far.
};

}  // namespace

void book_trades(Flows& flows) { Bookkeeper{flows}.book(); }

}  // namespace dexspec::invariants::flows
